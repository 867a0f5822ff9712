//! Picks the repair for one error.

use std::cell::OnceCell;
use std::ops::Range;

use super::candidates;
use super::cost::{SAFE_MARGIN, cost};
use super::doubt::{CONVINCING_RUN, Choice, is_convincing};
use super::indentation::{indentation_cost, shows_layout};
use super::token_change::Repair;
use crate::parser::sets::FIRST_STATEMENT;
use crate::recovery::context::{BOUNDARIES, ENDS_OPERAND, ErrorContext};
use crate::recovery::splice::spliced;
use crate::recovery::trial_parser::{NextErrorOffset, SEARCH_LIMIT, TrialParser};
use crate::scanner::Token;
use crate::scanner::TokenKind::{Assign, Call, Colon, End, Equal, Ident, Semicolon};

/// Of the far repairs, only those that fit the indentation best are tried.
const FAR_TRIALS: usize = 10;

pub(super) struct Search<'a> {
    pub context: &'a ErrorContext<'a>,
    pub trials: &'a TrialParser<'a>,
    /// Whether a pattern has recognised the error.
    pub is_explained: bool,
    /// The positions of the tokens that show the layout around the error.
    pub layout_tokens: OnceCell<Vec<usize>>,
}

/// The repairs after which the parser gets furthest.
#[derive(Default)]
struct BestRepairs {
    repairs: Vec<Repair>,
    progress: NextErrorOffset,
}

impl Search<'_> {
    pub fn choose(&self) -> Option<Choice> {
        let ErrorContext { tokens, text, at, .. } = *self.context;
        if let Some(choice) = self.forgotten_semicolon() {
            return Some(choice);
        }
        let mut best = self.furthest(BestRepairs::default(), candidates::near(tokens, text, at));
        let changes_blocks = best.repairs.iter().any(|repair| repair.changes_blocks(tokens));
        let weighs_layout = changes_blocks || !self.is_explained && !is_convincing(best.progress, self.context);
        // A wrong count of `BEGIN` and `END` is noticed only between statements.
        if changes_blocks || weighs_layout && !best.repairs.iter().any(|it| it.ends_line_with_semicolon(tokens)) {
            let mut far = candidates::far(tokens, self.trials.far().position..at + 1);
            far.sort_by_cached_key(|&repair| cost(repair, self.context) + self.indentation_cost_after(repair));
            far.truncate(FAR_TRIALS);
            best = self.furthest(best, far);
        }
        let total_cost = |&repair: &Repair| {
            let layout = if weighs_layout && best.repairs.len() > 1 { self.indentation_cost_after(repair) } else { 0 };
            (cost(repair, self.context) + layout, repair)
        };
        let mut by_cost: Vec<(u32, Repair)> = best.repairs.iter().map(total_cost).collect();
        by_cost.sort_by_key(|&(total_cost, _)| total_cost);
        if !self.trials.has_budget() {
            return None;
        }
        let &(least, repair) = by_cost.first()?;
        by_cost.retain(|&(_, other)| !self.mean_the_same(repair, other));
        let is_alternative = |&&(total_cost, other): &&(u32, Repair)| {
            total_cost < least + SAFE_MARGIN || repair.has_other_reading(other, tokens)
        };
        let alternatives = by_cost.iter().filter(is_alternative).map(|&(_, other)| other).collect();
        let others = by_cost.into_iter().map(|(_, other)| other).collect();
        Some(Choice { repair, progress: best.progress, others, alternatives })
    }

    /// A missing `;` needs no search if it is between two complete statements with the same indentation.
    fn forgotten_semicolon(&self) -> Option<Choice> {
        let (context, at) = (self.context, self.context.at);
        let is_lined_up = context.lacks_semicolon_before(at) && context.indent(at) == context.indent(context.back(1));
        let is_whole = context.has(at, &[Ident, Assign]) || context.has(at, &[Call, Ident]);
        if !is_lined_up || !is_whole || !context.is_among_statements() {
            return None;
        }
        let repair = Repair::insert(at, &[Semicolon]);
        let progress = self.trials.progress_after(context.tokens, &[repair.splice()], at);
        let choice = Choice { repair, progress, others: Vec::new(), alternatives: Vec::new() };
        context.parser_passed(progress, context.next_start(at) - 1).then_some(choice)
    }

    /// Tries the repairs, and keeps those after which the parser gets furthest, including the `best` so far.
    fn furthest(&self, mut best: BestRepairs, repairs: Vec<Repair>) -> BestRepairs {
        let context = self.context;
        for repair in repairs {
            if !self.trials.has_budget() {
                break;
            }
            if repair.removed == 1 && repair.inserted == [Semicolon] && repair.drops_line(context.tokens) {
                continue;
            }
            // `CALL` before a name that is not a routine would only lead to the next error.
            let is_misspelling = || repair.misspelling(context.tokens, context.text).is_some();
            if repair.inserted == [Call]
                && !context.declared.may_be_routine(context.token(repair.range().end).name)
                && !is_misspelling()
            {
                continue;
            }
            let progress = self.trials.progress_after(context.tokens, &[repair.splice()], context.at);
            let goal = position_to_pass(repair, context);
            if progress < best.progress
                || ![context.at, goal, repair.range().end].iter().all(|&at| context.parser_passed(progress, at))
            {
                continue;
            }
            if progress > best.progress {
                best = BestRepairs { repairs: Vec::new(), progress };
            }
            best.repairs.push(repair);
        }
        best
    }

    fn indentation_cost_after(&self, repair: Repair) -> u32 {
        let (tokens, far) = (self.context.tokens, self.trials.far());
        let layout_tokens = self.layout_tokens.get_or_init(|| {
            let ahead = far.position..tokens.len().min(self.context.at + SEARCH_LIMIT);
            self.trials.spend(ahead.len());
            far.prefix.iter().copied().chain(ahead.filter(|&at| shows_layout(tokens[at]))).collect()
        });
        self.trials.spend(layout_tokens.len());
        if !self.trials.has_budget() {
            return 0;
        }
        let [before, after] = [repair.at, repair.range().end].map(|end| layout_tokens.partition_point(|&at| at < end));
        let kept = |range: Range<usize>| layout_tokens[range].iter().map(|&at| tokens[at]);
        let splice = [repair.splice()];
        indentation_cost(
            kept(0..before).chain(spliced(tokens, repair.range(), &splice)).chain(kept(after..layout_tokens.len())),
        )
    }

    /// Whether two repairs give the same program, apart from empty statements.
    fn mean_the_same(&self, one: Repair, other: Repair) -> bool {
        let around = one.at.min(other.at).saturating_sub(1)..one.range().end.max(other.range().end) + 2;
        let meaning = |repair: Repair| {
            let tokens: Vec<Token> = spliced(self.context.tokens, around.clone(), &[repair.splice()]).collect();
            let is_empty_statement =
                |pair: &[Token]| pair[0].kind == Semicolon && matches!(pair[1].kind, Semicolon | End);
            tokens
                .windows(2)
                .filter(|pair| !is_empty_statement(pair))
                .map(|pair| self.spelling(pair[0]))
                .collect::<Vec<_>>()
        };
        meaning(one) == meaning(other)
    }

    fn spelling(&self, token: Token) -> &str {
        let is_fixed = token.is_supplied() || token.kind.is_keyword();
        if is_fixed { token.kind.spelling() } else { &self.context.text[token.span] }
    }
}

/// Whether a statement or declaration clearly starts there, whatever mistakes it may have further on.
fn starts_construct(context: &ErrorContext, position: usize) -> bool {
    let is_declaration = !context.is_among_statements() && matches!(context.kind(position + 1), Colon | Equal);
    context.kind(position).is_keyword() || position == context.at && context.kind(position) == Ident && is_declaration
}

/// The token that the parser must get past for a repair to count. It is usually the start of the next line or statement.
fn position_to_pass(repair: Repair, context: &ErrorContext) -> usize {
    // A repair that removes a `THEN` or `;` joins two statements, and has to get through both.
    let joins_statements = repair.range().contains(&context.at) && BOUNDARIES.contains(context.kind(context.at));
    let mut next = context.next_start(context.at + usize::from(joins_statements));
    // A `;` that is missing at the end of the line is another mistake.
    if context.lacks_semicolon_before(next) && ENDS_OPERAND.contains(context.kind(next - 1)) {
        next -= 1;
    }
    let starts_statement = repair.inserted.iter().any(|&kind| FIRST_STATEMENT.contains(kind));
    match repair.removed {
        // A `;` before a line that starts with `WHILE` is right, even if that line has its own mistake.
        0 if repair.ends_line_with_semicolon(context.tokens) && starts_construct(context, repair.at) => context.at,
        // Any other insertion, such as a missing `THEN`.
        0 => next,
        // `WHLIE` for `WHILE`.
        1 if repair.misspelling(context.tokens, context.text).is_some() => next,
        // An extra `)`, or `THEN` for `DO`.
        1 if !starts_statement && !repair.invents() => next,
        // Removing two tokens, or replacing one by `IF` or by a name, fits almost anywhere, so it must get further.
        _ => next + CONVINCING_RUN / 2,
    }
}

//! Runs the strict parser from the middle of a file.
//!
//! A recursive descent parser keeps its state in the call stack, which cannot be copied. But the tokens so far,
//! without the statements and declarations that are finished, bring a new parser into the same state, and they are
//! few. A checkpoint holds that prefix.

use std::cell::Cell;

use super::splice::{Splice, spliced};
use crate::ast::Nodes;
use crate::parser::{self, Observer, Outcome, Reaction, Rule, SyntaxError, Unobserved};
use crate::scanner::{Token, TokenKind};

/// Every small edit is tried on this many tokens before an error.
pub(super) const REPAIR_WINDOW: usize = 5;
/// The start of the error's statement is looked for this many tokens back.
pub(super) const STATEMENT_WINDOW: usize = 30;
/// No search or trial parse goes further than this many tokens from an error, in either direction.
pub(super) const SEARCH_LIMIT: usize = 800;
/// All runs together may parse this many tokens, and so many more for each in the file. That keeps the whole linear.
const BASE_BUDGET: usize = 20_000_000;
const BUDGET_PER_TOKEN: usize = 6;
/// Setting a parser up costs about as much as parsing this many tokens.
const COST_OF_A_RUN: usize = 20;

pub(super) const SECTIONS: [TokenKind; 3] = [TokenKind::Const, TokenKind::Type, TokenKind::Var];

/// The offset in the text where the parser finds its first error; `MAX` if it finds none as far as it looks.
pub(super) type NextErrorOffset = u32;

#[derive(Clone, Default)]
pub(super) struct Checkpoint {
    /// The positions of the tokens that matter, of those before `position`.
    pub prefix: Vec<usize>,
    /// The prefix without finished declarations, which only a [`Tracker`] asks about.
    short_prefix: Vec<usize>,
    pub position: usize,
}

/// A production that the parser is inside.
#[derive(Clone, Copy)]
pub(super) struct OpenRule {
    pub rule: Rule,
    /// The position of its first token.
    pub start: usize,
    /// The position of its own `BEGIN`, once it is read.
    pub begin: Option<usize>,
    /// In a block: where each of [`SECTIONS`] starts, and then where the routines do.
    pub sections: [Option<usize>; 4],
    last_child: Option<Rule>,
}

/// Follows the parser up to its first error.
#[derive(Default)]
pub(super) struct Tracker {
    from: Checkpoint,
    consumed: usize,
    has_stopped: bool,
    prefix: Vec<usize>,
    /// Outermost first.
    pub rules: Vec<OpenRule>,
    /// The rule that took the last token.
    pub consumer: Option<Rule>,
}

impl Tracker {
    /// The position of the next token.
    pub fn position(&self) -> usize {
        let Checkpoint { prefix, position, .. } = &self.from;
        prefix.get(self.consumed).copied().unwrap_or_else(|| position + self.consumed - prefix.len())
    }

    fn forget_from(&mut self, position: usize) {
        while self.prefix.pop_if(|last| *last >= position).is_some() {}
    }
}

impl Observer for Tracker {
    fn enter(&mut self, rule: Rule) {
        if self.has_stopped {
            return;
        }
        let start = self.position();
        if let (Rule::SubDecls, Some(block)) = (rule, self.rules.last_mut()) {
            block.sections[SECTIONS.len()].get_or_insert(start);
        }
        self.rules.push(OpenRule { rule, start, begin: None, sections: [None; 4], last_child: None });
    }

    /// The first declaration of a list stays in the prefix, since its keyword cannot stand alone.
    fn leave(&mut self, rule: Rule, _: &mut Nodes) {
        let Some(left) = self.rules.pop_if(|_| !self.has_stopped) else { return };
        let sibling = self.rules.last_mut().and_then(|parent| parent.last_child.replace(rule));
        match rule {
            Rule::ConstDecl | Rule::TypeDecl | Rule::VarDecl if sibling == Some(rule) => self.forget_from(left.start),
            Rule::FuncDecl | Rule::ProcDecl if sibling.is_some() => self.forget_from(left.start),
            _ => {}
        }
    }

    fn consume(&mut self, token: Token, _: Token) {
        let position = self.position();
        self.prefix.push(position);
        self.consumed += 1;
        let Some(open) = self.rules.last_mut() else { return };
        self.consumer = Some(open.rule);
        if let Some(section) = SECTIONS.iter().position(|&keyword| keyword == token.kind) {
            open.sections[section] = Some(position);
        }
        match (token.kind, open.begin) {
            (TokenKind::Begin, _) => open.begin = Some(position),
            (TokenKind::Semicolon, Some(begin)) => self.forget_from(begin + 1),
            _ => {}
        }
    }

    fn error(&mut self, _: SyntaxError) -> Reaction {
        self.has_stopped = true;
        Reaction::Halt
    }
}

pub(super) struct TrialParser<'a> {
    text: &'a str,
    budget: Cell<usize>,
    /// `SEARCH_LIMIT`, `STATEMENT_WINDOW` and `REPAIR_WINDOW` tokens before the error.
    checkpoints: [Checkpoint; 3],
}

impl<'a> TrialParser<'a> {
    pub fn new(text: &'a str, tokens: usize) -> Self {
        let budget = Cell::new(BASE_BUDGET + BUDGET_PER_TOKEN * tokens);
        Self { text, budget, checkpoints: Default::default() }
    }

    pub fn far(&self) -> &Checkpoint {
        &self.checkpoints[0]
    }

    pub fn has_budget(&self) -> bool {
        self.budget.get() > 0
    }

    pub fn spend(&self, tokens: usize) {
        self.budget.set(self.budget.get().saturating_sub(tokens));
    }

    /// Finds the first error, given that the tokens before `changed` are as they were. Moves the checkpoints up to it.
    pub fn next_error(&mut self, tokens: &[Token], changed: usize) -> Option<(SyntaxError, Tracker)> {
        for checkpoint in self.checkpoints.iter_mut().filter(|it| it.position > changed) {
            *checkpoint = Checkpoint::default();
        }
        let Outcome { error, observer: tracker, .. } = self.track(tokens, changed, &[], tokens.len());
        let (error, first_error) = (error?, tracker.position());
        for (index, distance) in [SEARCH_LIMIT, STATEMENT_WINDOW, REPAIR_WINDOW].into_iter().enumerate() {
            self.checkpoints[index] = self.checkpoint_at(tokens, first_error.saturating_sub(distance));
        }
        Some((error, tracker))
    }

    fn checkpoint_at(&self, tokens: &[Token], position: usize) -> Checkpoint {
        let position = position.max(self.far().position);
        let Tracker { prefix, rules, .. } = self.track(tokens, position, &[], position).observer;
        let mut short_prefix = prefix.clone();
        for (depth, block) in rules.iter().enumerate().filter(|(_, open)| open.rule == Rule::Block) {
            let routine = rules.get(depth + 2).filter(|open| matches!(open.rule, Rule::FuncDecl | Rule::ProcDecl));
            let finished = block.start..block.begin.or(routine.map(|open| open.start)).unwrap_or(block.start);
            let [from, to] = [finished.start, finished.end].map(|end| short_prefix.partition_point(|&it| it < end));
            short_prefix.drain(from..to);
        }
        Checkpoint { prefix, short_prefix, position }
    }

    /// Where the parser finds an error once the splices are made. It looks `SEARCH_LIMIT` tokens past the `first_error`.
    pub fn progress_after(&self, tokens: &[Token], splices: &[Splice], first_error: usize) -> NextErrorOffset {
        let from = self.checkpoint_before(splices[0].range.start);
        let input = spliced(tokens, from.position..first_error + SEARCH_LIMIT, splices);
        let outcome = self.run(tokens, &from.short_prefix, input, Unobserved);
        outcome.error.map_or(NextErrorOffset::MAX, |error| error.found.span.start)
    }

    /// Parses as if the file ended at `end`. The tracker's positions are wrong after the first splice.
    pub fn track(&self, tokens: &[Token], start: usize, splices: &[Splice], end: usize) -> Outcome<Tracker> {
        let from = self.checkpoint_before(start);
        let tracker = Tracker { from: from.clone(), ..Tracker::default() };
        self.run(tokens, &from.prefix, spliced(tokens, from.position..end, splices), tracker)
    }

    /// Shows an observer the parse from shortly before `start` on.
    pub fn observe<O: Observer>(&self, tokens: &[Token], start: usize, observer: O) -> O {
        let from = self.checkpoint_before(start);
        self.run(tokens, &from.short_prefix, tokens[from.position..].iter().copied(), observer).observer
    }

    /// The last one that is not past `position`.
    fn checkpoint_before(&self, position: usize) -> &Checkpoint {
        static BEGINNING: Checkpoint = Checkpoint { prefix: Vec::new(), short_prefix: Vec::new(), position: 0 };
        self.checkpoints.iter().filter(|it| it.position <= position).max_by_key(|it| it.position).unwrap_or(&BEGINNING)
    }

    fn run<O: Observer>(
        &self,
        tokens: &[Token],
        prefix: &[usize],
        rest: impl Iterator<Item = Token>,
        observer: O,
    ) -> Outcome<O> {
        let mut cost = COST_OF_A_RUN;
        let input = prefix.iter().map(|&position| tokens[position]).chain(rest).inspect(|_| cost += 1);
        let outcome = parser::parse_tokens(self.text, input, observer);
        self.spend(cost);
        outcome
    }
}

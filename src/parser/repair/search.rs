//! Picks the repair for one error.

use super::candidates::{self, Repair};
use super::checkpoint::{Checkpoint, Prober, Trial};
use super::layout::misfit;
use crate::parser::SyntaxError;
use crate::scanner::{Token, TokenKind};

/// How far past the error a repair must take the parser to be used, and to be trusted.
const USEFUL_RUN: usize = 3;
pub(super) const CONVINCING_RUN: usize = 8;
/// How much dearer every rival must be for a repair to be certain.
const MARGIN: u32 = 2;
/// A repair that works only by making a habit out of what follows undoes two mistakes, not one.
const COST_OF_A_HABIT: u32 = 6;
/// Of the far repairs, only those that fit the indentation best are tried.
const FAR_TRIALS: usize = 10;

pub(super) struct Search<'s, 'a> {
    pub text: &'a str,
    /// Up to the token after the error.
    pub tokens: &'s [Token],
    pub ahead: &'s [Token],
    pub error: SyntaxError,
    pub settled: usize,
    pub near: &'s Checkpoint,
    pub far: &'s Checkpoint,
    pub prober: &'s mut Prober<'a>,
}

pub(super) struct Choice {
    pub repair: Repair,
    /// Other repairs that are about as good.
    pub rivals: Vec<Repair>,
    pub is_certain: bool,
    /// The repaired tokens may mean something other than what was meant.
    pub is_doubtful: bool,
}

impl Search<'_, '_> {
    pub fn choose(&mut self) -> Option<Choice> {
        let error = self.error.position;
        let near = candidates::near(self.tokens, self.text, error, self.settled.max(self.near.position));
        let mut finalists = self.furthest(Vec::new(), near);
        let is_convincing = |finalists: &[(Repair, Trial)]| {
            finalists.first().is_some_and(|(_, trial)| trial.reached >= error + CONVINCING_RUN)
        };
        let weighs_layout =
            !is_convincing(&finalists) || finalists.iter().any(|(repair, _)| repair.changes_blocks(self.tokens));
        if weighs_layout && self.may_be_unbalanced(&finalists) {
            let mut far = candidates::far(self.tokens, self.settled.max(self.far.position)..error + 1);
            far.sort_by_cached_key(|&repair| self.misfit_after(repair));
            far.truncate(FAR_TRIALS);
            finalists = self.furthest(finalists, far);
        }
        if !self.prober.has_budget() {
            return None;
        }
        let price = |(repair, trial): &(Repair, Trial)| {
            let layout = if weighs_layout && finalists.len() > 1 { self.misfit_after(*repair) } else { 0 };
            (repair.cost(self.tokens, self.text) + COST_OF_A_HABIT * trial.habits as u32 + layout, *repair)
        };
        let mut priced: Vec<(u32, Repair)> = finalists.iter().map(price).collect();
        priced.sort_by_key(|&(price, _)| price);
        let &(least, repair) = priced.first()?;
        // After panic mode two outlines can lead to different states. The next error is looked for
        // from the far one, so unless the repair works there too, this error would come up again.
        if self.prober.try_repair(self.far, self.tokens, self.ahead, self.settled, repair).reached <= error {
            return None;
        }
        priced.retain(|&(_, other)| !self.mean_the_same(repair, other));
        let rivals: Vec<Repair> =
            priced.iter().filter(|&&(price, _)| price < least + MARGIN).map(|&(_, rival)| rival).collect();
        let is_misspelling = repair.misspelling(self.tokens, self.text).is_some();
        let is_plain = is_misspelling || repair.removed == 0 && repair.ends_line_with_semicolon(self.tokens);
        let is_guess =
            repair.invents() && !is_misspelling || repair.removed > 1 || !is_plain && !is_convincing(&finalists);
        let is_doubtful = is_guess || !is_plain && !priced.is_empty();
        // A routine too many shows only at its end.
        let opens_routine = matches!(repair.inserted, [TokenKind::Function | TokenKind::Procedure]);
        let is_bold = repair.changes_declaration(self.tokens) || opens_routine && finalists[0].1.reached != usize::MAX;
        Some(Choice {
            repair,
            is_certain: rivals.is_empty() && !is_guess && (is_misspelling || !is_bold),
            is_doubtful,
            rivals,
        })
    }

    /// A wrong count of `BEGIN` and `END` comes to light only between statements.
    fn may_be_unbalanced(&self, finalists: &[(Repair, Trial)]) -> bool {
        let is_plain = |(repair, _): &(Repair, Trial)| {
            repair.ends_line_with_semicolon(self.tokens) && !repair.changes_blocks(self.tokens)
        };
        finalists.iter().any(|(repair, _)| repair.changes_blocks(self.tokens)) || !finalists.iter().any(is_plain)
    }

    /// Keeps, of the `best` so far and the `repairs`, those after which the parser gets furthest.
    fn furthest(&mut self, mut best: Vec<(Repair, Trial)>, repairs: Vec<Repair>) -> Vec<(Repair, Trial)> {
        for repair in repairs {
            let trial = self.trial(repair);
            let to_beat = best.first().map_or(self.error.position + USEFUL_RUN, |(_, trial)| trial.reached);
            if trial.reached > to_beat {
                best.clear();
            }
            if trial.reached >= to_beat.max(repair.range().end + USEFUL_RUN - 1) {
                best.push((repair, trial));
            }
        }
        best
    }

    pub fn trial(&mut self, repair: Repair) -> Trial {
        let from = if repair.at >= self.near.position { self.near } else { self.far };
        self.prober.try_repair(from, self.tokens, self.ahead, self.settled, repair)
    }

    /// The tokens from position `from` on, as the repair would leave them.
    fn repaired(&self, from: usize, repair: Repair) -> impl Iterator<Item = Token> {
        let (before, after) = (&self.tokens[from..repair.at], &self.tokens[repair.range().end..]);
        before.iter().copied().chain(repair.new_tokens(self.tokens)).chain(after.iter().chain(self.ahead).copied())
    }

    fn misfit_after(&mut self, repair: Repair) -> u32 {
        self.prober.spend((self.far.outline.len() + self.tokens.len() - self.far.position + self.ahead.len()) / 2);
        if !self.prober.has_budget() {
            return 0;
        }
        misfit(self.far.outline.iter().copied().chain(self.repaired(self.far.position, repair)))
    }

    /// Whether two repairs give the same program, apart from empty statements.
    fn mean_the_same(&self, one: Repair, other: Repair) -> bool {
        let from = one.at.min(other.at).saturating_sub(1);
        let meaning = |repair| {
            let mut tokens = self.repaired(from, repair).peekable();
            std::iter::from_fn(move || {
                loop {
                    let token = tokens.next()?;
                    let is_idle = token.kind == TokenKind::Semicolon
                        && tokens.peek().is_some_and(|next| matches!(next.kind, TokenKind::Semicolon | TokenKind::End));
                    if !is_idle {
                        return Some((token.kind, self.spelling(token)));
                    }
                }
            })
        };
        meaning(one).eq(meaning(other))
    }

    fn spelling(&self, token: Token) -> &str {
        if token.span.is_empty() || token.kind.is_keyword() { token.kind.spelling() } else { &self.text[token.span] }
    }
}

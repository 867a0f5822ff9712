//! Strings of at most k terminals, and sets of them.

use std::collections::BTreeSet;

use crate::grammar::budget::{Budget, OutOfSteps};
use crate::grammar::model::*;

/// The largest k that the questions about LL(k) take.
pub const MAX_LOOKAHEAD: usize = 10;

/// Fills the places after the last terminal. It sorts last, so `ε` ends a set as it does for k = 1.
const UNUSED: u16 = u16::MAX;

/// The first terminals of a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::grammar) struct Prefix([u16; MAX_LOOKAHEAD]);

pub(in crate::grammar) type Prefixes = BTreeSet<Prefix>;

impl Prefix {
    pub const EMPTY: Self = Self([UNUSED; MAX_LOOKAHEAD]);

    pub fn of(Terminal(index): Terminal) -> Self {
        let mut prefix = Self::EMPTY;
        prefix.0[0] = index as u16;
        prefix
    }

    pub fn terminals(self) -> impl Iterator<Item = Terminal> {
        self.0.into_iter().take_while(|&index| index != UNUSED).map(|index| Terminal(index.into()))
    }

    pub fn spell(self, grammar: &Grammar) -> String {
        grammar.spell(&self.terminals().map(Symbol::from).collect::<Vec<_>>())
    }

    fn length(self) -> usize {
        self.terminals().count()
    }

    /// The first k terminals of both strings together.
    fn followed_by(mut self, other: Self, k: usize) -> Self {
        let length = self.length();
        self.0[length..k].copy_from_slice(&other.0[..k - length]);
        self
    }
}

/// The first k terminals of each string of `starts` followed by each string of `ends`.
pub(super) fn concatenate(
    starts: &Prefixes,
    ends: &Prefixes,
    k: usize,
    budget: &mut Budget,
) -> Result<Prefixes, OutOfSteps> {
    budget.spend(1)?;
    if ends.is_empty() {
        return Ok(Prefixes::new());
    }
    // Many ends become equal when they are cut to the room that a start leaves.
    let mut cut_ends: Vec<Vec<Prefix>> = vec![Vec::new(); k + 1];
    cut_ends[0].push(Prefix::EMPTY);
    let mut joined = Vec::new();
    for start in starts {
        let room = k - start.length();
        if cut_ends[room].is_empty() {
            budget.spend(ends.len())?;
            cut_ends[room].extend(ends.iter().map(|&end| Prefix::EMPTY.followed_by(end, room)));
            cut_ends[room].dedup();
        }
        budget.spend(cut_ends[room].len())?;
        joined.extend(cut_ends[room].iter().map(|&end| start.followed_by(end, k)));
    }
    Ok(joined.into_iter().collect())
}

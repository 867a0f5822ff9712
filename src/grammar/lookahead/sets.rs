//! FIRST and FOLLOW sets that hold strings of up to k terminals.
//!
//! They are defined by the sentences of the grammar, so an unproductive production adds nothing to any set.

use super::prefixes::{Prefix, Prefixes, concatenate};
use crate::grammar::budget::{Budget, OutOfSteps};
use crate::grammar::model::*;

pub(in crate::grammar) struct LookaheadSets<'g> {
    pub grammar: &'g Grammar,
    pub k: usize,
    pub first: Vec<Prefixes>,
    /// A string of fewer than k terminals ends in `$`.
    pub follow: Vec<Prefixes>,
    /// For each production, FIRST of its right side from each position on.
    first_from: Vec<Vec<Prefixes>>,
}

impl<'g> LookaheadSets<'g> {
    pub fn new(grammar: &'g Grammar, k: usize, budget: &mut Budget) -> Result<Self, OutOfSteps> {
        let empty = vec![Prefixes::new(); grammar.rules.len()];
        let first_from = vec![Vec::new(); grammar.productions.len()];
        let mut sets = Self { grammar, k, first: empty.clone(), follow: empty, first_from };
        sets.compute_first(budget)?;
        sets.compute_follow(budget)?;
        Ok(sets)
    }

    /// For `A -> α`, FIRST(A) includes FIRST(α). A production is looked at again when a set that it uses has grown.
    fn compute_first(&mut self, budget: &mut Budget) -> Result<(), OutOfSteps> {
        let productions = &self.grammar.productions;
        let mut is_stale = vec![true; productions.len()];
        // Later rules are usually the simpler ones, so they go first.
        while let Some(index) = is_stale.iter().rposition(|&is_stale| is_stale) {
            is_stale[index] = false;
            let Production { left, right, .. } = &productions[index];
            let mut first_from = vec![Prefixes::from([Prefix::EMPTY]); right.len() + 1];
            for (at, &symbol) in right.iter().enumerate().rev() {
                let starts = match symbol {
                    Symbol::Terminal(terminal) => &Prefixes::from([Prefix::of(terminal)]),
                    Symbol::Nonterminal(inner) => &self.first[inner.0],
                };
                first_from[at] = concatenate(starts, &first_from[at + 1], self.k, budget)?;
            }
            budget.spend(productions.len() / 16)?;
            if !first_from[0].is_subset(&self.first[left.0]) {
                self.first[left.0].extend(&first_from[0]);
                for (production, is_stale) in productions.iter().zip(&mut is_stale) {
                    *is_stale |= production.right.contains(&(*left).into());
                }
            }
            self.first_from[index] = first_from;
        }
        Ok(())
    }

    /// For `A -> α B β`, FOLLOW(B) includes FIRST(β FOLLOW(A)). Each string is passed on once, when it is new.
    fn compute_follow(&mut self, budget: &mut Budget) -> Result<(), OutOfSteps> {
        let mut new = vec![Prefixes::new(); self.follow.len()];
        new[START.0] = self.end_of_input();
        self.follow[START.0] = self.end_of_input();
        while let Some(left) = new.iter().position(|strings| !strings.is_empty()) {
            let after = std::mem::take(&mut new[left]);
            for (inner, strings) in self.follow_inside(Nonterminal(left), &after, budget)? {
                for string in strings {
                    if self.follow[inner.0].insert(string) {
                        new[inner.0].insert(string);
                    }
                }
            }
        }
        Ok(())
    }

    pub fn end_of_input(&self) -> Prefixes {
        [Prefix::of(self.grammar.end())].into()
    }

    /// Each use of a nonterminal in the alternatives of `left`, and what can follow it if `after` follows `left`.
    pub fn follow_inside(
        &self,
        left: Nonterminal,
        after: &Prefixes,
        budget: &mut Budget,
    ) -> Result<Vec<(Nonterminal, Prefixes)>, OutOfSteps> {
        let mut uses = Vec::new();
        for production in self.grammar.alternatives(left) {
            budget.spend(1 + production.right.len())?;
            let first_from = &self.first_from[production.number - 1];
            if first_from[0].is_empty() {
                continue;
            }
            for (symbol, rest) in production.right.iter().zip(&first_from[1..]) {
                if let Symbol::Nonterminal(inner) = *symbol {
                    uses.push((inner, concatenate(rest, after, self.k, budget)?));
                }
            }
        }
        Ok(uses)
    }

    /// The strings on which a parser may choose this production, where `after` follows its left side.
    pub fn predicting(
        &self,
        production: &Production,
        after: &Prefixes,
        budget: &mut Budget,
    ) -> Result<Prefixes, OutOfSteps> {
        concatenate(&self.first_from[production.number - 1][0], after, self.k, budget)
    }
}

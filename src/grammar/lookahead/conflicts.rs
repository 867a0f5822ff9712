//! The two tests for k terminals of lookahead.
//!
//! A *strong* LL(k) parser chooses a production by the nonterminal and the lookahead alone, so it uses the whole
//! FOLLOW set. An LL(k) parser also knows where the nonterminal is used, and so which part of FOLLOW applies there.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use foldhash::HashSet;

use super::prefixes::{Prefix, Prefixes};
use super::sets::LookaheadSets;
use crate::grammar::budget::{Budget, OutOfSteps};
use crate::grammar::model::*;

/// Even a set of one string takes as much memory as this many strings in a large set.
const PLACE_COST: usize = 12;

/// One nonterminal's cells in a parsing table. More than one production in a cell is a conflict.
pub(in crate::grammar) type Row<'g> = BTreeMap<Prefix, Vec<&'g Production>>;

pub(in crate::grammar) enum Class<'g> {
    Strong,
    /// LL(k), but not strong LL(k). It holds the conflicts of the strong table.
    NotStrong(Vec<Row<'g>>),
    /// It holds conflicts that each arise in one place where the nonterminal is used.
    NotLl(Vec<Row<'g>>),
}

pub(in crate::grammar) fn conflicts_in<'g>(grammar: &Grammar, row: &Row<'g>) -> Row<'g> {
    let is_resolved = |string: &Prefix| string.terminals().next().is_some_and(|it| grammar.is_resolved(it));
    let conflicts = row.iter().filter(|(string, productions)| productions.len() > 1 && !is_resolved(string));
    conflicts.map(|(&string, productions)| (string, productions.clone())).collect()
}

impl<'g> LookaheadSets<'g> {
    fn row(&self, left: Nonterminal, after: &Prefixes, budget: &mut Budget) -> Result<Row<'g>, OutOfSteps> {
        /// A cell takes this much more memory than a string in a set, and will be printed.
        const CELL_COST: usize = 20;
        let mut row = Row::new();
        for production in self.grammar.alternatives(left) {
            let strings = self.predicting(production, after, budget)?;
            budget.spend(CELL_COST * strings.len())?;
            strings.into_iter().for_each(|string| row.entry(string).or_default().push(production));
        }
        Ok(row)
    }

    /// The strong LL(k) table, with a row for each nonterminal.
    pub fn strong_table(&self, budget: &mut Budget) -> Result<Vec<Row<'g>>, OutOfSteps> {
        self.grammar.nonterminals().map(|left| self.row(left, &self.follow[left.0], budget)).collect()
    }

    /// Visits each nonterminal once for each set of strings that can follow it in one place, and keeps its first
    /// conflicts. Only a nonterminal with a conflict in the strong table can have one.
    pub fn classify(&self, strong_table: &[Row<'g>], budget: &mut Budget) -> Result<Class<'g>, OutOfSteps> {
        let mut undecided: BTreeMap<Nonterminal, Row> =
            self.grammar.nonterminals().zip(strong_table.iter().map(|row| conflicts_in(self.grammar, row))).collect();
        undecided.retain(|_, conflicts| !conflicts.is_empty());
        if undecided.is_empty() {
            return Ok(Class::Strong);
        }
        let mut found = Vec::new();
        let mut search = || {
            let mut queue = VecDeque::from([(START, Rc::new(self.end_of_input()))]);
            let mut seen: HashSet<_> = queue.iter().cloned().collect();
            while let Some((left, after)) = queue.pop_front()
                && !undecided.is_empty()
            {
                if undecided.contains_key(&left) {
                    let conflicts = conflicts_in(self.grammar, &self.row(left, &after, budget)?);
                    if !conflicts.is_empty() {
                        undecided.remove(&left);
                        found.push(conflicts);
                    }
                }
                for (inner, strings) in self.follow_inside(left, &after, budget)? {
                    let place = (inner, Rc::new(strings));
                    if seen.insert(place.clone()) {
                        budget.spend(PLACE_COST)?;
                        queue.push_back(place);
                    }
                }
            }
            Ok(())
        };
        let outcome = search();
        // One conflict decides the verdict, even if the steps ran out later.
        if found.is_empty() {
            outcome.map(|()| Class::NotStrong(undecided.into_values().collect()))
        } else {
            Ok(Class::NotLl(found))
        }
    }
}

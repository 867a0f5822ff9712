//! Looks for a shortest sentence with two parse trees, by deriving all sentences of length 0, 1, 2 and so on.
//!
//! No algorithm can decide ambiguity for every grammar, so a search that finds nothing proves nothing about
//! longer sentences.

mod strings;

use strings::{StringSet, StringSets};

use super::budget::{Budget, OutOfSteps};
use super::model::*;

/// The length of the longest sentences that [`Question::Ambiguity`](super::Question::Ambiguity) usually tries.
pub const DEFAULT_MAX_LENGTH: usize = 20;
/// The search never tries sentences of more terminals than this.
pub const LONGEST_SENTENCE: usize = 100;
pub(super) const MAX_STEPS: usize = 10_000_000;

/// The length of a shortest string, where there is no string.
const IMPOSSIBLE: usize = usize::MAX;

#[derive(Debug, PartialEq)]
pub(super) enum Search {
    Found(Vec<Terminal>),
    NothingFound,
    /// No sentence shorter than this has two trees.
    OutOfStepsAt(usize),
}

/// A piece of the grammar, which refers to others by their index. The nonterminals come first.
enum Part {
    Choice(Vec<usize>),
    /// A symbol of a production, and all that comes after it.
    Sequence(usize, usize),
    Terminal(Terminal),
    Empty,
}

pub(super) fn search(grammar: &Grammar, max_length: usize, budget: Budget) -> Search {
    let parts = parts_of(grammar);
    let around = shortest_contexts(&parts);
    let mut derived =
        Derived { parts: &parts, sets: StringSets::new(budget), by_length: vec![Vec::new(); parts.len()] };
    for length in 0..=max_length {
        if derived.extend_to(length, &around).is_err() {
            return Search::OutOfStepsAt(length);
        }
        if let Some(sentence) = derived.sets.ambiguous_string(derived.get(START.0, length)) {
            return Search::Found(sentence);
        }
    }
    Search::NothingFound
}

fn parts_of(grammar: &Grammar) -> Vec<Part> {
    let mut parts: Vec<Part> = grammar.nonterminals().map(|_| Part::Empty).collect();
    let add = |parts: &mut Vec<Part>, part| {
        parts.push(part);
        parts.len() - 1
    };
    for left in grammar.nonterminals() {
        let mut alternatives = Vec::new();
        for production in grammar.alternatives(left) {
            let mut rest = add(&mut parts, Part::Empty);
            for &symbol in production.right.iter().rev() {
                let first = match symbol {
                    Symbol::Terminal(terminal) => add(&mut parts, Part::Terminal(terminal)),
                    Symbol::Nonterminal(inner) => inner.0,
                };
                rest = add(&mut parts, Part::Sequence(first, rest));
            }
            alternatives.push(rest);
        }
        parts[left.0] = Part::Choice(alternatives);
    }
    parts
}

/// Returns whether the value became smaller.
fn lower(value: &mut usize, to: usize) -> bool {
    let is_lower = to < *value;
    *value = to.min(*value);
    is_lower
}

/// For each part, the length of the shortest string that it derives.
fn shortest_strings(parts: &[Part]) -> Vec<usize> {
    let (mut shortest, mut changed) = (vec![IMPOSSIBLE; parts.len()], true);
    while std::mem::take(&mut changed) {
        for (index, part) in parts.iter().enumerate() {
            let length = match *part {
                Part::Choice(ref choices) => choices.iter().map(|&it| shortest[it]).min().unwrap_or(IMPOSSIBLE),
                Part::Sequence(first, rest) => shortest[first].saturating_add(shortest[rest]),
                Part::Terminal(_) => 1,
                Part::Empty => 0,
            };
            changed |= lower(&mut shortest[index], length);
        }
    }
    shortest
}

/// For each part, the fewest terminals that stand around it in a sentence.
fn shortest_contexts(parts: &[Part]) -> Vec<usize> {
    let shortest = shortest_strings(parts);
    let (mut around, mut changed) = (vec![IMPOSSIBLE; parts.len()], true);
    around[START.0] = 0;
    while std::mem::take(&mut changed) {
        for (index, part) in parts.iter().enumerate().rev() {
            let outside = around[index];
            match *part {
                Part::Choice(ref choices) => choices.iter().for_each(|&it| changed |= lower(&mut around[it], outside)),
                Part::Sequence(first, rest) => {
                    changed |= lower(&mut around[first], outside.saturating_add(shortest[rest]));
                    changed |= lower(&mut around[rest], outside.saturating_add(shortest[first]));
                }
                Part::Terminal(_) | Part::Empty => {}
            }
        }
    }
    around
}

struct Derived<'a> {
    parts: &'a [Part],
    sets: StringSets,
    /// For each part, its strings of length 0, 1, 2 and so on.
    by_length: Vec<Vec<StringSet>>,
}

impl Derived<'_> {
    fn get(&self, part: usize, length: usize) -> StringSet {
        self.by_length[part].get(length).copied().unwrap_or(StringSet::NOTHING)
    }

    /// Gives each part the longest strings that fit into a sentence of this length. A string may depend on others
    /// of the same length, through unit and empty productions, so this repeats until nothing changes.
    fn extend_to(&mut self, sentence_length: usize, around: &[usize]) -> Result<(), OutOfSteps> {
        let needed: Vec<usize> = (0..self.parts.len()).filter(|&part| around[part] <= sentence_length).collect();
        needed.iter().for_each(|&part| self.by_length[part].push(StringSet::NOTHING));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &part in &needed {
                let length = sentence_length - around[part];
                let strings = self.derive(part, length)?;
                changed |= std::mem::replace(&mut self.by_length[part][length], strings) != strings;
            }
        }
        Ok(())
    }

    fn derive(&mut self, part: usize, length: usize) -> Result<StringSet, OutOfSteps> {
        self.sets.budget.spend(1)?;
        let mut strings = StringSet::NOTHING;
        match self.parts[part] {
            Part::Choice(ref choices) => {
                for &choice in choices {
                    strings = self.sets.union(strings, self.get(choice, length))?;
                }
            }
            Part::Sequence(first, rest) => {
                self.sets.budget.spend(length / 4)?;
                for split in 0..=length {
                    let more = self.sets.concatenate(self.get(first, split), self.get(rest, length - split))?;
                    strings = self.sets.union(strings, more)?;
                }
            }
            Part::Terminal(terminal) if length == 1 => strings = self.sets.single(terminal)?,
            Part::Empty if length == 0 => strings = StringSet::ONCE,
            Part::Terminal(_) | Part::Empty => {}
        }
        Ok(strings)
    }
}

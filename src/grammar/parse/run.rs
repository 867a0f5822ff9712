//! What all the parsers share: the place in the input, the limit on steps, the trace and the result.

use super::forest::TreeCount;
use super::input::Word;
use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::budget::{Budget, OutOfSteps};
use crate::grammar::model::*;
use crate::grammar::table::ParseTable;
use crate::printing::words::{listed, quote};

/// A longer trace is cut.
const MOST_TRACE_ROWS: usize = 20_000;
/// How many symbols of the stack and of the input a row of a trace shows.
pub(super) const SYMBOLS_SHOWN: usize = 12;

pub(crate) enum Stop {
    /// The word at this position could not be used.
    Unexpected {
        position: usize,
        expected: Vec<Terminal>,
    },
    OutOfSteps,
}

/// One parse, under way or finished.
pub(crate) struct Run<'a> {
    pub(super) table: &'a ParseTable<'a>,
    pub(super) words: &'a [Word<'a>],
    pub(super) position: usize,
    pub(super) budget: Budget,
    /// The productions chosen so far.
    pub chosen: Vec<&'a Production>,
    /// Only Earley's parser looks for more than one tree.
    pub tree_count: Option<TreeCount>,
    pub second_tree: Option<Vec<&'a Production>>,
    /// The heading and the rows, if a trace is wanted.
    pub trace: Option<Vec<Vec<String>>>,
}

impl From<OutOfSteps> for Stop {
    fn from(_: OutOfSteps) -> Self {
        Self::OutOfSteps
    }
}

impl<'a> Run<'a> {
    pub fn new(table: &'a ParseTable<'a>, words: &'a [Word<'a>], most_steps: usize, is_traced: bool) -> Self {
        let (budget, trace) = (Budget::new(most_steps), is_traced.then(Vec::new));
        Self { table, words, position: 0, budget, chosen: Vec::new(), tree_count: None, second_tree: None, trace }
    }

    pub fn describe(&self, stop: &Stop) -> Diagnostic {
        let grammar = self.table.grammar;
        let Stop::Unexpected { position, expected } = stop else {
            return Diagnostic::new(
                Code::GRAMMAR_LIMIT,
                self.words[self.position].span,
                "the step limit was reached before the input was accepted or rejected",
            )
            .help("raise it with --max-steps");
        };
        let words = |terminal: Option<Terminal>, text: &str| {
            if terminal == Some(grammar.end()) { "the end of the input".to_owned() } else { quote(text) }
        };
        let found = &self.words[*position];
        let wanted = if expected.is_empty() {
            "nothing".to_owned()
        } else {
            listed(expected.iter().map(|&it| words(Some(it), grammar.name(it))), "or")
        };
        let diagnostic = Diagnostic::new(
            Code::NOT_IN_LANGUAGE,
            found.span,
            format!("expected {wanted}, but found {}", words(found.terminal, found.text)),
        );
        if found.terminal.is_none() && !grammar.is_kpl {
            diagnostic.help("the grammar has no such terminal; put spaces between the terminals")
        } else {
            diagnostic
        }
    }

    pub(super) fn next(&self) -> Option<Terminal> {
        self.words[self.position].terminal
    }

    pub(super) fn take_step(&mut self) -> Result<(), Stop> {
        Ok(self.budget.spend(1)?)
    }

    pub(super) fn record(&mut self, row: impl FnOnce(&Self) -> Vec<String>) {
        let row = match self.trace.as_ref().map(Vec::len) {
            Some(rows) if rows < MOST_TRACE_ROWS => row(self),
            Some(MOST_TRACE_ROWS) => vec![format!("… cut after {MOST_TRACE_ROWS} rows")],
            _ => return,
        };
        self.trace.get_or_insert_default().push(row);
    }

    pub(super) fn remaining(&self) -> String {
        abridged(self.words[self.position..].iter().map(|word| word.text))
    }
}

pub(super) fn abridged<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let mut shown: Vec<&str> = names.by_ref().take(SYMBOLS_SHOWN).collect();
    shown.extend(names.next().map(|_| "…"));
    shown.join(" ")
}

//! Three top-down parsers for any grammar. Each gives the productions of a leftmost derivation.

mod backtrack;
mod predictive;
mod tree;

use foldhash::HashMap;

pub(crate) use tree::{ParseTree, derivation};

use super::*;
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::{listed, quote};
use crate::scanner::Scanner;

/// A longer trace is cut.
const MOST_TRACE_ROWS: usize = 20_000;
/// How many symbols of the stack and of the input a row of a trace shows.
const SYMBOLS_SHOWN: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Method {
    /// A stack and the predictive table
    Table,
    /// A call for each nonterminal, which chooses by one token
    Descent,
    /// Tries the alternatives in turn; needs no LL(1) grammar
    Backtrack,
}

pub(crate) struct Word<'a> {
    /// `None` if the grammar has no such terminal.
    terminal: Option<Terminal>,
    text: &'a str,
    span: Span,
}

/// The input's terminals, and `$` last.
pub(crate) fn words<'a>(grammar: &Grammar, input: &'a Source) -> Vec<Word<'a>> {
    let known: HashMap<&str, Terminal> =
        grammar.terminals().filter(|&it| it != grammar.end()).map(|it| (&*grammar.terminals[it.0].text, it)).collect();
    let word = |name: &str, text, span| Word { terminal: known.get(name).copied(), text, span };
    let mut words: Vec<Word> = if grammar.is_kpl {
        Scanner::new(input.text())
            .map(|token| word(token.kind.spelling(), &input.text()[token.span], token.span))
            .collect()
    } else {
        let offset = |text: &str| text.as_ptr().addr() - input.text().as_ptr().addr();
        input
            .text()
            .split_whitespace()
            .flat_map(|text| if grammar.is_run_together { terminals_in(text, &known) } else { vec![text] })
            .map(|text| word(text, text, Span::of(offset(text)..offset(text) + text.len())))
            .collect()
    };
    words.pop_if(|last| !grammar.is_kpl && last.text == END && last.terminal.is_none());
    let end = Span::empty(words.last().map_or(0, |last| last.span.end));
    words.push(Word { terminal: Some(grammar.end()), text: END, span: end });
    words
}

/// Takes the longest terminal each time. What none fits is left in one piece.
fn terminals_in<'a>(mut text: &'a str, known: &HashMap<&str, Terminal>) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let longest = known.keys().filter(|name| text.starts_with(**name)).map(|name| name.len()).max();
        let (piece, rest) = text.split_at(longest.unwrap_or(text.len()));
        pieces.push(piece);
        text = rest;
    }
    pieces
}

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
    table: &'a ParseTable<'a>,
    words: &'a [Word<'a>],
    position: usize,
    steps_left: usize,
    /// The productions chosen so far.
    pub chosen: Vec<&'a Production>,
    /// The heading and the rows, if a trace is wanted.
    pub trace: Option<Vec<Vec<String>>>,
}

impl Method {
    /// Why this method cannot be used with the grammar.
    pub fn obstacles(self, table: &ParseTable) -> Vec<Diagnostic> {
        let recursion = left_recursion(table.grammar);
        if recursion.is_empty() && self != Self::Backtrack { conflicts(table) } else { recursion }
    }
}

impl<'a> Run<'a> {
    pub fn new(table: &'a ParseTable<'a>, words: &'a [Word<'a>], most_steps: usize, is_traced: bool) -> Self {
        Self { table, words, position: 0, steps_left: most_steps, chosen: Vec::new(), trace: is_traced.then(Vec::new) }
    }

    /// The method must have no obstacles.
    pub fn parse(&mut self, method: Method) -> Result<(), Stop> {
        match method {
            Method::Table => self.by_table(),
            Method::Descent => self.by_descent(),
            Method::Backtrack => self.by_backtracking(),
        }
    }

    pub fn describe(&self, stop: &Stop) -> Diagnostic {
        let grammar = self.table.grammar;
        let Stop::Unexpected { position, expected } = stop else {
            return Diagnostic::new(
                Code::GRAMMAR_LIMIT,
                self.words[self.position].span,
                "the step limit was reached before the input was accepted or rejected",
            )
            .help("raise it with --max-steps; backtracking can take exponential time");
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

    fn next(&self) -> Option<Terminal> {
        self.words[self.position].terminal
    }

    fn take_step(&mut self) -> Result<(), Stop> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::OutOfSteps)?;
        Ok(())
    }

    fn record(&mut self, row: impl FnOnce(&Self) -> Vec<String>) {
        let row = match self.trace.as_ref().map(Vec::len) {
            Some(rows) if rows < MOST_TRACE_ROWS => row(self),
            Some(MOST_TRACE_ROWS) => vec![format!("… cut after {MOST_TRACE_ROWS} rows")],
            _ => return,
        };
        self.trace.get_or_insert_default().push(row);
    }

    fn remaining(&self) -> String {
        abridged(self.words[self.position..].iter().map(|word| word.text))
    }
}

fn abridged<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let mut shown: Vec<&str> = names.by_ref().take(SYMBOLS_SHOWN).collect();
    shown.extend(names.next().map(|_| "…"));
    shown.join(" ")
}

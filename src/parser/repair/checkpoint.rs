//! Runs the parser from the middle of a file.
//!
//! A recursive descent parser keeps its state in the call stack, which cannot be copied. But a
//! short outline of the tokens so far, without the statements and declarations that are finished,
//! brings a new parser into the same state. That outline is the checkpoint.

use std::ops::Range;

use super::candidates::{FURTHEST_BACK, Repair};
use crate::ast::Nodes;
use crate::diagnostics::problems::Expected;
use crate::parser::SyntaxError;
use crate::parser::cursor::{self, Mode, Outcome};
use crate::parser::input::Spliced;
use crate::parser::observer::Observer;
use crate::scanner::Token;

/// Setting a parser up costs about as much as parsing this many tokens.
const COST_OF_A_RUN: usize = 20;

#[derive(Default)]
pub(super) struct Checkpoint {
    pub outline: Vec<Token>,
    /// The position in the file that the outline leads up to.
    pub position: usize,
}

/// The items that a run from a checkpoint finished, in that order, by their positions in the run.
pub(super) type Items = Vec<Range<usize>>;

impl Checkpoint {
    /// A checkpoint at a later `position`.
    pub fn advance(&self, tokens: &[Token], items: &[Range<usize>], position: usize) -> Self {
        let position = position.max(self.position);
        let end = self.in_run(position);
        let mut dropped: Items = Vec::new();
        for item in items.iter().take_while(|item| item.end <= end) {
            dropped.truncate(dropped.partition_point(|inner| inner.start < item.start));
            dropped.push(item.clone());
        }
        let token_at = |index: usize| self.outline.get(index).copied().unwrap_or_else(|| tokens[self.in_file(index)]);
        let (mut outline, mut next) = (Vec::new(), 0);
        for gap in dropped.into_iter().chain([Range { start: end, end }]) {
            outline.extend((next..gap.start).map(token_at));
            next = gap.end;
        }
        Self { outline, position }
    }

    fn in_run(&self, position: usize) -> usize {
        self.outline.len() + position.saturating_sub(self.position)
    }

    fn in_file(&self, position: usize) -> usize {
        self.position + position - self.outline.len()
    }
}

#[derive(Default)]
struct Probe {
    /// `None` during a trial, which has no use for them.
    items: Option<Items>,
    watched: usize,
    demanded: Option<Expected>,
}

impl Observer for Probe {
    fn demand(&mut self, position: usize, expected: Expected) {
        if position == self.watched {
            self.demanded.get_or_insert(expected);
        }
    }

    fn finish_item(&mut self, positions: Range<usize>) {
        if let Some(items) = &mut self.items {
            items.push(positions);
        }
    }
}

/// How a repair fared.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    /// The position, before the repair, of the token that the parser then halted at; `usize::MAX` if none.
    pub reached: usize,
    /// How many habits were reported from near the error on.
    pub habits: usize,
    /// What the grammar wanted at the place of the repair.
    pub expected: Option<Expected>,
}

pub(super) struct Prober<'a> {
    text: &'a str,
    budget: usize,
    /// Kept from run to run to save allocating.
    head: Vec<Token>,
    nodes: Nodes,
}

impl<'a> Prober<'a> {
    pub fn new(text: &'a str, budget: usize) -> Self {
        Self { text, budget, head: Vec::new(), nodes: Nodes::default() }
    }

    pub fn has_budget(&self) -> bool {
        self.budget > 0
    }

    pub fn spend(&mut self, tokens: usize) {
        self.budget = self.budget.saturating_sub(tokens);
    }

    /// The first error at or after position `settled` in `tokens` followed by `rest`.
    pub fn next_error(
        &mut self,
        from: &Checkpoint,
        tokens: &[Token],
        rest: &[Token],
        settled: usize,
    ) -> Option<(SyntaxError, Items)> {
        self.load(from, tokens);
        let outcome = self.run(
            rest,
            Mode::Tolerant { halt_from: from.in_run(settled) },
            Probe { items: Some(Vec::new()), ..Probe::default() },
        );
        let error = outcome.error.filter(|error| error.position >= from.outline.len())?;
        Some((SyntaxError { position: from.in_file(error.position), ..error }, outcome.observer.items?))
    }

    pub fn try_repair(
        &mut self,
        from: &Checkpoint,
        tokens: &[Token],
        ahead: &[Token],
        settled: usize,
        repair: Repair,
    ) -> Trial {
        if !self.has_budget() {
            return Trial { reached: 0, habits: 0, expected: None };
        }
        self.load(from, &tokens[..repair.at]);
        let watched = self.head.len();
        self.head.extend(repair.new_tokens(tokens));
        let resumed = self.head.len();
        self.head.extend_from_slice(&tokens[repair.range().end..]);
        let outcome =
            self.run(ahead, Mode::Trial { halt_from: from.in_run(settled) }, Probe { watched, ..Probe::default() });
        let reached = match outcome.error {
            // Getting far by having tokens skipped does not count.
            _ if outcome.notes.skipped_until > watched => 0,
            Some(error) if error.position < resumed => 0,
            // The tokens ahead may stop short of the file's end.
            Some(error) if error.position < self.head.len() + ahead.len() => {
                error.position - resumed + repair.range().end
            }
            _ => usize::MAX,
        };
        let at_repair = outcome.error.filter(|error| error.position == watched).map(|error| error.expected);
        let nearby = tokens[tokens.len().saturating_sub(FURTHEST_BACK).max(from.position)].span.start;
        let habits = outcome.notes.findings.iter().filter(|finding| finding.span.start >= nearby).count();
        Trial { reached, habits, expected: at_repair.or(outcome.observer.demanded) }
    }

    fn load(&mut self, from: &Checkpoint, tokens: &[Token]) {
        self.head.clear();
        self.head.extend_from_slice(&from.outline);
        self.head.extend_from_slice(&tokens[from.position..]);
    }

    fn run(&mut self, tail: &[Token], mode: Mode, probe: Probe) -> Outcome<Probe> {
        self.nodes.clear();
        let nodes = std::mem::take(&mut self.nodes);
        let mut outcome = cursor::run(self.text, Spliced::new(&self.head, tail), probe, mode, nodes);
        self.nodes = std::mem::take(&mut outcome.ast.nodes);
        let parsed = outcome.error.map_or(self.head.len() + tail.len(), |error| error.position.max(self.head.len()));
        self.spend(COST_OF_A_RUN + parsed);
        outcome
    }
}

//! The result of a pattern, a repair or panic mode: a finding, and a rewrite of the tokens into KPL.
//!
//! The rewrite only lets the parser continue, and never reaches the student's file. Only the finding's fix does.

use std::ops::Range;

use super::context::ErrorContext;
use super::splice::{Piece, Splice};
use crate::diagnostics::problems::{KnownMistake, Problem};
use crate::diagnostics::{Edit, Finding, Fix};
use crate::scanner::{Name, Token, TokenKind};
use crate::source::Span;

/// How strongly a correction is preferred when both a pattern and a repair fit. It has no effect on `--fix`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Priority {
    /// No repair is tried.
    #[default]
    High,
    /// A repair wins if it takes the parser clearly further.
    Medium,
    /// A repair wins if it takes the parser equally far, unless its own priority is low.
    Low,
}

#[derive(Default)]
pub(super) struct Correction {
    /// `None` if another finding already reports this mistake.
    pub finding: Option<Finding>,
    pub splices: Vec<Splice>,
    /// Text whose rewrite may not be what was meant. An error that the checker finds there is not shown,
    /// but it turns the fix into a suggestion, and it may replace the message.
    pub unchecked: Vec<Span>,
    /// Text whose lexical errors are part of this mistake, and so are not reported.
    pub hidden_lexical_errors: Vec<Span>,
    /// Names that the rewrite drops, and that may have been declared there.
    pub dropped_names: Vec<Name>,
    pub priority: Priority,
    /// Only the first finding with its code is reported.
    pub is_reported_once: bool,
}

impl Correction {
    /// Reports a known mistake. It hides a lexical error that starts at the same place.
    pub fn known(mistake: impl Into<KnownMistake>, span: Span) -> Self {
        let hidden_lexical_errors = vec![Span::new(span.start, span.start + 1)];
        Self { hidden_lexical_errors, ..Self::of(Finding::new(Problem::Known(mistake.into()), span)) }
    }

    pub fn of(finding: impl Into<Option<Finding>>) -> Self {
        Self { finding: finding.into(), ..Self::default() }
    }

    /// `--fix` applies the edits only if they are `certain`. Otherwise an editor offers them.
    pub fn fix(mut self, certain: bool, edits: impl Into<Vec<Edit>>) -> Self {
        self.finding = self.finding.map(|finding| finding.with_fix(Fix { edits: edits.into(), certain }));
        self
    }

    pub fn replace(mut self, range: Range<usize>, pieces: impl IntoIterator<Item: Into<Piece>>) -> Self {
        let place =
            self.splices.partition_point(|other| (other.range.start, other.range.end) <= (range.start, range.end));
        self.splices.insert(place, Splice::new(range, pieces));
        self
    }

    pub fn insert(self, position: usize, pieces: impl IntoIterator<Item: Into<Piece>>) -> Self {
        self.replace(position..position, pieces)
    }

    pub fn remove(self, range: Range<usize>) -> Self {
        self.replace(range, Vec::<Piece>::new())
    }

    pub fn unchecked(mut self, span: Span) -> Self {
        self.unchecked.push(span);
        self
    }

    pub fn hiding_lexical_errors_in(mut self, span: Span) -> Self {
        self.hidden_lexical_errors.push(span);
        self
    }

    pub fn dropping_name(mut self, token: Token) -> Self {
        self.dropped_names.push(token.name);
        self
    }

    /// Also inserts a `;` that is missing at `end`, with no second message for the same line.
    pub fn and_semicolon(self, context: &ErrorContext, end: usize) -> Self {
        if context.lacks_semicolon_before(end) { self.insert(end, [TokenKind::Semicolon]) } else { self }
    }

    pub fn with_priority(self, priority: Priority) -> Self {
        Self { priority, ..self }
    }

    pub fn reported_once(self) -> Self {
        Self { is_reported_once: true, ..self }
    }

    /// The positions from the first splice to the last, unless two overlap or one takes the end of the file.
    pub fn extent(&self, tokens: &[Token]) -> Option<Range<usize>> {
        let bounds = self.splices.iter().flat_map(|splice| [splice.range.start, splice.range.end]);
        let extent = self.splices.first()?.range.start..self.splices.last()?.range.end;
        (bounds.is_sorted() && extent.end < tokens.len()).then_some(extent)
    }
}

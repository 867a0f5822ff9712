//! Everything that can be wrong with a KPL program: one file for each family, with its wording.

mod expected;
mod foreign;
pub(crate) mod habit;
mod lexical;
mod meaning;
pub(crate) mod running;
mod syntax;
mod warning;

pub(crate) use expected::{Due, Expected, Site};
pub(crate) use foreign::Foreign;
pub(crate) use habit::Habit;
pub(crate) use lexical::{Lexical, LiteralFault, is_invisible};
pub(crate) use meaning::{Hint, Meaning, Purpose, Role, Sized, Use};
pub(crate) use syntax::Syntax;
pub(crate) use warning::Warning;

use super::{Code, Diagnostic, Fix};
use crate::source::{Span, is_line_break};

#[derive(Clone, Debug)]
pub(crate) enum Problem {
    Lexical(Lexical),
    Syntax(Syntax),
    Habit(Habit),
    Meaning(Meaning),
    Warning(Warning),
}

/// A problem at a place.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub problem: Problem,
    pub span: Span,
    /// Where reading from left to right shows the mistake, if that is not the start of `span`.
    pub noticed: Option<Span>,
    pub fix: Option<Fix>,
}

impl Finding {
    pub fn new(problem: Problem, span: Span) -> Self {
        Self { problem, span, noticed: None, fix: None }
    }

    pub fn noticed_at(self, noticed: Span) -> Self {
        Self { noticed: Some(noticed), ..self }
    }

    /// The place to report. A mistake that comes to light on another line is reported there, as the
    /// course's compiler does, so that the two agree on the line.
    pub fn main_span(&self, text: &str) -> Span {
        let on_other_line =
            |noticed: &Span| text[Span::empty(self.span.start).to(Span::empty(noticed.start))].contains(is_line_break);
        self.noticed.filter(on_other_line).unwrap_or(self.span)
    }

    pub fn with_fix(self, fix: impl Into<Option<Fix>>) -> Self {
        Self { fix: fix.into(), ..self }
    }

    pub fn stray(span: Span) -> Self {
        Self::new(Problem::Lexical(Lexical::Stray), span)
    }

    /// Whether it only follows from another finding. The course's compiler still names it first.
    pub fn is_echo(&self) -> bool {
        matches!(
            self.problem,
            Problem::Meaning(Meaning::Mismatch { purpose: Purpose::Argument { is_miscounted: true, .. }, .. })
        )
    }

    /// Whether it says that the rest of the file has too many errors to read.
    pub fn is_stop(&self) -> bool {
        matches!(self.problem, Problem::Syntax(Syntax::TooMany(_)))
    }

    /// Whether the checker found it, rather than the scanner or the parser.
    pub fn is_static(&self) -> bool {
        matches!(self.problem, Problem::Meaning(_) | Problem::Warning(_))
    }

    pub fn is_error(&self) -> bool {
        self.warning().is_none()
    }

    /// The code, if this is only a warning.
    pub fn warning(&self) -> Option<Code> {
        match &self.problem {
            Problem::Warning(warning) => Some(warning.code()),
            _ => None,
        }
    }

    /// For a warning about indentation: from the statement's head to the line that is out of place.
    pub fn misleading_text(&self) -> Option<Span> {
        match self.problem {
            Problem::Warning(Warning::MisleadingIndent { head } | Warning::MisleadingElse { other: head, .. }) => {
                Some(head.to(self.span))
            }
            _ => None,
        }
    }

    pub fn has_certain_fix(&self) -> bool {
        self.fix.as_ref().is_some_and(|fix| fix.certain)
    }

    /// No fix is certain that would take a comment with it.
    pub fn keep_comments(&mut self, text: &str) {
        if self.fix.iter().flat_map(|fix| &fix.edits).any(|edit| text[edit.span].contains("(*")) {
            self.doubt_fix();
        }
    }

    /// Takes in an error that the checker held back, since it lies in the text that this finding casts doubt on.
    pub fn learn_from(&mut self, error: &Self) {
        if let Problem::Habit(habit) = &mut self.problem
            && habit.defer_to(error)
        {
            self.fix.clone_from(&error.fix);
        }
        self.doubt_fix();
    }

    /// Keeps the fix as a suggestion only.
    pub fn doubt_fix(&mut self) {
        if let Some(fix) = &mut self.fix {
            fix.certain = false;
        }
    }

    pub fn describe(&self, text: &str) -> Diagnostic {
        let mut diagnostic = match &self.problem {
            Problem::Lexical(problem) => problem.describe(self.span, text),
            Problem::Syntax(problem) => problem.describe(self.span, text),
            Problem::Habit(problem) => problem.describe(self.span, text),
            Problem::Meaning(problem) => problem.describe(self.span, text),
            Problem::Warning(problem) => problem.describe(self.span, text),
        };
        diagnostic.span = self.main_span(text);
        if diagnostic.span != self.span {
            let label = std::mem::replace(&mut diagnostic.label, "the mistake comes to light here".to_owned());
            diagnostic = diagnostic.related(self.span, if label.is_empty() { "this is the cause" } else { &label });
        }
        Diagnostic { fix: self.fix.clone(), ..diagnostic }
    }
}

//! A problem at a place.

use super::advice::Advice;
use super::known::KnownMistake;
use super::lexical::Lexical;
use super::mismatch::Purpose;
use super::semantic::SemanticError;
use super::syntax::Syntax;
use super::warning::Warning;
use crate::diagnostics::{Code, Description, Fix};
use crate::source::{Span, is_line_break};

#[derive(Clone, Debug)]
pub(crate) enum Problem {
    Lexical(Lexical),
    Syntax(Syntax),
    Known(KnownMistake),
    Semantic(SemanticError),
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
    pub advice: Option<Box<Advice>>,
}

impl Finding {
    pub fn new(problem: Problem, span: Span) -> Self {
        Self { problem, span, noticed: None, fix: None, advice: None }
    }

    pub fn noticed_at(self, noticed: Span) -> Self {
        Self { noticed: Some(noticed), ..self }
    }

    /// The place to report. A mistake that is noticed on another line is reported there, as the
    /// course's compiler does, so that the two agree on the line.
    pub fn main_span(&self, text: &str) -> Span {
        let on_other_line =
            |noticed: &Span| text[Span::empty(self.span.start).to(Span::empty(noticed.start))].contains(is_line_break);
        self.noticed.filter(on_other_line).unwrap_or(self.span)
    }

    pub fn with_fix(self, fix: impl Into<Option<Fix>>) -> Self {
        Self { fix: fix.into(), ..self }
    }

    pub fn with_advice(self, advice: Option<Advice>) -> Self {
        let Some(mut advice) = advice else { return self };
        let edits = std::mem::take(&mut advice.edits);
        let fix = if edits.is_empty() { None } else { Some(Fix::suggested(edits)) };
        Self { fix, advice: Some(Box::new(advice)), ..self }
    }

    #[cfg(feature = "cli")]
    pub fn stray(span: Span) -> Self {
        Self::new(Problem::Lexical(Lexical::Stray), span)
    }

    /// Whether it only follows from another finding. The course's compiler still names it first.
    pub fn is_consequence(&self) -> bool {
        matches!(
            self.problem,
            Problem::Semantic(SemanticError::Mismatch { purpose: Purpose::Argument { is_miscounted: true, .. }, .. })
        )
    }

    /// Whether it says that the rest of the file has too many errors to read.
    pub fn is_stop(&self) -> bool {
        matches!(self.problem, Problem::Syntax(Syntax::TooMany(_)))
    }

    /// Whether the checker found it, rather than the scanner or the parser.
    pub fn is_static(&self) -> bool {
        matches!(self.problem, Problem::Semantic(_) | Problem::Warning(_))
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

    /// Uses an error that the checker suppressed because it is in the text that this finding made uncertain.
    pub fn learn_from(&mut self, error: &Self) {
        if let (Problem::Known(known), Problem::Semantic(semantic)) = (&mut self.problem, &error.problem)
            && known.defer_to(semantic, error.span)
        {
            self.fix.clone_from(&error.fix);
            self.advice.clone_from(&error.advice);
            if known.code() == Code::MISSING_CALL
                && matches!(semantic, SemanticError::Unknown { .. })
                && let Some(Fix { edits, .. }) = &mut self.fix
            {
                // The fix corrects the name's spelling, and `CALL` is still missing.
                edits[0].text.insert_str(0, "CALL ");
            }
            if known.may_be_rewritten {
                return;
            }
        }
        self.doubt_fix();
    }

    /// Keeps the fix as a suggestion only.
    pub fn doubt_fix(&mut self) {
        if let Some(fix) = &mut self.fix {
            fix.certain = false;
        }
    }

    pub fn describe(&self, text: &str) -> Description {
        let mut description = match &self.problem {
            Problem::Lexical(problem) => problem.describe(self.span, text),
            Problem::Syntax(problem) => problem.describe(self.span, text),
            Problem::Known(problem) => problem.describe(self.span, text),
            Problem::Semantic(problem) => problem.describe(self.span, text),
            Problem::Warning(problem) => problem.describe(self.span, text),
        };
        if let Some(advice) = &self.advice {
            description = advice.add_to(description);
        }
        let main_span = self.main_span(text);
        if main_span == self.span { description } else { description.moved_to(main_span) }
    }
}

//! A mistake that recovery knows by its tokens: a construct of another language, or a beginner's wrong idea of KPL.

use super::names::Use;
use super::semantic::SemanticError;
use crate::diagnostics::catalogue::{Message, Text};
use crate::diagnostics::{Code, Description};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct KnownMistake {
    message: Message,
    /// Whether a fix that comes with the checker's explanation may be certain.
    pub may_be_rewritten: bool,
    /// Another place that matters, and its label.
    pub related: Option<Box<(Span, Text)>>,
    /// A better explanation from the checker, which knows the names.
    cause: Option<Box<(SemanticError, Span)>>,
}

impl From<Message> for KnownMistake {
    fn from(message: Message) -> Self {
        Self { message, may_be_rewritten: false, related: None, cause: None }
    }
}

impl KnownMistake {
    pub fn code(&self) -> Code {
        self.message.code
    }

    /// `f(x)` alone may lack its `CALL`, but only if `f` is a procedure. Returns whether `error` explains it better.
    pub(super) fn defer_to(&mut self, error: &SemanticError, span: Span) -> bool {
        let is_better = matches!(
            (self.code(), error),
            (Code::FOREIGN_OUTPUT | Code::MISSING_CALL | Code::EMPTY_PARENTHESES, SemanticError::Foreign { .. })
                | (
                    Code::MISSING_CALL,
                    SemanticError::NotAStatement { .. }
                        | SemanticError::ReadAsProcedure { .. }
                        | SemanticError::Unknown { wanted: Use::Procedure, .. }
                )
                | (Code::EMPTY_PARENTHESES, SemanticError::ArgumentCount { found: 0, .. })
        );
        if is_better {
            self.cause = Some(Box::new((error.clone(), span)));
        }
        is_better
    }

    pub(super) fn describe(&self, span: Span, text: &str) -> Description {
        let mut description = match self.cause.as_deref() {
            Some((error, error_span)) => error.describe(*error_span, text),
            None => Description::new(self.message.clone(), span, text),
        };
        (description.code, description.span) = (self.code(), span);
        match self.related.as_deref() {
            Some((place, label)) => description.related(*place, label.clone()),
            None => description,
        }
    }
}

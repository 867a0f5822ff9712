//! A mistake that recovery knows by its tokens: a construct of another language, or a beginner's wrong idea of KPL.

use super::semantic::SemanticError;
use crate::diagnostics::catalogue::Message;
use crate::diagnostics::{Code, Description};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct KnownMistake {
    message: Message,
    /// A better explanation from the checker, which knows the names.
    cause: Option<Box<(SemanticError, Span)>>,
}

impl From<Message> for KnownMistake {
    fn from(message: Message) -> Self {
        Self { message, cause: None }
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
                | (Code::MISSING_CALL, SemanticError::NotAStatement { .. } | SemanticError::ReadAsProcedure { .. })
                | (Code::EMPTY_PARENTHESES, SemanticError::ArgumentCount { found: 0, .. })
        );
        if is_better {
            self.cause = Some(Box::new((error.clone(), span)));
        }
        is_better
    }

    pub(super) fn describe(&self, span: Span, text: &str) -> Description {
        let Some((error, error_span)) = self.cause.as_deref() else {
            return Description::new(self.message.clone(), span, text);
        };
        let mut description = error.describe(*error_span, text);
        (description.code, description.span) = (self.code(), span);
        description
    }
}

//! What went wrong and where, as data; the words for it; and one renderer for each output format.
//!
//! A phase records a [`Finding`]. Only a finding that will be shown is worded, as a [`Diagnostic`].

mod code;
mod fix;
pub(crate) mod problems;
pub(crate) mod render;
pub(crate) mod spelling;

pub use code::{Code, Severity};
pub use fix::{Edit, Fix};
pub(crate) use problems::Finding;

use crate::source::Span;

/// One mistake or warning, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of mistake, which also gives the severity.
    pub code: Code,
    /// One line that says what is wrong.
    pub message: String,
    /// Where the mistake is, or where it came to light.
    pub span: Span,
    /// A few words to show under `span`; may be empty.
    pub label: String,
    /// Other places that matter, such as an earlier declaration.
    pub related: Vec<Label>,
    /// What to do about it.
    pub help: Option<String>,
    /// A change to the text that mends it.
    pub fix: Option<Fix>,
}

/// A place that helps to explain a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What it has to do with the mistake.
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), span, label: String::new(), related: Vec::new(), help: None, fix: None }
    }

    pub(crate) fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn related(mut self, span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        self.related.extend(span.into().map(|span| Label { span, message: message.into() }));
        self
    }
}

//! A mistake or warning in the words of one language.

use std::sync::Arc;

use super::catalogue::{Language, Value, message};
use super::code::Code;
use super::description::Description;
use super::fix::Fix;
use crate::source::Span;

/// One mistake or warning, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of mistake, which also gives the severity.
    pub code: Code,
    /// One line that says what is wrong.
    pub message: String,
    /// Where the mistake is, or where it was noticed.
    pub span: Span,
    /// A few words to show under `span`; may be empty.
    pub label: String,
    /// Other places that matter, such as an earlier declaration.
    pub related: Vec<Label>,
    /// What to do about it.
    pub help: Option<String>,
    /// A change to the text that corrects it.
    pub fix: Option<Fix>,
    /// What the words above were rendered from. Diagnostics of grammars and rubrics have none.
    pub(crate) description: Option<Arc<Description>>,
    pub(crate) language: Language,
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
    /// The same diagnostic with its message, labels and help in `language`.
    pub fn in_language(&self, language: Language) -> Self {
        match &self.description {
            Some(description) if language != self.language => {
                Self { fix: self.fix.clone(), ..Self::rendered(description.clone(), language) }
            }
            _ => self.clone(),
        }
    }

    /// The help, after the word that introduces it.
    pub(crate) fn help_line(&self) -> Option<String> {
        Some(message!(Help, help = Value::Verbatim(self.help.clone()?)).render(self.language))
    }

    /// The message, and the help on a second line.
    #[cfg(feature = "cli")]
    pub(crate) fn message_and_help(&self) -> String {
        self.help_line().map_or_else(|| self.message.clone(), |help| format!("{}\n{help}", self.message))
    }

    fn rendered(description: Arc<Description>, language: Language) -> Self {
        Self {
            code: description.code,
            message: description.render_message(language),
            span: description.span,
            label: description.render_label(language).unwrap_or_default(),
            related: description.render_related(language).map(|(span, message)| Label { span, message }).collect(),
            help: description.render_help(language),
            fix: None,
            description: Some(description),
            language,
        }
    }

    /// A diagnostic in English alone. One about a KPL program is made from a [`Description`] instead.
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            help: None,
            fix: None,
            description: None,
            language: Language::ENGLISH,
        }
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

impl From<Description> for Diagnostic {
    fn from(description: Description) -> Self {
        Self::rendered(Arc::new(description), Language::ENGLISH)
    }
}

//! A diagnostic before a language is chosen.

use super::catalogue::{Language, Message, Part, Text, Value, message};
use super::code::Code;
use crate::printing::words::shortened;
use crate::source::Span;

/// Entries of the catalogue, and the places that they are about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Description {
    pub code: Code,
    pub span: Span,
    /// Its entry also gives the label and the help, unless the next two fields do.
    message: Text,
    label: Option<Text>,
    help: Option<Text>,
    related: Vec<(Span, Text, Part)>,
    /// The source text for the hole `{marked}`.
    marked: String,
    remark: Option<Remark>,
}

/// Something that is said beside the message, on the same line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    /// The marked text may have been decoded wrongly.
    NotUtf8,
    /// A binary has no source, so its instruction is named.
    AtInstruction { address: usize, instruction: String },
}

impl Description {
    /// `span` is a part of `source_text`.
    pub fn new(Message { code, text }: Message, span: Span, source_text: &str) -> Self {
        let marked = shortened(&source_text[span]);
        Self { code, span, message: text, label: None, help: None, related: Vec::new(), marked, remark: None }
    }

    /// For a file that has no text to mark.
    pub fn without_place(message: Message) -> Self {
        Self::new(message, Span::default(), "")
    }

    pub fn label(self, label: impl Into<Option<Text>>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub fn help(self, help: impl Into<Option<Text>>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub fn related(mut self, span: impl Into<Option<Span>>, label: Text) -> Self {
        self.related.extend(span.into().map(|span| (span, label, Part::Text)));
        self
    }

    pub fn remark(self, remark: Remark) -> Self {
        Self { remark: Some(remark), ..self }
    }

    /// Reports the mistake where it was noticed. A second label then shows its cause.
    pub(super) fn moved_to(mut self, noticed: Span) -> Self {
        let (label, part) = match self.label.replace(message!(NoticedHere)) {
            Some(label) => (label, Part::Text),
            None if self.message.has(Part::Label) => (self.message.clone(), Part::Label),
            None => (message!(CauseHere), Part::Text),
        };
        self.related.push((self.span, label, part));
        Self { span: noticed, ..self }
    }

    pub(super) fn render_message(&self, language: Language) -> String {
        let sentence = self.message.render_part(Part::Text, language, &self.marked);
        let message = Value::Verbatim(sentence.clone());
        match self.remark.clone() {
            None => sentence,
            Some(Remark::NotUtf8) => message!(MessageInFileNotUtf8, message).render(language),
            Some(Remark::AtInstruction { address, instruction }) => {
                message!(MessageAtInstruction, message, address, instruction).render(language)
            }
        }
    }

    pub(super) fn render_label(&self, language: Language) -> Option<String> {
        self.render_or_own(self.label.as_ref(), Part::Label, language)
    }

    pub(super) fn render_help(&self, language: Language) -> Option<String> {
        self.render_or_own(self.help.as_ref(), Part::Help, language)
    }

    pub(super) fn render_related(&self, language: Language) -> impl Iterator<Item = (Span, String)> {
        self.related.iter().map(move |(span, text, part)| (*span, text.render_part(*part, language, &self.marked)))
    }

    fn render_or_own(&self, given: Option<&Text>, own: Part, language: Language) -> Option<String> {
        match given {
            Some(text) => Some(text.render_part(Part::Text, language, &self.marked)),
            None if self.message.has(own) => Some(self.message.render_part(own, language, &self.marked)),
            None => None,
        }
    }
}

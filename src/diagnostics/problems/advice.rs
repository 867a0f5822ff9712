//! Help that fits one case better than the general help of its message.

use crate::diagnostics::catalogue::Text;
use crate::diagnostics::{Description, Edit};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Advice {
    help: Text,
    labels: Vec<(Span, Text)>,
    /// What following the help changes, if that can be said exactly. They are only ever suggested.
    pub edits: Vec<Edit>,
}

impl Advice {
    pub fn new(help: Text) -> Self {
        Self { help, labels: Vec::new(), edits: Vec::new() }
    }

    pub fn label(mut self, span: Span, label: Text) -> Self {
        self.labels.push((span, label));
        self
    }

    pub fn with_edits(self, edits: Vec<Edit>) -> Self {
        Self { edits, ..self }
    }

    pub(super) fn add_to(&self, description: Description) -> Description {
        let description = description.help(self.help.clone());
        self.labels.iter().fold(description, |description, (span, label)| description.related(*span, label.clone()))
    }
}

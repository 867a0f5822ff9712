//! The tree's labels for the shared tree printers, and its JSON.

use std::fmt::Write as _;
use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Node;
use crate::nesting::with_stack;
use crate::printing::json::{Location, Streamed, write_document};
use crate::printing::tree::Tree;
use crate::source::Source;

pub(crate) struct Labelled<'a> {
    pub node: Node<'a>,
    /// Given if labels are to end with the line and column.
    pub positions: Option<&'a Source>,
}

impl Tree for Labelled<'_> {
    fn label(&self) -> String {
        let mut label = String::with_capacity(32);
        if let Some(role) = self.node.role() {
            label.extend([role, if role.starts_with(char::is_alphabetic) { ": " } else { " " }]);
        }
        // Writing to a string cannot fail.
        let _ = write!(label, "{:?}", self.node.kind());
        if let Some(text) = self.node.text() {
            label.extend([" ", text]);
        }
        if let Some(source) = self.positions {
            let _ = write!(label, " @{}", source.position(self.node.span().start));
        }
        label
    }

    fn children(&self) -> Vec<Self> {
        self.node.children().into_iter().map(|node| Self { node, ..*self }).collect()
    }
}

pub(crate) fn write_json(out: &mut dyn Write, root: Node, source: &Source) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct Document<'a> {
        path: &'a str,
        tree: JsonNode<'a>,
    }
    write_document(out, Document { path: source.name(), tree: JsonNode { node: root, source, depth: 0 } })
}

struct JsonNode<'a> {
    node: Node<'a>,
    source: &'a Source,
    depth: usize,
}

impl Serialize for JsonNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("kind", &self.node.kind())?;
        for (key, value) in [("role", self.node.role()), ("text", self.node.text())] {
            if let Some(value) = value {
                fields.serialize_entry(key, value)?;
            }
        }
        fields.serialize_entry("span", &Location::new(self.source, self.node.span()))?;
        let children = || self.node.children().into_iter().map(|node| Self { node, depth: self.depth + 1, ..*self });
        with_stack(self.depth, || fields.serialize_entry("children", &Streamed(children)))?;
        fields.end()
    }
}

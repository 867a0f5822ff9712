//! The tree's labels for the shared tree printers, and its JSON.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Node;
use crate::nesting::with_stack;
use crate::printing::json::{Location, Streamed, write_document};
use crate::printing::tree::Tree;
use crate::source::Source;

/// What a later phase has to add to a node.
#[derive(Default)]
pub(crate) struct Decoration {
    pub data_type: Option<&'static str>,
    pub declaration: Option<Declared>,
}

/// What a name stands for. A built-in routine has no line.
#[derive(serde::Serialize)]
pub(crate) struct Declared {
    pub kind: &'static str,
    pub line: Option<u32>,
    pub distance: Option<u32>,
    pub offset: Option<u32>,
}

impl fmt::Display for Declared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.line.is_none() { "built-in " } else { "" }, self.kind.replace("var_", "VAR "))?;
        [("line", self.line), ("distance", self.distance), ("offset", self.offset)]
            .into_iter()
            .try_for_each(|(name, value)| value.map_or(Ok(()), |value| write!(f, ", {name} {value}")))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Labelled<'a> {
    pub node: Node<'a>,
    /// Given if labels are to end with the line and column.
    pub positions: Option<&'a Source>,
    pub decorate: Option<&'a dyn Fn(Node) -> Decoration>,
}

impl Labelled<'_> {
    fn decoration(&self) -> Decoration {
        self.decorate.map(|decorate| decorate(self.node)).unwrap_or_default()
    }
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
        let Decoration { data_type, declaration } = self.decoration();
        if let Some(data_type) = data_type {
            label.extend([" : ", data_type]);
        }
        if let Some(declaration) = declaration {
            let _ = write!(label, " ({declaration})");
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

pub(crate) fn write_json(out: &mut dyn Write, root: Labelled, source: &Source) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct Document<'a> {
        path: &'a str,
        tree: JsonNode<'a>,
    }
    write_document(out, Document { path: source.name(), tree: JsonNode { labelled: root, source, depth: 0 } })
}

struct JsonNode<'a> {
    labelled: Labelled<'a>,
    source: &'a Source,
    depth: usize,
}

impl Serialize for JsonNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (node, Decoration { data_type, declaration }) = (self.labelled.node, self.labelled.decoration());
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("kind", &node.kind())?;
        for (key, value) in [("role", node.role()), ("text", node.text()), ("type", data_type)] {
            if let Some(value) = value {
                fields.serialize_entry(key, value)?;
            }
        }
        if let Some(declaration) = declaration {
            fields.serialize_entry("declaration", &declaration)?;
        }
        fields.serialize_entry("span", &Location::new(self.source, node.span()))?;
        let child = |labelled| Self { labelled, depth: self.depth + 1, ..*self };
        let children = || self.labelled.children().into_iter().map(child);
        with_stack(self.depth, || fields.serialize_entry("children", &Streamed(children)))?;
        fields.end()
    }
}

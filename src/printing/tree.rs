//! Printers for any tree. None of them recurses, so depth costs no stack.

use std::io::{self, Write};

use super::escape;
pub(crate) use super::svg::write_svg;

pub(crate) trait Tree: Sized {
    fn label(&self) -> String;
    fn children(&self) -> Vec<Self>;
}

pub(super) struct Visit {
    pub label: String,
    pub depth: usize,
    /// The parent's number in the order of the walk.
    pub parent: Option<usize>,
    pub is_last_child: bool,
}

/// Visits each node before its children.
pub(super) fn walk<T: Tree>(root: T) -> impl Iterator<Item = Visit> {
    let mut unfinished = vec![(None, vec![root].into_iter())];
    (0..).map_while(move |number| {
        loop {
            let (parent, siblings) = unfinished.last_mut()?;
            let Some(node) = siblings.next() else {
                unfinished.pop();
                continue;
            };
            let (parent, is_last_child) = (*parent, siblings.len() == 0);
            let depth = unfinished.len() - 1;
            unfinished.push((Some(number), node.children().into_iter()));
            return Some(Visit { label: node.label(), depth, parent, is_last_child });
        }
    })
}

pub(crate) fn write_text(out: &mut dyn Write, root: impl Tree) -> io::Result<()> {
    let mut margin = String::new();
    let mut margin_ends = Vec::new();
    for Visit { label, depth, is_last_child, .. } in walk(root) {
        margin_ends.truncate(depth);
        margin.truncate(margin_ends.last().copied().unwrap_or(0));
        let (branch, below) = match (depth, is_last_child) {
            (0, _) => ("", ""),
            (_, true) => ("└── ", "    "),
            (_, false) => ("├── ", "│   "),
        };
        for piece in [&margin, branch, &escape::printable(&label), "\n"] {
            out.write_all(piece.as_bytes())?;
        }
        margin.push_str(below);
        margin_ends.push(margin.len());
    }
    Ok(())
}

#[cfg(feature = "cli")]
pub(crate) fn write_dot(out: &mut dyn Write, root: impl Tree) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;\n  node [shape=box, style=rounded, fontname=monospace];")?;
    for (number, visit) in walk(root).enumerate() {
        writeln!(out, "  n{number} [label=\"{}\"];", escape::dot(&visit.label))?;
        if let Some(parent) = visit.parent {
            writeln!(out, "  n{parent} -> n{number};")?;
        }
    }
    writeln!(out, "}}")
}

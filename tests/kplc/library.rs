//! Helpers for tests that go through the public library.

use std::fs;
use std::path::PathBuf;

use kplc::{Diagnostic, Node, Severity, Source};

use crate::run::repository;

pub fn source(text: &str) -> Source {
    Source::new("test.kpl", text).unwrap()
}

/// Declares what the statements of most tests need.
pub fn program(declarations: &str, statements: &str) -> String {
    let prelude = "VAR n : INTEGER; m : INTEGER; c : CHAR;\n    a : ARRAY(. 9 .) OF INTEGER; t : ARRAY(. 9 .) OF ARRAY(. 9 .) OF INTEGER;";
    format!("PROGRAM p;\n{prelude}\n{declarations}\nBEGIN\n  {statements}\nEND.\n")
}

pub fn errors(text: &str) -> Vec<Diagnostic> {
    kplc::check(&source(text))
        .diagnostics()
        .filter(|diagnostic| diagnostic.code.severity() == Severity::Error)
        .collect()
}

pub fn error_codes(text: &str) -> Vec<&'static str> {
    errors(text).iter().map(|error| error.code.as_str()).collect()
}

pub fn fixed(text: &str) -> Option<String> {
    kplc::fix(&source(text)).map(|fixed| fixed.text().to_owned())
}

/// The `.kpl` files directly in a folder of the repository, in order.
pub fn programs_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> =
        entries.filter(|path| path.extension().is_some_and(|ending| ending == "kpl")).collect();
    paths.sort();
    paths
}

pub fn examples() -> Vec<String> {
    programs_in("kpl-examples").iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

pub fn all_nodes(root: Node) -> Vec<Node> {
    let (mut nodes, mut next) = (vec![root], 0);
    while let Some(node) = nodes.get(next) {
        nodes.extend(node.children());
        next += 1;
    }
    nodes
}

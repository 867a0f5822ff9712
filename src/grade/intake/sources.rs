//! The little that the grader needs to know of a C file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::has_extension;
use crate::source::Source;

/// No student writes a larger file.
const LARGEST_FILE: u64 = 4 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    C,
    CPlusPlus,
    Header,
}

#[derive(Clone)]
pub(crate) struct CFile {
    pub path: PathBuf,
    pub role: Role,
    /// Without its comments.
    pub code: Arc<str>,
}

impl Role {
    /// `None` for a file that is not C or C++.
    pub(super) fn of(path: &Path) -> Option<Self> {
        let roles = [("c", Self::C), ("cpp cc cxx", Self::CPlusPlus), ("h hpp", Self::Header)];
        roles.into_iter().find(|(extensions, _)| has_extension(path, extensions)).map(|(_, role)| role)
    }
}

impl CFile {
    /// `None` for any other file. One in UTF-16, which C compilers do not read, is saved again as UTF-8.
    pub(super) fn read(path: PathBuf) -> Option<Self> {
        let (role, mut code) = (Role::of(&path)?, String::new());
        if path.metadata().is_ok_and(|file| file.len() <= LARGEST_FILE)
            && let Ok(source) = Source::read(&path)
        {
            if source.is_utf16() {
                let _ = std::fs::write(&path, source.text());
            }
            code = without_comments(source.text());
        }
        Some(Self { path, role, code: code.into() })
    }

    pub fn has_main(&self) -> bool {
        self.role != Role::Header && self.calls_or_defines("main")
    }

    pub fn calls_or_defines(&self, function: &str) -> bool {
        self.code.match_indices(function).any(|(at, _)| {
            let is_whole_word = !self.code[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
            is_whole_word && self.code[at + function.len()..].trim_start().starts_with('(')
        })
    }

    /// The names of the functions that it defines, unless they have a pointer to a function as a parameter.
    pub fn functions(&self) -> impl Iterator<Item = &str> {
        self.code.match_indices('{').filter_map(|(at, _)| {
            let (head, _) = self.code[..at].trim_end().strip_suffix(')')?.rsplit_once('(')?;
            let line = head.rsplit('\n').next().filter(|line| !line.starts_with([' ', '\t']))?;
            let (_, name) = line.trim_end().rsplit_once([' ', '*'])?;
            if line.contains('(') { None } else { Some(name) }
        })
    }

    pub fn includes(&self) -> impl Iterator<Item = Include<'_>> {
        self.code.lines().filter_map(|line| {
            let rest = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?.trim_start();
            let (name, _) = rest.strip_prefix(['"', '<'])?.split_once(['"', '>'])?;
            Some(Include { name, is_quoted: rest.starts_with('"') })
        })
    }
}

/// A line `#include "name"` or `#include <name>`.
pub(crate) struct Include<'a> {
    pub name: &'a str,
    pub is_quoted: bool,
}

pub(crate) fn without_comments(mut text: &str) -> String {
    let mut code = String::new();
    while let Some(at) = text.find(['/', '"', '\'']) {
        let (before, rest) = text.split_at(at);
        let (length, is_comment) = match rest.as_bytes() {
            [b'/', b'*', ..] => (rest[2..].find("*/").map_or(rest.len(), |end| end + 4), true),
            [b'/', b'/', ..] => (rest.find('\n').unwrap_or(rest.len()), true),
            [b'/', ..] => (1, false),
            _ => (literal_length(rest), false),
        };
        code.extend([before, if is_comment { " " } else { &rest[..length] }]);
        text = &rest[length..];
    }
    code + text
}

/// A literal ends with the quote that opens it, or else with its line.
fn literal_length(text: &str) -> usize {
    let (quote, mut is_escaped) = (text.as_bytes()[0], false);
    let end = text.bytes().skip(1).position(|byte| {
        let ends = !is_escaped && (byte == quote || byte == b'\n');
        is_escaped = !is_escaped && byte == b'\\';
        ends
    });
    end.map_or(text.len(), |end| end + 2)
}

#[test]
fn only_a_main_outside_comments_counts() {
    let has_main = |text| CFile { path: PathBuf::new(), role: Role::C, code: without_comments(text).into() }.has_main();
    assert!(has_main("char *a = \"/*\\\"\", b = '\"'; int main (void) {} /* é */"));
    assert!(!has_main("/* int main() {} */ // int main()\nint domain(), main; /* main("));
}

#[test]
fn a_definition_is_told_from_a_declaration_and_a_statement() {
    let code = "int one(void);\nToken *two (int a)\n{\n  else if (a) {\n}\nwhile (one()) {}\n}\nvoid three() {}";
    let file = CFile { path: PathBuf::new(), role: Role::C, code: code.into() };
    assert_eq!(file.functions().collect::<Vec<_>>(), ["two", "three"]);
}

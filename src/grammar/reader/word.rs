//! What the steps of the reader hand to each other: words and alternatives, with their places in the file.

use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::model::EMPTY;
use crate::source::Span;

/// Arrows wherever they stand. Others, such as `:`, are arrows only after a rule's name.
pub(super) const ARROWS: [&str; 3] = ["->", "::=", "→"];
/// The empty string wherever they stand.
pub(super) const EMPTY_WORDS: [&str; 4] = [EMPTY, "ϵ", "eps", "epsilon"];
/// The empty string as a whole alternative. Most are what a keyboard offers in place of `ε`.
pub(super) const LONE_EMPTY_WORDS: [&str; 18] = [
    "%empty", "λ", "Λ", "∈", "Є", "є", "ɛ", "Ɛ", "𝜀", "𝜖", "ℇ", "ԑ", "∊", "\u{f065}", "EPS", "Eps", "EPSILON",
    "Epsilon",
];

/// How a grammar file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Only `|` has a meaning in a rule.
    Bnf,
    /// Brackets group, make optional and repeat.
    Ebnf,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Marks {
    None,
    Quotes,
    AngleBrackets,
}

#[derive(Clone)]
pub(super) struct Word {
    /// Without its marks.
    pub text: String,
    pub marks: Marks,
    pub span: Span,
}

impl Word {
    pub fn new(text: &str, marks: Marks, start: usize, length: usize) -> Self {
        Self { text: text.to_owned(), marks, span: Span::of(start..start + length) }
    }

    pub fn bare(text: &str, start: usize) -> Self {
        Self::new(text, Marks::None, start, text.len())
    }

    pub fn is(&self, texts: &[&str]) -> bool {
        self.marks != Marks::Quotes && texts.contains(&self.text.as_str())
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty() || self.is(&EMPTY_WORDS)
    }
}

pub(super) struct Alternative {
    pub left: Word,
    pub right: Vec<Word>,
    pub span: Span,
}

pub(super) fn malformed(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::MALFORMED_GRAMMAR, span, message)
        .help("a rule looks like `E' -> + T E' | ε`, with spaces between its symbols")
}

//! A program laid out in one style.
//!
//! `layout` walks the tree and chooses the spacing before each token. `printer` chooses where
//! long lines break, and puts the comments back. The tokens come straight from the scanner and only
//! white space is rewritten, so the program cannot change.

mod comment;
mod gap;
mod layout;
mod measure;
mod printer;

pub(crate) use gap::Gap;

use crate::parser::{Unobserved, parse_strictly};
use crate::scanner::Token;
use crate::source::{MAX_FILE_SIZE, Source};

/// Why a program was not formatted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// [`parse`](crate::parse) lists them.
    #[error("it has syntax errors")]
    SyntaxErrors,
    /// The result would be larger than [`MAX_FILE_SIZE`].
    #[error("it would grow larger than the limit of {} MiB", MAX_FILE_SIZE >> 20)]
    TooLarge,
}

/// Formats a program as `kplc fmt` does. Errors in names and types do not matter.
pub fn format(source: &Source) -> Result<Source, FormatError> {
    let parsed = parse_strictly(source.text(), Unobserved);
    if parsed.error.is_some() {
        return Err(FormatError::SyntaxErrors);
    }
    let text = layout::lay_out(&parsed.ast, source.text());
    if text.len() > MAX_FILE_SIZE { Err(FormatError::TooLarge) } else { Ok(source.with_text(text)) }
}

/// One level of indentation.
const INDENT: usize = 2;

/// A part of a logical line: a heading, a declaration or a statement before it is wrapped.
#[derive(Clone, Copy)]
enum Item<'a> {
    Token(Token),
    Spacing(Spacing, Gap<'a>),
    /// Starts a group. Its further lines start at this column, or else under its first token.
    Open(Option<usize>),
    Close,
}

/// How a token follows the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    Tight,
    Space,
    /// A space, or a new line if the next part of the group would not fit.
    Wrap,
    /// A new line only if not even the next token would fit.
    LastResort {
        spaced: bool,
    },
    /// A space, or a new line unless the whole statement fits on one.
    Body,
}

/// Where a line starts.
#[derive(Clone, Copy)]
struct Margin {
    code: usize,
    /// For the comments on the lines above it.
    comments: usize,
    /// A blank line comes first.
    has_blank_line_before: bool,
}

impl Margin {
    fn at(column: usize) -> Self {
        Self { code: column, comments: column, has_blank_line_before: false }
    }

    fn after_blank_line(column: usize) -> Self {
        Self { has_blank_line_before: true, ..Self::at(column) }
    }

    /// For a word that ends some statements: the comments before it belong with them.
    fn closing(column: usize) -> Self {
        Self { comments: column + INDENT, ..Self::at(column) }
    }
}

//! A program laid out in one style.
//!
//! `layout` walks the tree and says how each token joins the one before it. `printer` chooses where
//! long lines break, and puts the comments back. The tokens come straight from the scanner and only
//! white space is written anew, so the program cannot change.

mod gap;
mod layout;
mod measure;
mod printer;

pub(crate) use gap::Gap;

use crate::parser::{Unobserved, parse_strictly};
use crate::scanner::Token;
use crate::source::{MAX_FILE_SIZE, Source};

/// Why a program was left alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("it has syntax errors")]
    SyntaxErrors,
    #[error("it would grow larger than the limit of {} MiB", MAX_FILE_SIZE >> 20)]
    TooLarge,
}

pub(crate) fn format(source: &Source) -> Result<Source, Refusal> {
    let parsed = parse_strictly(source.text(), Unobserved);
    if parsed.error.is_some() {
        return Err(Refusal::SyntaxErrors);
    }
    let text = layout::lay_out(&parsed.ast, source.text());
    if text.len() > MAX_FILE_SIZE { Err(Refusal::TooLarge) } else { Ok(source.with_text(text)) }
}

/// One level of indentation.
const STEP: usize = 2;

/// A part of a heading, a declaration or a statement: of what would be one line if lines had no end.
#[derive(Clone, Copy)]
enum Piece<'a> {
    Token(Token),
    Joint(Joint, Gap<'a>),
    /// Starts a group. Its further lines start at this column, or else under its first token.
    Open(Option<usize>),
    Close,
}

/// How a token follows the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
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
    is_set_apart: bool,
}

impl Margin {
    fn at(column: usize) -> Self {
        Self { code: column, comments: column, is_set_apart: false }
    }

    fn set_apart(column: usize) -> Self {
        Self { is_set_apart: true, ..Self::at(column) }
    }

    /// For a word that ends some statements: the comments before it belong with them.
    fn closing(column: usize) -> Self {
        Self { comments: column + STEP, ..Self::at(column) }
    }
}

//! Answers to an editor's questions, in bytes and spans. Each works on a program that has errors.

pub(super) mod calls;
pub(super) mod changes;
pub(super) mod colours;
pub(super) mod completion;
pub(super) mod description;
mod expected;
pub(super) mod names;
pub(super) mod rename;
pub(super) mod structure;

use crate::analysis::Annotated;
use crate::scanner::{Token, TokenKind};

fn text_of<'a>(program: &Annotated<'a>) -> &'a str {
    program.analysis.source.text()
}

/// The tokens that were meant: `[` counts as `(.`, and a comment in braces as a comment.
fn meant_tokens(text: &str) -> Vec<Token> {
    let mut tokens = crate::recovery::meant_tokens(text, crate::analysis::MOST_ERRORS);
    tokens.pop_if(|last| last.kind == TokenKind::Eof);
    tokens
}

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

/// An offset past the end means the end, and one inside a character means the start of that character.
fn text_before<'a>(program: &Annotated<'a>, offset: u32) -> &'a str {
    let text = text_of(program);
    (0..=text.len().min(offset as usize)).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

/// The tokens that were meant: `[` counts as `(.`, and a comment in braces as a comment.
fn meant_tokens(text: &str) -> Vec<Token> {
    let mut tokens = crate::recovery::meant_tokens(text, crate::analysis::MOST_ERRORS);
    tokens.pop_if(|last| last.kind == TokenKind::Eof);
    tokens
}

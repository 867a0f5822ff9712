//! The call that is being typed. It is found in the tokens, since it has no closing bracket yet.

use super::{meant_tokens, names, text_before, text_of};
use crate::analysis::{Annotated, Definition};
use crate::scanner::Token;
use crate::scanner::TokenKind::*;

/// A call whose arguments are being typed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpenCall<'a> {
    /// The function or procedure that is called.
    pub routine: Definition<'a>,
    /// Which argument is being typed, counting from 0.
    pub argument: usize,
}

/// The innermost call whose arguments hold an offset.
pub fn call_at<'a>(program: &'a Annotated, offset: u32) -> Option<OpenCall<'a>> {
    open_call(program, &meant_tokens(text_before(program, offset)))
}

/// The innermost call that is still open after these tokens.
pub(super) fn open_call<'a>(program: &'a Annotated, mut tokens: &[Token]) -> Option<OpenCall<'a>> {
    let mut argument = 0;
    while let [before @ .., last] = without_closed_brackets(tokens) {
        match (before, last.kind) {
            ([.., heading, _], LeftParen) if matches!(heading.kind, Function | Procedure) => return None,
            ([.., name], LeftParen) if name.kind == Ident => {
                let routine = names::look_up(program, &text_of(program)[name.span], name.span.start)?;
                return (!routine.parameters().is_empty()).then_some(OpenCall { routine, argument });
            }
            (_, LeftParen | LeftIndex) => argument = 0,
            (_, Comma) => argument += 1,
            (_, kind) if kind.is_keyword() || matches!(kind, Semicolon | Assign) => return None,
            _ => {}
        }
        tokens = before;
    }
    None
}

/// Removes any closed brackets, and their contents, from the end.
pub(super) fn without_closed_brackets(mut tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    while let [before @ .., last] = tokens {
        match last.kind {
            RightParen | RightIndex => depth += 1,
            _ if depth == 0 => break,
            LeftParen | LeftIndex => depth -= 1,
            _ => {}
        }
        tokens = before;
    }
    tokens
}

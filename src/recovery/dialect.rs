//! Whether a text with errors is school Pascal, and whether KPL would run it as Pascal does.
//!
//! `--fix` must not turn a Pascal program into a valid KPL program that prints something else. Where it could,
//! the calls of `write` and `read` are left as errors, and a label shows the student the part to check.

use super::trial_parser::SEARCH_LIMIT;
use crate::diagnostics::catalogue::{Text, message};
use crate::scanner::Token;
use crate::scanner::TokenKind::*;
use crate::source::Span;

pub(super) enum Dialect {
    /// It uses KPL's own routines for input or output.
    Kpl,
    Pascal,
    /// Pascal with a part that is also valid KPL, but means something else there. The text explains that part.
    PascalThatDiffers(Span, Text),
}

impl Dialect {
    pub fn of(tokens: &[Token], text: &str) -> Self {
        if tokens.iter().any(|token| is_one_of(token, text, &["READI", "READC", "WRITEI", "WRITEC"])) {
            return Self::Kpl;
        }
        match (0..tokens.len()).find_map(|at| difference(&tokens[at..tokens.len().min(at + SEARCH_LIMIT)], text)) {
            Some((token, explanation)) => Self::PascalThatDiffers(token.span, explanation),
            None => Self::Pascal,
        }
    }
}

fn is_one_of(token: &Token, text: &str, names: &[&str]) -> bool {
    token.kind == Ident && names.iter().any(|name| text[token.span].eq_ignore_ascii_case(name))
}

/// A token with another meaning in KPL, in the construct that these tokens start with.
fn difference(tokens: &[Token], text: &str) -> Option<(Token, Text)> {
    let is_write = is_one_of(&tokens[0], text, &["WRITE", "WRITELN"]);
    match tokens[0].kind {
        // Anywhere else, a fraction needs a variable of a type that KPL lacks.
        kind if matches!(kind, If | While) || is_write => {
            let slash = head(tokens).iter().find(|token| token.kind == Slash && &text[token.span] == "/")?;
            Some((*slash, message!(DivisionDiffers)))
        }
        To => Some((change_of_last_value(tokens, text)?, message!(LastValueDiffers))),
        For => Some((counter_after_loop(tokens, text)?, message!(CounterDiffers))),
        Function if tokens.get(2)?.kind == Colon => {
            let begin = tokens.iter().position(|token| token.kind == Begin)?;
            let reading =
                body(&tokens[begin..]).windows(2).find(|two| two[0].name == tokens[1].name && two[1].kind != Assign)?;
            Some((reading[0], message!(FunctionNameDiffers)))
        }
        _ => None,
    }
}

/// Where the body of a `FOR` sets a variable of its last value. The tokens start at its `TO`.
fn change_of_last_value(tokens: &[Token], text: &str) -> Option<Token> {
    let last_value = head(tokens);
    let is_in_last_value = |name: &Token| name.kind == Ident && last_value.iter().any(|it| it.name == name.name);
    body(&tokens[last_value.len()..]).windows(3).find_map(|three| {
        let is_set_by_call = is_one_of(&three[0], text, &["INC", "DEC", "READ", "READLN"]);
        let name = if is_set_by_call { three[2] } else { three[0] };
        ((is_set_by_call || three[1].kind == Assign) && is_in_last_value(&name)).then_some(name)
    })
}

/// The first use of the counter after a `FOR` loop, if that reads it.
fn counter_after_loop(tokens: &[Token], text: &str) -> Option<Token> {
    let (counter, after) = (tokens.get(1)?.name, &tokens[body(tokens).len()..]);
    let mut same_routine = after.iter().take_while(|token| !matches!(token.kind, Function | Procedure | Var));
    let at = same_routine.position(|token| token.kind == Ident && token.name == counter)?;
    let is_set = after.get(at + 1)?.kind == Assign || at > 1 && is_one_of(&after[at - 2], text, &["READ", "READLN"]);
    (!is_set).then_some(after[at])
}

/// The tokens up to the end of a condition or a simple statement.
fn head(tokens: &[Token]) -> &[Token] {
    tokens.split(|token| matches!(token.kind, Then | Do | Else | Begin | End | Semicolon)).next().unwrap_or_default()
}

/// The tokens up to the `;` or `END` that ends their first statement.
fn body(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(token.kind == Begin) - i32::from(token.kind == End);
        depth < 0 || depth == 0 && token.kind == Semicolon
    });
    &tokens[..end.unwrap_or(tokens.len())]
}

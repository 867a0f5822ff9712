//! The repairs that are worth trying.

use std::ops::Range;

use super::token_change::Repair;
use crate::parser::sets::FOLLOW_STATEMENT;
use crate::recovery::context::BOUNDARIES;
use crate::recovery::trial_parser::{REPAIR_WINDOW, STATEMENT_WINDOW};
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{KEYWORDS, SYMBOLS, Token, TokenSet};

/// These need no trial, since the grammar allows each exactly where it allows `INTEGER`, `<`, `-` or `*`.
const REPRESENTED: TokenSet = TokenSet::of(&[Char, NotEqual, LessEqual, Greater, GreaterEqual, Plus, Slash]);

/// Every edit at the `error` position and `REPAIR_WINDOW` before it, and at the start of its statement if that is `STATEMENT_WINDOW`.
pub(super) fn near(tokens: &[Token], text: &str, error: usize) -> Vec<Repair> {
    let (window, earliest) = (error.saturating_sub(REPAIR_WINDOW), error.saturating_sub(STATEMENT_WINDOW));
    let statement = (earliest.max(1)..window).rev().find(|&at| BOUNDARIES.contains(tokens[at - 1].kind));
    let kinds: [&'static [TokenKind]; 3] = [&KEYWORDS, &SYMBOLS, &[Ident, Number]];
    let mut repairs = Vec::new();
    for at in (window..=error).rev().chain(statement) {
        let token = tokens[at];
        // What an earlier correction inserted is never removed.
        let removable = |at: usize| tokens.get(at).is_some_and(|token| !token.is_supplied());
        for inserted in kinds.iter().flat_map(|kinds| kinds.chunks(1)).chain([&[End, Semicolon][..], &[End, Period]]) {
            let replacement = Repair::replace(at, inserted);
            let is_tried = match *inserted {
                [Number] => at > 0 && tokens[at - 1].kind == LeftIndex,
                [kind] => !REPRESENTED.contains(kind),
                _ => true,
            };
            if is_tried {
                repairs.push(Repair::insert(at, inserted));
            }
            if removable(at)
                && (is_tried && inserted != [token.kind] && inserted.len() == 1
                    || replacement.misspelling(tokens, text).is_some())
            {
                repairs.push(replacement);
            }
        }
        repairs.extend((1..=2).filter(|&removed| (at..at + removed).all(removable)).map(|removed| Repair {
            at,
            removed,
            inserted: &[],
        }));
    }
    repairs
}

/// Every place within `positions` where a `BEGIN` or `END` could be missing or too many.
pub(super) fn far(tokens: &[Token], positions: Range<usize>) -> Vec<Repair> {
    let mut repairs = Vec::new();
    for at in positions.filter(|&at| at > 0) {
        let (previous, token) = (tokens[at - 1], tokens[at]);
        if matches!(token.kind, Begin | End) && !token.is_supplied() {
            repairs.push(Repair::replace(at, &[]));
        }
        if matches!(previous.kind, Then | Do | Else) {
            repairs.push(Repair::insert(at, &[Begin]));
        }
        if token.layout.starts_line && FOLLOW_STATEMENT.contains(token.kind) {
            repairs.push(Repair::insert(at, &[End]));
        } else if token.layout.starts_line && previous.kind == Semicolon {
            repairs.push(Repair::insert(at, &[End, Semicolon]));
        }
    }
    repairs
}

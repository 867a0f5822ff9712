//! The cost of a repair: how unlikely the mistake is that it undoes.
//!
//! Of the repairs that take the parser equally far, the cheapest is chosen. Every weight is in the table below.

use super::token_change::Repair;
use crate::recovery::context::ErrorContext;
use crate::scanner::TokenKind::*;

// A repair starts with one of these costs.
const RESPELL_KEYWORD: u32 = 0;
/// A single letter is as likely to be a variable.
const RESPELL_ONE_LETTER: u32 = 5;
/// The most common mistake of all.
const INSERT_SEMICOLON_AT_LINE_END: u32 = 2;
const INSERT: u32 = 4;
const REMOVE_ONE: u32 = 4;
const REPLACE_BY_SEMICOLON_AT_LINE_END: u32 = 5;
const REPLACE: u32 = 7;
const REMOVE_TWO: u32 = 10;

// Unless it respells a keyword, each of these that applies is added.
const INVENTS_TOKEN: u32 = 1;
/// Names and values are rarely typed by accident.
const REMOVES_NAME_OR_VALUE: u32 = 1;
const REPLACES_BY_SIGN: u32 = 1;
const LEAVES_BODY_EMPTY: u32 = 4;
/// It is more likely that its partner is missing.
const REMOVES_BEGIN_OR_END: u32 = 12;
/// A `BEGIN … END` that is not the body of anything was probably not meant.
const MAKES_USELESS_GROUP: u32 = 14;

// Where `BEGIN` and `END` are in question, each pair adds one of these. See `indentation.rs`.
pub(super) const INDENTATION_CONTRADICTS_GROUP: u32 = 4;
pub(super) const INDENTATION_DOES_NOT_SHOW_GROUP: u32 = 2;

/// A repair is certain only if every other costs at least this much more.
pub(super) const SAFE_MARGIN: u32 = 2;

pub(super) fn cost(repair: Repair, context: &ErrorContext) -> u32 {
    let (tokens, Repair { at, removed, inserted }) = (context.tokens, repair);
    if repair.misspelling(tokens, context.text).is_some() {
        return if context.word(at).len() > 1 { RESPELL_KEYWORD } else { RESPELL_ONE_LETTER };
    }
    // A line that is indented further continues the one before.
    let continues_line = at > 0 && context.indent(at) > context.indent(at - 1);
    let ends_line = repair.ends_line_with_semicolon(tokens) && !continues_line;
    let base = match (removed, inserted) {
        (0, _) if ends_line => INSERT_SEMICOLON_AT_LINE_END,
        (0, _) => INSERT,
        (1, []) => REMOVE_ONE,
        (_, []) => REMOVE_TWO,
        _ if ends_line => REPLACE_BY_SEMICOLON_AT_LINE_END,
        _ => REPLACE,
    };
    let removes = |kinds: &[_]| tokens[repair.range()].iter().any(|token| kinds.contains(&token.kind));
    let extras = [
        (INVENTS_TOKEN, repair.invents()),
        (REMOVES_NAME_OR_VALUE, removes(&[Ident, Number, CharLiteral])),
        (REPLACES_BY_SIGN, removed > 0 && inserted == [Minus]),
        (LEAVES_BODY_EMPTY, matches!(inserted, [Then | Do]) && context.kind(at + removed) == Semicolon),
        (REMOVES_BEGIN_OR_END, removes(&[Begin, End])),
        (MAKES_USELESS_GROUP, makes_useless_group(repair, context)),
    ];
    base + extras.into_iter().map(|(weight, applies)| if applies { weight } else { 0 }).sum::<u32>()
}

fn makes_useless_group(Repair { at, inserted, .. }: Repair, context: &ErrorContext) -> bool {
    match inserted {
        [Semicolon] => context.has(at, &[Begin]) && context.is_among_statements() && !context.starts_line(at),
        [Begin] => {
            let is_body = matches!(context.kind(at.wrapping_sub(1)), Then | Do | Else);
            let follows_end = context.kind(context.back(1)) == End || context.kind(context.back(2)) == End;
            !is_body && (context.is_among_statements() || follows_end)
        }
        _ => false,
    }
}

//! What takes the place of a construct that KPL lacks.

use std::ops::Range;

use super::prelude::*;
use crate::scanner::Name;

impl ErrorContext<'_> {
    /// `?(a, b)`: a value of no known type, in which the names of `range` are still looked up.
    pub fn unknown_value(&self, range: Range<usize>) -> Vec<Piece> {
        const NO_NAMES: &[&str] =
            &["AND", "OR", "NOT", "XOR", "DIV", "MOD", "TRUE", "FALSE", "RETURN", "IN", "BETWEEN"];
        let is_name = |&it: &usize| {
            self.token(it).name != Name::MISSING
                && self.kind(it) == Ident
                && self.kind(it - 1) != Period
                && !self.is_word(it, NO_NAMES)
        };
        call_with(New(Ident), range.filter(is_name).map(|name| vec![Kept(name)]))
    }

    /// `CALL ?(a, b)`: the same as a statement.
    pub fn unknown_statement(&self, range: Range<usize>) -> Vec<Piece> {
        [vec![New(Call)], self.unknown_value(range)].concat()
    }
}

/// `name(a, b)`, or the name alone.
pub fn call_with(name: Piece, arguments: impl Iterator<Item = Vec<Piece>>) -> Vec<Piece> {
    let mut pieces = vec![name];
    for argument in arguments {
        pieces.push(New(if pieces.len() == 1 { LeftParen } else { Comma }));
        pieces.extend(argument);
    }
    pieces.extend((pieces.len() > 1).then_some(New(RightParen)));
    pieces
}

/// The head of a loop that nothing is known of.
pub const UNKNOWN_LOOP: [TokenKind; 5] = [While, Ident, Equal, Ident, Do];

//! One small edit of the tokens, and what it does to the program.

use std::ops::Range;

use crate::diagnostics::spelling;
use crate::parser::sets::*;
use crate::recovery::context::BOUNDARIES;
use crate::recovery::splice::Splice;
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{Token, TokenSet};
use crate::source::Span;

/// Each of these is tried for a whole class of tokens, such as all comparators, so it is never certain.
const REPRESENTATIVES: TokenSet = TokenSet::of(&[Ident, Number, Integer, Less, Minus, Times]);
/// Tokens that carry meaning. The others are punctuation.
const MEANINGFUL: TokenSet = FIRST_STATEMENT.union(FIRST_BLOCK).with(&[Number, CharLiteral, End, Then, Else, Do, To]);
const WRITTEN_AFTER_PREVIOUS: TokenSet = TokenSet::of(&[Semicolon, Period, Comma, RightParen, RightIndex]);

/// Replaces `removed` tokens from position `at` on with those of the kinds `inserted`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Repair {
    pub at: usize,
    pub removed: usize,
    pub inserted: &'static [TokenKind],
}

impl Repair {
    pub fn insert(at: usize, inserted: &'static [TokenKind]) -> Self {
        Self { at, removed: 0, inserted }
    }

    pub fn replace(at: usize, inserted: &'static [TokenKind]) -> Self {
        Self { at, removed: 1, inserted }
    }

    pub fn range(self) -> Range<usize> {
        self.at..self.at + self.removed
    }

    /// What is removed, or else the point of insertion.
    pub fn span(self, tokens: &[Token]) -> Span {
        let next = tokens[self.at];
        if self.removed > 0 {
            return next.span.to(tokens[self.range().end - 1].span);
        }
        let first = self.inserted[0];
        let opens_line = next.layout.starts_line
            && (FIRST_BLOCK.union(FIRST_STATEMENT).with(&[End, Else]).contains(first) || first == Program);
        let ends_line = next.layout.starts_line && !opens_line || next.kind == Eof;
        match self.at.checked_sub(1).map(|previous| tokens[previous]) {
            Some(previous) if WRITTEN_AFTER_PREVIOUS.contains(first) || ends_line => Span::empty(previous.span.end),
            _ => Span::empty(next.span.start),
        }
    }

    pub fn splice(self) -> Splice {
        Splice::new(self.range(), self.inserted.iter().copied())
    }

    /// The keyword, if this reads a name as the keyword that it nearly spells.
    pub fn misspelling(self, tokens: &[Token], text: &str) -> Option<&'static str> {
        let (word, &[keyword]) = (tokens[self.at], self.inserted) else { return None };
        if self.removed != 1 || word.kind != Ident || !keyword.is_keyword() {
            return None;
        }
        (spelling::distance(&text[word.span], keyword.spelling())? > 0).then_some(keyword.spelling())
    }

    pub fn invents(self) -> bool {
        self.inserted.iter().any(|&kind| REPRESENTATIVES.contains(kind))
    }

    /// Whether it removes an `ELSE` that starts a branch, which would then always run.
    pub fn drops_branch(self, tokens: &[Token]) -> bool {
        self.removed > 0
            && matches!(self.inserted, [] | [Semicolon])
            && tokens[self.at].kind == Else
            && tokens.get(self.at + 1).is_some_and(|next| FIRST_STATEMENT.contains(next.kind))
    }

    /// Whether it removes a name, a value or a word that carries structure, where another reading exists.
    pub fn loses_meaning(self, tokens: &[Token]) -> bool {
        match (&tokens[self.range()], self.inserted) {
            ([Token { kind: Then | Do, .. }], [Then | Do]) => false,
            (removed, _) => removed.iter().any(|token| MEANINGFUL.contains(token.kind)),
        }
    }

    /// Whether it removes a keyword from the middle of a statement, where it cannot open or close anything.
    pub fn removes_misplaced_keyword(self, tokens: &[Token]) -> bool {
        let Some(&[previous, word, next]) = tokens.get(self.at.wrapping_sub(1)..self.at + 2) else { return false };
        let is_edge = |token: Token| BOUNDARIES.union(FIRST_STATEMENT).contains(token.kind) && token.kind.is_keyword();
        self.removed == 1
            && word.kind.is_keyword()
            && !(word.layout.starts_line || next.layout.starts_line)
            && !(BOUNDARIES.contains(previous.kind) || is_edge(next) || previous.kind == word.kind)
            && !self.inserted.iter().any(|&kind| kind.is_keyword() || kind == Semicolon)
    }

    /// Whether the `other` repair gives a valid program with another meaning. Its cost then does not matter.
    pub fn has_other_reading(self, other: Self, tokens: &[Token]) -> bool {
        let is_sign = |at: usize| tokens.get(at).is_some_and(|token| SIGNS.contains(token.kind));
        match (self.removed, self.inserted, other.inserted) {
            // In `n - 1`, the `:=` may be missing or mistyped.
            (0, ..) => other.inserted == self.inserted && is_sign(other.at),
            // In `n := , - 1`, the `,` may be one too many, or stand for a value. Likewise for a parameter's `VAR`.
            (_, [], [Ident]) => other.range() == self.range() && is_sign(self.range().end),
            (_, [], [Var]) => other.range() == self.range(),
            _ => false,
        }
    }

    /// Whether it removes all of a line, which is more likely to be unfinished.
    pub fn drops_line(self, tokens: &[Token]) -> bool {
        let starts_line = |at: usize| tokens.get(at).is_some_and(|token| token.layout.starts_line);
        matches!(self.inserted, [] | [Semicolon])
            && self.removed > 0
            && starts_line(self.at)
            && starts_line(self.range().end)
    }

    /// Whether it makes one statement of two lines that a `;` separates.
    pub fn joins_lines(self, tokens: &[Token]) -> bool {
        let next = tokens.get(self.range().end).filter(|next| next.layout.starts_line && next.kind == Ident);
        self.removed > 0
            && next.is_some()
            && tokens[self.at].kind == Semicolon
            && !self.inserted.iter().any(|kind| kind.is_keyword())
    }

    /// Whether it changes what a name is declared as, or how it is passed.
    pub fn changes_declaration(self, tokens: &[Token]) -> bool {
        let kind = |at: usize| tokens.get(at).map_or(Eof, |token| token.kind);
        let around = (kind(self.at.wrapping_sub(1)), kind(self.at), kind(self.at + 1));
        self.removed > 0
            && (matches!(self.inserted, [Const | Type | Var | Function | Procedure])
                || matches!(around, (Colon, Var | Times, _) | (_, Var, Colon) | (_, Integer | Char, Function)))
    }

    pub fn ends_line_with_semicolon(self, tokens: &[Token]) -> bool {
        self.inserted == [Semicolon] && tokens.get(self.range().end).is_some_and(|next| next.layout.starts_line)
    }

    pub fn changes_blocks(self, tokens: &[Token]) -> bool {
        self.inserted
            .iter()
            .copied()
            .chain(tokens[self.range()].iter().map(|token| token.kind))
            .any(|kind| matches!(kind, Begin | End))
    }
}

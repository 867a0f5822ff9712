//! The edits that are worth trying, and how unlikely a slip each one undoes.

use std::ops::Range;

use crate::diagnostics::spelling;
use crate::parser::sets::*;
use crate::recovery::mend::Splice;
use crate::recovery::probe::{CLOSE, NEAR};
use crate::recovery::scene::{BOUNDARIES, Scene};
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{KEYWORDS, SYMBOLS, Token, TokenSet};
use crate::source::Span;

/// Tokens that the grammar cannot tell from some other. One is tried for all, and is never certain.
const STAND_INS: TokenSet = TokenSet::of(&[Ident, Number, Integer, Less, Minus, Times]);
const STOOD_FOR: TokenSet = TokenSet::of(&[Char, NotEqual, LessEqual, Greater, GreaterEqual, Plus, Slash]);
/// Tokens that say something, where the others only punctuate.
const MEANINGFUL: TokenSet = FIRST_STATEMENT.union(FIRST_BLOCK).with(&[Number, CharLiteral, End, Then, Else, Do, To]);
const CLINGS_TO_PREVIOUS: TokenSet = TokenSet::of(&[Semicolon, Period, Comma, RightParen, RightIndex]);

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
            Some(previous) if CLINGS_TO_PREVIOUS.contains(first) || ends_line => Span::empty(previous.span.end),
            _ => Span::empty(next.span.start),
        }
    }

    pub fn splice(self) -> Splice {
        Splice::new(self.range(), self.inserted.iter().copied())
    }

    /// The keyword, if this reads a name as the keyword that it nearly spells.
    pub fn misspelling(self, tokens: &[Token], text: &str) -> Option<&'static str> {
        let word = Some(tokens[self.at])
            .filter(|token| self.removed == 1 && token.kind == Ident)
            .map(|token| &text[token.span])?;
        match *self.inserted {
            [keyword] if keyword.is_keyword() => {
                spelling::distance(word, keyword.spelling()).filter(|&slips| slips > 0).map(|_| keyword.spelling())
            }
            _ => None,
        }
    }

    pub fn invents(self) -> bool {
        self.inserted.iter().any(|&kind| STAND_INS.contains(kind))
    }

    /// Whether it takes out an `ELSE` that starts a branch, which would then always run.
    pub fn drops_branch(self, tokens: &[Token]) -> bool {
        self.removed > 0
            && matches!(self.inserted, [] | [Semicolon])
            && tokens[self.at].kind == Else
            && tokens.get(self.at + 1).is_some_and(|next| FIRST_STATEMENT.contains(next.kind))
    }

    /// Whether it takes out a name, a value or a word that carries structure, where another reading exists.
    pub fn loses_meaning(self, tokens: &[Token]) -> bool {
        match (&tokens[self.range()], self.inserted) {
            ([Token { kind: Then | Do, .. }], [Then | Do]) => false,
            (removed, _) => removed.iter().any(|token| MEANINGFUL.contains(token.kind)),
        }
    }

    /// Whether it takes out a keyword from the middle of a phrase, where that can open or close nothing.
    pub fn drops_stray_keyword(self, tokens: &[Token]) -> bool {
        let Some(&[previous, word, next]) = tokens.get(self.at.wrapping_sub(1)..self.at + 2) else { return false };
        let is_edge = |token: Token| BOUNDARIES.union(FIRST_STATEMENT).contains(token.kind) && token.kind.is_keyword();
        self.removed == 1
            && word.kind.is_keyword()
            && !(word.layout.starts_line || next.layout.starts_line)
            && !(BOUNDARIES.contains(previous.kind) || is_edge(next) || previous.kind == word.kind)
            && !self.inserted.iter().any(|&kind| kind.is_keyword() || kind == Semicolon)
    }

    /// Whether it gives a valid program that means something else than the `other` does, however dear that is.
    pub fn hides(self, other: Self, tokens: &[Token]) -> bool {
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

    /// Whether it takes out all of a line, which may rather be half-typed.
    pub fn drops_line(self, tokens: &[Token]) -> bool {
        let starts_line = |at: usize| tokens.get(at).is_some_and(|token| token.layout.starts_line);
        matches!(self.inserted, [] | [Semicolon])
            && self.removed > 0
            && starts_line(self.at)
            && starts_line(self.range().end)
    }

    /// Whether it makes one statement of two lines that a `;` parts.
    pub fn joins_lines(self, tokens: &[Token]) -> bool {
        let next = tokens.get(self.range().end).filter(|next| next.layout.starts_line && next.kind == Ident);
        self.removed > 0
            && next.is_some()
            && tokens[self.at].kind == Semicolon
            && !self.inserted.iter().any(|kind| kind.is_keyword())
    }

    /// Whether it overrules what the student said a declared name is, or how it is passed.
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

    pub fn cost(self, scene: &Scene) -> u32 {
        let Scene { tokens, text, .. } = *scene;
        if self.misspelling(tokens, text).is_some() {
            // One letter is as likely to be a variable.
            return if tokens[self.at].span.range().len() > 1 { 0 } else { 5 };
        }
        let edit = match (self.removed, self.inserted) {
            (0, _) => 4,
            (1, []) => 4,
            (_, []) => 10,
            _ => 7,
        };
        // Names are rarely typed by accident, and an invalid token must go one way or another.
        let removes_name = tokens[self.range()].iter().any(|token| matches!(token.kind, Ident | Number | CharLiteral));
        let is_rare = matches!(self.inserted, [Minus]) && self.removed > 0;
        // A `;` is the commonest thing to forget, but a line that is indented further continues the one before.
        let is_continued = self.at > 0 && tokens[self.at].layout.indent > tokens[self.at - 1].layout.indent;
        let is_common = self.ends_line_with_semicolon(tokens) && !is_continued;
        // A `BEGIN` or `END` was meant, and lacks its partner. A group that nothing governs was not.
        let drops_partner = tokens[self.range()].iter().any(|token| matches!(token.kind, Begin | End));
        let keeps_idle_begin = self.inserted == [Semicolon]
            && scene.has(self.at, &[Begin])
            && scene.is_among_statements()
            && !scene.starts_line(self.at);
        let groups_idly = self.inserted == [Begin]
            && !matches!(scene.kind(self.at.wrapping_sub(1)), Then | Do | Else)
            && (scene.is_among_statements() || scene.kind(scene.back(1)) == End || scene.kind(scene.back(2)) == End);
        let leaves_body_empty = matches!(self.inserted, [Then | Do])
            && tokens.get(self.range().end).is_some_and(|next| next.kind == Semicolon);
        edit + 4 * u32::from(leaves_body_empty)
            + 12 * u32::from(drops_partner)
            + 14 * u32::from(groups_idly || keeps_idle_begin)
            + u32::from(self.invents())
            + u32::from(removes_name)
            + u32::from(is_rare)
            - 2 * u32::from(is_common)
    }
}

/// Every edit at the `error` position and `CLOSE` before it, and at the start of its statement if that is `NEAR`.
pub(super) fn near(tokens: &[Token], text: &str, error: usize) -> Vec<Repair> {
    let (window, earliest) = (error.saturating_sub(CLOSE), error.saturating_sub(NEAR));
    let statement = (earliest.max(1)..window).rev().find(|&at| BOUNDARIES.contains(tokens[at - 1].kind));
    let kinds: [&'static [TokenKind]; 3] = [&KEYWORDS, &SYMBOLS, &[Ident, Number]];
    let mut repairs = Vec::new();
    for at in (window..=error).rev().chain(statement) {
        let token = tokens[at];
        // What an earlier mend put in stays.
        let removable = |at: usize| tokens.get(at).is_some_and(|token| !token.is_supplied());
        for inserted in kinds.iter().flat_map(|kinds| kinds.chunks(1)).chain([&[End, Semicolon][..], &[End, Period]]) {
            let replacement = Repair::replace(at, inserted);
            let is_tried = match *inserted {
                [Number] => at > 0 && tokens[at - 1].kind == LeftIndex,
                [kind] => !STOOD_FOR.contains(kind),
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

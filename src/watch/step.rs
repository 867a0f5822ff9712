//! What a trace is made of.

use std::ops::Range;

use crate::scanner::TokenKind::{self, CharLiteral, Eof, Ident, Number};
use crate::scanner::{KEYWORDS, SYMBOLS, TokenSet};

/// The steps that the parser took.
#[derive(Debug)]
#[non_exhaustive]
pub struct Trace {
    /// In order. The first is the call of `compile_program`.
    pub steps: Vec<Step>,
    /// Whether the program was too long, or nested too deeply, to be traced to its end.
    pub is_cut: bool,
}

/// One thing that a grammar function did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What it did.
    pub action: Action,
    /// The function, as an index into [`productions`](super::productions).
    pub production: usize,
    /// The part of the production that the step is about, as indexes into its [`words`](super::Production::words).
    pub words: Range<usize>,
    /// The current token, as an index into [`tokens`](crate::tokens). After the last comes the end of the file.
    pub token: usize,
}

/// What happened in a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// The function starts.
    Call {
        /// The word of the caller's production that stands for it.
        from: usize,
    },
    /// The function returns.
    Return,
    /// The parser looks for the current token in a set, to decide how to go on.
    Test {
        /// Which set that is.
        set: Set,
        /// What it holds.
        tokens: Tokens,
        /// Whether the current token is one of them.
        is_member: bool,
    },
    /// The current token is the one that the production asks for.
    Consume,
    /// The current token cannot be used, and panic mode starts. The course's compiler halts at the first error.
    Error {
        /// What could have stood here.
        expected: Tokens,
    },
    /// Panic mode goes on as if a token of this kind stood here.
    Assume(TokenKind),
    /// Panic mode skips the current token.
    Skip,
    /// Panic mode ends.
    Resume,
}

/// The name of a set of tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Set {
    /// FIRST of the step's [`words`](Step::words), without ε.
    First,
    /// FOLLOW of this nonterminal.
    Follow(&'static str),
}

/// A set of kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tokens(pub(super) TokenSet);

impl Tokens {
    /// The keywords first, and then the symbols.
    pub fn iter(self) -> impl Iterator<Item = TokenKind> {
        terminals().filter(move |&kind| self.0.contains(kind))
    }
}

fn terminals() -> impl Iterator<Item = TokenKind> {
    KEYWORDS.into_iter().chain(SYMBOLS).chain([Ident, Number, CharLiteral, Eof])
}

pub(super) fn terminal_spelt(spelling: &str) -> Option<TokenKind> {
    terminals().find(|kind| kind.spelling() == spelling)
}

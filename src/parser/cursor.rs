//! The parser's state, and the few verbs that the grammar functions are written in.

use super::habits::Closer;
use super::input::Input;
use super::observer::{Observer, Rule};
use super::recovery::{Notes, State, SyntaxError};
use crate::ast::{Ast, Ident, Nodes};
use crate::diagnostics::problems::{Expected, Site};
use crate::nesting::{MAX_NESTING, with_stack};
use crate::scanner::{Token, TokenKind, TokenSet};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) enum Mode {
    /// Halts at the first error.
    Strict,
    /// Recovers from errors before this position.
    Tolerant { halt_from: usize },
    /// The same, but an error's echo halts it too, or a repair could get far by having tokens skipped.
    Trial { halt_from: usize },
}

pub(super) struct Parser<'a, I, O> {
    pub input: I,
    pub observer: O,
    pub text: &'a str,
    pub mode: Mode,
    pub nodes: Nodes,
    pub notes: Notes,
    /// The one token of lookahead.
    pub token: Token,
    /// Its kind, but `Eof` after an error, so that every grammar function returns by itself.
    pub kind: TokenKind,
    pub previous: Span,
    /// How many tokens have been consumed.
    pub position: usize,
    pub state: State,
    /// The word that would end the innermost statement of another language.
    pub closer: Option<Closer>,
    /// Inside an expression of another language that `:`, `OF` or `BEGIN` may follow.
    pub in_foreign_head: bool,
    depth: usize,
}

pub(crate) struct Outcome<O> {
    pub ast: Ast,
    pub(super) notes: Notes,
    /// The error that the parser halted at.
    pub error: Option<SyntaxError>,
    pub observer: O,
}

pub(super) fn run<I: Input, O: Observer>(
    text: &str,
    mut input: I,
    observer: O,
    mode: Mode,
    nodes: Nodes,
) -> Outcome<O> {
    let token = input.next_token();
    let mut parser = Parser {
        input,
        observer,
        text,
        mode,
        nodes,
        notes: Notes::default(),
        token,
        kind: token.kind,
        previous: Span::empty(token.span.start),
        position: 0,
        state: State::Parsing { quiet_until: 0 },
        closer: None,
        in_foreign_head: false,
        depth: 0,
    };
    let program = parser.compile_program();
    let error = if let State::Halted(error) = parser.state { Some(error) } else { None };
    Outcome { ast: Ast { program, nodes: parser.nodes }, notes: parser.notes, error, observer: parser.observer }
}

impl<I: Input, O: Observer> Parser<'_, I, O> {
    pub fn at(&self, kind: TokenKind) -> bool {
        self.kind == kind
    }

    pub fn at_any(&self, kinds: TokenSet) -> bool {
        kinds.contains(self.kind)
    }

    /// Consumes the current token.
    #[inline(always)]
    pub fn bump(&mut self) -> Token {
        let token = self.token;
        self.position += 1;
        self.previous = token.span;
        self.token = self.input.next_token();
        self.show_token();
        self.observer.consume(token, self.token);
        token
    }

    /// Only error productions and panic mode consume tokens after an error.
    #[inline(always)]
    pub fn show_token(&mut self) {
        self.kind = if I::IS_FAULTY && self.has_failed() { TokenKind::Eof } else { self.token.kind };
    }

    /// Consumes the current token if it is of this kind.
    #[inline(always)]
    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    #[inline(always)]
    pub fn expect(&mut self, kind: TokenKind, site: Site) {
        self.demand(kind, Expected::Token(kind.spelling(), site));
    }

    pub fn expect_name(&mut self, site: Site) -> Ident {
        let Token { name, span, .. } = self.token;
        if self.demand(TokenKind::Ident, Expected::Name(site)) {
            Ident { name, span }
        } else {
            Ident::missing(self.gap())
        }
    }

    #[inline(always)]
    fn demand(&mut self, kind: TokenKind, expected: Expected) -> bool {
        self.observer.demand(self.position, expected);
        let found = self.eat(kind);
        if !found {
            self.fail(expected);
        }
        found
    }

    /// Where a rule may be empty, the token must be one that can follow it.
    pub fn check_follow(&mut self, follow: TokenSet, expected: Expected) {
        if !self.at_any(follow) {
            self.fail(expected);
        }
    }

    /// Where the next node starts.
    pub fn start(&self) -> u32 {
        self.token.span.start
    }

    /// From `start` to the end of the last token consumed.
    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start.min(self.previous.end), self.previous.end)
    }

    /// The place of something that is missing.
    pub fn gap(&self) -> Span {
        Span::empty(self.previous.end)
    }

    /// Tells the observer that `production` is this rule.
    #[inline(always)]
    pub fn rule<T>(&mut self, rule: Rule, production: impl FnOnce(&mut Self) -> T) -> T {
        self.observer.enter(rule);
        let node = production(self);
        self.observer.leave(rule, &mut self.nodes);
        node
    }

    /// Counts `production` as one level of nesting.
    #[inline(always)]
    pub fn nested<T>(&mut self, production: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            self.fail(Expected::LessNesting);
        }
        let node = with_stack(self.depth, || production(self));
        self.depth -= 1;
        node
    }
}

//! The parser's state, and the few verbs that the grammar functions are written in.

use super::input::Input;
use super::observer::{Observer, Reaction, Rule, SyntaxError};
use crate::ast::{Ident, List, Listed, Nodes};
use crate::diagnostics::problems::Expected;
use crate::nesting::{MAX_NESTING, with_stack};
use crate::scanner::{Token, TokenKind, TokenSet};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) enum State {
    Parsing,
    Panicking,
    Halted(SyntaxError),
}

pub(super) struct Parser<'a, O> {
    pub text: &'a str,
    pub observer: O,
    pub nodes: Nodes,
    /// The one token of lookahead.
    pub token: Token,
    /// Its kind, but `Eof` after an error, so that every grammar function returns by itself.
    pub kind: TokenKind,
    pub state: State,
    input: Input<'a>,
    previous: Span,
    depth: usize,
}

impl<'a, O: Observer> Parser<'a, O> {
    pub fn new(text: &'a str, mut input: Input<'a>, observer: O) -> Self {
        let token = input.next_token();
        let (nodes, previous) = (Nodes::default(), Span::empty(token.span.start));
        Self { text, observer, nodes, token, kind: token.kind, state: State::Parsing, input, previous, depth: 0 }
    }

    pub fn at(&self, kind: TokenKind) -> bool {
        self.kind == kind
    }

    pub fn at_any(&self, kinds: TokenSet) -> bool {
        kinds.contains(self.kind)
    }

    /// Consumes the current token.
    #[inline(always)]
    pub fn bump(&mut self) -> Token {
        let token = self.advance();
        self.kind = self.token.kind;
        self.observer.consume(token, self.token);
        token
    }

    /// Moves on without telling the observer or setting `kind`.
    #[inline(always)]
    pub fn advance(&mut self) -> Token {
        self.previous = self.token.span;
        std::mem::replace(&mut self.token, self.input.next_token())
    }

    /// Consumes the current token if it is of this kind.
    #[inline(always)]
    pub fn eat(&mut self, kind: TokenKind) -> bool {
        self.at(kind).then(|| self.bump()).is_some()
    }

    /// Consumes the current token if it is in this set.
    #[inline(always)]
    pub fn eat_any(&mut self, kinds: TokenSet) -> Option<Token> {
        self.at_any(kinds).then(|| self.bump())
    }

    #[inline(always)]
    pub fn expect(&mut self, kind: TokenKind) {
        if !self.eat(kind) {
            self.missing(kind, Expected::Token(kind.spelling()));
        }
    }

    #[inline(always)]
    pub fn expect_name(&mut self) -> Ident {
        if self.at(TokenKind::Ident) { self.bump() } else { self.missing(TokenKind::Ident, Expected::Name) }.into()
    }

    /// Fails unless the token is in a FIRST or FOLLOW set. Nothing is consumed.
    pub fn check(&mut self, set: TokenSet, expected: Expected) {
        if !self.at_any(set) {
            self.fail(expected);
        }
    }

    /// Fails, and gives a stand-in for the token that is due.
    #[cold]
    pub fn missing(&mut self, kind: TokenKind, expected: Expected) -> Token {
        self.fail(expected);
        self.observer.assume(kind);
        Token::new(kind, Span::empty(self.previous.end))
    }

    /// Only the first failure counts, until panic mode resumes.
    #[cold]
    pub fn fail(&mut self, expected: Expected) {
        if let State::Parsing = self.state {
            let error = SyntaxError { expected, found: self.token, previous: self.previous };
            let halts = self.observer.error(error) == Reaction::Halt || expected == Expected::LessNesting;
            self.state = if halts { State::Halted(error) } else { State::Panicking };
            self.kind = TokenKind::Eof;
        }
    }

    pub fn halted_at(&self) -> Option<SyntaxError> {
        if let State::Halted(error) = self.state { Some(error) } else { None }
    }

    /// Where the next node starts.
    pub fn start(&self) -> u32 {
        self.token.span.start
    }

    /// From `start` to the end of the last token consumed.
    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start.min(self.previous.end), self.previous.end)
    }

    /// Tells the observer that `production` is this rule, and keeps nesting within its limit.
    #[inline(always)]
    pub fn rule<T>(&mut self, rule: Rule, production: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += usize::from(rule.nests());
        if rule.nests() && self.depth > MAX_NESTING {
            self.fail(Expected::LessNesting);
        }
        self.observer.enter(rule);
        let node = if rule.nests() { with_stack(self.depth, || production(self)) } else { production(self) };
        self.observer.leave(rule, &mut self.nodes);
        self.depth -= usize::from(rule.nests());
        node
    }

    /// The list of the nodes that `items` gives to [`Self::push`].
    #[inline(always)]
    pub fn list<T: Listed>(&mut self, items: impl FnOnce(&mut Self)) -> List<T> {
        let list = T::arena(&mut self.nodes).open();
        items(self);
        T::arena(&mut self.nodes).close(list)
    }

    /// Adds what `production` gives to the innermost list of its type.
    #[inline(always)]
    pub fn push<T: Listed>(&mut self, production: impl FnOnce(&mut Self) -> T) {
        let item = production(self);
        if item.is_worth_listing() {
            T::arena(&mut self.nodes).push(item);
        }
    }

    /// `item {separator item}`, where `separator` says whether it found one.
    #[inline(always)]
    pub fn separated<T: Listed>(&mut self, item: impl Fn(&mut Self) -> T, separator: impl Fn(&mut Self) -> bool) {
        loop {
            self.push(&item);
            if !separator(self) {
                break;
            }
        }
    }
}

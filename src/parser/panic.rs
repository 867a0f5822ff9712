//! Panic mode: how each list goes on after an error.
//!
//! After an error the grammar functions see only the end of the file, and return what they have.
//! The first enclosing list then skips to a token that it knows, above all `;` and `END`, and
//! parsing goes on from there. Each list either consumes a token or ends, so the parser terminates.

use super::cursor::{Parser, State};
use super::observer::Observer;
use super::sets::*;
use crate::diagnostics::problems::Expected;
use crate::scanner::TokenKind::{self, *};
use crate::scanner::TokenSet;

const NOTHING: TokenSet = TokenSet::of(&[]);
const CLOSES_STATEMENTS: TokenSet = TokenSet::of(&[End]);
const AMONG_STATEMENTS: TokenSet = FIRST_STATEMENT.union(CLOSES_STATEMENTS).with(&[Semicolon]);

impl<O: Observer> Parser<'_, O> {
    /// Skips to a token in `resume_at`, and parses on from there. One in `give_up_at` is left to an enclosing list.
    #[cold]
    fn synchronize(&mut self, resume_at: TokenSet, give_up_at: TokenSet) {
        let State::Panicking = self.state else { return };
        let indent = self.token.layout.indent;
        while !give_up_at.with(&[Eof]).contains(self.token.kind) {
            // A name starts something new only on a line of its own, which does not go on from the faulty one.
            let starts_anew = self.token.layout.starts_line && self.token.layout.indent <= indent;
            if resume_at.contains(self.token.kind) && (self.token.kind != Ident || starts_anew) {
                return self.resume();
            }
            self.skip();
        }
    }

    fn resume(&mut self) {
        (self.state, self.kind) = (State::Parsing, self.token.kind);
    }

    fn skip(&mut self) {
        let token = self.advance();
        self.observer.skip(token);
    }

    fn is_panicking(&self) -> bool {
        matches!(self.state, State::Panicking)
    }

    /// Consumes the `;` after a statement. False if the list ends.
    #[inline(always)]
    pub fn next_statement(&mut self) -> bool {
        if self.at_any(CLOSES_STATEMENTS) {
            return false;
        }
        self.eat(Semicolon) || self.find_next_statement()
    }

    #[cold]
    fn find_next_statement(&mut self) -> bool {
        self.fail(if self.at_any(FIRST_STATEMENT) { Expected::Separator } else { Expected::Token("END") });
        self.synchronize(AMONG_STATEMENTS, FIRST_SUB_DECLS);
        if self.at_any(FIRST_STATEMENT) {
            self.observer.assume(Semicolon);
            return true;
        }
        self.eat(Semicolon)
    }

    /// Expects the keyword between a statement's head and its body, which an error in the head should not cost.
    #[inline(always)]
    pub fn expect_before_body(&mut self, keyword: TokenKind) {
        if !self.eat(keyword) {
            self.fail(Expected::Token(keyword.spelling()));
            self.synchronize(AMONG_STATEMENTS.with(&[keyword]), FIRST_SUB_DECLS);
            if !self.eat(keyword) {
                self.observer.assume(keyword);
            }
        }
    }

    /// Whether another constant, type or variable follows.
    pub fn next_declaration(&mut self) -> bool {
        if self.is_panicking() {
            self.synchronize(FIRST_BLOCK.with(&[Ident]), TokenSet::of(&[Semicolon]));
        }
        if self.is_panicking() && self.token.kind == Semicolon {
            self.skip();
            self.resume();
        }
        self.at(Ident)
    }

    /// Whether a routine follows.
    pub fn next_routine(&mut self) -> bool {
        self.synchronize(FIRST_BLOCK, NOTHING);
        self.at_any(FIRST_SUB_DECLS)
    }

    /// Consumes the `;` after a parameter. False if the list ends.
    pub fn next_parameter(&mut self) -> bool {
        self.check(FOLLOW_PARAM, Expected::Token(")"));
        self.synchronize(FOLLOW_PARAM, FIRST_SUB_DECLS.with(&[Const, Type, Begin]));
        self.eat(Semicolon)
    }

    /// Parses a block's `declarations`, and again if an error stands between them and more of them.
    pub fn up_to_begin(&mut self, declarations: impl Fn(&mut Self)) {
        self.synchronize(FIRST_BLOCK, NOTHING);
        loop {
            declarations(self);
            self.check(TokenSet::of(&[Begin]), Expected::Token("BEGIN"));
            self.synchronize(FIRST_BLOCK, FIRST_STATEMENT.with(&[End]).without(&[Ident, Begin]));
            if self.at(Begin) || !self.at_any(FIRST_BLOCK) {
                break;
            }
        }
    }

    pub fn expect_end_of_file(&mut self) {
        self.check(TokenSet::of(&[Eof]), Expected::EndOfFile);
        self.synchronize(NOTHING, NOTHING);
    }
}

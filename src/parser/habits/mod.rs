//! Error productions: rules for constructs that students bring from other languages.
//!
//! Each parses its whole construct, reports it once, and keeps what it can in the tree. None of
//! them does anything until a text is known to be faulty, so they cannot change which programs are valid.

mod control;
mod declarations;
mod expressions;
mod headings;
mod sections;
mod statements;

pub(super) use control::Closer;

use super::cursor::Parser;
use super::input::Input;
use super::observer::Observer;
use super::sets::FIRST_EXPRESSION;
use crate::diagnostics::problems::{Expected, Habit, Problem};
use crate::diagnostics::spelling;
use crate::diagnostics::{Edit, Finding, Fix};
use crate::scanner::{Token, TokenKind};
use crate::source::Span;

/// How far ahead the end of a construct is looked for.
const LOOKAHEAD: usize = 200;

impl<I: Input, O: Observer> Parser<'_, I, O> {
    #[inline(always)]
    fn knows_habits(&self) -> bool {
        I::IS_FAULTY
    }

    #[inline(always)]
    fn habit_at(&self, kind: TokenKind) -> bool {
        self.knows_habits() && self.at(kind)
    }

    fn next_kind(&self) -> TokenKind {
        self.input.peek(0).kind
    }

    /// Whether no repair put in any of this many tokens, from the current one on.
    fn were_typed(&self, count: usize) -> bool {
        !self.token.span.is_empty() && (0..count - 1).all(|distance| !self.input.peek(distance).span.is_empty())
    }

    /// Whether the current token is one of these words or stray symbols.
    fn at_word(&self, words: &[&str]) -> bool {
        matches!(self.kind, TokenKind::Ident | TokenKind::Stray)
            && words.iter().any(|word| self.text[self.token.span].eq_ignore_ascii_case(word))
    }

    fn at_prefix_word(&self, words: &[&str]) -> bool {
        self.at_word(words) && FIRST_EXPRESSION.contains(self.next_kind())
    }

    /// A repair has a better explanation for a misspelt keyword.
    fn nearly_spells(&self, keywords: &[TokenKind]) -> bool {
        let word = &self.text[self.token.span];
        word.len() > 1 && keywords.iter().any(|keyword| spelling::distance(word, keyword.spelling()).is_some())
    }

    /// Consumes a token that the scanner may have reported, and takes the reporting over.
    fn explain(&mut self) -> Token {
        self.notes.explained.push(self.start());
        self.bump()
    }

    /// Lets the grammar find the token that the current one stands for.
    fn read_as(&mut self, kind: TokenKind, habit: Habit) {
        let span = self.token.span;
        self.notes.explained.push(span.start);
        self.report(habit, span, Fix::certain([Edit::spaced(self.text, span, kind.spelling())]));
        self.token.kind = kind;
        self.show_token();
    }

    /// A construct that went wrong before its end was probably something else.
    fn report(&mut self, habit: Habit, span: Span, fix: impl Into<Option<Fix>>) {
        // Nobody typed a token that a repair put in, so it is no habit.
        if span.is_empty() {
            self.fail(Expected::Statement);
        }
        if !self.has_failed() {
            self.notes.findings.push(Finding::new(Problem::Habit(habit), span).with_fix(fix));
        }
    }
}

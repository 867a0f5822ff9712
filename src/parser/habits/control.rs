//! Loops, branches and jumps of other languages.

use super::LOOKAHEAD;
use crate::ast::*;
use crate::diagnostics::problems::{Habit, Site};
use crate::diagnostics::{Edit, Fix};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::Observer;
use crate::parser::sets::*;
use crate::scanner::TokenKind as T;
use crate::source::{Span, margin_of};

/// What ends the statements inside a construct of another language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Closer {
    Until,
    While,
    Case,
}

impl<I: Input, O: Observer> Parser<'_, I, O> {
    #[inline]
    pub fn at_closer(&self) -> bool {
        match self.closer {
            None => false,
            Some(Closer::Until) => self.at_prefix_word(&["UNTIL"]),
            Some(Closer::While) => self.at(T::While) && self.is_while_without_do(0),
            Some(Closer::Case) => {
                self.at_case_label() || self.at(T::Else) || self.at_word(&["BREAK"]) && !self.token_starts_statement()
            }
        }
    }

    fn at_case_label(&self) -> bool {
        let is_constant =
            matches!(self.kind, T::Number | T::CharLiteral) && matches!(self.next_kind(), T::Colon | T::Comma);
        is_constant
            || self.at_word(&["CASE"]) && !self.token_starts_statement()
            || self.at(T::Ident) && self.next_kind() == T::Colon
    }

    /// Whether the condition that starts this far past the current token is followed by no `DO`.
    fn is_while_without_do(&self, distance: usize) -> bool {
        let mut kinds = (distance..distance + LOOKAHEAD).map(|distance| self.input.peek(distance).kind);
        let end = kinds.find(|&kind| kind.is_keyword() || matches!(kind, T::Semicolon | T::Assign | T::Eof));
        end.is_some_and(|kind| FOLLOW_STATEMENT.contains(kind))
    }

    fn statements_until(&mut self, closer: Closer) -> List<Statement> {
        let outer = self.closer.replace(closer);
        let statements = self.compile_statements();
        self.closer = outer;
        statements
    }

    /// `REPEAT Statements UNTIL Condition` or `DO Statements WHILE Condition`
    pub(super) fn loop_with_test_last(&mut self) -> StatementKind {
        let (habit, closer, closing_kind) = if self.at(T::Do) {
            (Habit::DoWhile, Closer::While, T::While)
        } else {
            (Habit::Repeat, Closer::Until, T::Ident)
        };
        let keyword = self.take_word();
        self.report(habit, keyword, None);
        let body = self.statements_until(closer);
        let condition = self.eat(closing_kind).then(|| self.loose_condition());
        self.error_statement(condition.as_slice(), body)
    }

    /// `nested` may have refused to go deeper, and then nothing is consumed.
    fn take_word(&mut self) -> Span {
        if self.has_failed() { self.gap() } else { self.bump().span }
    }

    pub(super) fn has_closing_while(&self) -> bool {
        let mut depth = 0;
        for distance in 0..LOOKAHEAD {
            match self.input.peek(distance).kind {
                T::While if depth == 0 && self.is_while_without_do(distance + 1) => return true,
                T::Begin => depth += 1,
                T::End if depth > 0 => depth -= 1,
                T::End | T::Eof => break,
                _ => {}
            }
        }
        false
    }

    /// A condition or value inside a construct that has been reported, where parentheses are part of the habit.
    fn loose_condition(&mut self) -> Expr {
        let reported = self.notes.findings.len();
        let condition = self.compile_value();
        self.take_logic_findings(reported);
        condition
    }

    /// `FOR ( … ) Statement`
    pub(super) fn c_for_loop(&mut self) -> StatementKind {
        let start = self.take_word().start;
        let mut depth = 0;
        while !self.at(T::Eof) && !self.kind.is_keyword() {
            match self.explain().kind {
                T::LeftParen => depth += 1,
                T::RightParen if depth == 1 => break,
                T::RightParen => depth -= 1,
                _ => {}
            }
        }
        self.report(Habit::CFor, self.span_from(start), None);
        self.eat(T::Do);
        let body = self.compile_statement();
        let body = self.nodes.statements.list_of(&[body]);
        self.error_statement(&[], body)
    }

    /// `SWITCH e BEGIN {CASE c ":" Statements} [DEFAULT ":" Statements] END`, or Pascal's `CASE e OF … END`.
    pub(super) fn switch(&mut self) -> StatementKind {
        let keyword = self.take_word();
        self.report(Habit::Switch, keyword, None);
        let selector = self.foreign_head(Self::compile_expression);
        let has_end = self.eat(T::Begin) || self.eat(T::Of);
        let arms = self.nodes.statements.open();
        while self.at_case_label() || self.at(T::Else) && has_end || self.at_word(&["BREAK"]) {
            let start = self.start();
            self.case_label();
            let kind = StatementKind::Group(self.statements_until(Closer::Case));
            self.nodes.statements.push(Statement { kind, span: self.span_from(start) });
        }
        if has_end {
            self.expect(T::End, Site::AfterStatements);
        }
        let arms = self.nodes.statements.close(arms);
        self.error_statement(&[selector], arms)
    }

    fn case_label(&mut self) {
        if self.at(T::Else) || self.at_word(&["BREAK"]) {
            self.bump();
            return;
        }
        if self.at_word(&["CASE"]) {
            self.bump();
        }
        if self.at(T::End) {
            return;
        }
        self.foreign_head(Self::compile_expression);
        while self.eat(T::Comma) {
            self.foreign_head(Self::compile_expression);
        }
        self.expect(T::Colon, Site::AfterExpression);
    }

    /// `RETURN [Expression]` or `BREAK`
    pub(super) fn jump(&mut self, habit: Habit) -> StatementKind {
        let keyword = self.bump().span;
        self.report(habit, keyword, None);
        let value = self.at_any(FIRST_EXPRESSION).then(|| self.compile_value());
        self.error_statement(value.as_slice(), List::EMPTY)
    }

    /// `IF … THEN …; ELSE`
    #[inline(always)]
    pub fn habit_semicolon_before_else(&mut self, condition: Expr) {
        if self.habit_at(T::Semicolon) && self.next_kind() == T::Else {
            let span = self.bump().span;
            // An `ELSE` to the left of this `IF` was meant for one further out.
            let margin = |span| margin_of(self.text, span).len();
            let certain = !self.token.layout.starts_line || margin(self.token.span) >= margin(condition.span);
            self.report(Habit::SemicolonBeforeElse, span, Fix { edits: vec![Edit::remove(self.text, span)], certain });
        }
    }

    /// `FOR i := 9 DOWNTO 1`
    pub fn habit_downto(&mut self) {
        if self.knows_habits() && self.at_word(&["DOWNTO"]) {
            self.report(Habit::Downto, self.token.span, None);
            self.token.kind = T::To;
            self.show_token();
        }
    }
}

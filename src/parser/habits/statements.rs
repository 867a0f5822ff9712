//! Tells which statement of another language starts here, and parses the assignments and calls.

use super::LOOKAHEAD;
use crate::ast::*;
use crate::diagnostics::problems::{Expected, Habit, Site};
use crate::diagnostics::spelling::in_case_of;
use crate::diagnostics::{Edit, Fix};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::Observer;
use crate::parser::sets::*;
use crate::scanner::{KEYWORDS, TokenKind as T};
use crate::source::Span;

const CLOSING_WORDS: &[&str] = &["ENDIF", "ENDWHILE", "ENDFOR"];

impl<I: Input, O: Observer> Parser<'_, I, O> {
    pub(super) fn token_starts_statement(&self) -> bool {
        matches!(self.next_kind(), T::Assign | T::LeftIndex)
    }

    #[inline(always)]
    pub fn habit_foreign_statement(&mut self) -> Option<StatementKind> {
        if self.knows_habits() { self.foreign_statement() } else { None }
    }

    #[inline(never)]
    fn foreign_statement(&mut self) -> Option<StatementKind> {
        self.sections_among_statements();
        if self.at_closer() {
            return Some(StatementKind::Empty);
        }
        // A repair must not put a token in so as to make a habit out of what follows.
        if !self.were_typed(if self.next_kind() == T::LeftParen { 2 } else { 1 }) {
            return None;
        }
        let next = self.next_kind();
        let is_alone = FOLLOW_STATEMENT.contains(next);
        Some(match self.kind {
            T::Ident if self.token_starts_statement() => return None,
            T::Ident if self.at_word(&["REPEAT"]) && FIRST_STATEMENT.contains(next) => {
                self.nested(Self::loop_with_test_last)
            }
            T::Ident if self.at_prefix_word(&["SWITCH", "CASE"]) => self.nested(Self::switch),
            T::Ident if self.at_word(&["RETURN"]) && (is_alone || FIRST_EXPRESSION.contains(next)) => {
                self.jump(Habit::Return)
            }
            T::Ident if self.at_word(&["BREAK", "CONTINUE", "EXIT"]) && is_alone => self.jump(Habit::Jump),
            T::Ident if self.at_word(CLOSING_WORDS) && is_alone => self.jump(Habit::ClosingWord),
            T::Ident if (is_alone || next == T::LeftParen) && !self.nearly_spells(&KEYWORDS) => {
                self.call_without_keyword()
            }
            T::LeftParen if next == T::Ident && self.input.peek(1).kind == T::Comma => self.tuple_assignment(),
            T::Do if self.has_closing_while() => self.nested(Self::loop_with_test_last),
            T::For if next == T::LeftParen && self.input.peek(2).kind != T::RightParen => self.nested(Self::c_for_loop),
            T::Plus | T::Minus if self.at_doubled_sign() && self.input.peek(1).kind == T::Ident => {
                self.prefix_increment()
            }
            _ => return None,
        })
    }

    pub(super) fn error_statement(&mut self, expressions: &[Expr], statements: List<Statement>) -> StatementKind {
        StatementKind::Error { expressions: self.nodes.expressions.list_of(expressions), statements }
    }

    /// `ident [Arguments]`, or `a(i) := Expression`
    fn call_without_keyword(&mut self) -> StatementKind {
        let name = self.ident();
        let arguments = if self.at(T::LeftParen) { self.compile_arguments() } else { List::EMPTY };
        self.notes.doubts.push(name.span);
        if self.at(T::Assign) {
            self.report(Habit::RoundIndex, self.span_from(name.span.end), None);
            self.bump();
            let value = self.compile_value();
            return self.error_statement(&[value], List::EMPTY);
        }
        let keyword = in_case_of(&self.text[name.span], "CALL");
        self.report(Habit::MissingCall, name.span, Fix::certain([Edit::insert(name.span.start, keyword + " ")]));
        StatementKind::Call(self.nodes.applied.add(Applied { name, to: arguments }))
    }

    /// `CALL p a, b`, after the name.
    pub fn habit_bare_arguments(&mut self) -> Option<List<Expr>> {
        let at_value = self.knows_habits() && self.at_any(FIRST_EXPRESSION) && !self.token.layout.starts_line;
        if !(at_value && self.were_typed(1) && self.only_values_follow())
            || self.at_closer()
            || self.nearly_spells(&[T::End, T::Else])
            || self.at_word(CLOSING_WORDS)
        {
            return None;
        }
        let (start, arguments) = (self.start(), self.nodes.expressions.open());
        self.compile_values();
        let span = self.span_from(start);
        let edits = [
            Edit::replace(Span::new(self.text[..start as usize].trim_end_matches(' ').len() as u32, start), "("),
            Edit::insert(span.end, ")"),
        ];
        self.report(Habit::BareArguments, span, Fix::suggested(edits));
        self.notes.doubts.push(span);
        Some(self.nodes.expressions.close(arguments))
    }

    /// Whether the rest of the statement has no `:=`, comparison or keyword, and no bracket too many.
    fn only_values_follow(&self) -> bool {
        let mut depth = 0;
        for distance in 0..LOOKAHEAD {
            match self.input.peek(distance).kind {
                T::LeftParen => depth += 1,
                T::RightParen => depth -= 1,
                kind if FOLLOW_STATEMENT.contains(kind) => return depth == 0,
                kind if kind.is_keyword() || FIRST_CONDITION2.with(&[T::Assign]).contains(kind) => break,
                _ => {}
            }
        }
        false
    }

    /// Whether the next token is of this kind, with nothing between it and the current one.
    fn is_joined_to(&self, kind: T) -> bool {
        let next = self.input.peek(0);
        next.kind == kind && next.span.start == self.token.span.end && self.were_typed(2)
    }

    fn at_doubled_sign(&self) -> bool {
        self.at_any(FIRST_EXPRESSION3) && self.is_joined_to(self.kind)
    }

    /// `++i`
    fn prefix_increment(&mut self) -> StatementKind {
        let (first, second) = (self.bump(), self.bump());
        let target = self.compile_variable();
        let habit = Habit::CompoundAssignment { target: target.span, operator: first.kind.spelling(), value: None };
        self.report(habit, first.span.to(second.span), None);
        self.error_statement(&[target], List::EMPTY)
    }

    /// What other languages put after the variable of an assignment.
    #[inline(always)]
    pub fn habit_foreign_assignment(&mut self, target: Expr) -> Option<StatementKind> {
        if !self.knows_habits() {
            return None;
        }
        self.habit_equals_for_assign();
        if self.at(T::Comma) && self.next_kind() == T::Ident {
            Some(self.multiple_assignment(target))
        } else if self.at_doubled_sign()
            || self.at_any(FIRST_EXPRESSION3.union(FIRST_TERM2)) && self.is_joined_to(T::Equal)
        {
            Some(self.compound_assignment(target))
        } else {
            None
        }
    }

    /// `a = 1` or `a <- 1`
    pub fn habit_equals_for_assign(&mut self) {
        if self.habit_at(T::Less) && self.is_joined_to(T::Minus) {
            let less = self.bump().span;
            self.token.span = less.to(self.token.span);
            self.read_as(T::Assign, Habit::EqualsForAssign);
        }
        if self.habit_at(T::Equal) {
            self.read_as(T::Assign, Habit::EqualsForAssign);
        }
    }

    /// `a += 1` or `a++`
    fn compound_assignment(&mut self, target: Expr) -> StatementKind {
        let (first, second) = (self.bump(), self.bump());
        let (symbol, operator) = (first.span.to(second.span), first.kind.spelling());
        let value = (second.kind == T::Equal).then(|| self.compile_value());
        let before = if target.span.end == symbol.start { " " } else { "" };
        let mut replacement = format!("{before}:= {} {operator} ", &self.text[target.span]);
        let mut edits = Vec::new();
        match value {
            None => replacement.push('1'),
            Some(Expr { kind: ExprKind::Chain(_) | ExprKind::Signed(..), span }) => {
                replacement.push('(');
                edits.push(Edit::insert(span.end, ")"));
            }
            Some(_) => {}
        }
        edits
            .insert(0, Edit::replace(if value.is_some() { self.with_next_space(symbol) } else { symbol }, replacement));
        // An index might call a function, which would then run twice. `%=` has no KPL operator.
        let certain = matches!(target.kind, ExprKind::Name(_)) && &self.text[first.span] == operator;
        self.report(
            Habit::CompoundAssignment { target: target.span, operator, value: value.map(|value| value.span) },
            symbol,
            Fix { edits, certain },
        );
        let parts: Vec<Expr> = [target].into_iter().chain(value).collect();
        self.error_statement(&parts, List::EMPTY)
    }

    /// `a, b := b, a`
    fn multiple_assignment(&mut self, first: Expr) -> StatementKind {
        let mut parts = vec![first];
        while self.eat(T::Comma) {
            parts.push(self.compile_variable());
        }
        let targets = self.span_from(first.span.start);
        if !self.at(T::Assign) {
            self.fail(Expected::Token(":=", Site::AfterTarget));
        }
        while self.eat(T::Assign) || self.eat(T::Comma) {
            parts.push(self.compile_value());
        }
        self.report(Habit::MultipleAssignment, targets, None);
        self.error_statement(&parts, List::EMPTY)
    }

    /// `(a, b) := (b, a)`
    fn tuple_assignment(&mut self) -> StatementKind {
        let start = self.start();
        let mut parts = self.compile_arguments();
        let targets = self.span_from(start);
        self.expect(T::Assign, Site::AfterTarget);
        if self.at(T::LeftParen) {
            parts = self.compile_arguments();
        }
        self.report(Habit::MultipleAssignment, targets, None);
        StatementKind::Error { expressions: parts, statements: List::EMPTY }
    }
}

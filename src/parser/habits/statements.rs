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

/// How far ahead the end of a construct is looked for.
const LOOKAHEAD: usize = 200;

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

    fn token_starts_statement(&self) -> bool {
        matches!(self.next_kind(), T::Assign | T::LeftIndex)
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

    #[inline(always)]
    pub fn habit_foreign_statement(&mut self) -> Option<StatementKind> {
        if self.knows_habits() { self.foreign_statement() } else { None }
    }

    #[inline(never)]
    fn foreign_statement(&mut self) -> Option<StatementKind> {
        while matches!(self.kind, T::Const | T::Type | T::Var)
            && matches!(self.input.peek(1).kind, T::Colon | T::Equal | T::Comma)
        {
            self.section_among_statements();
        }
        if self.at_closer() {
            return Some(StatementKind::Empty);
        }
        // A repair must not put a token in so as to make a habit out of what follows.
        if self.token.span.is_empty() || self.next_kind() == T::LeftParen && self.input.peek(0).span.is_empty() {
            return None;
        }
        let next = self.next_kind();
        let is_alone = FOLLOW_STATEMENT.contains(next);
        Some(match self.kind {
            T::Ident if self.token_starts_statement() => return None,
            T::Ident if self.at_word(&["REPEAT"]) && FIRST_STATEMENT.contains(next) => self.nested(Self::repeat_loop),
            T::Ident if self.at_prefix_word(&["SWITCH", "CASE"]) => self.nested(Self::switch),
            T::Ident if self.at_word(&["RETURN"]) && (is_alone || FIRST_EXPRESSION.contains(next)) => {
                self.jump(Habit::Return)
            }
            T::Ident if self.at_word(&["BREAK", "CONTINUE", "EXIT"]) && is_alone => self.jump(Habit::Jump),
            T::Ident if (is_alone || next == T::LeftParen) && !self.nearly_spells(&KEYWORDS) => {
                self.call_without_keyword()
            }
            T::LeftParen if next == T::Ident && self.input.peek(1).kind == T::Comma => self.tuple_assignment(),
            T::Do if self.has_closing_while() => self.nested(Self::do_while_loop),
            T::For if next == T::LeftParen && self.input.peek(2).kind != T::RightParen => self.nested(Self::c_for_loop),
            T::Plus | T::Minus if self.at_doubled_sign() && self.input.peek(1).kind == T::Ident => {
                self.prefix_increment()
            }
            _ => return None,
        })
    }

    fn error_statement(&mut self, expressions: &[Expr], statements: List<Statement>) -> StatementKind {
        StatementKind::Error { expressions: self.nodes.expressions.list_of(expressions), statements }
    }

    fn statements_until(&mut self, closer: Closer) -> List<Statement> {
        let outer = self.closer.replace(closer);
        let statements = self.compile_statements();
        self.closer = outer;
        statements
    }

    /// `REPEAT Statements UNTIL Condition`
    fn repeat_loop(&mut self) -> StatementKind {
        let keyword = self.take_word();
        self.report(Habit::Repeat, keyword, None);
        let body = self.statements_until(Closer::Until);
        let condition = self.eat(T::Ident).then(|| self.loose_condition());
        self.error_statement(condition.as_slice(), body)
    }

    /// `nested` may have refused to go deeper, and then nothing is consumed.
    fn take_word(&mut self) -> Span {
        if self.has_failed() { self.gap() } else { self.bump().span }
    }

    fn has_closing_while(&self) -> bool {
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

    /// `DO Statements WHILE Condition`
    fn do_while_loop(&mut self) -> StatementKind {
        let keyword = self.take_word();
        self.report(Habit::DoWhile, keyword, None);
        let body = self.statements_until(Closer::While);
        let condition = self.eat(T::While).then(|| self.loose_condition());
        self.error_statement(condition.as_slice(), body)
    }

    /// A condition or value inside a construct that has been reported, where parentheses are part of the habit.
    fn loose_condition(&mut self) -> Expr {
        let reported = self.notes.findings.len();
        let condition = self.compile_value();
        self.take_logic_findings(reported);
        condition
    }

    /// `FOR ( … ) Statement`
    fn c_for_loop(&mut self) -> StatementKind {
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
    fn switch(&mut self) -> StatementKind {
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
    fn jump(&mut self, habit: Habit) -> StatementKind {
        let keyword = self.bump().span;
        self.report(habit, keyword, None);
        let value = self.at_any(FIRST_EXPRESSION).then(|| self.compile_value());
        self.error_statement(value.as_slice(), List::EMPTY)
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

    /// The declarations join those of the block.
    fn section_among_statements(&mut self) {
        let keyword = self.bump();
        self.report(Habit::SectionAmongStatements, keyword.span, None);
        self.compile_declaration(keyword.kind);
        while self.at(T::Ident) && matches!(self.next_kind(), T::Colon | T::Comma) {
            self.compile_declaration(keyword.kind);
        }
    }

    /// Whether the next token is of this kind, with nothing between it and the current one.
    fn is_joined_to(&self, kind: T) -> bool {
        let next = self.input.peek(0);
        next.kind == kind
            && next.span.start == self.token.span.end
            && !next.span.is_empty()
            && !self.token.span.is_empty()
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

    /// `a = 1`
    pub fn habit_equals_for_assign(&mut self) {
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

    /// `IF … THEN …; ELSE`
    #[inline(always)]
    pub fn habit_semicolon_before_else(&mut self) {
        if self.habit_at(T::Semicolon) && self.next_kind() == T::Else {
            let span = self.bump().span;
            self.report(Habit::SemicolonBeforeElse, span, Fix::certain([Edit::remove(self.text, span)]));
        }
    }

    /// `FOR i := 9 DOWNTO 1`
    pub fn habit_downto(&mut self) {
        if self.knows_habits() && self.at_word(&["DOWNTO"]) {
            self.report(Habit::Downto, self.token.span, None);
            (self.token.kind, self.kind) = (T::To, T::To);
        }
    }
}

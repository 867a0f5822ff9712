use crate::ast::*;
use crate::diagnostics::problems::{Expected, Site};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::{Observer, Rule};
use crate::parser::sets::*;
use crate::scanner::TokenKind as T;

impl<I: Input, O: Observer> Parser<'_, I, O> {
    /// `Condition = Expression ("=" | "!=" | "<" | "<=" | ">" | ">=") Expression .`
    pub fn compile_condition(&mut self) -> Expr {
        let reported = self.notes.findings.len();
        let left = self.compile_expression();
        if !self.at_any(FIRST_CONDITION2) {
            return self.habit_foreign_condition(left, reported).unwrap_or_else(|| {
                self.fail(Expected::Comparator);
                Expr { kind: ExprKind::Error(self.nodes.expressions.list_of(&[left])), span: left.span }
            });
        }
        let comparator = self.bump().kind;
        let right = self.compile_expression();
        let comparison = self.comparison(left, comparator, right);
        self.habit_logic(comparison, reported).unwrap_or(comparison)
    }

    /// An `Expression` where other languages would also take a condition.
    #[inline(always)]
    pub fn compile_value(&mut self) -> Expr {
        let reported = self.notes.findings.len();
        let value = self.compile_expression();
        self.habit_logic(value, reported).unwrap_or(value)
    }

    /// `Expression = ["+" | "-"] Term Expression3 .`
    pub fn compile_expression(&mut self) -> Expr {
        self.rule(Rule::Expression, |p| {
            let first = p.signed(Self::compile_term);
            p.compile_expression3(first)
        })
    }

    /// `Expression3 = {("+" | "-") Term} .`
    #[inline(always)]
    fn compile_expression3(&mut self, first: Expr) -> Expr {
        // `Term2` has already checked what follows.
        self.chain(first, Self::adding_operator, Self::compile_term)
    }

    /// `Term = Factor Term2 .`
    fn compile_term(&mut self) -> Expr {
        let first = self.compile_factor();
        self.compile_term2(first)
    }

    /// `Term2 = [("*" | "/") Factor Term2] .`
    #[inline(always)]
    fn compile_term2(&mut self, first: Expr) -> Expr {
        if self.at_any(FOLLOW_TERM2) {
            return first;
        }
        let term = self.chain(first, Self::multiplying_operator, Self::compile_factor);
        if !self.at_any(FOLLOW_TERM2) && !self.habit_may_follow_term() {
            self.fail(Expected::Term);
        }
        term
    }

    /// `Factor = number | char | ident (Indexes | Arguments) | "(" Expression ")" .`
    pub fn compile_factor(&mut self) -> Expr {
        let start = self.start();
        match self.kind {
            T::Number => self.number(),
            T::CharLiteral => self.character(),
            T::Ident => self.habit_not().unwrap_or_else(|| {
                let name = self.ident();
                if !self.at(T::LeftParen) {
                    return self.compile_indexes(name);
                }
                let call = Applied { name, to: self.compile_arguments() };
                let kind = ExprKind::Call(self.nodes.applied.add(call));
                self.expr(kind, start)
            }),
            T::LeftParen => self.nested(|p| {
                p.eat(T::LeftParen);
                let inner = p.compile_value();
                p.expect(T::RightParen, Site::AfterExpression);
                let kind = ExprKind::Parenthesized(p.nodes.expressions.add(inner));
                p.expr(kind, start)
            }),
            _ => self
                .habit_inner_sign()
                .or_else(|| self.habit_not())
                .unwrap_or_else(|| self.no_expression(Expected::Factor)),
        }
    }

    /// `Variable = ident Indexes .`
    pub fn compile_variable(&mut self) -> Expr {
        let name = self.expect_name(Site::AfterTarget);
        self.compile_indexes(name)
    }

    /// `Indexes = {"(." Expression ".)"} .`
    #[inline(always)]
    fn compile_indexes(&mut self, name: Ident) -> Expr {
        if !self.at(T::LeftIndex) {
            return Expr { kind: ExprKind::Name(name.name), span: name.span };
        }
        let indexes = self.nodes.expressions.open();
        while self.at(T::LeftIndex) {
            self.nested(|p| {
                p.eat(T::LeftIndex);
                let index = p.compile_value();
                p.nodes.expressions.push(index);
                p.habit_index_list();
                p.expect(T::RightIndex, Site::AfterIndex);
            });
        }
        let element = Applied { name, to: self.nodes.expressions.close(indexes) };
        let kind = ExprKind::Indexed(self.nodes.applied.add(element));
        self.expr(kind, name.span.start)
    }

    /// `Arguments = "(" Expression {"," Expression} ")" .`
    pub fn compile_arguments(&mut self) -> List<Expr> {
        if self.habit_empty_parentheses() {
            return List::EMPTY;
        }
        self.nested(|p| {
            let arguments = p.nodes.expressions.open();
            p.eat(T::LeftParen);
            p.compile_values();
            p.expect(T::RightParen, Site::AfterArguments);
            p.nodes.expressions.close(arguments)
        })
    }

    /// `Expression {"," Expression}`, added to the innermost open list.
    #[inline(always)]
    pub fn compile_values(&mut self) {
        loop {
            let value = self.compile_value();
            self.nodes.expressions.push(value);
            if !self.eat(T::Comma) {
                break;
            }
        }
    }

    /// `["+" | "-"] operand`
    #[inline(always)]
    pub fn signed(&mut self, operand: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let start = self.start();
        let sign = self.adding_operator();
        let value = operand(self);
        let Some(sign) = sign else { return value };
        let kind = ExprKind::Signed(sign, self.nodes.expressions.add(value));
        self.expr(kind, start)
    }

    /// `{operator operand}` after `first`, as one flat node.
    #[inline(always)]
    fn chain(
        &mut self,
        first: Expr,
        operator: impl Fn(&mut Self) -> Option<Operator>,
        operand: impl Fn(&mut Self) -> Expr,
    ) -> Expr {
        let mut next = operator(self);
        if next.is_none() {
            return first;
        }
        let operands = self.nodes.operands.open();
        self.nodes.operands.push(Operand { operator: None, value: first });
        while next.is_some() {
            let value = operand(self);
            self.nodes.operands.push(Operand { operator: next, value });
            next = operator(self);
        }
        let kind = ExprKind::Chain(self.nodes.operands.close(operands));
        self.expr(kind, first.span.start)
    }

    #[inline(always)]
    fn adding_operator(&mut self) -> Option<Operator> {
        self.at_any(FIRST_EXPRESSION3)
            .then(|| if self.bump().kind == T::Plus { Operator::Plus } else { Operator::Minus })
    }

    #[inline(always)]
    fn multiplying_operator(&mut self) -> Option<Operator> {
        if !self.at_any(FIRST_TERM2) {
            return self.habit_word_operator();
        }
        Some(if self.bump().kind == T::Times { Operator::Times } else { Operator::Divide })
    }

    pub fn comparison(&mut self, left: Expr, comparator: T, right: Expr) -> Expr {
        let kind =
            ExprKind::Comparison(comparator, self.nodes.expressions.add(left), self.nodes.expressions.add(right));
        self.expr(kind, left.span.start)
    }

    #[inline(always)]
    pub fn ident(&mut self) -> Ident {
        let token = self.bump();
        Ident { name: token.name, span: token.span }
    }

    pub fn name(&mut self) -> Expr {
        let Ident { name, span } = self.ident();
        Expr { kind: ExprKind::Name(name), span }
    }

    pub fn number(&mut self) -> Expr {
        let span = self.bump().span;
        let digits = self.text.as_bytes()[span.range()].iter().map_while(|&byte| char::from(byte).to_digit(10));
        Expr {
            kind: ExprKind::Number(digits.fold(0, |value, digit| value.saturating_mul(10).saturating_add(digit))),
            span,
        }
    }

    pub fn character(&mut self) -> Expr {
        let span = self.bump().span;
        Expr { kind: ExprKind::Char(self.text[span].chars().nth(1).map_or(0, |character| character as u8)), span }
    }

    #[cold]
    pub fn no_expression(&mut self, expected: Expected) -> Expr {
        self.fail(expected);
        Expr { kind: ExprKind::Error(List::EMPTY), span: self.gap() }
    }

    pub fn expr(&self, kind: ExprKind, start: u32) -> Expr {
        Expr { kind, span: self.span_from(start) }
    }
}

use crate::ast::{self, Expr, List, Operand};
use crate::diagnostics::problems::Expected;
use crate::parser::cursor::Parser;
use crate::parser::observer::{Observer, Rule};
use crate::parser::sets::*;
use crate::scanner::TokenKind::*;

impl<O: Observer> Parser<'_, O> {
    /// `Condition = Expression ("=" | "!=" | "<" | "<=" | ">" | ">=") Expression .`
    pub(super) fn compile_condition(&mut self) -> Expr {
        let left = self.compile_expression();
        let comparator = self.eat_any(FIRST_CONDITION2).unwrap_or_else(|| self.missing(Equal, Expected::Comparator));
        let right = self.compile_expression();
        self.nodes.comparison(left, comparator, right)
    }

    /// `Expression = ["+" | "-"] Term Expression3 .`
    pub(super) fn compile_expression(&mut self) -> Expr {
        self.rule(Rule::Expression, |p| {
            let sign = p.eat_any(SIGNS);
            let term = p.compile_term();
            let first = p.nodes.signed(sign, term);
            // `Term2` has already checked what follows.
            if p.at_any(FIRST_EXPRESSION3) { p.compile_expression3(first) } else { first }
        })
    }

    /// `Expression3 = {("+" | "-") Term} .`
    fn compile_expression3(&mut self, first: Expr) -> Expr {
        let terms = self.list(|p| {
            p.push(|_| Operand::first(first));
            while let Some(operator) = p.eat_any(FIRST_EXPRESSION3) {
                p.push(|p| Operand::after(operator, p.compile_term()));
            }
        });
        Expr::chain(terms, self.span_from(first.span.start))
    }

    /// `Term = Factor Term2 .`
    fn compile_term(&mut self) -> Expr {
        let first = self.compile_factor();
        let term = if self.at_any(FIRST_TERM2) { self.compile_term2(first) } else { first };
        self.check(FOLLOW_TERM2, Expected::Term);
        term
    }

    /// `Term2 = {("*" | "/") Factor} .`
    fn compile_term2(&mut self, first: Expr) -> Expr {
        let factors = self.list(|p| {
            p.push(|_| Operand::first(first));
            while let Some(operator) = p.eat_any(FIRST_TERM2) {
                p.push(|p| Operand::after(operator, p.compile_factor()));
            }
        });
        Expr::chain(factors, self.span_from(first.span.start))
    }

    /// `Factor = number | char | ident (Indexes | Arguments) | "(" Expression ")" .`
    fn compile_factor(&mut self) -> Expr {
        match self.kind {
            Number => Expr::number(self.bump(), self.text),
            CharLiteral => Expr::character(self.bump(), self.text),
            Ident => {
                let name = self.expect_name();
                if self.at(LeftParen) { self.compile_function_call(name) } else { self.compile_indexes(name) }
            }
            LeftParen => self.rule(Rule::Parenthesized, Self::compile_parenthesized),
            _ => Expr::name(self.missing(Ident, Expected::Factor).into()),
        }
    }

    /// `"(" Expression ")"`
    fn compile_parenthesized(&mut self) -> Expr {
        let start = self.start();
        self.expect(LeftParen);
        let inner = self.compile_expression();
        self.expect(RightParen);
        self.nodes.parenthesized(inner, self.span_from(start))
    }

    /// `Indexes = {Index} .`, after a name.
    pub(super) fn compile_indexes(&mut self, name: ast::Ident) -> Expr {
        if !self.at(LeftIndex) {
            return Expr::name(name);
        }
        let indexes = self.list(|p| {
            while p.at(LeftIndex) {
                p.push(|p| p.rule(Rule::Index, Self::compile_index));
            }
        });
        self.nodes.element(name, indexes, self.span_from(name.span.start))
    }

    /// `Index = "(." Expression ".)" .`
    fn compile_index(&mut self) -> Expr {
        self.expect(LeftIndex);
        let index = self.compile_expression();
        self.expect(RightIndex);
        index
    }

    /// `Arguments`, after a function's name.
    fn compile_function_call(&mut self, name: ast::Ident) -> Expr {
        let arguments = self.rule(Rule::Arguments, Self::compile_arguments);
        self.nodes.function_call(name, arguments, self.span_from(name.span.start))
    }

    /// `Arguments = "(" Expression {"," Expression} ")" .`
    pub(super) fn compile_arguments(&mut self) -> List<Expr> {
        self.expect(LeftParen);
        let arguments = self.list(|p| p.separated(Self::compile_expression, |p| p.eat(Comma)));
        self.expect(RightParen);
        arguments
    }
}

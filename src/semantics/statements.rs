//! Rules 6 and 10 as they apply to statements.

use std::slice;

use super::advice::TypeContext;
use super::flow::Effects;
use super::foreign::is_reported;
use super::table::Type;
use super::{Checker, Recorder};
use crate::ast::*;
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Problem, Purpose, SemanticError, Use, Warning};
use crate::source::Span;

impl<'a, R: Recorder> Checker<'a, R> {
    pub(super) fn check_statements(&mut self, statements: List<Statement>) {
        let mut previous = None;
        for statement in &self.nodes[statements] {
            if let Some(previous) = previous.replace(statement) {
                self.check_indentation(previous, statement);
            }
            self.check_statement(statement);
        }
    }

    fn check_statement(&mut self, statement: &'a Statement) {
        let nodes = self.nodes;
        self.statement = Some(statement);
        match statement.kind {
            StatementKind::Empty => {}
            StatementKind::Assign { target, value } => self.check_assignment(&nodes[target], &nodes[value]),
            StatementKind::Call(call) => self.check_call(&nodes[call], statement.span),
            StatementKind::Group(statements) => self.nested(|checker| checker.check_statements(statements)),
            StatementKind::If { condition, then, otherwise } => self.check_if(statement, condition, then, otherwise),
            StatementKind::While { condition, body } => self.check_while(statement, condition, body),
            StatementKind::For { variable, from, to, body } => self.check_for(&nodes[variable], [from, to], body),
            StatementKind::Error(parts) => self.check_without_types(&nodes[parts]),
        }
    }

    fn check_condition(&mut self, condition: Id<Expr>) -> Effects {
        self.effects_of(|checker| _ = checker.value(&checker.nodes[condition]))
    }

    fn check_if(
        &mut self,
        whole: &'a Statement,
        condition: Id<Expr>,
        then: Id<Statement>,
        otherwise: Option<Id<Statement>>,
    ) {
        let check_branches = |checker: &mut Self, test: Effects| {
            checker.warn_if_empty(then, "THEN");
            let then = checker.effects_under(test, |checker| checker.check_body(then));
            let otherwise = checker.effects_under(test, |checker| match otherwise {
                Some(otherwise) => checker.check_body(otherwise),
                None => checker.check_else(whole),
            });
            checker.flow.add_if(test, then, otherwise);
        };
        self.guarded(
            |checker| checker.check_condition(condition),
            |checker, test| checker.in_branch(|checker| check_branches(checker, test)),
        );
    }

    fn check_while(&mut self, whole: &Statement, condition: Id<Expr>, body: Id<Statement>) {
        let check_loop = |checker: &mut Self, test: Effects| {
            let effects = checker.effects_under(test, |checker| checker.check_body(body));
            checker.flow.add_loop(test, effects);
            // In `WHILE READC != ':' DO ;` the condition does the work.
            let is_meant_empty = checker.is_empty(body) && test.has_side_effects() && !checker.looks_continued(whole);
            if !is_meant_empty && !checker.warn_if_empty(body, "DO") {
                checker.flow.check_while(checker.nodes[condition].span, test, effects);
            }
        };
        self.guarded(
            |checker| checker.check_condition(condition),
            |checker, test| checker.in_loop(|checker| check_loop(checker, test)),
        );
    }

    fn is_empty(&self, body: Id<Statement>) -> bool {
        let body = &self.nodes[body];
        matches!(body.kind, StatementKind::Empty) && self.text[body.span.start as usize..].starts_with(';')
    }

    /// Returns whether it warned.
    fn warn_if_empty(&mut self, body: Id<Statement>, keyword: &'static str) -> bool {
        let (is_empty, start) = (self.is_empty(body), self.nodes[body].span.start);
        if is_empty {
            self.warn(Warning::EmptyBody { keyword }, Span::new(start, start + 1));
        }
        is_empty
    }

    fn check_body(&mut self, body: Id<Statement>) {
        let body = &self.nodes[body];
        if let StatementKind::Call(_) = body.kind {
            self.hints.single_body = body.span;
        }
        self.nested(|checker| checker.check_statement(body));
    }

    fn check_assignment(&mut self, target: &Expr, value: &Expr) {
        // A string assigned to an array is one mistake, which the scanner has reported.
        if is_reported(value) {
            return self.check_without_types(slice::from_ref(target));
        }
        let (symbol, expected) = self.place(target, Use::Place);
        let context = || TypeContext::Assigned { target };
        let Some(symbol) = symbol else { return self.expect_value(value, expected, context) };
        if expected == Type::Unknown && self.table[symbol].kind.data_type() != Some(Type::Unknown) {
            self.check_without_types(slice::from_ref(value));
        } else {
            self.flow_assignment(symbol, target.span, |checker| checker.expect_value(value, expected, context));
        }
        self.note_assignment(symbol, target.span, value.span);
    }

    fn check_for(&mut self, variable: &Expr, bounds: [Id<Expr>; 2], body: Id<Statement>) {
        let (symbol, expected) = self.place(variable, Use::Place);
        let bounds = bounds.map(|bound| &self.nodes[bound]);
        let check_body = |checker: &mut Self| checker.in_loop(|checker| checker.check_body(body));
        let check_loop = |checker: &mut Self, last_bound: Effects| {
            checker.warn_if_empty(body, "DO");
            let Some(symbol) = symbol else { return check_body(checker) };
            checker.note_assignment(symbol, variable.span, variable.span);
            checker.usage.counters.push((symbol, variable.span));
            checker.flow_for(symbol, variable.span, bounds, last_bound, check_body);
            checker.usage.counters.pop();
        };
        self.guarded(|checker| checker.check_bounds(variable, expected, bounds), check_loop);
    }

    /// Returns the effects of the last bound, which is evaluated before every round.
    fn check_bounds(&mut self, variable: &Expr, expected: Type, [first, last]: [&Expr; 2]) -> Effects {
        let (reported, context) = (self.findings.len(), || TypeContext::Bound { variable, bounds: [first, last] });
        self.expect_value(first, expected, context);
        // Two bounds of the same wrong type point to one mistake.
        let is_mismatch = |finding: &Finding| {
            matches!(finding.problem, Problem::Semantic(SemanticError::Mismatch { purpose: Purpose::Bound { .. }, .. }))
        };
        let expected = if self.findings[reported..].iter().any(is_mismatch) { Type::Unknown } else { expected };
        self.effects_of(|checker| checker.expect_value(last, expected, context))
    }
}

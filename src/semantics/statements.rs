//! Rules 6 and 10 as they apply to statements.

use std::slice;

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
        match statement.kind {
            StatementKind::Empty => {}
            StatementKind::Assign { target, value } => self.check_assignment(&nodes[target], &nodes[value]),
            StatementKind::Call(call) => self.check_call(&nodes[call], statement.span),
            StatementKind::Group(statements) => self.nested(|checker| checker.check_statements(statements)),
            StatementKind::If { condition, then, otherwise } => self.guarded(
                |checker| _ = checker.value(&nodes[condition]),
                |checker| {
                    checker.in_branch(|checker| {
                        checker.check_body(then, "THEN");
                        match otherwise {
                            Some(otherwise) => checker.check_governed(&nodes[otherwise]),
                            None => checker.check_else(statement),
                        }
                    })
                },
            ),
            StatementKind::While { condition, body } => self.guarded(
                |checker| _ = checker.value(&nodes[condition]),
                |checker| checker.in_loop(|checker| checker.check_body(body, "DO")),
            ),
            StatementKind::For { variable, from, to, body } => self.check_for(&nodes[variable], [from, to], body),
            StatementKind::Error(parts) => self.check_loosely(&nodes[parts]),
        }
    }

    fn check_body(&mut self, body: Id<Statement>, keyword: &'static str) {
        let body = &self.nodes[body];
        if matches!(body.kind, StatementKind::Empty) && self.text[body.span.start as usize..].starts_with(';') {
            self.warn(Warning::EmptyBody { keyword }, Span::new(body.span.start, body.span.start + 1));
        }
        self.check_governed(body);
    }

    fn check_governed(&mut self, body: &'a Statement) {
        if let StatementKind::Call(_) = body.kind {
            self.hints.governed = body.span;
        }
        self.nested(|checker| checker.check_statement(body));
    }

    fn check_assignment(&mut self, target: &Expr, value: &Expr) {
        // A string assigned to an array is one mistake, which the scanner has reported.
        if is_reported(value) {
            return self.check_loosely(slice::from_ref(target));
        }
        let (symbol, expected) = self.place(target, Use::Place);
        match symbol {
            Some(symbol) if expected == Type::Unknown && self.table[symbol].kind.data_type() != Some(Type::Unknown) => {
                self.check_loosely(slice::from_ref(value))
            }
            _ => self.expect_value(value, expected, || Purpose::Assigned { target: target.span }),
        }
        if let Some(symbol) = symbol {
            self.note_assignment(symbol, target.span, value.span);
        }
    }

    fn check_for(&mut self, variable: &Expr, bounds: [Id<Expr>; 2], body: Id<Statement>) {
        let (symbol, expected) = self.place(variable, Use::Place);
        let check_body = |checker: &mut Self| {
            let outer_loops = checker.usage.counters.len();
            if let Some(symbol) = symbol {
                checker.note_assignment(symbol, variable.span, variable.span);
                checker.usage.counters.push((symbol, variable.span));
            }
            checker.in_loop(|checker| checker.check_body(body, "DO"));
            checker.usage.counters.truncate(outer_loops);
        };
        self.guarded(|checker| checker.check_bounds(variable, expected, bounds), check_body);
    }

    fn check_bounds(&mut self, variable: &Expr, expected: Type, bounds: [Id<Expr>; 2]) {
        let reported = self.findings.len();
        for bound in bounds {
            // Two bounds of the same wrong type point to one mistake.
            let is_mismatch = |finding: &Finding| {
                matches!(
                    finding.problem,
                    Problem::Semantic(SemanticError::Mismatch { purpose: Purpose::Bound { .. }, .. })
                )
            };
            let expected = if self.findings[reported..].iter().any(is_mismatch) { Type::Unknown } else { expected };
            self.expect_value(&self.nodes[bound], expected, || Purpose::Bound { variable: variable.span });
        }
    }
}

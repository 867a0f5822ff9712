//! The code for each kind of statement.

use super::Generator;
use crate::ast::{Expr, Id, List, Statement, StatementKind};
use crate::machine::Opcode::*;
use crate::source::Span;

impl Generator<'_> {
    pub(super) fn statements(&mut self, statements: List<Statement>) {
        for statement in &self.nodes[statements] {
            self.statement(statement);
        }
    }

    fn body(&mut self, body: Id<Statement>) {
        self.nested(|it| it.statement(&it.nodes[body]));
    }

    fn statement(&mut self, &Statement { kind, span }: &Statement) {
        let nodes = self.nodes;
        let head = |last: Id<Expr>| Span::new(span.start, nodes[last].span.end);
        match kind {
            StatementKind::Empty | StatementKind::Error(_) => {}
            StatementKind::Group(statements) => self.nested(|it| it.statements(statements)),
            StatementKind::Assign { target, value } => {
                self.start_statement(span);
                self.address(&nodes[target]);
                self.value(&nodes[value]);
                self.emit(Store, span);
            }
            StatementKind::Call(call) => {
                self.start_statement(span);
                let routine = self.mention(nodes[call].name);
                self.call(&routine, &nodes[nodes[call].to], span);
            }
            StatementKind::If { condition, then, otherwise } => {
                self.if_statement(&nodes[condition], then, otherwise, head(condition))
            }
            StatementKind::While { condition, body } => self.while_statement(&nodes[condition], body, head(condition)),
            StatementKind::For { variable, from, to, body } => {
                self.for_statement(&nodes[variable], [&nodes[from], &nodes[to]], body, head(to))
            }
        }
    }

    /// Condition, `FJ L1`, statement, `J L2`, L1: statement, L2:.
    fn if_statement(&mut self, condition: &Expr, then: Id<Statement>, otherwise: Option<Id<Statement>>, head: Span) {
        self.start_statement(head);
        self.value(condition);
        let if_false = self.emit_forward_jump(JumpIfFalse, head);
        self.body(then);
        let Some(otherwise) = otherwise else { return self.patch_jump(if_false) };
        let to_end = self.emit_forward_jump(Jump, head);
        self.patch_jump(if_false);
        self.body(otherwise);
        self.patch_jump(to_end);
    }

    /// L1: condition, `FJ L2`, statement, `J L1`, L2:.
    fn while_statement(&mut self, condition: &Expr, body: Id<Statement>, head: Span) {
        let test = self.here();
        self.start_statement(head);
        self.value(condition);
        let to_end = self.emit_forward_jump(JumpIfFalse, head);
        self.body(body);
        self.emit_with(Jump, test as i32, head);
        self.patch_jump(to_end);
    }

    /// The variable's address stays on the stack, and the last value is worked out before every round.
    fn for_statement(&mut self, variable: &Expr, [first, last]: [&Expr; 2], body: Id<Statement>, head: Span) {
        self.start_statement(head);
        self.address(variable);
        self.emit(Copy, head);
        self.value(first);
        [Store, Copy, LoadIndirect].into_iter().for_each(|opcode| self.emit(opcode, head));
        let test = self.here();
        self.value(last);
        self.emit(LessOrEqual, head);
        let to_end = self.emit_forward_jump(JumpIfFalse, head);
        self.body(body);

        self.start_statement(head);
        [Copy, Copy, LoadIndirect].into_iter().for_each(|opcode| self.emit(opcode, head));
        self.emit_with(LoadConstant, 1, head);
        [Add, Store, Copy, LoadIndirect].into_iter().for_each(|opcode| self.emit(opcode, head));
        self.emit_with(Jump, test as i32, head);
        self.patch_jump(to_end);
        self.emit_with(LowerTop, 1, head);
    }
}

use std::slice;

use super::Layout;
use crate::ast::{Applied, Expr, ExprKind};
use crate::format::Spacing;
use crate::scanner::TokenKind as T;

impl Layout<'_> {
    pub(super) fn expression(&mut self, expression: &Expr) {
        let nodes = self.nodes;
        match expression.kind {
            ExprKind::Number(_) | ExprKind::Char(_) | ExprKind::Name(_) => self.token(),
            ExprKind::Indexed(element) => self.element(&nodes[element]),
            ExprKind::Call(call) => self.call(&nodes[call]),
            ExprKind::Parenthesized(inner) => self.bracketed(slice::from_ref(&nodes[inner]), Self::expression),
            ExprKind::Signed(_, value) => {
                self.token();
                self.expression(&nodes[value]);
            }
            ExprKind::Chain(operands) => self.operands(nodes[operands].iter().map(|operand| &operand.value)),
            ExprKind::Comparison(_, left, right) => self.operands([&nodes[left], &nodes[right]].into_iter()),
            ExprKind::Error(_) => {}
        }
    }

    /// `name(arguments)`, or the name alone.
    pub(super) fn call(&mut self, call: &Applied) {
        self.token();
        if self.at(T::LeftParen) {
            self.bracketed(&self.nodes[call.to], Self::expression);
        }
    }

    /// `name(.index.)(.index.)`
    fn element(&mut self, element: &Applied) {
        self.token();
        for index in &self.nodes[element.to] {
            self.bracketed(slice::from_ref(index), Self::expression);
        }
    }

    /// A wrapped line starts with its operator.
    fn operands<'e>(&mut self, operands: impl Iterator<Item = &'e Expr>) {
        self.aligned(|layout| {
            for (index, operand) in operands.enumerate() {
                if index > 0 {
                    layout.spacing(Spacing::Wrap);
                    layout.token();
                    layout.spacing(Spacing::Space);
                }
                layout.expression(operand);
            }
        });
    }
}

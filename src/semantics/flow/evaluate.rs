//! The value of an expression, for given values of its variables.

use crate::ast::{Expr, ExprKind, Nodes, Operator};
use crate::nesting::with_stack;
use crate::scanner::Name;
use crate::semantics::scopes::Scopes;
use crate::semantics::table::{Constant, Kind, SymbolId, SymbolTable};

/// Works only while the scope of the expressions is the current one. A character's value is its code.
#[derive(Clone, Copy)]
pub(super) struct Evaluator<'a> {
    pub nodes: &'a Nodes,
    pub scopes: &'a Scopes,
    pub table: &'a SymbolTable,
    pub depth: usize,
}

/// Gives the value of a variable, of every element of an array, or of a function without arguments.
pub(super) type Values<'a> = &'a mut dyn FnMut(SymbolId) -> Option<i32>;

impl Evaluator<'_> {
    /// The value of an expression that is made of constants alone.
    pub fn constant(self, expr: &Expr) -> Option<i32> {
        self.value(expr, &mut |_| None)
    }

    /// `None` if the value is not known, or on an overflow or a division by zero.
    pub fn value(self, expr: &Expr, values: Values) -> Option<i32> {
        let (nodes, inner) = (self.nodes, self.deeper());
        with_stack(self.depth, || match expr.kind {
            ExprKind::Number(number) => number.try_into().ok(),
            ExprKind::Char(character) => Some(character.into()),
            ExprKind::Name(name) => self.named_value(name, values),
            ExprKind::Indexed(element) => self.named_value(nodes[element].name.name, values),
            ExprKind::Parenthesized(operand) => inner.value(&nodes[operand], values),
            ExprKind::Signed(sign, operand) => fold(0, sign, inner.value(&nodes[operand], values)?),
            ExprKind::Chain(operands) => nodes[operands].iter().try_fold(0, |left, operand| {
                let right = inner.value(&operand.value, values)?;
                operand.operator.map_or(Some(right), |operator| fold(left, operator, right))
            }),
            ExprKind::Call(_) | ExprKind::Comparison(..) | ExprKind::Error(_) => None,
        })
    }

    pub fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    fn named_value(self, name: Name, values: Values) -> Option<i32> {
        let symbol = self.scopes.symbol(name)?;
        match self.table[symbol].kind {
            Kind::Constant(Constant::Integer(number)) => Some(number),
            Kind::Constant(Constant::Char(character)) => Some(character.into()),
            _ => values(symbol),
        }
    }
}

/// `None` on an overflow or a division by zero.
pub(in crate::semantics) fn fold(left: i32, operator: Operator, right: i32) -> Option<i32> {
    match operator {
        Operator::Plus => left.checked_add(right),
        Operator::Minus => left.checked_sub(right),
        Operator::Times => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
    }
}

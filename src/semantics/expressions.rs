//! Rules 8 and 10: the types of expressions.

use std::slice;

use super::advice::TypeContext;
use super::flow::fold;
use super::table::{Constant, Kind, SymbolId, Type};
use super::{Checker, Recorder};
use crate::ast::*;
use crate::diagnostics::problems::{Use, ValueType, Warning};
use crate::scanner::span_of_next_token;
use crate::source::Span;

/// What is known of an expression. Its type is never an array.
#[derive(Clone, Copy)]
pub(super) struct ValueInfo {
    pub data_type: Type,
    pub constant: Option<i32>,
}

impl From<Type> for ValueInfo {
    fn from(data_type: Type) -> Self {
        Self { data_type, constant: None }
    }
}

impl<R: Recorder> Checker<'_, R> {
    #[inline(always)]
    pub(super) fn value(&mut self, expr: &Expr) -> ValueInfo {
        let known = match expr.kind {
            ExprKind::Number(number) => {
                ValueInfo { data_type: Type::Integer, constant: self.number(number, expr.span) }
            }
            ExprKind::Char(_) => Type::Char.into(),
            ExprKind::Name(name) => self.named_value(Ident { name, span: expr.span }, &[], expr.span),
            _ => self.nested(|checker| checker.compound_value(expr)),
        };
        self.note_type(expr, known.data_type);
        known
    }

    fn compound_value(&mut self, expr: &Expr) -> ValueInfo {
        let nodes = self.nodes;
        match expr.kind {
            ExprKind::Indexed(element) => self.named_value(nodes[element].name, &nodes[nodes[element].to], expr.span),
            ExprKind::Call(call) => self.function_call(&nodes[call], expr.span).into(),
            ExprKind::Parenthesized(inner) => self.value(&nodes[inner]),
            ExprKind::Signed(sign, operand) => {
                let known = self.value(&nodes[operand]);
                let constant = known.constant.and_then(|value| fold(0, sign, value));
                let agrees = self.agree(known.data_type, Type::Integer, &nodes[operand], || TypeContext::Operand);
                ValueInfo { data_type: if agrees { Type::Integer } else { Type::Unknown }, constant }
            }
            ExprKind::Chain(operands) => self.chain(&nodes[operands]),
            ExprKind::Comparison(_, left, right) => {
                let left = &nodes[left];
                let reported = self.findings.len();
                let expected = self.value(left).data_type;
                if expected == Type::Unknown && self.findings.len() > reported {
                    self.check_without_types(slice::from_ref(&nodes[right]));
                } else {
                    self.expect_value(&nodes[right], expected, || TypeContext::Compared { left });
                }
                Type::Unknown.into()
            }
            ExprKind::Error(parts) => {
                self.check_without_types(&nodes[parts]);
                Type::Unknown.into()
            }
            ExprKind::Number(_) | ExprKind::Char(_) | ExprKind::Name(_) => self.value(expr),
        }
    }

    fn chain(&mut self, operands: &[Operand]) -> ValueInfo {
        let mut total = ValueInfo::from(Type::Integer);
        for Operand { operator, value: operand } in operands {
            // A sign before a character is the same mistake as the operator after it.
            let (sign, value) = match operand.kind {
                ExprKind::Signed(sign, unsigned) => (Some(sign), &self.nodes[unsigned]),
                _ => (None, operand),
            };
            let mut known = self.value(value);
            if let Some(sign) = sign {
                known.constant = known.constant.and_then(|value| fold(0, sign, value));
                self.note_type(operand, if known.data_type == Type::Integer { Type::Integer } else { Type::Unknown });
            }
            match known.data_type {
                Type::Integer => self.note_agreement(value, || TypeContext::Operand),
                Type::Char if total.data_type == Type::Integer => {
                    self.report_character_operand(value, operator.is_none(), operands)
                }
                Type::Char => self.note_conflict(value, TypeContext::Operand, None),
                _ => {}
            }
            if known.data_type != Type::Integer {
                total.data_type = Type::Unknown;
            }
            if (*operator, known.constant) == (Some(Operator::Divide), Some(0)) {
                self.warn(Warning::DivisionByZero, value.span);
            }
            total.constant = match (*operator, total.constant, known.constant) {
                (None, ..) => known.constant,
                (Some(operator), Some(left), Some(right)) => fold(left, operator, right),
                _ => None,
            };
        }
        total
    }

    #[cold]
    fn report_character_operand(&mut self, value: &Expr, is_first: bool, operands: &[Operand]) {
        let noticed =
            if is_first { span_of_next_token(self.text, value.span.end) } else { self.last_character(value.span) };
        self.report_mismatch(value, ValueType::Char, TypeContext::Operand, noticed);
        // `c - '0'` shows that `c` is meant to be a character.
        if operands.iter().any(|operand| matches!(operand.value.kind, ExprKind::Char(_))) {
            self.note_agreement(value, || TypeContext::Operand);
        }
    }

    #[inline(always)]
    pub(super) fn expect_value<'e>(&mut self, expr: &Expr, expected: Type, context: impl FnOnce() -> TypeContext<'e>) {
        self.hints.expected = (expected, expr.span.start);
        let found = self.value(expr).data_type;
        self.agree(found, expected, expr, context);
    }

    /// Reports a mismatch. Returns whether the `value` has a type, and it is not the wrong one.
    #[inline(always)]
    pub(super) fn agree<'e>(
        &mut self,
        found: Type,
        expected: Type,
        value: &Expr,
        context: impl FnOnce() -> TypeContext<'e>,
    ) -> bool {
        let found = match (expected, found) {
            (Type::Integer, Type::Char) => ValueType::Char,
            (Type::Char, Type::Integer) => ValueType::Integer,
            (Type::Integer, Type::Integer) | (Type::Char, Type::Char) => {
                self.note_agreement(value, context);
                return true;
            }
            _ => return found != Type::Unknown,
        };
        self.report_mismatch(value, found, context(), self.last_character(value.span));
        false
    }

    #[inline(always)]
    fn named_value(&mut self, name: Ident, indexes: &[Expr], whole: Span) -> ValueInfo {
        let symbol = self.resolve(name, Use::Value);
        let data_type = match symbol.map(|symbol| (symbol, self.table[symbol].kind)) {
            Some((symbol, Kind::Variable { data_type, .. } | Kind::Parameter { data_type, .. })) => {
                let element = self.element(name, Some(symbol), data_type, indexes, whole);
                self.note_read(symbol, name.span);
                self.flow.read(symbol);
                return element.into();
            }
            Some((symbol, Kind::Constant(Constant::Integer(value)))) if indexes.is_empty() => {
                return ValueInfo {
                    data_type: Type::Integer,
                    constant: self.usage.may_rely_on(symbol).then_some(value),
                };
            }
            Some((_, Kind::Constant(value))) => value.data_type(),
            Some((symbol, Kind::Routine { result: Some(result), .. })) => {
                if indexes.is_empty() {
                    self.check_arguments(name, symbol, &[], whole);
                }
                result
            }
            Some((symbol, Kind::Type(_) | Kind::Routine { result: None, .. })) => {
                self.report_wrong_kind(name, symbol, Use::Value);
                Type::Unknown
            }
            None => Type::Unknown,
        };
        self.element(name, symbol, data_type, indexes, whole).into()
    }

    /// For the parts of a construct that is already wrong. A variable there may be a whole array, and may be set.
    pub(super) fn check_without_types(&mut self, parts: &[Expr]) {
        for part in parts {
            match self.as_variable(part) {
                Some((name, indexes)) => {
                    if let Some(symbol) = self.resolve(name, Use::Value) {
                        self.note_variable_type(part, symbol, indexes.len());
                        self.usage.may_set(symbol);
                        if self.table[symbol].kind.has_no_value() {
                            self.report_wrong_kind(name, symbol, Use::Value);
                        }
                    }
                    self.nested(|checker| checker.index(name, None, Type::Unknown, indexes, part.span));
                }
                None => {
                    self.value(part);
                }
            }
        }
    }

    fn note_variable_type(&mut self, variable: &Expr, symbol: SymbolId, indexes: usize) {
        let kind = self.table[symbol].kind;
        if let Some(data_type) = kind.data_type()
            && !kind.has_no_value()
            && self.table.rank_of(data_type) as usize == indexes
        {
            self.note_type(variable, self.table.shape_of(data_type).1);
        }
    }
}

//! Rules 6 to 10 as they apply to expressions.

use super::Checker;
use super::table::{Constant, Kind, SymbolId, Type};
use crate::ast::*;
use crate::diagnostics::problems::{Meaning, Purpose, Use, Warning};
use crate::scanner::span_of_next_token;
use crate::source::{Span, is_line_break};

/// What is known of an expression. Its type is never an array.
#[derive(Clone, Copy)]
pub(super) struct Known {
    data_type: Type,
    constant: Option<i32>,
}

impl From<Type> for Known {
    fn from(data_type: Type) -> Self {
        Self { data_type, constant: None }
    }
}

/// Stands for the last token of a span.
fn last_byte(span: Span) -> Span {
    Span::new(span.end.saturating_sub(1).max(span.start), span.end)
}

impl<'a> Checker<'a> {
    #[inline(always)]
    pub(super) fn value(&mut self, expr: &Expr) -> Known {
        match expr.kind {
            ExprKind::Number(number) => Known { data_type: Type::Integer, constant: self.number(number, expr.span) },
            ExprKind::Char(_) => Type::Char.into(),
            ExprKind::Name(name) => self.named_value(Ident { name, span: expr.span }, &[], expr.span),
            _ => self.nested(|checker| checker.compound_value(expr)),
        }
    }

    fn compound_value(&mut self, expr: &Expr) -> Known {
        let nodes = self.nodes;
        match expr.kind {
            ExprKind::Indexed(element) => self.named_value(nodes[element].name, &nodes[nodes[element].to], expr.span),
            ExprKind::Call(call) => self.function_call(&nodes[call], expr.span).into(),
            ExprKind::Parenthesized(inner) => self.value(&nodes[inner]),
            ExprKind::Signed(sign, operand) => {
                let known = self.value(&nodes[operand]);
                let constant = known.constant.and_then(|value| fold(0, sign, value));
                let agrees = self.agree(known.data_type, Type::Integer, nodes[operand].span, || Purpose::Operand);
                Known { data_type: if agrees { Type::Integer } else { Type::Unknown }, constant }
            }
            ExprKind::Chain(operands) => self.chain(&nodes[operands]),
            ExprKind::Comparison(_, left, right) => {
                let left = &nodes[left];
                let reported = self.findings.len();
                let expected = self.value(left).data_type;
                if expected == Type::Unknown && self.findings.len() > reported {
                    self.check_loosely(&[nodes[right]]);
                } else {
                    self.expect_value(&nodes[right], expected, || Purpose::Compared { left: left.span });
                }
                Type::Unknown.into()
            }
            ExprKind::Error(parts) => {
                self.check_loosely(&nodes[parts]);
                Type::Unknown.into()
            }
            ExprKind::Number(_) | ExprKind::Char(_) | ExprKind::Name(_) => self.value(expr),
        }
    }

    fn chain(&mut self, operands: &[Operand]) -> Known {
        let mut total = Known::from(Type::Integer);
        for Operand { operator, value } in operands {
            // A sign before a character is the same mistake as the operator after it.
            let (sign, value) = match value.kind {
                ExprKind::Signed(sign, unsigned) => (sign, &self.nodes[unsigned]),
                _ => (Operator::Plus, value),
            };
            let mut known = self.value(value);
            known.constant = known.constant.and_then(|value| fold(0, sign, value));
            if known.data_type != Type::Integer {
                if known.data_type == Type::Char && total.data_type == Type::Integer {
                    let noticed = if operator.is_none() {
                        span_of_next_token(self.text, value.span.end)
                    } else {
                        last_byte(value.span)
                    };
                    self.error_at(
                        Meaning::Mismatch { purpose: Purpose::Operand, expected: "INTEGER", found: "CHAR" },
                        value.span,
                        noticed,
                    );
                }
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

    #[inline(always)]
    pub(super) fn expect_value(&mut self, expr: &Expr, expected: Type, purpose: impl FnOnce() -> Purpose) {
        let found = self.value(expr).data_type;
        self.agree(found, expected, expr.span, purpose);
    }

    #[inline(always)]
    fn agree(&mut self, found: Type, expected: Type, span: Span, purpose: impl FnOnce() -> Purpose) -> bool {
        let (expected, found) = match (expected, found) {
            (Type::Integer, Type::Char) => ("INTEGER", "CHAR"),
            (Type::Char, Type::Integer) => ("CHAR", "INTEGER"),
            _ => return found != Type::Unknown,
        };
        self.error_at(Meaning::Mismatch { purpose: purpose(), expected, found }, span, last_byte(span));
        false
    }

    #[inline(always)]
    fn named_value(&mut self, name: Ident, indexes: &[Expr], whole: Span) -> Known {
        let symbol = self.resolve(name, Use::Value);
        let data_type = match symbol.map(|symbol| (symbol, self.table[symbol].kind)) {
            Some((symbol, Kind::Variable { data_type, .. } | Kind::Parameter { data_type, .. })) => {
                let element = self.element(name, Some(symbol), data_type, indexes, whole);
                self.note_read(symbol, name.span);
                return element.into();
            }
            Some((_, Kind::Constant(Constant::Integer(value)))) if indexes.is_empty() => {
                return Known { data_type: Type::Integer, constant: Some(value) };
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

    /// The name and indexes of an expression that has the form of a variable.
    fn as_variable(&self, expr: &Expr) -> Option<(Ident, &'a [Expr])> {
        let nodes = self.nodes;
        match expr.kind {
            ExprKind::Name(name) => Some((Ident { name, span: expr.span }, &[])),
            ExprKind::Indexed(element) => Some((nodes[element].name, &nodes[nodes[element].to])),
            _ => None,
        }
    }

    pub(super) fn symbol_of(&self, variable: &Expr) -> Option<SymbolId> {
        self.scopes.symbol(self.as_variable(variable)?.0.name)
    }

    /// Rule 6. The symbol is `None` and the type unknown if `expr` is no place.
    pub(super) fn place(&mut self, expr: &Expr, wanted: Use) -> (Option<SymbolId>, Type) {
        let Some((name, indexes)) = self.as_variable(expr) else { return (None, Type::Unknown) };
        let place = self.resolve(name, wanted).and_then(|symbol| match self.table[symbol].kind {
            Kind::Variable { data_type, .. } | Kind::Parameter { data_type, .. } => Some((symbol, data_type)),
            Kind::Routine { result: Some(result), .. } if self.usage.of(symbol).is_open => Some((symbol, result)),
            _ => {
                self.report_wrong_kind(name, symbol, wanted);
                None
            }
        });
        let symbol = place.map(|(symbol, _)| symbol);
        (
            symbol,
            self.element(name, symbol, place.map_or(Type::Unknown, |(_, data_type)| data_type), indexes, expr.span),
        )
    }

    /// Rule 7.
    #[inline(always)]
    fn element(
        &mut self,
        name: Ident,
        symbol: Option<SymbolId>,
        data_type: Type,
        indexes: &[Expr],
        whole: Span,
    ) -> Type {
        if indexes.is_empty() && !matches!(data_type, Type::Array(_)) {
            data_type
        } else {
            self.index(name, symbol, data_type, indexes, whole)
        }
    }

    fn index(
        &mut self,
        name: Ident,
        symbol: Option<SymbolId>,
        declared_type: Type,
        indexes: &[Expr],
        whole: Span,
    ) -> Type {
        let miscount = |checker: &Self| Meaning::IndexCount {
            name: name.span,
            declared: symbol.and_then(|symbol| checker.table[symbol].span),
            expected: checker.table.rank_of(declared_type) as usize,
            found: indexes.len(),
        };
        let mut data_type = declared_type;
        for index in indexes {
            let known = self.value(index);
            if matches!(data_type, Type::Integer | Type::Char) {
                self.error_at(miscount(self), index.span, last_byte(index.span));
                data_type = Type::Unknown;
                continue;
            }
            self.agree(known.data_type, Type::Integer, index.span, || Purpose::Index);
            if let Type::Array(array) = data_type {
                let length = self.table[array].length;
                if let Some(value) = known.constant.filter(|&value| !(0..=i64::from(length)).contains(&value.into())) {
                    self.warn(Warning::IndexOutOfRange { index: value, length }, index.span);
                }
                data_type = self.table[array].element;
            }
        }
        if let Type::Array(_) = data_type {
            self.error_at(miscount(self), whole, last_byte(whole));
            symbol.into_iter().for_each(|symbol| self.usage.excuse(symbol));
            return Type::Unknown;
        }
        data_type
    }

    fn function_call(&mut self, call: &Applied, whole: Span) -> Type {
        let arguments = &self.nodes[call.to];
        if let Some(symbol) = self.resolve(call.name, Use::Function) {
            if let Kind::Routine { result: Some(result), .. } = self.table[symbol].kind {
                self.check_arguments(call.name, symbol, arguments, whole);
                return result;
            }
            let wanted = if self.table[symbol].kind.has_no_value() { Use::Value } else { Use::Function };
            self.report_wrong_kind(call.name, symbol, wanted);
        }
        self.check_loosely(arguments);
        Type::Unknown
    }

    /// Rule 9. `whole` ends where the call does.
    pub(super) fn check_arguments(&mut self, name: Ident, routine: SymbolId, arguments: &[Expr], whole: Span) {
        let Kind::Routine { scope, parameters, .. } = self.table[routine].kind else { return };
        let expected = parameters as usize;
        let is_miscounted = arguments.len() != expected && !self.text[whole].contains(is_line_break);
        let (matched, extra) = arguments.split_at(expected.min(arguments.len()));
        for (index, argument) in matched.iter().enumerate() {
            let parameter = self.table[self.table[scope].symbols[index]];
            let Kind::Parameter { data_type, by_reference, .. } = parameter.kind else { continue };
            let found =
                if by_reference { self.var_argument(argument, parameter.span) } else { self.value(argument).data_type };
            self.agree(found, data_type, argument.span, || Purpose::Argument {
                routine: name.span,
                parameter: parameter.span,
                is_miscounted,
            });
        }
        if arguments.len() != expected {
            let problem = Meaning::ArgumentCount {
                routine: name.span,
                declared: self.table[routine].span,
                expected,
                found: arguments.len(),
            };
            let last_matched = matched.last().map_or(name.span, |argument| argument.span);
            match extra.first().zip(extra.last()) {
                None => self.error_at(problem, Span::new(name.span.start, whole.end), last_byte(last_matched)),
                Some((first, last)) => {
                    self.error_at(problem, first.span.to(last.span), span_of_next_token(self.text, last_matched.end))
                }
            }
            self.check_loosely(extra);
        }
    }

    fn var_argument(&mut self, argument: &Expr, parameter: Option<Span>) -> Type {
        if self.as_variable(argument).is_none() {
            if !matches!(argument.kind, ExprKind::Error(_)) {
                self.error(Meaning::ArgumentNotAPlace { parameter }, argument.span);
            }
            self.check_loosely(&[*argument]);
            return Type::Unknown;
        }
        let (symbol, data_type) = self.place(argument, Use::VarArgument);
        symbol.into_iter().for_each(|symbol| self.usage.may_set(symbol));
        data_type
    }

    /// For the parts of a construct that is already wrong. A variable there may be a whole array, and may be set.
    pub(super) fn check_loosely(&mut self, parts: &[Expr]) {
        for part in parts {
            match self.as_variable(part) {
                Some((name, indexes)) => {
                    if let Some(symbol) = self.resolve(name, Use::Value) {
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
}

fn fold(left: i32, operator: Operator, right: i32) -> Option<i32> {
    match operator {
        Operator::Plus => left.checked_add(right),
        Operator::Minus => left.checked_sub(right),
        Operator::Times => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
    }
}

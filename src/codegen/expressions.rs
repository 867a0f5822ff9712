//! The code that leaves a value, or an address, on top of the stack.

use super::{Generator, IndexBase, IndexCheck};
use crate::ast::{Expr, ExprKind, Ident, Operand, Operator};
use crate::diagnostics::problems::running::leading_minus;
use crate::machine::Opcode::{self, *};
use crate::machine::{Guard, header};
use crate::scanner::TokenKind;
use crate::semantics::{Constant, Kind, Mention, Type};
use crate::source::Span;

impl<'a> Generator<'a> {
    pub(super) fn value(&mut self, expr: &Expr) {
        let (nodes, span) = (self.nodes, expr.span);
        self.nested(|it| match expr.kind {
            ExprKind::Number(number) => it.emit_with(LoadConstant, number as i32, span),
            ExprKind::Char(character) => it.emit_with(LoadConstant, character.into(), span),
            ExprKind::Name(_) | ExprKind::Indexed(_) | ExprKind::Call(_) => it.named_value(expr),
            ExprKind::Parenthesized(inner) => it.value(&nodes[inner]),
            ExprKind::Signed(sign, operand) => {
                it.value(&nodes[operand]);
                if sign == Operator::Minus {
                    it.emit(Negate, span);
                }
            }
            ExprKind::Chain(operands) => it.chain(&nodes[operands], span),
            ExprKind::Comparison(comparison, left, right) => {
                it.value(&nodes[left]);
                it.value(&nodes[right]);
                it.emit(comparing(comparison), span);
            }
            ExprKind::Error(_) => {}
        });
    }

    fn chain(&mut self, operands: &[Operand], whole: Span) {
        if let [first, Operand { operator: Some(Operator::Plus | Operator::Minus), .. }, ..] = operands
            && let ExprKind::Signed(Operator::Minus, _) = first.value.kind
        {
            self.out.warnings.push(leading_minus(first.value.span, whole, self.text));
        }
        for Operand { operator, value } in operands {
            self.value(value);
            let so_far = Span::new(whole.start, value.span.end);
            match operator {
                None => {}
                Some(Operator::Plus) => self.emit(Add, so_far),
                Some(Operator::Minus) => self.emit(Subtract, so_far),
                Some(Operator::Times) => self.emit(Multiply, so_far),
                // If it fails, the divisor is to blame.
                Some(Operator::Divide) => self.emit(Divide, value.span),
            }
        }
    }

    /// What the name in an expression stands for, and its indexes or arguments.
    fn applied(&mut self, expr: &Expr) -> (Mention, &'a [Expr]) {
        let nodes = self.nodes;
        match expr.kind {
            ExprKind::Name(name) => (self.mention(Ident { name, span: expr.span }), &[]),
            ExprKind::Indexed(id) | ExprKind::Call(id) => (self.mention(nodes[id].name), &nodes[nodes[id].to]),
            _ => unreachable!("the checker lets only names stand for places"),
        }
    }

    fn named_value(&mut self, expr: &Expr) {
        let (name, parts) = self.applied(expr);
        match self.table[name.symbol].kind {
            Kind::Constant(Constant::Integer(number)) => self.emit_with(LoadConstant, number, expr.span),
            Kind::Constant(Constant::Char(character)) => self.emit_with(LoadConstant, character.into(), expr.span),
            Kind::Routine { .. } => self.call(&name, parts, expr.span),
            Kind::Variable { offset, .. } | Kind::Parameter { offset, by_reference: false, .. } if parts.is_empty() => {
                self.emit_with_distance(LoadValue, &name, offset, expr.span)
            }
            _ => {
                self.place(&name, parts);
                self.emit(LoadIndirect, expr.span);
            }
        }
    }

    pub(super) fn address(&mut self, place: &Expr) {
        let (name, indexes) = self.applied(place);
        self.place(&name, indexes);
    }

    fn place(&mut self, name: &Mention, indexes: &[Expr]) {
        let kind = self.table[name.symbol].kind;
        let load = if let Kind::Parameter { by_reference: true, .. } = kind { LoadValue } else { LoadAddress };
        self.emit_with_distance(load, name, kind.offset().unwrap_or(header::RESULT as u32), name.name.span);

        let mut data_type = kind.data_type();
        for (index, dimension) in indexes.iter().zip(0..) {
            let Some(Type::Array(array)) = data_type else { break };
            let array = self.table[array];
            self.value(index);
            if self.index_base == IndexBase::One {
                self.emit_with(LoadConstant, 1, index.span);
                self.emit(Subtract, index.span);
            }
            self.out.map.indexes.push(IndexCheck { address: self.here(), array: name.symbol, dimension });
            let size = self.table.size_of(array.element) as i32;
            self.emit_guarded(LoadConstant, size, Guard::Index { length: array.length }, index.span);
            self.emit(Multiply, index.span);
            self.emit(Add, index.span);
            data_type = Some(array.element);
        }
    }

    /// `INT 4`, the arguments, `DCT` 4 + their number, `CALL`. A built-in routine is one instruction.
    pub(super) fn call(&mut self, routine: &Mention, arguments: &[Expr], whole: Span) {
        let Some(&address) = self.addresses.get(&routine.symbol) else {
            arguments.iter().for_each(|argument| self.value(argument));
            return self.emit(built_in(self.table[routine.symbol].spelling(self.text)), whole);
        };
        self.emit_with(RaiseTop, header::SIZE as i32, whole);
        for (index, argument) in arguments.iter().enumerate() {
            match self.table[routine.symbol.parameter(index)].kind {
                Kind::Parameter { by_reference: true, .. } => self.address(argument),
                _ => self.value(argument),
            }
        }
        self.emit_with(LowerTop, (header::SIZE + arguments.len()) as i32, whole);
        self.emit_with_distance(Call, routine, address, whole);
    }
}

fn comparing(comparison: TokenKind) -> Opcode {
    match comparison {
        TokenKind::Equal => Equal,
        TokenKind::NotEqual => NotEqual,
        TokenKind::Less => Less,
        TokenKind::LessEqual => LessOrEqual,
        TokenKind::Greater => Greater,
        TokenKind::GreaterEqual => GreaterOrEqual,
        other => unreachable!("{other:?} is no comparison"),
    }
}

fn built_in(name: &str) -> Opcode {
    match name {
        "READI" => ReadInteger,
        "READC" => ReadChar,
        "WRITEI" => WriteInteger,
        "WRITEC" => WriteChar,
        "WRITELN" => WriteLine,
        other => unreachable!("`{other}` is not built in"),
    }
}

//! Decodes arithmetic. Words wrap round, so sums and products can be regrouped freely.

use super::decode::Decoder;
use super::op::{Divisor, Op, Operator};
use super::operand::{Linear, Location, Sum, Word};
use super::places::Value;
use crate::machine::Opcode;

fn copying(to: Word, x: Linear) -> Op {
    match x.times {
        0 => Op::Set { to: to.into(), value: x.plus },
        1 => Op::Copy { to: to.into(), x: Sum { at: x.at, plus: x.plus } },
        _ => Op::Scale { to, x },
    }
}

impl Decoder<'_> {
    pub fn pop_number(&mut self) -> Linear {
        let value = self.pop();
        self.number(value)
    }

    pub fn sum_of(&mut self, x: Linear) -> Sum {
        if x.times == 1 { Sum { at: x.at, plus: x.plus } } else { Sum { at: self.word_of(x).into(), plus: 0 } }
    }

    pub fn word_of(&mut self, x: Linear) -> Word {
        x.as_word().unwrap_or_else(|| self.produce(|to| copying(to, x)))
    }

    /// The op that works out `x` writes it straight there if it is the last, or if the place `is_free` meanwhile.
    pub fn assign(&mut self, to: Location, x: Linear, is_free: bool) {
        let producer = x.as_word().and_then(|word| self.producer(word));
        if producer.is_some_and(|op| (is_free || op + 1 == self.ops.len()) && self.ops[op].op.redirect(to)) {
            return;
        }
        let op = match (to.as_word(), x.as_constant()) {
            (Some(to), _) => copying(to, x),
            (None, Some(value)) => Op::Set { to, value },
            (None, None) => Op::Copy { to, x: self.sum_of(x) },
        };
        self.emit(op);
    }

    pub fn calculate(&mut self, opcode: Opcode) {
        let y = self.pop_number();
        let x = if opcode == Opcode::Negate { Linear::constant(0) } else { self.pop_number() };
        let result = match (opcode, x.as_constant(), y.as_constant()) {
            (Opcode::Add, ..) => self.add(x, y),
            (Opcode::Multiply, Some(factor), _) => self.scale(y, factor),
            (Opcode::Multiply, _, Some(factor)) => self.scale(x, factor),
            (Opcode::Multiply, ..) => self.operate(Operator::Multiply, x, y),
            (Opcode::Divide, ..) => self.divide(x, y),
            _ => self.remainder(x, y).unwrap_or_else(|| self.add(x, y.scaled(-1))),
        };
        self.push(Value::Number(result));
    }

    fn operate(&mut self, operator: Operator, x: Linear, y: Linear) -> Linear {
        let (x, y) = (self.sum_of(x), self.sum_of(y));
        Linear::of(self.produce(|to| Op::Calculate { operator, to, x, y }))
    }

    pub fn add(&mut self, x: Linear, y: Linear) -> Linear {
        let plus = x.plus.wrapping_add(y.plus);
        match (x.times, y.times) {
            (0, _) => Linear { plus, ..y },
            (_, 0) => Linear { plus, ..x },
            (1, 1) => self.operate(Operator::Add, x, y),
            (1, -1) => self.operate(Operator::Subtract, x, y.scaled(-1)),
            (_, times) => Linear::of(self.produce(|to| Op::Combine { to, x: Linear { plus, ..x }, y: y.at, times })),
        }
    }

    pub fn scale(&mut self, x: Linear, factor: i32) -> Linear {
        let product = x.scaled(factor);
        if product.times != 0 {
            return product;
        }
        if x.may_fail() {
            self.emit(Op::Check { index: x.at.index });
        }
        Linear::constant(product.plus)
    }

    fn divide(&mut self, x: Linear, y: Linear) -> Linear {
        let Some(divisor) = y.as_constant().and_then(Divisor::new) else { return self.operate(Operator::Divide, x, y) };
        let x = self.sum_of(x);
        Linear::of(self.produce(|to| Op::DivideBy { to, x, divisor }))
    }

    /// `whole - part`, if the last ops made `part` from `whole` by dividing and multiplying back.
    fn remainder(&mut self, whole: Linear, part: Linear) -> Option<Linear> {
        match self.produced(part.at, 0)? {
            Op::DivideBy { x, divisor, .. } if whole == x.into() && (part.times, part.plus) == (divisor.value, 0) => {
                self.remove_last_ops(1);
                Some(Linear::of(self.produce(|to| Op::RemainderBy { to, x, divisor })))
            }
            Op::Calculate { operator: Operator::Multiply, x: left, y: right, .. } if part.as_word().is_some() => {
                let y = [(left, right), (right, left)].into_iter().find_map(|(quotient, factor)| {
                    let Op::Calculate { operator: Operator::Divide, x, y, .. } = self.produced(quotient.at, 1)? else {
                        return None;
                    };
                    (quotient.plus == 0 && factor == y && whole == x.into()).then_some(y)
                })?;
                self.remove_last_ops(2);
                Some(self.operate(Operator::Remainder, whole, y.into()))
            }
            _ => None,
        }
    }
}

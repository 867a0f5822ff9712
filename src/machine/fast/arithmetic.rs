//! Ops for arithmetic. Words wrap round, so sums and products can be regrouped freely.

use super::decode::{Decoder, Value};
use super::op::{Divisor, Linear, Op, Slot, Sum};
use crate::machine::Opcode;

impl Linear {
    pub fn constant(value: i32) -> Self {
        Self { slot: 0, times: 0, plus: value }
    }

    pub fn slot(slot: Slot) -> Self {
        Self { slot, times: 1, plus: 0 }
    }

    pub fn as_constant(self) -> Option<i32> {
        (self.times == 0).then_some(self.plus)
    }

    pub fn scaled(self, factor: i32) -> Self {
        Self { times: self.times.wrapping_mul(factor), plus: self.plus.wrapping_mul(factor), ..self }
    }
}

impl From<Sum> for Linear {
    fn from(Sum { slot, plus }: Sum) -> Self {
        Self { slot, times: 1, plus }
    }
}

fn copying(to: Slot, x: Linear) -> Op {
    match x.times {
        0 => Op::Set { to, value: x.plus },
        1 => Op::Copy { to, x: Sum { slot: x.slot, plus: x.plus } },
        _ => Op::Scale { to, x },
    }
}

impl Decoder<'_> {
    pub fn pop_number(&mut self) -> Linear {
        let value = self.pop();
        self.number(value)
    }

    pub fn as_sum(&mut self, x: Linear) -> Sum {
        if x.times == 1 { Sum { slot: x.slot, plus: x.plus } } else { Sum { slot: self.as_slot(x), plus: 0 } }
    }

    pub fn as_slot(&mut self, x: Linear) -> Slot {
        if x == Linear::slot(x.slot) { x.slot } else { self.produce(|to| copying(to, x)).slot }
    }

    /// The op that works out `x` writes it straight there if it is the last, or if the slot `is_free` meanwhile.
    pub fn assign(&mut self, to: Slot, x: Linear, is_free: bool) {
        let producer = self.producer(x.slot).filter(|_| x == Linear::slot(x.slot));
        match producer.filter(|op| is_free || op + 1 == self.out.ops.len()).and_then(|op| self.out.ops[op].result()) {
            Some(result) => *result = to,
            None => self.emit(copying(to, x)),
        }
    }

    pub fn calculate(&mut self, opcode: Opcode) {
        let y = self.pop_number();
        let x = if opcode == Opcode::Negate { Linear::constant(0) } else { self.pop_number() };
        let result = match opcode {
            Opcode::Add => self.add(x, y),
            Opcode::Multiply => self.multiply(x, y),
            Opcode::Divide => self.divide(x, y),
            _ => self.remainder(x, y).unwrap_or_else(|| self.add(x, y.scaled(-1))),
        };
        self.push(Value::Number(result));
    }

    pub fn add(&mut self, x: Linear, y: Linear) -> Linear {
        let plus = x.plus.wrapping_add(y.plus);
        for (product, other) in [(x, y), (y, x)] {
            if let (1, 1, Some(Op::Multiply { x, y, .. })) = (x.times, y.times, self.just_produced(product.slot)) {
                self.retract();
                return self.produce(|to| Op::MultiplyAdd { to, x, y, z: Sum { slot: other.slot, plus } });
            }
        }
        let sum = Sum { slot: x.slot, plus };
        match (x.times, y.times) {
            (0, _) => Linear { plus, ..y },
            (_, 0) => Linear { plus, ..x },
            (1, 1) => self.produce(|to| Op::Add { to, x: sum, y: y.slot }),
            (1, -1) => self.produce(|to| Op::Subtract { to, x: sum, y: y.slot }),
            (_, times) => self.produce(|to| Op::Combine { to, x: Linear { plus, ..x }, y: y.slot, times }),
        }
    }

    fn multiply(&mut self, x: Linear, y: Linear) -> Linear {
        match (x.as_constant(), y.as_constant()) {
            (Some(factor), _) => y.scaled(factor),
            (_, Some(factor)) => x.scaled(factor),
            _ => {
                let (x, y) = (self.as_sum(x), self.as_sum(y));
                self.produce(|to| Op::Multiply { to, x, y })
            }
        }
    }

    fn divide(&mut self, x: Linear, y: Linear) -> Linear {
        let x = self.as_sum(x);
        if let Some(divisor) = y.as_constant().and_then(Divisor::new) {
            return self.produce(|to| Op::DivideBy { to, x, divisor });
        }
        let y = self.as_sum(y);
        self.produce(|to| Op::Divide { to, x, y })
    }

    /// `whole - part`, if the last ops made `part` from `whole` by dividing and multiplying back.
    fn remainder(&mut self, whole: Linear, part: Linear) -> Option<Linear> {
        match self.just_produced(part.slot)? {
            Op::DivideBy { x, divisor, .. } if whole == x.into() && (part.times, part.plus) == (divisor.value, 0) => {
                self.retract();
                Some(self.produce(|to| Op::RemainderBy { to, x, divisor }))
            }
            Op::Multiply { x: left, y: right, .. } if part == Linear::slot(part.slot) => {
                let before = self.out.ops.len().checked_sub(2)?;
                let Op::Divide { to, x, y } = self.out.ops[before] else { return None };
                let quotient = Sum { slot: to, plus: 0 };
                let multiplies_back = (left, right) == (quotient, y) || (left, right) == (y, quotient);
                (self.producer(to) == Some(before) && multiplies_back && whole == x.into()).then(|| {
                    self.retract();
                    self.retract();
                    self.produce(|to| Op::Remainder { to, x, y })
                })
            }
            _ => None,
        }
    }
}

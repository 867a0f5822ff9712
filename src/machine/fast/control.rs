//! Decodes jumps, calls, and what is left to plain stepping.

use super::Clock;
use super::decode::Decoder;
use super::op::{Jump, NewFrames, Op, Range, Relation};
use super::operand::Sum;
use crate::machine::limits::steps_to_clear;
use crate::machine::{Guard, Instruction, Opcode};

/// Marking more variables as not set could take much longer than the steps of a call, so it is left to a caller
/// that counts them.
const MOST_MARKED: u32 = 256;

pub(super) struct Callee {
    /// The address after its `INT`.
    start: usize,
    variables: u32,
    size: u32,
    pub has_result: bool,
}

pub(super) fn callee(code: &[Instruction], call: &Instruction) -> Callee {
    let body = code[call.q as usize].q as usize;
    let Guard::Frame { variables, has_result, .. } = code[body].guard else {
        unreachable!("a block starts with `INT`")
    };
    Callee { start: body + 1, variables, size: code[body].q as u32, has_result }
}

/// The values of `x.at` for which `x` compares so with a constant. `None` if there are none.
fn range_of(x: Sum, comparison: Opcode, constant: i32) -> Option<Range> {
    let (low, high) = match comparison {
        Opcode::Equal => (constant, constant),
        Opcode::NotEqual => (constant.wrapping_add(1), constant.wrapping_sub(1)),
        Opcode::Less => (i32::MIN, constant.checked_sub(1)?),
        Opcode::LessOrEqual => (i32::MIN, constant),
        Opcode::Greater => (constant.checked_add(1)?, i32::MAX),
        _ => (constant, i32::MAX),
    };
    Some(Range { low: low.wrapping_sub(x.plus), width: high.wrapping_sub(low) as u32 })
}

fn comparing(jump: Jump, x: Sum, comparison: Opcode, y: Sum) -> Op {
    let (x, relation, y) = match comparison {
        Opcode::Equal => (x, Relation::Equal, y),
        Opcode::NotEqual => (x, Relation::NotEqual, y),
        Opcode::Less => (x, Relation::Less, y),
        Opcode::LessOrEqual => (x, Relation::AtMost, y),
        Opcode::Greater => (y, Relation::Less, x),
        _ => (y, Relation::AtMost, x),
    };
    Op::If { relation, jump, x, y }
}

impl Decoder<'_> {
    fn jump_to(&self, address: usize) -> Jump {
        Jump { target: address as u32, cost: self.clock }
    }

    pub fn jump(&mut self, address: usize) {
        let instruction = self.code[address];
        let target = instruction.q as usize;
        match self.code[target].opcode {
            _ if target <= address => self.repeat_test(&instruction),
            Opcode::ExitProcedure | Opcode::ExitFunction if self.code[target].guard == Guard::None => {
                self.emit(Op::Return { clock: self.clock + 1 })
            }
            _ => self.emit(Op::Jump { jump: self.jump_to(target) }),
        }
    }

    /// In place of the jump back to a loop's test: that test again, turned round, which saves a jump in every round.
    fn repeat_test(&mut self, jump: &Instruction) {
        let test = self.test_of(jump);
        let (mut address, comparison) = (test.start, test.end - 2);
        while address < comparison {
            address = self.instruction(address);
        }
        self.clock += 2;
        self.branch(self.code[comparison].opcode, test.end);
    }

    /// Pops two values, and jumps if they compare so.
    pub fn branch(&mut self, comparison: Opcode, target: usize) {
        let (y, x) = (self.pop_number(), self.pop_number());
        let (x, comparison, y) = if x.times == 0 { (y, comparison.mirrored(), x) } else { (x, comparison, y) };
        let (jump, x) = (self.jump_to(target), self.sum_of(x));
        let op = match y.as_constant().and_then(|constant| range_of(x, comparison, constant)) {
            Some(range) => Op::IfIn { jump, x: x.at, range },
            None => comparing(jump, x, comparison, self.sum_of(y)),
        };
        match (self.with_count(op), self.ops.last_mut()) {
            (Some(joined), Some(count)) => count.op = joined,
            _ => self.emit(op),
        }
    }

    /// A test that cannot fail joined with the last op, if that adds a constant to what is tested.
    fn with_count(&self, test: Op) -> Option<Op> {
        let Op::Copy { to, x: Sum { at, plus: by } } = self.ops[self.first_changeable_op..].last()?.op else {
            return None;
        };
        if to != at {
            return None;
        }
        let counter = to.as_word()?;
        match test {
            Op::IfIn { jump, x, range } if x == to => Some(Op::CountIfIn { jump, counter, by, range }),
            Op::If { relation, jump, x, y } if (x.at, x.plus) == (to, 0) && y.at.as_word().is_some() => {
                Some(Op::CountIf { relation, jump, counter, by, y })
            }
            _ => None,
        }
    }

    pub fn call(&mut self, address: usize) {
        let Callee { start, variables, size, has_result } = callee(self.code, &self.code[address]);
        self.start_segment_before(address);
        // The routine's `J` and `INT` are part of this op.
        let new_frames = self.new_frames;
        let clearing = if new_frames == NewFrames::Zero { steps_to_clear((size - variables) as usize) } else { 0 };
        let cost = self.clock + 2 + clearing as Clock;
        let (level, jump) = (self.level(self.code[address].p), Jump { target: start as u32, cost });
        if new_frames == NewFrames::Unset && size - variables > MOST_MARKED {
            self.emit(Op::GiveUp);
        } else {
            self.emit(Op::Call {
                level,
                jump,
                address: address as u32,
                at: self.height(),
                variables,
                size,
                new_frames,
            });
        }
        if has_result {
            self.push_spilled();
        }
        self.start_entry(address + 1);
    }

    /// Input, output and `HL`.
    pub fn leave_to_plain_stepping(&mut self, address: usize) {
        self.spill();
        self.start_segment_before(address);
        self.emit(Op::GiveUp);
        match self.code[address].opcode {
            // A handler wants an op after its own.
            Opcode::Halt => return self.emit(Op::GiveUp),
            Opcode::ReadChar | Opcode::ReadInteger => self.push_spilled(),
            Opcode::WriteChar | Opcode::WriteInteger => _ = self.pop(),
            _ => {}
        }
        self.start_entry(address + 1);
    }

    /// For the instruction that the clock has just counted.
    fn start_segment_before(&mut self, address: usize) {
        self.clock -= 1;
        self.start_segment(address);
        self.clock += 1;
    }
}

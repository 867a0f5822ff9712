//! Follows the instructions with a stack that holds what each word will be, and emits an op only when it must.

use std::ops::Range;

use super::handlers::{FEW_VARIABLES, handler_of};
use super::op::{NewFrames, Op};
use super::operand::{Linear, Word};
use super::places::Value;
use super::thread::Threaded;
use super::{Clock, Entry, ExitPoint, FastCode};
use crate::machine::header::RESULT;
use crate::machine::{Guard, Instruction, Opcode};

#[derive(Default)]
pub(super) struct Decoder<'a> {
    pub code: &'a [Instruction],
    pub new_frames: NewFrames,
    pub ops: Vec<Threaded>,
    pub exit_points: Vec<ExitPoint>,
    pub entries: Vec<Option<Entry>>,
    pub clock: Clock,
    /// The nesting depth of the routine that is being decoded.
    pub depth: u16,
    pub frame_size: u32,
    /// The words above the frame.
    pub values: Vec<Value>,
    /// How many of them are *spilled*: written to the real stack.
    pub spilled: usize,
    /// No routine has more of them.
    pub max_height: u32,
    pub segment: ExitPoint,
    /// For each result of this segment, its op.
    pub producers: Vec<usize>,
    pub most_results: usize,
    /// The ops before this one are left as they are, since a jump may lead here.
    pub first_changeable_op: usize,
}

impl FastCode {
    /// The code must come from our generator, or have been proved to have its shape.
    pub fn decode(code: &[Instruction], new_frames: NewFrames) -> Self {
        let mut decoder = Decoder {
            code,
            new_frames,
            entries: vec![None; code.len()],
            max_height: max_height(code),
            ..Decoder::default()
        };
        decoder.decode_all();
        let Decoder { mut ops, exit_points, entries, clock, max_height, most_results, .. } = decoder;
        let mut max_jump_cost = clock;
        for Threaded { handler, op } in &mut ops {
            *handler = handler_of(op);
            if let Some(jump) = op.jump() {
                let entry = entries[jump.target as usize].expect("a segment starts at every target");
                (jump.target, jump.cost) = (entry.op, jump.cost - entry.clock);
                max_jump_cost = max_jump_cost.max(jump.cost);
            }
        }
        Self {
            ops,
            exit_points,
            entries,
            headroom: (max_height + FEW_VARIABLES) as usize + most_results,
            max_jump_cost,
        }
    }
}

/// Such a jump is part of the op that calls the routine.
fn starts_block(code: &[Instruction], jump: &Instruction) -> bool {
    matches!(code[jump.q as usize].guard, Guard::Frame { .. })
}

/// At least the most words that lie above any frame, with the header of a call.
fn max_height(code: &[Instruction]) -> u32 {
    use Opcode::*;
    let (mut height, mut max_height) = (0, 0);
    for (address, instruction) in code.iter().enumerate() {
        height += match instruction.opcode {
            RaiseTop if instruction.guard != Guard::None => -height,
            RaiseTop => instruction.q,
            LowerTop => -instruction.q,
            LoadAddress | LoadValue | LoadConstant | Copy | ReadChar | ReadInteger => 1,
            Call => super::control::callee(code, instruction).has_result.into(),
            // A `FOR` takes its counter's value back to the test.
            Jump if address > 0 && code[address - 1].opcode == LoadIndirect => -1,
            Jump | LoadIndirect | Negate | WriteLine | Halt | ExitProcedure | ExitFunction | Breakpoint => 0,
            Store => -2,
            _ => -1,
        };
        max_height = max_height.max(height);
    }
    max_height as u32
}

impl Decoder<'_> {
    fn decode_all(&mut self) {
        let mut is_target = vec![false; self.code.len()];
        for (address, instruction) in self.code.iter().enumerate() {
            match instruction.opcode {
                Opcode::Jump if starts_block(self.code, instruction) => {}
                Opcode::Jump if instruction.q as usize <= address => is_target[self.test_of(instruction).end] = true,
                Opcode::Jump | Opcode::JumpIfFalse => is_target[instruction.q as usize] = true,
                _ => {}
            }
        }
        let mut address = 0;
        while address < self.code.len() {
            if is_target[address] {
                self.start_entry(address);
            }
            address = self.instruction(address);
        }
    }

    /// Decodes one instruction, or a few that always come together, and returns the address after them.
    pub fn instruction(&mut self, address: usize) -> usize {
        let Instruction { opcode, p, q, guard } = self.code[address];
        let length = match (opcode, guard) {
            (_, Guard::Index { .. }) => 3,
            _ if opcode.is_comparison() => 2,
            _ => 1,
        };
        let next = address + length;
        self.clock += length as Clock;
        match (opcode, guard) {
            (_, Guard::Frame { depth, .. }) => {
                (self.depth, self.frame_size) = (depth, q as u32);
                self.start_entry(next);
            }
            (_, Guard::Index { length }) => self.index(length, q as u32),
            (Opcode::LoadAddress, _) => self.push(self.word(p, q)),
            (Opcode::LoadValue, _) => self.load(self.word(p, q), guard),
            (Opcode::LoadConstant, _) => self.push(Value::Number(Linear::constant(q))),
            (Opcode::LoadIndirect, _) => {
                let address = self.pop();
                self.load(address, guard);
            }
            (Opcode::Store, _) => {
                self.store();
                self.start_segment(next);
            }
            (Opcode::Copy, _) => self.push(self.values[self.values.len() - 1]),
            (Opcode::RaiseTop, _) => (0..q).for_each(|_| self.push(Value::HeaderWord)),
            (Opcode::LowerTop, _) => {
                // A call's arguments are used after they have left the stack.
                self.spill();
                (0..q).for_each(|_| _ = self.pop());
            }
            (Opcode::Add | Opcode::Subtract | Opcode::Multiply | Opcode::Divide | Opcode::Negate, _) => {
                self.calculate(opcode)
            }
            (Opcode::Jump, _) if starts_block(self.code, &self.code[address]) => {}
            (Opcode::Jump, _) => self.jump(address),
            (Opcode::Call, _) => self.call(address),
            (Opcode::ExitProcedure | Opcode::ExitFunction, _) => {
                if guard == Guard::Set {
                    self.produce(|to| Op::CopyIfSet { to, from: Word::here(RESULT as u32).into() });
                }
                self.emit(Op::Return { clock: self.clock });
            }
            // It stands for an instruction of a binary that can never run.
            (Opcode::Breakpoint, _) => {}
            _ if opcode.is_comparison() => {
                self.branch(opcode.negated(), self.code[address + 1].q as usize);
                self.start_segment(next);
            }
            _ => self.leave_to_plain_stepping(address),
        }
        next
    }

    /// The instructions that work out a loop's condition and test it, given the jump back to them.
    pub fn test_of(&self, jump: &Instruction) -> Range<usize> {
        let start = jump.q as usize;
        let length = self.code[start..].iter().take_while(|it| it.opcode != Opcode::JumpIfFalse).count();
        start..start + length + 1
    }
}

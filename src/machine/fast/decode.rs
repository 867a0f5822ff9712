//! Follows the instructions with a stack that holds what each word will be, and emits an op only when it must.

use std::ops::Range;

use super::handlers::{FEW, handler_of};
use super::op::Op;
use super::operand::Linear;
use super::places::Value;
use super::thread::Threaded;
use super::{Clock, Entry, FastCode, Handover};
use crate::machine::{Guard, Instruction, Opcode};

#[derive(Default)]
pub(super) struct Decoder<'a> {
    pub code: &'a [Instruction],
    pub ops: Vec<Threaded>,
    pub handovers: Vec<Handover>,
    pub entries: Vec<Option<Entry>>,
    pub clock: Clock,
    /// Of the routine that is being decoded.
    pub depth: u16,
    pub frame_size: u32,
    /// The words above the frame.
    pub values: Vec<Value>,
    /// So many of them are on the real stack too.
    pub settled: usize,
    /// No routine has more of them.
    pub tallest: u32,
    pub segment: Handover,
    /// For each result of this segment, its op.
    pub producers: Vec<usize>,
    pub most_results: usize,
    /// The ops before this one are left as they are, since a jump may lead here.
    pub fence: usize,
}

impl FastCode {
    /// The code must come from our generator.
    pub fn decode(code: &[Instruction]) -> Self {
        let mut decoder =
            Decoder { code, entries: vec![None; code.len()], tallest: tallest(code), ..Decoder::default() };
        decoder.decode_all();
        let Decoder { mut ops, handovers, entries, clock, tallest, most_results, .. } = decoder;
        let mut dearest_jump = clock;
        for Threaded { handler, op } in &mut ops {
            *handler = handler_of(op);
            if let Some(jump) = op.jump() {
                let entry = entries[jump.target as usize].expect("a segment starts at every target");
                (jump.target, jump.cost) = (entry.op, jump.cost - entry.clock);
                dearest_jump = dearest_jump.max(jump.cost);
            }
        }
        Self { ops, handovers, entries, headroom: (tallest + FEW) as usize + most_results, dearest_jump }
    }
}

/// Such a jump is part of the op that calls the routine.
fn starts_block(code: &[Instruction], jump: &Instruction) -> bool {
    matches!(code[jump.q as usize].guard, Guard::Frame { .. })
}

/// At least the most words that lie above any frame, with the header of a call.
fn tallest(code: &[Instruction]) -> u32 {
    use Opcode::*;
    let (mut height, mut tallest) = (0, 0);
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
        tallest = tallest.max(height);
    }
    tallest as u32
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
            (Opcode::LoadValue, _) => self.load(self.word(p, q)),
            (Opcode::LoadConstant, _) => self.push(Value::Number(Linear::constant(q))),
            (Opcode::LoadIndirect, _) => {
                let address = self.pop();
                self.load(address);
            }
            (Opcode::Store, _) => {
                self.store();
                self.start_segment(next);
            }
            (Opcode::Copy, _) => self.push(self.values[self.values.len() - 1]),
            (Opcode::RaiseTop, _) => (0..q).for_each(|_| self.push(Value::Blank)),
            (Opcode::LowerTop, _) => {
                // A call's arguments are used after they have left the stack.
                self.settle();
                (0..q).for_each(|_| _ = self.pop());
            }
            (Opcode::Add | Opcode::Subtract | Opcode::Multiply | Opcode::Divide | Opcode::Negate, _) => {
                self.calculate(opcode)
            }
            (Opcode::Jump, _) if starts_block(self.code, &self.code[address]) => {}
            (Opcode::Jump, _) => self.jump(address),
            (Opcode::Call, _) => self.call(address),
            (Opcode::ExitProcedure | Opcode::ExitFunction, _) => self.emit(Op::Return { clock: self.clock }),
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

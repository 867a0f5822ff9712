//! Follows the instructions with a stack that holds what each word will be, and emits an op only when it must.

use std::ops::Range;

use super::op::{Linear, Op, Slot};
use super::places::Place;
use super::{Clock, Entry, FastCode, Handover};
use crate::machine::{Guard, Instruction, Opcode};

#[derive(Clone, Copy)]
pub(super) enum Value {
    /// One of the four words that a call will fill.
    Blank,
    Number(Linear),
    Address(Place),
}

pub(super) struct Decoder<'a> {
    pub code: &'a [Instruction],
    pub out: FastCode,
    pub clock: Clock,
    /// Of the routine that is being decoded.
    pub depth: u16,
    frame_size: u32,
    /// The words above the frame.
    values: Vec<Value>,
    /// So many of them are on the real stack too.
    settled: usize,
    segment: Handover,
    /// For each result of this segment, its op. Results have slots of their own, above the highest word.
    producers: Vec<usize>,
    /// No routine has more words above its frame.
    tallest: u32,
    /// The ops before this one are left as they are, since a jump may lead here.
    pub fence: usize,
}

impl FastCode {
    /// The code must come from our generator.
    pub fn decode(code: &[Instruction]) -> Self {
        let tallest = tallest(code);
        let mut decoder = Decoder {
            code,
            out: Self { entries: vec![None; code.len()], headroom: tallest as usize, ..Self::default() },
            clock: 0,
            depth: 0,
            frame_size: 0,
            values: Vec::new(),
            settled: 0,
            segment: Handover::default(),
            producers: Vec::new(),
            tallest,
            fence: 0,
        };
        decoder.decode_all();
        let Decoder { mut out, clock, .. } = decoder;
        for jump in out.ops.iter_mut().filter_map(Op::jump) {
            let entry = out.entries[jump.target as usize].expect("a segment starts at every target");
            (jump.target, jump.cost) = (entry.op, jump.cost - entry.clock);
        }
        Self { longest_run: clock, ..out }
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
            (_, Guard::Index { length }) => self.index(length, q),
            (Opcode::LoadAddress, _) => self.push(Value::Address(self.word(p, q))),
            (Opcode::LoadValue, _) => self.load(Value::Address(self.word(p, q))),
            (Opcode::LoadConstant, _) => self.push(Value::Number(Linear::constant(q))),
            (Opcode::LoadIndirect, _) => {
                let address = self.pop();
                self.load(address);
            }
            (Opcode::Store, _) => {
                self.store();
                self.start_segment(next);
            }
            (Opcode::Copy, _) => self.copy_top(),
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

    pub fn push(&mut self, value: Value) {
        self.values.push(value);
    }

    fn copy_top(&mut self) {
        let top = self.values.len() - 1;
        if matches!(self.values[top], Value::Number(number) if self.producer(number.slot).is_some()) {
            self.settle();
        }
        self.push(self.values[top]);
    }

    /// A value that is on the real stack already.
    pub fn push_settled(&mut self) {
        self.push(Value::Number(Linear::slot(self.height())));
        self.settled += 1;
    }

    pub fn pop(&mut self) -> Value {
        let value = self.values.pop().expect("generated code pops only what it pushed");
        self.settled = self.settled.min(self.values.len());
        value
    }

    pub fn height(&self) -> Slot {
        self.frame_size + self.values.len() as u32
    }

    /// Puts every value on the real stack. What may give up comes first, since this can end a segment.
    pub fn settle(&mut self) {
        let unsettled = self.settled..self.values.len();
        for position in unsettled.clone() {
            if let Value::Address(place) = self.values[position]
                && place.is_indexed()
            {
                self.values[position] = Value::Number(self.number(self.values[position]));
            }
        }
        for position in unsettled {
            let (slot, value) = (self.frame_size + position as u32, self.values[position]);
            if !matches!(value, Value::Blank) {
                let number = self.number(value);
                self.assign(slot, number, slot >= self.segment.height);
            }
            if let Value::Number(_) = value {
                self.values[position] = Value::Number(Linear::slot(slot));
            }
        }
        self.settled = self.values.len();
    }

    /// Every value must be settled.
    pub fn start_segment(&mut self, address: usize) {
        self.segment = Handover { address: address as u32, height: self.height(), clock: self.clock };
        self.producers.clear();
    }

    /// Starts a segment that can be reached from elsewhere. Of a loop's test, the first copy is entered.
    pub fn start_entry(&mut self, address: usize) {
        self.start_segment(address);
        self.fence = self.out.ops.len();
        self.out.entries[address].get_or_insert(Entry { op: self.fence as u32, clock: self.clock });
    }

    pub fn emit(&mut self, op: Op) {
        self.out.ops.push(op);
        self.out.handovers.push(self.segment);
    }

    /// Takes back the last op, to be part of the next.
    pub fn retract(&mut self) {
        self.out.ops.pop();
        self.out.handovers.pop();
    }

    /// Emits an op that puts its result in a new slot.
    pub fn produce(&mut self, op: impl FnOnce(Slot) -> Op) -> Linear {
        let above_frame = self.tallest + self.producers.len() as u32;
        self.out.headroom = self.out.headroom.max(above_frame as usize + 1);
        self.producers.push(self.out.ops.len());
        self.emit(op(self.frame_size + above_frame));
        Linear::slot(self.frame_size + above_frame)
    }

    /// The op that fills a slot, if that holds a result of this segment. Each is used once.
    pub fn producer(&self, slot: Slot) -> Option<usize> {
        self.producers.get(slot.checked_sub(self.frame_size + self.tallest)? as usize).copied()
    }

    /// The last op, if it fills this slot with a result of this segment.
    pub fn just_produced(&self, slot: Slot) -> Option<Op> {
        self.producer(slot).filter(|op| op + 1 == self.out.ops.len()).map(|op| self.out.ops[op])
    }
}

//! A cursor over a binary's instructions, and what is known about its routines.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::machine::header;
use crate::machine::instruction::{Guard, Instruction, Opcode};
use crate::nesting::MAX_NESTING;

/// Larger frames could make the fast path's offsets overflow.
const LARGEST_FRAME: i32 = 1 << 28;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parameter {
    Value,
    Address,
}

/// What a call tells about the routine that it calls. All calls of one routine must agree.
#[derive(Clone, PartialEq)]
pub(super) struct Signature {
    /// The routine that its static link leads to, or `None` for the program.
    pub parent: Option<usize>,
    pub parameters: Vec<Parameter>,
}

pub(super) struct Routine {
    pub signature: Signature,
    pub depth: u16,
    /// The address of its `INT`.
    pub start: usize,
    /// The address of its `HL`, `EP` or `EF`.
    pub end: usize,
    pub frame_size: u32,
    pub has_result: bool,
    /// The variables of enclosing routines that are set at every call found so far.
    pub set_on_entry: Vec<Variable>,
}

impl Routine {
    /// The offset of its first variable.
    pub fn variables(&self) -> u32 {
        (header::SIZE + self.signature.parameters.len()) as u32
    }
}

/// A word in the frame of the current routine, or of one that encloses it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variable {
    pub routine: usize,
    pub offset: u32,
}

/// Each method returns `None` if the code does not have the course's shape.
pub(super) struct Reader<'a> {
    pub code: &'a [Instruction],
    /// The instructions of the routines found so far. Any other can never run, and is a `BP` here.
    pub guarded: Vec<Instruction>,
    /// In the order in which calls of them were found, after the program.
    pub routines: Vec<Routine>,
    by_address: HashMap<usize, usize>,
    /// The routines that are still to be read, or to be read again.
    pub unread: BTreeSet<usize>,
    /// The index of the routine that is being read.
    pub current: usize,
    pub position: usize,
    /// Variables that have a value on every path to the position.
    pub set_variables: Vec<Variable>,
}

pub(super) fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

impl<'a> Reader<'a> {
    pub fn new(code: &'a [Instruction]) -> Self {
        let guarded = vec![Instruction::new(Opcode::Breakpoint, 0, 0); code.len()];
        let (routines, by_address, unread, set_variables) = Default::default();
        Self { code, guarded, routines, by_address, unread, current: 0, position: 0, set_variables }
    }

    pub fn next(&mut self) -> Option<Instruction> {
        self.position += 1;
        self.code.get(self.position - 1).copied()
    }

    pub fn is_at(&self, opcodes: &[Opcode]) -> bool {
        self.code.iter().skip(self.position).map(|it| it.opcode).take(opcodes.len()).eq(opcodes.iter().copied())
    }

    pub fn eat(&mut self, opcodes: &[Opcode]) -> bool {
        let is_there = self.is_at(opcodes);
        if is_there {
            self.position += opcodes.len();
        }
        is_there
    }

    /// Returns the instruction's `q`.
    pub fn expect(&mut self, opcode: Opcode) -> Option<i32> {
        let instruction = self.next()?;
        (instruction.opcode == opcode).then_some(instruction.q)
    }

    /// Puts a guard on the instruction that was read last.
    pub fn guard(&mut self, guard: Guard) {
        self.guarded[self.position - 1].guard = guard;
    }

    /// The routine that so many static links lead to.
    pub fn enclosing(&self, links: i32) -> Option<usize> {
        require(links >= 0)?;
        (0..links).try_fold(self.current, |routine, _| self.routines[routine].signature.parent)
    }

    /// The routine whose `J` is at this address, for a call at the position. A new one is added, to be read later.
    pub fn routine_at(&mut self, address: usize, signature: Signature) -> Option<&Routine> {
        if let Some(&known) = self.by_address.get(&address) {
            let routine = &mut self.routines[known];
            if routine.set_on_entry.extract_if(.., |variable| !self.set_variables.contains(variable)).count() > 0 {
                self.unread.insert(known);
            }
            return (routine.signature == signature).then_some(routine);
        }
        let start = self.claim(address).filter(|jump| jump.opcode == Opcode::Jump)?.q as usize;
        let frame_size = self.claim(start).filter(|raise| raise.opcode == Opcode::RaiseTop)?.q;
        let mut end = start + 1;
        while !matches!(self.claim(end)?.opcode, Opcode::Halt | Opcode::ExitProcedure | Opcode::ExitFunction) {
            end += 1;
        }
        let depth = signature.parent.map_or(0, |parent| self.routines[parent].depth + 1);
        let has_result = self.code[end].opcode == Opcode::ExitFunction;
        let is_visible = |variable: &Variable| self.routines[variable.routine].depth < depth;
        let set_on_entry = self.set_variables.iter().copied().filter(is_visible).collect();
        let routine = Routine { signature, depth, start, end, frame_size: frame_size as u32, has_result, set_on_entry };
        require((self.code[end].opcode == Opcode::Halt) == (depth == 0) && usize::from(depth) <= MAX_NESTING)?;
        require((routine.variables() as i32..=LARGEST_FRAME).contains(&frame_size))?;
        self.guarded[start].guard = Guard::Frame { variables: routine.variables(), depth, has_result };
        self.by_address.insert(address, self.routines.len());
        self.unread.insert(self.routines.len());
        self.routines.push(routine);
        self.routines.last()
    }

    /// No instruction may belong to two routines.
    fn claim(&mut self, address: usize) -> Option<Instruction> {
        let instruction = *self.code.get(address)?;
        require(self.guarded[address].opcode == Opcode::Breakpoint && instruction.opcode != Opcode::Breakpoint)?;
        self.guarded[address] = instruction;
        Some(instruction)
    }
}

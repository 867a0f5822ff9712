//! Reads a binary's routines and their statements, by recursive descent.

use super::expressions::Operand;
use super::reader::{Reader, Signature, Variable, require};
use crate::machine::header::RESULT;
use crate::machine::instruction::Opcode::*;
use crate::machine::instruction::{Guard, Instruction};
use crate::nesting::{MAX_NESTING, with_stack};

/// The fast code for more instructions could take too much memory.
const LONGEST_CODE: usize = 1 << 21;

/// The code with the guards that the fast path needs. `None` if it does not have the course's shape.
pub(super) fn with_guards(code: &[Instruction]) -> Option<Vec<Instruction>> {
    require(code.len() <= LONGEST_CODE)?;
    let mut reader = Reader::new(code);
    reader.routine_at(0, Signature { parent: None, parameters: Vec::new() })?;
    while let Some(current) = reader.unread.pop_first() {
        let routine = &reader.routines[current];
        let (end, has_result) = (routine.end, routine.has_result);
        (reader.current, reader.position) = (current, routine.start + 1);
        reader.set_variables.clone_from(&routine.set_on_entry);
        reader.statements(end, 0)?;
        require(reader.position == end)?;
        if has_result && !reader.set_variables.contains(&Variable { routine: current, offset: RESULT as u32 }) {
            reader.guarded[end].guard = Guard::Set;
        }
    }
    Some(reader.guarded)
}

impl Reader<'_> {
    /// Reads up to `end`, or to an instruction that starts no statement.
    fn statements(&mut self, end: usize, depth: usize) -> Option<()> {
        require(depth <= MAX_NESTING)?;
        while self.position < end && !self.is_at(&[Jump]) && !self.is_at(&[Copy]) {
            with_stack(depth, || self.statement(end, depth))?;
        }
        Some(())
    }

    fn statement(&mut self, end: usize, depth: usize) -> Option<()> {
        let start = self.position;
        let operands = self.operands()?;
        if operands.is_empty() && self.position > start {
            // The call of a procedure leaves nothing.
            return Some(());
        }
        match (&operands[..], self.next()?.opcode) {
            ([], WriteLine) | ([Operand::Number], WriteChar | WriteInteger) => Some(()),
            (&[Operand::Address(place), Operand::Number], Store) => {
                self.mark_as_set(place);
                Some(())
            }
            (&[Operand::Address(counter)], Copy) if !counter.is_element => {
                self.expression()?;
                self.expect(Store)?;
                self.mark_as_set(counter);
                self.for_loop(end, depth)
            }
            ([Operand::Number, Operand::Number], comparison) if comparison.is_comparison() => {
                self.if_or_while(start, end, depth)
            }
            _ => None,
        }
    }

    fn expression(&mut self) -> Option<()> {
        require(matches!(self.operands()?[..], [Operand::Number]))
    }

    /// The target of the `FJ` or `J` that was read last, which must not leave the enclosing statement.
    fn forward_target(&self, target: i32, end: usize) -> Option<usize> {
        let target = target as usize;
        (self.position..=end).contains(&target).then_some(target)
    }

    /// `FJ L1`, statements, and then nothing, or `J start`, or `J L2`, L1: statements, L2:.
    fn if_or_while(&mut self, start: usize, end: usize, depth: usize) -> Option<()> {
        let if_false = self.expect(JumpIfFalse).and_then(|target| self.forward_target(target, end))?;
        let set_before = self.set_variables.len();
        self.statements(if_false, depth + 1)?;
        let set_if_true = self.set_variables.split_off(set_before);
        if self.position == if_false {
            return Some(());
        }
        let target = self.expect(Jump)?;
        require(self.position == if_false)?;
        if target as usize == start {
            return Some(());
        }
        let after = self.forward_target(target, end)?;
        self.statements(after, depth + 1)?;
        let set_if_false = self.set_variables.split_off(set_before);
        self.set_variables.extend(set_if_true.into_iter().filter(|variable| set_if_false.contains(variable)));
        require(self.position == after)
    }

    /// From after the first value is stored. The course's compiler loads the counter again before it jumps back,
    /// and the code on its slides jumps back to the first load.
    fn for_loop(&mut self, end: usize, depth: usize) -> Option<()> {
        let first_load = self.position;
        require(self.eat(&[Copy, LoadIndirect]))?;
        let test = self.position;
        self.expression()?;
        self.expect(LessOrEqual)?;
        let exit = self.expect(JumpIfFalse).and_then(|target| self.forward_target(target, end))?;
        let set_before = self.set_variables.len();
        self.statements(exit, depth + 1)?;
        self.set_variables.truncate(set_before);
        require(self.eat(&[Copy, Copy, LoadIndirect]) && self.expect(LoadConstant)? == 1 && self.eat(&[Add, Store]))?;
        let back = if self.eat(&[Copy, LoadIndirect]) { test } else { first_load };
        require(self.expect(Jump)? as usize == back && self.position == exit && self.expect(LowerTop)? == 1)
    }
}

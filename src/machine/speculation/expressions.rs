//! Reads a binary's expressions and calls, with a stack that says what kind of word each operand is.
//!
//! An address is never used as a number, nor a number as an address. So no store can reach a frame's header or
//! an operand on the stack.

use super::reader::{Parameter, Reader, Signature, Variable, require};
use crate::machine::header::{self, RESULT};
use crate::machine::instruction::Opcode::*;
use crate::machine::instruction::{Guard, Instruction};

/// Only so many variables are remembered as set. Reading any other keeps its guard.
const MOST_REMEMBERED: usize = 64;

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Number,
    Address(Place),
    /// The four words of an `INT 4`.
    Header,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    /// `None` for an element, and for what a `VAR` parameter refers to.
    variable: Option<Variable>,
    may_be_unset: bool,
    /// How far an index may go from here. A binary does not say where an array ends, so the frame's end counts.
    words: u32,
    pub is_element: bool,
}

impl Reader<'_> {
    /// Reads as many instructions as work out operands, and returns the operands. The call of a procedure ends them.
    pub fn operands(&mut self) -> Option<Vec<Operand>> {
        use Operand::{Address, Header, Number};
        let mut stack = Vec::new();
        loop {
            let is_index = self.is_at(&[LoadConstant, Multiply, Add]);
            let Instruction { opcode, p, q, .. } = self.next()?;
            let (taken, result) = match (opcode, &stack[..]) {
                (LoadConstant, &[.., Address(array), Number]) if is_index => (2, Address(self.element(array, q)?)),
                (LoadConstant | ReadChar | ReadInteger, _) => (0, Number),
                (LoadAddress, _) => (0, Address(self.place(p, q)?)),
                (LoadValue, _) if self.is_var_parameter(p, q)? => {
                    (0, Address(Place { variable: None, may_be_unset: true, words: 0, is_element: false }))
                }
                (LoadValue, _) => (0, self.load(self.place(p, q)?)),
                (LoadIndirect, &[.., Address(place)]) => (1, self.load(place)),
                (Negate, [.., Number]) => (1, Number),
                (Add | Subtract | Multiply | Divide, [.., Number, Number]) => (2, Number),
                (RaiseTop, _) if q == header::SIZE as i32 => (0, Header),
                (LowerTop, _) => {
                    if !self.call(&mut stack, q)? {
                        return stack.is_empty().then_some(stack);
                    }
                    (0, Number)
                }
                _ => {
                    self.position -= 1;
                    return Some(stack);
                }
            };
            stack.truncate(stack.len() - taken);
            stack.push(result);
        }
    }

    fn is_var_parameter(&self, links: i32, offset: i32) -> Option<bool> {
        let parameters = &self.routines[self.enclosing(links)?].signature.parameters;
        Some(parameters.get((offset as usize).wrapping_sub(header::SIZE)) == Some(&Parameter::Address))
    }

    /// A variable, a value parameter or a function's result.
    fn place(&self, links: i32, offset: i32) -> Option<Place> {
        let (owner, word) = (self.enclosing(links)?, offset as u32);
        let routine = &self.routines[owner];
        let (may_be_unset, words) = if (routine.variables()..routine.frame_size).contains(&word) {
            (routine.depth > 0, routine.frame_size - word)
        } else if (header::SIZE as u32..routine.variables()).contains(&word) && !self.is_var_parameter(links, offset)? {
            (false, 0)
        } else {
            require(word == RESULT as u32 && routine.has_result)?;
            (true, 0)
        };
        Some(Place {
            variable: Some(Variable { routine: owner, offset: word }),
            may_be_unset,
            words,
            is_element: false,
        })
    }

    /// The `LC` of the element's size has been read, and `ML` and `AD` follow.
    fn element(&mut self, array: Place, size: i32) -> Option<Place> {
        let size = size as u32;
        require((1..=array.words).contains(&size))?;
        self.guard(Guard::Index { length: array.words / size });
        self.position += 2;
        Some(Place { variable: None, words: size, is_element: true, ..array })
    }

    fn is_set(&self, place: Place) -> bool {
        !place.may_be_unset || place.variable.is_some_and(|variable| self.set_variables.contains(&variable))
    }

    pub fn mark_as_set(&mut self, place: Place) {
        if !self.is_set(place) && self.set_variables.len() < MOST_REMEMBERED {
            self.set_variables.extend(place.variable);
        }
    }

    /// A run gets past the guard only if the word is set, so later reads need none.
    fn load(&mut self, place: Place) -> Operand {
        if !self.is_set(place) {
            self.guard(Guard::Set);
            self.mark_as_set(place);
        }
        Operand::Number
    }

    /// The `DCT` has been read, and `CALL` follows. Returns whether the routine has a result.
    fn call(&mut self, stack: &mut Vec<Operand>, words: i32) -> Option<bool> {
        let count = usize::try_from(words).ok()?.checked_sub(header::SIZE)?;
        let parameter = |argument| match argument {
            Operand::Number => Some(Parameter::Value),
            Operand::Address(_) => Some(Parameter::Address),
            Operand::Header => None,
        };
        let parameters = stack.drain(stack.len().checked_sub(count)?..).map(parameter).collect::<Option<_>>()?;
        let call = self.next()?;
        require(matches!(stack.pop()?, Operand::Header) && call.opcode == Call)?;
        let parent = Some(self.enclosing(call.p)?);
        Some(self.routine_at(call.q as usize, Signature { parent, parameters })?.has_result)
    }
}

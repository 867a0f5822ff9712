//! The machine, one instruction at a time. This file is what a program means.

use std::io::{self, Read, Write};

use super::header::{DYNAMIC_LINK, RESULT, RETURN_ADDRESS, STATIC_LINK};
use super::limits::steps_to_clear;
use super::streams::Streams;
use super::{Guard, Instruction, Limits, Opcode};
use crate::diagnostics::problems::running::{Fault, Stray};
use crate::nesting::MAX_NESTING;

/// The whole of the course's stack. It lets a binary use any word of that, so we allow as many above the top.
const COURSE_STACK: usize = 2048;

/// Why a run ended early.
#[derive(Debug)]
pub(crate) enum Stop {
    Fault(Fault),
    Input(io::Error),
    Output(io::Error),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<Stray> for Stop {
    fn from(stray: Stray) -> Self {
        Self::Fault(Fault::Stray(stray))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Running,
    Halted,
}

/// After a fault, `pc` and `base` are still those of the instruction that failed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Registers {
    /// The address of the next instruction.
    pub pc: usize,
    /// The course's `b`: where the current frame starts.
    pub base: usize,
    /// The course's `t` + 1: how many words are in use.
    pub height: usize,
    pub steps: u64,
}

pub(crate) struct Machine<'a> {
    /// Never empty.
    pub code: &'a [Instruction],
    /// Grows on demand, and keeps the words above the top: a call's arguments wait there.
    pub stack: Vec<i32>,
    pub registers: Registers,
    pub limits: Limits,
    streams: Streams<'a>,
}

impl<'a> Machine<'a> {
    pub fn new(code: &'a [Instruction], input: &'a mut dyn Read, output: &'a mut dyn Write, limits: Limits) -> Self {
        let limits = limits.with_stack(limits.stack.min(Limits::LARGEST_STACK));
        let streams = Streams::new(input, output, limits.output);
        Self { code, stack: Vec::new(), registers: Registers::default(), limits, streams }
    }

    pub fn step(&mut self) -> Result<Flow, Stop> {
        let mut registers = self.registers;
        let flow = self.execute(&mut registers);
        self.registers = registers;
        flow
    }

    /// Steps to the end, with the registers in locals.
    pub fn run(&mut self) -> Result<(), Stop> {
        let mut registers = self.registers;
        let outcome = loop {
            match self.execute(&mut registers) {
                Ok(Flow::Running) => {}
                ended => break ended.map(drop),
            }
        };
        self.registers = registers;
        outcome
    }

    #[inline(always)]
    fn execute(&mut self, r: &mut Registers) -> Result<Flow, Stop> {
        if r.steps >= self.limits.steps {
            return Err(Fault::TooManySteps.into());
        }
        let Instruction { opcode, p, q, ref guard } = self.code[r.pc];
        let mut next = r.pc + 1;
        match opcode {
            Opcode::LoadAddress => self.frame(r, p).and_then(|frame| self.push(r, frame.wrapping_add(q)))?,
            Opcode::LoadValue => {
                let address = self.frame(r, p)?.wrapping_add(q);
                let value = *self.word(r, address)?;
                self.push(r, value)?;
            }
            Opcode::LoadConstant => {
                if let Guard::Index { length } = *guard
                    && let index = *self.top(r)?
                    && index as u32 >= length
                {
                    return Err(Fault::BadIndex(index).into());
                }
                self.push(r, q)?;
            }
            Opcode::LoadIndirect => {
                let address = *self.top(r)?;
                *self.top(r)? = *self.word(r, address)?;
            }
            Opcode::RaiseTop => {
                self.set_height(r, r.height as i64 + i64::from(q))?;
                if let Guard::Frame { variables, .. } = *guard {
                    self.stack[r.base + RESULT] = 0;
                    self.stack[r.base + variables as usize..r.height].fill(0);
                    r.steps += steps_to_clear(q as usize - variables as usize);
                }
            }
            Opcode::LowerTop => self.set_height(r, r.height as i64 - i64::from(q))?,
            Opcode::Jump => next = self.target(q.into())?,
            Opcode::JumpIfFalse => {
                if self.pop(r)? == 0 {
                    next = self.target(q.into())?;
                }
            }
            Opcode::Halt => {
                r.steps += 1;
                return Ok(Flow::Halted);
            }
            Opcode::Store => {
                let (value, address) = (self.pop(r)?, self.pop(r)?);
                *self.word(r, address)? = value;
            }
            Opcode::Call => {
                next = self.target(q.into())?;
                let outer = self.frame(r, p)?;
                self.reserve(r.height + STATIC_LINK + 1)?;
                self.stack[r.height + DYNAMIC_LINK] = r.base as i32;
                self.stack[r.height + RETURN_ADDRESS] = r.pc as i32;
                self.stack[r.height + STATIC_LINK] = outer;
                r.base = r.height;
            }
            Opcode::ExitProcedure | Opcode::ExitFunction => {
                let caller = *self.word(r, (r.base + DYNAMIC_LINK) as i32)?;
                let call = *self.word(r, (r.base + RETURN_ADDRESS) as i32)?;
                next = self.target(i64::from(call) + 1)?;
                self.word(r, caller)?;
                r.height = r.base + usize::from(opcode == Opcode::ExitFunction);
                r.base = caller as usize;
            }
            Opcode::ReadChar => self.streams.read_char().and_then(|value| self.push(r, value))?,
            Opcode::ReadInteger => self.streams.read_integer().and_then(|value| self.push(r, value))?,
            Opcode::WriteChar => self.pop(r).and_then(|value| self.streams.write(&[value as u8]))?,
            Opcode::WriteInteger => self.pop(r).and_then(|value| self.streams.write_integer(value))?,
            Opcode::WriteLine => self.streams.write(b"\n")?,
            Opcode::Add => self.combine(r, i32::wrapping_add)?,
            Opcode::Subtract => self.combine(r, i32::wrapping_sub)?,
            Opcode::Multiply => self.combine(r, i32::wrapping_mul)?,
            Opcode::Divide if *self.top(r)? == 0 => return Err(Fault::DivisionByZero.into()),
            Opcode::Divide => self.combine(r, i32::wrapping_div)?,
            Opcode::Negate => self.top(r).map(|top| *top = top.wrapping_neg())?,
            Opcode::Copy => self.top(r).copied().and_then(|value| self.push(r, value))?,
            Opcode::Equal => self.combine(r, |x, y| (x == y).into())?,
            Opcode::NotEqual => self.combine(r, |x, y| (x != y).into())?,
            Opcode::Greater => self.combine(r, |x, y| (x > y).into())?,
            Opcode::Less => self.combine(r, |x, y| (x < y).into())?,
            Opcode::GreaterOrEqual => self.combine(r, |x, y| (x >= y).into())?,
            Opcode::LessOrEqual => self.combine(r, |x, y| (x <= y).into())?,
            Opcode::Breakpoint => {}
        }
        if next >= self.code.len() {
            return Err(Stray::PastTheEnd.into());
        }
        r.pc = next;
        r.steps += 1;
        Ok(Flow::Running)
    }

    #[inline(always)]
    fn target(&self, address: i64) -> Result<usize, Stray> {
        usize::try_from(address).ok().filter(|&address| address < self.code.len()).ok_or(Stray::Jump(address))
    }

    /// The base of the frame that lies so many static links away.
    #[inline(always)]
    fn frame(&mut self, r: &Registers, links: i32) -> Result<i32, Stop> {
        if links > MAX_NESTING as i32 {
            return Err(Stray::TooManyLinks.into());
        }
        (0..links).try_fold(r.base as i32, |frame, _| self.word(r, frame.wrapping_add(STATIC_LINK as i32)).copied())
    }

    #[inline(always)]
    fn word(&mut self, r: &Registers, address: i32) -> Result<&mut i32, Stop> {
        let index = address as usize;
        if index >= r.height {
            if index >= (r.height + COURSE_STACK).min(self.limits.stack) {
                return Err(Stray::Address { address, height: r.height }.into());
            }
            self.reserve(index + 1)?;
        }
        Ok(&mut self.stack[index])
    }

    #[inline(always)]
    fn top(&mut self, r: &Registers) -> Result<&mut i32, Stop> {
        Ok(self.stack.get_mut(r.height.wrapping_sub(1)).ok_or(Stray::EmptyStack)?)
    }

    #[inline(always)]
    fn pop(&mut self, r: &mut Registers) -> Result<i32, Stop> {
        let value = *self.top(r)?;
        r.height -= 1;
        Ok(value)
    }

    #[inline(always)]
    fn push(&mut self, r: &mut Registers, value: i32) -> Result<(), Stop> {
        self.reserve(r.height + 1)?;
        self.stack[r.height] = value;
        r.height += 1;
        Ok(())
    }

    #[inline(always)]
    fn combine(&mut self, r: &mut Registers, operation: impl Fn(i32, i32) -> i32) -> Result<(), Stop> {
        let y = self.pop(r)?;
        self.top(r).map(|x| *x = operation(*x, y))
    }

    #[inline(always)]
    fn set_height(&mut self, r: &mut Registers, height: i64) -> Result<(), Stop> {
        let height = usize::try_from(height).map_err(|_| Stray::EmptyStack)?;
        self.reserve(height)?;
        r.height = height;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn reserve(&mut self, words: usize) -> Result<(), Stop> {
        if words <= self.stack.len() || self.grow(words) { Ok(()) } else { Err(Fault::StackFull.into()) }
    }

    /// Whether the limit, and the computer's memory, allow that many words.
    #[cold]
    fn grow(&mut self, words: usize) -> bool {
        let length = words.next_multiple_of(COURSE_STACK).min(self.limits.stack);
        let has_room = words <= length && self.stack.try_reserve(length - self.stack.len()).is_ok();
        if has_room {
            self.stack.resize(length, 0);
        }
        has_room
    }
}

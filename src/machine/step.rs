//! The machine, one instruction at a time. This file is what a program means.

use std::io::{self, Read, Write};

use super::header::{DYNAMIC_LINK, RESULT, RETURN_ADDRESS, STATIC_LINK};
use super::limits::steps_to_clear;
use super::streams::Streams;
use super::{Guard, Instruction, Limits, Opcode};
use crate::diagnostics::problems::running::{Fault, Stray};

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
    pub streams: Streams<'a>,
    pub(super) phase: Phase,
}

/// How far the run of a binary has come, so that it can go on after a pause at the limit on steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// Plain stepping, in case the run is short.
    Starting,
    /// On the fast path, where frames are filled to mark their words as not set.
    Fast { words_filled: u64 },
    /// Plain stepping, to the end.
    Plain,
}

impl<'a> Machine<'a> {
    pub fn new(code: &'a [Instruction], input: &'a mut dyn Read, output: &'a mut dyn Write, limits: Limits) -> Self {
        let limits = limits.with_stack(limits.stack.min(Limits::LARGEST_STACK));
        let streams = Streams::new(input, output, limits.output);
        Self { code, stack: Vec::new(), registers: Registers::default(), limits, streams, phase: Phase::Starting }
    }

    pub fn step(&mut self) -> Result<Flow, Stop> {
        self.with_registers_in_locals::<true>()
    }

    /// Steps to the end.
    pub fn run(&mut self) -> Result<(), Stop> {
        self.with_registers_in_locals::<false>().map(drop)
    }

    fn with_registers_in_locals<const ONCE: bool>(&mut self) -> Result<Flow, Stop> {
        let mut registers = self.registers;
        let flow = self.execute::<ONCE>(&mut registers);
        self.registers = registers;
        flow
    }

    #[inline(always)]
    fn execute<const ONCE: bool>(&mut self, r: &mut Registers) -> Result<Flow, Stop> {
        let (code, most_steps) = (self.code, self.limits.steps);
        loop {
            if r.steps >= most_steps {
                return Err(Fault::TooManySteps.into());
            }
            let Instruction { opcode, p, q, ref guard } = code[r.pc];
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
            if next >= code.len() {
                return Err(Stray::PastTheEnd.into());
            }
            r.pc = next;
            r.steps += 1;
            if ONCE {
                return Ok(Flow::Running);
            }
        }
    }

    #[inline(always)]
    fn target(&self, address: i64) -> Result<usize, Stray> {
        usize::try_from(address).ok().filter(|&address| address < self.code.len()).ok_or(Stray::Jump(address))
    }
}

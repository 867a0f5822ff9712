//! Runs a binary on the fast path, with exactly the result of plain stepping.
//!
//! The fast path needs code of the shape that our generator gives, and it does not keep the words that expressions
//! leave on the stack. A binary may be any code, and may read those words through a variable that it never set or
//! an index out of range. So:
//!
//! 1. The binary is read by the patterns of the course's code (`statements`, `expressions`). That proves
//!    its shape, and puts a guard on each index and on each read of a word that may not be set.
//! 2. It runs on the fast path. A new frame's variables hold [`UNSET`], which the guards look for.
//! 3. If a guard fails, the run starts again by plain stepping. It gets the same input again, and the output that has
//!    been written is not written twice.

mod expressions;
mod reader;
mod statements;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use super::fast::{FastCode, NewFrames, UNSET};
use super::header::RESULT;
use super::instruction::{Guard, Instruction};
use super::step::{Flow, Machine, Phase, Stop};
use crate::diagnostics::problems::running::Fault;

/// Reading and decoding an instruction takes about as long as so many steps. A shorter run would gain nothing.
const PLAIN_STEPS_PER_INSTRUCTION: u64 = 50;
/// Filling frames with [`UNSET`] takes time but no steps. The fast run ends if it fills more words than this
/// for each step, beyond a first allowance.
const MOST_FILLED_PER_STEP: u64 = 16;
const FILL_ALLOWANCE: u64 = 1 << 22;
/// The fast run also ends before the input that it keeps takes too much memory.
const MOST_VALUES_KEPT: usize = 1 << 24;
const STEPS_PER_FLUSH: u64 = 1 << 24;

/// A binary's fast code, which is made when a run first needs it. It is `None` if the binary has another shape.
#[derive(Debug, Default)]
pub(crate) struct FastBinary(OnceLock<Option<Decoded>>);

#[derive(Debug)]
struct Decoded {
    guarded: Vec<Instruction>,
    fast: FastCode,
}

#[derive(PartialEq)]
enum FastRun {
    Halted,
    Abandoned,
}

impl FastBinary {
    /// Does what [`Machine::run`] does. Every machine that it is given must hold the same code, without guards.
    pub fn run(&self, machine: &mut Machine) -> Result<(), Stop> {
        self.run_after(PLAIN_STEPS_PER_INSTRUCTION * machine.code.len() as u64, machine)
    }

    fn decoded(&self, code: &[Instruction]) -> Option<&Decoded> {
        let decode = |guarded: Vec<_>| Decoded { fast: FastCode::decode(&guarded, NewFrames::Unset), guarded };
        self.0.get_or_init(|| statements::with_guards(code).map(decode)).as_ref()
    }

    fn run_after(&self, plain_steps: u64, machine: &mut Machine) -> Result<(), Stop> {
        if machine.phase == Phase::Starting {
            machine.streams.history.keep_input(true);
            if machine.run_until(plain_steps)? == Flow::Halted {
                return Ok(());
            }
            match self.decoded(machine.code) {
                Some(_) => machine.restart_in(Phase::Fast { words_filled: 0 }),
                None => machine.phase = Phase::Plain,
            }
        }
        let mut steps_to_repeat = 0;
        if machine.phase != Phase::Plain
            && let Some(decoded) = self.decoded(machine.code)
        {
            if decoded.run(machine)? == FastRun::Halted {
                return Ok(());
            }
            steps_to_repeat = machine.registers.steps;
            machine.restart_in(Phase::Plain);
        }
        machine.streams.history.keep_input(false);
        // A flush lets the output stop the run, as it does after Ctrl-C.
        while machine.registers.steps + STEPS_PER_FLUSH < steps_to_repeat {
            machine.run_until(machine.registers.steps + STEPS_PER_FLUSH)?;
            machine.streams.flush()?;
        }
        machine.run()
    }
}

impl Machine<'_> {
    fn run_until(&mut self, steps: u64) -> Result<Flow, Stop> {
        let limit = self.limits.steps;
        self.limits.steps = limit.min(steps);
        let outcome = self.run();
        self.limits.steps = limit;
        match outcome {
            Err(Stop::Fault(Fault::TooManySteps)) if steps < limit => Ok(Flow::Running),
            _ => outcome.map(|()| Flow::Halted),
        }
    }

    fn restart_in(&mut self, phase: Phase) {
        self.stack.clear();
        (self.registers, self.phase) = (Default::default(), phase);
        self.streams.history.rewind();
    }
}

impl Decoded {
    /// The machine steps through the binary as it is, so the guards of those steps are checked here.
    fn run(&self, machine: &mut Machine) -> Result<FastRun, Stop> {
        loop {
            let guard = self.guarded[machine.registers.pc].guard;
            if let Guard::Index { length } = guard
                && machine.stack[machine.registers.height - 1] as u32 >= length
            {
                return Ok(FastRun::Abandoned);
            }
            if machine.step()? == Flow::Halted {
                return Ok(FastRun::Halted);
            }
            let (base, height) = (machine.registers.base, machine.registers.height);
            let must_end = match (guard, &mut machine.phase) {
                (Guard::Set, _) => machine.stack[height - 1] == UNSET,
                // The program's own frame lies on a fresh stack, so its variables really are 0.
                (Guard::Frame { variables, depth: 1.., .. }, Phase::Fast { words_filled }) => {
                    machine.stack[base + RESULT] = UNSET;
                    machine.stack[base + variables as usize..height].fill(UNSET);
                    *words_filled += (height - base) as u64;
                    words_filled.saturating_sub(FILL_ALLOWANCE) / MOST_FILLED_PER_STEP > machine.registers.steps
                }
                _ => machine.streams.history.values_kept() > MOST_VALUES_KEPT,
            };
            if must_end {
                return Ok(FastRun::Abandoned);
            }
            self.fast.go_on(machine);
        }
    }
}

//! Whoever wants to see a run instruction by instruction. A run that nobody watches pays nothing for it.

use super::Executable;
use crate::diagnostics::problems::running::Fault;
use crate::machine::{Flow, Machine, Stop};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interest {
    Watching,
    SeenEnough,
}

pub(crate) trait Observer {
    /// Is shown the machine before each instruction.
    fn observe(&mut self, machine: &mut Machine) -> Result<Interest, Stop>;
}

/// Output is flushed after this many steps, which take some hundredths of a second.
const STEPS_PER_FLUSH: u64 = 1 << 24;
/// Steps are much slower while they are observed.
const OBSERVED_STEPS_PER_FLUSH: u64 = 1 << 16;

impl Executable<'_> {
    /// Like [`Self::drive`], but steps for as long as anyone is watching. It also flushes the output regularly, so
    /// that a reader does not wait for an endless loop, and so that the output can stop the run with an error.
    pub(crate) fn drive_observed(
        &self,
        machine: &mut Machine,
        mut observers: Vec<&mut dyn Observer>,
    ) -> Result<(), Stop> {
        let mut next_flush = OBSERVED_STEPS_PER_FLUSH;
        while !observers.is_empty() {
            for number in (0..observers.len()).rev() {
                if observers[number].observe(machine)? == Interest::SeenEnough {
                    observers.remove(number);
                }
            }
            if machine.step()? == Flow::Halted {
                return Ok(());
            }
            if machine.registers.steps >= next_flush {
                machine.streams.flush()?;
                next_flush = machine.registers.steps + OBSERVED_STEPS_PER_FLUSH;
            }
        }
        self.drive_and_flush(machine)
    }

    /// Pauses the machine with a lower limit on its steps, which costs the instructions nothing.
    fn drive_and_flush(&self, machine: &mut Machine) -> Result<(), Stop> {
        let limit = machine.limits.steps;
        loop {
            machine.limits.steps = limit.min(machine.registers.steps.saturating_add(STEPS_PER_FLUSH));
            let outcome = self.drive(machine);
            machine.limits.steps = limit;
            match outcome {
                Err(Stop::Fault(Fault::TooManySteps)) if machine.registers.steps < limit => machine.streams.flush()?,
                _ => return outcome,
            }
        }
    }
}

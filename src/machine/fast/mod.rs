//! The fast path: the same machine, several instructions at a time, for code of the shape that our generator gives.
//!
//! In that code the stack's height is known at every instruction, so each word on it has a fixed offset.
//! The code is decoded once into ops that name their operands: `LA; LV; LV; AD; ST` becomes one op.
//!
//! The ops come in *segments*, which change nothing that matters before their last op. So the fast path never
//! reports an error, reads, writes or grows the stack. It gives up instead, and plain stepping takes over from the
//! start of the segment, up to the next place where one starts.

mod arithmetic;
mod control;
mod decode;
mod handlers;
mod memory;
mod op;
mod operand;
mod places;
#[cfg(test)]
pub(super) mod random_program;
mod segments;
#[cfg(test)]
mod tests;
mod thread;

pub(crate) use op::NewFrames;
pub(super) use op::UNSET;
use thread::{MAX_FUEL, Run, Threaded};

use super::{Flow, Machine, Stop};

/// Steps are not counted one by one. The *clock* counts the instructions decoded before a place, so along a straight
/// run of ops it is the step count plus a constant, and only a jump that is taken has to correct that constant.
type Clock = i32;

#[derive(Debug, Default)]
pub(crate) struct FastCode {
    ops: Vec<Threaded>,
    /// For each op, the start of its segment.
    exit_points: Vec<ExitPoint>,
    /// For each instruction, the segment that starts there, if any.
    entries: Vec<Option<Entry>>,
    /// No op and no instruction uses more words than this above its frame.
    headroom: usize,
    /// No jump costs more than this, and no straight run takes more steps.
    max_jump_cost: Clock,
}

/// Where plain stepping can go on.
#[derive(Clone, Copy, Debug, Default)]
struct ExitPoint {
    address: u32,
    /// The height of the stack, from the frame's base.
    height: u32,
    clock: Clock,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    op: u32,
    clock: Clock,
}

impl FastCode {
    /// Does what [`Machine::run`] does, on a machine that holds the code that this was decoded from.
    pub fn run(&self, machine: &mut Machine) -> Result<(), Stop> {
        while machine.step()? == Flow::Running {
            self.go_on(machine);
        }
        Ok(())
    }

    /// Takes the machine as far as the fast path can, which may be nowhere.
    pub(super) fn go_on(&self, machine: &mut Machine) {
        if let Some(entry) = self.entries[machine.registers.pc] {
            self.go_from(entry, machine);
        }
    }

    fn go_from(&self, entry: Entry, machine: &mut Machine) {
        let registers = machine.registers;
        let steps_left = machine.limits.steps.saturating_sub(registers.steps).min(i64::MAX as u64 / 2) as i64;
        let max_cost = i64::from(self.max_jump_cost);
        // So many jumps and a straight run cannot pass the limit. The last steps are left to plain stepping.
        let fuel = |spent: i64| match steps_left - spent - max_cost {
            plenty if plenty >= max_cost * i64::from(MAX_FUEL) => MAX_FUEL,
            little => (little / max_cost).max(0) as u32,
        };
        if fuel(0) == 0 || machine.reserve(registers.height + self.headroom).is_err() {
            return;
        }
        let run = Run::new(self, &mut machine.stack, entry.op as usize, registers.base);
        while let (fuel @ 1.., false) = (fuel(run.spent.get()), run.position.get().has_given_up) {
            run.advance(fuel);
        }
        let (end, spent) = (run.position.get(), run.spent.get());
        let exit_point = self.exit_points[end.op];
        machine.registers.pc = exit_point.address as usize;
        machine.registers.base = end.base;
        machine.registers.height = end.base + exit_point.height as usize;
        machine.registers.steps += (spent + i64::from(exit_point.clock - entry.clock)) as u64;
    }
}

//! The fast path: the same machine, several instructions at a time, for code from our own generator.
//!
//! In that code the stack's height is known at every instruction, so each word on it is a fixed slot of the frame.
//! The code is decoded once into [`Op`]s that name their slots: `LA; LV; LV; AD; ST` becomes one `Add`.
//!
//! The ops come in *segments*, which change nothing that matters before their last op. So the fast path never
//! reports an error, reads, writes or grows the stack. It gives up instead, and plain stepping takes over from the
//! start of the segment, up to the next place where one starts.

mod arithmetic;
mod control;
mod decode;
mod execute;
mod op;
mod places;
#[cfg(test)]
mod random_program;
#[cfg(test)]
mod tests;

use op::Op;

use super::{Flow, Machine, Stop};

/// Steps are not counted one by one. The *clock* counts the instructions decoded before a place, so along a straight
/// run of ops it is the step count plus a constant, and only a jump that is taken has to mend that constant.
type Clock = i32;

#[derive(Debug, Default)]
pub(crate) struct FastCode {
    ops: Vec<Op>,
    /// For each op, the start of its segment.
    handovers: Vec<Handover>,
    /// For each instruction, the segment that starts there, if any.
    entries: Vec<Option<Entry>>,
    /// No op and no instruction uses more words than this above its frame.
    headroom: usize,
    /// No straight run takes more steps than this.
    longest_run: Clock,
}

/// Where plain stepping can go on.
#[derive(Clone, Copy, Debug, Default)]
struct Handover {
    address: u32,
    /// Of the stack, from the frame's base.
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
            if let Some(entry) = self.entries[machine.registers.pc] {
                self.go_from(entry, machine);
            }
        }
        Ok(())
    }

    fn go_from(&self, entry: Entry, machine: &mut Machine) {
        let registers = machine.registers;
        let steps_left = machine.limits.steps.saturating_sub(registers.steps).min(i64::MAX as u64 / 2) as i64;
        let fuel = steps_left - i64::from(self.longest_run);
        if fuel < 0 || machine.reserve(registers.height + self.headroom).is_err() {
            return;
        }
        let end =
            self.execute(&mut machine.stack, execute::State { op: entry.op as usize, base: registers.base, fuel });
        let handover = self.handovers[end.op];
        machine.registers.pc = handover.address as usize;
        machine.registers.base = end.base;
        machine.registers.height = end.base + handover.height as usize;
        machine.registers.steps += (fuel - end.fuel + i64::from(handover.clock - entry.clock)) as u64;
    }
}

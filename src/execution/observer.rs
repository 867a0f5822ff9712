//! Whoever wants to see a run instruction by instruction. A run that nobody watches pays nothing for it.

use super::Executable;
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

impl Executable<'_> {
    /// Like [`Self::drive`], but steps for as long as anyone is watching.
    pub(crate) fn drive_observed(
        &self,
        machine: &mut Machine,
        mut observers: Vec<&mut dyn Observer>,
    ) -> Result<(), Stop> {
        while !observers.is_empty() {
            for number in (0..observers.len()).rev() {
                if observers[number].observe(machine)? == Interest::SeenEnough {
                    observers.remove(number);
                }
            }
            if machine.step()? == Flow::Halted {
                return Ok(());
            }
        }
        self.drive(machine)
    }
}

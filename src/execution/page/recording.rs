//! A run as the changes from each instruction to the next. The page replays them, and has no machine of its own.

use std::collections::BTreeSet;

use crate::execution::observer::{Interest, Observer};
use crate::execution::{Executable, Origin};
use crate::machine::{Guard, Instruction, Machine, Opcode, Stop, header};

const MAX_INSTRUCTIONS: usize = 100_000;

pub(crate) struct Recording<'a> {
    pub(super) origin: &'a Origin<'a>,
    pub(super) code: &'a [Instruction],
    /// Before each instruction: its address, the base, the height and the bytes written so far.
    /// Then an address and a value for each word that the instruction before has set.
    pub(super) states: Vec<Vec<i64>>,
    pub(super) output: Vec<u8>,
    pub(super) is_cut: bool,
    /// The words that have been set, so that clearing a huge array is recorded in a few.
    used: BTreeSet<usize>,
}

impl Executable<'_> {
    /// `None` for a binary, which has no source to show.
    pub(crate) fn recording(&self) -> Option<Recording<'_>> {
        let (origin, code) = (self.origin.as_ref()?, &self.code[..]);
        Some(Recording { origin, code, states: Vec::new(), output: Vec::new(), is_cut: false, used: BTreeSet::new() })
    }
}

impl Observer for Recording<'_> {
    fn observe(&mut self, machine: &mut Machine) -> Result<Interest, Stop> {
        self.output.extend(machine.streams.copy.take().unwrap_or_default());
        if self.states.len() > MAX_INSTRUCTIONS {
            self.is_cut = true;
            return Ok(Interest::SeenEnough);
        }
        machine.streams.copy = Some(Vec::new());
        let registers = machine.registers;
        let mut state =
            [registers.pc, registers.base, registers.height, self.output.len()].map(|it| it as i64).to_vec();
        for address in self.words_just_set(machine) {
            state.extend([address as i64, machine.stack[address].into()]);
        }
        self.states.push(state);
        Ok(Interest::Watching)
    }
}

impl Recording<'_> {
    /// How many instructions it holds, if the run had more.
    #[cfg(feature = "cli")]
    pub(crate) fn cut_after(&self) -> Option<usize> {
        self.is_cut.then_some(MAX_INSTRUCTIONS)
    }

    fn words_just_set(&mut self, machine: &Machine) -> Vec<usize> {
        use Opcode::*;
        let Some(before) = self.states.last() else { return Vec::new() };
        let (base, height) = (machine.registers.base, machine.registers.height);
        let Instruction { opcode, guard, .. } = self.code[before[0] as usize];
        if let Guard::Frame { variables, .. } = guard {
            let cleared: Vec<usize> = self.used.range(base + variables as usize..height).copied().collect();
            for address in &cleared {
                self.used.remove(address);
            }
            return [base + header::RESULT].into_iter().chain(cleared).collect();
        }
        let set = match opcode {
            // The address has left the stack, but is still where it was.
            Store => vec![machine.stack[height] as usize],
            Call => (base + header::DYNAMIC_LINK..base + header::SIZE).collect(),
            // No value changes, but these words now belong to a new frame.
            RaiseTop => (height - header::SIZE..height).collect(),
            LowerTop | Jump | JumpIfFalse | ExitProcedure | WriteChar | WriteInteger | WriteLine => Vec::new(),
            _ => vec![height - 1],
        };
        self.used.extend(&set);
        set
    }
}

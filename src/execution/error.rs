//! A fault of the machine, explained by the source and the stack.

use std::collections::VecDeque;
use std::io;

use super::Origin;
use super::frames::Frame;
use crate::diagnostics::catalogue::{Text, Value, message};
use crate::diagnostics::problems::running::{Cause, Dimension, Fault, RunContext};
use crate::diagnostics::render::{Format, Report};
use crate::diagnostics::{Diagnostic, Language, Remark};
use crate::machine::{Guard, Machine};
use crate::source::Source;

/// A long chain of calls is shown by its two ends.
const INNERMOST_CALLS: usize = 5;
const OUTERMOST_CALLS: usize = 3;

/// With this many calls, recursion is reported as the cause of a full stack, even if an array takes more of it.
const DEEP_RECURSION: usize = 1000;

/// What stopped a running program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunError {
    /// What went wrong. For a binary, the span is empty and the message names the instruction.
    pub diagnostic: Diagnostic,
    /// The address of the instruction that could not be carried out.
    pub instruction: usize,
    /// The calls that had not returned, from the innermost, one line each: `in gcd(a = 4, b = 0), called at line 9`.
    /// One line stands for the middle of a long chain. Empty for a binary.
    pub calls: Vec<String>,
    /// What `calls` was rendered from.
    pub(crate) call_texts: Vec<Text>,
}

impl RunError {
    pub(super) fn new(fault: &Fault, machine: &Machine, origin: Option<&Origin>) -> Self {
        let (instruction, limits) = (machine.registers.pc, machine.limits);
        let context = RunContext {
            instructions: machine.code.len(),
            most_steps: limits.steps,
            most_words: limits.stack,
            most_bytes: limits.output,
            ..RunContext::default()
        };
        let Some(origin) = origin else {
            let remark =
                Remark::AtInstruction { address: instruction, instruction: machine.code[instruction].to_string() };
            let diagnostic = fault.describe(&context).remark(remark).into();
            return Self { diagnostic, instruction, calls: Vec::new(), call_texts: Vec::new() };
        };
        let (place, cause) = match fault {
            Fault::BadIndex(_) => (instruction, origin.dimension(machine)),
            Fault::StackFull => origin.what_fills_the_stack(machine),
            _ => (instruction, None),
        };
        let context = RunContext { text: origin.source.text(), span: origin.map.spans[place], cause, ..context };
        let call_texts = origin.chain_of_calls(machine);
        let calls = call_texts.iter().map(|call| call.render(Language::ENGLISH)).collect();
        Self { diagnostic: fault.describe(&context).into(), instruction, calls, call_texts }
    }

    /// The same error with its diagnostic and its calls in `language`.
    pub fn in_language(&self, language: Language) -> Self {
        let calls = self.call_texts.iter().map(|call| call.render(language)).collect();
        Self { diagnostic: self.diagnostic.in_language(language), calls, ..self.clone() }
    }

    /// The diagnostic and the calls, as `kplc run` prints them without colour. `source` is what was compiled.
    pub fn to_text(&self, source: &Source) -> String {
        self.render(source.name(), Some(source), false).expect("the spans lie in the source")
    }

    /// As `kplc run` shows it. A binary has a `path` but no `source`.
    pub(crate) fn render(&self, path: &str, source: Option<&Source>, colour: bool) -> io::Result<String> {
        let report = Report::of_error(path, source, self.diagnostic.clone());
        let drawn = String::from_utf8_lossy(&report.render(Format::Human, colour)?).trim_end().to_owned() + "\n";
        let gap = if self.calls.is_empty() { "" } else { "\n" };
        Ok(self.calls.iter().fold(drawn + gap, |text, call| text + "  " + call + "\n"))
    }
}

impl Origin<'_> {
    fn dimension(&self, machine: &Machine) -> Option<Cause> {
        let site = self.map.index_at(machine.registers.pc)?;
        let Guard::Index { length } = machine.code[machine.registers.pc].guard else { return None };
        let array = self.table[site.array];
        Some(Cause::Array(Dimension {
            array: array.span?,
            number: (self.table.rank_of(array.kind.data_type()?) > 1).then_some(site.dimension + 1),
            first: self.index_base.first(),
            length,
        }))
    }

    /// Finds the routine whose frames take the most room. The cause is its recursion, or else its largest variable.
    fn what_fills_the_stack(&self, machine: &Machine) -> (usize, Option<Cause>) {
        let mut calls_by_routine: Vec<Option<(Frame, usize)>> = vec![None; self.map.routines.len()];
        for frame in self.frames(machine) {
            let number = self.map.routines.partition_point(|routine| routine.body < frame.routine.body);
            calls_by_routine[number].get_or_insert((frame, 0)).1 += 1;
        }
        let size = |frame: &Frame| self.table[frame.routine.scope].size;
        let room_taken =
            |(frame, calls): &(Frame, usize)| (*calls >= DEEP_RECURSION, u64::from(size(frame)) * *calls as u64);
        match calls_by_routine.into_iter().flatten().max_by_key(room_taken) {
            Some((frame @ Frame { call: Some(call), routine, .. }, calls @ 2..)) => {
                (call, Some(Cause::Recursion { routine: routine.name, calls, frame: size(&frame) }))
            }
            other => {
                let variables = other.into_iter().flat_map(|(frame, _)| self.slots(frame.routine));
                let sizes = variables.filter_map(|(it, _)| Some((self.table.size_of(it.kind.data_type()?), it.span?)));
                let largest = sizes.max().filter(|&(words, _)| words > 1);
                (machine.registers.pc, largest.map(|(words, name)| Cause::Variable { name, words }))
            }
        }
    }

    fn chain_of_calls(&self, machine: &Machine) -> Vec<Text> {
        let line = |(frame, call)| {
            message!(ActiveCall, call = Value::Verbatim(self.call_of(frame, &machine.stack)), line = self.line_of(call))
        };
        let mut calls = self.frames(machine).filter_map(|frame| Some((frame, frame.call?)));
        let mut lines: Vec<Text> = calls.by_ref().take(INNERMOST_CALLS).map(line).collect();
        let (mut outermost, mut omitted) = (VecDeque::new(), 0);
        for call in calls {
            outermost.push_back(call);
            if outermost.len() > OUTERMOST_CALLS {
                outermost.pop_front();
                omitted += 1;
            }
        }
        if omitted > 0 {
            lines.push(message!(MoreActiveCalls, count = Value::Amount(omitted)));
        }
        lines.extend(outermost.into_iter().map(line));
        lines
    }
}

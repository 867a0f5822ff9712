//! The activation records on the stack of a program that runs from its source.

use super::Origin;
use crate::codegen::RoutineCode;
use crate::machine::{Machine, header};
use crate::printing::words::shorten;
use crate::semantics::{Entry, Kind, Type};

/// A longer list of arguments is cut.
const LONGEST_ARGUMENTS: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub routine: &'a RoutineCode,
    pub base: usize,
    /// The address of the `CALL` that made it; `None` for the program's.
    pub call: Option<usize>,
}

impl Origin<'_> {
    /// The frame at `base`, whose routine has an instruction at `address`.
    pub(super) fn frame_at(&self, machine: &Machine, address: usize, base: usize) -> Frame<'_> {
        let routine = &self.map.routines[self.map.routine_at(machine.code, address)];
        Frame { routine, base, call: routine.symbol.map(|_| machine.stack[base + header::RETURN_ADDRESS] as usize) }
    }

    /// From the current frame down to the program's, by the dynamic links.
    pub(super) fn frames<'a>(&'a self, machine: &'a Machine) -> impl Iterator<Item = Frame<'a>> {
        let current = self.frame_at(machine, machine.registers.pc, machine.registers.base);
        std::iter::successors(Some(current), |callee| {
            Some(self.frame_at(machine, callee.call?, machine.stack[callee.base + header::DYNAMIC_LINK] as usize))
        })
    }

    /// A routine's parameters and variables with their offsets, from the lowest.
    pub(super) fn slots(&self, routine: &RoutineCode) -> impl Iterator<Item = (&Entry, usize)> + use<'_> {
        let entries = self.table[routine.scope].symbols.iter().map(|&symbol| &self.table[symbol]);
        entries.filter_map(|entry| Some((entry, entry.kind.offset()? as usize)))
    }

    pub(super) fn name_of(&self, routine: &RoutineCode) -> &str {
        &self.source.text()[routine.name]
    }

    pub(super) fn result_of(&self, routine: &RoutineCode) -> Option<Type> {
        self.table[routine.symbol?].kind.data_type()
    }

    pub(super) fn line_of(&self, address: usize) -> u32 {
        self.source.position(self.map.spans[address].start).line
    }

    /// `gcd(a = 12, b = 18)`, with the values that the parameters have now.
    pub(super) fn call_of(&self, frame: Frame, stack: &[i32]) -> String {
        let arguments = self.slots(frame.routine).map_while(|(entry, offset)| {
            let Kind::Parameter { data_type, by_reference, .. } = entry.kind else { return None };
            let word = stack[frame.base + offset];
            let (mode, value) = if by_reference { ("VAR ", stack[word as usize]) } else { ("", word) };
            Some(format!("{mode}{} = {}", entry.spelling(self.source.text()), show(value, data_type)))
        });
        match &*arguments.take(LONGEST_ARGUMENTS).collect::<Vec<_>>().join(", ") {
            "" => self.name_of(frame.routine).to_owned(),
            arguments => format!("{}({})", self.name_of(frame.routine), shorten(arguments, LONGEST_ARGUMENTS)),
        }
    }
}

/// A word as a value of a basic type. A character that cannot be typed is shown by its number, as in Pascal.
pub(super) fn show(word: i32, data_type: Type) -> String {
    match (data_type, u8::try_from(word)) {
        (Type::Char, Ok(character @ b' '..=b'~')) => format!("'{}'", char::from(character)),
        (Type::Char, _) => format!("#{word}"),
        _ => word.to_string(),
    }
}

//! `kplc run --trace`: each call and each return, with its frame as the lectures draw it.

use std::fmt::Write;

use super::frames::{Frame, show};
use super::observer::{Interest, Observer};
use super::{Executable, Origin};
use crate::codegen::RoutineCode;
use crate::machine::{Guard, Machine, Opcode, Stop, header};
use crate::printing::words::amount;
use crate::semantics::{Entry, Kind, Type};

const MAX_CALLS: usize = 10_000;
const MAX_ROWS: usize = 40;
const MAX_ELEMENTS: usize = 12;
/// Deeper calls are indented no further.
const MAX_INDENTS: usize = 16;

pub(crate) struct Trace<'a, P> {
    origin: &'a Origin<'a>,
    print: P,
    /// The frames that have been entered, from the program's.
    open: Vec<Frame<'a>>,
    calls: usize,
}

/// One line of a frame.
struct Row {
    address: usize,
    name: String,
    value: String,
}

impl Executable<'_> {
    /// `None` for a binary, which has no names.
    pub(crate) fn trace<P: FnMut(&str)>(&self, print: P) -> Option<Trace<'_, P>> {
        Some(Trace { origin: self.origin.as_ref()?, print, open: Vec::new(), calls: 0 })
    }
}

impl<P: FnMut(&str)> Observer for Trace<'_, P> {
    fn observe(&mut self, machine: &mut Machine) -> Result<Interest, Stop> {
        let pc = machine.registers.pc;
        if pc > 0 && matches!(machine.code[pc - 1].guard, Guard::Frame { .. }) && self.is_new(machine) {
            machine.streams.flush()?;
            if self.calls > MAX_CALLS {
                (self.print)(&format!(
                    "The trace ends after {}. The program goes on.\n",
                    amount(MAX_CALLS as u64, "call")
                ));
                return Ok(Interest::SeenEnough);
            }
            self.enter(machine);
        }
        if matches!(machine.code[pc].opcode, Opcode::ExitProcedure | Opcode::ExitFunction | Opcode::Halt) {
            machine.streams.flush()?;
            self.leave(&machine.stack);
        }
        Ok(Interest::Watching)
    }
}

impl<P: FnMut(&str)> Trace<'_, P> {
    /// A loop at the start of a routine comes back to the instruction after its `INT`.
    fn is_new(&self, machine: &Machine) -> bool {
        self.open.last().is_none_or(|frame| frame.base != machine.registers.base)
    }

    fn enter(&mut self, machine: &Machine) {
        let (origin, stack) = (self.origin, &machine.stack);
        let frame = origin.frame_at(machine, machine.registers.pc, machine.registers.base);
        let heading = match frame.call {
            Some(call) => format!("call {} from line {}", origin.call_of(frame, stack), origin.line_of(call)),
            None => format!("start {}", origin.name_of(frame.routine)),
        };
        self.open.push(frame);
        self.calls += 1;
        self.draw(&heading, frame, stack);
    }

    fn leave(&mut self, stack: &[i32]) {
        let Some(&frame) = self.open.last() else { return };
        let name = self.origin.name_of(frame.routine);
        let heading = match (frame.call, self.origin.result_of(frame.routine)) {
            (None, _) => format!("end {name}"),
            (_, None) => format!("return from {name}"),
            (_, Some(result)) => format!("return {} from {name}", show(stack[frame.base + header::RESULT], result)),
        };
        self.draw(&heading, frame, stack);
        self.open.pop();
    }

    fn draw(&mut self, heading: &str, frame: Frame, stack: &[i32]) {
        let depth = self.open.len() - 1;
        let margin = "  ".repeat(depth.min(MAX_INDENTS));
        let mut slots = self.origin.slots(frame.routine);
        let named = slots.by_ref().take(MAX_ROWS).map(|(entry, offset)| self.slot(entry, frame.base + offset, stack));
        let rows: Vec<Row> = self.header(frame, stack).into_iter().chain(named).collect();

        let deep = if depth > MAX_INDENTS { format!(" ({depth} deep)") } else { String::new() };
        let mut text = format!("{margin}{heading}{deep}\n");
        let digits = rows.last().map_or(0, |row| row.address.to_string().len()).max(3);
        let width = rows.iter().map(|row| row.name.len()).max().unwrap_or(0);
        for Row { address, name, value } in rows {
            let _ = writeln!(text, "{margin}| {address:>digits$}  {name:width$}  {value}");
        }
        text.extend(slots.next().map(|_| format!("{margin}| …\n")));
        (self.print)(&text);
    }

    /// The program's own header is never used.
    fn header(&self, frame: Frame, stack: &[i32]) -> Vec<Row> {
        let Some(call) = frame.call else { return Vec::new() };
        let row = |offset, name: &str, value| Row { address: frame.base + offset, name: name.to_owned(), value };
        let link = |offset| {
            let base = stack[frame.base + offset] as usize;
            format!("{base} -> {}", self.origin.name_of(self.frame_holding(base).routine))
        };
        let result = self.origin.result_of(frame.routine).map(|it| show(stack[frame.base + header::RESULT], it));
        vec![
            row(header::RESULT, "result", result.unwrap_or_else(|| "none".to_owned())),
            row(header::DYNAMIC_LINK, "dynamic link", link(header::DYNAMIC_LINK)),
            row(header::RETURN_ADDRESS, "return address", format!("{call} (line {})", self.origin.line_of(call))),
            row(header::STATIC_LINK, "static link", link(header::STATIC_LINK)),
        ]
    }

    fn slot(&self, entry: &Entry, address: usize, stack: &[i32]) -> Row {
        let name = entry.spelling(self.origin.source.text());
        let (size, basic) = self.origin.size_and_basic_type(entry);
        let (name, value) = match entry.kind {
            Kind::Parameter { by_reference: true, .. } => {
                let target = stack[address] as usize;
                (format!("VAR {name}"), format!("{target} -> {} = {}", self.place(target), show(stack[target], basic)))
            }
            _ if entry.kind.data_type() == Some(basic) => (name.to_owned(), show(stack[address], basic)),
            _ => {
                let elements = stack[address..][..size.min(MAX_ELEMENTS)].iter().map(|&word| show(word, basic));
                let rest = (size > MAX_ELEMENTS).then(|| format!("… {} more", size - MAX_ELEMENTS));
                (name.to_owned(), format!("[{}]", elements.chain(rest).collect::<Vec<_>>().join(", ")))
            }
        };
        Row { address, name, value }
    }

    fn frame_holding(&self, address: usize) -> Frame<'_> {
        self.open[self.open.partition_point(|frame| frame.base <= address) - 1]
    }

    /// `a(.2.) of Sort`.
    fn place(&self, address: usize) -> String {
        let frame = self.frame_holding(address);
        format!(
            "{} of {}",
            self.origin.word_name(frame.routine, address - frame.base),
            self.origin.name_of(frame.routine)
        )
    }
}

impl Origin<'_> {
    /// How many words a variable takes, and the type of each.
    fn size_and_basic_type(&self, entry: &Entry) -> (usize, Type) {
        let data_type = entry.kind.data_type().unwrap_or(Type::Unknown);
        (self.table.size_of(data_type) as usize, self.table.shape_of(data_type).1)
    }

    /// What the program calls a word of a routine's frame: `n`, `a(.2.)` or the result.
    fn word_name(&self, routine: &RoutineCode, offset: usize) -> String {
        let Some((entry, first)) = self.slots(routine).take_while(|&(_, first)| first <= offset).last() else {
            return "result".to_owned();
        };
        let mut name = entry.spelling(self.source.text()).to_owned();
        let (mut data_type, mut within) = (entry.kind.data_type(), (offset - first) as u32);
        while let Some(Type::Array(array)) = data_type {
            let size = self.table.size_of(self.table[array].element);
            name += &format!("(.{}.)", (within / size) as i32 + self.index_base.first());
            (data_type, within) = (Some(self.table[array].element), within % size);
        }
        name
    }
}

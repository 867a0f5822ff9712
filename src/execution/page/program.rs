//! What the page knows of the program. `model.js` has the types.

use serde_json::{Value, json};

use crate::codegen::RoutineCode;
use crate::execution::Origin;
use crate::machine::Instruction;
use crate::printing::escape::printable_lines;
use crate::semantics::{Entry, Kind, Type};
use crate::source::Span;

pub(super) fn describe(origin: &Origin, code: &[Instruction]) -> Value {
    let (source, map) = (origin.source, &origin.map);
    let lines = 1..=source.position(source.text().trim_end().len() as u32).line;
    let instruction = |(address, instruction): (usize, &Instruction)| {
        json!([instruction.to_string(), map.routine_at(code, address), extent(origin, map.spans[address])])
    };
    json!({
        "lines": Vec::from_iter(lines.map(|line| printable_lines(&source.text()[source.line(line)]))),
        "code": Vec::from_iter(code.iter().enumerate().map(instruction)),
        "statements": Vec::from_iter(map.statements.iter().map(|&(address, span)| (address, extent(origin, span)))),
        "routines": Vec::from_iter(map.routines.iter().map(|code| routine(origin, code))),
        "firstIndex": origin.index_base.first(),
    })
}

/// A span's first line, and its columns there from 0.
fn extent(origin: &Origin, span: Span) -> [u32; 3] {
    let start = origin.source.position(span.start);
    let end = origin.source.position(span.end.min(origin.source.line(start.line).end));
    [start.line, start.column - 1, end.column - 1]
}

fn routine(origin: &Origin, routine: &RoutineCode) -> Value {
    let slot = |(entry, offset): (&Entry, usize)| {
        let (lengths, basic) = origin.table.shape_of(entry.kind.data_type().unwrap_or(Type::Unknown));
        let role = match entry.kind {
            Kind::Parameter { by_reference: true, .. } => "reference",
            Kind::Parameter { .. } => "parameter",
            _ => "variable",
        };
        let name = entry.spelling(origin.source.text());
        json!({"name": name, "offset": offset, "role": role, "lengths": lengths, "isChar": basic == Type::Char})
    };
    let result = origin.result_of(routine);
    json!({
        "name": origin.name_of(routine),
        "kind": if result.is_some() { "function" } else if routine.symbol.is_some() { "procedure" } else { "program" },
        "isChar": result == Some(Type::Char),
        "size": origin.table[routine.scope].size,
        "slots": Vec::from_iter(origin.slots(routine).map(slot)),
    })
}

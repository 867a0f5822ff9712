//! The symbol table as the course prints it.

use std::io::{self, Write};

use super::Stage;
use crate::nesting::with_stack;
use crate::semantics::{Kind, ScopeId, SymbolTable, Type};

struct Printer<'a> {
    out: &'a mut dyn Write,
    table: &'a SymbolTable,
    text: &'a str,
    shows_frames: bool,
}

pub(super) fn write(out: &mut dyn Write, table: &SymbolTable, text: &str, stage: Stage) -> io::Result<()> {
    let Some(program) = table.declared_scopes().next() else { return Ok(()) };
    let mut printer = Printer { out, table, text, shows_frames: stage == Stage::Frames };
    let name = text[table[program].owner.unwrap_or_default()].to_ascii_uppercase();
    printer.line(0, format!("Program {name}"), Some(("address", 0)))?;
    printer.scope(program, 1)
}

impl Printer<'_> {
    fn scope(&mut self, scope: ScopeId, level: usize) -> io::Result<()> {
        for &symbol in &self.table[scope].symbols {
            let entry = self.table[symbol];
            let name = entry.spelling(self.text).to_ascii_uppercase();
            let (line, place) = match entry.kind {
                Kind::Constant(constant) => (
                    format!("Const {name} = {}", constant.value().map(|value| value.to_string()).unwrap_or_default()),
                    None,
                ),
                Kind::Type(data_type) => (format!("Type {name} = {}", self.notation(data_type)), None),
                Kind::Variable { data_type, offset } => {
                    (format!("Var {name} : {}", self.notation(data_type)), Some(("offset", offset)))
                }
                Kind::Parameter { data_type, offset, by_reference } => {
                    let passing = if by_reference { "VAR " } else { "" };
                    (format!("Param {passing}{name} : {}", self.notation(data_type)), Some(("offset", offset)))
                }
                Kind::Routine { result: Some(result), .. } => {
                    (format!("Function {name} : {}", self.notation(result)), Some(("address", 0)))
                }
                Kind::Routine { result: None, .. } => (format!("Procedure {name}"), Some(("address", 0))),
            };
            self.line(level, line, place)?;
            if let Kind::Routine { scope, .. } = entry.kind {
                with_stack(level, || self.scope(scope, level + 1))?;
                writeln!(self.out)?;
            }
        }
        Ok(())
    }

    fn line(&mut self, level: usize, line: String, place: Option<(&str, u32)>) -> io::Result<()> {
        write!(self.out, "{:indent$}{line}", "", indent = 4 * level)?;
        match place {
            Some((noun, number)) if self.shows_frames => writeln!(self.out, " at {noun} {number}"),
            _ => writeln!(self.out),
        }
    }

    fn notation(&self, data_type: Type) -> String {
        let (lengths, basic) = self.table.shape_of(data_type);
        let arrays: String = lengths.iter().map(|length| format!("Arr({length},")).collect();
        arrays + if basic == Type::Char { "Char" } else { "Int" } + &")".repeat(lengths.len())
    }
}

//! A declaration in words, for hovers, completions and signatures.

use std::ops::Range;

use super::{names, text_of};
use crate::analysis::{Annotated, Definition};
use crate::printing::words::{counted, quote};
use crate::semantics::{Kind, ScopeId, SymbolKind};
use crate::source::Span;

/// Stands for a type or a value that a mistake has left unknown.
const UNKNOWN: &str = "?";
const PARAMETER_SEPARATOR: &str = "; ";

/// What an editor shows when the pointer is over a name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// In KPL, with named types and constants replaced by what they stand for.
    pub declaration: String,
    /// One or two sentences, with names in backticks.
    pub facts: String,
}

/// The name at an offset, and what there is to say about it.
pub fn hover(program: &Annotated, offset: u32) -> Option<(Span, Description)> {
    if let Some(name) = names::program_name_at(program, offset) {
        let facts = format!("The program. {}", frame(program, program.analysis.table.declared_scopes().next()?));
        return Some((name, Description { declaration: format!("PROGRAM {}", &text_of(program)[name]), facts }));
    }
    let (name, definition) = names::name_at(program, offset)?;
    Some((name, Description { declaration: declaration(definition), facts: facts(program, definition) }))
}

/// A routine's declaration, and the bytes of each parameter in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// The whole declaration.
    pub text: String,
    /// For each parameter, its range in `text`.
    pub parameters: Vec<Range<usize>>,
}

impl Signature {
    /// The signature of a function or a procedure.
    pub fn of(routine: Definition) -> Self {
        let text = declaration(routine);
        let mut start = text.find('(').map_or(0, |bracket| bracket + 1);
        let mut parameters = Vec::new();
        for parameter in routine.parameters() {
            let end = start + declaration(parameter).len();
            parameters.push(start..end);
            start = end + PARAMETER_SEPARATOR.len();
        }
        Self { text, parameters }
    }
}

/// A declaration in KPL, such as `VAR n : INTEGER`.
pub fn declaration(definition: Definition) -> String {
    let keyword = match definition.kind() {
        SymbolKind::Constant => "CONST ",
        SymbolKind::Type => "TYPE ",
        SymbolKind::Variable | SymbolKind::VarParameter => "VAR ",
        SymbolKind::Parameter => "",
        SymbolKind::Function => "FUNCTION ",
        SymbolKind::Procedure => "PROCEDURE ",
    };
    match definition.name() {
        // The parameter of a built-in routine.
        "" => definition.symbol().data_type.unwrap_or_else(|| UNKNOWN.to_owned()),
        name => format!("{keyword}{name}{}", after_name(definition)),
    }
}

/// The part of a declaration that follows its name.
pub(super) fn after_name(definition: Definition) -> String {
    let symbol = definition.symbol();
    let data_type = symbol.data_type.as_deref().unwrap_or(UNKNOWN);
    let parameters: Vec<String> = definition.parameters().into_iter().map(declaration).collect();
    let parameters =
        if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(PARAMETER_SEPARATOR)) };
    match symbol.kind {
        SymbolKind::Constant => format!(" = {}", symbol.value.map_or(UNKNOWN.to_owned(), |value| value.to_string())),
        SymbolKind::Type => format!(" = {data_type}"),
        SymbolKind::Procedure => parameters,
        _ => format!("{parameters} : {data_type}"),
    }
}

fn facts(program: &Annotated, definition: Definition) -> String {
    let (table, symbol) = (&program.analysis.table, definition.symbol());
    let entry = table[definition.id];
    let Some(owner) = table[entry.scope].owner else { return format!("Built in. {}", purpose(definition.name())) };
    let owner = if owner.is_empty() { "this block".to_owned() } else { quote(&text_of(program)[owner]) };
    let size = symbol.size.map(|size| format!(" It takes {}.", counted(size as usize, "word"))).unwrap_or_default();
    let more = match entry.kind {
        Kind::Constant(_) => symbol.data_type.map(|it| format!(". Its type is `{it}`")).unwrap_or_default() + ".",
        Kind::Type(_) => format!(".{size}"),
        Kind::Parameter { offset, by_reference: true, .. } => {
            format!(", at offset {offset} of its frame. It holds the address of the caller's variable.")
        }
        Kind::Variable { offset, .. } | Kind::Parameter { offset, .. } => {
            format!(", at offset {offset} of its frame.{size}")
        }
        Kind::Routine { scope, .. } => format!(". {}", frame(program, scope)),
    };
    format!("A {} of {owner}{more}", entry.kind.role().noun())
}

fn frame(program: &Annotated, scope: ScopeId) -> String {
    format!("Its frame takes {} words.", program.analysis.table[scope].size)
}

fn purpose(built_in: &str) -> &'static str {
    match built_in {
        "READI" => "Reads a whole number from the input.",
        "READC" => "Reads the next character from the input.",
        "WRITEI" => "Writes a whole number.",
        "WRITEC" => "Writes a character.",
        "WRITELN" => "Ends the line of output.",
        _ => "",
    }
}

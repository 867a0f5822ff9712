//! A declaration in words, for hovers, completions and signatures.

use std::ops::Range;

use super::{names, text_of};
use crate::analysis::{Annotated, Definition};
use crate::diagnostics::catalogue::{Language, Text, message};
use crate::semantics::{Kind, ScopeId, SymbolKind};
use crate::source::Span;

/// Stands for a name, a type or a value that a mistake has left unknown.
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
    hover_in(program, offset, Language::ENGLISH)
}

/// The same as [`hover`], with its facts in `language`.
pub fn hover_in(program: &Annotated, offset: u32, language: Language) -> Option<(Span, Description)> {
    let (name, declaration, (first, second)) = if let Some(name) = names::program_name_at(program, offset) {
        let frame = frame(program, program.analysis.table.declared_scopes().next()?);
        (name, format!("PROGRAM {}", &text_of(program)[name]), (message!(HoverProgram), Some(frame)))
    } else {
        let (name, definition) = names::name_at(program, offset)?;
        (name, declaration(definition), facts(program, definition))
    };
    let sentences: Vec<String> = [first].into_iter().chain(second).map(|text| text.render(language)).collect();
    Some((name, Description { declaration, facts: sentences.join(" ") }))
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

/// What the name is, and perhaps a further fact.
fn facts(program: &Annotated, definition: Definition) -> (Text, Option<Text>) {
    let (table, symbol) = (&program.analysis.table, definition.symbol());
    let entry = table[definition.id];
    let Some(owner) = table[entry.scope].owner else { return (message!(HoverBuiltIn), purpose(definition.name())) };
    let owner = if owner.is_empty() { UNKNOWN } else { &text_of(program)[owner] };
    let size = symbol.size.map(|words| message!(HoverSize, words));
    match entry.kind {
        Kind::Constant(_) => {
            (message!(HoverConstant, owner), symbol.data_type.map(|data_type| message!(HoverItsType, data_type)))
        }
        Kind::Type(_) => (message!(HoverType, owner), size),
        Kind::Variable { offset, .. } => (message!(HoverVariable, owner, offset), size),
        Kind::Parameter { offset, by_reference: true, .. } => {
            (message!(HoverParameter, owner, offset), Some(message!(HoverHoldsAddress)))
        }
        Kind::Parameter { offset, .. } => (message!(HoverParameter, owner, offset), size),
        Kind::Routine { scope, result: Some(_), .. } => (message!(HoverFunction, owner), Some(frame(program, scope))),
        Kind::Routine { scope, .. } => (message!(HoverProcedure, owner), Some(frame(program, scope))),
    }
}

fn frame(program: &Annotated, scope: ScopeId) -> Text {
    message!(HoverFrameSize, words = program.analysis.table[scope].size)
}

fn purpose(built_in: &str) -> Option<Text> {
    Some(match built_in {
        "READI" => message!(HoverReadi),
        "READC" => message!(HoverReadc),
        "WRITEI" => message!(HoverWritei),
        "WRITEC" => message!(HoverWritec),
        "WRITELN" => message!(HoverWriteln),
        _ => return None,
    })
}

//! The symbol table as the library's users see it.

use std::fmt;

use foldhash::HashMap;
use serde::Serialize;

use super::table::{Constant, Entry, Kind, SymbolTable, Type};
use crate::source::Span;

/// The program or a routine, with what it declares.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scope {
    /// The name of the program or routine, as it was typed.
    pub name: String,
    /// The index of the enclosing scope in the same list; `None` for the program.
    pub parent: Option<usize>,
    /// In words, with the four that start every frame.
    pub frame_size: u32,
    /// In the order of the text.
    pub symbols: Vec<Symbol>,
}

/// One declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// As it was typed.
    pub name: String,
    /// Where the name is declared.
    pub span: Span,
    /// What it is declared as.
    pub kind: SymbolKind,
    /// In KPL's notation, with named types replaced; a function's result. `None` for a procedure, or after a mistake.
    pub data_type: Option<String>,
    /// A constant's value.
    pub value: Option<Value>,
    /// Where a variable or parameter is in its frame, in words.
    pub offset: Option<u32>,
    /// The size of a variable, parameter or type, in words.
    pub size: Option<u32>,
}

/// What a [`Symbol`] is declared as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SymbolKind {
    Constant,
    Type,
    Variable,
    Parameter,
    VarParameter,
    Function,
    Procedure,
}

impl SymbolKind {
    /// As JSON has it.
    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Constant => "constant",
            Self::Type => "type",
            Self::Variable => "variable",
            Self::Parameter => "parameter",
            Self::VarParameter => "var_parameter",
            Self::Function => "function",
            Self::Procedure => "procedure",
        }
    }
}

/// The value of a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// An `INTEGER`.
    Integer(i32),
    /// A `CHAR`.
    Char(char),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => write!(f, "{number}"),
            Self::Char(character) => write!(f, "'{character}'"),
        }
    }
}

impl Constant {
    pub(crate) fn value(self) -> Option<Value> {
        match self {
            Self::Integer(number) => Some(Value::Integer(number)),
            Self::Char(character) => Some(Value::Char(character.into())),
            Self::Unknown => None,
        }
    }
}

pub(crate) fn scopes(table: &SymbolTable, text: &str) -> Vec<Scope> {
    let numbers: HashMap<_, _> = table.declared_scopes().zip(0..).collect();
    let scope = |id| {
        let frame: &super::table::Frame = &table[id];
        Scope {
            name: text[frame.owner.unwrap_or_default()].to_owned(),
            parent: frame.parent.and_then(|parent| numbers.get(&parent).copied()),
            frame_size: frame.size,
            symbols: frame.symbols.iter().map(|&id| symbol(table, &table[id], text)).collect(),
        }
    };
    table.declared_scopes().map(scope).collect()
}

impl From<Kind> for SymbolKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Constant(_) => Self::Constant,
            Kind::Type(_) => Self::Type,
            Kind::Variable { .. } => Self::Variable,
            Kind::Parameter { by_reference: false, .. } => Self::Parameter,
            Kind::Parameter { by_reference: true, .. } => Self::VarParameter,
            Kind::Routine { result: Some(_), .. } => Self::Function,
            Kind::Routine { result: None, .. } => Self::Procedure,
        }
    }
}

pub(crate) fn symbol(table: &SymbolTable, entry: &Entry, text: &str) -> Symbol {
    let (kind, offset) = (SymbolKind::from(entry.kind), entry.kind.offset());
    let data_type = entry.kind.data_type().filter(|&data_type| data_type != Type::Unknown);
    let has_size = offset.is_some() || kind == SymbolKind::Type;
    Symbol {
        name: entry.spelling(text).to_owned(),
        span: entry.span.unwrap_or_default(),
        kind,
        data_type: data_type.map(|data_type| notation(table, data_type)),
        value: if let Kind::Constant(constant) = entry.kind { constant.value() } else { None },
        offset,
        size: if has_size { data_type.map(|data_type| table.size_of(data_type)) } else { None },
    }
}

pub(super) fn notation(table: &SymbolTable, data_type: Type) -> String {
    let (lengths, basic) = table.shape_of(data_type);
    notation_of_shape(&lengths, basic)
}

/// `lengths` are those of the arrays around the `basic` type, from the outside in.
pub(super) fn notation_of_shape(lengths: &[u32], basic: Type) -> String {
    let arrays: String = lengths.iter().map(|length| format!("ARRAY(. {length} .) OF ")).collect();
    arrays + if basic == Type::Char { "CHAR" } else { "INTEGER" }
}

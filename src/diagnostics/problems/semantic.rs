//! Errors against the static rules: names, places and types.

use super::foreign::{self, Replacement};
use super::mismatch::{self, Purpose, ValueType};
use super::names::{self, Hint, Role, Use};
use crate::diagnostics::Description;
use crate::diagnostics::catalogue::{Value, message};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Oversized {
    Number,
    Type,
    Frame,
}

/// Where a field is an optional declaration, `None` stands for a built-in routine.
#[derive(Clone, Debug)]
pub(crate) enum SemanticError {
    Unknown {
        wanted: Use,
        hint: Hint,
    },
    Duplicate {
        first: Span,
    },
    NamesItself {
        wanted: Use,
    },
    WrongKind {
        wanted: Use,
        role: Role,
        declared: Option<Span>,
    },
    /// A routine of another language, and the KPL that does its work.
    Foreign {
        wanted: Use,
        replacement: Replacement,
    },
    /// A name with no `CALL` before it, and which could have none.
    NotAStatement {
        role: Role,
    },
    /// `CALL READI(n)`, with the span of `n`.
    ReadAsProcedure {
        argument: Option<Span>,
        has_call: bool,
    },
    CharacterInConstant {
        declared: Option<Span>,
    },
    ArgumentNotAPlace {
        parameter: Option<Span>,
    },
    Mismatch {
        purpose: Purpose,
        found: ValueType,
    },
    ArgumentCount {
        routine: Span,
        declared: Option<Span>,
        expected: usize,
        found: usize,
    },
    IndexCount {
        name: Span,
        declared: Option<Span>,
        expected: usize,
        found: usize,
    },
    TooLarge(Oversized),
}

impl SemanticError {
    pub(super) fn describe(&self, span: Span, text: &str) -> Description {
        let new = |message| Description::new(message, span, text);
        match *self {
            Self::Unknown { wanted, ref hint } => {
                names::unknown(span, text, wanted, hint, foreign::help(&text[span], wanted))
            }
            Self::Duplicate { first } => {
                let duplicate = new(message!(Duplicate)).related(first, message!(FirstDeclaredHere));
                if text[first] == text[span] { duplicate } else { duplicate.help(message!(DuplicateInOtherCase)) }
            }
            Self::NamesItself { .. } => new(message!(DefinedByItself)),
            Self::WrongKind { wanted, role, declared } => names::wrong_kind(span, text, wanted, role, declared),
            Self::Foreign { ref replacement, .. } => {
                let is_writeln = text[span].eq_ignore_ascii_case("WRITELN");
                let message = if is_writeln { message!(WritelnWithArguments) } else { message!(ForeignRoutine) };
                new(message).help(replacement.help())
            }
            Self::NotAStatement { role: Role::Function } => new(message!(FunctionAsStatement)),
            Self::NotAStatement { .. } => new(message!(NameAsStatement)),
            Self::ReadAsProcedure { argument, has_call } => {
                let variable = Value::kpl(argument.map_or("n", |argument| &text[argument]));
                new(if has_call { message!(ReadAfterCall, variable) } else { message!(ReadAsStatement, variable) })
            }
            Self::CharacterInConstant { declared } => {
                new(message!(CharacterInConstant)).related(declared, message!(DeclaredAsCharacter))
            }
            Self::ArgumentNotAPlace { parameter } => {
                new(message!(ValueForVarParameter)).related(parameter, message!(ParameterMayChange))
            }
            Self::Mismatch { ref purpose, found } => mismatch::describe(span, text, purpose, found),
            Self::ArgumentCount { routine, declared, expected, found } => {
                let routine = &text[routine];
                let description = if found > expected {
                    let is_in_number = text[..span.start as usize].ends_with(',') && text[span].starts_with("00");
                    let help = is_in_number.then(|| message!(CommaInNumber));
                    new(message!(TooManyArguments, routine, expected, found)).help(help)
                } else {
                    new(message!(TooFewArguments, routine, expected, found, missing = expected - found))
                };
                description.related(declared, message!(DeclaredHere))
            }
            Self::IndexCount { name, declared, expected, found } => {
                let name = &text[name];
                let message = match (expected, found) {
                    (0, _) => message!(NotAnArray, name),
                    (_, 0) => message!(WholeArray, name, expected),
                    _ => message!(WrongIndexCount, name, expected, found),
                };
                new(message).related(declared, message!(DeclaredHere))
            }
            Self::TooLarge(Oversized::Number) => new(message!(NumberTooLarge, limit = i32::MAX)),
            Self::TooLarge(Oversized::Type) => new(message!(ArrayTooLarge, limit = i32::MAX)),
            Self::TooLarge(Oversized::Frame) => new(message!(FrameTooLarge, limit = i32::MAX)),
        }
    }
}

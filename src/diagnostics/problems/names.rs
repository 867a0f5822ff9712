//! Names that are unknown, or used as something that they are not.

use crate::diagnostics::Description;
use crate::diagnostics::catalogue::{Text, message};
use crate::source::Span;

/// What a name was declared as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Constant,
    Type,
    Variable,
    Parameter,
    Function,
    Procedure,
}

/// What a name is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    Constant,
    Type,
    Procedure,
    /// With arguments, in an expression.
    Function,
    Value,
    /// To assign to, or to count with.
    Place,
    VarArgument,
}

/// The likeliest reason why a name is unknown.
#[derive(Clone, Debug)]
pub(crate) enum Hint {
    None,
    NearName(String),
    DeclaredLater(Span),
    InOtherRoutine {
        declared: Span,
        is_parameter: bool,
    },
    ProgramName,
    /// One letter, where a character is due.
    Unquoted,
    /// `Result`, inside the function with this name.
    ResultOf(Span),
}

/// `foreign_help` says what KPL has instead, if the name belongs to another language.
pub(super) fn unknown(span: Span, text: &str, wanted: Use, hint: &Hint, foreign_help: Option<Text>) -> Description {
    let new = |message| Description::new(message, span, text);
    let unknown = new(match wanted {
        Use::Constant => message!(UnknownConstant),
        Use::Type => message!(UnknownType),
        Use::Procedure => message!(UnknownProcedure),
        Use::Function => message!(UnknownFunction),
        Use::Value | Use::Place | Use::VarArgument => message!(UnknownName),
    });
    match (hint, foreign_help) {
        (Hint::Unquoted, _) => unknown.help(message!(QuoteTheCharacter)),
        (Hint::ResultOf(function), _) => unknown.help(message!(AssignToFunctionName, function = &text[*function])),
        (Hint::DeclaredLater(later), _) => new(message!(UsedTooEarly)).related(*later, message!(DeclaredHere)),
        (&Hint::InOtherRoutine { declared, is_parameter }, _) => {
            let help = if follows_for(span, text) {
                message!(DeclareOwnCounter)
            } else if is_parameter {
                message!(ParameterIsLocal)
            } else {
                message!(ShareTheName)
            };
            unknown.related(declared, message!(KnownOnlyInItsRoutine)).help(help)
        }
        (_, Some(help)) if wanted == Use::Type => new(message!(ForeignType)).help(help),
        (_, Some(help)) => unknown.help(help),
        (Hint::NearName(name), _) => new(message!(MisspeltName, name = name.as_str())),
        (Hint::ProgramName, _) => unknown.help(message!(ProgramNameIsNotUsable)),
        (Hint::None, _) => unknown,
    }
}

/// Whether the name is the counter of a `FOR` loop.
fn follows_for(name: Span, text: &str) -> bool {
    let previous_word = text[..name.start as usize].trim_end().rsplit(|c: char| !c.is_ascii_alphanumeric()).next();
    previous_word.is_some_and(|word| word.eq_ignore_ascii_case("FOR"))
}

pub(super) fn wrong_kind(span: Span, text: &str, wanted: Use, role: Role, declared: Option<Span>) -> Description {
    let message = match (wanted, role) {
        (Use::Constant, _) => message!(NotAConstant),
        (Use::Type, _) => message!(NotAType),
        (Use::Procedure, Role::Function) => message!(FunctionAfterCall),
        (Use::Procedure, _) => message!(NotAProcedure),
        (Use::Function, Role::Variable) => message!(VariableWithArguments),
        (Use::Function, _) => message!(NotAFunction),
        (Use::Value, Role::Procedure) => message!(ProcedureAsValue),
        (Use::Value, _) => message!(TypeAsValue),
        (Use::Place, Role::Constant) => message!(AssignedConstant),
        (Use::Place, Role::Function) => message!(AssignedFunction),
        (Use::Place, Role::Procedure) => message!(AssignedProcedure),
        (Use::Place, _) => message!(AssignedType),
        (Use::VarArgument, _) => message!(NameForVarParameter),
    };
    let declared_as = match role {
        Role::Constant => message!(DeclaredAsConstant),
        Role::Type => message!(DeclaredAsType),
        Role::Variable => message!(DeclaredAsVariable),
        Role::Parameter => message!(DeclaredAsParameter),
        Role::Function => message!(DeclaredAsFunction),
        Role::Procedure => message!(DeclaredAsProcedure),
    };
    Description::new(message, span, text).related(declared, declared_as)
}

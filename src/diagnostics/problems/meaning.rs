//! Breaches of the static rules: names, places and types.

use super::foreign;
use super::lexical::NO_STRINGS;
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::{counted, quote};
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

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Constant => "constant",
            Self::Type => "type",
            Self::Variable => "variable",
            Self::Parameter => "parameter",
            Self::Function => "function",
            Self::Procedure => "procedure",
        }
    }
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
    InOtherRoutine(Span),
    ProgramName,
    /// One letter, where a character is due.
    Unquoted,
    /// `Result`, inside the function with this name.
    ResultOf(Span),
}

/// Why a value must have a certain type.
#[derive(Clone, Debug)]
pub(crate) enum Purpose {
    Operand,
    Index,
    Assigned {
        target: Span,
    },
    Compared {
        left: Span,
    },
    Bound {
        variable: Span,
    },
    /// `is_miscounted` says that the same line draws an error for the number of arguments.
    Argument {
        routine: Span,
        parameter: Option<Span>,
        is_miscounted: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sized {
    Number,
    Type,
    Frame,
}

/// Where a field is an optional declaration, `None` stands for a built-in routine.
#[derive(Clone, Debug)]
pub(crate) enum Meaning {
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
        kpl: String,
        has_text: bool,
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
        expected: &'static str,
        found: &'static str,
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
    TooLarge(Sized),
}

impl Meaning {
    pub(super) fn describe(&self, span: Span, text: &str) -> Diagnostic {
        let it = quote(&text[span]);
        let new = |code, message: String| Diagnostic::new(code, span, message);
        match self {
            Self::Unknown { wanted, hint } => unknown_name(span, text, *wanted, hint),
            Self::Duplicate { first } => new(Code::DUPLICATE, format!("{it} is declared twice"))
                .label("declared again here")
                .related(*first, "first declared here")
                .help(if text[*first] == text[span] {
                    "rename or remove one of them"
                } else {
                    "rename or remove one of them; capital and small letters count as the same"
                }),
            Self::NamesItself { .. } => new(Code::NAMES_ITSELF, format!("{it} is defined in terms of itself"))
                .help("use another name, declared earlier"),
            Self::WrongKind { wanted, role, declared } => wrong_kind(span, &text[span], *wanted, *role)
                .related(*declared, format!("declared here as a {}", role.noun())),
            Self::Foreign { kpl, has_text, .. } => {
                let (code, message) = match text[span].eq_ignore_ascii_case("WRITELN") {
                    true => (Code::ARGUMENT_COUNT, format!("{it} takes no arguments: it only starts a new line")),
                    false => (Code::UNKNOWN_NAME, format!("{it} is not declared, and is not built into KPL")),
                };
                new(code, message).help(match (kpl.is_empty(), has_text) {
                    (true, _) => format!("KPL has no strings: {NO_STRINGS}"),
                    (false, true) => format!("write `{kpl}`; {NO_STRINGS}"),
                    (false, false) => format!("write `{kpl}`"),
                })
            }
            Self::NotAStatement { role } => {
                let name = &text[span];
                let help = match role {
                    Role::Function => format!("a function gives a value: use it in an expression, as in `n := {name}`"),
                    _ => "a statement assigns, as in `n := 1`, or runs a procedure, as in `CALL WRITEI(n)`".to_owned(),
                };
                new(Code::WRONG_KIND, format!("{it} is a {}, so it is no statement by itself", role.noun())).help(help)
            }
            Self::ReadAsProcedure { argument, has_call } => {
                let so = if *has_call { "it is not used with `CALL`" } else { "it is no statement by itself" };
                let kpl = format!("{} := {}", argument.map_or("n", |argument| &text[argument]), &text[span]);
                new(Code::WRONG_KIND, format!("{it} is a function, so {so}"))
                    .help(format!("it gives back what it reads: write {}", quote(&kpl)))
            }
            Self::CharacterInConstant { declared } => new(
                Code::MISMATCH,
                format!("{it} is a `CHAR`, but a constant can only be defined from an `INTEGER` one"),
            )
            .related(*declared, "declared here as a character")
            .help("write the character itself, in quotes"),
            Self::ArgumentNotAPlace { parameter } => {
                new(Code::NOT_A_PLACE, format!("a `VAR` parameter needs a variable, but {it} is only a value"))
                    .related(*parameter, "the routine may change this parameter")
                    .help("store the value in a variable, and pass that")
            }
            Self::Mismatch { purpose, expected, found } => mismatch(span, text, purpose, expected, found),
            Self::ArgumentCount { routine, declared, expected, found } => {
                let takes = if *expected == 0 { "no arguments".to_owned() } else { counted(*expected, "argument") };
                let given = if *found == 0 { "none".to_owned() } else { found.to_string() };
                let message = format!("{} takes {takes}, but is given {given}", quote(&text[*routine]));
                let help = if text[..span.start as usize].ends_with(',') && text[span].starts_with("00") {
                    Some("a comma parts two arguments; a number has only digits, as in `1000`")
                } else if declared.is_none() && text[*routine].eq_ignore_ascii_case("WRITELN") {
                    Some("it only starts a new line; write the value first, as in `CALL WRITEI(n); CALL WRITELN`")
                } else {
                    (declared.is_none() && *expected == 1 && *found > 1).then_some("write one value with each `CALL`")
                };
                Diagnostic { help: help.map(String::from), ..new(Code::ARGUMENT_COUNT, message) }
                    .label(if found > expected {
                        "too many".to_owned()
                    } else {
                        format!("{} missing", counted(expected - found, "argument"))
                    })
                    .related(*declared, "declared here")
            }
            Self::IndexCount { name, declared, expected, found } => {
                let name = quote(&text[*name]);
                let diagnostic = match (expected, found) {
                    (0, _) => new(Code::INDEX_COUNT, format!("{name} is not an array, so it takes no index")),
                    (_, 0) => new(
                        Code::INDEX_COUNT,
                        format!("{name} is a whole array, but only one element can be used at a time"),
                    )
                    .label(format!("needs {}", counted(*expected, "index")))
                    .help(
                        "pick an element, as in `a(.i.)`; to read, write, copy or compare them all, use a `FOR` loop",
                    ),
                    _ => new(
                        Code::INDEX_COUNT,
                        format!("{name} takes {}, but is given {found}", counted(*expected, "index")),
                    ),
                };
                diagnostic.related(*declared, "declared here")
            }
            Self::TooLarge(what) => {
                let message = match what {
                    Sized::Number => format!("the number {it} is too large"),
                    Sized::Type => "this array is too large".to_owned(),
                    Sized::Frame => format!("with {it}, the variables of this block take too much memory"),
                };
                let unit = if matches!(what, Sized::Number) { "" } else { " words, one for each `INTEGER` or `CHAR`" };
                new(Code::TOO_LARGE, message).help(format!("the limit is {}{unit}", i32::MAX))
            }
        }
    }
}

fn unknown_name(span: Span, text: &str, wanted: Use, hint: &Hint) -> Diagnostic {
    let it = quote(&text[span]);
    let (noun, advice) = match wanted {
        Use::Constant => ("the constant ", "declare it earlier under `CONST`"),
        Use::Type => ("the type ", "use `INTEGER`, `CHAR`, an array, or a type declared earlier under `TYPE`"),
        Use::Procedure => {
            ("the procedure ", "declare it earlier; the built-in procedures are `WRITEI`, `WRITEC` and `WRITELN`")
        }
        Use::Function => ("the function ", "declare it earlier; the built-in functions are `READI` and `READC`"),
        Use::Value | Use::Place | Use::VarArgument => ("", "declare it under `VAR`, with its type"),
    };
    let unknown = Diagnostic::new(Code::UNKNOWN_NAME, span, format!("{noun}{it} is not declared"));
    match (hint, foreign::advice(&text[span], wanted)) {
        (Hint::Unquoted, _) => unknown.help(format!(
            "a character goes in single quotes, as in `'{}'`; a variable is declared under `VAR`",
            &text[span]
        )),
        (Hint::ResultOf(function), _) => unknown
            .help(format!("a function sets its result by assigning to its own name: `{} := …`", &text[*function])),
        (Hint::DeclaredLater(later), _) => {
            Diagnostic::new(Code::USED_TOO_EARLY, span, format!("{it} is used before it is declared"))
                .related(*later, "declared here")
                .help("move the declaration above its first use")
        }
        (Hint::InOtherRoutine(other), _) => unknown
            .related(*other, "this one is known only inside its own routine")
            .help("to share it, move its declaration out to the program; declaring it again would make a second, separate one"),
        (_, Some(help)) if wanted == Use::Type => {
            Diagnostic::new(Code::FOREIGN_TYPE, span, format!("KPL has no type {it}")).help(help)
        }
        (_, Some(help)) => unknown.help(help),
        (Hint::NearName(near), _) => {
            Diagnostic { message: format!("{}; did you mean {}?", unknown.message, quote(near)), ..unknown }
        }
        (Hint::ProgramName, _) => unknown.help(format!("the program's own name cannot be used inside it; {advice}")),
        (Hint::None, _) => unknown.help(advice),
    }
}

fn wrong_kind(span: Span, name: &str, wanted: Use, role: Role) -> Diagnostic {
    let (code, consequence) = match wanted {
        Use::Constant => (Code::WRONG_KIND, "not a constant"),
        Use::Type => (Code::WRONG_KIND, "not a type"),
        Use::Procedure => (Code::WRONG_KIND, "but `CALL` needs a procedure"),
        Use::Function => (Code::WRONG_KIND, "so it takes no arguments"),
        Use::Value => (Code::WRONG_KIND, "so it has no value"),
        Use::Place => (Code::NOT_A_PLACE, "so it cannot be given a value here"),
        Use::VarArgument => (Code::NOT_A_PLACE, "but a `VAR` parameter needs a variable"),
    };
    let help = match (wanted, role) {
        (Use::Procedure, Role::Function) => {
            Some(format!("a function gives a value: use it in an expression, as in {}", quote(&format!("n := {name}"))))
        }
        (Use::Function, Role::Variable) => Some(format!(
            "if it is an array, its index goes between `(.` and `.)`: {}; a product needs `*`",
            quote(&format!("{name}(.i.)"))
        )),
        (Use::Value, Role::Procedure) => {
            Some("run it with `CALL`, as a statement of its own, or make it a function".to_owned())
        }
        (Use::Place, Role::Function) => Some("a function's result is set only inside that function".to_owned()),
        (Use::Place, Role::Procedure) => Some("only a function has a result".to_owned()),
        (Use::Place, Role::Constant) => {
            Some("to change it, declare it under `VAR` instead, and give it its first value after `BEGIN`".to_owned())
        }
        _ => None,
    };
    Diagnostic { help, ..Diagnostic::new(code, span, format!("{} is a {}, {consequence}", quote(name), role.noun())) }
}

fn mismatch(span: Span, text: &str, purpose: &Purpose, expected: &str, found: &str) -> Diagnostic {
    let an = |name: &str| if name == "INTEGER" { format!("an `{name}`") } else { format!("a `{name}`") };
    let (expected, found) = (an(expected), an(found));
    let (message, other) = match purpose {
        Purpose::Operand => (format!("arithmetic needs {expected}, but this is {found}"), None),
        Purpose::Index => (format!("an index must be {expected}, but this is {found}"), None),
        Purpose::Assigned { target } => {
            (format!("cannot assign {found} to {}, which is {expected}", quote(&text[*target])), Some(*target))
        }
        Purpose::Compared { left } => (format!("cannot compare {expected} with {found}"), Some(*left)),
        Purpose::Bound { variable } => (
            format!("{} is {expected}, so the loop cannot count from or to {found}", quote(&text[*variable])),
            Some(*variable),
        ),
        Purpose::Argument { routine, parameter, .. } => {
            (format!("{} needs {expected} here, but is given {found}", quote(&text[*routine])), *parameter)
        }
    };
    let subject = if matches!(purpose, Purpose::Argument { .. }) { "the parameter" } else { "this" };
    let diagnostic = Diagnostic::new(Code::MISMATCH, span, message)
        .label(format!("this is {found}"))
        .related(other, format!("{subject} is {expected}"));
    match purpose {
        Purpose::Argument { parameter: None, .. } => {
            diagnostic.help("`WRITEI` writes an `INTEGER`, and `WRITEC` writes a `CHAR`")
        }
        Purpose::Operand => diagnostic.help(
            "a character is no number in KPL; read a number with `READI`, or test each: `IF c = '0' THEN n := 0`",
        ),
        _ => diagnostic,
    }
}

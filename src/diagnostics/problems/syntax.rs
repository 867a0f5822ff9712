//! Tokens in an order that the grammar does not allow.

use crate::diagnostics::{Code, Diagnostic};
use crate::nesting::MAX_NESTING;
use crate::printing::words::{listed, quote};
use crate::source::Span;

pub(super) const ARRAY_PATTERN: &str = "an array type looks like `ARRAY(. 10 .) OF INTEGER`";

/// What the parser was looking for when it met a token that it could not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    /// A keyword or symbol, by its spelling.
    Token(&'static str, Site),
    Name(Site),
    ArrayLength,
    Constant,
    Type,
    BasicType,
    Parameter,
    Statement,
    /// `;` or `END`, where another statement starts.
    Separator,
    Arguments,
    Comparator,
    Factor,
    /// An operator, or something that follows a term.
    Term,
    EndOfFile,
    LessNesting,
}

/// Where in a production a token is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    ProgramStart,
    ProgramName,
    ProgramEnd,
    AfterHeading,
    DeclaredName,
    AfterDeclaredName,
    AfterDeclaration,
    BeforeResultType,
    AfterRoutine,
    AfterParameters,
    AfterArray,
    AfterLength,
    BeforeElementType,
    BeforeStatements,
    AfterStatement,
    AfterStatements,
    AfterTarget,
    AfterCall,
    AfterCondition,
    AfterFor,
    AfterFirstValue,
    AfterLastValue,
    AfterExpression,
    AfterIndex,
    AfterArguments,
}

impl Site {
    fn words(self) -> &'static str {
        match self {
            Self::ProgramStart => "at the start of the program",
            Self::ProgramName => "for the program",
            Self::ProgramEnd => "after the program's last `END`",
            Self::AfterHeading => "after this heading",
            Self::DeclaredName => "to declare",
            Self::AfterDeclaredName => "after the name being declared",
            Self::AfterDeclaration => "after this declaration",
            Self::BeforeResultType => "before the function's result type",
            Self::AfterRoutine => "after the `END` of this routine",
            Self::AfterParameters => "after the parameters",
            Self::AfterArray => "after `ARRAY`",
            Self::AfterLength => "after the array's length",
            Self::BeforeElementType => "before the type of the array's elements",
            Self::BeforeStatements => "before the statements",
            Self::AfterStatement => "after this statement",
            Self::AfterStatements => "after the statements",
            Self::AfterTarget => "after the variable",
            Self::AfterCall => "after `CALL`",
            Self::AfterCondition => "after the condition",
            Self::AfterFor => "after `FOR`",
            Self::AfterFirstValue => "after the loop's first value",
            Self::AfterLastValue => "after the loop's last value",
            Self::AfterExpression => "after this expression",
            Self::AfterIndex => "after the index",
            Self::AfterArguments => "after the arguments",
        }
    }

    /// The whole construct, as a reminder.
    fn pattern(self) -> Option<&'static str> {
        Some(match self {
            Self::ProgramStart | Self::ProgramName => "a program starts with `PROGRAM name;`",
            Self::ProgramEnd => "a program ends with `END.`",
            Self::DeclaredName | Self::AfterDeclaredName => {
                "declarations look like `CONST max = 9;`, `TYPE t = CHAR;` and `VAR n : INTEGER;`"
            }
            Self::BeforeResultType => "a function's heading looks like `FUNCTION f(n : INTEGER) : INTEGER;`",
            Self::AfterArray | Self::AfterLength | Self::BeforeElementType => ARRAY_PATTERN,
            Self::AfterTarget => "an assignment looks like `n := 1`, and a procedure is run with `CALL name`",
            Self::AfterFor | Self::AfterFirstValue | Self::AfterLastValue => {
                "the loop looks like `FOR i := 1 TO 10 DO …`"
            }
            _ => return None,
        })
    }
}

impl Expected {
    fn words(self) -> String {
        match self {
            Self::Token(_, Site::AfterStatements) => "`;` or `END` after the statement",
            Self::Token(spelling, site) => return format!("`{spelling}` {}", site.words()),
            Self::Name(site) => return format!("a name {}", site.words()),
            Self::ArrayLength => "a number for the array's length",
            Self::Constant => "the constant's value",
            Self::Type => "a type",
            Self::BasicType => "`INTEGER` or `CHAR`",
            Self::Parameter => "a parameter",
            Self::Statement => "a statement",
            Self::Separator => "`;` between two statements",
            Self::Arguments => "arguments in `( )`, or the end of the statement",
            Self::Comparator => "a comparison",
            Self::Factor => "a value",
            Self::Term => "an operator or the end of the expression",
            Self::EndOfFile => "the end of the file",
            Self::LessNesting => "less nesting",
        }
        .to_owned()
    }

    fn reminder(self) -> Option<&'static str> {
        Some(match self {
            Self::Token(_, site) | Self::Name(site) => return site.pattern(),
            Self::ArrayLength => ARRAY_PATTERN,
            Self::Constant => "a constant is a number, a character or another constant, as in `max = 10;`",
            Self::Type => "a type is `INTEGER`, `CHAR`, `ARRAY(. 10 .) OF …` or a name declared under `TYPE`",
            Self::Parameter => "a parameter looks like `n : INTEGER` or `VAR n : INTEGER`",
            Self::Statement => {
                "a statement is an assignment such as `n := 1`, or starts with `CALL`, `BEGIN`, `IF`, `WHILE` or `FOR`"
            }
            Self::Comparator => {
                "a condition compares two values with `=`, `!=`, `<`, `<=`, `>` or `>=`, as in `n != 0`"
            }
            Self::Factor => "a value is a number, a character, a name or an expression in `( )`",
            _ => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Syntax {
    EmptyFile,
    /// No small repair helped. The span is the token found; `reserved` says that it is a keyword.
    Stuck {
        expected: Expected,
        reserved: bool,
    },
    /// Something is due at the span, between the tokens `after` and `before`.
    Missing {
        expected: Option<Expected>,
        choices: Vec<&'static str>,
        after: Span,
        before: Span,
    },
    /// The span is best removed; a value beside it might do as well.
    Extra {
        or_add_value: bool,
    },
    /// The span is best replaced.
    Wrong {
        expected: Option<Expected>,
        choices: Vec<&'static str>,
        reserved: bool,
    },
    Misspelt {
        keyword: &'static str,
    },
    MissingEnd {
        begin: Option<Span>,
    },
    MissingBegin,
    LoneElse,
}

/// Tokens by their spelling, or classes of them such as "a name".
fn either(choices: &[&str]) -> String {
    listed(
        choices.iter().map(|choice| if choice.contains(' ') { choice.to_string() } else { format!("`{choice}`") }),
        "or",
    )
}

impl Syntax {
    pub(super) fn describe(&self, span: Span, text: &str) -> Diagnostic {
        let it = if span.is_empty() { "the end of the file".to_owned() } else { quote(&text[span]) };
        let new = |code, message: String| Diagnostic::new(code, span, message);
        let reminded = |diagnostic: Diagnostic, expected: Option<Expected>, reserved: bool| match expected {
            Some(Expected::Name(_) | Expected::Parameter) if reserved => {
                diagnostic.help(format!("{it} is a keyword, so it cannot be a name"))
            }
            _ => Diagnostic { help: expected.and_then(Expected::reminder).map(String::from), ..diagnostic },
        };
        match self {
            Self::EmptyFile => new(Code::EMPTY_FILE, "this file is empty: it holds no program".into())
                .help("the smallest program is `PROGRAM name; BEGIN END.`; was the file saved?"),
            Self::Stuck { expected: Expected::EndOfFile, .. } => {
                new(Code::TEXT_AFTER_END, "there is text after the end of the program".into())
                    .help("only comments may follow the final `END.`; an `END` inside the program takes `;`, not `.`")
            }
            Self::Stuck { expected: Expected::LessNesting, .. } => {
                new(Code::TOO_DEEP, format!("this is nested more than {MAX_NESTING} levels deep")).help(
                    "move inner parts into routines or variables of their own; the rest of the file was not checked",
                )
            }
            Self::Stuck { expected, reserved } => {
                let diagnostic = new(Code::MISSING, format!("expected {}, but found {it}", expected.words()));
                reminded(diagnostic, Some(*expected), *reserved)
            }
            Self::Missing { expected, choices, after, before } => {
                let is_punctuation = matches!(choices[..], [";" | ")" | ".)" | "." | ","]);
                let verb = if is_punctuation { "missing" } else { "expected" };
                let message = match expected {
                    Some(expected @ (Expected::Token(..) | Expected::Name(_))) => {
                        format!("{verb} {}", expected.words())
                    }
                    Some(expected) if after.is_empty() => format!("{verb} {}", expected.words()),
                    Some(expected) => format!("{verb} {} after {}", expected.words(), quote(&text[*after])),
                    None if !after.is_empty() && (span.start == after.end || before.is_empty()) => {
                        format!("{verb} {} after {}", either(choices), quote(&text[*after]))
                    }
                    None if before.is_empty() => format!("{verb} {}", either(choices)),
                    None => format!("{verb} {} before {}", either(choices), quote(&text[*before])),
                };
                let label = if choices.is_empty() {
                    "it belongs here".to_owned()
                } else {
                    format!("add {} here", either(choices))
                };
                reminded(new(Code::MISSING, message).label(label), *expected, false)
            }
            Self::Extra { or_add_value } => {
                new(Code::UNEXPECTED, format!("{it} does not belong here")).label(if *or_add_value {
                    "remove this, or add the value that is missing beside it"
                } else {
                    "remove this"
                })
            }
            Self::Wrong { expected, choices, reserved } => {
                let wanted = expected.map_or_else(|| either(choices), Expected::words);
                let label = if choices.is_empty() { String::new() } else { format!("write {} here", either(choices)) };
                reminded(
                    new(Code::WRONG_TOKEN, format!("expected {wanted}, but found {it}")).label(label),
                    *expected,
                    *reserved,
                )
            }
            Self::Misspelt { keyword } => {
                new(Code::MISSPELT_KEYWORD, format!("{it} should be `{keyword}`")).label("misspelt keyword")
            }
            Self::MissingEnd { begin } => new(Code::UNBALANCED, "missing `END`: a `BEGIN` is never closed".into())
                .label("its `END` probably belongs here")
                .related(*begin, "this `BEGIN` has no `END`"),
            Self::LoneElse => new(Code::UNEXPECTED, format!("this {it} belongs to no `IF`")).help(
                "`THEN` governs one statement; several need a `BEGIN` after it, and their `END` right before `ELSE`",
            ),
            Self::MissingBegin => new(Code::UNBALANCED, "missing `BEGIN`: there is one `END` too many".into())
                .label("a `BEGIN` probably belongs here"),
        }
    }
}

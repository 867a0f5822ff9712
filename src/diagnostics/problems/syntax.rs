//! Tokens in an order that the grammar does not allow.

use super::{Due, Expected};
use crate::diagnostics::{Code, Diagnostic};
use crate::nesting::MAX_NESTING;
use crate::printing::words::{listed, quote};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Syntax {
    EmptyFile,
    /// No small repair helped. The span is the token found; `reserved` says that it is a keyword.
    Stuck {
        due: Due,
        reserved: bool,
    },
    /// Something is due at the span, between the tokens `after` and `before`.
    Missing {
        due: Option<Due>,
        choices: Vec<&'static str>,
        after: Span,
        before: Span,
    },
    /// Without the span the rest would parse, but it says something, so something else may be missing.
    OutOfPlace {
        due: Due,
        reserved: bool,
    },
    /// The span is best removed; a value beside it might do as well.
    Extra {
        or_add_value: bool,
    },
    /// The span is best replaced.
    Wrong {
        due: Option<Due>,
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
    /// A `BEGIN` or `END` whose partner has no likely place.
    Unpaired {
        is_end: bool,
    },
    LoneElse,
    /// Checking stopped after so many errors.
    TooMany(usize),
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
        let reminded = |diagnostic: Diagnostic, due: Option<Due>, reserved: bool| match due.map(|due| due.expected) {
            Some(Expected::Name | Expected::Parameter) if reserved => {
                diagnostic.help(format!("{it} is a keyword, so it cannot be a name"))
            }
            Some(Expected::Factor) if reserved => diagnostic
                .help(format!("{it} is a keyword; a value is a number, a character, a name or an expression in `( )`")),
            _ => Diagnostic { help: due.and_then(Due::reminder).map(String::from), ..diagnostic },
        };
        match self {
            Self::EmptyFile => new(Code::EMPTY_FILE, "this file is empty: it holds no program".into())
                .help("the smallest program is `PROGRAM name; BEGIN END.`; was the file saved?"),
            Self::Stuck { due: Due { expected: Expected::EndOfFile, .. }, .. } => {
                new(Code::TEXT_AFTER_END, "there is text after the end of the program".into())
                    .help("only comments may follow the final `END.`; an `END` inside the program takes `;`, not `.`")
            }
            Self::Stuck { due: Due { expected: Expected::LessNesting, .. }, .. } => {
                new(Code::TOO_DEEP, format!("this is nested more than {MAX_NESTING} levels deep")).help(
                    "move inner parts into routines or variables of their own; the rest of the file was not checked",
                )
            }
            Self::Stuck { due, reserved } => {
                let diagnostic = new(Code::MISSING, format!("expected {}, but found {it}", due.words()));
                reminded(diagnostic, Some(*due), *reserved)
            }
            Self::Missing { due, choices, after, before } => {
                let is_punctuation = matches!(choices[..], [";" | ")" | ".)" | "." | ","]);
                let verb = if is_punctuation { "missing" } else { "expected" };
                let message = match due {
                    Some(due) if due.site.is_some() => {
                        format!("{verb} {}", due.words())
                    }
                    Some(due) if after.is_empty() => format!("{verb} {}", due.words()),
                    Some(due) => format!("{verb} {} after {}", due.words(), quote(&text[*after])),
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
                reminded(new(Code::MISSING, message).label(label), *due, false)
            }
            Self::OutOfPlace { due, reserved } => {
                let message = format!("expected {}, but found {it}", due.words());
                let diagnostic =
                    new(Code::UNEXPECTED, message).label("this is out of place, or something is missing beside it");
                reminded(diagnostic, Some(*due), *reserved)
            }
            Self::Unpaired { is_end } => {
                let partner = if *is_end { "BEGIN" } else { "END" };
                new(Code::UNBALANCED, format!("this {it} has no `{partner}`"))
                    .help("each `BEGIN` needs one `END`; count them in this block")
            }
            Self::TooMany(most) => new(Code::TOO_MANY_ERRORS, format!("checking stopped here, after {most} errors"))
                .help("is this a KPL program at all? `kplc check --max-errors 0` reads on"),
            Self::Extra { or_add_value } => {
                new(Code::UNEXPECTED, format!("{it} does not belong here")).label(if *or_add_value {
                    "remove this, or add the value that is missing beside it"
                } else {
                    "remove this"
                })
            }
            Self::Wrong { due, choices, reserved } => {
                let wanted = due.map_or_else(|| either(choices), Due::words);
                let label = if choices.is_empty() { String::new() } else { format!("write {} here", either(choices)) };
                reminded(
                    new(Code::WRONG_TOKEN, format!("expected {wanted}, but found {it}")).label(label),
                    *due,
                    *reserved,
                )
            }
            Self::Misspelt { keyword } => {
                new(Code::MISSPELT_KEYWORD, format!("{it} should be `{keyword}`")).label("misspelt keyword")
            }
            Self::MissingEnd { begin } => new(Code::UNBALANCED, "missing `END`: a `BEGIN` is never closed".into())
                .label("its `END` probably belongs here")
                .related(*begin, "this `BEGIN` has no `END`")
                .help("add `END` after the last statement of that group, with a `;` if more follows"),
            Self::LoneElse => new(Code::UNEXPECTED, format!("this {it} belongs to no `IF`")).help(
                "`THEN` governs one statement; several need a `BEGIN` after it, and their `END` right before `ELSE`",
            ),
            Self::MissingBegin => new(Code::UNBALANCED, "missing `BEGIN`: there is one `END` too many".into())
                .label("a `BEGIN` probably belongs here"),
        }
    }
}

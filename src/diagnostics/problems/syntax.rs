//! Tokens in an order that the grammar does not allow.

use super::expected::{Due, Expected};
use crate::diagnostics::catalogue::{Text, Value, message};
use crate::diagnostics::{Code, Description};
use crate::nesting::MAX_NESTING;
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

impl Syntax {
    pub(super) fn describe(&self, span: Span, text: &str) -> Description {
        let new = |message| Description::new(message, span, text);
        match self {
            Self::EmptyFile => new(message!(EmptyFile)),
            Self::Stuck { due: Due { expected: Expected::EndOfFile, .. }, .. } => new(message!(TextAfterEnd)),
            Self::Stuck { due: Due { expected: Expected::LessNesting, .. }, .. } => {
                new(message!(TooDeep, limit = MAX_NESTING))
            }
            Self::Stuck { due, .. } if span.is_empty() => {
                let sentence = if due.site.is_some() { due.missing("") } else { message!(Incomplete) };
                new(sentence.with_code(Code::MISSING)).label(message!(FileEndsHere)).help(due.help())
            }
            Self::Stuck { due, reserved } => new(due.wrong().with_code(Code::MISSING)).help(help_for(*due, *reserved)),
            Self::Missing { due, choices, after, before } => {
                let tokens = || Value::Choices(choices.clone());
                let is_attached = span.start == after.end || before.is_empty();
                let sentence = match due {
                    Some(due) if due.site.is_some() || !after.is_empty() => due.missing(&text[*after]),
                    None if !after.is_empty() && is_attached => {
                        message!(MissingToken, tokens = tokens(), previous = &text[*after])
                    }
                    None if !before.is_empty() => {
                        message!(MissingTokenBefore, tokens = tokens(), next = &text[*before])
                    }
                    _ => message!(Incomplete),
                };
                let label =
                    if choices.is_empty() { message!(BelongsHere) } else { message!(AddHere, tokens = tokens()) };
                new(sentence.with_code(Code::MISSING)).label(label).help(due.and_then(Due::help))
            }
            Self::OutOfPlace { due, reserved } => {
                new(due.wrong().with_code(Code::UNEXPECTED)).label(message!(OutOfPlace)).help(help_for(*due, *reserved))
            }
            Self::Wrong { due, choices, reserved } => {
                let tokens = || Value::Choices(choices.clone());
                let sentence = due.map_or_else(|| message!(WrongToken, tokens = tokens()), Due::wrong);
                let wrong =
                    new(sentence.with_code(Code::WRONG_TOKEN)).help(due.and_then(|due| help_for(due, *reserved)));
                if choices.is_empty() { wrong } else { wrong.label(message!(WriteHere, tokens = tokens())) }
            }
            Self::Extra { or_add_value: false } => new(message!(ExtraToken)),
            Self::Extra { or_add_value: true } => new(message!(ExtraToken)).label(message!(RemoveOrAddValue)),
            Self::Misspelt { keyword } => new(message!(MisspeltKeyword, keyword = *keyword)),
            Self::Unpaired { is_end } => new(message!(Unpaired, partner = if *is_end { "BEGIN" } else { "END" })),
            Self::MissingEnd { begin } => new(message!(MissingEnd)).related(*begin, message!(BeginWithoutEnd)),
            Self::MissingBegin => new(message!(MissingBegin)),
            Self::LoneElse => new(message!(ElseWithoutIf)),
            Self::TooMany(count) => new(message!(TooManyErrors, count = *count)),
        }
    }
}

/// `found_keyword` says that the marked token is a keyword.
fn help_for(due: Due, found_keyword: bool) -> Option<Text> {
    match due.expected {
        Expected::Name | Expected::Parameter if found_keyword => Some(message!(KeywordIsNoName)),
        Expected::Factor if found_keyword => Some(message!(KeywordIsNoValue)),
        _ => due.help(),
    }
}

//! Tokens in an order that the grammar does not allow.

use super::expected::{Expectation, Expected};
use crate::diagnostics::catalogue::{Text, Value, message};
use crate::diagnostics::{Code, Description};
use crate::nesting::MAX_NESTING;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Syntax {
    EmptyFile,
    /// No small repair helped. The span is the token found; `found_keyword` says that it is a keyword.
    Unrepaired {
        expectation: Expectation,
        found_keyword: bool,
    },
    /// Something is missing at the span, between the tokens `after` and `before`.
    Missing {
        expectation: Option<Expectation>,
        choices: Vec<&'static str>,
        after: Span,
        before: Span,
    },
    /// Without the span the rest would parse, but it carries meaning, so something else may be missing.
    OutOfPlace {
        expectation: Expectation,
        found_keyword: bool,
    },
    /// The span is best removed; a value beside it might do as well.
    Extra {
        or_add_value: bool,
    },
    /// The span is best replaced.
    Wrong {
        expectation: Option<Expectation>,
        choices: Vec<&'static str>,
        found_keyword: bool,
    },
    Misspelt {
        keyword: &'static str,
    },
    MissingEnd {
        begin: Option<Span>,
    },
    /// `after` is the `THEN`, `ELSE` or `DO` whose body it should start.
    MissingBegin {
        after: Option<&'static str>,
    },
    /// A `BEGIN` or `END` whose partner has no likely place.
    Unpaired {
        is_end: bool,
    },
    ElseWithoutIf,
    /// Checking stopped after so many errors.
    TooMany(usize),
}

impl Syntax {
    pub(super) fn describe(&self, span: Span, text: &str) -> Description {
        let new = |message| Description::new(message, span, text);
        match self {
            Self::EmptyFile => new(message!(EmptyFile)),
            Self::Unrepaired { expectation: Expectation { expected: Expected::EndOfFile, .. }, .. } => {
                new(message!(TextAfterEnd))
            }
            Self::Unrepaired { expectation: Expectation { expected: Expected::LessNesting, .. }, .. } => {
                new(message!(TooDeep, limit = MAX_NESTING))
            }
            Self::Unrepaired { expectation, .. } if span.is_empty() => {
                let sentence = if expectation.point.is_some() { expectation.missing("") } else { message!(Incomplete) };
                new(sentence.with_code(Code::MISSING)).label(message!(FileEndsHere)).help(expectation.help())
            }
            Self::Unrepaired { expectation, found_keyword } => {
                new(expectation.wrong().with_code(Code::MISSING)).help(help_for(*expectation, *found_keyword))
            }
            Self::Missing { expectation, choices, after, before } => {
                let tokens = || Value::Choices(choices.clone());
                let is_attached = span.start == after.end || before.is_empty();
                let sentence = match expectation {
                    Some(expectation) if expectation.point.is_some() || !after.is_empty() => {
                        expectation.missing(&text[*after])
                    }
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
                new(sentence.with_code(Code::MISSING)).label(label).help(expectation.and_then(Expectation::help))
            }
            Self::OutOfPlace { expectation, found_keyword } => new(expectation.wrong().with_code(Code::UNEXPECTED))
                .label(message!(OutOfPlace))
                .help(help_for(*expectation, *found_keyword)),
            Self::Wrong { expectation, choices, found_keyword } => {
                let tokens = || Value::Choices(choices.clone());
                let sentence = expectation.map_or_else(|| message!(WrongToken, tokens = tokens()), Expectation::wrong);
                let wrong = new(sentence.with_code(Code::WRONG_TOKEN))
                    .help(expectation.and_then(|expectation| help_for(expectation, *found_keyword)));
                if choices.is_empty() { wrong } else { wrong.label(message!(WriteHere, tokens = tokens())) }
            }
            Self::Extra { or_add_value: false } => new(message!(ExtraToken)),
            Self::Extra { or_add_value: true } => new(message!(ExtraToken)).label(message!(RemoveOrAddValue)),
            Self::Misspelt { keyword } => new(message!(MisspeltKeyword, keyword = *keyword)),
            Self::Unpaired { is_end } => new(message!(Unpaired, partner = if *is_end { "BEGIN" } else { "END" })),
            Self::MissingEnd { begin } => new(message!(MissingEnd)).related(*begin, message!(BeginWithoutEnd)),
            Self::MissingBegin { after: Some(keyword) } => new(message!(MissingBeginAfter, keyword = *keyword)),
            Self::MissingBegin { after: None } => new(message!(MissingBegin)),
            Self::ElseWithoutIf => new(message!(ElseWithoutIf)),
            Self::TooMany(count) => new(message!(TooManyErrors, count = *count)),
        }
    }
}

/// `found_keyword` says that the marked token is a keyword.
fn help_for(expectation: Expectation, found_keyword: bool) -> Option<Text> {
    match expectation.expected {
        Expected::Name | Expected::Parameter if found_keyword => Some(message!(KeywordIsNoName)),
        Expected::Factor if found_keyword => Some(message!(KeywordIsNoValue)),
        _ => expectation.help(),
    }
}

//! Valid KPL that the flow analysis shows to be wrong.

use crate::diagnostics::catalogue::{Value, message};
use crate::diagnostics::{Code, Description};
use crate::source::Span;

/// Names, each with a value in KPL's notation.
pub(crate) type Example = Vec<(Span, String)>;

/// `counter` is the variable in the heading of a `FOR`.
#[derive(Clone, Debug)]
pub(crate) enum Trap {
    MissingResult {
        example: Example,
    },
    EndlessWhile,
    LostAssignment {
        assignment: Span,
    },
    CounterChangedByCall {
        counter: Span,
    },
    CounterPassedByReference {
        counter: Span,
    },
    EndlessRecursion {
        /// The routine is a function without parameters, so its name looks like a variable.
        looks_like_variable: bool,
        call: Span,
    },
    IndexOutside {
        counter: Span,
        value: i32,
        length: u32,
    },
    /// From 0 to the length, which is one value too many.
    IndexSpan {
        counter: Span,
        length: u32,
    },
    EndlessFor {
        counter: Span,
    },
}

impl Trap {
    pub(super) fn code(&self) -> Code {
        match self {
            Self::MissingResult { .. } => Code::MISSING_RESULT,
            Self::EndlessWhile => Code::ENDLESS_WHILE,
            Self::LostAssignment { .. } => Code::LOST_ASSIGNMENT,
            Self::CounterChangedByCall { .. } | Self::CounterPassedByReference { .. } => Code::COUNTER_CHANGED_BY_CALL,
            Self::EndlessRecursion { .. } => Code::ENDLESS_RECURSION,
            Self::IndexOutside { .. } | Self::IndexSpan { .. } => Code::LOOP_INDEX_OUT_OF_RANGE,
            Self::EndlessFor { .. } => Code::ENDLESS_FOR,
        }
    }

    pub(super) fn describe(&self, span: Span, text: &str) -> Description {
        let new = |message| Description::new(message, span, text);
        let in_loop = |message, counter| new(message).related(counter, message!(LoopCountsWithThis));
        match *self {
            Self::MissingResult { ref example } if example.is_empty() => new(message!(MissingResult)),
            Self::MissingResult { ref example } => {
                let values: Vec<_> =
                    example.iter().map(|(name, value)| format!("{} = {value}", &text[*name])).collect();
                new(message!(MissingResultFor, example = Value::kpl(&values.join(", "))))
            }
            Self::EndlessWhile => new(message!(EndlessWhile)),
            Self::LostAssignment { assignment } => {
                new(message!(LostAssignment)).related(assignment, message!(CopyChangedHere))
            }
            Self::CounterChangedByCall { counter } => {
                in_loop(message!(CounterChangedByCall, counter = &text[counter]), counter)
            }
            Self::CounterPassedByReference { counter } => {
                in_loop(message!(CounterPassedByReference, counter = &text[counter]), counter)
            }
            Self::EndlessRecursion { call, looks_like_variable } => {
                let message =
                    if looks_like_variable { message!(EndlessRecursionInFunction) } else { message!(EndlessRecursion) };
                new(message).related(call, message!(RecursiveCallHere))
            }
            Self::IndexOutside { counter, value, length } => {
                in_loop(message!(LoopIndexOutside, value, length), counter)
            }
            Self::IndexSpan { counter, length } => in_loop(message!(LoopIndexSpan, length), counter),
            Self::EndlessFor { counter } => new(message!(EndlessFor, counter = &text[counter])),
        }
    }
}

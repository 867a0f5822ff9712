//! Valid KPL that is probably not what was meant.

use super::Role;
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::quote;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Warning {
    Unused(Role),
    ResultNeverSet,
    ReadBeforeSet,
    IndexOutOfRange { index: i32, length: u32 },
    DivisionByZero,
    EmptyArray,
    EmptyBody { keyword: &'static str },
    LoopVariableSet { counter: Span },
}

impl Warning {
    pub(super) fn code(&self) -> Code {
        match self {
            Self::Unused(_) => Code::UNUSED,
            Self::ResultNeverSet => Code::RESULT_NEVER_SET,
            Self::ReadBeforeSet => Code::READ_BEFORE_SET,
            Self::IndexOutOfRange { .. } => Code::INDEX_OUT_OF_RANGE,
            Self::DivisionByZero => Code::DIVISION_BY_ZERO,
            Self::EmptyArray => Code::EMPTY_ARRAY,
            Self::EmptyBody { .. } => Code::EMPTY_BODY,
            Self::LoopVariableSet { .. } => Code::LOOP_VARIABLE_SET,
        }
    }

    pub(super) fn describe(&self, span: Span, text: &str) -> Diagnostic {
        let it = quote(&text[span]);
        let new = |message: String| Diagnostic::new(self.code(), span, message);
        match self {
            Self::Unused(role) => new(format!("the {} {it} is never used", role.noun())),
            Self::ResultNeverSet => new(format!("the function {it} never sets its result"))
                .help(format!("assign to its name: `{} := …`", &text[span])),
            Self::ReadBeforeSet => new(format!("{it} is read before it has been given a value"))
                .help("a variable does not start at 0: assign to it first"),
            Self::IndexOutOfRange { index, length } => {
                new(format!("the index {index} is outside this array, whose length is {length}"))
            }
            Self::DivisionByZero => new("division by zero".into()).label("this is always 0"),
            Self::EmptyArray => new("an array of length 0 has no elements".into()),
            Self::EmptyBody { keyword } => new(format!("the `;` straight after `{keyword}` leaves it nothing to do"))
                .help("remove the `;` if the next statement belongs to it"),
            Self::LoopVariableSet { counter } => {
                new(format!("{it} is changed inside the `FOR` loop that counts with it"))
                    .related(*counter, "the loop counts with it")
                    .help("use another variable, or a `WHILE` loop")
            }
        }
    }
}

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
    MisleadingIndent { head: Span },
    MisleadingElse { owner: Span, other: Span },
    CommentInComment { outer: Span },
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
            Self::MisleadingIndent { .. } => Code::MISLEADING_INDENT,
            Self::MisleadingElse { .. } => Code::MISLEADING_ELSE,
            Self::CommentInComment { .. } => Code::COMMENT_IN_COMMENT,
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
            Self::MisleadingIndent { head } => new(format!(
                "this statement is indented as if it were inside the {}, but it is not",
                quote(&text[*head])
            ))
            .related(*head, "this governs only one statement")
            .help("to put it inside, group the statements with `BEGIN … END`; otherwise indent it less"),
            Self::MisleadingElse { owner, other } => new(format!(
                "this {it} is lined up with an `IF` that it does not belong to"
            ))
            .related(*other, "it is lined up with this one")
            .related(*owner, "but belongs to this one, the nearest")
            .help(
                "to give it to the outer `IF`, put the inner one between `BEGIN` and `END`; otherwise indent it more",
            ),
            Self::CommentInComment { outer } => new("this `(*` is inside a comment".into())
                .related(*outer, "the comment starts here, and takes in all the text between")
                .help("if that comment should have ended earlier, give it its `*)`; comments do not nest"),
            Self::LoopVariableSet { counter } => {
                new(format!("{it} is changed inside the `FOR` loop that counts with it"))
                    .related(*counter, "the loop counts with it")
                    .help("use another variable, or a `WHILE` loop")
            }
        }
    }
}

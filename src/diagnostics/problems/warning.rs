//! Valid KPL that is probably not what was meant.

use super::names::Role;
use super::trap::Trap;
use crate::diagnostics::catalogue::message;
use crate::diagnostics::{Code, Description};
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
    Trap(Trap),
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
            Self::Trap(trap) => trap.code(),
        }
    }

    pub(super) fn describe(&self, span: Span, text: &str) -> Description {
        let new = |message| Description::new(message, span, text);
        match *self {
            Self::Unused(Role::Constant) => new(message!(UnusedConstant)),
            Self::Unused(Role::Type) => new(message!(UnusedType)),
            Self::Unused(Role::Variable) => new(message!(UnusedVariable)),
            Self::Unused(Role::Parameter) => new(message!(UnusedParameter)),
            Self::Unused(Role::Function) => new(message!(UnusedFunction)),
            Self::Unused(Role::Procedure) => new(message!(UnusedProcedure)),
            Self::ResultNeverSet => new(message!(ResultNeverSet)),
            Self::ReadBeforeSet => new(message!(ReadBeforeSet)),
            Self::IndexOutOfRange { index, length } => new(message!(ConstantIndexOutOfRange, index, length)),
            Self::DivisionByZero => new(message!(ConstantDivisionByZero)),
            Self::EmptyArray => new(message!(EmptyArray)),
            Self::EmptyBody { keyword } => new(message!(EmptyBody, keyword)),
            Self::LoopVariableSet { counter } => {
                new(message!(LoopVariableSet)).related(counter, message!(LoopCountsWithIt))
            }
            Self::MisleadingIndent { head } => {
                new(message!(MisleadingIndent, keyword = &text[head])).related(head, message!(ControlsOneStatement))
            }
            Self::MisleadingElse { owner, other } => new(message!(MisleadingElse))
                .related(other, message!(LinedUpWithThisIf))
                .related(owner, message!(BelongsToThisIf)),
            Self::CommentInComment { outer } => {
                new(message!(CommentInComment)).related(outer, message!(CommentStartsHere))
            }
            Self::Trap(ref trap) => trap.describe(span, text),
        }
    }
}

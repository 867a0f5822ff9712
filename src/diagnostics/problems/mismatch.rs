//! A value of the wrong type.

use crate::diagnostics::Description;
use crate::diagnostics::catalogue::{Text, message};
use crate::source::Span;

/// A value has one of two types, so the type that was found also says which was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueType {
    Integer,
    Char,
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

pub(super) fn describe(span: Span, text: &str, purpose: &Purpose, found: ValueType) -> Description {
    use ValueType::{Char, Integer};
    let message = match (purpose, found) {
        (Purpose::Operand, _) => message!(CharacterInArithmetic),
        (Purpose::Index, _) => message!(CharacterAsIndex),
        (Purpose::Assigned { target }, Char) => message!(AssignedChar, target = &text[*target]),
        (Purpose::Assigned { target }, Integer) => message!(AssignedInteger, target = &text[*target]),
        (Purpose::Compared { .. }, Char) => message!(ComparedWithChar),
        (Purpose::Compared { .. }, Integer) => message!(ComparedWithInteger),
        (Purpose::Bound { variable }, Char) => message!(CharAsLoopBound, variable = &text[*variable]),
        (Purpose::Bound { variable }, Integer) => message!(IntegerAsLoopBound, variable = &text[*variable]),
        (Purpose::Argument { routine, .. }, Char) => message!(CharAsArgument, routine = &text[*routine]),
        (Purpose::Argument { routine, .. }, Integer) => message!(IntegerAsArgument, routine = &text[*routine]),
    };
    let description = Description::new(message, span, text).label(this_is(found));
    let expected = if found == Char { Integer } else { Char };
    match (purpose, expected) {
        (Purpose::Operand | Purpose::Index, _) => description,
        (
            Purpose::Assigned { target: other }
            | Purpose::Compared { left: other }
            | Purpose::Bound { variable: other },
            _,
        ) => description.related(*other, this_is(expected)),
        (Purpose::Argument { parameter, .. }, Char) => description.related(*parameter, message!(ParameterIsChar)),
        (Purpose::Argument { parameter, .. }, Integer) => description.related(*parameter, message!(ParameterIsInteger)),
    }
}

fn this_is(value_type: ValueType) -> Text {
    match value_type {
        ValueType::Integer => message!(ThisIsInteger),
        ValueType::Char => message!(ThisIsChar),
    }
}

//! What every pattern is written with.

pub(super) use crate::diagnostics::catalogue::{Message, Value, message};
pub(super) use crate::diagnostics::{Edit, problems::Expected};
pub(super) use crate::parser::Rule;
pub(super) use crate::parser::sets::*;
pub(super) use crate::recovery::context::{ARITHMETIC, COMPARATORS, ENDS_OPERAND, ErrorContext};
pub(super) use crate::recovery::correction::{Correction, Priority};
pub(super) use crate::recovery::splice::Piece::{self, Kept, New};
pub(super) use crate::scanner::TokenKind::{self, *};
pub(super) use crate::source::Span;

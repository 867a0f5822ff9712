//! Everything that can be wrong with a KPL program, as data. Each family has a file, which also chooses the
//! catalogue's entries for it.

mod advice;
mod expected;
mod finding;
mod foreign;
mod known;
mod lexical;
mod mismatch;
mod names;
pub(crate) mod running;
mod semantic;
mod syntax;
mod trap;
mod warning;

pub(crate) use advice::Advice;
pub(crate) use expected::{Expectation, Expected, GrammarPoint};
pub(crate) use finding::{Finding, Problem};
pub(crate) use foreign::{Foreign, Replacement};
pub(crate) use known::KnownMistake;
pub(crate) use lexical::{Lexical, LiteralFault, is_invisible};
pub(crate) use mismatch::{Purpose, ValueType};
pub(crate) use names::{Hint, Role, Use};
pub(crate) use semantic::{Oversized, SemanticError};
pub(crate) use syntax::Syntax;
pub(crate) use trap::{Example, Trap};
pub(crate) use warning::Warning;

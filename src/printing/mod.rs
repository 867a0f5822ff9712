//! Ways to lay out text, tables and trees that know nothing of KPL.

#[cfg(feature = "cli")]
pub(crate) mod diff;
pub(crate) mod escape;
#[cfg(feature = "cli")]
pub(crate) mod json;
mod svg;
#[cfg(feature = "cli")]
pub(crate) mod table;
pub(crate) mod tree;
pub(crate) mod words;

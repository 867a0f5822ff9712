//! KPL in an editor.
//!
//! `answers` holds plain functions from a checked program and a byte offset to an answer. `protocol`
//! speaks the Language Server Protocol around them.

mod answers;
#[cfg(feature = "cli")]
mod protocol;

#[cfg(feature = "cli")]
pub(crate) use protocol::{Exit, serve};

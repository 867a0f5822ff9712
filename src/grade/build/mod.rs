//! From what a student handed in to a compiler that can be run.

mod candidates;
mod command;
mod flags;
mod launch;
mod log;
mod makefile;
mod method;
mod sandbox;
mod session;
mod tools;
mod unpacked;
mod windows;

pub(super) use candidates::Candidate;
pub(crate) use command::CommandLine;
pub(super) use launch::Launch;
pub(crate) use method::Method;
pub(crate) use sandbox::describe_gaps;
pub(super) use unpacked::Unpacked;

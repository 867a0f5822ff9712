//! Coursework: test suites, marks for students' compilers and programs, and reports of those marks.

mod build;
pub(crate) mod compilers;
mod intake;
mod marks;
pub(crate) mod programs;
pub(crate) mod report;
mod review;
mod runner;
pub(crate) mod suite;

pub(crate) use build::{CommandLine, Method, describe_gaps};
pub(crate) use intake::{PathFilter, Roster, Submission, holds_several_submissions};
pub(crate) use marks::{Graded, Points};
pub(crate) use runner::Runner;

/// How much more than the expected output a run may print, in bytes.
const SPARE_OUTPUT: usize = 1 << 20;

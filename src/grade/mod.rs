//! Coursework: test suites, marks for students' compilers and programs, and reports of those marks.

mod build;
pub(crate) mod compilers;
mod excuse;
mod intake;
mod marks;
mod points;
pub(crate) mod programs;
pub(crate) mod report;
mod review;
mod runner;
pub(crate) mod suite;

pub(crate) use build::{CommandLine, Method, describe_gaps};
pub(crate) use excuse::Excuse;
pub(crate) use intake::{PathFilter, Roster, Submission, holds_several_submissions};
pub(crate) use marks::Graded;
pub(crate) use points::Points;
pub(crate) use runner::Runner;

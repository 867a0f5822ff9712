//! Coursework: test suites, marks for students' compilers and programs, and reports of those marks.

pub(crate) mod compilers;
mod marks;
pub(crate) mod programs;
pub(crate) mod report;
mod submission;
pub(crate) mod suite;

pub(crate) use marks::{Graded, Points};
pub(crate) use submission::Submission;

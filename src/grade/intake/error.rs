//! Separates a student's problem from the grader's own.

use std::io::{self, ErrorKind};

use crate::grade::marks::excerpt;

/// Why a submission cannot be unpacked or built.
pub(crate) enum IntakeError {
    /// Affects this student alone. The text is safe for a terminal, and its first line can stand alone.
    Student(String),
    /// Must not become anyone's mark.
    Grader(io::Error),
}

impl IntakeError {
    /// An error in reading a submission is the student's problem, unless the disk is full.
    pub(super) fn reading(error: io::Error, explain: impl FnOnce(String) -> String) -> Self {
        match error.kind() {
            _ if error.get_ref().is_some_and(|cause| cause.is::<Refusal>()) => Self::Student(error.to_string()),
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::Grader(error),
            _ => Self::Student(explain(excerpt(&error.to_string()))),
        }
    }

    /// The outer error is the grader's, and the inner one is the student's.
    pub fn separate<T>(result: Result<T, Self>) -> io::Result<Result<T, String>> {
        match result {
            Ok(value) => Ok(Ok(value)),
            Err(Self::Student(problem)) => Ok(Err(problem)),
            Err(Self::Grader(error)) => Err(error),
        }
    }
}

/// An error whose message is already complete for the student.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Refusal(String);

pub(super) fn refusal(message: String) -> io::Error {
    io::Error::other(Refusal(message))
}

impl From<io::Error> for IntakeError {
    fn from(error: io::Error) -> Self {
        Self::Grader(error)
    }
}

//! Tells a student's problem from the grader's own.

use std::io::{self, ErrorKind};

use crate::grade::marks::excerpt;

/// Why a submission cannot be graded.
pub(crate) enum Trouble {
    /// Costs this student alone. Safe for a terminal; the first line can stand alone.
    Student(String),
    /// Must not become anyone's mark.
    Grader(io::Error),
}

impl Trouble {
    /// For an error that a submission's files can cause, unless it is the machine that is short of room.
    pub(super) fn reading(error: io::Error, explain: impl FnOnce(String) -> String) -> Self {
        match error.kind() {
            _ if error.get_ref().is_some_and(|cause| cause.is::<Refusal>()) => Self::Student(error.to_string()),
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::Grader(error),
            _ => Self::Student(explain(excerpt(&error.to_string()))),
        }
    }
}

/// An error of reading that says all that the student needs to know.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Refusal(String);

pub(super) fn refusal(message: String) -> io::Error {
    io::Error::other(Refusal(message))
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        Self::Grader(error)
    }
}

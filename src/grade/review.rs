//! Why a teacher should look at a mark before using it.

use serde::Serialize;

/// Both texts are one line, and safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Review {
    pub reason: String,
    pub next_step: String,
}

impl Review {
    pub fn new(reason: impl Into<String>, next_step: impl Into<String>) -> Self {
        Self { reason: reason.into(), next_step: next_step.into() }
    }
}

//! The programs of a suite, with their expected results.

use crate::source::Source;

pub(crate) struct Sample {
    pub program: Vec<u8>,
    /// What the compiler prints; in the code lab, what the compiled program prints.
    pub expected: String,
}

impl Sample {
    /// `None` if the program is no text.
    pub fn source(&self) -> Option<Source> {
        Source::from_bytes("", self.program.clone()).ok()
    }
}

/// One point's worth.
pub(crate) struct Case {
    /// Such as `example6`.
    pub stem: String,
    /// What it tests, if that is known.
    pub tests: Option<String>,
    pub example: Sample,
    /// The example with its one fault corrected, or with one put in. A compiler must tell the two apart.
    pub twin: Option<Sample>,
    /// What the program reads when it runs.
    pub input: String,
    /// Failing it gives feedback, and costs nothing.
    pub is_advice: bool,
}

impl Case {
    pub(super) fn new(stem: String, example: Sample) -> Self {
        Self { stem, tests: None, example, twin: None, input: String::new(), is_advice: false }
    }

    pub fn name(&self) -> String {
        self.tests.as_ref().map_or_else(|| self.stem.clone(), |tests| format!("{}: {tests}", self.stem))
    }

    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        [&self.example].into_iter().chain(&self.twin)
    }
}

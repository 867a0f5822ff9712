//! What checking one file yields, and the sum of that over all files.

use crate::diagnostics::catalogue::{Text, message};
use crate::diagnostics::render::Counts;

#[derive(Default)]
pub(super) struct CheckResult {
    pub output: Vec<u8>,
    /// Lines for standard error.
    pub notes: Vec<String>,
    pub counts: Counts,
    pub fixed: usize,
    pub fixable: usize,
    pub has_failed: bool,
}

impl CheckResult {
    /// Adds all but the output.
    pub fn add(&mut self, other: Self) {
        self.notes.extend(other.notes);
        self.counts.errors += other.counts.errors;
        self.counts.warnings += other.counts.warnings;
        self.fixed += other.fixed;
        self.fixable += other.fixable;
        self.has_failed |= other.has_failed;
    }

    pub fn summary(&self, files: usize) -> Text {
        let Counts { errors, warnings } = self.counts;
        match (warnings, self.fixed, self.fixable) {
            (0, 0, 0) => message!(Summary, files, errors),
            (_, 0, 0) => message!(SummaryWithWarnings, files, errors, warnings),
            (0, 0, fixable) => message!(SummaryWithFixable, files, errors, fixable),
            (_, 0, fixable) => message!(SummaryWithWarningsAndFixable, files, errors, warnings, fixable),
            (0, fixes, _) => message!(SummaryAfterFixes, files, errors, fixes),
            (_, fixes, _) => message!(SummaryWithWarningsAfterFixes, files, errors, warnings, fixes),
        }
    }
}

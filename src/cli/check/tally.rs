//! What checking one file yields, and the sum of that over all files.

use crate::diagnostics::render::Counts;
use crate::printing::words::counted;

#[derive(Default)]
pub(super) struct Tally {
    pub output: Vec<u8>,
    /// Lines for standard error.
    pub notes: Vec<String>,
    pub counts: Counts,
    pub fixed: usize,
    pub fixable: usize,
    pub has_failed: bool,
}

impl Tally {
    /// Adds all but the output.
    pub fn add(&mut self, other: Self) {
        self.notes.extend(other.notes);
        self.counts.errors += other.counts.errors;
        self.counts.warnings += other.counts.warnings;
        self.fixed += other.fixed;
        self.fixable += other.fixable;
        self.has_failed |= other.has_failed;
    }

    pub fn summary(&self, files: usize) -> String {
        let errors =
            if self.counts.errors == 0 { "no errors".to_owned() } else { counted(self.counts.errors, "error") };
        let mut summary = format!("checked {}: {errors}", counted(files, "file"));
        if self.counts.warnings > 0 {
            summary += &format!(", {}", counted(self.counts.warnings, "warning"));
        }
        if self.fixed > 0 {
            summary += &format!(" after {}", counted(self.fixed, "fix"));
        }
        if self.fixable > 0 {
            summary += &format!("; --fix can mend {}", self.fixable);
        }
        summary
    }
}

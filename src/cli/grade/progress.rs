//! A progress bar.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Shows only if standard error is a terminal, and goes when it is dropped.
pub(super) struct Progress(ProgressBar);

impl Progress {
    pub fn start(total: usize) -> Self {
        let style = ProgressStyle::with_template("grading {pos}/{len} {wide_bar} {elapsed}");
        let bar = ProgressBar::new(total as u64).with_style(style.expect("the template is valid"));
        bar.tick();
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    pub fn advance(&self) {
        self.0.inc(1);
    }
}

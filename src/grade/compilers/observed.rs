//! What a compiler did with a program.

#[derive(Default)]
pub(super) struct Observed {
    pub output: String,
    pub stderr: String,
    pub exit_code: i32,
    pub abnormal_end: Option<AbnormalEnd>,
    /// In the code lab, the run of the generated code, if there was any code.
    pub execution: Option<Execution>,
}

/// Why a process did not end by itself.
#[derive(Clone)]
pub(super) struct AbnormalEnd {
    /// What the compiler does, such as [`CRASHES`].
    pub cause: &'static str,
    pub detail: String,
}

pub(super) const CRASHES: &str = "crashes";

#[derive(Default)]
pub(super) struct Execution {
    pub output: String,
    /// Why the code did not run to its end.
    pub failure: Option<AbnormalEnd>,
    pub listing: String,
}

impl Observed {
    pub fn of_output(output: String) -> Self {
        Self { output, ..Self::default() }
    }

    pub fn has_crashed(&self) -> bool {
        self.abnormal_end.as_ref().is_some_and(|end| end.cause == CRASHES)
    }

    /// Whether it printed how to call it, as a compiler does that misses its second argument.
    pub fn asks_for_output_path(&self) -> bool {
        let first_line = self.output.lines().chain(self.stderr.lines()).next().unwrap_or_default().to_lowercase();
        self.abnormal_end.is_none() && ["usage", "output"].iter().any(|word| first_line.contains(word))
    }
}

//! What a compiler did with a program.

pub(super) const CRASHES: &str = "crashes";

#[derive(Default)]
pub(super) struct Observed {
    /// In the code lab, that of the compiled program.
    pub output: String,
    pub errors: String,
    pub exit_code: i32,
    pub mishap: Option<Mishap>,
}

/// Why there is no output, or only a part of it.
pub(super) struct Mishap {
    pub cause: &'static str,
    pub detail: String,
}

impl Observed {
    pub fn has_crashed(&self) -> bool {
        self.mishap.as_ref().is_some_and(|mishap| mishap.cause == CRASHES)
    }

    /// Whether it printed how to call it, as a compiler does that misses its second argument.
    pub fn asks_for_output(&self) -> bool {
        let first_line = self.output.lines().chain(self.errors.lines()).next().unwrap_or_default().to_lowercase();
        self.mishap.is_none() && ["usage", "output"].iter().any(|word| first_line.contains(word))
    }

    pub fn of_output(output: String) -> Self {
        Self { output, ..Self::default() }
    }
}

//! What keeps a run's time, memory and output bounded.

/// How far a run may go. The same program and input pass a limit at the same instruction on every computer.
///
/// ```
/// let limits = kplc::Limits::default().with_steps(1_000_000).with_output(64 << 10);
/// assert_eq!((limits.steps, limits.stack), (1_000_000, 64 << 20));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Instructions carried out. Setting a frame's variables to 0 takes one more step for every 16 words.
    pub steps: u64,
    /// Words of four bytes on the stack. Addresses are words themselves, so no more than 2³⁰ are ever used.
    pub stack: usize,
    /// Bytes written.
    pub output: usize,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self { steps: 20_000_000_000, stack: 64 << 20, output: 64 << 20 };
    pub(crate) const LARGEST_STACK: usize = 1 << 30;

    /// The same limits, but for the steps.
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// The same limits, but for the stack.
    pub fn with_stack(self, words: usize) -> Self {
        Self { stack: words, ..self }
    }

    /// The same limits, but for the output.
    pub fn with_output(self, bytes: usize) -> Self {
        Self { output: bytes, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The steps that setting so many words to 0 takes, so that a limit on steps is a limit on time.
pub(super) fn steps_to_clear(words: usize) -> u64 {
    words as u64 / 16
}

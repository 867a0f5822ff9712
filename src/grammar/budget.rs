//! A limit on work. It counts steps, not seconds, so every computer stops at the same place.

pub(super) struct OutOfSteps;

/// A step takes a small, fixed amount of time and memory, so this limits both.
pub(super) struct Budget {
    steps_left: usize,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { steps_left: steps }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(OutOfSteps)?;
        Ok(())
    }
}

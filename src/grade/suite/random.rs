//! Choices that a seed fixes for good.
//!
//! PCG's numbers are set by its definition. Ranges and shuffles are made here, since those of the
//! `rand` crate may change with its version and with the width of `usize`.

use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

pub(super) struct Random(Pcg32);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::new(seed, 0))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        ((u64::from(self.0.next_u32()) * limit as u64) >> 32) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

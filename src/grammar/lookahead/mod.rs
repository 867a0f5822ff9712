//! LL(k) and strong LL(k), for more than one terminal of lookahead.

mod conflicts;
mod prefixes;
mod sets;
mod wording;

pub(super) use conflicts::{Row, conflicts_in};
pub use prefixes::MAX_LOOKAHEAD;
pub(super) use prefixes::{Prefix, Prefixes};
pub(super) use sets::LookaheadSets;
pub(super) use wording::{describe_conflicts, too_large_for};

/// The sets can grow exponentially with k. A step is about one string.
pub(super) const MAX_STEPS: usize = 10_000_000;

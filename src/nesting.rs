//! The limit on nesting, and the stack that it takes to reach it.

/// How deep routines, statements, brackets and array types may nest.
pub const MAX_NESTING: usize = 1000;

/// Any thread has stack for this many levels, so ordinary programs never ask how much is left.
const SHALLOW: usize = 24;

/// Runs one level of a recursion, on a fresh stack if this one is nearly used up.
#[inline(always)]
pub(crate) fn with_stack<T>(depth: usize, level: impl FnOnce() -> T) -> T {
    if depth < SHALLOW { level() } else { grow_if_needed(level) }
}

#[cfg(feature = "grow-stack")]
#[cold]
#[inline(never)]
fn grow_if_needed<T>(level: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 128 << 10;
    const NEW_STACK: usize = 4 << 20;
    stacker::maybe_grow(RED_ZONE, NEW_STACK, level)
}

#[cfg(not(feature = "grow-stack"))]
fn grow_if_needed<T>(level: impl FnOnce() -> T) -> T {
    level()
}

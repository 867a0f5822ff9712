//! The flow analysis, which finds the traps of W0512 to W0518.
//!
//! It needs no pass of its own. The checker reports each read, assignment and call, and these add up to the
//! [`Effects`] of each statement. The effects of a routine's body are kept as its summary, which stands in for the
//! routine at each call. One pass is enough, since a routine is declared before it is called. The exception is a
//! recursive call, which is taken to read and change everything outside the routine.
//!
//! A false warning is worse than none, so every doubt ends in silence.

mod effects;
mod evaluate;
mod missing_result;
mod routines;
mod state;
mod statements;

pub(super) use effects::Effects;
pub(super) use evaluate::fold;
pub(super) use state::Flow;

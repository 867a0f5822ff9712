//! Threaded code: each op has its own handler, which ends by calling the next op's.
//!
//! An optimising build makes those calls jumps, but Rust does not promise it. So the handlers return after a number
//! of jumps: each jump that is taken, and each long straight run, uses one unit of *fuel*. That bounds the depth of the
//! calls in any build.

use std::cell::Cell;

use super::memory::Memory;
use super::op::{Jump, Op};
use super::{Clock, Entry, FastCode};

pub(super) const MAX_FUEL: u32 = if cfg!(debug_assertions) { 3 } else { 100 };
pub(super) const OPS_PER_FUEL: usize = 64;

/// Its arguments fit in registers. The op to carry out is the first of the slice.
pub(super) type Handler = for<'a> fn(&'a Run<'a>, &'a [Threaded], &'a [Cell<i32>], u32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Threaded {
    pub handler: Handler,
    pub op: Op,
}

impl Threaded {
    /// An op that may still change, and has no handler yet.
    pub fn waiting(op: Op) -> Self {
        Self { handler: |run, ops, frame, _| give_up(run, ops, frame), op }
    }
}

/// What the handlers share.
pub(super) struct Run<'a> {
    ops: &'a [Threaded],
    pub entries: &'a [Option<Entry>],
    pub headroom: usize,
    stack: &'a [Cell<i32>],
    /// The sum of the costs of the jumps.
    pub spent: Cell<i64>,
    /// Where the handlers returned.
    pub position: Cell<Position>,
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    pub op: usize,
    pub base: usize,
    pub has_given_up: bool,
}

pub(super) enum Then {
    Next,
    UseFuel,
    Jump { target: u32, cost: Clock },
}

impl Jump {
    #[inline(always)]
    pub fn when(&self, is_taken: bool) -> Then {
        if is_taken { Then::Jump { target: self.target, cost: self.cost } } else { Then::Next }
    }
}

/// What one kind of op does. `None` gives up, and must leave all as it was.
pub(super) trait Execute {
    fn execute<'a>(op: &Op, memory: &mut Memory<'a>, run: &'a Run<'a>) -> Option<Then>;
}

pub(super) fn handle<'a, E: Execute>(run: &'a Run<'a>, ops: &'a [Threaded], frame: &'a [Cell<i32>], fuel: u32) {
    let [this, next, ..] = ops else { return give_up(run, ops, frame) };
    let mut memory = Memory { stack: &run.stack, frame };
    let (next, ops) = match E::execute(&this.op, &mut memory, run) {
        None => return give_up(run, ops, memory.frame),
        Some(Then::Next) => return (next.handler)(run, &ops[1..], memory.frame, fuel),
        Some(Then::UseFuel) => (next, &ops[1..]),
        Some(Then::Jump { target, cost }) => {
            run.spent.set(run.spent.get() + i64::from(cost));
            let Some(next) = run.ops.get(target as usize) else { return bad_jump() };
            (next, &run.ops[target as usize..])
        }
    };
    match fuel.wrapping_sub(1) {
        0 => pause(run, ops, memory.frame),
        fuel => (next.handler)(run, ops, memory.frame, fuel),
    }
}

// The ways out are calls like the others, so that no handler needs a stack frame for them.

#[cold]
#[inline(never)]
fn bad_jump() {
    assert!(std::hint::black_box(false), "every jump leads to an op");
}

#[cold]
#[inline(never)]
fn pause(run: &Run, ops: &[Threaded], frame: &[Cell<i32>]) {
    let (op, base) = (run.ops.len() - ops.len(), run.stack.len() - frame.len());
    run.position.set(Position { op, base, has_given_up: false });
}

#[cold]
#[inline(never)]
fn give_up(run: &Run, ops: &[Threaded], frame: &[Cell<i32>]) {
    pause(run, ops, frame);
    run.position.set(Position { has_given_up: true, ..run.position.get() });
}

impl<'a> Run<'a> {
    pub fn new(code: &'a FastCode, stack: &'a mut [i32], op: usize, base: usize) -> Self {
        Self {
            ops: &code.ops,
            entries: &code.entries,
            headroom: code.headroom,
            stack: Cell::from_mut(stack).as_slice_of_cells(),
            spent: Cell::new(0),
            position: Cell::new(Position { op, base, has_given_up: false }),
        }
    }

    /// Goes on from its position with this much fuel, at least 1, until it is used up or an op gives up.
    pub fn advance(&'a self, fuel: u32) {
        let Position { op, base, .. } = self.position.get();
        (self.ops[op].handler)(self, &self.ops[op..], &self.stack[base..], fuel);
    }
}

//! The loop that carries out ops.

use std::cell::Cell;

use super::FastCode;
use super::op::{Home, Index, Linear, Op, Slot, Sum};
use crate::machine::header::{DYNAMIC_LINK, RESULT, RETURN_ADDRESS, SIZE, STATIC_LINK};

pub(super) struct State {
    pub op: usize,
    pub base: usize,
    /// How much the jumps may still cost.
    pub fuel: i64,
}

/// The stack, and the part of it that starts at the current frame.
#[derive(Clone, Copy)]
struct Memory<'a> {
    stack: &'a [Cell<i32>],
    frame: &'a [Cell<i32>],
}

impl<'a> Memory<'a> {
    #[inline(always)]
    fn base(self) -> usize {
        self.stack.len() - self.frame.len()
    }

    #[inline(always)]
    fn get(self, slot: Slot) -> i32 {
        self.frame[slot as usize].get()
    }

    #[inline(always)]
    fn set(self, slot: Slot, value: i32) {
        self.frame[slot as usize].set(value);
    }

    #[inline(always)]
    fn sum(self, sum: Sum) -> i32 {
        self.get(sum.slot).wrapping_add(sum.plus)
    }

    #[inline(always)]
    fn linear(self, linear: Linear) -> i32 {
        self.get(linear.slot).wrapping_mul(linear.times).wrapping_add(linear.plus)
    }

    #[inline(always)]
    fn index(self, index: Index) -> Option<u32> {
        Some(self.sum(index.value) as u32).filter(|&value| value < index.length)
    }

    #[inline(always)]
    fn cell(self, row: Index, column: Index) -> Option<u32> {
        Some(self.index(row)? * column.length + self.index(column)?)
    }

    #[inline(always)]
    fn base_of(self, home: Home) -> usize {
        if home == Home::PROGRAM {
            return 0;
        }
        (0..home.0).fold(self.base(), |base, _| self.stack[base + STATIC_LINK].get() as u32 as usize)
    }

    #[inline(always)]
    fn word(self, home: Home, offset: u32) -> &'a Cell<i32> {
        &self.stack[self.base_of(home) + offset as usize]
    }

    #[inline(always)]
    fn pointed(self, pointer: Sum) -> &'a Cell<i32> {
        &self.stack[self.sum(pointer) as u32 as usize]
    }
}

impl FastCode {
    /// Goes on until an op gives up or the fuel is spent, and returns the op that was not carried out.
    #[inline(never)]
    pub(super) fn execute(&self, stack: &mut [i32], State { op, base, mut fuel }: State) -> State {
        let stack = Cell::from_mut(stack).as_slice_of_cells();
        let mut m = Memory { stack, frame: &stack[base..] };
        let all = &self.ops[..];
        let mut ops = all[op..].iter();

        macro_rules! give_up_at {
            ($op:expr) => {
                return State { op: $op, base: m.base(), fuel }
            };
        }
        macro_rules! or_give_up {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => give_up_at!(all.len() - ops.len() - 1),
                }
            };
        }
        macro_rules! go {
            ($target:expr, $cost:expr) => {{
                fuel -= i64::from($cost);
                if fuel < 0 {
                    give_up_at!($target as usize);
                }
                ops = all[$target as usize..].iter();
            }};
            ($jump:ident if $condition:expr) => {
                if $condition {
                    go!($jump.target, $jump.cost)
                }
            };
        }

        loop {
            match *ops.next().expect("every routine's last op leaves it") {
                Op::Set { to, value } => m.set(to, value),
                Op::Copy { to, x } => m.set(to, m.sum(x)),
                Op::Scale { to, x } => m.set(to, m.linear(x)),
                Op::Add { to, x, y } => m.set(to, m.sum(x).wrapping_add(m.get(y))),
                Op::Subtract { to, x, y } => m.set(to, m.sum(x).wrapping_sub(m.get(y))),
                Op::Combine { to, x, y, times } => m.set(to, m.linear(x).wrapping_add(m.get(y).wrapping_mul(times))),
                Op::Multiply { to, x, y } => m.set(to, m.sum(x).wrapping_mul(m.sum(y))),
                Op::MultiplyAdd { to, x, y, z } => m.set(to, m.sum(x).wrapping_mul(m.sum(y)).wrapping_add(m.sum(z))),
                Op::Divide { to, x, y } => m.set(to, or_give_up!(m.sum(x).checked_div(m.sum(y)))),
                Op::DivideBy { to, x, divisor } => m.set(to, divisor.divide(m.sum(x))),
                Op::Remainder { to, x, y } => m.set(to, or_give_up!(m.sum(x).checked_rem(m.sum(y)))),
                Op::RemainderBy { to, x, divisor } => m.set(to, m.sum(x) - divisor.divide(m.sum(x)) * divisor.value),

                Op::Address { home, to, offset } => m.set(to, (m.base_of(home) + offset as usize) as i32),
                Op::Check { index } => _ = or_give_up!(m.index(index)),
                Op::Load { home, to, offset } => m.set(to, m.word(home, offset).get()),
                Op::LoadPointed { to, pointer } => m.set(to, m.pointed(pointer).get()),
                Op::LoadElement { home, to, offset, index } => {
                    m.set(to, m.word(home, offset + or_give_up!(m.index(index))).get())
                }
                Op::LoadCell { home, to, offset, row, column } => {
                    m.set(to, m.word(home, offset + or_give_up!(m.cell(row, column))).get())
                }
                Op::Store { home, offset, x } => m.word(home, offset).set(m.linear(x)),
                Op::StorePointed { pointer, x } => m.pointed(pointer).set(m.linear(x)),
                Op::StoreElement { home, offset, index, x } => {
                    m.word(home, offset + or_give_up!(m.index(index))).set(m.linear(x))
                }
                Op::StoreCell { home, offset, row, column, x } => {
                    m.word(home, offset + or_give_up!(m.cell(row, column))).set(m.get(x))
                }

                Op::Jump { jump } => go!(jump.target, jump.cost),
                Op::IfIn { jump, x, range } => go!(jump if range.contains(m.get(x))),
                Op::IfLess { jump, x, y } => go!(jump if m.sum(x) < m.sum(y)),
                Op::IfAtMost { jump, x, y } => go!(jump if m.sum(x) <= m.sum(y)),
                Op::IfEqual { jump, x, y } => go!(jump if m.sum(x) == m.get(y)),
                Op::IfNotEqual { jump, x, y } => go!(jump if m.sum(x) != m.get(y)),
                Op::CountIfIn { jump, counter, range } => {
                    let count = m.sum(counter);
                    m.set(counter.slot, count);
                    go!(jump if range.contains(count))
                }
                Op::CountIfAtMost { jump, counter, last } => {
                    let count = m.sum(counter);
                    m.set(counter.slot, count);
                    go!(jump if count <= m.sum(last))
                }
                Op::Call { home, jump, address, at, variables, size } => {
                    let has_room = at as usize + size as usize + self.headroom <= m.frame.len();
                    or_give_up!((has_room && fuel >= jump.cost.into()).then_some(()));
                    let frame = &m.frame[at as usize..];
                    let header = &frame[..SIZE];
                    header[RESULT].set(0);
                    header[DYNAMIC_LINK].set(m.base() as i32);
                    header[RETURN_ADDRESS].set(address as i32);
                    header[STATIC_LINK].set(m.base_of(home) as i32);
                    if variables < size {
                        frame[variables as usize..size as usize].iter().for_each(|word| word.set(0));
                    }
                    m.frame = frame;
                    go!(jump.target, jump.cost)
                }
                Op::Return { clock } => {
                    let header = &m.frame[..SIZE];
                    let entry = or_give_up!(self.entries[header[RETURN_ADDRESS].get() as u32 as usize + 1]);
                    m.frame = &stack[header[DYNAMIC_LINK].get() as u32 as usize..];
                    go!(entry.op, clock - entry.clock)
                }
                Op::GiveUp => give_up_at!(all.len() - ops.len() - 1),
            }
        }
    }
}

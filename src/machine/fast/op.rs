//! What the fast path carries out.

use super::Clock;

/// A word of the current frame, or above it, by its offset.
pub(super) type Slot = u32;

/// `slot × times + plus`, which covers a constant, a variable, `i + 1` and `-n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Linear {
    pub slot: Slot,
    pub times: i32,
    pub plus: i32,
}

/// `slot + plus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sum {
    pub slot: Slot,
    pub plus: i32,
}

/// An index that has to be checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Index {
    pub value: Sum,
    pub length: u32,
}

/// A frame, by the number of static links that lead to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Home(pub u16);

impl Home {
    /// Its base is 0, so no link is followed.
    pub const PROGRAM: Self = Self(u16::MAX);
}

/// The numbers from `low` to `low + width`, wrapping round. Any comparison with a constant is such a range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub low: i32,
    pub width: u32,
}

impl Range {
    #[inline(always)]
    pub fn contains(self, number: i32) -> bool {
        number.wrapping_sub(self.low) as u32 <= self.width
    }
}

/// Divides by a constant of 2 or more with a multiplication, after Granlund and Montgomery.
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    pub value: i32,
    multiplier: u32,
    shift: u32,
}

impl Divisor {
    pub fn new(value: i32) -> Option<Self> {
        let shift = 31 + u32::try_from(value).ok().filter(|&value| value >= 2)?.next_power_of_two().ilog2();
        Some(Self { value, multiplier: ((1u64 << shift) / value as u64 + 1) as u32, shift })
    }

    #[inline(always)]
    pub fn divide(self, x: i32) -> i32 {
        ((i64::from(x) * i64::from(self.multiplier)) >> self.shift) as i32 + i32::from(x < 0)
    }
}

/// Until every op is decoded, `target` is an instruction's address and `cost` the clock at the jump.
#[derive(Clone, Copy, Debug)]
pub(super) struct Jump {
    pub target: u32,
    /// The clock at the jump less the clock at its target.
    pub cost: Clock,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Op {
    Set {
        to: Slot,
        value: i32,
    },
    Copy {
        to: Slot,
        x: Sum,
    },
    Scale {
        to: Slot,
        x: Linear,
    },
    Add {
        to: Slot,
        x: Sum,
        y: Slot,
    },
    Subtract {
        to: Slot,
        x: Sum,
        y: Slot,
    },
    Combine {
        to: Slot,
        x: Linear,
        y: Slot,
        times: i32,
    },
    Multiply {
        to: Slot,
        x: Sum,
        y: Sum,
    },
    MultiplyAdd {
        to: Slot,
        x: Sum,
        y: Sum,
        z: Sum,
    },
    Divide {
        to: Slot,
        x: Sum,
        y: Sum,
    },
    DivideBy {
        to: Slot,
        x: Sum,
        divisor: Divisor,
    },
    /// `x - x / y * y`, which is how KPL says `MOD`.
    Remainder {
        to: Slot,
        x: Sum,
        y: Sum,
    },
    RemainderBy {
        to: Slot,
        x: Sum,
        divisor: Divisor,
    },

    Address {
        home: Home,
        to: Slot,
        offset: u32,
    },
    Check {
        index: Index,
    },
    Load {
        home: Home,
        to: Slot,
        offset: u32,
    },
    LoadPointed {
        to: Slot,
        pointer: Sum,
    },
    LoadElement {
        home: Home,
        to: Slot,
        offset: u32,
        index: Index,
    },
    LoadCell {
        home: Home,
        to: Slot,
        offset: u32,
        row: Index,
        column: Index,
    },
    Store {
        home: Home,
        offset: u32,
        x: Linear,
    },
    StorePointed {
        pointer: Sum,
        x: Linear,
    },
    StoreElement {
        home: Home,
        offset: u32,
        index: Index,
        x: Linear,
    },
    StoreCell {
        home: Home,
        offset: u32,
        row: Index,
        column: Index,
        x: Slot,
    },

    Jump {
        jump: Jump,
    },
    IfIn {
        jump: Jump,
        x: Slot,
        range: Range,
    },
    IfLess {
        jump: Jump,
        x: Sum,
        y: Sum,
    },
    IfAtMost {
        jump: Jump,
        x: Sum,
        y: Sum,
    },
    IfEqual {
        jump: Jump,
        x: Sum,
        y: Slot,
    },
    IfNotEqual {
        jump: Jump,
        x: Sum,
        y: Slot,
    },
    /// The end of a loop: adds to its counter, and tests it.
    CountIfIn {
        jump: Jump,
        counter: Sum,
        range: Range,
    },
    CountIfAtMost {
        jump: Jump,
        counter: Sum,
        last: Sum,
    },
    /// `CALL`, the routine's `J` and its `INT`. The new frame starts at `at`.
    Call {
        home: Home,
        jump: Jump,
        address: u32,
        at: Slot,
        variables: u32,
        size: u32,
    },
    Return {
        clock: Clock,
    },
    /// The next instruction is left to plain stepping.
    GiveUp,
}

impl Op {
    /// Where it puts its result, if that is all that it does.
    pub fn result(&mut self) -> Option<&mut Slot> {
        match self {
            Self::Set { to, .. }
            | Self::Copy { to, .. }
            | Self::Scale { to, .. }
            | Self::Add { to, .. }
            | Self::Subtract { to, .. }
            | Self::Combine { to, .. }
            | Self::Multiply { to, .. }
            | Self::MultiplyAdd { to, .. }
            | Self::Divide { to, .. }
            | Self::DivideBy { to, .. }
            | Self::Remainder { to, .. }
            | Self::RemainderBy { to, .. }
            | Self::Address { to, .. }
            | Self::Load { to, .. }
            | Self::LoadPointed { to, .. }
            | Self::LoadElement { to, .. }
            | Self::LoadCell { to, .. } => Some(to),
            _ => None,
        }
    }

    pub fn jump(&mut self) -> Option<&mut Jump> {
        match self {
            Self::Jump { jump }
            | Self::IfIn { jump, .. }
            | Self::IfLess { jump, .. }
            | Self::IfAtMost { jump, .. }
            | Self::IfEqual { jump, .. }
            | Self::IfNotEqual { jump, .. }
            | Self::CountIfIn { jump, .. }
            | Self::CountIfAtMost { jump, .. }
            | Self::Call { jump, .. } => Some(jump),
            _ => None,
        }
    }
}

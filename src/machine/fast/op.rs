//! What the fast path carries out.

use super::Clock;
use super::operand::{Index, Level, Linear, Location, Sum, Word};

/// Marks a word that has not been set. A program that uses this very number is slower, and still right.
pub(in crate::machine) const UNSET: i32 = -0x5eed_b1a7;

/// What the result and the variables of a routine hold at first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum NewFrames {
    /// 0, which takes steps.
    #[default]
    Zero,
    /// [`UNSET`], which takes none.
    Unset,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// `x - x / y * y`, which is how KPL says `MOD`.
    Remainder,
}

/// The other two are these with their sides swapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Less,
    AtMost,
    Equal,
    NotEqual,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Element2d {
    pub array: Word,
    pub row: Index,
    pub column: Index,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Op {
    Set {
        to: Location,
        value: i32,
    },
    Copy {
        to: Location,
        x: Sum,
    },
    Scale {
        to: Word,
        x: Linear,
    },
    Calculate {
        operator: Operator,
        to: Word,
        x: Sum,
        y: Sum,
    },
    /// `x + y × times`.
    Combine {
        to: Word,
        x: Linear,
        y: Location,
        times: i32,
    },
    DivideBy {
        to: Word,
        x: Sum,
        divisor: Divisor,
    },
    RemainderBy {
        to: Word,
        x: Sum,
        divisor: Divisor,
    },

    Address {
        to: Word,
        of: Location,
    },
    Check {
        index: Index,
    },
    /// Gives up if the word is [`UNSET`].
    CopyIfSet {
        to: Word,
        from: Location,
    },
    Load2d {
        to: Word,
        element: Element2d,
    },
    Store2d {
        element: Element2d,
        x: Sum,
    },

    Jump {
        jump: Jump,
    },
    If {
        relation: Relation,
        jump: Jump,
        x: Sum,
        y: Sum,
    },
    IfIn {
        jump: Jump,
        x: Location,
        range: Range,
    },
    /// The end of a loop: adds to its counter, and tests it.
    CountIf {
        relation: Relation,
        jump: Jump,
        counter: Word,
        by: i32,
        y: Sum,
    },
    CountIfIn {
        jump: Jump,
        counter: Word,
        by: i32,
        range: Range,
    },
    /// `CALL`, the routine's `J` and its `INT`. The new frame starts at offset `at` of this one.
    Call {
        level: Level,
        jump: Jump,
        address: u32,
        at: u32,
        variables: u32,
        size: u32,
        new_frames: NewFrames,
    },
    Return {
        clock: Clock,
    },
    /// Counts as a jump, so that a long straight run has some.
    UseFuel,
    /// The next instruction is left to plain stepping.
    GiveUp,
}

impl Op {
    /// Makes it put its result somewhere else, if it can.
    pub fn redirect(&mut self, place: Location) -> bool {
        match (self, place.as_word()) {
            (Self::Set { to, .. } | Self::Copy { to, .. }, _) => *to = place,
            (
                Self::Scale { to, .. }
                | Self::Calculate { to, .. }
                | Self::Combine { to, .. }
                | Self::DivideBy { to, .. }
                | Self::RemainderBy { to, .. }
                | Self::Address { to, .. }
                | Self::CopyIfSet { to, .. }
                | Self::Load2d { to, .. },
                Some(word),
            ) => *to = word,
            _ => return false,
        }
        true
    }

    pub fn jump(&mut self) -> Option<&mut Jump> {
        match self {
            Self::Jump { jump }
            | Self::If { jump, .. }
            | Self::IfIn { jump, .. }
            | Self::CountIf { jump, .. }
            | Self::CountIfIn { jump, .. }
            | Self::Call { jump, .. } => Some(jump),
            _ => None,
        }
    }
}

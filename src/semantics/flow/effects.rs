//! What a piece of code reads, changes and calls, as sets of bits.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A set of variables, parameters and routines. A routine's bit also stands for its result.
///
/// Bits are given out in the order of declaration, and are used again once a routine has ended. When they run out,
/// all further names share the last bit. That can hide a warning, but never causes one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct BitSet(u128);

impl BitSet {
    pub const EMPTY: Self = Self(0);
    /// The program's input counts as a variable, which `READI` and `READC` read and change.
    pub const INPUT: Self = Self(1);
    pub const OUTPUT: Self = Self(2);
    pub const FIRST_FREE_BIT: u32 = 2;
    const SHARED_BIT: u32 = u128::BITS - 1;

    pub fn of(bit: u32) -> Self {
        Self(1 << bit.min(Self::SHARED_BIT))
    }

    /// All that was declared before the name with this bit.
    pub fn below(bit: u32) -> Self {
        Self(1u128.checked_shl(bit).map_or(u128::MAX, |bit| bit - 1))
    }

    /// Without the shared bit, so that each member is one known name.
    pub fn exact(self) -> Self {
        self - Self::of(Self::SHARED_BIT)
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn intersects(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// Each member, as a set of its own.
    pub fn members(self) -> impl Iterator<Item = Self> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let member = Self::of(rest.0.trailing_zeros()) & rest;
            rest = rest - member;
            (!member.is_empty()).then_some(member)
        })
    }

    /// For a set of routines that are nested in each other: all that is declared outside the innermost.
    pub fn outside_innermost(self) -> Self {
        match self.0.checked_ilog2() {
            None => Self::EMPTY,
            Some(Self::SHARED_BIT) => Self(u128::MAX),
            Some(bit) => Self::below(bit),
        }
    }
}

impl BitOr for BitSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for BitSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for BitSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for BitSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// The effects of an expression, a statement or a routine, with those of the routines that it calls.
#[derive(Clone, Copy, Default)]
pub(in crate::semantics) struct Effects {
    pub(super) reads: BitSet,
    /// All that it may change.
    pub(super) changes: BitSet,
    /// The part of `changes` for which an assignment has been seen.
    pub(super) assigns: BitSet,
    /// What it assigns on every path.
    pub(super) always_assigns: BitSet,
    /// The enclosing routines that it calls. Their own effects are not known yet.
    pub(super) recursion: BitSet,
    /// The enclosing routines that it calls on every path.
    pub(super) certain_recursion: BitSet,
}

impl Effects {
    /// This code, and then the `next`.
    pub(super) fn then(self, next: Self) -> Self {
        Self {
            reads: self.reads | next.reads,
            changes: self.changes | next.changes,
            assigns: self.assigns | next.assigns,
            always_assigns: self.always_assigns | next.always_assigns,
            recursion: self.recursion | next.recursion,
            certain_recursion: self.certain_recursion | next.certain_recursion,
        }
    }

    /// Either this code or the `other`.
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            always_assigns: self.always_assigns & other.always_assigns,
            certain_recursion: self.certain_recursion & other.certain_recursion,
            ..self.then(other)
        }
    }

    /// This code, if it may not run at all.
    pub(super) fn optional(self) -> Self {
        self.or(Self::default())
    }

    pub(super) fn limited_to(self, names: BitSet) -> Self {
        Self {
            reads: self.reads & names,
            changes: self.changes & names,
            assigns: self.assigns & names,
            always_assigns: self.always_assigns & names,
            recursion: self.recursion & names,
            certain_recursion: self.certain_recursion & names,
        }
    }

    /// `reads`, and whatever a recursive call could read.
    pub(super) fn may_read(self) -> BitSet {
        self.reads | self.recursion.outside_innermost()
    }

    /// `changes`, and whatever a recursive call could change.
    pub(super) fn may_change(self) -> BitSet {
        self.changes | self.recursion.outside_innermost()
    }

    pub fn has_side_effects(self) -> bool {
        !self.may_change().is_empty()
    }
}

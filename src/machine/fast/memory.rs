//! How a handler reaches its operands. Each is compiled once for every way in which they can be reached.

use std::cell::Cell;

use super::operand::{Home, Index, Linear, Location, Sum, Via, Word};
use crate::machine::header::STATIC_LINK;

/// One of the constants below. An enum cannot be a const parameter.
pub(super) type Reach = u8;
/// A word of the current frame.
pub(super) const LOCAL: Reach = 0;
/// A word of any frame.
pub(super) const WORD: Reach = 1;
/// An element of one of the program's own arrays, by a local index.
pub(super) const ELEMENT: Reach = 2;
pub(super) const ANY: Reach = 3;

impl Word {
    pub fn reach(self) -> Reach {
        if self.home == Home::HERE { LOCAL } else { WORD }
    }
}

impl Location {
    pub fn reach(self) -> Reach {
        match (self.via, self.word.home, self.index.word.home) {
            (Via::Nothing, ..) => self.word.reach(),
            (Via::Index, Home::PROGRAM, Home::HERE) => ELEMENT,
            _ => ANY,
        }
    }
}

/// The stack, and the part of it that starts at the current frame. `None` makes an op give up.
#[derive(Clone, Copy)]
pub(super) struct Memory<'a> {
    pub stack: &'a &'a [Cell<i32>],
    pub frame: &'a [Cell<i32>],
}

impl<'a> Memory<'a> {
    #[inline(always)]
    pub fn base(self) -> u32 {
        (self.stack.len() - self.frame.len()) as u32
    }

    #[inline(always)]
    pub fn at(self, address: u32) -> Option<&'a Cell<i32>> {
        self.stack.get(address as usize)
    }

    #[inline(always)]
    pub fn base_of(self, home: Home) -> Option<u32> {
        match home {
            Home::PROGRAM => Some(0),
            Home::HERE => Some(self.base()),
            Home(links) => {
                let parent = self.frame.get(STATIC_LINK)?.get() as u32;
                (1..links).try_fold(parent, |base, _| Some(self.at(base + STATIC_LINK as u32)?.get() as u32))
            }
        }
    }

    #[inline(always)]
    pub fn word<const R: Reach>(self, word: &Word) -> Option<&'a Cell<i32>> {
        if R == LOCAL { self.frame.get(word.offset as usize) } else { self.at(self.base_of(word.home)? + word.offset) }
    }

    #[inline(always)]
    pub fn index<const R: Reach>(self, index: &Index) -> Option<u32> {
        Some(self.word::<R>(&index.word)?.get().wrapping_add(index.plus) as u32).filter(|&value| value < index.length)
    }

    #[inline(always)]
    pub fn address<const R: Reach>(self, Location { word, via, index }: &Location) -> Option<u32> {
        Some(match (R, via) {
            (LOCAL, _) => self.base() + word.offset,
            (ELEMENT, _) => word.offset + self.index::<LOCAL>(index)?,
            (WORD, _) | (_, Via::Nothing) => self.base_of(word.home)? + word.offset,
            (_, Via::Index) => self.base_of(word.home)? + word.offset + self.index::<WORD>(index)?,
            (_, Via::Pointer) => self.word::<WORD>(word)?.get() as u32,
        })
    }

    #[inline(always)]
    pub fn place<const R: Reach>(self, location: &Location) -> Option<&'a Cell<i32>> {
        if R == LOCAL { self.word::<LOCAL>(&location.word) } else { self.at(self.address::<R>(location)?) }
    }

    #[inline(always)]
    pub fn sum<const R: Reach>(self, sum: &Sum) -> Option<i32> {
        Some(self.place::<R>(&sum.at)?.get().wrapping_add(sum.plus))
    }

    #[inline(always)]
    pub fn linear<const R: Reach>(self, linear: &Linear) -> Option<i32> {
        Some(self.place::<R>(&linear.at)?.get().wrapping_mul(linear.times).wrapping_add(linear.plus))
    }
}

//! How a handler reaches its operands. Each is compiled once for every way in which they can be reached.

use std::cell::Cell;

use super::operand::{Index, Indirection, Level, Linear, Location, Sum, Word};
use crate::machine::header::STATIC_LINK;

/// One of the constants below. An enum cannot be a const parameter.
pub(super) type Addressing = u8;
/// A word of the current frame.
pub(super) const LOCAL: Addressing = 0;
/// A word of any frame.
pub(super) const WORD: Addressing = 1;
/// An element of one of the program's own arrays, by a local index.
pub(super) const ELEMENT: Addressing = 2;
pub(super) const ANY: Addressing = 3;

impl Word {
    pub fn addressing(self) -> Addressing {
        if self.level == Level::CURRENT { LOCAL } else { WORD }
    }
}

impl Location {
    pub fn addressing(self) -> Addressing {
        match (self.indirection, self.word.level, self.index.word.level) {
            (Indirection::Nothing, ..) => self.word.addressing(),
            (Indirection::Index, Level::PROGRAM, Level::CURRENT) => ELEMENT,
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
    pub fn base_of(self, level: Level) -> Option<u32> {
        match level {
            Level::PROGRAM => Some(0),
            Level::CURRENT => Some(self.base()),
            Level(links) => {
                let parent = self.frame.get(STATIC_LINK)?.get() as u32;
                (1..links).try_fold(parent, |base, _| Some(self.at(base + STATIC_LINK as u32)?.get() as u32))
            }
        }
    }

    #[inline(always)]
    pub fn word<const R: Addressing>(self, word: &Word) -> Option<&'a Cell<i32>> {
        if R == LOCAL { self.frame.get(word.offset as usize) } else { self.at(self.base_of(word.level)? + word.offset) }
    }

    #[inline(always)]
    pub fn index<const R: Addressing>(self, index: &Index) -> Option<u32> {
        Some(self.word::<R>(&index.word)?.get().wrapping_add(index.plus) as u32).filter(|&value| value < index.length)
    }

    #[inline(always)]
    pub fn address<const R: Addressing>(self, Location { word, indirection, index }: &Location) -> Option<u32> {
        Some(match (R, indirection) {
            (LOCAL, _) => self.base() + word.offset,
            (ELEMENT, _) => word.offset + self.index::<LOCAL>(index)?,
            (WORD, _) | (_, Indirection::Nothing) => self.base_of(word.level)? + word.offset,
            (_, Indirection::Index) => self.base_of(word.level)? + word.offset + self.index::<WORD>(index)?,
            (_, Indirection::Pointer) => self.word::<WORD>(word)?.get() as u32,
        })
    }

    #[inline(always)]
    pub fn place<const R: Addressing>(self, location: &Location) -> Option<&'a Cell<i32>> {
        if R == LOCAL { self.word::<LOCAL>(&location.word) } else { self.at(self.address::<R>(location)?) }
    }

    #[inline(always)]
    pub fn sum<const R: Addressing>(self, sum: &Sum) -> Option<i32> {
        Some(self.place::<R>(&sum.at)?.get().wrapping_add(sum.plus))
    }

    #[inline(always)]
    pub fn linear<const R: Addressing>(self, linear: &Linear) -> Option<i32> {
        Some(self.place::<R>(&linear.at)?.get().wrapping_mul(linear.times).wrapping_add(linear.plus))
    }
}

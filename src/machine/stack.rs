//! Every way in which an instruction reaches the stack, with its check.

use super::header::STATIC_LINK;
use super::step::Registers;
use super::{Machine, Stop};
use crate::diagnostics::problems::running::{Fault, Stray};
use crate::nesting::MAX_NESTING;

/// The whole of the course's stack. It lets a binary use any word of that, so we allow as many above the top.
const COURSE_STACK: usize = 2048;

impl Machine<'_> {
    /// The base of the frame that lies so many static links away.
    #[inline(always)]
    pub(super) fn frame(&mut self, r: &Registers, links: i32) -> Result<i32, Stop> {
        if links > MAX_NESTING as i32 {
            return Err(Stray::TooManyLinks.into());
        }
        (0..links).try_fold(r.base as i32, |frame, _| self.word(r, frame.wrapping_add(STATIC_LINK as i32)).copied())
    }

    #[inline(always)]
    pub(super) fn word(&mut self, r: &Registers, address: i32) -> Result<&mut i32, Stop> {
        let index = address as usize;
        if index >= r.height {
            if index >= (r.height + COURSE_STACK).min(self.limits.stack) {
                return Err(Stray::Address { address, height: r.height }.into());
            }
            self.reserve(index + 1)?;
        }
        Ok(&mut self.stack[index])
    }

    #[inline(always)]
    pub(super) fn top(&mut self, r: &Registers) -> Result<&mut i32, Stop> {
        Ok(self.stack.get_mut(r.height.wrapping_sub(1)).ok_or(Stray::EmptyStack)?)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, r: &mut Registers) -> Result<i32, Stop> {
        let value = *self.top(r)?;
        r.height -= 1;
        Ok(value)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, r: &mut Registers, value: i32) -> Result<(), Stop> {
        self.reserve(r.height + 1)?;
        self.stack[r.height] = value;
        r.height += 1;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn combine(&mut self, r: &mut Registers, operation: impl Fn(i32, i32) -> i32) -> Result<(), Stop> {
        let y = self.pop(r)?;
        self.top(r).map(|x| *x = operation(*x, y))
    }

    #[inline(always)]
    pub(super) fn set_height(&mut self, r: &mut Registers, height: i64) -> Result<(), Stop> {
        let height = usize::try_from(height).map_err(|_| Stray::EmptyStack)?;
        self.reserve(height)?;
        r.height = height;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn reserve(&mut self, words: usize) -> Result<(), Stop> {
        if words <= self.stack.len() || self.grow(words) { Ok(()) } else { Err(Fault::StackFull.into()) }
    }

    /// Whether the limit, and the computer's memory, allow that many words.
    #[cold]
    fn grow(&mut self, words: usize) -> bool {
        let length = words.next_multiple_of(COURSE_STACK).min(self.limits.stack);
        let has_room = words <= length && self.stack.try_reserve(length - self.stack.len()).is_ok();
        if has_room {
            self.stack.resize(length, 0);
        }
        has_room
    }
}

//! What each op does, and which copy of its handler fits its operands.

use std::cell::Cell;

use super::memory::{ANY, Addressing, ELEMENT, LOCAL, Memory, WORD};
use super::op::{self, NewFrames, Op, Operator, Relation, UNSET};
use super::operand::Level;
use super::thread::{Execute, Handler, Run, Then, handle};
use crate::machine::header::{DYNAMIC_LINK, RESULT, RETURN_ADDRESS, SIZE, STATIC_LINK};

/// For each op, declares a type with its [`Execute`], and its arm of `handler_of`. A const parameter is given as
/// `NAME = choice(value)`, where `choice` is one of the macros below.
macro_rules! handlers {
    (|$m:ident, $run:ident|
     $($op:ident { $($field:ident),* } [$($parameter:ident = $choice:ident($value:expr)),*] => $body:expr,)*) => {
        $(struct $op<$(const $parameter: u8),*>;

        impl<$(const $parameter: u8),*> Execute for $op<$($parameter),*> {
            #[inline(always)]
            #[allow(unused_variables)]
            fn execute<'a>(op: &Op, $m: &mut Memory<'a>, $run: &'a Run<'a>) -> Option<Then> {
                let Op::$op { $($field),* } = op else { return None };
                $body
            }
        })*

        #[allow(unused_variables)]
        pub(super) fn handler_of(op: &Op) -> Handler {
            match *op {
                $(Op::$op { $($field),* } => choose!($op [] $($choice($value))*),)*
            }
        }
    };
}

/// Turns values that are known while decoding into const parameters, one after the other.
macro_rules! choose {
    ($op:ident [$($chosen:expr),*]) => { handle::<$op<$({ $chosen }),*>> as Handler };
    ($op:ident $chosen:tt word($it:expr) $($rest:tt)*) => {
        choose!(@ $op $chosen $it.addressing(), [LOCAL, WORD] [$($rest)*])
    };
    ($op:ident $chosen:tt location($it:expr) $($rest:tt)*) => {
        choose!(@ $op $chosen $it.addressing(), [LOCAL, WORD, ELEMENT, ANY] [$($rest)*])
    };
    ($op:ident $chosen:tt operator($it:expr) $($rest:tt)*) => {
        choose!(@ $op $chosen $it as u8, [ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER] [$($rest)*])
    };
    ($op:ident $chosen:tt relation($it:expr) $($rest:tt)*) => {
        choose!(@ $op $chosen $it as u8, [LESS, AT_MOST, EQUAL, NOT_EQUAL] [$($rest)*])
    };
    ($op:ident $chosen:tt flag($it:expr) $($rest:tt)*) => { choose!(@ $op $chosen u8::from($it), [NO, YES] [$($rest)*]) };
    (@ $op:ident $chosen:tt $value:expr, [$($choice:ident),*] $rest:tt) => {
        match $value {
            $($choice => choose!(+ $op $chosen $choice $rest),)*
            _ => unreachable!("every choice is listed"),
        }
    };
    (+ $op:ident [$($chosen:expr),*] $choice:ident [$($rest:tt)*]) => { choose!($op [$($chosen,)* $choice] $($rest)*) };
}

handlers! { |m, run|
    Set { to, value } [T = location(to)] => put(m.place::<T>(to)?, *value),
    Copy { to, x } [T = location(to), X = location(x.at)] => put(m.place::<T>(to)?, m.sum::<X>(x)?),
    Scale { to, x } [T = word(to), X = location(x.at)] => put(m.word::<T>(to)?, m.linear::<X>(x)?),
    Calculate { operator, to, x, y } [O = operator(operator), T = word(to), X = location(x.at), Y = location(y.at)] => {
        let result = calculate::<O>(m.sum::<X>(x)?, m.sum::<Y>(y)?)?;
        put(m.word::<T>(to)?, result)
    },
    Combine { to, x, y, times } [T = word(to), X = location(x.at), Y = location(y)] => {
        let result = m.linear::<X>(x)?.wrapping_add(m.place::<Y>(y)?.get().wrapping_mul(*times));
        put(m.word::<T>(to)?, result)
    },
    DivideBy { to, x, divisor } [T = word(to), X = location(x.at)] => {
        let quotient = divisor.divide(m.sum::<X>(x)?);
        put(m.word::<T>(to)?, quotient)
    },
    RemainderBy { to, x, divisor } [T = word(to), X = location(x.at)] => {
        let x = m.sum::<X>(x)?;
        put(m.word::<T>(to)?, x - divisor.divide(x) * divisor.value)
    },

    Address { to, of } [T = word(to), X = location(of)] => put(m.word::<T>(to)?, m.address::<X>(of)? as i32),
    Check { index } [X = word(index.word)] => m.index::<X>(index).map(|_| Then::Next),
    CopyIfSet { to, from } [T = word(to), X = location(from)] => match m.place::<X>(from)?.get() {
        UNSET => None,
        value => put(m.word::<T>(to)?, value),
    },
    Load2d { to, element } [T = word(to), R = word(element.row.word), C = word(element.column.word)] => {
        let value = element.find::<R, C>(*m)?.get();
        put(m.word::<T>(to)?, value)
    },
    Store2d { element, x } [R = word(element.row.word), C = word(element.column.word), X = location(x.at)] => {
        put(element.find::<R, C>(*m)?, m.sum::<X>(x)?)
    },

    Jump { jump } [] => Some(jump.when(true)),
    If { relation, jump, x, y } [R = relation(relation), X = location(x.at), Y = location(y.at)] => {
        Some(jump.when(holds::<R>(m.sum::<X>(x)?, m.sum::<Y>(y)?)))
    },
    IfIn { jump, x, range } [X = location(x)] => Some(jump.when(range.contains(m.place::<X>(x)?.get()))),
    CountIf { relation, jump, counter, by, y } [R = relation(relation), C = word(counter), Y = word(y.at.word)] => {
        let (counter, last) = (m.word::<C>(counter)?, m.place::<Y>(&y.at)?);
        let count = add_to(counter, *by);
        Some(jump.when(holds::<R>(count, last.get().wrapping_add(y.plus))))
    },
    CountIfIn { jump, counter, by, range } [C = word(counter)] => {
        Some(jump.when(range.contains(add_to(m.word::<C>(counter)?, *by))))
    },
    Call { level, jump, address, at, variables, size, new_frames } [
        G = flag(level == Level::PROGRAM), F = flag(size - variables <= FEW_VARIABLES), U = flag(new_frames == NewFrames::Unset)
    ] => {
        let initial = if U == YES { UNSET } else { 0 };
        let outer = if G == YES { 0 } else { m.base_of(*level)? };
        let frame = m.frame.get(*at as usize..).filter(|frame| frame.len() >= *size as usize + run.headroom)?;
        let header = frame.get(..SIZE)?;
        header[RESULT].set(initial);
        header[DYNAMIC_LINK].set(m.base() as i32);
        header[RETURN_ADDRESS].set(*address as i32);
        header[STATIC_LINK].set(outer as i32);
        let end = if F == YES { *variables as usize + FEW_VARIABLES as usize } else { *size as usize };
        frame.get(*variables as usize..end)?.iter().for_each(|word| word.set(initial));
        m.frame = frame;
        Some(jump.when(true))
    },
    Return { clock } [] => {
        let header = m.frame.get(..SIZE)?;
        let entry = (*run.entries.get(header[RETURN_ADDRESS].get() as u32 as usize + 1)?)?;
        m.frame = m.stack.get(header[DYNAMIC_LINK].get() as u32 as usize..)?;
        Some(Then::Jump { target: entry.op, cost: clock - entry.clock })
    },
    UseFuel {} [] => Some(Then::UseFuel),
    GiveUp {} [] => None,
}

/// So many variables are cleared by one store, and any words above them with them.
pub(super) const FEW_VARIABLES: u32 = 4;

const NO: u8 = 0;
const YES: u8 = 1;

const ADD: u8 = Operator::Add as u8;
const SUBTRACT: u8 = Operator::Subtract as u8;
const MULTIPLY: u8 = Operator::Multiply as u8;
const DIVIDE: u8 = Operator::Divide as u8;
const REMAINDER: u8 = Operator::Remainder as u8;

#[inline(always)]
fn calculate<const OPERATOR: u8>(x: i32, y: i32) -> Option<i32> {
    match OPERATOR {
        ADD => Some(x.wrapping_add(y)),
        SUBTRACT => Some(x.wrapping_sub(y)),
        MULTIPLY => Some(x.wrapping_mul(y)),
        DIVIDE => x.checked_div(y),
        _ => x.checked_rem(y),
    }
}

const LESS: u8 = Relation::Less as u8;
const AT_MOST: u8 = Relation::AtMost as u8;
const EQUAL: u8 = Relation::Equal as u8;
const NOT_EQUAL: u8 = Relation::NotEqual as u8;

#[inline(always)]
fn holds<const RELATION: u8>(x: i32, y: i32) -> bool {
    match RELATION {
        LESS => x < y,
        AT_MOST => x <= y,
        EQUAL => x == y,
        _ => x != y,
    }
}

#[inline(always)]
fn put(word: &Cell<i32>, value: i32) -> Option<Then> {
    word.set(value);
    Some(Then::Next)
}

#[inline(always)]
fn add_to(word: &Cell<i32>, by: i32) -> i32 {
    word.set(word.get().wrapping_add(by));
    word.get()
}

impl op::Element2d {
    #[inline(always)]
    fn find<'a, const ROW: Addressing, const COLUMN: Addressing>(&self, m: Memory<'a>) -> Option<&'a Cell<i32>> {
        let offset = m.index::<ROW>(&self.row)? * self.column.length + m.index::<COLUMN>(&self.column)?;
        m.at(m.base_of(self.array.level)? + self.array.offset + offset)
    }
}

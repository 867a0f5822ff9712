//! Decodes addresses, loads and stores. An address is worked out, and its indexes are checked, only where it is used.

use super::decode::Decoder;
use super::op::{Element2d, Op};
use super::operand::{Index, Indirection, Level, Linear, Location, Word};
use crate::machine::Guard;

/// What a word on the stack will be.
#[derive(Clone, Copy)]
pub(super) enum Value {
    /// One of the four words that a call will fill.
    HeaderWord,
    Number(Linear),
    /// The address of a word.
    Word(Word),
    /// The address of an element that takes `size` words.
    Element {
        array: Word,
        index: Index,
        size: u32,
    },
    /// The address of an element of an element.
    Element2d(Element2d),
}

impl Value {
    /// Whether an index has still to be checked.
    pub fn may_fail(self) -> bool {
        match self {
            Self::HeaderWord | Self::Word(_) => false,
            Self::Number(number) => number.may_fail(),
            Self::Element { .. } | Self::Element2d(_) => true,
        }
    }
}

impl Decoder<'_> {
    pub fn level(&self, links: i32) -> Level {
        if links == i32::from(self.depth) { Level::PROGRAM } else { Level(links as u16) }
    }

    pub fn word(&self, links: i32, offset: i32) -> Value {
        Value::Word(Word { level: self.level(links), offset: offset as u32 })
    }

    pub fn number(&mut self, value: Value) -> Linear {
        match value {
            Value::HeaderWord => unreachable!("generated code never uses the header of a call"),
            Value::Number(number) => number,
            Value::Word(Word { level: Level::PROGRAM, offset }) => Linear::constant(offset as i32),
            Value::Word(_) | Value::Element { size: 1, .. } => {
                let of = self.location(value);
                Linear::of(self.produce(|to| Op::Address { to, of }))
            }
            Value::Element { array, index, size } => self.element(Value::Word(array), index, size),
            Value::Element2d(Element2d { array, row, column }) => {
                self.element(Value::Element { array, index: row, size: column.length }, column, 1)
            }
        }
    }

    fn element(&mut self, array: Value, index: Index, size: u32) -> Linear {
        let first = self.number(array);
        self.emit(Op::Check { index });
        let offset = self.scale(Linear { plus: index.plus, ..Linear::of(index.word) }, size as i32);
        self.add(first, offset)
    }

    /// What an address leads to.
    fn location(&mut self, address: Value) -> Location {
        match address {
            Value::Word(word) if word.level == self.level(0) => Word::here(word.offset).into(),
            Value::Word(word) => word.into(),
            Value::Element { array, index, size: 1 } => {
                Location { word: array, indirection: Indirection::Index, index }
            }
            _ => {
                let pointer = self.number(address);
                Location { indirection: Indirection::Pointer, ..self.word_of(pointer).into() }
            }
        }
    }

    /// `LC size`, `ML`, `AD`.
    pub fn index(&mut self, length: u32, size: u32) {
        let (number, mut array) = (self.pop_number(), self.pop());
        if let (Value::Word(first), Some(constant)) = (&mut array, number.as_constant())
            && (constant as u32) < length
        {
            first.offset += constant as u32 * size;
            return self.push(array);
        }
        let index = match number.at.as_word() {
            Some(word) if number.times == 1 => Index { word, plus: number.plus, length },
            _ => Index { word: self.word_of(number), plus: 0, length },
        };
        let element = match array {
            Value::Word(array) => Value::Element { array, index, size },
            Value::Element { array, index: row, size: row_size } if (row_size, size) == (length, 1) => {
                Value::Element2d(Element2d { array, row, column: index })
            }
            _ => Value::Number(self.element(array, index, size)),
        };
        self.push(element);
    }

    pub fn load(&mut self, address: Value, guard: Guard) {
        let from = match address {
            Value::Element2d(element) => self.produce(|to| Op::Load2d { to, element }).into(),
            _ => self.location(address),
        };
        let at = if guard == Guard::Set { self.produce(|to| Op::CopyIfSet { to, from }).into() } else { from };
        self.push(Value::Number(Linear::of(at)));
    }

    pub fn store(&mut self) {
        let (x, address) = (self.pop_number(), self.pop());
        // Only a `FOR` leaves something to spill, and the store to its counter cannot fail.
        let x = if self.is_spilled() || !x.may_fail() { x } else { Linear::of(self.word_of(x)) };
        self.spill();
        if let Value::Element2d(element) = address {
            let x = self.sum_of(x);
            return self.emit(Op::Store2d { element, x });
        }
        let to = self.location(address);
        self.assign(to, x, false);
    }
}

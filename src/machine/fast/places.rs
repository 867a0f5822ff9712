//! Decodes addresses, loads and stores. An address is worked out, and its indexes are checked, only where it is used.

use super::decode::Decoder;
use super::op::{Cell, Op};
use super::operand::{Home, Index, Linear, Location, Via, Word};

/// What a word on the stack will be.
#[derive(Clone, Copy)]
pub(super) enum Value {
    /// One of the four words that a call will fill.
    Blank,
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
    Cell(Cell),
}

impl Value {
    /// Whether an index has still to be checked.
    pub fn may_fail(self) -> bool {
        match self {
            Self::Blank | Self::Word(_) => false,
            Self::Number(number) => number.may_fail(),
            Self::Element { .. } | Self::Cell(_) => true,
        }
    }
}

impl Decoder<'_> {
    pub fn home(&self, links: i32) -> Home {
        if links == i32::from(self.depth) { Home::PROGRAM } else { Home(links as u16) }
    }

    pub fn word(&self, links: i32, offset: i32) -> Value {
        Value::Word(Word { home: self.home(links), offset: offset as u32 })
    }

    pub fn number(&mut self, value: Value) -> Linear {
        match value {
            Value::Blank => unreachable!("generated code never uses the header of a call"),
            Value::Number(number) => number,
            Value::Word(Word { home: Home::PROGRAM, offset }) => Linear::constant(offset as i32),
            Value::Word(_) | Value::Element { size: 1, .. } => {
                let of = self.location(value);
                Linear::of(self.produce(|to| Op::Address { to, of }))
            }
            Value::Element { array, index, size } => self.element(Value::Word(array), index, size),
            Value::Cell(Cell { array, row, column }) => {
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
            Value::Word(word) if word.home == self.home(0) => Word::here(word.offset).into(),
            Value::Word(word) => word.into(),
            Value::Element { array, index, size: 1 } => Location { word: array, via: Via::Index, index },
            _ => {
                let pointer = self.number(address);
                Location { via: Via::Pointer, ..self.word_of(pointer).into() }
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
                Value::Cell(Cell { array, row, column: index })
            }
            _ => Value::Number(self.element(array, index, size)),
        };
        self.push(element);
    }

    pub fn load(&mut self, address: Value) {
        let number = match address {
            Value::Cell(cell) => Linear::of(self.produce(|to| Op::LoadCell { to, cell })),
            _ => Linear::of(self.location(address)),
        };
        self.push(Value::Number(number));
    }

    pub fn store(&mut self) {
        let (x, address) = (self.pop_number(), self.pop());
        // Only a `FOR` leaves something to settle, and the store to its counter cannot fail.
        let x = if self.is_settled() || !x.may_fail() { x } else { Linear::of(self.word_of(x)) };
        self.settle();
        if let Value::Cell(cell) = address {
            let x = self.sum_of(x);
            return self.emit(Op::StoreCell { cell, x });
        }
        let to = self.location(address);
        self.assign(to, x, false);
    }
}

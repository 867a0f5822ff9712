//! Ops that load and store. An address is worked out, and its indexes are checked, only where it is used.

use super::decode::{Decoder, Value};
use super::op::{Home, Index, Linear, Op};

#[derive(Clone, Copy)]
pub(super) struct Place {
    home: Home,
    offset: u32,
    indexes: Indexes,
}

#[derive(Clone, Copy)]
enum Indexes {
    None,
    /// With the size of an element.
    One(Index, i32),
    Two {
        row: Index,
        column: Index,
    },
}

impl Place {
    pub fn is_indexed(self) -> bool {
        !matches!(self.indexes, Indexes::None)
    }
}

impl Decoder<'_> {
    pub fn home(&self, links: i32) -> Home {
        if links == i32::from(self.depth) { Home::PROGRAM } else { Home(links as u16) }
    }

    fn is_here(&self, home: Home) -> bool {
        home == self.home(0)
    }

    pub fn word(&self, links: i32, offset: i32) -> Place {
        Place { home: self.home(links), offset: offset as u32, indexes: Indexes::None }
    }

    pub fn number(&mut self, value: Value) -> Linear {
        let Place { home, offset, indexes } = match value {
            Value::Blank => unreachable!("generated code never uses the header of a call"),
            Value::Number(number) => return number,
            Value::Address(place) => place,
        };
        let first = match home {
            Home::PROGRAM => Linear::constant(offset as i32),
            _ => self.produce(|to| Op::Address { home, to, offset }),
        };
        match indexes {
            Indexes::None => first,
            Indexes::One(index, size) => self.element(first, index, size),
            Indexes::Two { row, column } => {
                let row = self.element(first, row, column.length as i32);
                self.element(row, column, 1)
            }
        }
    }

    fn element(&mut self, first: Linear, index: Index, size: i32) -> Linear {
        self.emit(Op::Check { index });
        self.add(first, Linear::from(index.value).scaled(size))
    }

    /// `LC size`, `ML`, `AD`.
    pub fn index(&mut self, length: u32, size: i32) {
        let (number, array) = (self.pop_number(), self.pop());
        if let (Value::Address(place), Some(constant)) = (array, number.as_constant())
            && (constant as u32) < length
        {
            return self.push(Value::Address(Place { offset: place.offset + (constant * size) as u32, ..place }));
        }
        let index = Index { value: self.as_sum(number), length };
        let element = match array {
            Value::Address(place @ Place { indexes: Indexes::None, .. }) => {
                Value::Address(Place { indexes: Indexes::One(index, size), ..place })
            }
            Value::Address(place @ Place { indexes: Indexes::One(row, row_size), .. })
                if (row_size as u32, size) == (length, 1) =>
            {
                Value::Address(Place { indexes: Indexes::Two { row, column: index }, ..place })
            }
            _ => {
                let first = self.number(array);
                Value::Number(self.element(first, index, size))
            }
        };
        self.push(element);
    }

    pub fn load(&mut self, address: Value) {
        let number = match address {
            Value::Address(Place { home, offset, indexes: Indexes::None }) if self.is_here(home) => {
                Linear::slot(offset)
            }
            Value::Address(Place { home, offset, indexes: Indexes::None }) => {
                self.produce(|to| Op::Load { home, to, offset })
            }
            Value::Address(Place { home, offset, indexes: Indexes::One(index, 1) }) => {
                self.produce(|to| Op::LoadElement { home, to, offset, index })
            }
            Value::Address(Place { home, offset, indexes: Indexes::Two { row, column } }) => {
                self.produce(|to| Op::LoadCell { home, to, offset, row, column })
            }
            _ => {
                let pointer = self.number(address);
                let pointer = self.as_sum(pointer);
                self.produce(|to| Op::LoadPointed { to, pointer })
            }
        };
        self.push(Value::Number(number));
    }

    pub fn store(&mut self) {
        let (x, address) = (self.pop_number(), self.pop());
        self.settle();
        let op = match address {
            Value::Address(Place { home, offset, indexes: Indexes::None }) if self.is_here(home) => {
                return self.assign(offset, x, false);
            }
            Value::Address(Place { home, offset, indexes: Indexes::None }) => Op::Store { home, offset, x },
            Value::Address(Place { home, offset, indexes: Indexes::One(index, 1) }) => {
                Op::StoreElement { home, offset, index, x }
            }
            Value::Address(Place { home, offset, indexes: Indexes::Two { row, column } }) => {
                Op::StoreCell { home, offset, row, column, x: self.as_slot(x) }
            }
            _ => {
                let pointer = self.number(address);
                Op::StorePointed { pointer: self.as_sum(pointer), x }
            }
        };
        self.emit(op);
    }
}

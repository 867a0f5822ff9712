//! The decoder's stack of values, and the segment of ops that it is filling.

use super::decode::Decoder;
use super::op::Op;
use super::operand::{Level, Linear, Location, Word};
use super::places::Value;
use super::thread::{OPS_PER_FUEL, Threaded};
use super::{Entry, ExitPoint};

impl Decoder<'_> {
    pub fn push(&mut self, value: Value) {
        self.values.push(value);
    }

    /// A value that is on the real stack already.
    pub fn push_spilled(&mut self) {
        self.push(Value::Number(Linear::of(Word::here(self.height()))));
        self.spilled += 1;
    }

    pub fn pop(&mut self) -> Value {
        let value = self.values.pop().expect("generated code pops only what it pushed");
        self.spilled = self.spilled.min(self.values.len());
        value
    }

    pub fn height(&self) -> u32 {
        self.frame_size + self.values.len() as u32
    }

    pub fn is_spilled(&self) -> bool {
        self.spilled == self.values.len()
    }

    /// Puts every value on the real stack. A word that was in use when the segment started is changed only after
    /// the last op that may give up.
    pub fn spill(&mut self) {
        let in_use = ((self.segment.height - self.frame_size) as usize).clamp(self.spilled, self.values.len());
        for position in in_use..self.values.len() {
            self.spill_one(position, true);
        }
        for position in self.spilled..in_use {
            if self.values[position].may_fail() {
                let number = self.number(self.values[position]);
                self.values[position] = Value::Number(Linear::of(self.word_of(number)));
            }
        }
        for position in self.spilled..in_use {
            self.spill_one(position, false);
        }
        self.spilled = self.values.len();
    }

    fn spill_one(&mut self, position: usize, is_free: bool) {
        let (word, value) = (Word::here(self.frame_size + position as u32), self.values[position]);
        if !matches!(value, Value::HeaderWord) {
            let number = self.number(value);
            self.assign(word.into(), number, is_free);
        }
        if !matches!(value, Value::HeaderWord | Value::Word(_)) {
            self.values[position] = Value::Number(Linear::of(word));
        }
    }

    /// Every value must be spilled.
    pub fn start_segment(&mut self, address: usize) {
        self.segment = ExitPoint { address: address as u32, height: self.height(), clock: self.clock };
        self.producers.clear();
    }

    /// Starts a segment that can be reached from elsewhere. A loop's test is decoded twice, and the first copy is entered.
    pub fn start_entry(&mut self, address: usize) {
        self.start_segment(address);
        self.first_changeable_op = self.ops.len();
        self.entries[address].get_or_insert(Entry { op: self.first_changeable_op as u32, clock: self.clock });
    }

    pub fn emit(&mut self, op: Op) {
        let use_fuel = (self.ops.len() % OPS_PER_FUEL == OPS_PER_FUEL - 1).then_some(Op::UseFuel);
        for op in use_fuel.into_iter().chain([op]) {
            self.ops.push(Threaded::waiting(op));
            self.exit_points.push(self.segment);
        }
    }

    /// Takes back the last ops, to be part of the next.
    pub fn remove_last_ops(&mut self, count: usize) {
        self.ops.truncate(self.ops.len() - count);
        self.exit_points.truncate(self.ops.len());
    }

    /// Emits an op that puts its result in a word of its own, above any that the instructions use.
    pub fn produce(&mut self, op: impl FnOnce(Word) -> Op) -> Word {
        let word = Word::here(self.frame_size + self.max_height + self.producers.len() as u32);
        self.emit(op(word));
        self.producers.push(self.ops.len() - 1);
        self.most_results = self.most_results.max(self.producers.len());
        word
    }

    /// The op that fills a word, if that holds a result of this segment. Each is used once.
    pub fn producer(&self, word: Word) -> Option<usize> {
        if word.level != Level::CURRENT {
            return None;
        }
        let number = word.offset.checked_sub(self.frame_size + self.max_height)?;
        self.producers.get(number as usize).copied()
    }

    /// The same op, if only so many have followed it.
    pub fn produced(&self, result: Location, ops_since: usize) -> Option<Op> {
        self.producer(result.as_word()?).filter(|op| op + 1 + ops_since == self.ops.len()).map(|op| self.ops[op].op)
    }
}

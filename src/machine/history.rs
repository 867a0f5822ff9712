//! What a program has read and written, so that its run can start again without the outside world noticing.

#[derive(Default)]
pub(super) struct History {
    is_keeping_input: bool,
    /// The characters and numbers that were read.
    input: Vec<i32>,
    /// How many of them this run has read.
    read: usize,
    /// In bytes: the most that any run has written, and what this run has written.
    most_written: usize,
    written: usize,
}

impl History {
    pub fn keep_input(&mut self, is_wanted: bool) {
        self.is_keeping_input = is_wanted;
    }

    pub fn values_kept(&self) -> usize {
        self.input.len()
    }

    /// All input so far must have been kept.
    pub fn rewind(&mut self) {
        (self.read, self.written) = (0, 0);
    }

    /// The next value of the input, if an earlier run has read it.
    pub fn read_again(&mut self) -> Option<i32> {
        let value = *self.input.get(self.read)?;
        self.read += 1;
        Some(value)
    }

    pub fn add_input(&mut self, value: i32) {
        if self.is_keeping_input {
            self.input.push(value);
            self.read += 1;
        }
    }

    /// Returns whether no earlier run has written these bytes.
    pub fn add_output(&mut self, bytes: usize) -> bool {
        self.written += bytes;
        let is_new = self.written > self.most_written;
        self.most_written = self.most_written.max(self.written);
        is_new
    }
}

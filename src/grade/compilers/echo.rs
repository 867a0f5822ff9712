//! Takes a copy of the program out of a compiler's output.

use super::output::{Transcript, find_place};

/// For an output into which the compiler's reader has copied the program.
#[derive(Clone, Copy)]
pub(super) struct Echo<'a> {
    program: &'a str,
    expected: &'a Transcript<'a>,
}

impl<'a> Echo<'a> {
    pub fn find(output: &str, program: &'a str, expected: &'a Transcript) -> Option<Self> {
        let first_word =
            program.split_whitespace().next().filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
        output.trim_start().starts_with(first_word?).then_some(Self { program, expected })
    }

    /// What the compiler itself printed on a line, after `tokens` tokens.
    pub fn strip(self, text: &str, tokens: usize) -> &str {
        if let Some((start, digits)) = find_place(text) {
            // Digits of the program may run into the line's number.
            let due = self.expected.tokens.get(tokens).and_then(|token| token.place);
            let due = due.or(self.expected.error.map(|error| error.place)).map_or(0, |place| place.line);
            let own = [due, due + 1, due - 1].iter().find_map(|line| digits.strip_suffix(&line.to_string()));
            return &text[start + own.map_or(0, str::len)..];
        }
        let last_line = self.program.lines().last().unwrap_or_default();
        let rest = text.strip_prefix(last_line).unwrap_or(text).trim_start_matches(char::REPLACEMENT_CHARACTER);
        if self.program.lines().any(|line| line.trim_end() == text) { "" } else { rest }
    }
}

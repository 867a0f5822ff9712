//! Reads the characters that look like `|`, as a text pasted from a PDF or from slides has them.
//!
//! The rest of the reader sees a copy of the text with `|` in their place. Its results are then put back into the
//! terms of the file: spans get their offsets, and a bar that separates nothing, as in `'∣'`, gets its character.

use super::guesses::{Guess, Guesses};
use super::word::{Alternative, Word};
use crate::diagnostics::Diagnostic;
use crate::printing::words::quote;
use crate::source::{Span, is_line_break};

/// Those in the private use area are bars in the Symbol font.
const LOOK_ALIKES: &str =
    "∣│┃｜ǀ¦❘❙❚⏐⎮⎜⎟⎢⎥⎪⎸⎹▏▕╎┆┊׀।￨￤丨⼁ㅣ︱\u{f07c}\u{f0bd}\u{f0e7}\u{f0ea}\u{f0ef}\u{f0f7}\u{f0fa}";

pub(super) fn looks_like_bar(character: char) -> bool {
    !character.is_ascii() && LOOK_ALIKES.contains(character)
}

struct Replaced {
    character: char,
    /// Its offset in the copy.
    at: u32,
    /// Where it ends in the file.
    end_in_file: u32,
}

pub(super) struct PlainBars {
    pub text: String,
    replaced: Vec<Replaced>,
}

impl PlainBars {
    pub fn new(file: &str) -> Self {
        let (mut text, mut replaced) = (String::with_capacity(file.len()), Vec::new());
        for (at, character) in file.char_indices() {
            let end = at + character.len_utf8();
            if looks_like_bar(character) && !is_whole_alternative(&file[..at], &file[end..]) {
                replaced.push(Replaced { character, at: text.len() as u32, end_in_file: end as u32 });
                text.push('|');
            } else {
                text.push(character);
            }
        }
        Self { text, replaced }
    }

    fn count_before(&self, offset: u32) -> usize {
        self.replaced.partition_point(|bar| bar.at < offset)
    }

    fn restore_span(&self, span: &mut Span) {
        for offset in [&mut span.start, &mut span.end] {
            if let Some(last) = self.replaced[..self.count_before(*offset)].last() {
                *offset = last.end_in_file + (*offset - last.at - 1);
            }
        }
    }

    pub fn restore_diagnostic(&self, diagnostic: &mut Diagnostic) {
        self.restore_span(&mut diagnostic.span);
        diagnostic.related.iter_mut().for_each(|label| self.restore_span(&mut label.span));
    }

    fn restore_word(&self, word: &mut Word) {
        let inside = &self.replaced[self.count_before(word.span.start)..self.count_before(word.span.end)];
        if !inside.is_empty() {
            let typed = |(offset, _): (usize, &str)| {
                let found = inside.binary_search_by_key(&(word.span.start + offset as u32), |bar| bar.at);
                found.map_or('|', |index| inside[index].character)
            };
            let mut bars = self.text.as_str()[word.span].match_indices('|').map(typed);
            word.text = word.text.chars().map(|c| if c == '|' { bars.next().unwrap_or(c) } else { c }).collect();
        }
        self.restore_span(&mut word.span);
    }

    /// Also tells of each look-alike that lies in one of the `rules` and in no word, and so was read as a bar.
    pub fn restore(&self, alternatives: &mut [Alternative], rules: impl Iterator<Item = Span>, guesses: &mut Guesses) {
        let indexes = |span: Span| self.count_before(span.start)..self.count_before(span.end);
        let mut separates = vec![false; self.replaced.len()];
        rules.for_each(|rule| separates[indexes(rule)].fill(true));
        // The name of an EBNF group has the span of the whole group, but no bar in it.
        let words = alternatives.iter().flat_map(|it| &it.right).filter(|word| word.text.contains('|'));
        words.for_each(|word| separates[indexes(word.span)].fill(false));
        for (bar, _) in self.replaced.iter().zip(separates).filter(|(_, separates)| *separates) {
            let reading = format!("{} is read as `|`, which separates alternatives", quote(&bar.character.to_string()));
            guesses.add(Guess::Bar, Span::new(bar.at, bar.at + 1), reading);
        }
        guesses.warnings().for_each(|warning| self.restore_diagnostic(warning));
        for Alternative { left, right, span } in alternatives {
            right.iter_mut().chain([left]).for_each(|word| self.restore_word(word));
            self.restore_span(span);
        }
    }
}

/// As the "divides" sign of `Op -> + | ∣ | -` or of `Op -> ∣` is. It stays a terminal.
fn is_whole_alternative(before: &str, after: &str) -> bool {
    let is_blank = |c: char| c.is_whitespace() && !is_line_break(c);
    let (before, after) = (before.trim_end_matches(is_blank), after.trim_start_matches(is_blank));
    let starts_alternative = ["|", "->", "→", "::="].iter().any(|sign| before.ends_with(sign));
    starts_alternative && after.chars().next().is_none_or(|next| next == '|' || is_line_break(next))
}

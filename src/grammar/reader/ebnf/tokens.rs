//! Cuts the right side of an EBNF rule into symbols and the signs that combine them.

use crate::grammar::model::MOST_WORDS;
use crate::grammar::reader::guesses::{Guess, Guesses};
use crate::grammar::reader::layout::TypedRule;
use crate::grammar::reader::names::{is_in_name, run_of};
use crate::grammar::reader::word::{Marks, Word};
use crate::grammar::reader::words::{angled, quoted};
use crate::printing::words::quote;

const STANDS_ALONE: &str = "|()[]{},;'\"‘’“”";
/// The most characters in a character class or a special sequence.
const LONGEST_DESCRIPTION: usize = 100;

pub(super) fn of(rule: &TypedRule, text: &str, guesses: &mut Guesses) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for mut line in rule.lines.iter().cloned() {
        while words.len() <= MOST_WORDS {
            let rest = text[line.clone()].trim_start();
            let start = line.end - rest.len();
            let Some(first) = rest.chars().next() else { break };
            let follows_symbol =
                start == line.start && words.last().is_some_and(|last| last.span.end as usize == start);
            let word = if let Some(length) = description(rest)
                && (first != '?' || !follows_symbol)
            {
                let word = Word::new(&rest[..length], Marks::Quotes, start, length);
                guesses.add(Guess::Description, word.span, format!("{} is read as one terminal", quote(&word.text)));
                word
            } else if let Some((inside, length)) = quoted(rest) {
                Word::new(inside, Marks::Quotes, start, length)
            } else if let Some((name, length)) = angled(rest) {
                Word::new(name, Marks::AngleBrackets, start, length)
            } else {
                Word::bare(&rest[..bare_length(rest, first, follows_symbol)], start)
            };
            line.start = word.span.end as usize;
            words.push(word);
        }
    }
    words
}

fn bare_length(text: &str, first: char, follows_symbol: bool) -> usize {
    if STANDS_ALONE.contains(first) || follows_symbol && matches!(first, '*' | '+' | '?') {
        return first.len_utf8();
    }
    let joins = |at: usize| text[at + 1..].starts_with(char::is_alphanumeric);
    let is_word = is_in_name(first) || text.starts_with("%empty");
    let goes_on = |&(at, c): &(usize, char)| match c {
        // `E-T` is no name, but `if-part` is.
        '-' if is_word => joins(at) && at > 1,
        _ if is_word => is_in_name(c),
        _ => !is_in_name(c) && !c.is_whitespace() && !STANDS_ALONE.contains(c) && angled(&text[at..]).is_none(),
    };
    text.char_indices().skip(1).find(|it| !goes_on(it)).map_or(text.len(), |(at, _)| at)
}

/// The length of what describes a token by its characters: `"a".."z"`, `[a-z]` or `? any letter ?`.
fn description(text: &str) -> Option<usize> {
    let closed_by = |close| text.char_indices().skip(1).take(LONGEST_DESCRIPTION).find(|&(_, c)| c == close);
    if let Some((_, first)) = quoted(text) {
        let after = text[first..].trim_start();
        let last = ["...", "..", "…"].iter().find_map(|dots| after.strip_prefix(dots))?.trim_start();
        Some(text.len() - last.len() + quoted(last)?.1)
    } else if text.starts_with('[') {
        let (end, _) = closed_by(']')?;
        let inside = &text[1..end];
        let is_range = |run: &[u8]| run[1] == b'-' && run[0].is_ascii_alphanumeric() && run[0] < run[2];
        let is_name = run_of(inside, |c| c.is_lowercase() || c == '-') == inside.len() && inside.len() > 3;
        let has_range = inside.as_bytes().windows(3).any(is_range) && !inside.contains([' ', '<', '"']) && !is_name;
        (has_range || inside.starts_with('^')).then_some(end + 1)
    } else if text.starts_with('?') {
        let (end, _) = closed_by('?')?;
        text[1..end].trim_start().starts_with(char::is_alphabetic).then_some(end + 1)
    } else {
        None
    }
}

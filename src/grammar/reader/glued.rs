//! Splits a word into symbols, such as `aSb|ε` or `expr+term`.

use std::ops::Range;

use super::names::{Names, is_in_name, is_prime, run_of};
use super::word::{EMPTY_WORDS, LONE_EMPTY_WORDS, Marks, Word};

/// Terminals that textbooks write among single letters.
const COMMON_WORDS: &str = "id num int str val var lit op if then else fi while do od of to in is or and not xor mod \
                            div add sub mul neg sin cos begin end for let def fun new nil eof eq gt lt yes no";

/// In bytes. A longer word is left whole, and then refused as too long.
const LONGEST_GLUED: usize = 2000;

/// How sure it is that a word is more than one symbol.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    /// It stands between spaces, in a grammar that seems to put spaces between its symbols.
    Spaced,
    /// It touches a quote or an angle bracket.
    Touching,
    /// The grammar is a textbook's with no spaces, so even `ab` is two symbols.
    Compact,
}

/// The symbols and bars of a word without marks. One that is best left whole is returned alone.
pub(super) fn split_word(word: &Word, names: &Names, spacing: Spacing) -> Vec<Word> {
    let (mut words, mut start) = (Vec::new(), word.span.start as usize);
    if names.contains(&word.text) || word.text.len() > LONGEST_GLUED {
        return vec![word.clone()];
    }
    for piece in at_bars(&word.text, spacing) {
        let symbols = at_signs(piece, start, names, spacing);
        let is_brackets = piece.chars().all(|c| "()[]{}".contains(c));
        let is_split = match spacing {
            _ if names.contains(piece) || LONE_EMPTY_WORDS.contains(&piece) => false,
            // `list<type>` may be one word.
            Spacing::Spaced if piece.ends_with('>') && piece.contains('<') => false,
            Spacing::Spaced => symbols.iter().any(|symbol| names.has_rule(symbol)),
            Spacing::Touching => true,
            Spacing::Compact => is_brackets || piece.contains(char::is_alphanumeric),
        };
        words.extend(if is_split { symbols } else { vec![Word::bare(piece, start)] });
        start += piece.len();
    }
    words
}

/// `||`, `|=` and `<|>` are operators.
fn at_bars(text: &str, spacing: Spacing) -> Vec<&str> {
    let separates_signs = text.trim_matches('|').contains('|') && text != "<|>";
    if !(separates_signs || spacing == Spacing::Touching || text.contains(char::is_alphanumeric)) {
        return vec![text];
    }
    let (mut pieces, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let length = match run_of(rest, |c| c == '|') {
            0 => run_of(rest, |c| c != '|'),
            // In `&&||||==` the operator stands between two bars.
            2 => 2,
            3 if pieces.last() == Some(&"|") => 2,
            _ => 1,
        };
        pieces.push(&rest[..length]);
        rest = &rest[length..];
    }
    pieces
}

fn at_signs(text: &str, start: usize, names: &Names, spacing: Spacing) -> Vec<Word> {
    let (mut words, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let rest = &text[at..];
        let (run, start) = (&rest[..symbol_length(rest, names, spacing)], start + at);
        match names
            .at_start_of(rest)
            .find(|&(_, length)| length >= run.len() && !rest[length..].starts_with(is_in_name))
        {
            Some((name, length)) => words.push(Word::new(name, Marks::None, start, length)),
            None => {
                words.extend(at_letters(run, start, names, spacing).unwrap_or_else(|| vec![Word::bare(run, start)]))
            }
        }
        at = words.last().map_or(text.len(), |last| at + last.span.end as usize - start);
    }
    words
}

/// The length of the name, number, bracket or operator that a text starts with.
fn symbol_length(text: &str, names: &Names, spacing: Spacing) -> usize {
    let stands_alone = |c: char| "()[]{},;$".contains(c);
    // `#push` is an action and `\n` a character, but `#E` is a sign and a name.
    let prefixed = text.strip_prefix(['#', '@', '%', '\\']).filter(|rest| {
        run_of(rest, char::is_lowercase) >= if names.are_letters && !text.starts_with('\\') { 3 } else { 1 }
    });
    if let Some(rest) = prefixed {
        return 1 + run_of(rest, is_in_name);
    }
    match text.chars().next() {
        Some(first) if is_in_name(first) => {}
        _ if text.starts_with("(.") || text.starts_with(".)") => return 2,
        Some(first) if stands_alone(first) => return 1,
        _ => return run_of(text, |c| !is_in_name(c) && !stands_alone(c)),
    }
    // A hyphen or a dot joins the parts of `end-of-line`, but not those of `E-T`.
    let next_part = |part: &Range<usize>| {
        let length = run_of(text[part.end..].strip_prefix(['-', '.'])?, is_in_name);
        (length > 0).then(|| part.end + 1..part.end + 1 + length)
    };
    let first = run_of(text, is_in_name);
    let parts = || std::iter::successors(Some(0..first), next_part);
    let is_symbol = |part: &str| {
        names.contains(part) || names.are_letters && (part.chars().count() <= 3 || spacing == Spacing::Compact)
    };
    if parts().take(4).all(|part| is_symbol(&text[part])) {
        first
    } else {
        parts().last().map_or(first, |last| last.end)
    }
}

/// `iEtS` or `ab` in a textbook's grammar; `None` for a word such as `Start` or `id`.
fn at_letters(run: &str, start: usize, names: &Names, spacing: Spacing) -> Option<Vec<Word>> {
    if !names.are_letters || !run.chars().all(|c| c.is_alphanumeric() || is_prime(c)) {
        return None;
    }
    let pieces = at_capitals(run, start, names);
    let (capitals, small): (Vec<&Word>, Vec<&Word>) =
        pieces.iter().partition(|piece| piece.text.starts_with(char::is_uppercase));
    let named = capitals.iter().filter(|capital| names.has_rule(capital)).count();
    let is_capitalised = capitals.len() == 1 && run.starts_with(char::is_uppercase);
    let is_likely = if spacing == Spacing::Compact {
        let is_word = is_capitalised && !small.iter().all(|it| is_row_of_letters(&it.text) || is_common(&it.text));
        !is_word && (!small.is_empty() || 2 * named >= capitals.len())
    } else {
        let is_plain = |text: &str| text.chars().count() <= 2 || !is_capitalised && (is_early(text) || is_common(text));
        named > 0 && named == capitals.len() && small.iter().all(|piece| is_plain(&piece.text))
    };
    let is_whole = is_common(&run.to_lowercase()) && named < pieces.len();
    let letters = |piece: Word| {
        let letter = |(at, c): (usize, char)| Word::bare(&c.to_string(), piece.span.start as usize + at);
        let is_row = !piece.text.starts_with(char::is_uppercase) && is_row_of_letters(&piece.text);
        if is_row { piece.text.char_indices().map(letter).collect() } else { vec![piece] }
    };
    (is_likely && !is_whole).then(|| pieces.into_iter().flat_map(letters).collect())
}

/// Each name or other capital with its primes, and what stands between them.
fn at_capitals(run: &str, start: usize, names: &Names) -> Vec<Word> {
    let (mut pieces, mut at) = (Vec::new(), 0);
    while let Some(first) = run[at..].chars().next() {
        let rest = &run[at..];
        let (text, length) = names.at_start_of(rest).find(|_| first.is_uppercase()).unwrap_or_else(|| {
            let goes_on = |c: char| if first.is_uppercase() { is_prime(c) } else { !c.is_uppercase() };
            let length = first.len_utf8() + run_of(&rest[first.len_utf8()..], goes_on);
            (&rest[..length], length)
        });
        pieces.push(Word::new(text, Marks::None, start + at, length));
        at += length;
    }
    pieces
}

fn is_common(text: &str) -> bool {
    COMMON_WORDS.split(' ').chain(EMPTY_WORDS).any(|word| word == text)
}

/// Only digits and the first letters of the alphabet, as in `abba` and `0110`.
fn is_early(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_hexdigit())
}

fn is_row_of_letters(text: &str) -> bool {
    !is_common(text) && (text.chars().count() <= 3 || is_early(text))
}

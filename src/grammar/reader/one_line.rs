//! Finds where a rule starts in the middle of a line, as in `S -> AB, A -> aA | b`.

use std::ops::Range;

use super::heads::{Arrow, Head};
use super::names::{is_in_name, run_of};
use super::word::Marks;
use super::words::quoted;

pub(super) const SEPARATORS: [char; 2] = [',', ';'];

/// The offset of the first comma or semicolon in the range that another rule follows, and that rule's head.
pub(super) fn next_rule(text: &str, range: Range<usize>, arrow: Arrow) -> Option<(usize, Head)> {
    let mut at = range.start;
    while let Some(character) = text[at..range.end].chars().next() {
        let (before, rest) = (&text[..at], &text[at..range.end]);
        if before.ends_with(char::is_whitespace) && rest.starts_with("//") {
            return None;
        }
        if SEPARATORS.contains(&character)
            && let Some(head) = head_after(text, at + 1..range.end, arrow)
        {
            return Some((at, head));
        }
        // After a name, a quote is a prime.
        let in_quotes = if before.ends_with(is_in_name) { None } else { quoted(rest) };
        at += in_quotes.map_or(character.len_utf8(), |(_, length)| length);
    }
    None
}

fn head_after(text: &str, range: Range<usize>, arrow: Arrow) -> Option<Head> {
    let start = range.start + run_of(&text[range.clone()], char::is_whitespace);
    if start == range.end {
        return None;
    }
    let end = start + run_of(&text[start..], |c| !SEPARATORS.contains(&c));
    let head = arrow.head(&text[..end], start)?;
    let name = &head.name;
    let is_plain_name = name.text.chars().all(|c| is_in_name(c) || c == '-');
    // `p->q` and `x => y` are more likely to be terminals.
    let is_spaced = arrow == Arrow::Usual && head.arrow.start > name.span.end as usize;
    let is_likely = is_spaced || name.text.starts_with(char::is_uppercase);
    (name.marks == Marks::AngleBrackets || is_plain_name && is_likely).then_some(head)
}

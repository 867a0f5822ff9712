//! Small pieces of English.

use std::fmt::Display;

use super::escape::visible;

const LONGEST_QUOTE: usize = 48;

/// At most `limit` characters of a text, safe for a terminal, with `…` if there were more.
pub(crate) fn shorten(text: &str, limit: usize) -> String {
    let mut characters = text.chars().map(visible);
    let mut short: String = characters.by_ref().take(limit).collect();
    short.extend(characters.next().map(|_| '…'));
    short
}

/// A user's text, cut to its first line and to a length that fits in a message.
pub(crate) fn shortened(text: &str) -> String {
    first_line(text, LONGEST_QUOTE)
}

/// The same, in backticks.
pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", shortened(text))
}

/// As [`shorten`], but it also stops at a line break.
pub(crate) fn first_line(text: &str, limit: usize) -> String {
    let line_break = text.char_indices().take(limit).find(|&(_, c)| matches!(c, '\n' | '\r'));
    match line_break {
        Some((at, _)) if at > 0 => format!("{} …", shorten(text[..at].trim_end(), limit)),
        _ => shorten(text, limit),
    }
}

/// "1 error", "2 errors", "2 indexes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", ending(count == 1, noun))
}

/// For a count that may be large: "1 step", "1,234,567 steps".
pub(crate) fn amount(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), ending(number == 1, noun))
}

fn ending(is_one: bool, noun: &str) -> &'static str {
    match noun {
        _ if is_one => "",
        _ if noun.ends_with('x') => "es",
        _ => "s",
    }
}

/// "1,234,567".
pub(crate) fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

/// "a", "a or b", "a, b or c".
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

//! Keeps users' text from acting as markup or as commands to a terminal.

use std::borrow::Cow;

/// A visible replacement for a character that would move the cursor, start an escape code or reorder the line.
pub(crate) fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}

/// Text that stays on one line of a terminal.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| visible(c) == c) { text.into() } else { text.chars().map(visible).collect() }
}

/// Like [`printable`], but line breaks and tabs stay.
pub(crate) fn printable_lines(text: &str) -> String {
    text.chars().map(|c| if matches!(c, '\n' | '\r' | '\t') { c } else { visible(c) }).collect()
}

/// The inside of a quoted string in Graphviz's language, which also reads `&` as an entity.
#[cfg(feature = "cli")]
pub(crate) fn dot(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub(crate) fn xml(text: &str) -> String {
    quick_xml::escape::escape(printable(text)).into_owned()
}

#[cfg(feature = "cli")]
pub(crate) fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        if "\\`*_[]<>|&~$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

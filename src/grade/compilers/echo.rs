//! Some compilers print each character of the program as they read it. This removes that copy from their output.

use super::position::find_position;

/// Whether the output starts as the program does.
pub(super) fn has_echo(output: &str, program: &str) -> bool {
    let Some(first_word) = program.split_whitespace().next() else { return false };
    !first_word.starts_with(|c: char| c.is_ascii_digit()) && output.trim_start().starts_with(first_word)
}

/// What the compiler itself printed on one line. The next token or error is expected on line `expected_line`.
pub(super) fn without_echo<'a>(text: &'a str, program: &str, expected_line: i64) -> &'a str {
    if let Some((start, digits)) = find_position(text) {
        // Digits of the program may stand directly before the line number.
        let near = [expected_line, expected_line + 1, expected_line - 1];
        let echoed_digits = near.iter().find_map(|line| digits.strip_suffix(&line.to_string()));
        return &text[start + echoed_digits.map_or(0, str::len)..];
    }
    if program.lines().any(|line| line.trim_end() == text) {
        return "";
    }
    let last_line = program.lines().last().unwrap_or_default();
    text.strip_prefix(last_line).unwrap_or(text).trim_start_matches(char::REPLACEMENT_CHARACTER)
}

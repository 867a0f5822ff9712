//! The `LINE-COL:` that starts a token's line or an error's line.

/// A student's may be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    pub line: i64,
    pub column: i64,
}

/// Where the first `LINE-COL:` starts, and the digits of its line.
pub(super) fn find_position(text: &str) -> Option<(usize, &str)> {
    let is_digit = |c: char| c.is_ascii_digit();
    text.match_indices(':').find_map(|(colon, _)| {
        let line = text[..colon].strip_suffix(is_digit)?.trim_end_matches(is_digit).strip_suffix('-')?;
        let line = line.strip_suffix('-').unwrap_or(line);
        let start = line.strip_suffix(is_digit)?.trim_end_matches(is_digit).len();
        Some((start, &line[start..]))
    })
}

/// The position at the start of a text, and the rest.
pub(super) fn split_position(text: &str) -> Option<(Position, &str)> {
    let (position, rest) = text.split_once(':')?;
    let (line, column) = position.split_once('-')?;
    Some((Position { line: line.trim().parse().ok()?, column: column.trim().parse().ok()? }, rest.trim_start()))
}

//! Moves a comment of several lines as a whole, so that its lines keep their positions relative to each other.

use unicode_width::UnicodeWidthStr;

use crate::source::{MAX_FILE_SIZE, is_line_break};

/// The default of the editors that students use.
const TAB_WIDTH: usize = 4;
const INDENTATION: [char; 2] = [' ', '\t'];

/// The column at the end of a text, counted from 0.
pub(super) fn end_column(text: &str) -> usize {
    let last_line = text.rsplit(is_line_break).next().unwrap_or_default();
    let mut cells = last_line.split('\t').map(str::width);
    let first = cells.next().unwrap_or(0);
    cells.fold(first, |column, width| (column + 1).next_multiple_of(TAB_WIDTH) + width)
}

/// Appends a comment that started at `old_column`. Its other lines move as far as its first line does, but they
/// stop moving left when one of them has no indentation left.
pub(super) fn write_moved(out: &mut String, comment: &str, old_column: usize) {
    let new_column = end_column(out);
    let mut lines = comment.split_inclusive(is_line_break);
    out.extend(lines.next());

    let least_indentation = lines.clone().filter_map(split_indentation).map(|(width, _)| width).min().unwrap_or(0);
    let added = new_column.saturating_sub(old_column);
    let removed = old_column.saturating_sub(new_column).min(least_indentation);
    for line in lines {
        match split_indentation(line) {
            // A text that is over the limit will be refused, so it width not grow further.
            Some((width, text)) if added != removed && out.len() <= MAX_FILE_SIZE => {
                out.extend(std::iter::repeat_n(' ', width + added - removed));
                out.push_str(text);
            }
            _ => out.push_str(line),
        }
    }
}

/// The width of a line's indentation, and the rest of the line. `None` for a blank line.
fn split_indentation(line: &str) -> Option<(usize, &str)> {
    let text = line.trim_start_matches(INDENTATION);
    if text.starts_with(is_line_break) { None } else { Some((end_column(&line[..line.len() - text.len()]), text)) }
}

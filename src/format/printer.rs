//! Writes items as text.
//!
//! A line is never wrapped beside a comment, and a line break there is never removed. So a second
//! run cannot mistake a line break of the first run for one that the author made.

use unicode_width::UnicodeWidthStr;

use super::comment::{end_column, write_moved};
use super::gap::{Gap, Whitespace};
use super::{INDENT, Item, Margin, Spacing, measure};
use crate::source::{MAX_FILE_SIZE, is_line_break};

const WIDTH: usize = 80;
/// A deeply indented line may still be this long after its margin.
const MIN_LINE_WIDTH: usize = 50;
/// Wrapped text is not aligned so far to the right that less than this is left.
const MIN_WRAPPED_WIDTH: usize = 30;
/// Indentation stops here, or the output would grow with the square of the nesting.
const MAX_MARGIN: usize = 160;

pub(super) struct Printer<'a> {
    text: &'a str,
    out: String,
    column: usize,
    margin: usize,
    /// The line break of the nearest line of the input, so that a file which mixes them keeps each.
    line_break: &'static str,
}

impl<'a> Printer<'a> {
    pub fn new(text: &'a str) -> Self {
        let line_break = Whitespace(text).line_break().map_or("\n", |(ending, _)| ending);
        Self { text, out: String::with_capacity(text.len()), column: 0, margin: 0, line_break }
    }

    /// Ends the line, and writes the comments that come before the next token.
    pub fn start_line(&mut self, margin: Margin, gap: Gap) {
        let mut needs_blank_line = margin.has_blank_line_before && !gap.has_blank_line();
        self.write_comments(gap, margin.comments, &mut needs_blank_line);
        self.margin = margin.code.min(MAX_MARGIN);
        self.new_line(self.margin, gap.last_whitespace(), needs_blank_line || gap.last_whitespace().has_blank_line());
    }

    pub fn finish(mut self, gap: Gap) -> String {
        self.write_comments(gap, 0, &mut false);
        self.new_line(0, gap.last_whitespace(), false);
        self.out
    }

    /// Writes the rest of the line that was started, on as many lines as it needs.
    pub fn write_line(&mut self, items: &[Item]) {
        let limit = WIDTH.max(self.margin + MIN_LINE_WIDTH);
        let furthest = limit - MIN_WRAPPED_WIDTH;
        let (mut indent, mut outer_indents) = (self.margin + 2 * INDENT, Vec::new());
        let mut has_wrapped = false;
        for (&item, width) in items.iter().zip(measure::widths(items)) {
            match item {
                Item::Token(token) if token.kind.is_keyword() => self.write(token.kind.spelling()),
                Item::Token(token) => self.write(&self.text[token.span]),
                Item::Open(column) => {
                    outer_indents.push(indent);
                    let column = column.unwrap_or(self.column);
                    indent = if column <= furthest { column.max(indent) } else { furthest.min(indent + INDENT) };
                }
                Item::Close => indent = outer_indents.pop().unwrap_or(indent),
                Item::Spacing(spacing, gap) => {
                    let column = match spacing {
                        Spacing::Body => self.margin + INDENT,
                        Spacing::LastResort { .. } if !outer_indents.is_empty() => indent + INDENT,
                        _ => indent,
                    };
                    let overflows = self.column + width > limit && column < self.column;
                    let must_break = match spacing {
                        Spacing::Tight | Spacing::Space => false,
                        Spacing::Wrap | Spacing::LastResort { .. } => overflows,
                        Spacing::Body => overflows || has_wrapped,
                    };
                    if spacing == Spacing::Body && must_break && !gap.has_comment() {
                        indent = column + 2 * INDENT;
                    }
                    has_wrapped |= self.write_spacing(spacing, gap, column, must_break);
                }
            }
        }
    }

    /// Returns whether a line ended.
    fn write_spacing(&mut self, spacing: Spacing, gap: Gap, column: usize, must_break: bool) -> bool {
        self.write_comments(gap, column, &mut false);
        let whitespace = gap.last_whitespace();
        let breaks = if gap.has_comment() { whitespace.line_break().is_some() } else { must_break };
        if breaks {
            self.new_line(column, whitespace, gap.has_comment() && whitespace.has_blank_line());
        } else if spacing.has_space(gap) {
            self.write(" ");
        }
        breaks || gap.is_broken_by_comment()
    }

    /// A comment that started a line still does, and any other stays beside what it followed.
    fn write_comments(&mut self, gap: Gap, column: usize, needs_blank_line: &mut bool) {
        for (before, comment) in gap.comments() {
            if before.line_break().is_some() {
                let has_blank_line = std::mem::take(needs_blank_line) || before.has_blank_line();
                self.new_line(column.min(MAX_MARGIN), before, has_blank_line);
            } else if !self.out.is_empty() {
                self.write(" ");
            }
            if comment.contains(is_line_break) {
                // The comment is a slice of the text, so their addresses give its offset.
                let offset = comment.as_ptr().addr() - self.text.as_ptr().addr();
                write_moved(&mut self.out, comment, end_column(&self.text[..offset]));
                self.column = end_column(&self.out);
            } else {
                self.out += comment;
                self.column += comment.width();
            }
        }
    }

    /// `replaced` is the white space that the input had here.
    fn new_line(&mut self, column: usize, replaced: Whitespace, after_blank_line: bool) {
        if let Some((ending, _)) = replaced.line_break() {
            self.line_break = ending;
        }
        // Past the limit the text will be refused, so it need not fill the memory with margins.
        if !self.out.is_empty() && self.out.len() <= MAX_FILE_SIZE {
            self.out.extend(std::iter::repeat_n(self.line_break, 1 + usize::from(after_blank_line)));
            self.out.extend(std::iter::repeat_n(' ', column));
        }
        self.column = column;
    }

    /// Tokens are ASCII, so each byte is a column.
    fn write(&mut self, ascii: &str) {
        self.out += ascii;
        self.column += ascii.len();
    }
}

//! Writes pieces as text.
//!
//! A line is never wrapped beside a comment, and a line break there is never removed. So a second
//! run cannot take a break that the first one chose for one that the writer made.

use unicode_width::UnicodeWidthStr;

use super::gap::{Blanks, Gap};
use super::{Joint, Margin, Piece, STEP, measure};
use crate::source::{MAX_FILE_SIZE, is_line_break};

const WIDTH: usize = 80;
/// A deeply indented line may still be this long after its margin.
const LEAST_ROOM: usize = 50;
/// Wrapped text is not aligned so far to the right that less than this is left.
const LEAST_WRAPPED_ROOM: usize = 30;
/// Indentation stops here, or the output would grow with the square of the nesting.
const DEEPEST_MARGIN: usize = 160;

pub(super) struct Printer<'a> {
    text: &'a str,
    out: String,
    column: usize,
    margin: usize,
    /// That of the nearest line of the input, so that a file which mixes them keeps each.
    line_break: &'static str,
}

impl<'a> Printer<'a> {
    pub fn new(text: &'a str) -> Self {
        let line_break = Blanks(text).line_break().map_or("\n", |(ending, _)| ending);
        Self { text, out: String::with_capacity(text.len()), column: 0, margin: 0, line_break }
    }

    /// Ends the line, and writes the comments that come before the next token.
    pub fn start_line(&mut self, margin: Margin, gap: Gap) {
        let mut owes_blank_line = margin.is_set_apart && !gap.has_blank_line();
        self.write_comments(gap, margin.comments, &mut owes_blank_line);
        self.margin = margin.code.min(DEEPEST_MARGIN);
        self.new_line(self.margin, gap.last_blanks(), owes_blank_line || gap.last_blanks().has_blank_line());
    }

    pub fn finish(mut self, gap: Gap) -> String {
        self.write_comments(gap, 0, &mut false);
        self.new_line(0, gap.last_blanks(), false);
        self.out
    }

    /// Writes the rest of the line that was started, on as many lines as it needs.
    pub fn write_line(&mut self, pieces: &[Piece]) {
        let limit = WIDTH.max(self.margin + LEAST_ROOM);
        let furthest = limit - LEAST_WRAPPED_ROOM;
        let (mut indent, mut outer_indents) = (self.margin + 2 * STEP, Vec::new());
        let mut has_wrapped = false;
        for (&piece, need) in pieces.iter().zip(measure::needs(pieces)) {
            match piece {
                Piece::Token(token) if token.kind.is_keyword() => self.write(token.kind.spelling()),
                Piece::Token(token) => self.write(&self.text[token.span]),
                Piece::Open(column) => {
                    outer_indents.push(indent);
                    let column = column.unwrap_or(self.column);
                    indent = if column <= furthest { column.max(indent) } else { furthest.min(indent + STEP) };
                }
                Piece::Close => indent = outer_indents.pop().unwrap_or(indent),
                Piece::Joint(joint, gap) => {
                    let column = match joint {
                        Joint::Body => self.margin + STEP,
                        Joint::LastResort { .. } if !outer_indents.is_empty() => indent + STEP,
                        _ => indent,
                    };
                    let overflows = self.column + need > limit && column < self.column;
                    let must_break = match joint {
                        Joint::Tight | Joint::Space => false,
                        Joint::Wrap | Joint::LastResort { .. } => overflows,
                        Joint::Body => overflows || has_wrapped,
                    };
                    if joint == Joint::Body && must_break && !gap.has_comment() {
                        indent = column + 2 * STEP;
                    }
                    has_wrapped |= self.write_joint(joint, gap, column, must_break);
                }
            }
        }
    }

    /// Returns whether a line ended.
    fn write_joint(&mut self, joint: Joint, gap: Gap, column: usize, must_break: bool) -> bool {
        self.write_comments(gap, column, &mut false);
        let blanks = gap.last_blanks();
        let breaks = if gap.has_comment() { blanks.line_break().is_some() } else { must_break };
        if breaks {
            self.new_line(column, blanks, gap.has_comment() && blanks.has_blank_line());
        } else if joint.has_space(gap) {
            self.write(" ");
        }
        breaks || gap.is_broken_by_comment()
    }

    /// A comment that started a line still does, and any other stays beside what it followed.
    fn write_comments(&mut self, gap: Gap, column: usize, owes_blank_line: &mut bool) {
        for (before, comment) in gap.comments() {
            if before.line_break().is_some() {
                let is_apart = std::mem::take(owes_blank_line) || before.has_blank_line();
                self.new_line(column.min(DEEPEST_MARGIN), before, is_apart);
            } else if !self.out.is_empty() {
                self.write(" ");
            }
            self.out += comment;
            self.column = match comment.rsplit_once(is_line_break) {
                Some((_, last_line)) => last_line.width(),
                None => self.column + comment.width(),
            };
        }
    }

    /// `replaced` is the white space that the input had here.
    fn new_line(&mut self, column: usize, replaced: Blanks, after_blank_line: bool) {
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

//! What the scanner skips between two tokens.

use crate::scanner::rest_of_comment;
use crate::source::{LINE_BREAKS, is_line_break};

/// White space and whole comments.
#[derive(Clone, Copy)]
pub(crate) struct Gap<'a>(pub &'a str);

/// White space alone.
#[derive(Clone, Copy)]
pub(crate) struct Whitespace<'a>(pub &'a str);

impl<'a> Gap<'a> {
    /// Each comment, with the white space before it.
    pub fn comments(self) -> impl Iterator<Item = (Whitespace<'a>, &'a str)> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let (whitespace, from_comment) = rest.split_at(rest.find('(')?);
            let length = "(*".len() + rest_of_comment(from_comment.get("(*".len()..)?)?;
            rest = &from_comment[length..];
            Some((Whitespace(whitespace), &from_comment[..length]))
        })
    }

    /// The white space after the last comment.
    pub(super) fn last_whitespace(self) -> Whitespace<'a> {
        Whitespace(self.0.rsplit(')').next().unwrap_or_default())
    }

    pub(super) fn has_comment(self) -> bool {
        self.0.contains('(')
    }

    pub(super) fn has_blank_line(self) -> bool {
        self.comments().any(|(before, _)| before.has_blank_line()) || self.last_whitespace().has_blank_line()
    }

    /// Whether a line ends in, before or after a comment. Such a line break is the author's, and stays.
    pub(super) fn is_broken_by_comment(self) -> bool {
        self.has_comment() && self.0.contains(is_line_break)
    }

    /// Whether the statement after it has to start a line.
    pub(super) fn forces_new_line(self) -> bool {
        self.is_broken_by_comment() || self.has_blank_line()
    }
}

impl<'a> Whitespace<'a> {
    /// The first line break, and what follows it.
    pub(super) fn line_break(self) -> Option<(&'static str, Whitespace<'a>)> {
        let from_break = &self.0[self.0.find(is_line_break)?..];
        LINE_BREAKS.into_iter().find_map(|ending| Some((ending, Whitespace(from_break.strip_prefix(ending)?))))
    }

    pub(super) fn has_blank_line(self) -> bool {
        self.line_break().is_some_and(|(_, rest)| rest.line_break().is_some())
    }
}

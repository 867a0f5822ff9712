//! Warnings where a valid program's layout suggests another meaning. Flush-left code suggests none.

use super::{Checker, Recorder};
use crate::ast::*;
use crate::diagnostics::problems::Warning;
use crate::scanner::{reopened_comments, span_of_next_token};
use crate::source::Span;

/// Nobody lines anything up with a column further right.
const WIDEST_LINE: usize = 200;

/// The text before `offset` on its line.
fn prefix(text: &str, offset: u32) -> Option<&[u8]> {
    let before = &text.as_bytes()[(offset as usize).saturating_sub(WIDEST_LINE)..offset as usize];
    before.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map(|line_break| &before[line_break + 1..])
}

/// The same, if it is only blanks.
fn indent(text: &str, offset: u32) -> Option<&[u8]> {
    prefix(text, offset).filter(|prefix| prefix.iter().all(|byte| matches!(byte, b' ' | b'\t')))
}

/// Whether two prefixes end in one column, however wide a tab is.
fn line_up(indent: &[u8], prefix: &[u8]) -> bool {
    indent.len() == prefix.len() && indent.iter().zip(prefix).all(|(&one, &other)| (one == b'\t') == (other == b'\t'))
}

fn is_deeper(indent: &[u8], than: &[u8]) -> bool {
    indent.len() > than.len() && indent.starts_with(than)
}

impl<'a, R: Recorder> Checker<'a, R> {
    /// Each statement that `outer` ends with, outermost first, beside the one that controls it.
    fn last_bodies(&self, outer: &'a Statement) -> impl Iterator<Item = (&'a Statement, &'a Statement)> + use<'a, R> {
        let nodes = self.nodes;
        let with_body = move |head: &'a Statement| match head.kind {
            StatementKind::If { then, otherwise, .. } => Some((head, &nodes[otherwise.unwrap_or(then)])),
            StatementKind::While { body, .. } | StatementKind::For { body, .. } => Some((head, &nodes[body])),
            _ => None,
        };
        std::iter::successors(with_body(outer), move |&(_, body)| with_body(body))
    }

    fn keyword_of(&self, statement: &Statement) -> Span {
        span_of_next_token(self.text, statement.span.start)
    }

    /// `next` follows `previous` in a list, but may be lined up with a statement that `previous` controls.
    pub(super) fn check_indentation(&mut self, previous: &'a Statement, next: &Statement) {
        let is_single = |body: &Statement| !matches!(body.kind, StatementKind::Group(_) | StatementKind::Empty);
        if !self.last_bodies(previous).next().is_some_and(|(_, body)| is_single(body)) {
            return;
        }
        let (Some(own), Some(list)) = (indent(self.text, next.span.start), indent(self.text, previous.span.start))
        else {
            return;
        };
        let is_beside =
            |body: &Statement| prefix(self.text, body.span.start).is_some_and(|prefix| line_up(own, prefix));
        if is_deeper(own, list)
            && let Some((head, _)) = self.last_bodies(previous).find(|(_, body)| is_single(body) && is_beside(body))
        {
            self.flow.forget_endless_while(head.span);
            self.warn(Warning::MisleadingIndent { head: self.keyword_of(head) }, self.keyword_of(next));
        }
    }

    /// Whether the text after a statement and its `;` is laid out as the statement's body.
    pub(super) fn looks_continued(&self, statement: &Statement) -> bool {
        let semicolon = span_of_next_token(self.text, statement.span.end);
        let next = span_of_next_token(self.text, semicolon.end);
        let indents = indent(self.text, next.start).zip(prefix(self.text, statement.span.start));
        self.text[next].eq_ignore_ascii_case("BEGIN") || indents.is_some_and(|(own, head)| own.len() > head.len())
    }

    /// `outer` is an `IF` with no `ELSE`, but one that belongs to an `IF` inside it may be lined up with it.
    pub(super) fn check_else(&mut self, outer: &'a Statement) {
        for (inner, _) in self.last_bodies(outer).skip(1) {
            let StatementKind::If { then, otherwise: Some(_), .. } = inner.kind else { continue };
            let word = span_of_next_token(self.text, self.nodes[then].span.end);
            let prefixes = (
                indent(self.text, word.start),
                prefix(self.text, outer.span.start),
                prefix(self.text, inner.span.start),
            );
            if let (Some(own), Some(outer_prefix), Some(inner_prefix)) = prefixes
                && line_up(own, outer_prefix)
                && inner_prefix.len() > own.len()
            {
                self.warn(
                    Warning::MisleadingElse { owner: self.keyword_of(inner), other: self.keyword_of(outer) },
                    word,
                );
            }
            return;
        }
    }

    pub(super) fn check_comments(&mut self) {
        for comment in reopened_comments(self.text, Span::of(0..self.text.len())) {
            self.warn(Warning::CommentInComment { outer: comment.outer }, comment.inner);
        }
    }
}

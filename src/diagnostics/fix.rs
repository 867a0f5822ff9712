//! Changes to a text, as data.

use crate::source::{LINE_BREAKS, Span, is_line_break};

/// Edits that together correct one mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// In the order of the text, and never overlapping.
    pub edits: Vec<Edit>,
    /// No other reading is about as likely, so the fix may be applied unasked.
    pub certain: bool,
}

/// Replaces a span of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What goes; empty for an insertion.
    pub span: Span,
    /// What takes its place; empty for a removal.
    pub text: String,
}

impl Fix {
    pub(crate) fn certain(edits: impl Into<Vec<Edit>>) -> Self {
        Self { edits: edits.into(), certain: true }
    }

    pub(crate) fn suggested(edits: impl Into<Vec<Edit>>) -> Self {
        Self { edits: edits.into(), certain: false }
    }
}

impl Edit {
    pub(crate) fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub(crate) fn insert(offset: u32, text: impl Into<String>) -> Self {
        Self::replace(Span::empty(offset), text)
    }

    /// Replaces `span` in `text`, with a space wherever two tokens would otherwise run together.
    pub(crate) fn spaced(text: &str, span: Span, new: &str) -> Self {
        let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
        let gap = |left: &str, right: &str| match (left.chars().next_back(), right.chars().next()) {
            (Some(left), Some(right)) if would_join(left, right) => " ",
            _ => "",
        };
        if new.is_empty() {
            Self::replace(span, gap(before, after))
        } else {
            Self::replace(span, [gap(before, new), new, gap(new, after)].concat())
        }
    }

    /// Removes `span` from `text` with the blanks that it would leave, or its line if that held nothing else.
    pub(crate) fn remove(text: &str, span: Span) -> Self {
        let before = text[..span.start as usize].trim_end_matches([' ', '\t']);
        let after = text[span.end as usize..].trim_start_matches([' ', '\t']);
        let (start, end) = (before.len(), text.len() - after.len());
        let starts_line = before.is_empty() || before.ends_with(is_line_break);
        let line_break = LINE_BREAKS.into_iter().find(|ending| after.starts_with(ending));
        let range = match (starts_line, line_break) {
            (true, Some(ending)) => start..end + ending.len(),
            (true, None) => span.start as usize..end,
            (false, Some(_)) => start..end,
            (false, None) if end > span.end as usize => start..span.end as usize,
            (false, None) => span.range(),
        };
        Self::spaced(text, Span::of(range), "")
    }
}

fn would_join(left: char, right: char) -> bool {
    left.is_alphanumeric() && right.is_alphanumeric()
        || matches!((left, right), (':' | '<' | '>' | '!', '=') | ('(', '.' | '*') | ('.', ')'))
}

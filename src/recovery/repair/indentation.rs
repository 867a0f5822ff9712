//! How badly `BEGIN` and `END` agree with the indentation.

use super::cost::{INDENTATION_CONTRADICTS_GROUP, INDENTATION_DOES_NOT_SHOW_GROUP};
use crate::scanner::Token;
use crate::scanner::TokenKind::*;

struct Open {
    /// `None` if a repair put the `BEGIN` in.
    indent: Option<u8>,
    line_before: u8,
    /// The least indentation of the lines inside.
    inside: u8,
}

/// The other tokens make no difference to [`indentation_cost`].
pub(super) fn shows_layout(token: Token) -> bool {
    token.layout.starts_line || matches!(token.kind, Begin | End)
}

/// Tokens that a repair inserted have no indentation, and are judged by their neighbours'.
pub(super) fn indentation_cost(tokens: impl Iterator<Item = Token>) -> u32 {
    let mut open: Vec<Open> = Vec::new();
    let (mut total, mut line) = (0, 0);
    // After an added `END`: the indentation that the next line should be back at.
    let mut closed_at = None;
    for token in tokens {
        let is_added = token.is_supplied() && !token.layout.starts_line;
        let indent = (!is_added).then_some(token.layout.indent);
        if token.layout.starts_line {
            // A line with only punctuation suggests that its `END` was left out.
            let is_bare = matches!(token.kind, Semicolon | Period);
            match closed_at.take() {
                Some(group_indent) if !is_bare && token.layout.indent > group_indent => {
                    total += INDENTATION_CONTRADICTS_GROUP
                }
                None if is_bare => total += INDENTATION_DOES_NOT_SHOW_GROUP,
                _ => {}
            }
            if let Some(group) = open.last_mut()
                && token.kind != End
                && !is_bare
            {
                group.inside = group.inside.min(token.layout.indent);
            }
        }
        match token.kind {
            Begin => open.push(Open { indent, line_before: line, inside: u8::MAX }),
            End => {
                let Some(group) = open.pop() else { continue };
                let end = if token.layout.starts_line { indent } else { None };
                let group_indent = group.indent.or(end).unwrap_or(group.line_before);
                let opens_too_late = group.indent.is_none() && group.line_before > group_indent;
                if end.is_some_and(|end| end != group_indent) || opens_too_late {
                    total += INDENTATION_CONTRADICTS_GROUP;
                }
                if group.inside < group_indent {
                    total += INDENTATION_CONTRADICTS_GROUP;
                } else if group.inside == group_indent {
                    total += INDENTATION_DOES_NOT_SHOW_GROUP;
                }
                closed_at = is_added.then_some(group_indent);
            }
            _ => {}
        }
        line = indent.unwrap_or(line);
    }
    total
}

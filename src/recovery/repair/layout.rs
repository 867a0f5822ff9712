//! How badly `BEGIN` and `END` agree with the indentation.

use crate::scanner::Token;
use crate::scanner::TokenKind::*;

/// The prices of a pair that contradicts the indentation, and of one that it merely does not show.
const CONTRADICTED: u32 = 4;
const UNMARKED: u32 = 2;

struct Open {
    /// `None` if a repair put the `BEGIN` in.
    indent: Option<u8>,
    line_before: u8,
    /// The least indentation of the lines inside.
    inside: u8,
}

/// The other tokens make no difference to [`misfit`].
pub(super) fn shows_layout(token: Token) -> bool {
    token.layout.starts_line || matches!(token.kind, Begin | End)
}

/// Tokens that a repair put in have no indentation, and are judged by their neighbours'.
pub(super) fn misfit(tokens: impl Iterator<Item = Token>) -> u32 {
    let mut open: Vec<Open> = Vec::new();
    let (mut total, mut line) = (0, 0);
    // After an added `END`: the indentation that the next line should be back at.
    let mut closed_at = None;
    for token in tokens {
        let is_added = token.is_supplied() && !token.layout.starts_line;
        let indent = (!is_added).then_some(token.layout.indent);
        if token.layout.starts_line {
            // A line of bare punctuation is what a lost `END` leaves behind.
            let is_bare = matches!(token.kind, Semicolon | Period);
            match closed_at.take() {
                Some(anchor) if !is_bare && token.layout.indent > anchor => total += CONTRADICTED,
                None if is_bare => total += UNMARKED,
                _ => {}
            }
            if let Some(group) = open.last_mut().filter(|_| token.kind != End && !is_bare) {
                group.inside = group.inside.min(token.layout.indent);
            }
        }
        match token.kind {
            Begin => open.push(Open { indent, line_before: line, inside: u8::MAX }),
            End => {
                let Some(group) = open.pop() else { continue };
                let end = indent.filter(|_| token.layout.starts_line);
                let anchor = group.indent.or(end).unwrap_or(group.line_before);
                let opens_too_late = group.indent.is_none() && group.line_before > anchor;
                total += CONTRADICTED * u32::from(end.is_some_and(|end| end != anchor) || opens_too_late);
                total +=
                    if group.inside < anchor { CONTRADICTED } else { UNMARKED * u32::from(group.inside == anchor) };
                closed_at = is_added.then_some(anchor);
            }
            _ => {}
        }
        line = indent.unwrap_or(line);
    }
    total
}

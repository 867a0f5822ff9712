//! How much room the text after each possible line break needs, in one pass.

use unicode_width::UnicodeWidthStr;

use super::{Gap, Item, Spacing};

/// Wider than any line.
const TOO_WIDE: usize = 1000;

/// For each item where a line may break, the width from there to the next break of the same or a better rank.
pub(super) fn widths(items: &[Item]) -> Vec<usize> {
    let mut widths = vec![0; items.len()];
    // The breaks whose text has not ended, best first: each one's index, rank and starting column.
    let mut open: Vec<(usize, usize, usize)> = Vec::new();
    let (mut column, mut depth) = (0, 0);
    for (index, &item) in items.iter().enumerate() {
        match item {
            Item::Token(token) => column += token.span.range().len(),
            Item::Open(_) => depth += 1,
            Item::Close => depth -= 1,
            Item::Spacing(spacing, gap) => {
                let is_forced = gap.is_broken_by_comment();
                let is_possible = !gap.has_comment() && !matches!(spacing, Spacing::Tight | Spacing::Space);
                if is_forced || is_possible {
                    let rank =
                        if is_possible && matches!(spacing, Spacing::LastResort { .. }) { usize::MAX } else { depth };
                    while let Some((earlier, _, start)) = open.pop_if(|(_, other, _)| *other >= rank) {
                        widths[earlier] = column - start;
                    }
                    open.push((index, rank, column));
                }
                column += if is_forced { TOO_WIDE } else { width_on_one_line(spacing, gap) };
            }
        }
    }
    for (earlier, _, start) in open {
        widths[earlier] = column - start;
    }
    widths
}

fn width_on_one_line(spacing: Spacing, gap: Gap) -> usize {
    gap.comments().map(|(_, comment)| 1 + comment.width()).sum::<usize>() + usize::from(spacing.has_space(gap))
}

impl Spacing {
    /// Whether a space comes before the token, if no line break does.
    pub(super) fn has_space(self, gap: Gap) -> bool {
        match self {
            Self::Tight => false,
            Self::LastResort { spaced } => spaced || gap.has_comment(),
            Self::Space | Self::Wrap | Self::Body => true,
        }
    }
}

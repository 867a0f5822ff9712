//! How much room the text after each possible line break needs, in one pass.

use unicode_width::UnicodeWidthStr;

use super::{Gap, Joint, Piece};

/// Wider than any line.
const TOO_WIDE: usize = 1000;

/// For each piece where a line may break, the width from there to the next break that is as good.
pub(super) fn needs(pieces: &[Piece]) -> Vec<usize> {
    let mut needs = vec![0; pieces.len()];
    // The breaks whose text has not ended, best first: each one's index, rank and starting column.
    let mut open: Vec<(usize, usize, usize)> = Vec::new();
    let (mut column, mut depth) = (0, 0);
    for (index, &piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Token(token) => column += token.span.range().len(),
            Piece::Open(_) => depth += 1,
            Piece::Close => depth -= 1,
            Piece::Joint(joint, gap) => {
                let is_forced = gap.is_broken_by_comment();
                let is_possible = !gap.has_comment() && !matches!(joint, Joint::Tight | Joint::Space);
                if is_forced || is_possible {
                    let rank =
                        if is_possible && matches!(joint, Joint::LastResort { .. }) { usize::MAX } else { depth };
                    while let Some((earlier, _, start)) = open.pop_if(|(_, other, _)| *other >= rank) {
                        needs[earlier] = column - start;
                    }
                    open.push((index, rank, column));
                }
                column += if is_forced { TOO_WIDE } else { width_on_one_line(joint, gap) };
            }
        }
    }
    for (earlier, _, start) in open {
        needs[earlier] = column - start;
    }
    needs
}

fn width_on_one_line(joint: Joint, gap: Gap) -> usize {
    gap.comments().map(|(_, comment)| 1 + comment.width()).sum::<usize>() + usize::from(joint.has_space(gap))
}

impl Joint {
    /// Whether a space comes before the token, if no line break does.
    pub(super) fn has_space(self, gap: Gap) -> bool {
        match self {
            Self::Tight => false,
            Self::LastResort { spaced } => spaced || gap.has_comment(),
            Self::Space | Self::Wrap | Self::Body => true,
        }
    }
}

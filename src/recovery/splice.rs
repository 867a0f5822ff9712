//! A change to the list of tokens.

use std::ops::Range;

use crate::parser::sets::{FIRST_BLOCK, FIRST_STATEMENT};
use crate::scanner::{Layout, Token, TokenKind};
use crate::source::Span;

/// One token of a rewrite. `New(Ident)`, `New(Number)` and `New(Integer)` mean "an unknown value" or "an unknown type":
/// the checker skips a name, number or type that recovery inserted.
#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    New(TokenKind),
    /// The token at this position.
    Kept(usize),
}

impl From<TokenKind> for Piece {
    fn from(kind: TokenKind) -> Self {
        Self::New(kind)
    }
}

/// Puts `pieces` in the place of the tokens at these positions.
#[derive(Debug)]
pub(super) struct Splice {
    pub range: Range<usize>,
    pub pieces: Vec<Piece>,
}

impl Splice {
    pub fn new(range: Range<usize>, pieces: impl IntoIterator<Item: Into<Piece>>) -> Self {
        Self { range, pieces: pieces.into_iter().map(Into::into).collect() }
    }

    /// A new token has an empty span, beside the typed token that it belongs with.
    fn tokens(&self, tokens: &[Token]) -> impl Iterator<Item = Token> {
        let (next, replaces) = (tokens[self.range.start], !self.range.is_empty());
        let opens =
            matches!(self.pieces[..], [Piece::New(kind), ..] if FIRST_STATEMENT.union(FIRST_BLOCK).contains(kind));
        let follows_previous = self.range.start > 0 && !replaces && !opens;
        let mut offset = if follows_previous { tokens[self.range.start - 1].span.end } else { next.span.start };
        let mut layout = Layout { starts_line: replaces && next.layout.starts_line, ..next.layout };
        self.pieces.iter().map(move |&piece| {
            let token = match piece {
                Piece::New(kind) => Token { layout, ..Token::new(kind, Span::empty(offset)) },
                Piece::Kept(position) => tokens[position],
            };
            (offset, layout.starts_line) = (token.span.end, false);
            token
        })
    }
}

/// The tokens in `range` as the splices leave them. These are in order, and start within it.
pub(super) fn spliced(tokens: &[Token], range: Range<usize>, splices: &[Splice]) -> impl Iterator<Item = Token> {
    let mut next = range.start;
    let rest = splices.last().map_or(range.start, |splice| splice.range.end);
    let edited = splices.iter().flat_map(move |splice| {
        let before = &tokens[std::mem::replace(&mut next, splice.range.end)..splice.range.start];
        before.iter().copied().chain(splice.tokens(tokens))
    });
    edited.chain(tokens[rest..range.end.clamp(rest, tokens.len())].iter().copied())
}

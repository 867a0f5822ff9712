//! What a habit, a repair and panic mode all come down to: a finding, and a rewrite of the tokens into KPL.
//!
//! The rewrite is only for reading on. What is offered to the user is the finding's fix.

use std::ops::Range;

use super::scene::Scene;
use crate::diagnostics::catalogue::Message;
use crate::diagnostics::problems::Problem;
use crate::diagnostics::{Edit, Finding, Fix};
use crate::parser::sets::{FIRST_BLOCK, FIRST_STATEMENT};
use crate::scanner::{Layout, Name, Token, TokenKind};
use crate::source::Span;

/// One token of a rewrite. A new name, number or type is one that the checker asks nothing of.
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
        let previous = self.range.start.checked_sub(1).filter(|_| !replaces && !opens);
        let mut offset = previous.map_or(next.span.start, |previous| tokens[previous].span.end);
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

/// How a habit fares against a repair, since a slip can look just like a habit.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Rank {
    /// No repair is tried.
    #[default]
    Sure,
    /// A repair wins if it gets the parser well further.
    Likely,
    /// A likely repair wins if it gets the parser as far.
    Unlikely,
}

#[derive(Default)]
pub(super) struct Mend {
    /// `None` where another finding has said it all.
    pub finding: Option<Finding>,
    pub splices: Vec<Splice>,
    /// Text that may mean something else than its rewrite. The checker keeps quiet there.
    pub doubts: Vec<Span>,
    /// Text whose lexical mistakes are part of this one.
    pub explained: Vec<Span>,
    /// Names that the rewrite drops, and that may have been declared there.
    pub lost_names: Vec<Name>,
    pub rank: Rank,
    /// Only the first finding with its code is reported.
    pub is_said_once: bool,
}

impl Mend {
    pub fn habit(message: Message, span: Span) -> Self {
        let explained = vec![Span::new(span.start, span.start + 1)];
        Self { explained, ..Self::of(Finding::new(Problem::Known(message.into()), span)) }
    }

    pub fn of(finding: impl Into<Option<Finding>>) -> Self {
        Self { finding: finding.into(), ..Self::default() }
    }

    pub fn fix(mut self, certain: bool, edits: impl Into<Vec<Edit>>) -> Self {
        self.finding = self.finding.map(|finding| finding.with_fix(Fix { edits: edits.into(), certain }));
        self
    }

    pub fn replace(mut self, range: Range<usize>, pieces: impl IntoIterator<Item: Into<Piece>>) -> Self {
        let place =
            self.splices.partition_point(|other| (other.range.start, other.range.end) <= (range.start, range.end));
        self.splices.insert(place, Splice::new(range, pieces));
        self
    }

    pub fn insert(self, position: usize, pieces: impl IntoIterator<Item: Into<Piece>>) -> Self {
        self.replace(position..position, pieces)
    }

    pub fn remove(self, range: Range<usize>) -> Self {
        self.replace(range, Vec::<Piece>::new())
    }

    pub fn doubt(mut self, span: Span) -> Self {
        self.doubts.push(span);
        self
    }

    pub fn explain(mut self, span: Span) -> Self {
        self.explained.push(span);
        self
    }

    pub fn losing(mut self, token: Token) -> Self {
        self.lost_names.push(token.name);
        self
    }

    /// A line in another language's style may well lack its `;`, and has had its message.
    pub fn and_semicolon(self, scene: &Scene, end: usize) -> Self {
        if scene.lacks_semicolon_before(end) { self.insert(end, [TokenKind::Semicolon]) } else { self }
    }

    pub fn ranked(self, rank: Rank) -> Self {
        Self { rank, ..self }
    }

    pub fn once(self) -> Self {
        Self { is_said_once: true, ..self }
    }

    /// The positions from the first splice to the last, unless two overlap or one takes the end of the file.
    pub fn extent(&self, tokens: &[Token]) -> Option<Range<usize>> {
        let bounds = self.splices.iter().flat_map(|splice| [splice.range.start, splice.range.end]);
        let extent = self.splices.first()?.range.start..self.splices.last()?.range.end;
        (bounds.is_sorted() && extent.end < tokens.len()).then_some(extent)
    }
}

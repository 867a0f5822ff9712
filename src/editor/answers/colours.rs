//! What each piece of the text is, so that an editor can colour it.

use super::{names, text_of};
use crate::analysis::{Annotated, Definition};
use crate::format::Gap;
use crate::scanner::{Scanner, Token, TokenKind};
use crate::source::Span;

/// A kind of text that has its own colour.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Colour<'a> {
    /// Such as `BEGIN`.
    Keyword,
    /// Such as `42`.
    Number,
    /// Such as `'a'`.
    Character,
    /// Such as `:=` or `+`.
    Operator,
    /// A whole comment, which may have several lines.
    Comment,
    /// The name after `PROGRAM`.
    ProgramName,
    /// Any other declared name.
    Name(Definition<'a>),
}

/// The colours in the order of the text. Punctuation, undeclared names and stray characters have none.
pub fn colours<'a>(program: &'a Annotated) -> impl Iterator<Item = (Span, Colour<'a>)> {
    let text = text_of(program);
    let end = Token::new(TokenKind::Eof, Span::empty(text.len() as u32));
    let mut gap_start = 0;
    Scanner::new(text).chain([end]).flat_map(move |token| {
        let mut at = std::mem::replace(&mut gap_start, token.span.end as usize);
        let comments = Gap(&text[at..token.span.start as usize]).comments().map(move |(blanks, comment)| {
            at += blanks.0.len() + comment.len();
            (Span::of(at - comment.len()..at), Colour::Comment)
        });
        comments.chain(colour_of(program, token).map(|colour| (token.span, colour)))
    })
}

fn colour_of<'a>(program: &'a Annotated, token: Token) -> Option<Colour<'a>> {
    use TokenKind::*;
    Some(match token.kind {
        Ident if token.span == program.analysis.ast.program.name.span => Colour::ProgramName,
        Ident | LongIdent => Colour::Name(names::checked(program, token.span)?),
        Number => Colour::Number,
        CharLiteral => Colour::Character,
        OpenComment => Colour::Comment,
        Assign | Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Plus | Minus | Times | Slash => {
            Colour::Operator
        }
        kind if kind.is_keyword() => Colour::Keyword,
        _ => return None,
    })
}

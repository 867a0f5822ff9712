//! Turns text into tokens, exactly as the language defines them.

mod comments;
mod names;
mod set;
mod token;

use logos::{Lexer, Logos};

pub(crate) use comments::{Reopened, reopened_comments, rest_of_comment};
use names::Names;
pub(crate) use names::{BUILT_IN_NAMES, LONGEST_NAME, Name};
pub(crate) use set::TokenSet;
pub use token::TokenKind;
pub(crate) use token::{KEYWORDS, Layout, SYMBOLS, Token};

use crate::source::Span;

/// It may run on another thread than the parser, so the two must not share a cache line.
#[repr(align(128))]
pub(crate) struct Scanner<'a> {
    lexer: Lexer<'a, TokenKind>,
    names: Names,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lexer: TokenKind::lexer(text), names: Names::new() }
    }

    /// Where the next token is looked for.
    pub fn offset(&self) -> u32 {
        self.lexer.span().end as u32
    }

    /// Continues scanning at another offset. Names keep their numbers.
    pub fn move_to(&mut self, offset: u32) {
        self.lexer = TokenKind::lexer(self.lexer.source());
        self.lexer.bump(offset as usize);
    }

    /// Numbers a word that breaks the rules for names.
    pub fn invalid_name(&mut self, word: &str) -> Name {
        self.names.intern_invalid(word)
    }

    /// Continues after an error. At the end of the text, every call gives [`TokenKind::Eof`].
    #[inline(always)]
    pub fn next_token(&mut self) -> Token {
        let kind = match self.lexer.next() {
            Some(Ok(kind)) => kind,
            Some(Err(())) => TokenKind::Stray,
            None => return Token::new(TokenKind::Eof, Span::empty(self.lexer.source().len() as u32)),
        };
        let range = self.lexer.span();
        let mut token = Token::new(kind, Span::of(range.clone()));
        if kind == TokenKind::Ident {
            if range.len() > LONGEST_NAME {
                token.kind = TokenKind::LongIdent;
            } else {
                token.name = self.names.intern(&self.lexer.source().as_bytes()[range.start..], range.len());
                token.kind = token.name.kind();
            }
        }
        token
    }
}

/// The tokens before the end of the file.
impl Iterator for Scanner<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        Some(self.next_token()).filter(|token| token.kind != TokenKind::Eof)
    }
}

/// Where the first token at or after an offset is.
pub(crate) fn span_of_next_token(text: &str, offset: u32) -> Span {
    let mut lexer = TokenKind::lexer(text);
    lexer.bump(offset as usize);
    lexer.next();
    Span::of(lexer.span())
}

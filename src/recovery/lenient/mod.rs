//! Reports each lexical mistake once, and hands on the token that was meant, so that the parser
//! finds nothing more to report there.
//!
//! Each recogniser takes a token of the strict scanner, looks at the text from there on, and
//! returns `None` if it does not recognise the text.

mod brackets;
mod comments;
mod literals;
mod state;
mod symbols;
mod words;

use state::{LenientScanner, Recognised};

use crate::diagnostics::Finding;
use crate::scanner::TokenKind::*;
use crate::scanner::{Name, Scanner, Token};
use crate::source::Span;

pub(super) struct LenientScan {
    /// Ends with the end of the file.
    pub tokens: Vec<Token>,
    pub findings: Vec<Finding>,
    pub dropped_names: Vec<Name>,
    /// Where scanning stopped, if there were too many mistakes.
    pub stopped_at: Option<u32>,
}

pub(super) fn scan<'a>(text: &'a str, scanner: Scanner<'a>, first_error: Span, most_errors: usize) -> LenientScan {
    let mut lenient = LenientScanner::new(text, scanner, first_error);
    while lenient.previous_kind() != Some(Eof) && lenient.findings.len() < most_errors {
        lenient.step();
    }
    let stopped_at = (lenient.previous_kind() != Some(Eof)).then_some(lenient.offset);
    if stopped_at.is_none() {
        lenient.confirm_new_names();
    }
    lenient.tokens.extend(stopped_at.map(|stopped_at| Token::new(Eof, Span::empty(stopped_at))));
    LenientScan { tokens: lenient.tokens, findings: lenient.findings, dropped_names: lenient.dropped_names, stopped_at }
}

impl<'a> LenientScanner<'a> {
    fn step(&mut self) {
        let mut token = self.scanner.next_token();
        let gap = Span::new(std::mem::replace(&mut self.offset, token.span.end), token.span.start);
        if let Some(recognised) = self.comment_in_comment(gap).or_else(|| self.recognise(token)) {
            self.scanner.move_to(recognised.end);
            self.offset = recognised.end;
            let Some((kind, name)) = recognised.token else { return };
            token = Token { kind, name, span: Span::new(token.span.start, recognised.end), ..token };
        }
        token.layout = self.layout_at(token.span.start);
        token.layout.is_unclosed = token.kind == Ident && literals::is_unclosed(&self.text[token.span]);
        self.tokens.push(token);
    }

    fn recognise(&mut self, token: Token) -> Option<Recognised> {
        let span = token.span;
        match token.kind {
            Ident if span.range().len() == "REM".len() => {
                self.comment(span).or_else(|| self.split_name(span)).or_else(|| self.invalid_name(span))
            }
            Ident | LongIdent => self.split_name(span).or_else(|| self.invalid_name(span)),
            kind if kind.is_keyword() => self.invalid_name(span).or_else(|| self.keyword_as_name(token)),
            Number => self.split_name(span).or_else(|| self.range(span)).or_else(|| self.fraction(span)),
            Period => self.fraction(span),
            BadCharLiteral => self.escaped_quote(span).or_else(|| self.comment(span)).or_else(|| self.quoted(span)),
            OpenComment => self.open_comment(span),
            Slash | Minus => self.comment(span),
            Colon | Equal | Less | Greater | Times => self.foreign_symbol(span),
            Stray => self
                .invalid_name(span)
                .or_else(|| self.quoted(span))
                .or_else(|| self.bracket(span))
                .or_else(|| self.comment(span))
                .or_else(|| self.foreign_symbol(span))
                .or_else(|| self.look_alike(span))
                .or_else(|| self.stray(span)),
            _ => None,
        }
    }
}

//! Runs the real parser in panic mode, and records what it tells its observer.

use super::production::{Item, ItemKind, productions};
use super::step::terminal_spelt;
use crate::ast::Nodes;
use crate::diagnostics::problems::Expected;
use crate::parser::sets::*;
use crate::parser::{Observer, Reaction, Rule, SyntaxError, parse_tokens};
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{Scanner, Token, TokenSet};
use crate::source::{Span, is_line_break};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Event {
    /// The index of a production.
    Enter(usize),
    Leave,
    Consume(TokenKind),
    /// The tokens that were expected.
    Error(TokenSet),
    Assume(TokenKind),
    Skip,
}

/// The first tokens of a text. Panic mode resumes at a name only at the start of a line, so each has its layout.
pub(super) fn scan(text: &str, count: usize) -> Vec<Token> {
    let mut tokens: Vec<Token> = Scanner::new(text).take(count).collect();
    let (mut previous_end, mut indent) = (0, 0);
    for token in &mut tokens {
        if let Some((_, margin)) = text[Span::new(previous_end, token.span.start)].rsplit_once(is_line_break) {
            indent = u8::try_from(margin.len()).unwrap_or(u8::MAX);
            token.layout.starts_line = true;
        }
        token.layout.indent = indent;
        previous_end = token.span.end;
    }
    tokens
}

pub(super) fn record(text: &str, tokens: &[Token]) -> Vec<Event> {
    parse_tokens(text, tokens.iter().copied(), Recorder(Vec::new())).observer.0
}

struct Recorder(Vec<Event>);

impl Observer for Recorder {
    fn enter(&mut self, rule: Rule) {
        let name = format!("{rule:?}");
        let production = productions().iter().position(|production| production.name == name);
        self.0.push(Event::Enter(production.expect("each rule is named after a grammar function")));
    }

    fn leave(&mut self, _: Rule, _: &mut Nodes) {
        self.0.push(Event::Leave);
    }

    fn consume(&mut self, token: Token, _: Token) {
        self.0.push(Event::Consume(token.kind));
    }

    fn error(&mut self, error: SyntaxError) -> Reaction {
        self.0.push(Event::Error(tokens_of(error.expected)));
        Reaction::Panic
    }

    fn assume(&mut self, kind: TokenKind) {
        self.0.push(Event::Assume(kind));
    }

    fn skip(&mut self, _: Token) {
        self.0.push(Event::Skip);
    }
}

fn tokens_of(expected: Expected) -> TokenSet {
    match expected {
        Expected::Separator | Expected::Token("END") => TokenSet::of(&[Semicolon, End]),
        Expected::Token(spelling) => TokenSet::of(terminal_spelt(spelling).as_slice()),
        Expected::Name => TokenSet::of(&[Ident]),
        Expected::ArrayLength => TokenSet::of(&[Number]),
        Expected::Constant => SIGNS.with(&[Ident, Number, CharLiteral]),
        Expected::Type => FIRST_TYPE,
        Expected::BasicType => FIRST_BASIC_TYPE,
        Expected::Parameter => FIRST_PARAM,
        Expected::Statement => FIRST_STATEMENT.union(FOLLOW_STATEMENT),
        Expected::Arguments => FOLLOW_ARGUMENTS.with(&[LeftParen]),
        Expected::Comparator => FIRST_CONDITION2,
        Expected::Factor => FIRST_FACTOR,
        Expected::Term => FIRST_TERM2.union(FOLLOW_TERM2),
        Expected::EndOfFile => TokenSet::of(&[Eof]),
        Expected::LessNesting => TokenSet::of(&[]),
    }
}

/// The events that have not been replayed yet.
pub(super) struct Upcoming<'a>(pub &'a [Event]);

impl Upcoming<'_> {
    pub fn peek(&self) -> Option<Event> {
        self.0.first().copied()
    }

    pub fn take(&mut self) -> Option<Event> {
        self.0.split_off_first().copied()
    }

    /// Whether the parser's next token or call, after any error, is the start of this item.
    pub fn start(&self, item: &Item) -> bool {
        let next = self.0.iter().find(|event| !matches!(event, Event::Error(_) | Event::Skip));
        next.is_some_and(|&event| match_start(item, event) == Start::Matches)
    }

    /// The parser does not report the end of panic mode, but only after it can it consume a token or find an error.
    pub fn show_normal_parsing(&self) -> bool {
        let next = self.0.iter().find(|event| !matches!(event, Event::Enter(_)));
        matches!(next, Some(Event::Consume(_) | Event::Error(_)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    Differs,
    /// The item cannot start with the event, but can pass without any.
    Empty,
    Matches,
}

fn match_start(item: &Item, event: Event) -> Start {
    let matches_if = |is_same| if is_same { Start::Matches } else { Start::Differs };
    match &item.kind {
        ItemKind::Token(kind) => matches_if(event == Event::Consume(*kind) || event == Event::Assume(*kind)),
        ItemKind::Call(callee) if productions()[*callee].is_reported => matches_if(event == Event::Enter(*callee)),
        ItemKind::Call(callee) => match_start(&productions()[*callee].body, event),
        ItemKind::Option(inner) | ItemKind::Repetition(inner) => match_start(inner, event).max(Start::Empty),
        ItemKind::Choice(items) => items.iter().map(|it| match_start(it, event)).max().unwrap_or(Start::Differs),
        ItemKind::Sequence(items) => {
            items.iter().map(|it| match_start(it, event)).find(|&start| start != Start::Empty).unwrap_or(Start::Empty)
        }
    }
}

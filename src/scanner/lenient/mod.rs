//! Reports each lexical mistake once, and hands on the token that was meant, so that the parser
//! finds nothing more to report there.
//!
//! Each recogniser takes a token of the strict scanner, looks at the text from there on, and
//! returns `None` if the text is not its business.

mod brackets;
mod comments;
mod literals;
mod symbols;
mod words;

use foldhash::HashMap;

pub(crate) use literals::is_quote;

use super::TokenKind::{self, *};
use super::{Layout, Name, Scanner, Token, TokenSet};
use crate::diagnostics::problems::{Lexical, Problem};
use crate::diagnostics::{Edit, Finding, Fix};
use crate::source::{Span, is_line_break};

const TAB_WIDTH: usize = 8;
const ENDS_OPERAND: TokenSet = TokenSet::of(&[Ident, Number, CharLiteral, RightParen, RightIndex]);
const BEFORE_OPERAND: TokenSet = OPERATORS.with(&[Assign, LeftParen, LeftIndex, Comma, If, While, To]);
const OPERATORS: TokenSet =
    TokenSet::of(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Plus, Minus, Times, Slash]);

pub(crate) struct LenientScan {
    /// Ends with [`TokenKind::Eof`].
    pub tokens: Vec<Token>,
    pub findings: Vec<Finding>,
}

struct Lenient<'a> {
    scanner: Scanner<'a>,
    text: &'a str,
    tokens: Vec<Token>,
    findings: Vec<Finding>,
    /// The finding that covers every occurrence of a mistake.
    repeated: HashMap<Repeated, usize>,
    brackets: brackets::OpenBrackets,
    unclosed: comments::Unclosed,
    misnamed: words::Misnamed<'a>,
}

#[derive(PartialEq, Eq, Hash)]
enum Repeated {
    Name(Name),
    Blank(char),
}

/// What a recogniser made of the text: it ends here, and stands for this token or for none.
struct Reading {
    end: u32,
    token: Option<(TokenKind, Name)>,
}

impl Reading {
    fn token(kind: TokenKind, span: Span) -> Self {
        Self { end: span.end, token: Some((kind, Name::MISSING)) }
    }

    /// A value of a type that KPL lacks. Nothing is checked of a missing name.
    fn unknown_value(span: Span) -> Self {
        Self::token(Ident, span)
    }

    fn nothing(end: u32) -> Self {
        Self { end, token: None }
    }
}

pub(crate) fn scan_leniently(text: &str) -> LenientScan {
    let mut lenient = Lenient {
        scanner: Scanner::new(text),
        text,
        tokens: Vec::new(),
        findings: Vec::new(),
        repeated: HashMap::default(),
        brackets: Default::default(),
        unclosed: Default::default(),
        misnamed: Default::default(),
    };
    while lenient.previous_kind() != Some(Eof) {
        lenient.step();
    }
    LenientScan { tokens: lenient.tokens, findings: lenient.findings }
}

impl<'a> Lenient<'a> {
    fn step(&mut self) {
        let mut token = self.scanner.next_token();
        if let Some(reading) = self.recognise(token) {
            self.move_to(reading.end);
            let Some((kind, name)) = reading.token else { return };
            token = Token { kind, name, span: Span::new(token.span.start, reading.end), ..token };
        }
        token.layout = self.layout_at(token.span.start);
        self.tokens.push(token);
    }

    fn recognise(&mut self, token: Token) -> Option<Reading> {
        let span = token.span;
        match token.kind {
            Ident | LongIdent => self.split_name(span).or_else(|| self.invalid_name(span)),
            kind if kind.is_keyword() => self.invalid_name(span).or_else(|| self.keyword_as_name(token)),
            Number => self.split_name(span).or_else(|| self.range(span)).or_else(|| self.fraction(span)),
            Period => self.fraction(span),
            BadCharLiteral => self.quoted(span),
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

    fn move_to(&mut self, offset: u32) {
        self.scanner.lexer = logos::Logos::lexer(self.text);
        self.scanner.lexer.bump(offset as usize);
    }

    fn layout_at(&self, offset: u32) -> Layout {
        let previous = self.tokens.last();
        let gap = &self.text[Span::new(previous.map_or(0, |token| token.span.end), offset)];
        let line = match (gap.bytes().rposition(|byte| is_line_break(byte.into())), previous) {
            (Some(line_break), _) => &gap[line_break + 1..],
            (None, Some(previous)) => return Layout { starts_line: false, ..previous.layout },
            (None, None) => gap,
        };
        let blanks = line.chars().take_while(|c| c.is_whitespace());
        let indent =
            blanks.fold(0, |column, c| if c == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 });
        Layout { starts_line: true, indent: indent.try_into().unwrap_or(u8::MAX) }
    }

    fn text_from(&self, offset: u32) -> &'a str {
        &self.text[offset as usize..]
    }

    /// The longest run of such characters.
    fn run(&self, start: u32, belongs: impl Fn(char) -> bool) -> Span {
        let rest = self.text_from(start);
        Span::new(start, start + rest.find(|c| !belongs(c)).unwrap_or(rest.len()) as u32)
    }

    fn previous_kind(&self) -> Option<TokenKind> {
        self.tokens.last().map(|token| token.kind)
    }

    fn follows_operand(&self) -> bool {
        self.previous_kind().is_some_and(|kind| ENDS_OPERAND.contains(kind))
    }

    fn expects_operand(&self) -> bool {
        self.previous_kind().is_some_and(|kind| BEFORE_OPERAND.contains(kind))
    }

    /// Returns the finding's index.
    fn report(&mut self, problem: Lexical, span: Span, fix: impl Into<Option<Fix>>) -> usize {
        self.findings.push(Finding::new(Problem::Lexical(problem), span).with_fix(fix));
        self.findings.len() - 1
    }

    /// Reports the first occurrence, and adds the later ones to its fix.
    fn report_once(&mut self, key: Repeated, problem: Lexical, span: Span, fix: Option<Fix>) {
        match self.repeated.get(&key) {
            Some(&finding) => self.add_edits(finding, fix.into_iter().flat_map(|fix| fix.edits)),
            None => {
                let finding = self.report(problem, span, fix);
                self.repeated.insert(key, finding);
            }
        }
    }

    fn add_edits(&mut self, finding: usize, edits: impl IntoIterator<Item = Edit>) {
        if let Some(fix) = &mut self.findings[finding].fix {
            fix.edits.extend(edits);
        }
    }
}

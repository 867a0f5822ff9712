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

use super::scene::ENDS_OPERAND;
use crate::diagnostics::problems::{Lexical, Problem};
use crate::diagnostics::{Edit, Finding, Fix};
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{Layout, Name, Scanner, Token, TokenSet};
use crate::source::{Span, is_line_break};

const TAB_WIDTH: usize = 8;
const BEFORE_OPERAND: TokenSet = OPERATORS.with(&[Assign, LeftParen, LeftIndex, Comma, If, While, To]);
const OPERATORS: TokenSet =
    TokenSet::of(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Plus, Minus, Times, Slash]);

pub(super) struct LenientScan {
    /// Ends with [`TokenKind::Eof`].
    pub tokens: Vec<Token>,
    pub findings: Vec<Finding>,
    pub lost_names: Vec<Name>,
    /// Where scanning stopped, if there were too many mistakes.
    pub cut: Option<u32>,
}

struct Lenient<'a> {
    scanner: Scanner<'a>,
    text: &'a str,
    /// Where the strict parser halted.
    halt: Span,
    /// The end of the last token or foreign comment.
    offset: u32,
    tokens: Vec<Token>,
    findings: Vec<Finding>,
    lost_names: Vec<Name>,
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

pub(super) fn scan<'a>(text: &'a str, scanner: Scanner<'a>, halt: Span, most_errors: usize) -> LenientScan {
    let mut lenient = Lenient {
        offset: scanner.offset(),
        scanner,
        text,
        halt,
        tokens: Vec::new(),
        findings: Vec::new(),
        lost_names: Vec::new(),
        repeated: HashMap::default(),
        brackets: Default::default(),
        unclosed: Default::default(),
        misnamed: Default::default(),
    };
    while lenient.previous_kind() != Some(Eof) && lenient.findings.len() < most_errors {
        lenient.step();
    }
    let cut = (lenient.previous_kind() != Some(Eof)).then_some(lenient.offset);
    lenient.tokens.extend(cut.map(|cut| Token::new(Eof, Span::empty(cut))));
    LenientScan { tokens: lenient.tokens, findings: lenient.findings, lost_names: lenient.lost_names, cut }
}

impl<'a> Lenient<'a> {
    fn step(&mut self) {
        let mut token = self.scanner.next_token();
        let gap = Span::new(std::mem::replace(&mut self.offset, token.span.end), token.span.start);
        if let Some(reading) = self.comment_in_comment(gap).or_else(|| self.recognise(token)) {
            self.scanner.move_to(reading.end);
            self.offset = reading.end;
            let Some((kind, name)) = reading.token else { return };
            token = Token { kind, name, span: Span::new(token.span.start, reading.end), ..token };
        }
        token.layout = self.layout_at(token.span.start);
        token.layout.is_unclosed = token.kind == Ident && literals::is_unclosed(&self.text[token.span]);
        self.tokens.push(token);
    }

    fn recognise(&mut self, token: Token) -> Option<Reading> {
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

    fn layout_at(&self, offset: u32) -> Layout {
        let previous = self.tokens.last();
        let gap = &self.text[Span::new(previous.map_or(0, |token| token.span.end), offset)];
        let line = match (gap.bytes().rposition(|byte| is_line_break(byte.into())), previous) {
            (Some(line_break), _) => &gap[line_break + 1..],
            (None, Some(previous)) => return Layout { indent: previous.layout.indent, ..Layout::default() },
            (None, None) => gap,
        };
        let blanks = line.chars().take_while(|c| c.is_whitespace());
        let indent =
            blanks.fold(0, |column, c| if c == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 });
        Layout { starts_line: true, indent: indent.try_into().unwrap_or(u8::MAX), is_unclosed: false }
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
        const MOST_EDITS: usize = 200_000;
        let fix = &mut self.findings[finding].fix;
        fix.take_if(|fix| {
            fix.edits.extend(edits);
            fix.edits.len() > MOST_EDITS
        });
    }
}

//! The state of the lenient scanner, and the helpers that its recognisers share.

use foldhash::HashMap;

use crate::diagnostics::problems::{Lexical, Problem};
use crate::diagnostics::{Edit, Finding, Fix};
use crate::recovery::context::ENDS_OPERAND;
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{Layout, Name, Scanner, Token, TokenSet};
use crate::source::{Span, is_line_break};

const TAB_WIDTH: usize = 8;
const BEFORE_OPERAND: TokenSet = OPERATORS.with(&[Assign, LeftParen, LeftIndex, Comma, If, While, To]);
const OPERATORS: TokenSet =
    TokenSet::of(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Plus, Minus, Times, Slash]);

pub(super) struct LenientScanner<'a> {
    pub scanner: Scanner<'a>,
    pub text: &'a str,
    /// Where the strict parser found its first error.
    pub first_error: Span,
    /// The end of the last token or foreign comment.
    pub offset: u32,
    pub tokens: Vec<Token>,
    pub findings: Vec<Finding>,
    pub dropped_names: Vec<Name>,
    /// The one finding for every occurrence of a mistake.
    pub repeated: HashMap<Repeated, usize>,
    pub brackets: OpenBrackets,
    /// The closers of comments that the rest of the file is known to lack, so that none is searched for twice.
    pub unclosed: Vec<&'static str>,
    pub invalid_names: InvalidNames<'a>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Repeated {
    Name(Name),
    Blank(char),
}

/// What a recogniser made of the text: it ends here, and stands for this token or for none.
pub(super) struct Recognised {
    pub end: u32,
    pub token: Option<(TokenKind, Name)>,
}

impl Recognised {
    pub fn token(kind: TokenKind, span: Span) -> Self {
        Self { end: span.end, token: Some((kind, Name::MISSING)) }
    }

    /// A value of a type that KPL lacks. Nothing is checked of a missing name.
    pub fn unknown_value(span: Span) -> Self {
        Self::token(Ident, span)
    }

    pub fn nothing(end: u32) -> Self {
        Self { end, token: None }
    }
}

/// Indexes of findings.
#[derive(Default)]
pub(super) struct OpenBrackets {
    pub square: Vec<usize>,
    pub braces: Option<usize>,
    /// The last `]` and its finding, which the `[` of `a[i][j]` joins.
    pub just_closed: Option<(Span, usize)>,
    /// The last range and its finding, which the second range of `[1..3, 1..3]` joins.
    pub last_range: Option<(Span, usize)>,
}

/// What has been declared as a name although it cannot be one.
#[derive(Default)]
pub(super) struct InvalidNames<'a> {
    pub keywords: Vec<TokenKind>,
    pub phrases: Vec<&'a str>,
    pub searches: usize,
    /// The findings for declared names with an underscore.
    pub with_underscore: Vec<usize>,
}

impl<'a> LenientScanner<'a> {
    pub fn new(text: &'a str, scanner: Scanner<'a>, first_error: Span) -> Self {
        Self {
            offset: scanner.offset(),
            scanner,
            text,
            first_error,
            tokens: Vec::new(),
            findings: Vec::new(),
            dropped_names: Vec::new(),
            repeated: HashMap::default(),
            brackets: Default::default(),
            unclosed: Default::default(),
            invalid_names: Default::default(),
        }
    }

    pub fn layout_at(&self, offset: u32) -> Layout {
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

    pub fn text_from(&self, offset: u32) -> &'a str {
        &self.text[offset as usize..]
    }

    /// The longest run of such characters.
    pub fn run(&self, start: u32, belongs: impl Fn(char) -> bool) -> Span {
        let rest = self.text_from(start);
        Span::new(start, start + rest.find(|c| !belongs(c)).unwrap_or(rest.len()) as u32)
    }

    pub fn previous_kind(&self) -> Option<TokenKind> {
        self.tokens.last().map(|token| token.kind)
    }

    pub fn follows_operand(&self) -> bool {
        self.previous_kind().is_some_and(|kind| ENDS_OPERAND.contains(kind))
    }

    pub fn expects_operand(&self) -> bool {
        self.previous_kind().is_some_and(|kind| BEFORE_OPERAND.contains(kind))
    }

    /// Returns the finding's index.
    pub fn report(&mut self, problem: Lexical, span: Span, fix: impl Into<Option<Fix>>) -> usize {
        self.findings.push(Finding::new(Problem::Lexical(problem), span).with_fix(fix));
        self.findings.len() - 1
    }

    /// Reports the first occurrence, and adds the later ones to its fix.
    pub fn report_once(&mut self, key: Repeated, problem: Lexical, span: Span, fix: Option<Fix>) {
        match self.repeated.get(&key) {
            Some(&finding) => self.add_edits(finding, fix.into_iter().flat_map(|fix| fix.edits)),
            None => {
                let finding = self.report(problem, span, fix);
                self.repeated.insert(key, finding);
            }
        }
    }

    pub fn add_edits(&mut self, finding: usize, edits: impl IntoIterator<Item = Edit>) {
        const MOST_EDITS: usize = 200_000;
        let fix = &mut self.findings[finding].fix;
        fix.take_if(|fix| {
            fix.edits.extend(edits);
            fix.edits.len() > MOST_EDITS
        });
    }
}

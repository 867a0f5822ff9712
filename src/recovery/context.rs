//! The place where the strict parser found an error, and the questions that patterns and repairs ask about it.
//!
//! A position is an index into the tokens. Any past the last holds the end of the file, and so does one that
//! [`ErrorContext::back`] takes to before the first.

use std::cell::OnceCell;
use std::ops::Range;

use super::declared::Declared;
use super::dialect::Dialect;
use super::trial_parser::{NextErrorOffset, OpenRule, SEARCH_LIMIT};
use crate::diagnostics::catalogue::Value;
use crate::diagnostics::problems::Expected;
use crate::diagnostics::spelling;
use crate::parser::sets::{FIRST_CONDITION2, FIRST_EXPRESSION3, FIRST_STATEMENT, FIRST_TERM2};
use crate::parser::{Rule, SyntaxError};
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{Token, TokenSet};
use crate::source::Span;

/// Tokens that separate one simple statement, condition or declaration from the next.
pub(super) const BOUNDARIES: TokenSet = TokenSet::of(&[Semicolon, Begin, End, Then, Do, Else, Eof]);
pub(super) const ENDS_OPERAND: TokenSet = TokenSet::of(&[Ident, Number, CharLiteral, RightParen, RightIndex]);
pub(super) const COMPARATORS: TokenSet = FIRST_CONDITION2;
pub(super) const ARITHMETIC: TokenSet = FIRST_EXPRESSION3.union(FIRST_TERM2);

pub(super) struct ErrorContext<'a> {
    pub text: &'a str,
    /// Valid KPL up to `at`. The last is the end of the file.
    pub tokens: &'a [Token],
    /// The position of the token that could not be used.
    pub at: usize,
    pub error: SyntaxError,
    /// Outermost first.
    pub rules: &'a [OpenRule],
    pub declared: &'a Declared,
    /// Worked out when it is first needed.
    pub dialect: &'a OnceCell<Dialect>,
}

impl<'a> ErrorContext<'a> {
    pub fn token(&self, position: usize) -> Token {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    pub fn kind(&self, position: usize) -> TokenKind {
        self.token(position).kind
    }

    pub fn span(&self, position: usize) -> Span {
        self.token(position).span
    }

    pub fn span_of(&self, positions: Range<usize>) -> Span {
        self.span(positions.start).to(self.span(positions.end.saturating_sub(1).max(positions.start)))
    }

    pub fn text_of(&self, positions: Range<usize>) -> &'a str {
        &self.text[self.span_of(positions)]
    }

    /// The same text as a part of advice.
    pub fn kpl_of(&self, positions: Range<usize>) -> Value {
        Value::kpl(self.text_of(positions))
    }

    /// What was typed there.
    pub fn word(&self, position: usize) -> &'a str {
        &self.text[self.span(position)]
    }

    pub fn offset(&self, position: usize) -> u32 {
        self.span(position).start
    }

    pub fn starts_line(&self, position: usize) -> bool {
        self.token(position).layout.starts_line
    }

    pub fn indent(&self, position: usize) -> u8 {
        self.token(position).layout.indent
    }

    /// The position `distance` tokens before the error.
    pub fn back(&self, distance: usize) -> usize {
        self.at.checked_sub(distance).unwrap_or(self.tokens.len())
    }

    /// Whether the student typed tokens of these kinds from `position` on. Those that recovery inserted do not count.
    pub fn has(&self, position: usize, kinds: &[TokenKind]) -> bool {
        kinds.iter().zip(position..).all(|(&kind, at)| self.kind(at) == kind && !self.token(at).is_supplied())
    }

    /// Whether one of these names or stray symbols was typed there, in any letter case.
    pub fn is_word(&self, position: usize, words: &[&str]) -> bool {
        matches!(self.kind(position), Ident | Stray)
            && words.iter().any(|it| self.word(position).eq_ignore_ascii_case(it))
    }

    pub fn nearly_spells(&self, position: usize, keywords: &[TokenKind]) -> bool {
        let word = self.word(position);
        word.len() > 1 && keywords.iter().any(|keyword| spelling::distance(word, keyword.spelling()).is_some())
    }

    /// Whether the next token was typed right against this one.
    pub fn is_joined(&self, position: usize) -> bool {
        let (this, next) = (self.token(position), self.token(position + 1));
        this.span.end == next.span.start && !this.is_supplied() && !next.is_supplied()
    }

    pub fn expects(&self, kind: TokenKind) -> bool {
        self.error.expected == Expected::Token(kind.spelling())
    }

    /// The first position from `start` on that passes the test, unless it is `SEARCH_LIMIT` away.
    pub fn find(&self, start: usize, mut test: impl FnMut(usize) -> bool) -> Option<usize> {
        (start..self.tokens.len().min(start + SEARCH_LIMIT)).find(|&position| test(position))
    }

    /// The innermost rule.
    pub fn rule(&self) -> Rule {
        self.rules.last().map_or(Rule::Program, |open| open.rule)
    }

    pub fn innermost(&self, rules: &[Rule]) -> Option<OpenRule> {
        self.rules.iter().rfind(|open| rules.contains(&open.rule)).copied()
    }

    /// The innermost statement, declaration or list, and where it starts.
    pub fn construct(&self) -> (Rule, usize) {
        let is_part = |rule| {
            matches!(rule, Rule::Expression | Rule::Parenthesized | Rule::Index | Rule::Arguments | Rule::ArrayType)
        };
        self.rules.iter().rfind(|open| !is_part(open.rule)).map_or((Rule::Program, 0), |open| (open.rule, open.start))
    }

    /// Where the construct starts, if it is one of these.
    pub fn start_of(&self, rules: &[Rule]) -> Option<usize> {
        let (rule, start) = self.construct();
        rules.contains(&rule).then_some(start)
    }

    pub fn is_among_statements(&self) -> bool {
        self.innermost(&[Rule::Block]).is_some_and(|block| block.begin.is_some())
    }

    /// Whether a statement starts a line there, right after another one.
    pub fn lacks_semicolon_before(&self, position: usize) -> bool {
        let is_misspelt = self.kind(position + 1) != Assign && self.nearly_spells(position, &[End, Else]);
        self.starts_line(position)
            && FIRST_STATEMENT.contains(self.kind(position))
            && (self.kind(position) != Ident || !is_misspelt)
    }

    /// Where the next line or statement starts.
    pub fn next_start(&self, after: usize) -> usize {
        let starts = |next| self.starts_line(next) || BOUNDARIES.contains(self.kind(next - 1));
        self.find(after + 1, starts).unwrap_or(after + SEARCH_LIMIT / 2)
    }

    /// Whether a parser with this much progress has used the token at `position`.
    pub fn parser_passed(&self, progress: NextErrorOffset, position: usize) -> bool {
        progress > self.offset(position)
    }
}

//! The parser's own panic mode, for an error that nothing else explains.

use super::context::ErrorContext;
use super::correction::Correction;
use super::expectation::unrepaired;
use super::notes::Notes;
use super::trial_parser::TrialParser;
use crate::ast::{Ast, Nodes};
use crate::diagnostics::problems::Expected;
use crate::parser::{self, Observer, Reaction, Rule, SyntaxError};
use crate::scanner::Token;
use crate::scanner::TokenKind::{self, *};
use crate::source::Span;

/// An error within this many tokens after a skip was probably caused by the skip, and is not reported.
pub(super) const SILENT_TOKENS: usize = 2;

/// What panic mode does from an error up to the first token that it can use.
#[derive(Default)]
struct FirstPanic {
    has_started: bool,
    has_ended: bool,
    assumed: Vec<TokenKind>,
    skipped: usize,
}

impl Observer for FirstPanic {
    fn error(&mut self, _: SyntaxError) -> Reaction {
        self.has_started = true;
        if self.has_ended { Reaction::Halt } else { Reaction::Panic }
    }

    fn consume(&mut self, _: Token, _: Token) {
        self.has_ended = self.has_started;
    }

    fn assume(&mut self, kind: TokenKind) {
        if !self.has_ended {
            self.assumed.push(kind);
        }
    }

    fn skip(&mut self, _: Token) {
        self.skipped += 1;
    }
}

/// The tokens that panic mode assumes take the place of those that it skips.
pub(super) fn panic(context: &ErrorContext, trials: &TrialParser) -> Correction {
    let FirstPanic { assumed, skipped, .. } = trials.observe(context.tokens, context.at, FirstPanic::default());
    let (mut error, mut rule, skipped) = (context.error, context.rule(), context.at..context.at + skipped);
    // If nothing is skipped, the assumed token makes a better message than "expected an operator".
    if let (Expected::Term | Expected::Arguments, Some(&kind), true) =
        (error.expected, assumed.first(), skipped.is_empty())
    {
        error.expected = match kind {
            Semicolon => Expected::Separator,
            Equal => Expected::Comparator,
            _ => Expected::Token(kind.spelling()),
        };
        rule = context.rules.iter().rfind(|open| open.rule != Rule::Expression).map_or(rule, |open| open.rule);
    }
    let finding = unrepaired(error, rule, context.at.checked_sub(1).map(|previous| context.kind(previous)));
    let mut correction = Correction::of(is_worth_reporting(error).then_some(finding)).replace(skipped.clone(), assumed);
    // A missing heading does not make the text after it uncertain.
    if context.at > 0 || !skipped.is_empty() {
        correction.unchecked.push(Span::empty(error.previous.end));
    }
    if !context.is_among_statements() {
        correction.dropped_names = context.tokens[skipped.clone()].iter().map(|token| token.name).collect();
    }
    let line_end = skipped.clone().skip(1).find(|&at| context.starts_line(at) && error.expected != Expected::EndOfFile);
    // After a stray character, the scanner's messages say more than this one.
    if error.found.kind != Stray {
        correction
            .hidden_lexical_errors
            .push(Span::new(error.found.span.end, context.offset(line_end.unwrap_or(skipped.end))));
    }
    correction
}

/// The scanner has reported its own errors, and the student did not type what a correction inserted.
fn is_worth_reporting(error: SyntaxError) -> bool {
    !error.found.kind.is_error() && (!error.found.is_supplied() || error.found.kind == Eof)
}

/// Notes every error that the corrections have left.
struct RemainingPanics<'a> {
    notes: &'a mut Notes,
    most_errors: usize,
    rules: Vec<Rule>,
    previous: Option<TokenKind>,
    silent_tokens: usize,
}

impl Observer for RemainingPanics<'_> {
    fn enter(&mut self, rule: Rule) {
        self.rules.push(rule);
    }

    fn leave(&mut self, _: Rule, _: &mut Nodes) {
        self.rules.pop();
    }

    fn consume(&mut self, token: Token, _: Token) {
        (self.previous, self.silent_tokens) = (Some(token.kind), self.silent_tokens.saturating_sub(1));
    }

    fn error(&mut self, error: SyntaxError) -> Reaction {
        let finding = unrepaired(error, self.rules.last().copied().unwrap_or(Rule::Program), self.previous);
        self.notes.unchecked.push(finding.span);
        if error.expected == Expected::LessNesting || self.silent_tokens == 0 && is_worth_reporting(error) {
            self.notes.findings.push(finding);
        }
        if self.notes.findings.len() > self.most_errors { Reaction::Halt } else { Reaction::Panic }
    }

    fn skip(&mut self, token: Token) {
        self.silent_tokens = SILENT_TOKENS;
        if let Some(last) = self.notes.unchecked.last_mut() {
            *last = last.to(token.span);
        }
    }
}

/// The tree of the corrected tokens.
pub(super) fn parse_the_rest(text: &str, tokens: &[Token], notes: &mut Notes, most_errors: usize) -> Ast {
    let observer = RemainingPanics { notes, most_errors, rules: Vec::new(), previous: None, silent_tokens: 0 };
    let parser::Outcome { ast, error, .. } = parser::parse_tokens(text, tokens.iter().copied(), observer);
    notes.unread_from = error.map(|error| error.span().start);
    ast
}

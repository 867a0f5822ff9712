//! The parser's own panic mode, for an error that nothing else explains.

use super::mend::Mend;
use super::mender::Notes;
use super::probe::Prober;
use super::scene::Scene;
use super::site::due;
use crate::ast::{Ast, Nodes};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Due, Expected, Problem, Site, Syntax};
use crate::parser::{self, Observer, Reaction, Rule, SyntaxError};
use crate::scanner::Token;
use crate::scanner::TokenKind::{self, *};
use crate::source::Span;

/// An error this few tokens after a skip is more likely its echo than a new mistake.
pub(super) const QUIET_TOKENS: usize = 2;

/// What panic mode does from an error up to the first token that it can use.
#[derive(Default)]
struct OnePanic {
    has_started: bool,
    has_ended: bool,
    assumed: Vec<TokenKind>,
    skipped: usize,
}

impl Observer for OnePanic {
    fn error(&mut self, _: SyntaxError) -> Reaction {
        self.has_started = true;
        if self.has_ended { Reaction::Halt } else { Reaction::Panic }
    }

    fn consume(&mut self, _: Token, _: Token) {
        self.has_ended = self.has_started;
    }

    fn assume(&mut self, kind: TokenKind) {
        self.assumed.extend((!self.has_ended).then_some(kind));
    }

    fn skip(&mut self, _: Token) {
        self.skipped += 1;
    }
}

/// The tokens that panic mode assumes take the place of those that it skips.
pub(super) fn panic(scene: &Scene, prober: &Prober) -> Mend {
    let OnePanic { assumed, skipped, .. } = prober.observe(scene.tokens, scene.at, OnePanic::default());
    let (mut error, mut rule, skipped) = (scene.error, scene.rule(), scene.at..scene.at + skipped);
    // With nothing to skip, what was assumed says more than that a term cannot go on.
    if let (Expected::Term | Expected::Arguments, Some(&kind), true) =
        (error.expected, assumed.first(), skipped.is_empty())
    {
        error.expected = match kind {
            Semicolon => Expected::Separator,
            Equal => Expected::Comparator,
            _ => Expected::Token(kind.spelling()),
        };
        rule = scene.rules.iter().rfind(|open| open.rule != Rule::Expression).map_or(rule, |open| open.rule);
    }
    let finding = stuck(error, rule, scene.at.checked_sub(1).map(|previous| scene.kind(previous)));
    let mut mend = Mend::of(is_worth_reporting(error).then_some(finding)).replace(skipped.clone(), assumed);
    // A missing heading casts no doubt on what follows it.
    mend.doubts.extend((scene.at > 0 || !skipped.is_empty()).then_some(Span::empty(error.previous.end)));
    if !scene.is_among_statements() {
        mend.lost_names = scene.tokens[skipped.clone()].iter().map(|token| token.name).collect();
    }
    let line_end = skipped.clone().skip(1).find(|&at| scene.starts_line(at) && error.expected != Expected::EndOfFile);
    mend.explained.push(Span::new(error.found.span.end, scene.offset(line_end.unwrap_or(skipped.end))));
    // The scanner's word on the token itself stands.
    mend.explained.retain(|_| error.found.kind != Stray);
    mend
}

/// The scanner has reported its own errors, and nobody typed what a mend put in.
fn is_worth_reporting(error: SyntaxError) -> bool {
    !error.found.kind.is_error() && (!error.found.is_supplied() || error.found.kind == Eof)
}

/// Says no more than what was expected in `rule`, after a token of the kind `previous`.
pub(super) fn stuck(error: SyntaxError, rule: Rule, previous: Option<TokenKind>) -> Finding {
    let (problem, span) = match error.expected {
        Expected::Separator => return missing_semicolon(error.previous, error.found.span),
        Expected::Token("PROGRAM") if error.found.kind == Eof => (Syntax::EmptyFile, Span::empty(0)),
        expected => (
            Syntax::Stuck { due: due(expected, rule, previous), reserved: error.found.kind.is_keyword() },
            error.span(),
        ),
    };
    Finding::new(Problem::Syntax(problem), span)
}

pub(super) fn missing_semicolon(after: Span, before: Span) -> Finding {
    let due = Some(Due { expected: Expected::Token(";"), site: Some(Site::AfterStatement) });
    Finding::new(Problem::Syntax(Syntax::Missing { due, choices: vec![";"], after, before }), Span::empty(after.end))
}

/// Notes every error that the mends have left.
struct EveryPanic<'a> {
    notes: &'a mut Notes,
    most_errors: usize,
    rules: Vec<Rule>,
    previous: Option<TokenKind>,
    quiet_tokens: usize,
}

impl Observer for EveryPanic<'_> {
    fn enter(&mut self, rule: Rule) {
        self.rules.push(rule);
    }

    fn leave(&mut self, _: Rule, _: &mut Nodes) {
        self.rules.pop();
    }

    fn consume(&mut self, token: Token, _: Token) {
        (self.previous, self.quiet_tokens) = (Some(token.kind), self.quiet_tokens.saturating_sub(1));
    }

    fn error(&mut self, error: SyntaxError) -> Reaction {
        let finding = stuck(error, self.rules.last().copied().unwrap_or(Rule::Program), self.previous);
        self.notes.doubts.push(finding.span);
        if error.expected == Expected::LessNesting || self.quiet_tokens == 0 && is_worth_reporting(error) {
            self.notes.findings.push(finding);
        }
        if self.notes.findings.len() > self.most_errors { Reaction::Halt } else { Reaction::Panic }
    }

    fn skip(&mut self, token: Token) {
        self.quiet_tokens = QUIET_TOKENS;
        self.notes.doubts.last_mut().into_iter().for_each(|doubt| *doubt = doubt.to(token.span));
    }
}

/// The tree of the mended tokens.
pub(super) fn parse_the_rest(text: &str, tokens: &[Token], notes: &mut Notes, most_errors: usize) -> Ast {
    let observer = EveryPanic { notes, most_errors, rules: Vec::new(), previous: None, quiet_tokens: 0 };
    let parser::Outcome { ast, error, .. } = parser::parse_tokens(text, tokens.iter().copied(), observer);
    notes.unread_from = error.map(|error| error.span().start);
    ast
}

//! Error recovery beyond panic mode. It runs the parser, which knows nothing of it.
//!
//! A valid text costs one strict parse. A text with an error goes through three steps:
//!
//! 1. `lenient/` scans it again, reports the lexical mistakes, and gives the tokens that were meant.
//! 2. `driver.rs` runs the strict parser up to its first error, corrects the tokens there, and repeats. A correction
//!    comes from a pattern for a known mistake (`patterns/`), from a small repair (`repair/`), or else from
//!    `panic_mode.rs`. Each is tested by parsing ahead (`trial_parser.rs`).
//! 3. The corrected tokens are parsed into a tree. `damage.rs` tells the checker which parts of it are uncertain.
//!
//! A *correction* changes only the tokens, so that parsing can continue. A *repair* is a correction of one or two
//! tokens that was found by search. A *fix* is a list of *edits* to the student's text, and `--fix` applies it if it is
//! certain. Each pattern and lexical rule says whether its fix is certain, and `repair/doubt.rs` does for a repair.
//! A certain fix still becomes a suggestion if
//!
//! - it follows an unclosed quote (`repair/report.rs`) or a recent guess (`driver.rs`);
//! - it would remove a comment (this file);
//! - the checker finds an error there, or the indentation shows another grouping (`analysis/mod.rs`).

mod context;
mod correction;
mod damage;
mod declared;
mod dialect;
mod driver;
mod expectation;
mod lenient;
mod notes;
mod panic_mode;
mod patterns;
mod repair;
mod splice;
mod trial_parser;

pub(crate) use damage::Damage;
use lenient::LenientScan;
use notes::Notes;

use crate::ast::Ast;
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Problem, Syntax};
use crate::parser::{self, Outcome, Rule, SyntaxError, Unobserved};
use crate::scanner::{Scanner, Token, TokenKind};
use crate::source::{Span, is_line_break};

pub(crate) struct Parsed {
    pub ast: Ast,
    /// The lexical and syntax errors.
    pub findings: Vec<Finding>,
    pub damage: Damage,
}

/// Always gives a tree, with error nodes where needed. Each phase stops after `most_errors`.
pub(crate) fn parse(text: &str, most_errors: usize) -> Parsed {
    let mut scanner = Scanner::new(text);
    let Outcome { ast, error, .. } = parser::parse_scanning(text, &mut scanner, Unobserved);
    let Some(first_error) = error else { return Parsed { ast, findings: Vec::new(), damage: Damage::default() } };
    drop(ast);
    parse_faulty(text, scanner, 0, first_error, most_errors)
}

/// Reads a text in which the strict parser found an error, from `start` on: 0, or where a routine of the program starts.
pub(crate) fn parse_faulty<'a>(
    text: &'a str,
    mut scanner: Scanner<'a>,
    start: u32,
    first_error: SyntaxError,
    most_errors: usize,
) -> Parsed {
    scanner.move_to(start);
    let LenientScan { mut tokens, findings: mut lexical, dropped_names: names_from_directives, stopped_at } =
        lenient::scan(text, scanner, first_error.span(), most_errors);
    if start > 0 {
        let heading = [TokenKind::Program, TokenKind::Ident, TokenKind::Semicolon];
        tokens.splice(0..0, heading.map(|kind| Token::new(kind, Span::empty(start))));
    }
    let mut notes = driver::correct_all(text, &mut tokens);
    let ast = panic_mode::parse_the_rest(text, &tokens, &mut notes, most_errors);
    let Notes { findings: mut syntax, mut hidden_lexical_errors, mut unchecked, dropped_names, unread_from } = notes;

    if let Some(stopped_at) = stopped_at {
        syntax.retain(|finding| finding.span.end < stopped_at);
        syntax.push(Finding::new(Problem::Syntax(Syntax::TooMany(most_errors)), Span::empty(stopped_at)));
        unchecked.push(Span::empty(stopped_at));
    } else {
        hidden_lexical_errors.extend(unread_from.map(|from| Span::new(from + 1, u32::MAX)));
        remove_within(&mut lexical, hidden_lexical_errors);
    }
    let mut findings = one_for_each_place(lexical, syntax);
    report_on_the_line_of(first_error, &mut findings, text);
    for finding in &mut findings {
        finding.keep_comments(text);
    }
    let damage = Damage::new(unchecked, [dropped_names, names_from_directives].concat(), tokens, &ast);
    Parsed { ast, findings, damage }
}

/// What the lenient scanner finds, at most `most_errors` of it.
#[cfg(feature = "cli")]
pub(crate) fn lexical_findings(text: &str, most_errors: usize) -> Vec<Finding> {
    let scan = lenient::scan(text, Scanner::new(text), Span::empty(0), most_errors);
    let stop = scan
        .stopped_at
        .map(|stopped_at| Finding::new(Problem::Syntax(Syntax::TooMany(most_errors)), Span::empty(stopped_at)));
    scan.findings.into_iter().chain(stop).collect()
}

/// The tokens of the lenient scanner, up to its `most_errors`.
pub(crate) fn meant_tokens(text: &str, most_errors: usize) -> Vec<Token> {
    lenient::scan(text, Scanner::new(text), Span::empty(0), most_errors).tokens
}

fn remove_within(findings: &mut Vec<Finding>, mut spans: Vec<Span>) {
    spans.sort();
    findings.sort_by_key(|finding| finding.span.start);
    let (mut spans, mut hidden_until) = (spans.into_iter().peekable(), 0);
    findings.retain(|finding| {
        while let Some(span) = spans.next_if(|span| span.start <= finding.span.start) {
            hidden_until = span.end.max(hidden_until);
        }
        finding.span.start >= hidden_until
    });
}

/// A token that the scanner has reported and the parser cannot use either is still one mistake.
/// Writing that token in another way would not help, so it has no fix.
fn one_for_each_place(lexical: Vec<Finding>, syntax: Vec<Finding>) -> Vec<Finding> {
    let mut findings = lexical;
    findings.extend(syntax);
    findings.sort_by_key(|finding| (finding.span.start, !finding.span.is_empty()));
    findings.dedup_by(|later, first| {
        let same = later.span == first.span && matches!(first.problem, Problem::Lexical(_));
        if same {
            first.fix = None;
        }
        same
    });
    findings
}

/// Makes sure that some message points at the line where the strict parser stopped, or at that of the token before.
fn report_on_the_line_of(first_error: SyntaxError, findings: &mut Vec<Finding>, text: &str) {
    let from = text[..first_error.previous.start as usize].rfind(is_line_break).map_or(0, |at| at + 1);
    let found = first_error.found.span.start as usize;
    let lines = Span::of(from..text[found..].find(is_line_break).map_or(text.len(), |length| found + length));
    if findings.iter().any(|finding| lines.contains(Span::empty(finding.main_span(text).start))) {
        return;
    }
    match findings.first_mut() {
        Some(first) => first.noticed = Some(first_error.span()),
        None => findings.push(expectation::unrepaired(first_error, Rule::Program, None)),
    }
}

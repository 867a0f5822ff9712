//! Tokens to a tree, by recursive descent. Start reading in `grammar/`.
//!
//! A text is first parsed strictly, and a valid one costs no more than that. A faulty one is
//! scanned again leniently, its tokens are repaired where a small edit helps (`repair/`), and the
//! same parser runs over them with its error productions (`habits/`) and panic mode (`recovery.rs`).

mod cursor;
mod damage;
mod grammar;
mod habits;
mod input;
mod observer;
mod recovery;
mod repair;
pub(crate) mod sets;

use foldhash::HashSet;

use cursor::Mode;
pub(crate) use cursor::Outcome;
pub(crate) use damage::Damage;
use input::Spliced;
pub(crate) use observer::{Observer, Rule, Unobserved};
pub(crate) use recovery::SyntaxError;

use crate::ast::{Ast, Nodes};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Expected, Problem};
use crate::scanner::{LenientScan, scan_leniently};
use crate::source::{Span, is_line_break};

pub(crate) struct Parsed {
    pub ast: Ast,
    /// The lexical and syntax errors.
    pub findings: Vec<Finding>,
    pub damage: Damage,
}

/// Always gives a tree, with error nodes where needed.
pub(crate) fn parse(text: &str) -> Parsed {
    let Outcome { ast, error, .. } = parse_strictly(text, Unobserved);
    let Some(first_error) = error else { return Parsed { ast, findings: Vec::new(), damage: Damage::default() } };
    drop(ast);
    parse_faulty(text, first_error)
}

/// Stops at the first token that cannot be used, as the course's compiler does.
pub(crate) fn parse_strictly<O: Observer>(text: &str, observer: O) -> Outcome<O> {
    input::with_tokens(text, |tokens| cursor::run(text, tokens, observer, Mode::Strict, Nodes::default()))
}

fn parse_faulty(text: &str, first_error: SyntaxError) -> Parsed {
    let LenientScan { tokens, findings: mut lexical } = scan_leniently(text);
    let repaired = repair::repair(text, tokens);
    let mode = Mode::Tolerant { halt_from: usize::MAX };
    let outcome = cursor::run(text, Spliced::new(&repaired.tokens, &[]), Unobserved, mode, Nodes::default());
    let notes = outcome.notes;

    let explained: HashSet<u32> = notes.explained.into_iter().collect();
    let unread_from = outcome.error.map(|error| error.span().start).or(notes.trailing_text);
    lexical.retain(|finding| {
        !explained.contains(&finding.span.start) && unread_from.is_none_or(|from| finding.span.start <= from)
    });
    let syntax =
        repaired.findings.into_iter().filter(|finding| unread_from.is_none_or(|from| finding.span.start <= from));
    let too_deep = outcome.error.filter(|error| error.expected == Expected::LessNesting).map(|error| error.finding());
    let mut findings = one_for_each_place(lexical, syntax.chain(notes.findings).chain(too_deep));
    report_on_the_line_of(first_error, &mut findings, text);

    let doubts =
        repaired.doubts.into_iter().chain(notes.doubts).chain(outcome.error.map(|error| error.span())).collect();
    let damage = Damage::new(doubts, repaired.removed_names, &repaired.tokens, &outcome.ast);
    Parsed { ast: outcome.ast, findings, damage }
}

/// A token that the scanner has reported and the parser cannot use either is still one mistake.
fn one_for_each_place(lexical: Vec<Finding>, syntax: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let mut findings = lexical;
    findings.extend(syntax);
    findings.sort_by_key(|finding| (finding.span.start, !finding.span.is_empty()));
    findings.dedup_by(|later, first| {
        let same = later.span == first.span && matches!(first.problem, Problem::Lexical(_));
        if same {
            first.doubt_fix();
        }
        same
    });
    findings
}

/// Whatever recovery made of the first error, it is reported on the line of that token or the one before.
fn report_on_the_line_of(first_error: SyntaxError, findings: &mut Vec<Finding>, text: &str) {
    let from = text[..first_error.previous.start as usize].rfind(is_line_break).map_or(0, |at| at + 1);
    let found = first_error.found.span.start as usize;
    let lines = Span::of(from..text[found..].find(is_line_break).map_or(text.len(), |length| found + length));
    if findings.iter().any(|finding| lines.contains(Span::empty(finding.main_span(text).start))) {
        return;
    }
    match findings.first_mut() {
        Some(first) => first.noticed = Some(first_error.span()),
        None => findings.push(first_error.finding()),
    }
}

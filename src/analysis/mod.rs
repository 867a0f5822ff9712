//! Runs the phases in order: text in; tokens, tree, symbols and diagnostics out.

mod annotated;
mod one_pass;

pub use annotated::{Annotated, AnnotatedNode, BasicType, Definition, Occurrence, annotate};

use crate::ast::{Ast, Node};
use crate::diagnostics::problems::{Problem, Syntax};
use crate::diagnostics::render::{Counts, Report};
use crate::diagnostics::{Code, Diagnostic, Finding, Remark};
use crate::recovery::{self, Damage, Parsed};
use crate::scanner::{Scanner, TokenKind};
use crate::semantics::{self, Checked, Scope, SymbolTable};
use crate::source::{Position, Source, Span};

/// Checking stops after this many errors in one file, which bounds the memory that a file of rubbish takes.
pub(crate) const MOST_ERRORS: usize = 100_000;

/// A token with its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'a> {
    /// What it is.
    pub kind: TokenKind,
    /// As it was typed.
    pub text: &'a str,
    /// Its bytes in the source.
    pub span: Span,
    /// The line and column of its first character.
    pub position: Position,
}

/// The tokens of a text. A lexical error is a token too, and scanning goes on after it.
pub fn tokens(source: &Source) -> impl Iterator<Item = Token<'_>> {
    let locate =
        |span: Span, kind| Token { kind, text: &source.text()[span], span, position: source.position(span.start) };
    Scanner::new(source.text()).map(move |token| locate(token.span, token.kind))
}

/// The diagnostics for the error tokens among [`tokens`], at most `limit` of them.
pub(crate) fn lexical_report(source: &Source, limit: usize) -> Report<'_> {
    let text = source.text();
    let errors: Vec<Span> = Scanner::new(text).filter(|token| token.kind.is_error()).map(|token| token.span).collect();
    let mut findings =
        if errors.is_empty() { Vec::new() } else { recovery::lexical_findings(text, limit.max(MOST_ERRORS)) };
    // A comment of another language is marked at its opening, but explains the error tokens up to its end.
    findings.retain(|finding| {
        let edits = finding.fix.iter().flat_map(|fix| &fix.edits);
        let extent = edits.fold(finding.span, |extent, edit| extent.to(edit.span));
        finding.is_stop()
            || errors
                .get(errors.partition_point(|error| error.end <= extent.start))
                .is_some_and(|error| error.start < extent.end)
    });
    if findings.is_empty() {
        findings.extend(errors.iter().take(limit.max(MOST_ERRORS)).map(|&span| Finding::stray(span)));
    }
    report(source, &findings, &[], limit)
}

/// What is known about one program.
#[derive(Debug)]
pub struct Analysis<'a> {
    pub(crate) source: &'a Source,
    pub(crate) ast: Ast,
    pub(crate) table: SymbolTable,
    /// In the order of the text.
    pub(crate) findings: Vec<Finding>,
}

/// Scans and parses a program. The result has no scopes.
pub fn parse(source: &Source) -> Analysis<'_> {
    parse_up_to(source, MOST_ERRORS)
}

pub(crate) fn parse_up_to(source: &Source, most_errors: usize) -> Analysis<'_> {
    let Parsed { ast, findings, .. } = recovery::parse(source.text(), most_errors);
    Analysis::new(source, ast, SymbolTable::default(), findings, most_errors)
}

/// Scans and parses a program, and applies the static rules to whatever could be parsed.
pub fn check(source: &Source) -> Analysis<'_> {
    check_up_to(source, MOST_ERRORS)
}

fn check_up_to(source: &Source, most_errors: usize) -> Analysis<'_> {
    check_with(source, most_errors, |ast, text, damage, most| (semantics::check(ast, text, damage, most), ())).0
}

fn check_with<T>(
    source: &Source,
    most_errors: usize,
    checker: impl FnOnce(&Ast, &str, &Damage, usize) -> (Checked, T),
) -> (Analysis<'_>, T) {
    let Parsed { ast, mut findings, damage } = recovery::parse(source.text(), most_errors);
    let (Checked { table, findings: checked, mut suppressed, .. }, answers) =
        checker(&ast, source.text(), &damage, most_errors);
    suppressed.sort_by_key(|error| error.span.start);
    for finding in &mut findings {
        let Some(region) = damage.at(finding.span) else { continue };
        let first = suppressed.get(suppressed.partition_point(|error| error.span.start < region.start));
        first.filter(|error| error.span.start <= region.end).into_iter().for_each(|error| finding.learn_from(error));
    }
    doubt_fixes_against_layout(&mut findings, &checked);
    // A warning about a recovered tree could be false.
    let is_recovered = !findings.is_empty();
    findings.extend(
        checked.into_iter().filter(|finding| !finding.is_consequence() && (finding.is_error() || !is_recovered)),
    );
    (Analysis::new(source, ast, table, findings, most_errors), answers)
}

/// Where the layout shows another grouping than the tree has, a fix would make the wrong program valid.
fn doubt_fixes_against_layout(findings: &mut [Finding], checked: &[Finding]) {
    for misleading in checked.iter().filter_map(Finding::misleading_text) {
        let first = findings.partition_point(|finding| finding.span.start < misleading.start);
        findings[first..]
            .iter_mut()
            .take_while(|finding| finding.span.start <= misleading.end)
            .for_each(Finding::doubt_fix);
    }
}

/// What [`check`] would report, for a caller that needs no tree. A `limit` above [`MOST_ERRORS`] raises that.
pub(crate) fn check_and_report<'a>(source: &'a Source, allowed: &[Code], limit: usize) -> Report<'a> {
    let most_errors = limit.max(MOST_ERRORS);
    match one_pass::findings(source.text(), most_errors) {
        Some(findings) => report(source, &in_text_order(findings, source.text()), allowed, limit),
        None => check_up_to(source, most_errors).report(allowed, limit),
    }
}

impl<'a> Analysis<'a> {
    fn new(source: &'a Source, ast: Ast, table: SymbolTable, findings: Vec<Finding>, most_errors: usize) -> Self {
        let mut findings = in_text_order(findings, source.text());
        let mut errors = findings.iter().enumerate().filter(|(_, finding)| finding.is_error()).zip(0..);
        if let Some(((index, last), _)) = errors.find(|&((_, error), count)| error.is_stop() || count == most_errors) {
            let stop = Finding::new(Problem::Syntax(Syntax::TooMany(most_errors)), Span::empty(last.span.start));
            findings.splice(index.., [stop]);
        }
        Self { source, ast, table, findings }
    }

    /// Whether there are no errors. There may be warnings.
    pub fn is_valid(&self) -> bool {
        !self.findings.iter().any(Finding::is_error)
    }

    /// Every error and warning, in the order of the text. Each is worded only when it is asked for.
    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        self.findings.iter().map(|finding| describe(finding, self.source))
    }

    /// The root of the syntax tree.
    pub fn tree(&self) -> Node<'_> {
        Node::root(&self.ast, self.source.text())
    }

    /// The program's scope and then its routines', in the order of the text.
    pub fn scopes(&self) -> Vec<Scope> {
        semantics::scopes(&self.table, self.source.text())
    }

    pub(crate) fn report(&self, allowed: &[Code], limit: usize) -> Report<'a> {
        report(self.source, &self.findings, allowed, limit)
    }
}

fn describe(finding: &Finding, source: &Source) -> Diagnostic {
    let mut description = finding.describe(source.text());
    if source.may_be_misread(finding.span) {
        description = description.remark(Remark::NotUtf8);
    }
    Diagnostic { fix: finding.fix.clone(), ..description.into() }
}

fn in_text_order(mut findings: Vec<Finding>, text: &str) -> Vec<Finding> {
    findings.sort_by_cached_key(|finding| finding.main_span(text).start);
    // The names of a list such as `a, b : t` share one type, and so any mistake in it.
    findings.dedup_by(|later, first| {
        later.span == first.span && later.fix == first.fix && later.describe(text) == first.describe(text)
    });
    findings
}

/// The first `limit` errors, and the first `limit` of the warnings that are not `allowed`.
fn report<'a>(source: &'a Source, findings: &[Finding], allowed: &[Code], limit: usize) -> Report<'a> {
    let (mut counts, mut diagnostics) = (Counts::default(), Vec::new());
    for finding in findings.iter().filter(|finding| finding.warning().is_none_or(|code| !allowed.contains(&code))) {
        let count = if finding.is_error() { &mut counts.errors } else { &mut counts.warnings };
        *count += 1;
        if *count <= limit || finding.is_stop() {
            diagnostics.push(describe(finding, source));
        }
    }
    Report { path: source.name(), source: Some(source), diagnostics, counts }
}

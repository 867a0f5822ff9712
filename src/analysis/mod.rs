//! Runs the phases in order: text in; tokens, tree, symbols and diagnostics out.

mod annotated;
mod one_pass;

pub use annotated::{Annotated, AnnotatedNode, BasicType, Definition, Occurrence, annotate};

use crate::ast::{Ast, Node};
use crate::diagnostics::render::{Counts, Report};
use crate::diagnostics::{Code, Diagnostic, Finding};
use crate::parser::{self, Damage, Parsed};
use crate::scanner::{Scanner, TokenKind, scan_leniently};
use crate::semantics::{self, Checked, Scope, SymbolTable};
use crate::source::{Position, Source, Span};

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
    let mut findings = if errors.is_empty() { Vec::new() } else { scan_leniently(text).findings };
    // A comment of another language is marked at its opening, but explains the error tokens up to its end.
    findings.retain(|finding| {
        let edits = finding.fix.iter().flat_map(|fix| &fix.edits);
        let extent = edits.fold(finding.span, |extent, edit| extent.to(edit.span));
        errors
            .get(errors.partition_point(|error| error.end <= extent.start))
            .is_some_and(|error| error.start < extent.end)
    });
    if findings.is_empty() {
        findings.extend(errors.iter().map(|&span| Finding::stray(span)));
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
    let Parsed { ast, findings, .. } = parser::parse(source.text());
    Analysis::new(source, ast, SymbolTable::default(), findings)
}

/// Scans and parses a program, and applies the static rules to whatever could be parsed.
pub fn check(source: &Source) -> Analysis<'_> {
    check_with(source, |ast, text, damage| (semantics::check(ast, text, damage), ())).0
}

fn check_with<T>(source: &Source, checker: impl FnOnce(&Ast, &str, &Damage) -> (Checked, T)) -> (Analysis<'_>, T) {
    let Parsed { ast, mut findings, damage } = parser::parse(source.text());
    let (mut checked, answers) = checker(&ast, source.text(), &damage);
    checked.findings.retain(|finding| !finding.is_echo());
    if findings.is_empty() {
        return (Analysis::new(source, ast, checked.table, checked.findings), answers);
    }
    checked.muted.sort();
    for finding in &mut findings {
        if damage.at(finding.span).is_some_and(|region| checked.muted.binary_search(&region).is_ok()) {
            finding.doubt_fix();
        }
    }
    // A warning about a recovered tree could be false.
    findings.extend(checked.findings.into_iter().filter(Finding::is_error));
    (Analysis::new(source, ast, checked.table, findings), answers)
}

/// What [`check`] would report, for a caller that needs no tree.
pub(crate) fn check_and_report<'a>(source: &'a Source, allowed: &[Code], limit: usize) -> Report<'a> {
    match one_pass::warnings(source.text()) {
        Some(warnings) => report(source, &in_text_order(warnings, source.text()), allowed, limit),
        None => check(source).report(allowed, limit),
    }
}

impl<'a> Analysis<'a> {
    fn new(source: &'a Source, ast: Ast, table: SymbolTable, findings: Vec<Finding>) -> Self {
        Self { source, ast, table, findings: in_text_order(findings, source.text()) }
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
    let mut diagnostic = finding.describe(source.text());
    if source.may_be_misread(finding.span) {
        diagnostic.message += " (the file is not UTF-8, so this may be shown wrongly)";
    }
    diagnostic
}

fn in_text_order(mut findings: Vec<Finding>, text: &str) -> Vec<Finding> {
    findings.sort_by_cached_key(|finding| finding.main_span(text).start);
    // The names of a list such as `a, b : t` share one type, and so any mistake in it.
    findings.dedup_by(|later, first| later.span == first.span && later.describe(text) == first.describe(text));
    findings
}

/// The first `limit` errors, and the first `limit` of the warnings that are not `allowed`.
fn report<'a>(source: &'a Source, findings: &[Finding], allowed: &[Code], limit: usize) -> Report<'a> {
    let (mut counts, mut diagnostics) = (Counts::default(), Vec::new());
    for finding in findings.iter().filter(|finding| finding.warning().is_none_or(|code| !allowed.contains(&code))) {
        let count = if finding.is_error() { &mut counts.errors } else { &mut counts.warnings };
        *count += 1;
        if *count <= limit {
            diagnostics.push(describe(finding, source));
        }
    }
    Report { path: source.name(), source: Some(source), diagnostics, counts }
}

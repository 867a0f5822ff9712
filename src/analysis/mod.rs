//! Runs the phases in order: text in; tokens, tree, symbols and diagnostics out.

mod annotated;
#[cfg(feature = "cli")]
mod one_pass;
#[cfg(feature = "cli")]
mod report;

pub use annotated::{Annotated, AnnotatedNode, BasicType, Definition, Occurrence, annotate};
#[cfg(feature = "cli")]
pub(crate) use report::{check_and_report, lexical_report};

use crate::ast::{Ast, Node};
use crate::diagnostics::problems::{Problem, Syntax};
use crate::diagnostics::{Diagnostic, Finding, Remark};
use crate::recovery::{self, Damage, Parsed};
use crate::scanner::{Scanner, TokenKind};
use crate::semantics::{self, Checked, Scope, SymbolTable};
use crate::source::{Position, Source, Span};

/// Checking stops after this many errors in one file, which limits the memory needed for a file that is not KPL at all.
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
        if let Some(error) = first
            && error.span.start <= region.end
        {
            finding.learn_from(error);
        }
    }
    doubt_fixes_against_layout(&mut findings, &checked);
    // A warning about a recovered tree could be false.
    let is_recovered = !findings.is_empty();
    findings.extend(
        checked.into_iter().filter(|finding| !finding.is_consequence() && (finding.is_error() || !is_recovered)),
    );
    (Analysis::new(source, ast, table, findings, most_errors), answers)
}

/// Where the indentation shows a different grouping from the tree, a fix could make a wrong program valid.
fn doubt_fixes_against_layout(findings: &mut [Finding], checked: &[Finding]) {
    for misleading in checked.iter().filter_map(Finding::misleading_text) {
        let first = findings.partition_point(|finding| finding.span.start < misleading.start);
        findings[first..]
            .iter_mut()
            .take_while(|finding| finding.span.start <= misleading.end)
            .for_each(Finding::doubt_fix);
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

    /// Every error and warning, in the order of the text. Each message is made only when it is asked for.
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

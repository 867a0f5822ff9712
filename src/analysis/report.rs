//! The diagnostics of a file as the command line and the language server show them: counted, and cut at a limit.

use super::{Analysis, MOST_ERRORS, check_up_to, describe, in_text_order, one_pass};
use crate::diagnostics::render::{Counts, Report};
use crate::diagnostics::{Code, Finding};
use crate::recovery;
use crate::scanner::Scanner;
use crate::source::{Source, Span};

/// The diagnostics for the error tokens among [`tokens`](super::tokens), at most `limit` of them.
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

/// What [`check`](super::check) would report, for a caller that needs no tree. A `limit` above [`MOST_ERRORS`] raises that.
pub(crate) fn check_and_report<'a>(source: &'a Source, allowed: &[Code], limit: usize) -> Report<'a> {
    let most_errors = limit.max(MOST_ERRORS);
    match one_pass::findings(source.text(), most_errors) {
        Some(findings) => report(source, &in_text_order(findings, source.text()), allowed, limit),
        None => check_up_to(source, most_errors).report(allowed, limit),
    }
}

impl<'a> Analysis<'a> {
    pub(crate) fn report(&self, allowed: &[Code], limit: usize) -> Report<'a> {
        report(self.source, &self.findings, allowed, limit)
    }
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

//! Diagnostics in the protocol's form.

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString};

use super::document::Document;
use crate::diagnostics::catalogue::{Language, message};
use crate::diagnostics::render::Report;
use crate::diagnostics::{Code, Diagnostic, Label, Severity};

/// Of errors, and of warnings.
pub(super) const MOST_SHOWN: usize = 100;
const SOURCE: &str = "kplc";

pub(super) fn of(document: &Document) -> Vec<lsp_types::Diagnostic> {
    let checked = document.with_program(|program| list(document, &program.analysis.report(&[], MOST_SHOWN)));
    checked.unwrap_or_else(|error| list(document, &Report::unreadable("", error)))
}

fn list(document: &Document, report: &Report) -> Vec<lsp_types::Diagnostic> {
    let mut shown: Vec<_> = report.diagnostics.iter().map(|diagnostic| convert(document, diagnostic)).collect();
    if let Some(last) = shown.last().filter(|_| report.omitted() > 0) {
        shown.push(lsp_types::Diagnostic {
            severity: Some(DiagnosticSeverity::INFORMATION),
            source: Some(SOURCE.to_owned()),
            ..lsp_types::Diagnostic::new_simple(
                last.range,
                message!(NotShown, count = report.omitted()).render(Language::ENGLISH),
            )
        });
    }
    shown
}

pub(super) fn convert(document: &Document, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let related = |label: &Label| DiagnosticRelatedInformation {
        location: document.location(label.span),
        message: label.message.clone(),
    };
    lsp_types::Diagnostic {
        range: document.range(diagnostic.span),
        severity: Some(match diagnostic.code.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        source: Some(SOURCE.to_owned()),
        message: diagnostic.message_and_help(),
        related_information: (!diagnostic.related.is_empty()).then(|| diagnostic.related.iter().map(related).collect()),
        tags: (diagnostic.code == Code::UNUSED).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

//! Diagnostics in the protocol's form.

use gen_lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag};

use super::client::Client;
use super::document::Document;
use crate::diagnostics::catalogue::message;
use crate::diagnostics::render::Report;
use crate::diagnostics::{Code, Diagnostic, Label, Severity};

/// The most errors that are shown, and the most warnings.
pub(super) const MOST_SHOWN: usize = 100;
const SOURCE: &str = "kplc";

pub(super) fn of(document: &Document, client: Client) -> Vec<gen_lsp_types::Diagnostic> {
    let checked = document.with_program(|program| list(document, &program.analysis.report(&[], MOST_SHOWN), client));
    checked.unwrap_or_else(|error| list(document, &Report::unreadable("", error), client))
}

fn list(document: &Document, report: &Report, client: Client) -> Vec<gen_lsp_types::Diagnostic> {
    let mut shown: Vec<_> = report.diagnostics.iter().map(|diagnostic| convert(document, diagnostic, client)).collect();
    if let Some(last) = shown.last()
        && report.omitted() > 0
    {
        shown.push(gen_lsp_types::Diagnostic {
            severity: Some(DiagnosticSeverity::Information),
            source: Some(SOURCE.to_owned()),
            range: last.range,
            message: message!(NotShown, count = report.omitted()).render(client.language).into(),
            ..Default::default()
        });
    }
    shown
}

pub(super) fn convert(document: &Document, diagnostic: &Diagnostic, client: Client) -> gen_lsp_types::Diagnostic {
    let diagnostic = diagnostic.in_language(client.language);
    let related = |label: &Label| DiagnosticRelatedInformation {
        location: document.location(label.span),
        message: label.message.clone(),
    };
    let has_related = client.related_information && !diagnostic.related.is_empty();
    gen_lsp_types::Diagnostic {
        range: document.range(diagnostic.span),
        severity: Some(match diagnostic.code.severity() {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
        }),
        code: Some(diagnostic.code.to_string().into()),
        source: Some(SOURCE.to_owned()),
        message: diagnostic.message_and_help().into(),
        related_information: has_related.then(|| diagnostic.related.iter().map(related).collect()),
        tags: (client.unnecessary_tag && diagnostic.code == Code::UNUSED).then(|| vec![DiagnosticTag::Unnecessary]),
        ..Default::default()
    }
}

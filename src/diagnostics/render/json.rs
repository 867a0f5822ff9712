//! Our own JSON, as docs/json.md describes it.

use std::io::{self, Write};

use serde::Serialize;

use super::Report;
use crate::diagnostics::Diagnostic;
use crate::printing::json::{Location, Streamed, VERSION};
use crate::source::{Source, Span};

pub(super) const CLOSING: &str = "]}";

pub(super) fn write_opening(out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"version":{VERSION},"files":["#)
}

#[derive(Serialize)]
struct File<'a, D> {
    path: &'a str,
    errors: usize,
    warnings: usize,
    omitted: usize,
    diagnostics: D,
}

#[derive(Serialize)]
struct Entry<'a> {
    code: &'static str,
    severity: String,
    message: &'a str,
    span: Option<Location>,
    label: &'a str,
    related: Vec<Related<'a>>,
    help: Option<&'a str>,
    fix: Option<Fix<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    span: Option<Location>,
    message: &'a str,
}

#[derive(Serialize)]
struct Fix<'a> {
    certain: bool,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    span: Option<Location>,
    text: &'a str,
}

pub(super) fn write(out: &mut Vec<u8>, report: &Report) -> io::Result<()> {
    let file = File {
        path: report.path,
        errors: report.counts.errors,
        warnings: report.counts.warnings,
        omitted: report.omitted(),
        diagnostics: Streamed(|| report.diagnostics.iter().map(|diagnostic| entry(report.source, diagnostic))),
    };
    Ok(serde_json::to_writer(out, &file)?)
}

fn entry<'a>(source: Option<&Source>, diagnostic: &'a Diagnostic) -> Entry<'a> {
    let locate = |span: Span| source.map(|source| Location::new(source, span));
    Entry {
        code: diagnostic.code.as_str(),
        severity: diagnostic.code.severity().to_string(),
        message: &diagnostic.message,
        span: locate(diagnostic.span),
        label: &diagnostic.label,
        related: diagnostic
            .related
            .iter()
            .map(|label| Related { span: locate(label.span), message: &label.message })
            .collect(),
        help: diagnostic.help.as_deref(),
        fix: diagnostic.fix.as_ref().map(|fix| Fix {
            certain: fix.certain,
            edits: fix.edits.iter().map(|edit| Edit { span: locate(edit.span), text: &edit.text }).collect(),
        }),
    }
}

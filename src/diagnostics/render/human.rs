//! Source lines with labels, drawn by codespan-reporting.

use std::io::{self, Write};

use codespan_reporting::diagnostic::{self as codespan, Label};
use codespan_reporting::term::{self, termcolor::Ansi};

use super::Report;
use super::excerpt::Excerpt;
use crate::diagnostics::{Diagnostic, Severity};
use crate::printing::escape::printable;

pub(super) fn write(out: &mut Vec<u8>, report: &Report, colour: bool) -> io::Result<()> {
    let config = term::Config::default();
    let path = printable(report.path);
    for diagnostic in &report.diagnostics {
        let mut drawing = heading(diagnostic);
        let mut excerpt = Excerpt::empty(&path);
        if let Some(source) = report.source {
            let spans: Vec<_> =
                [diagnostic.span].into_iter().chain(diagnostic.related.iter().map(|label| label.span)).collect();
            let ranges = excerpt.show(source, &spans);
            drawing.labels.push(Label::primary((), ranges[0].clone()).with_message(&diagnostic.label));
            let related = diagnostic.related.iter().zip(&ranges[1..]);
            drawing
                .labels
                .extend(related.map(|(label, range)| Label::secondary((), range.clone()).with_message(&label.message)));
        } else {
            drawing.message = format!("{path}: {}", drawing.message);
        }
        let start = out.len();
        let drawn = if colour {
            term::emit_to_write_style(&mut Ansi::new(&mut *out), &config, &excerpt, &drawing)
        } else {
            term::emit_to_io_write(out, &config, &excerpt, &drawing)
        };
        drawn.map_err(io::Error::other)?;
        super::heading::translate(out, start, diagnostic);
    }
    out.flush()
}

fn heading(diagnostic: &Diagnostic) -> codespan::Diagnostic<()> {
    let severity = match diagnostic.code.severity() {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(&diagnostic.message)
        .with_notes(diagnostic.help_line().into_iter().collect())
}

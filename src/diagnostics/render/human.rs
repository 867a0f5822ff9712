//! Source lines with labels, drawn by codespan-reporting.

use std::io::{self, Write};

use codespan_reporting::diagnostic::{self as codespan, Label};
use codespan_reporting::term::{self, DisplayStyle, termcolor::Ansi};

use super::excerpt::Excerpt;
use super::grouping::{Group, groups};
use super::{Report, heading};
use crate::diagnostics::Severity;
use crate::diagnostics::catalogue::message;
use crate::printing::escape::printable;

pub(super) fn write(out: &mut Vec<u8>, report: &Report, colour: bool) -> io::Result<()> {
    let (brief, full): (Vec<_>, Vec<_>) = groups(&report.diagnostics).into_iter().partition(|group| group.is_brief);
    for group in &full {
        draw(out, report, group, colour)?;
    }
    if let Some(group) = brief.first() {
        let count: usize = brief.iter().map(Group::count).sum();
        writeln!(out, "{}", message!(FixableHeading, count).render(group.first.language))?;
        for group in &brief {
            draw(out, report, group, colour)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn draw(out: &mut Vec<u8>, report: &Report, group: &Group, colour: bool) -> io::Result<()> {
    let (diagnostic, path) = (group.first, printable(report.path));
    let severity = match diagnostic.code.severity() {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let mut drawing = codespan::Diagnostic::new(severity).with_code(diagnostic.code).with_message(&diagnostic.message);
    drawing.notes.extend(diagnostic.help_line());
    let mut excerpt = Excerpt::empty(&path);
    if let Some(source) = report.source {
        let spans: Vec<_> =
            [diagnostic.span].into_iter().chain(diagnostic.related.iter().map(|label| label.span)).collect();
        let ranges = excerpt.show(source, &spans);
        drawing.labels.push(Label::primary((), ranges[0].clone()).with_message(&diagnostic.label));
        for (label, range) in diagnostic.related.iter().zip(&ranges[1..]) {
            drawing.labels.push(Label::secondary((), range.clone()).with_message(&label.message));
        }
        match group.places(source) {
            Some(places) if group.is_brief => drawing.message = format!("{} ({places})", drawing.message),
            Some(places) => drawing.notes.extend(group.other_helps(source).into_iter().chain([places])),
            None => {}
        }
    } else {
        drawing.message = format!("{path}: {}", drawing.message);
    }
    let display_style = if group.is_brief { DisplayStyle::Short } else { DisplayStyle::Rich };
    let config = term::Config { display_style, ..term::Config::default() };
    let start = out.len();
    let drawn = if colour {
        term::emit_to_write_style(&mut Ansi::new(&mut *out), &config, &excerpt, &drawing)
    } else {
        term::emit_to_io_write(out, &config, &excerpt, &drawing)
    };
    drawn.map_err(io::Error::other)?;
    heading::translate(out, start, diagnostic);
    Ok(())
}

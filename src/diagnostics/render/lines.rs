//! The formats with one line a diagnostic.

use std::io::{self, Write};

use super::Report;
use crate::printing::escape::printable;

pub(super) fn write_short(out: &mut Vec<u8>, report: &Report) -> io::Result<()> {
    let path = printable(report.path);
    for diagnostic in &report.diagnostics {
        let (position, code) = (report.position(diagnostic.span.start), diagnostic.code);
        writeln!(out, "{path}:{position}: {}[{code}]: {}", code.severity(), diagnostic.message)?;
    }
    Ok(())
}

/// Workflow commands, which GitHub Actions shows beside the code.
pub(super) fn write_github(out: &mut Vec<u8>, report: &Report) -> io::Result<()> {
    let escape = |text: &str| printable(text).replace('%', "%25");
    let file = escape(&report.portable_path()).replace(':', "%3A").replace(',', "%2C");
    for diagnostic in &report.diagnostics {
        let (start, end) = (report.position(diagnostic.span.start), report.position(diagnostic.span.end));
        write!(out, "::{} file={file},line={},endLine={}", diagnostic.code.severity(), start.line, end.line)?;
        // Columns are allowed only within one line.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        write!(out, ",title={}::{}", diagnostic.code, escape(&diagnostic.message))?;
        if let Some(help) = diagnostic.help_line() {
            write!(out, "%0A{}", escape(&help))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

//! Joins the reports of several files.

use std::io::{self, Write};

use super::{Format, json, sarif};

/// Joins rendered files into one output.
pub(crate) struct Printer<'a> {
    out: &'a mut dyn Write,
    format: Format,
    is_first: bool,
}

impl<'a> Printer<'a> {
    pub fn start(out: &'a mut dyn Write, format: Format) -> io::Result<Self> {
        match format {
            Format::Json => json::write_opening(out)?,
            Format::Sarif => sarif::write_opening(out)?,
            Format::Human | Format::Short | Format::Github => {}
        }
        Ok(Self { out, format, is_first: true })
    }

    pub fn print(&mut self, rendered: &[u8]) -> io::Result<()> {
        let is_array = matches!(self.format, Format::Json | Format::Sarif);
        if is_array && !rendered.is_empty() && !std::mem::take(&mut self.is_first) {
            self.out.write_all(b",")?;
        }
        self.out.write_all(rendered)
    }

    pub fn finish(self) -> io::Result<()> {
        match self.format {
            Format::Json => writeln!(self.out, "{}", json::CLOSING)?,
            Format::Sarif => writeln!(self.out, "{}", sarif::CLOSING)?,
            Format::Human | Format::Short | Format::Github => {}
        }
        self.out.flush()
    }
}

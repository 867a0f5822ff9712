//! A class's marks, for people, spreadsheets and other programs.

mod causes;
mod feedback;
mod html;
mod json;
mod junit;
mod note;
mod spreadsheet;
mod summary;
mod workbook;

use std::io::{self, Write};

pub(crate) use feedback::write_feedback;

use super::marks::Graded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// The class, and the cases most often failed
    Table,
    /// One row a student, for a spreadsheet
    Csv,
    /// The same as an Excel workbook, which opens rightly in any language
    Xlsx,
    /// One page with the spread of marks, students by topic, and their feedback
    Html,
    /// Every mark with its feedback
    Json,
    /// JUnit XML, for CI servers
    Junit,
    /// Gradescope's results.json, for one submission
    Gradescope,
}

pub(crate) fn write(out: &mut dyn Write, class: &[Graded], format: Format) -> io::Result<()> {
    match format {
        Format::Table => summary::write(out, class),
        Format::Csv => spreadsheet::write(out, class),
        Format::Xlsx => workbook::write(out, class),
        Format::Html => html::write(out, class),
        Format::Json => json::write(out, class),
        Format::Junit => junit::write(out, class),
        Format::Gradescope => class.iter().try_for_each(|graded| json::write_gradescope(out, graded)),
    }
}

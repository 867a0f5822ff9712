//! A class's marks, for people, spreadsheets and other programs.

mod feedback;
mod json;
mod junit;
mod spreadsheet;
mod summary;

use std::io::{self, Write};

pub(crate) use feedback::write_feedback;

use super::marks::Graded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// The class, and the cases most often failed
    Table,
    /// One row a student, for a spreadsheet
    Csv,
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
        Format::Json => json::write(out, class),
        Format::Junit => junit::write(out, class),
        Format::Gradescope => class.iter().try_for_each(|graded| json::write_gradescope(out, graded)),
    }
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

/// Why a submission lost points, in one line.
fn note(graded: &Graded) -> String {
    let mut failures = graded.failures();
    match (&graded.problem, failures.next(), failures.count()) {
        (Some(problem), ..) => first_line(problem).to_owned(),
        (None, None, _) => String::new(),
        (None, Some(first), 0) => format!("failed {}", first.name),
        (None, Some(first), more) => format!("failed {}, and {more} more", first.name),
    }
}

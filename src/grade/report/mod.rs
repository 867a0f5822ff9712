//! A class's marks, for people, spreadsheets and other programs.

mod causes;
mod feedback;
mod html;
mod json;
mod junit;
mod spreadsheet;
mod summary;
mod workbook;

use std::cmp::Reverse;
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

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

/// Why a submission lost points, in one line: the costliest cause, or else the first failure.
fn note(graded: &Graded) -> String {
    let mut groups = causes::groups(graded);
    groups.retain(|group| !group.lead().has_passed());
    groups.sort_by_key(|group| group.lead().cause.as_ref().map(|_| Reverse(group.loss())));
    let first = match (&graded.problem, groups.first()) {
        (Some(problem), _) => return first_line(problem).to_owned(),
        (None, None) => return String::new(),
        (None, Some(group)) => match (&group.lead().cause, group.marks.len()) {
            (Some(cause), cases @ 2..) => format!("{cause} in {cases} cases"),
            _ => format!("failed {}", group.lead().name),
        },
    };
    if groups.len() == 1 { first } else { format!("{first}, and {} more", groups.len() - 1) }
}

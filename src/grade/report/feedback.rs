//! What a student is told.

use std::path::Path;

use super::causes::{Group, cause_with_place, groups};
use crate::grade::intake::UniqueNames;
use crate::grade::marks::{Graded, Mark};
use crate::grade::points::Points;
use crate::printing::escape::printable;
use crate::printing::words::counted;
use crate::source::write_atomically;

/// In characters, which take up to four of a file name's 255 bytes.
const LONGEST_FILE_NAME: usize = 60;
const OTHER_CASES_NAMED: usize = 5;
/// Windows keeps these names for devices, also with an ending or a digit after them.
const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "COM", "LPT"];

/// Writes a file for each student, and returns what went wrong with any of them.
pub(crate) fn write_feedback(folder: &Path, class: &[Graded]) -> Vec<String> {
    let mut names = UniqueNames::default();
    let write = |graded: &Graded| {
        let path = folder.join(names.claim(&file_stem(&graded.name)) + ".txt");
        let written = write_atomically(&path, text(graded).as_bytes());
        written.err().map(|error| format!("cannot write {}: {error}", path.display()))
    };
    class.iter().filter_map(write).collect()
}

fn file_stem(name: &str) -> String {
    let safe = |c: char| if c.is_control() || r#"/\:*?"<>|"#.contains(c) { '_' } else { c };
    let stem: String = name.trim_start_matches('.').chars().map(safe).take(LONGEST_FILE_NAME).collect();
    let base = stem.split('.').next().unwrap_or_default().trim_end_matches(|c: char| c.is_ascii_digit());
    if stem.is_empty() || DEVICES.iter().any(|device| device.eq_ignore_ascii_case(base)) {
        format!("_{stem}")
    } else {
        stem
    }
}

pub(super) fn text(graded: &Graded) -> String {
    let mut text = format!("{}: {}/{}\n", printable(&graded.name), graded.score(), graded.max_score());
    text.extend(graded.subtotal_line().into_iter().chain(graded.review_lines()).map(|line| line + "\n"));
    text.extend(graded.choice_lines().map(|choice| format!("{choice}\n")));
    if let Some(problem) = &graded.problem {
        text += &format!("\n{problem}\n");
    }
    for group in groups(graded) {
        text += &format!("\n{}\n", heading(&group));
        text.extend(body(&group).lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n"));
    }
    text
}

pub(super) fn heading(group: &Group) -> String {
    let lead = group.lead();
    match cause_with_place(lead) {
        Some(cause) if group.loss() == Points::ZERO => format!("{cause}: advice only, which costs nothing"),
        Some(cause) => format!("{cause}: -{} in {}", group.loss(), counted(group.marks.len(), "case")),
        None => format!("{} ({}/{})", lead.name, lead.score, lead.max_score),
    }
}

/// The smallest case in full, and the names of the next.
pub(super) fn body(group: &Group) -> String {
    let (lead, others) = (group.lead(), &group.marks[1..]);
    let name = lead.cause.as_ref().map(|_| format!("{}\n", lead.title()));
    let named = others.iter().take(OTHER_CASES_NAMED).map(|mark| format!("\nalso {}", mark.title()));
    let rest = (others.len() > OTHER_CASES_NAMED).then(|| format!("\nand {} more", others.len() - OTHER_CASES_NAMED));
    name.into_iter().chain([details(lead)]).chain(named).chain(rest).collect()
}

/// For a report that names each mark after its case, and so must say when the program is the twin.
pub(super) fn explanation(mark: &Mark) -> String {
    if mark.title() == mark.name { details(mark) } else { format!("{}\n{}", mark.title(), details(mark)) }
}

/// A mark's feedback, and the program that it is about.
fn details(mark: &Mark) -> String {
    let mut text = mark.feedback.clone();
    let Some(evidence) = &mark.evidence else { return text };
    if let Some(location) = &evidence.location {
        text += &format!("\n{}", location.explanation);
    }
    for (line, number) in evidence.program.lines().zip(1..) {
        // A tab is one column, as in the positions.
        text += &format!("\n{number:>4} | {}", printable(&line.replace('\t', " ")));
    }
    if let Some(listing) = &evidence.listing {
        text += &format!("\nits code:\n{}", listing.trim_end());
    }
    text
}

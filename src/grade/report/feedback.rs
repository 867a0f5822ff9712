//! What a student is told.

use std::path::Path;

use crate::grade::marks::{Graded, Mark, NOT_RUN};
use crate::grade::submission::UniqueNames;
use crate::printing::escape::printable;
use crate::source::write_atomically;

/// In characters, which take up to four of a file name's 255 bytes.
const LONGEST_FILE_NAME: usize = 60;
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
    text.extend(graded.choices.iter().map(|choice| format!("{choice}\n")));
    if let Some(problem) = &graded.problem {
        text += &format!("\n{problem}\n");
    }
    for mark in graded.marks.iter().filter(|mark| !mark.feedback.is_empty() && mark.feedback != NOT_RUN) {
        text += &format!("\n{} ({}/{})\n", mark.name, mark.score, mark.max_score);
        text.extend(explanation(mark).lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n"));
    }
    text
}

/// A mark's feedback, and the program that it is about.
pub(super) fn explanation(mark: &Mark) -> String {
    let lines = mark.program.iter().flat_map(|program| program.lines()).zip(1..);
    // A tab is one column, as in the positions.
    let listing = lines.map(|(line, number)| format!("\n{number:>4} | {}", printable(&line.replace('\t', " "))));
    mark.feedback.clone() + &listing.collect::<String>()
}

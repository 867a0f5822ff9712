//! Finds and reads the programs that a student handed in.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};

use super::rubric::position_of;
use crate::grade::intake::{archive_stem, files_under};
use crate::grade::marks::{Choice, excerpt};
use crate::printing::escape::printable;
use crate::printing::words::listed;
use crate::source::{ReadError, Source, find_programs, is_litter, is_program};

/// Far above any coursework, and small enough that no file holds up the class.
const LARGEST_FILE: u64 = 1 << 20;
const UNPACK: &str = "unpack it first";

/// One entry for each expected file, or one for all the programs if none is expected.
pub(super) fn collect(
    submission: &Path,
    expected: &[String],
    choices: &mut Vec<Choice>,
) -> Vec<Result<Vec<Source>, String>> {
    let is_folder = submission.is_dir();
    let (mut paths, mut trouble) = (Vec::new(), None);
    for found in if is_folder { find_programs(submission) } else { vec![Ok(submission.to_owned())] } {
        match found {
            Ok(path) => paths.push(path),
            Err((_, error)) => trouble = Some(error.to_string()),
        }
    }
    paths.sort_by_key(|path| (path.components().count(), path.clone()));
    let read = |path: &PathBuf| read(submission, path);
    let instead = |wanted| handed_in_instead(submission, expected, wanted).unwrap_or_default();
    // A file that is handed in alone bears its student's name.
    if expected.is_empty() || expected.len() == 1 && !is_folder {
        let trouble = trouble.filter(|_| paths.is_empty()).map(|trouble| trouble + &instead(""));
        return vec![trouble.map_or_else(|| paths.iter().map(read).collect(), Err)];
    }
    let find = |(index, name)| {
        let mut namesakes = paths.iter().filter(|path| position_of(expected, &file_name(path)) == Some(index));
        let path = namesakes.next().ok_or_else(|| format!("{name} is missing{}", instead(String::as_str(name))))?;
        let others = listed(namesakes.map(|path| name_inside(submission, path)), "and");
        if !others.is_empty() {
            let text = format!("took {}; passed over {others}", name_inside(submission, path));
            choices.push(Choice::doubtful(excerpt(&text)));
        }
        Ok(vec![read(path)?])
    };
    expected.iter().enumerate().map(find).collect()
}

/// Names the file that is likeliest to be meant for the one that is `wanted`.
fn handed_in_instead(submission: &Path, expected: &[String], wanted: &str) -> Option<String> {
    let is_hidden = |path: &PathBuf| {
        let inside = path.strip_prefix(submission).unwrap_or(path);
        inside.iter().any(|part| is_litter(part) || part.as_encoded_bytes().starts_with(b"."))
    };
    let names = files_under(submission).filter(|path| !is_hidden(path)).map(|path| file_name(&path));
    let name = names.filter(|name| position_of(expected, name).is_none()).max_by_key(|name| {
        let is_alike = name.to_lowercase().contains(&wanted.to_lowercase());
        (is_alike, is_program(name.as_ref()), archive_stem(name).is_some(), Reverse(name.clone()))
    })?;
    let advice = archive_stem(&name).map(|_| format!("; {UNPACK}")).unwrap_or_default();
    Some(format!(", but {} was handed in{advice}", printable(&name)))
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// From the submission down, as its student knows it.
fn name_inside(submission: &Path, path: &Path) -> String {
    let inside = path.strip_prefix(submission).ok().filter(|inside| !inside.as_os_str().is_empty());
    inside.map_or_else(|| file_name(path), |inside| inside.to_string_lossy().into_owned())
}

fn read(submission: &Path, path: &Path) -> Result<Source, String> {
    let name = name_inside(submission, path);
    let packed = archive_stem(&name).map(|_| format!("this is an archive; {UNPACK}"));
    let refuse = |cause: &str| printable(&format!("{name}: {}", packed.as_deref().unwrap_or(cause))).into_owned();
    let unreadable = |error: std::io::Error| refuse(&ReadError::from(error).to_string());
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        return Err(refuse("this is not a regular file"));
    }
    if metadata.len() > LARGEST_FILE {
        return Err(refuse(&format!("this file is larger than the limit of {} MiB", LARGEST_FILE >> 20)));
    }
    // Feedback quotes the file, and so would show a student whatever a link points to.
    if !path.canonicalize().map_err(unreadable)?.starts_with(submission.canonicalize().map_err(unreadable)?) {
        return Err(refuse("this is a link to a file outside the submission"));
    }
    Source::from_bytes(name.as_str(), fs::read(path).map_err(unreadable)?).map_err(|error| refuse(&error.to_string()))
}

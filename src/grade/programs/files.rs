//! Finds and reads the programs that a student handed in.

use std::fs;
use std::path::{Path, PathBuf};

use super::rubric::position_of;
use crate::printing::escape::printable;
use crate::source::{ReadError, Source, find_programs};

/// Far above any coursework, and small enough that no file holds up the class.
const LARGEST_FILE: u64 = 1 << 20;

/// One entry for each expected file, or one for all the programs if none is expected.
pub(super) fn collect(submission: &Path, expected: &[String]) -> Vec<Result<Vec<Source>, String>> {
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
    // A file that is handed in alone bears its student's name.
    if expected.is_empty() || expected.len() == 1 && !is_folder {
        return vec![trouble.filter(|_| paths.is_empty()).map_or_else(|| paths.iter().map(read).collect(), Err)];
    }
    let unexpected = paths.iter().map(|path| file_name(path)).find(|name| position_of(expected, name).is_none());
    let others = unexpected.map(|name| format!(", but {} was handed in", printable(&name))).unwrap_or_default();
    let find = |(index, name)| {
        let is_it = |path: &&PathBuf| position_of(expected, &file_name(path)) == Some(index);
        let path = paths.iter().find(is_it).ok_or_else(|| format!("{name} is missing{others}"))?;
        Ok(vec![read(path)?])
    };
    expected.iter().enumerate().map(find).collect()
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The source is named from the submission down, as its student knows it.
fn read(submission: &Path, path: &Path) -> Result<Source, String> {
    let inside = path.strip_prefix(submission).ok().filter(|inside| !inside.as_os_str().is_empty());
    let name = inside.map_or_else(|| file_name(path), |inside| inside.to_string_lossy().into_owned());
    let refuse = |cause: &str| printable(&format!("{name}: {cause}")).into_owned();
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

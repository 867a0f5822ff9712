//! Some compilers ignore their argument and open a fixed path, or write their results to a fixed file.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use super::process::replace_file;
use crate::grade::build::{Candidate, Launch};
use crate::grade::intake::{files_under, is_inside};
use crate::platform::is_executable;

const MOST_PATHS_TRIED: usize = 6;

#[derive(Clone, Default)]
pub(super) struct FixedPaths {
    /// Where it reads the program, as its source spells it.
    pub input: Option<String>,
    /// Where it writes its results.
    pub output: Option<PathBuf>,
}

/// The string literals of a project that look like the path of a text file, those of KPL files first.
pub(super) fn paths_in_source(project: &Candidate) -> Vec<String> {
    let lines = project.files().flat_map(|file| file.code.lines()).filter(|line| !line.contains("include"));
    let literals = lines.flat_map(|line| line.split('"').skip(1).step_by(2));
    let mut paths: Vec<String> =
        literals.filter(|text| is_file_name(text)).map(|it| it.replace("\\\\", "\\")).collect();
    paths.sort_by_key(|path| (!path.to_lowercase().ends_with(".kpl"), path.clone()));
    paths.dedup();
    paths.truncate(MOST_PATHS_TRIED);
    paths
}

fn is_file_name(text: &str) -> bool {
    let Some((stem, extension)) = text.rsplit_once('.') else { return false };
    let is_extension = (1..=4).contains(&extension.len()) && extension.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_extension && !stem.is_empty() && !text.contains('%')
}

/// The files in the copy of the submission that were written since `start`.
pub(super) fn files_written_since(launch: &Launch, start: SystemTime) -> Vec<PathBuf> {
    let is_new = |path: &PathBuf| path.metadata().and_then(|file| file.modified()).is_ok_and(|time| time > start);
    let files = launch.copy().into_iter().flat_map(files_under);
    files.filter(|path| is_new(path) && !is_executable(path)).take(MOST_PATHS_TRIED).collect()
}

/// Puts a program at a path that is relative to the compiler's folder. It fails if that leads out of the copy.
pub(super) fn write_input(launch: &Launch, path: &str, program: &[u8]) -> io::Result<()> {
    let copy = launch.copy().ok_or(io::ErrorKind::PermissionDenied)?;
    let path = Path::new(path);
    let mut folder = launch.folder.canonicalize()?;
    for step in path.parent().into_iter().flat_map(Path::components) {
        if !is_inside(&folder, copy) {
            break;
        }
        if let Component::Normal(name) = step {
            let _ = fs::create_dir(folder.join(name));
        }
        folder = folder.join(step).canonicalize()?;
    }
    match path.file_name() {
        Some(name) if is_inside(&folder, copy) => replace_file(&folder.join(name), program),
        _ => Err(io::ErrorKind::PermissionDenied.into()),
    }
}

#[test]
fn a_message_or_a_format_is_no_file_name() {
    assert!(["./test/example1.kpl", "..\\\\in put.txt"].into_iter().all(is_file_name));
    assert!(!["Invalid symbol.", "%s.out", ".out", "Parsing ....", "rt"].into_iter().any(is_file_name));
}

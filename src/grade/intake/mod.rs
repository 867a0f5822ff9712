//! Takes a submission as it comes, and makes a clean copy of it in a temporary folder.

mod archive;
mod copy;
mod projects;
mod sources;
mod trouble;
mod wish;
mod workspace;

use std::io;
use std::path::{Path, PathBuf};

pub(super) use archive::archive_stem;
pub(super) use copy::Leftovers;
pub(super) use projects::Project;
pub(crate) use projects::holds_several_submissions;
pub(super) use sources::{CFile, Role};
use tempfile::TempDir;
pub(super) use trouble::Trouble;
use trouble::refusal;
use walkdir::WalkDir;
pub(crate) use wish::Wish;
pub(super) use workspace::Workspace;

pub(super) fn temporary_folder() -> io::Result<TempDir> {
    tempfile::Builder::new().prefix("kpl").tempdir_in(std::path::absolute(std::env::temp_dir())?)
}

/// The regular files at any depth, in the order of their names.
pub(super) fn files_under(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path)
}

fn has_ending(path: &Path, endings: &str) -> bool {
    path.extension().is_some_and(|ending| endings.split(' ').any(|it| ending.eq_ignore_ascii_case(it)))
}

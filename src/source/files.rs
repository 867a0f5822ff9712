//! Finding programs in folders.

use std::ffi::OsStr;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::ReadError;

/// Whether this is metadata from macOS, or a lock file of Word or Emacs.
pub(crate) fn is_litter(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    name.starts_with(b"._") || name.starts_with(b"~$") || name.starts_with(b".#") || name == b"__MACOSX"
}

pub(crate) fn is_program(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("kpl"))
}

/// The `.kpl` files at any depth in a folder, in no particular order, and the places that could
/// not be searched. A link to a file counts; a link to a folder is not followed, so none can loop.
pub(crate) fn find_programs(folder: &Path) -> Vec<Result<PathBuf, (PathBuf, ReadError)>> {
    let mut found = Vec::new();
    let entries = WalkDir::new(folder).min_depth(1).into_iter();
    for entry in entries.filter_entry(|entry| !is_litter(entry.file_name())) {
        match entry {
            Ok(entry) => {
                let is_kpl = is_program(entry.path());
                // A broken link is reported. Opening a pipe or a device could wait for ever.
                let links_to_file = || fs::metadata(entry.path()).map_or(true, |target| target.is_file());
                if is_kpl && (entry.file_type().is_file() || entry.file_type().is_symlink() && links_to_file()) {
                    found.push(Ok(entry.into_path()));
                }
            }
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                let cause = error.into_io_error().unwrap_or_else(|| io::Error::other("its links form a loop"));
                found.push(Err((path, cause.into())));
            }
        }
    }
    if found.is_empty() {
        found.push(Err((folder.to_owned(), ReadError::NoPrograms)));
    }
    found
}

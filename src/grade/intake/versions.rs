//! Teams keeps each hand-in of a student in a folder `Version N`, and only the highest N counts.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

pub(super) fn version_number(name: &OsStr) -> Option<u32> {
    name.to_str()?.strip_prefix("Version ")?.parse().ok()
}

/// The folders at any depth that have a later version beside them.
pub(crate) fn older_versions(top: &Path) -> Vec<PathBuf> {
    let mut by_parent: BTreeMap<Option<PathBuf>, BTreeMap<u32, PathBuf>> = BTreeMap::new();
    for entry in WalkDir::new(top).min_depth(1).into_iter().flatten() {
        if let Some(number) = version_number(entry.file_name())
            && entry.file_type().is_dir()
        {
            by_parent.entry(entry.path().parent().map(Path::to_owned)).or_default().insert(number, entry.into_path());
        }
    }
    let without_latest = |mut versions: BTreeMap<u32, PathBuf>| {
        versions.pop_last();
        versions.into_values()
    };
    by_parent.into_values().flat_map(without_latest).collect()
}

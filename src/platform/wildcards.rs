//! Expands `*` and `?` in paths on Windows, where the shells leave that to each program.
//!
//! No file name on Windows may hold `*`, `?` or `"`, so a real name is never misread.

use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, glob_with};

/// Returns the paths that an argument stands for, in order. There are none if it has wildcards that match nothing.
pub(crate) fn expand_wildcards(argument: &Path) -> Vec<PathBuf> {
    match argument.to_str() {
        // PowerShell completes a folder's name to `'.\my class\'`, which reaches a program as `.\my class"`.
        Some(text) if cfg!(windows) => matching_paths(Path::new(text.trim_end_matches('"'))),
        _ => vec![argument.to_owned()],
    }
}

fn matching_paths(path: &Path) -> Vec<PathBuf> {
    // A prefix such as `\\?\C:` is not a pattern.
    let has_wildcard = |part| matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?']));
    if !path.components().any(has_wildcard) {
        return vec![path.to_owned()];
    }
    // A bracket is an ordinary character in a name.
    let pattern = path.to_string_lossy().replace('[', "[[]");
    let options = MatchOptions { case_sensitive: false, require_literal_leading_dot: true, ..MatchOptions::new() };
    let Ok(found) = glob_with(&pattern, options) else { return Vec::new() };
    // A folder that cannot be searched is kept, so that the command reports it.
    found.map(|entry| entry.unwrap_or_else(|error| error.path().to_owned())).collect()
}

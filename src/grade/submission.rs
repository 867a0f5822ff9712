//! Who handed in what.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::intake::archive_stem;
use crate::source::{is_litter, is_program};

pub(crate) struct Submission {
    /// No other in the class has it.
    pub name: String,
    pub path: PathBuf,
}

impl Submission {
    /// The submissions at these paths, each once and in the order of their names.
    pub fn list(paths: &[PathBuf]) -> Result<Vec<Self>, String> {
        let mut seen = HashSet::default();
        let mut listed = Vec::new();
        for path in paths.iter().filter(|path| !path.file_name().is_some_and(is_litter)) {
            let cannot_find = |error| format!("cannot find {}: {error}", path.display());
            path.symlink_metadata().map_err(cannot_find)?;
            let absolute = std::path::absolute(path).map_err(cannot_find)?;
            if seen.insert(absolute.clone()) {
                listed.push((path, absolute));
            }
        }
        if listed.is_empty() {
            return Err("none of these paths is a submission".to_owned());
        }
        listed.sort();
        let short_names: HashSet<_> = listed.iter().map(|(_, absolute)| short_name(absolute)).collect();
        let are_distinct = short_names.len() == listed.len();
        let mut names = UniqueNames::default();
        let name = |(path, absolute): (&PathBuf, PathBuf)| {
            let name = if are_distinct { short_name(&absolute) } else { path.to_string_lossy().into_owned() };
            Self { name: names.claim(&name), path: absolute }
        };
        let mut submissions: Vec<Self> = listed.into_iter().map(name).collect();
        submissions.sort_by(|one, other| one.name.cmp(&other.name));
        Ok(submissions)
    }
}

fn short_name(path: &Path) -> String {
    let name = if is_program(path) { path.file_stem() } else { path.file_name() };
    let name = name.unwrap_or(path.as_os_str()).to_string_lossy();
    archive_stem(&name).filter(|stem| !stem.is_empty() && path.is_file()).unwrap_or(&name).to_owned()
}

/// Numbers the names that would be confused, also where letter case is ignored.
#[derive(Default)]
pub(super) struct UniqueNames(HashSet<String>);

impl UniqueNames {
    pub fn claim(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.0.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{wanted} ({number})");
        }
        name
    }
}

//! Who handed in what.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::archive::archive_stem;
use super::course_site::{self, Download, Part};
use crate::grade::marks::excerpt;
use crate::source::{is_litter, is_program};

pub(crate) struct Submission {
    /// No other in the class has it.
    pub name: String,
    pub path: PathBuf,
    /// If `path` is a download of the whole class, the parts of it that are this student's. Otherwise empty.
    pub(super) parts: Vec<Part>,
}

/// The submissions of a class, each once and in the order of their names.
pub(crate) struct Roster {
    pub submissions: Vec<Submission>,
    /// For standard error.
    pub warnings: Vec<String>,
}

impl Submission {
    /// One folder or file, whatever it holds.
    pub fn at(path: &Path) -> Result<Self, String> {
        let cannot_find = |error| format!("cannot find {}: {error}", path.display());
        path.symlink_metadata().map_err(cannot_find)?;
        let path = std::path::absolute(path).map_err(cannot_find)?;
        Ok(Self { name: short_name(&path), path, parts: Vec::new() })
    }

    pub fn is_part_of_download(&self) -> bool {
        !self.parts.is_empty()
    }

    /// Whether `path` is a folder that holds this student's files and no others.
    pub(in crate::grade) fn is_own_folder(&self) -> bool {
        self.path.is_dir() && !self.is_part_of_download()
    }
}

impl Roster {
    /// Each path is one student's, or a course site's download of many.
    pub fn read(paths: &[PathBuf]) -> Result<Self, String> {
        let paths: Vec<&PathBuf> = paths.iter().filter(|path| !path.file_name().is_some_and(is_litter)).collect();
        let (mut seen, mut warnings) = (HashSet::default(), Vec::new());
        // Each submission comes with a longer name, for when the short ones clash.
        let mut listed: Vec<(Submission, String)> = Vec::new();
        for &path in &paths {
            let whole = Submission::at(path)?;
            if !seen.insert(whole.path.clone()) {
                continue;
            }
            let Some(Download { students, other_files }) = Download::read(&whole.path) else {
                listed.push((whole, path.to_string_lossy().into_owned()));
                continue;
            };
            for file in other_files {
                let file = excerpt(&path.join(file).to_string_lossy());
                warnings.push(format!("{file} belongs to no student of this download, and is not marked"));
            }
            for (name, parts) in students {
                let long_name = path.join(&name).to_string_lossy().into_owned();
                listed.push((Submission { name, path: whole.path.clone(), parts }, long_name));
            }
        }
        if listed.is_empty() {
            return Err("none of these paths is a submission".to_owned());
        }
        if let Some(student) = course_site::student_with_several(&paths) {
            let advice = "for one row a student, name the folder or zip of the download, without `/*`";
            warnings.push(format!("several paths seem to belong to {}; {advice}", excerpt(&student)));
        }
        listed.sort_by(|(one, _), (other, _)| one.path.cmp(&other.path));
        let are_distinct = listed.iter().map(|(it, _)| &it.name).collect::<HashSet<_>>().len() == listed.len();
        let mut names = UniqueNames::default();
        let with_unique_name = |(submission, long_name): (Submission, String)| Submission {
            name: names.claim(if are_distinct { &submission.name } else { &long_name }),
            ..submission
        };
        let mut submissions: Vec<Submission> = listed.into_iter().map(with_unique_name).collect();
        submissions.sort_by(|one, other| one.name.cmp(&other.name));
        Ok(Self { submissions, warnings })
    }
}

fn short_name(path: &Path) -> String {
    let name = if is_program(path) { path.file_stem() } else { path.file_name() };
    let name = name.unwrap_or(path.as_os_str()).to_string_lossy();
    archive_stem(&name).filter(|stem| !stem.is_empty() && path.is_file()).unwrap_or(&name).to_owned()
}

/// Numbers the names that would be confused, also where letter case is ignored.
#[derive(Default)]
pub(crate) struct UniqueNames(HashSet<String>);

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

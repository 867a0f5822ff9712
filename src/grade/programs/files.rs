//! Finds and reads the programs that a student handed in.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::file_names::{Likeness, likeness, position_of};
use crate::grade::intake::{
    Binaries, CopyOptions, IntakeError, Notes, OutsideLinks, Submission, Workspace, archive_stem, files_under,
    is_archive, is_inside, older_versions,
};
use crate::grade::marks::{Choice, excerpt};
use crate::grade::review::Review;
use crate::printing::escape::printable;
use crate::printing::words::listed;
use crate::source::{ReadError, Source, find_programs, is_litter, is_program};

/// Far above any coursework, and small enough that no file holds up the class.
const LARGEST_FILE: u64 = 1 << 20;

/// One entry for each expected file, or one for all the programs if none is expected.
type Collected = Vec<Result<Vec<Source>, String>>;

/// An error is the grader's own, such as a full disk.
pub(super) fn collect(submission: &Submission, expected: &[String], notes: &mut Notes) -> io::Result<Collected> {
    if !needs_unpacking(submission) {
        return Ok(Programs::find(&submission.path, expected).read(None, notes));
    }
    let workspace = Workspace::new(submission)?;
    let options = CopyOptions { binaries: Binaries::Kept, outside_links: OutsideLinks::Dropped };
    let has_work = || Programs::find(&workspace.folder, expected).are_complete();
    Ok(match IntakeError::separate(workspace.fill(submission, options, &[], notes, has_work))? {
        Ok(obstacle) => Programs::find(&workspace.folder, expected).read(obstacle, notes),
        Err(problem) => {
            notes.add_unread(&problem);
            (0..expected.len().max(1)).map(|_| Err(problem.clone())).collect()
        }
    })
}

/// Most submissions are read where they are.
fn needs_unpacking(submission: &Submission) -> bool {
    let path = &submission.path;
    if submission.is_own_folder() {
        let has_archive = files_under(path).any(|file| archive_stem(&file.to_string_lossy()).is_some());
        has_archive || !older_versions(path).is_empty()
    } else {
        submission.is_part_of_download() || path.is_file() && !is_program(path) && is_archive(path).unwrap_or(false)
    }
}

/// The `.kpl` files of one submission.
struct Programs<'a> {
    /// A folder, or a single file.
    top: &'a Path,
    expected: &'a [String],
    /// The least deep first.
    paths: Vec<PathBuf>,
    /// Why a folder could not be searched, or that it holds no program.
    error: Option<String>,
}

impl<'a> Programs<'a> {
    fn find(top: &'a Path, expected: &'a [String]) -> Self {
        let (mut paths, mut error) = (Vec::new(), None);
        for found in if top.is_dir() { find_programs(top) } else { vec![Ok(top.to_owned())] } {
            match found {
                Ok(path) => paths.push(path),
                Err((_, cause)) => error = Some(cause.to_string()),
            }
        }
        paths.sort_by_key(|path| (path.components().count(), path.clone()));
        Self { top, expected, paths, error }
    }

    fn are_complete(&self) -> bool {
        !self.paths.is_empty() && self.expected.iter().all(|name| !self.with_likeness(name, Likeness::Same).is_empty())
    }

    /// A file that has the name of one expected file is never taken for another.
    fn with_likeness(&self, name: &str, wanted: Likeness) -> Vec<&PathBuf> {
        let is_alike = |path: &&PathBuf| {
            let own_name = file_name(path);
            let closest = self.expected.iter().filter_map(|it| likeness(&own_name, it)).min();
            likeness(&own_name, name) == Some(wanted) && closest == Some(wanted)
        };
        self.paths.iter().filter(is_alike).collect()
    }

    /// `obstacle` says why an archive, which may hold what is missing, could not be opened.
    fn read(&self, obstacle: Option<String>, notes: &mut Notes) -> Collected {
        let explain = |missing: &str| match &obstacle {
            Some(obstacle) => format!("; {obstacle}"),
            None => {
                self.handed_in_instead(missing).map(|name| format!(", but {name} was handed in")).unwrap_or_default()
            }
        };
        match &obstacle {
            Some(obstacle) if self.are_complete() => notes.choices.push(Choice::doubtful(obstacle.clone())),
            Some(obstacle) => notes.add_unread(obstacle),
            None => {}
        }
        // A file that is handed in alone has its student's name.
        if self.expected.is_empty() || self.expected.len() == 1 && !self.top.is_dir() {
            return vec![match &self.error {
                Some(error) if self.paths.is_empty() => Err(format!("{error}{}", explain(""))),
                _ => self.paths.iter().map(|path| self.read_file(path)).collect(),
            }];
        }
        let read = |name: &String| match self.choose(name, notes) {
            Some(path) => Ok(vec![self.read_file(path)?]),
            None => Err(format!("{name} is missing{}", explain(name))),
        };
        self.expected.iter().map(read).collect()
    }

    /// The least deep file with the expected name, or else the only file with a name like it.
    fn choose(&self, name: &str, notes: &mut Notes) -> Option<&PathBuf> {
        let [same, copies, longer] =
            [Likeness::Same, Likeness::Copy, Likeness::Contains].map(|likeness| self.with_likeness(name, likeness));
        if let [first, others @ ..] = &same[..] {
            let others = [others, &copies].concat();
            if !others.is_empty() {
                let names = listed(others.iter().map(|path| self.name_inside(path)), "and");
                let text = format!("took {}; passed over {names}", self.name_inside(first));
                notes.choices.push(Choice::doubtful(excerpt(&text)));
            }
            let text_of = |path: &Path| self.read_file(path).ok().map(|source| source.text().to_owned());
            if others.iter().any(|other| text_of(other) != text_of(first)) {
                let reason = format!("different programs could be {name}");
                notes.review.push(Review::new(reason, "Check which of them the student meant to hand in."));
            }
            return Some(first);
        }
        let took = |path: &Path| excerpt(&format!("took {} for {name}", self.name_inside(path)));
        match (&copies[..], &longer[..]) {
            ([], []) => return None,
            ([only], []) => notes.choices.push(Choice::doubtful(took(only))),
            ([], [only]) => notes.add_guess(
                took(only),
                Review::new(format!("no program is called {name}"), "Check that the right one was taken."),
            ),
            _ => {
                let reason = format!("{name} is missing, and several programs have a name like it");
                notes.review.push(Review::new(reason, "Rename the one that counts, and grade again."));
                return None;
            }
        }
        copies.into_iter().chain(longer).next()
    }

    /// The name of the file that is most likely meant for the one that is missing.
    fn handed_in_instead(&self, missing: &str) -> Option<String> {
        let is_hidden = |path: &PathBuf| {
            let inside = path.strip_prefix(self.top).unwrap_or(path);
            inside.iter().any(|part| is_litter(part) || part.as_encoded_bytes().starts_with(b"."))
        };
        let names = files_under(self.top).filter(|path| !is_hidden(path)).map(|path| file_name(&path));
        let name = names.filter(|name| position_of(self.expected, name).is_none()).max_by_key(|name| {
            let is_alike = name.to_lowercase().contains(&missing.to_lowercase());
            (is_alike, is_program(name.as_ref()), Reverse(name.clone()))
        })?;
        Some(printable(&name).into_owned())
    }

    /// From the submission down, as its student knows it.
    fn name_inside(&self, path: &Path) -> String {
        let inside = path.strip_prefix(self.top).ok().filter(|inside| !inside.as_os_str().is_empty());
        inside
            .map_or_else(|| file_name(path), |inside| inside.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
    }

    fn read_file(&self, path: &Path) -> Result<Source, String> {
        let name = self.name_inside(path);
        let refuse = |cause: &str| printable(&format!("{name}: {cause}")).into_owned();
        let unreadable = |error: io::Error| refuse(&ReadError::from(error).to_string());
        let metadata = fs::metadata(path).map_err(unreadable)?;
        if !metadata.is_file() {
            return Err(refuse("this is not a regular file"));
        }
        if metadata.len() > LARGEST_FILE {
            return Err(refuse(&format!("this file is larger than the limit of {} MiB", LARGEST_FILE >> 20)));
        }
        // Feedback quotes the file, and so would show a student whatever a link points to.
        if !is_inside(path, self.top) {
            return Err(refuse("this is a link to a file outside the submission"));
        }
        let bytes = fs::read(path).map_err(unreadable)?;
        Source::from_bytes(name.as_str(), bytes).map_err(|error| refuse(&error.to_string()))
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

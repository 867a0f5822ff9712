//! The temporary folder that holds one submission's clean copy.

use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::copy::{Copier, Leftovers};
use super::projects::{self, Project};
use super::{Trouble, Wish, archive, archive_stem, files_under, temporary_folder};
use crate::grade::Submission;
use crate::grade::marks::{Choice, excerpt};
use crate::printing::words::listed;

/// How many archives may lie one inside another.
const DEEPEST_NESTING: usize = 4;
const PATHS_NAMED: usize = 12;

/// Goes with all that is in it when it is dropped.
pub(crate) struct Workspace {
    root: TempDir,
    /// The copy, which bears the name of the original.
    pub folder: PathBuf,
    /// What was chosen on the way, for the report.
    pub choices: Vec<Choice>,
}

impl Workspace {
    pub fn new(submission: &Submission) -> io::Result<Self> {
        let root = temporary_folder()?;
        let folder = root.path().join("copy").join(submission.path.file_name().unwrap_or("submission".as_ref()));
        std::fs::create_dir_all(&folder)?;
        Ok(Self { root, folder, choices: Vec::new() })
    }

    pub fn root(&self) -> &Path {
        self.root.path()
    }

    /// An archive inside is opened only while no compiler has been found, or if one of the `wishes` names it.
    /// Returns the projects, and why an archive that might have held one could not be opened.
    pub fn fill(
        &mut self,
        submission: &Submission,
        leftovers: Leftovers,
        wishes: &[Wish],
    ) -> Result<(Vec<Project>, Option<String>), Trouble> {
        let mut copier = Copier::new(leftovers);
        copier.take(&submission.path, &self.folder)?;
        let (mut projects, mut obstacle) = (projects::find(&self.folder), None);
        for _ in 1..DEEPEST_NESTING {
            let has_compiler = projects.iter().any(|project| project.is_compiler);
            let mut archives = self.archives();
            archives.retain(|path| !has_compiler || wishes.iter().any(|wish| wish.fits(&self.place_of(path))));
            if archives.is_empty() {
                break;
            }
            for path in archives {
                // Its files go into a folder of the same name.
                let moved = self.root().join("archive");
                std::fs::rename(&path, &moved)?;
                match archive::unpack(&moved, &path, &mut copier) {
                    Err(Trouble::Student(problem)) => {
                        let _ = std::fs::remove_dir_all(&path);
                        obstacle = obstacle.or(Some(format!("{}: {problem}", self.show(&path))));
                    }
                    outcome => outcome?,
                }
            }
            projects = projects::find(&self.folder);
        }
        let unopened = self.archives();
        if !unopened.is_empty() {
            let unopened = self.show_all(unopened.iter().map(PathBuf::as_path));
            obstacle = obstacle.or_else(|| {
                projects.is_empty().then(|| format!("archives lie more than {DEEPEST_NESTING} deep; hand in one zip"))
            });
            self.choices.push(Choice::doubtful(format!("did not open {unopened}")));
        }
        self.choices.extend(obstacle.clone().filter(|_| !projects.is_empty()).map(Choice::doubtful));
        Ok((projects, obstacle))
    }

    fn archives(&self) -> Vec<PathBuf> {
        files_under(&self.folder).filter(|path| archive_stem(&path.to_string_lossy()).is_some()).collect()
    }

    /// A path from the submission's own name on, as a wish may name it.
    pub fn place_of(&self, path: &Path) -> PathBuf {
        path.strip_prefix(self.folder.parent().unwrap_or(&self.folder)).unwrap_or(path).to_owned()
    }

    /// A path as the student knows it.
    pub fn show(&self, path: &Path) -> String {
        let inside = path.strip_prefix(&self.folder).unwrap_or(Path::new(path.file_name().unwrap_or_default()));
        let parts: Vec<_> = inside.iter().map(|part| part.to_string_lossy()).collect();
        if parts.is_empty() { "the top folder".to_owned() } else { excerpt(&parts.join("/")) }
    }

    pub fn show_all<'a>(&self, paths: impl ExactSizeIterator<Item = &'a Path>) -> String {
        let rest = (paths.len() > PATHS_NAMED).then(|| format!("{} more", paths.len() - PATHS_NAMED));
        listed(paths.take(PATHS_NAMED).map(|path| self.show(path)).chain(rest), "and")
    }
}

//! The temporary folder that holds one submission's clean copy.

use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::archive::{self, archive_stem};
use super::copy::{Copier, CopyOptions};
use super::error::IntakeError;
use super::files::{files_under, temporary_folder};
use super::notes::Notes;
use super::path_filter::{Extent, PathFilter, Place};
use super::submission::Submission;
use super::versions::older_versions;
use crate::grade::marks::{Choice, excerpt};
use crate::grade::review::Review;
use crate::printing::words::listed;

/// How many archives may lie one inside another.
const DEEPEST_NESTING: usize = 4;
const PATHS_NAMED: usize = 12;

/// Is deleted with all its files when it is dropped.
pub(crate) struct Workspace {
    root: TempDir,
    /// The copy, which has the name of the original.
    pub folder: PathBuf,
}

impl Workspace {
    pub fn new(submission: &Submission) -> io::Result<Self> {
        let root = temporary_folder()?;
        let original = if submission.is_part_of_download() { Path::new(&submission.name) } else { &submission.path };
        // Some compilers open a path such as `../../test/a.kpl`, which should not lead out of the temporary folder.
        let folder = root.path().join("copy").join("of").join(original.file_name().unwrap_or("submission".as_ref()));
        std::fs::create_dir_all(&folder)?;
        Ok(Self { root, folder })
    }

    pub fn root(&self) -> &Path {
        self.root.path()
    }

    /// Copies the submission. An archive inside it is opened until `has_work` finds what is to be marked, or if one of
    /// the `filters` names it. Returns why an archive that might hold the work could not be opened.
    pub fn fill(
        &self,
        submission: &Submission,
        options: CopyOptions,
        filters: &[PathFilter],
        notes: &mut Notes,
        mut has_work: impl FnMut() -> bool,
    ) -> Result<Option<String>, IntakeError> {
        let is_named = |path: &Path| {
            let path = self.path_for_filters(path);
            filters.iter().any(|filter| filter.matches(&path, Extent::PartOfName, Place::Anywhere))
        };
        let mut copier = Copier::new(options);
        self.copy(submission, &mut copier)?;
        let mut obstacle = None;
        for depth in 1..=DEEPEST_NESTING {
            self.remove_older_versions(filters, &mut notes.choices)?;
            let (has_work, mut archives) = (has_work(), self.archives());
            archives.retain(|path| !has_work || is_named(path));
            if archives.is_empty() {
                break;
            }
            if depth == DEEPEST_NESTING {
                obstacle.get_or_insert(format!("archives lie more than {DEEPEST_NESTING} deep; hand in one zip"));
                break;
            }
            for path in archives {
                if let Err(problem) = IntakeError::separate(self.unpack_in_place(&path, &mut copier))? {
                    obstacle.get_or_insert(format!("{}: {problem}", self.show(&path)));
                }
            }
        }
        let unopened = self.archives();
        if !unopened.is_empty() {
            notes.choices.push(Choice::doubtful(format!("did not open {}", self.show_all(&unopened))));
        }
        if !copier.dropped_links.is_empty() {
            let text = format!(
                "links that lead out of the submission were not copied: {}",
                self.show_all(&copier.dropped_links)
            );
            notes.review.push(Review::new(text, "If they are meant to count, replace each link with its file."));
        }
        Ok(obstacle)
    }

    fn copy(&self, submission: &Submission, copier: &mut Copier) -> Result<(), IntakeError> {
        let Submission { path, parts, .. } = submission;
        let unreadable = |error| IntakeError::reading(error, |cause| format!("the submission cannot be read: {cause}"));
        if submission.is_own_folder() {
            copier.add_path(&self.folder, Path::new(""), path).map_err(unreadable)
        } else if path.is_dir() {
            let mut parts = parts.iter();
            let copied =
                parts.try_for_each(|it| copier.add_path(&self.folder, &it.in_copy, &path.join(&it.in_download)));
            copied.map_err(unreadable)
        } else if !path.is_file() {
            Err(IntakeError::Student("this is neither a folder nor a file".to_owned()))
        } else if submission.is_part_of_download() {
            let rename = |entry: &Path| {
                let mut parts = parts.iter();
                parts.find_map(|it| Some(it.in_copy.iter().chain(entry.strip_prefix(&it.in_download).ok()?).collect()))
            };
            archive::unpack(path, &self.folder, &rename, copier)
        } else if archive::is_archive(path).map_err(unreadable)? {
            archive::unpack(path, &self.folder, &|entry| Some(entry.to_owned()), copier)
        } else {
            copier.add_path(&self.folder, Path::new(path.file_name().unwrap_or_default()), path).map_err(unreadable)
        }
    }

    /// The archive's files go into a folder of the same name.
    fn unpack_in_place(&self, path: &Path, copier: &mut Copier) -> Result<(), IntakeError> {
        let moved = self.root().join("archive");
        std::fs::rename(path, &moved)?;
        archive::unpack(&moved, path, &|entry| Some(entry.to_owned()), copier)
            .inspect_err(|_| drop(std::fs::remove_dir_all(path)))
    }

    /// A version stays if a filter names it.
    fn remove_older_versions(&self, filters: &[PathFilter], choices: &mut Vec<Choice>) -> io::Result<()> {
        let mut older = older_versions(&self.folder);
        older.retain(|path| {
            !filters.iter().any(|filter| filter.matches(&self.path_for_filters(path), Extent::WholeName, Place::AtEnd))
        });
        if !older.is_empty() {
            choices.push(Choice::plain(format!("took the latest version, and not {}", self.show_all(&older))));
        }
        older.iter().filter(|path| path.exists()).try_for_each(std::fs::remove_dir_all)
    }

    fn archives(&self) -> Vec<PathBuf> {
        files_under(&self.folder).filter(|path| archive_stem(&path.to_string_lossy()).is_some()).collect()
    }

    /// A path in the copy, starting with the submission's own name.
    pub fn path_for_filters(&self, path: &Path) -> PathBuf {
        path.strip_prefix(self.folder.parent().unwrap_or(&self.folder)).unwrap_or(path).to_owned()
    }

    /// A path as the student knows it.
    pub fn show(&self, path: &Path) -> String {
        let inside = path.strip_prefix(&self.folder).unwrap_or(Path::new(path.file_name().unwrap_or_default()));
        let parts: Vec<_> = inside.iter().map(|part| part.to_string_lossy()).collect();
        if parts.is_empty() { "the top folder".to_owned() } else { excerpt(&parts.join("/")) }
    }

    pub fn show_all(&self, paths: &[impl AsRef<Path>]) -> String {
        let rest = (paths.len() > PATHS_NAMED).then(|| format!("{} more", paths.len() - PATHS_NAMED));
        listed(paths.iter().take(PATHS_NAMED).map(|path| self.show(path.as_ref())).chain(rest), "and")
    }
}

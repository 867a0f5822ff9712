//! The result of a build.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

use super::command::CommandLine;
use crate::grade::intake::{Notes, Workspace, is_inside, temporary_folder};
use crate::grade::marks::Choice;
use crate::grade::review::Review;
use crate::platform::Confinement;

pub(crate) struct Built {
    /// Or the student's problem.
    pub launch: Result<Launch, String>,
    pub choices: Vec<Choice>,
    pub review: Vec<Review>,
}

impl Built {
    pub(super) fn new(launch: Result<Launch, String>, notes: Notes) -> Self {
        Self { launch, choices: notes.choices, review: notes.review }
    }
}

/// A program, and the folder in which it runs.
pub(crate) struct Launch {
    pub command: CommandLine,
    pub folder: PathBuf,
    pub(super) confinement: Option<Confinement>,
    /// `None` if it runs in the student's own folder.
    pub(super) workspace: Option<Arc<Workspace>>,
}

impl Launch {
    /// `None` without a sandbox.
    pub fn confinement(&self) -> Option<&Confinement> {
        self.confinement.as_ref()
    }

    /// The temporary folder that holds the copy of the submission. `None` if it runs in the student's own folder,
    /// which the grader must not change.
    pub fn copy(&self) -> Option<&Path> {
        self.workspace.as_deref().map(Workspace::root)
    }

    /// Students copy a path into an array of 20 characters, or cut it at its first dot. So their programs get a short
    /// relative path. A teacher's command may change its folder, and so gets an absolute one.
    fn takes_short_paths(&self) -> bool {
        self.copy().is_some_and(|copy| self.command.program.starts_with(copy))
    }

    /// How to name a file of a temporary folder to the program.
    pub fn argument_for<'a>(&self, path: &'a Path) -> &'a Path {
        if self.takes_short_paths() { path.strip_prefix(&self.folder).unwrap_or(path) } else { path }
    }

    /// A new folder that the program may read and write.
    pub fn temporary_folder(&self) -> io::Result<TempDir> {
        let Some(workspace) = &self.workspace else { return temporary_folder() };
        if self.takes_short_paths()
            && is_inside(&self.folder, workspace.root())
            && let Ok(folder) = tempfile::Builder::new().prefix("k").rand_bytes(2).tempdir_in(&self.folder)
        {
            return Ok(folder);
        }
        // An earlier run may have deleted it.
        std::fs::create_dir_all(workspace.root())?;
        tempfile::Builder::new().prefix("kpl").tempdir_in(workspace.root())
    }
}

//! The result of a build.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

use super::command::CommandLine;
use crate::grade::intake::{Notes, Workspace, temporary_folder};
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

    /// A new folder that the program may read and write.
    pub fn temporary_folder(&self) -> io::Result<TempDir> {
        let Some(workspace) = &self.workspace else { return temporary_folder() };
        // An earlier run may have deleted it.
        std::fs::create_dir_all(workspace.root())?;
        tempfile::Builder::new().prefix("kpl").tempdir_in(workspace.root())
    }
}

//! Runs students' commands side by side, so that none suffers from the others.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{PoisonError, RwLock};

use tempfile::TempDir;

use crate::platform::{Ending, Finished, Limits, Supervisor};

pub(super) struct Runner {
    supervisor: Supervisor,
    /// Shared by ordinary runs, and held alone for a second try.
    machine: RwLock<()>,
}

impl Runner {
    pub fn new() -> io::Result<Self> {
        Ok(Self { supervisor: Supervisor::new()?, machine: RwLock::new(()) })
    }

    /// A failure that load or a virus scanner could explain counts only if it happens again while nothing else runs.
    /// An error is the grader's own trouble, and must not become anyone's mark.
    pub fn run(&self, mut prepare: impl FnMut() -> io::Result<Command>, limits: Limits) -> io::Result<Finished> {
        let first = {
            let _shared = self.machine.read().unwrap_or_else(PoisonError::into_inner);
            self.supervisor.run(prepare()?, limits)
        };
        if first
            .as_ref()
            .is_ok_and(|finished| !matches!(finished.ending, Ending::TimedOut | Ending::Killed | Ending::NotStarted(_)))
        {
            return first;
        }
        let _alone = self.machine.write().unwrap_or_else(PoisonError::into_inner);
        self.supervisor.run(prepare()?, limits)
    }
}

/// A temporary folder where a submission finds one program, always under the same name.
pub(super) struct ProgramCopy(TempDir);

impl ProgramCopy {
    pub fn new() -> io::Result<Self> {
        let folder = std::path::absolute(std::env::temp_dir())?;
        tempfile::Builder::new().prefix("kpl").tempdir_in(folder).map(Self)
    }

    pub fn write(&mut self, program: &[u8]) -> io::Result<PathBuf> {
        // The last run may have done anything to the file or its folder, so nothing of theirs is written to.
        let _ = std::fs::remove_file(self.path());
        if create(&self.path(), program).is_err() {
            *self = Self::new()?;
            create(&self.path(), program)?;
        }
        Ok(self.path())
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("example.kpl")
    }
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    io::Write::write_all(&mut std::fs::File::create_new(path)?, bytes)
}

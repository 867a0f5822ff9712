//! For systems on which kplc can only clean the environment.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::policy::{Gap, Policy, Violation, clean_environment};
use crate::platform::Supervisor;
use crate::platform::process::{Finished, Limits, Outlet};

pub(crate) struct Sandbox;

impl Sandbox {
    pub fn new(_: &Policy) -> Self {
        Self
    }

    pub fn gaps(&self) -> Vec<Gap> {
        vec![Gap::Files, Gap::Network, Gap::Signals, Gap::Limits, Gap::DetachedProcesses]
    }

    pub fn confine_to(&self, folder: &Path) -> io::Result<Confinement> {
        Ok(Confinement { folder: folder.to_owned() })
    }
}

#[derive(Clone)]
pub(crate) struct Confinement {
    folder: PathBuf,
}

impl Confinement {
    pub fn with_memory_of_at_least(&self, _bytes: u64) -> Self {
        self.clone()
    }

    pub fn violations(&self) -> Vec<Violation> {
        Vec::new()
    }

    pub fn run(
        &self,
        supervisor: &Supervisor,
        mut command: Command,
        limits: Limits,
        outlet: Outlet,
    ) -> io::Result<Finished> {
        clean_environment(&mut command, &self.folder);
        supervisor.run(command, limits, outlet)
    }
}

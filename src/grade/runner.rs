//! Runs students' commands side by side, so that none suffers from the others.

use std::io;
use std::path::Path;
use std::process::Command;
use std::sync::{PoisonError, RwLock};

use crate::platform::{Confinement, Ending, Finished, Limits, Outlet, Resource, Sandbox, Supervisor};

/// How much more than the expected output a run may print, in bytes.
pub(super) const SPARE_OUTPUT: usize = 1 << 20;

/// An error from a run is the grader's own problem, and must not become anyone's mark.
pub(crate) struct Runner {
    supervisor: Supervisor,
    sandbox: Option<Sandbox>,
    /// Shared by ordinary runs, and held alone for a second try.
    machine: RwLock<()>,
}

impl Runner {
    pub fn new(sandbox: Option<Sandbox>) -> io::Result<Self> {
        Ok(Self { supervisor: Supervisor::new()?, sandbox, machine: RwLock::new(()) })
    }

    pub(super) fn has_sandbox(&self) -> bool {
        self.sandbox.is_some()
    }

    /// The sandbox for the commands of the submission whose copy is in `folder`.
    pub(super) fn confine_to(&self, folder: &Path) -> io::Result<Option<Confinement>> {
        self.sandbox.as_ref().map(|sandbox| sandbox.confine_to(folder)).transpose()
    }

    pub(super) fn run_once(
        &self,
        confinement: Option<&Confinement>,
        command: Command,
        limits: Limits,
        outlet: Outlet,
    ) -> io::Result<Finished> {
        let _shared = self.machine.read().unwrap_or_else(PoisonError::into_inner);
        self.start(confinement, command, limits, outlet)
    }

    /// A failure that load or a virus scanner could explain counts only if it happens again while nothing else runs.
    pub(super) fn run(
        &self,
        confinement: Option<&Confinement>,
        mut prepare: impl FnMut() -> io::Result<Command>,
        limits: Limits,
        outlet: Outlet,
    ) -> io::Result<Finished> {
        let first = self.run_once(confinement, prepare()?, limits, outlet);
        let is_doubtful = first.as_ref().map_or(true, |finished| match &finished.ending {
            Ending::TimedOut { was_busy } => !was_busy,
            Ending::NotStarted(error) => error.kind() != io::ErrorKind::NotFound,
            Ending::Killed => true,
            Ending::Exited(_) | Ending::Crashed(_) | Ending::Flooded | Ending::Exceeded(_) => false,
        });
        if !is_doubtful {
            return first;
        }
        let _alone = self.machine.write().unwrap_or_else(PoisonError::into_inner);
        self.start(confinement, prepare()?, limits, outlet)
    }

    fn start(
        &self,
        confinement: Option<&Confinement>,
        command: Command,
        limits: Limits,
        outlet: Outlet,
    ) -> io::Result<Finished> {
        match confinement {
            Some(confinement) => confinement.run(&self.supervisor, command, limits, outlet),
            None => self.supervisor.run(command, limits, outlet),
        }
    }
}

/// The exit code, or why there is none. `program` is what the command started.
pub(super) fn exit_code(ending: &Ending, program: &str, limits: Limits) -> Result<i32, String> {
    Err(match ending {
        Ending::Exited(code) => return Ok(*code),
        Ending::NotStarted(error) => format!("cannot start {}: {error}", crate::printing::words::quote(program)),
        Ending::Crashed(cause) => format!("crashed ({cause})"),
        Ending::Killed => "was killed, perhaps for using too much memory".to_owned(),
        Ending::TimedOut { .. } => format!("did not end within {} s", limits.time.as_secs_f64()),
        Ending::Flooded => format!("printed more than {} MiB", limits.output >> 20),
        Ending::Exceeded(resource) => describe_limit(*resource),
    })
}

pub(super) fn describe_limit(resource: Resource) -> String {
    match resource {
        Resource::Memory(bytes) => format!("used more than {} MiB of memory", bytes >> 20),
        Resource::Processes(count) => format!("started more than {count} processes or threads"),
        Resource::FileSize(bytes) => format!("wrote more than {} MiB to a file", bytes >> 20),
        Resource::Disk(bytes) => format!("wrote more than {} MiB to the disk", bytes >> 20),
    }
}

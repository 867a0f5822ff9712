//! Runs students' commands side by side, so that none suffers from the others.

use std::io;
use std::process::Command;
use std::sync::{PoisonError, RwLock};

use crate::platform::{Ending, Finished, Limits, Outlet, Supervisor};

/// An error from a run is the grader's own trouble, and must not become anyone's mark.
pub(crate) struct Runner {
    supervisor: Supervisor,
    /// Shared by ordinary runs, and held alone for a second try.
    machine: RwLock<()>,
}

impl Runner {
    pub fn new() -> io::Result<Self> {
        Ok(Self { supervisor: Supervisor::new()?, machine: RwLock::new(()) })
    }

    pub(super) fn run_once(&self, command: Command, limits: Limits, outlet: Outlet) -> io::Result<Finished> {
        let _shared = self.machine.read().unwrap_or_else(PoisonError::into_inner);
        self.supervisor.run(command, limits, outlet)
    }

    /// A failure that load or a virus scanner could explain counts only if it happens again while nothing else runs.
    pub(super) fn run(
        &self,
        mut prepare: impl FnMut() -> io::Result<Command>,
        limits: Limits,
        outlet: Outlet,
    ) -> io::Result<Finished> {
        let first = self.run_once(prepare()?, limits, outlet);
        let is_doubtful = first.as_ref().map_or(true, |finished| match &finished.ending {
            Ending::TimedOut { was_busy } => !was_busy,
            Ending::NotStarted(error) => error.kind() != io::ErrorKind::NotFound,
            Ending::Killed => true,
            Ending::Exited(_) | Ending::Crashed(_) | Ending::Flooded => false,
        });
        if !is_doubtful {
            return first;
        }
        let _alone = self.machine.write().unwrap_or_else(PoisonError::into_inner);
        self.supervisor.run(prepare()?, limits, outlet)
    }
}

/// Or why there is none. `program` is what the command started.
pub(super) fn exit_code(ending: &Ending, program: &str, limits: Limits) -> Result<i32, String> {
    Err(match ending {
        Ending::Exited(code) => return Ok(*code),
        Ending::NotStarted(error) => format!("cannot start {}: {error}", crate::printing::words::quote(program)),
        Ending::Crashed(cause) => format!("crashed ({cause})"),
        Ending::Killed => "was killed, perhaps for using too much memory".to_owned(),
        Ending::TimedOut { .. } => format!("did not end within {} s", limits.time.as_secs_f64()),
        Ending::Flooded => format!("printed more than {} MiB", limits.output >> 20),
    })
}

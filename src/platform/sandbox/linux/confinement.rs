//! Runs the commands of one submission in its sandbox.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::io::{self, Read};
use std::os::unix::net::UnixDatagram;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;
use landlock::RulesetCreated;
use memchr::memmem;

use super::child::{SETUP_FAILED, Setup};
use super::disk::LARGEST_FILE;
use super::guard::{Guard, Record, Start};
use super::launcher::Launcher;
use super::syscalls::{Answerer, Filter};
use crate::platform::process::{Ending, Finished, Limits, Outlet, Resource};
use crate::platform::sandbox::policy::{Violation, clean_environment};
use crate::platform::unix::Supervisor;

/// The end of `__asan_init`, and of the same function in the other sanitizers.
const SIGN_OF_A_SANITIZER: &[u8] = b"san_init";

#[derive(Clone)]
pub(crate) struct Confinement {
    shared: Arc<Shared>,
    memory: u64,
}

/// What is `None` here, the system does not offer.
pub(super) struct Restrictions {
    /// The real path of all that the submission may write.
    pub folder: PathBuf,
    pub ruleset: Option<RulesetCreated>,
    pub filter: Option<Filter>,
    pub search_path: Option<OsString>,
}

struct Shared {
    restrictions: Restrictions,
    record: Record,
    /// Is held for a whole run, since the runs of one launcher share its listener.
    fast_start: Mutex<FastStart>,
}

#[derive(Default)]
struct FastStart {
    launcher: Option<Launcher>,
    is_suitable: HashMap<PathBuf, bool>,
}

impl Confinement {
    pub(super) fn new(restrictions: Restrictions, memory: u64) -> Self {
        let shared = Shared { record: Record::new(&restrictions.folder), restrictions, fast_start: Mutex::default() };
        Self { shared: Arc::new(shared), memory }
    }

    pub fn with_memory_of_at_least(&self, bytes: u64) -> Self {
        Self { shared: self.shared.clone(), memory: self.memory.max(bytes) }
    }

    /// In all of its commands so far.
    pub fn violations(&self) -> Vec<Violation> {
        self.shared.record.violations()
    }

    pub fn run(
        &self,
        supervisor: &Supervisor,
        command: Command,
        limits: Limits,
        outlet: Outlet,
    ) -> io::Result<Finished> {
        let Shared { restrictions, record, .. } = &*self.shared;
        let mut finished = match record.exceeded_disk(&[]) {
            Some(disk) => Finished { ending: Ending::Exceeded(disk), stdout: Vec::new(), stderr: Vec::new() },
            None => self.start(supervisor, command, limits, outlet)?,
        };
        if matches!(&finished.ending, Ending::Crashed(signal) if signal == "SIGXFSZ") {
            finished.ending = Ending::Exceeded(Resource::FileSize(LARGEST_FILE));
        }
        match &finished.ending {
            Ending::NotStarted(error) if error.raw_os_error() == Some(SETUP_FAILED) => {
                return Err(io::Error::other(
                    "a process could not be put into the sandbox; --no-sandbox does without it",
                ));
            }
            Ending::Exceeded(resource) => record.add(Violation::Limit(*resource)),
            _ => {}
        }
        // The kernel tells only the submission about these refusals, so they are known if it prints the error.
        let has_printed = |text: &str| {
            [&finished.stdout, &finished.stderr].iter().any(|it| memmem::find(it, text.as_bytes()).is_some())
        };
        if restrictions.ruleset.is_some() && has_printed("Permission denied") {
            record.add(Violation::File);
        }
        if has_printed("File size limit exceeded") {
            record.add(Violation::Limit(Resource::FileSize(LARGEST_FILE)));
        }
        Ok(finished)
    }

    fn start(
        &self,
        supervisor: &Supervisor,
        mut command: Command,
        limits: Limits,
        outlet: Outlet,
    ) -> io::Result<Finished> {
        let Shared { restrictions, record, fast_start } = &*self.shared;
        clean_environment(&mut command, &restrictions.folder);
        command.envs(restrictions.search_path.iter().map(|folders| ("PATH", folders)));
        let mut fast_start = fast_start.lock().unwrap_or_else(PoisonError::into_inner);
        let start = match fast_start.launcher_for(command.get_program().as_ref(), restrictions)? {
            Some(launcher) => Start::ByLauncher(launcher),
            None => prepare_fork(&mut command, restrictions)?,
        };
        let guard = Guard { start, own_folder: &restrictions.folder, memory: self.memory, record };
        supervisor.run_monitored(command, limits, outlet, &guard)
    }
}

impl FastStart {
    fn launcher_for(&mut self, program: &Path, restrictions: &Restrictions) -> io::Result<Option<&Launcher>> {
        let (Some(ruleset), Some(Filter { program: filter, answerer: Answerer::Kplc })) =
            (&restrictions.ruleset, &restrictions.filter)
        else {
            return Ok(None);
        };
        let is_suitable = self.is_suitable.entry(program.to_owned());
        if !*is_suitable.or_insert_with(|| is_plain_program(program, &restrictions.folder)) {
            return Ok(None);
        }
        if self.launcher.is_none() {
            self.launcher = Some(Launcher::new(ruleset.try_clone()?, filter.clone())?);
        }
        Ok(self.launcher.as_ref())
    }
}

/// Whether the submission built it, and without a sanitizer. Other programs may need `/proc/self`, and only a process
/// that confines itself can be given that.
fn is_plain_program(program: &Path, own_folder: &Path) -> bool {
    let mut bytes = Vec::new();
    program.canonicalize().is_ok_and(|path| path.starts_with(own_folder))
        && std::fs::File::open(program).and_then(|file| file.take(LARGEST_FILE).read_to_end(&mut bytes)).is_ok()
        && memmem::find(&bytes, SIGN_OF_A_SANITIZER).is_none()
}

fn prepare_fork(command: &mut Command, restrictions: &Restrictions) -> io::Result<Start<'static>> {
    let Restrictions { ruleset, filter, .. } = restrictions;
    let has_listener = filter.as_ref().is_some_and(|filter| filter.answerer == Answerer::Kplc);
    let (ours, theirs) = has_listener.then(UnixDatagram::pair).transpose()?.unzip();
    let ruleset = ruleset.as_ref().map(RulesetCreated::try_clone).transpose()?;
    Setup { ruleset, filter: filter.as_ref().map(|filter| filter.program.clone()), channel: theirs }.attach_to(command);
    Ok(Start::ByFork { channel: ours, listener: OnceCell::new() })
}

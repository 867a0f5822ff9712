//! Finds out what this kernel offers, and runs a submission's commands with all of it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixDatagram;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, PoisonError};

use landlock::RulesetCreated;
use rustix::process::Pid;
use seccompiler::BpfProgram;

use super::answers::{answer, can_read_arguments};
use super::child::{Setup, is_setup_failure, receive_listener};
use super::disk::{DiskMeter, LARGEST_FILE, MOST_BYTES};
use super::filesystem;
use super::listener::{Answer, Listener};
use super::syscalls::{self, Answerer};
use crate::platform::process::{Ending, Finished, Limits, Outlet, Resource};
use crate::platform::process_tree::{self, Usage};
use crate::platform::sandbox::policy::{Gap, Policy, Violation, clean_environment};
use crate::platform::unix::{Monitor, Supervisor};

/// Threads count too.
const MOST_PROCESSES: usize = 128;

/// What is the same for all submissions.
pub(crate) struct Sandbox {
    /// `None` without Landlock.
    readable: Option<Vec<PathBuf>>,
    /// `None` without seccomp.
    filter: Option<(Arc<BpfProgram>, Answerer)>,
    search_path: Option<OsString>,
    memory: u64,
}

impl Sandbox {
    /// Each mechanism is tried first, since a container can forbid what the kernel has.
    pub fn new(policy: &Policy) -> Self {
        let readable = works(filesystem::try_on_this_thread).then(|| filesystem::readable_paths(policy));
        let filter = [Answerer::Kplc, Answerer::Kernel].into_iter().find_map(|answerer| {
            let filter = syscalls::filter(answerer).ok()?;
            let install = || match answerer {
                Answerer::Kplc => rustix::thread::set_no_new_privs(true).is_ok() && Listener::install(&filter).is_ok(),
                Answerer::Kernel => seccompiler::apply_filter(&filter).is_ok(),
            };
            (works(install) && (answerer == Answerer::Kernel || can_read_arguments()))
                .then(|| (Arc::new(filter), answerer))
        });
        Self { search_path: readable.as_deref().and_then(search_path_within), readable, filter, memory: policy.memory }
    }

    pub fn gaps(&self) -> Vec<Gap> {
        let (has_landlock, has_filter) = (self.readable.is_some(), self.filter.is_some());
        let has_listener = matches!(self.filter, Some((_, Answerer::Kplc)));
        let protections = [
            (Gap::Files, has_landlock),
            (Gap::FileAttributes, has_listener),
            (Gap::Network, has_filter),
            (Gap::Signals, has_listener || has_landlock && filesystem::confines_signals()),
            (Gap::Limits, process_tree::is_visible()),
            (Gap::DetachedProcesses, has_filter),
        ];
        protections.into_iter().filter(|(_, holds)| !holds).map(|(gap, _)| gap).collect()
    }

    /// `folder` holds all that the submission may write.
    pub fn confine_to(&self, folder: &Path) -> io::Result<Confinement> {
        let folder = folder.canonicalize()?;
        let ruleset = self.readable.as_ref().map(|readable| filesystem::ruleset(readable, &folder));
        let shared = Shared {
            ruleset: ruleset.transpose().map_err(io::Error::other)?,
            filter: self.filter.clone(),
            search_path: self.search_path.clone(),
            disk: Mutex::new(DiskMeter::new(&folder)),
            violations: Mutex::default(),
            folder,
        };
        Ok(Confinement { shared: Arc::new(shared), memory: self.memory })
    }
}

/// A restriction cannot be undone, but it only applies to the thread that asks for it.
fn works(restrict_thread: impl FnOnce() -> bool + Send) -> bool {
    std::thread::scope(|scope| scope.spawn(restrict_thread).join().unwrap_or(false))
}

/// `PATH` without the folders whose programs would be found, and could then not be run.
fn search_path_within(readable: &[PathBuf]) -> Option<OsString> {
    let is_usable = |folder: &PathBuf| {
        let Ok(folder) = folder.canonicalize() else { return false };
        readable.iter().any(|path| folder.starts_with(path) || path.parent() == Some(&folder))
    };
    std::env::join_paths(std::env::split_paths(&std::env::var_os("PATH")?).filter(is_usable)).ok()
}

/// The sandbox of one submission.
#[derive(Clone)]
pub(crate) struct Confinement {
    shared: Arc<Shared>,
    memory: u64,
}

struct Shared {
    folder: PathBuf,
    ruleset: Option<RulesetCreated>,
    filter: Option<(Arc<BpfProgram>, Answerer)>,
    search_path: Option<OsString>,
    disk: Mutex<DiskMeter>,
    violations: Mutex<BTreeSet<Violation>>,
}

impl Confinement {
    pub fn with_memory_of_at_least(&self, bytes: u64) -> Self {
        Self { shared: self.shared.clone(), memory: self.memory.max(bytes) }
    }

    /// In all of its commands so far.
    pub fn violations(&self) -> Vec<Violation> {
        self.shared.violations.lock().unwrap_or_else(PoisonError::into_inner).iter().copied().collect()
    }

    fn record(&self, violation: Violation) {
        self.shared.violations.lock().unwrap_or_else(PoisonError::into_inner).insert(violation);
    }

    fn check_disk(&self, processes: &[u32]) -> Option<Resource> {
        let mut disk = self.shared.disk.lock().unwrap_or_else(PoisonError::into_inner);
        disk.is_exceeded(processes).then_some(Resource::Disk(MOST_BYTES))
    }

    pub fn run(
        &self,
        supervisor: &Supervisor,
        command: Command,
        limits: Limits,
        outlet: Outlet,
    ) -> io::Result<Finished> {
        let mut finished = match self.check_disk(&[]) {
            Some(disk) => Finished { ending: Ending::Exceeded(disk), stdout: Vec::new(), stderr: Vec::new() },
            None => self.start(supervisor, command, limits, outlet)?,
        };
        if matches!(&finished.ending, Ending::Crashed(signal) if signal == "SIGXFSZ") {
            finished.ending = Ending::Exceeded(Resource::FileSize(LARGEST_FILE));
        }
        match &finished.ending {
            Ending::NotStarted(error) if is_setup_failure(error) => {
                return Err(io::Error::other(
                    "a process could not be put into the sandbox; --no-sandbox does without it",
                ));
            }
            Ending::Exceeded(resource) => self.record(Violation::Limit(*resource)),
            _ => {}
        }
        // The kernel tells only the submission about these refusals, so they are known if it prints the error.
        let has_printed =
            |text| [&finished.stdout, &finished.stderr].iter().any(|it| memchr::memmem::find(it, text).is_some());
        if self.shared.ruleset.is_some() && has_printed(&b"Permission denied"[..]) {
            self.record(Violation::File);
        }
        if has_printed(b"File size limit exceeded") {
            self.record(Violation::Limit(Resource::FileSize(LARGEST_FILE)));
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
        let Shared { folder, ruleset, filter, search_path, .. } = &*self.shared;
        clean_environment(&mut command, folder);
        command.envs(search_path.iter().map(|folders| ("PATH", folders)));
        let is_answered = matches!(filter, Some((_, Answerer::Kplc)));
        let (ours, theirs) = is_answered.then(UnixDatagram::pair).transpose()?.unzip();
        let ruleset = ruleset.as_ref().map(RulesetCreated::try_clone).transpose()?;
        Setup { ruleset, filter: filter.as_ref().map(|(filter, _)| filter.clone()), channel: theirs }
            .attach_to(&mut command);
        supervisor.run_monitored(
            command,
            limits,
            outlet,
            &mut Guard { confinement: self, channel: ours, listener: None },
        )
    }
}

/// Watches one command while it runs.
struct Guard<'a> {
    confinement: &'a Confinement,
    channel: Option<UnixDatagram>,
    listener: Option<Listener>,
}

impl Monitor for Guard<'_> {
    fn start(&mut self) -> io::Result<()> {
        self.listener = self.channel.take().as_ref().map(receive_listener).transpose()?;
        Ok(())
    }

    fn requests(&self) -> Option<BorrowedFd<'_>> {
        self.listener.as_ref().map(Listener::as_fd)
    }

    fn answer_request(&mut self, group: Pid) {
        let Some(listener) = &self.listener else { return };
        let Some(call) = listener.receive() else { return };
        let answer = answer(&call, group, &self.confinement.shared.folder).unwrap_or_else(|violation| {
            self.confinement.record(violation);
            Answer::Fail(libc::EPERM)
        });
        // Linux before 5.5 cannot let a call proceed, and its caller must not wait for ever.
        if !listener.send(&call, answer) {
            listener.send(&call, Answer::Fail(libc::EPERM));
        }
    }

    fn exceeded_limit(&mut self, usage: &Usage) -> Option<Resource> {
        if usage.threads > MOST_PROCESSES {
            Some(Resource::Processes(MOST_PROCESSES))
        } else if usage.memory > self.confinement.memory {
            Some(Resource::Memory(self.confinement.memory))
        } else {
            self.confinement.check_disk(&usage.processes)
        }
    }
}

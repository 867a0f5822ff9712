//! Watches one command while it runs: answers its system calls, and holds it to the limits.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixDatagram;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::{Mutex, PoisonError};

use rustix::process::{Pid, Signal, kill_process_group};

use super::answers::answer;
use super::child::{receive_listener, setup_failure};
use super::disk::{DiskMeter, MOST_BYTES};
use super::launcher::Launcher;
use super::listener::{Answer, Listener};
use crate::platform::process::Resource;
use crate::platform::process_tree::Usage;
use crate::platform::sandbox::policy::Violation;
use crate::platform::unix::Monitor;

/// Threads count too.
const MOST_PROCESSES: usize = 128;

/// What is known of all of a submission's commands so far.
pub(super) struct Record {
    disk: Mutex<DiskMeter>,
    violations: Mutex<BTreeSet<Violation>>,
}

impl Record {
    pub fn new(folder: &Path) -> Self {
        Self { disk: Mutex::new(DiskMeter::new(folder)), violations: Mutex::default() }
    }

    pub fn add(&self, violation: Violation) {
        self.violations.lock().unwrap_or_else(PoisonError::into_inner).insert(violation);
    }

    pub fn violations(&self) -> Vec<Violation> {
        self.violations.lock().unwrap_or_else(PoisonError::into_inner).iter().copied().collect()
    }

    pub fn exceeded_disk(&self, processes: &[u32]) -> Option<Resource> {
        let mut disk = self.disk.lock().unwrap_or_else(PoisonError::into_inner);
        disk.is_exceeded(processes).then_some(Resource::Disk(MOST_BYTES))
    }
}

pub(super) enum Start<'a> {
    ByLauncher(&'a Launcher),
    /// The new process confines itself, and sends its listener through `channel` if it has one.
    ByFork {
        channel: Option<UnixDatagram>,
        listener: OnceCell<Listener>,
    },
}

pub(super) struct Guard<'a> {
    pub start: Start<'a>,
    pub own_folder: &'a Path,
    pub memory: u64,
    pub record: &'a Record,
}

impl Guard<'_> {
    fn listener(&self) -> Option<&Listener> {
        match &self.start {
            Start::ByLauncher(launcher) => Some(&launcher.listener),
            Start::ByFork { listener, .. } => listener.get(),
        }
    }
}

impl Monitor for Guard<'_> {
    fn spawn(&self, mut command: Command) -> io::Result<Child> {
        match &self.start {
            Start::ByLauncher(launcher) => launcher.spawn(command),
            Start::ByFork { channel: None, .. } => command.spawn(),
            Start::ByFork { channel: Some(channel), listener } => {
                let mut child = command.spawn()?;
                let Ok(received) = receive_listener(channel) else {
                    kill_process_group(Pid::from_child(&child), Signal::KILL)?;
                    return child.wait().and(Err(setup_failure()));
                };
                listener.get_or_init(|| received);
                Ok(child)
            }
        }
    }

    fn requests(&self) -> Option<BorrowedFd<'_>> {
        self.listener().map(Listener::as_fd)
    }

    fn answer_request(&self, group: Pid) {
        let Some(listener) = self.listener() else { return };
        let Some(call) = listener.receive() else { return };
        let answer = answer(&call, group, self.own_folder).unwrap_or_else(|violation| {
            self.record.add(violation);
            Answer::Fail(libc::EPERM)
        });
        // Linux before 5.5 cannot let a call proceed, and its caller must not wait for ever.
        if !listener.send(&call, answer) {
            listener.send(&call, Answer::Fail(libc::EPERM));
        }
    }

    fn exceeded_limit(&self, usage: &Usage) -> Option<Resource> {
        if usage.threads > MOST_PROCESSES {
            Some(Resource::Processes(MOST_PROCESSES))
        } else if usage.memory > self.memory {
            Some(Resource::Memory(self.memory))
        } else {
            self.record.exceeded_disk(&usage.processes)
        }
    }
}

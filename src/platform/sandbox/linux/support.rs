//! Finds out what this kernel offers.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::answers::can_read_arguments;
use super::child::close_inherited_files_on_exec;
use super::confinement::{Confinement, Restrictions};
use super::filesystem;
use super::listener::Listener;
use super::syscalls::{self, Answerer, Filter};
use crate::platform::process_tree;
use crate::platform::sandbox::policy::{Gap, Policy};

/// What is the same for all submissions.
pub(crate) struct Sandbox {
    /// `None` without Landlock.
    readable: Option<Vec<PathBuf>>,
    /// `None` without seccomp.
    filter: Option<Filter>,
    adopts_orphans: bool,
    search_path: Option<OsString>,
    memory: u64,
}

impl Sandbox {
    /// Each mechanism is tried first, since a container can forbid what the kernel has.
    pub fn new(policy: &Policy) -> Self {
        close_inherited_files_on_exec();
        let readable = works(filesystem::try_on_this_thread).then(|| filesystem::readable_paths(policy));
        Self {
            filter: working_filter(Answerer::Kplc).or_else(|| working_filter(Answerer::Kernel)),
            // Otherwise a process whose parent has ended could not be found and measured.
            adopts_orphans: rustix::process::set_child_subreaper(Some(rustix::process::getpid())).is_ok(),
            search_path: readable.as_deref().and_then(search_path_within),
            readable,
            memory: policy.memory,
        }
    }

    pub fn gaps(&self) -> Vec<Gap> {
        let (has_landlock, has_filter) = (self.readable.is_some(), self.filter.is_some());
        let has_listener = self.filter.as_ref().is_some_and(|filter| filter.answerer == Answerer::Kplc);
        let protections = [
            (Gap::Files, has_landlock),
            (Gap::FileAttributes, has_listener),
            (Gap::Network, has_filter),
            (Gap::Signals, has_listener || has_landlock && filesystem::confines_signals()),
            (Gap::Limits, has_filter && self.adopts_orphans && process_tree::is_visible()),
            (Gap::DetachedProcesses, has_filter),
        ];
        protections.into_iter().filter(|(_, holds)| !holds).map(|(gap, _)| gap).collect()
    }

    /// `folder` holds all that the submission may write.
    pub fn confine_to(&self, folder: &Path) -> io::Result<Confinement> {
        let folder = folder.canonicalize()?;
        let ruleset = self.readable.as_ref().map(|readable| filesystem::ruleset(readable, &folder));
        let ruleset = ruleset.transpose().map_err(io::Error::other)?;
        let (filter, search_path) = (self.filter.clone(), self.search_path.clone());
        Ok(Confinement::new(Restrictions { folder, ruleset, filter, search_path }, self.memory))
    }
}

fn working_filter(answerer: Answerer) -> Option<Filter> {
    let program = syscalls::compile(answerer).ok()?;
    let is_usable = match answerer {
        Answerer::Kplc => {
            let install = || rustix::thread::set_no_new_privs(true).is_ok() && Listener::install(&program).is_ok();
            can_read_arguments() && works(install)
        }
        Answerer::Kernel => works(|| seccompiler::apply_filter(&program).is_ok()),
    };
    is_usable.then(|| Filter { program: Arc::new(program), answerer })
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

//! What running a program means on every system.

use std::io::{self, ErrorKind};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// How often a silent process is looked at.
pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// Standard error is kept up to this many bytes, and the rest is dropped.
pub(super) const STDERR_KEPT: usize = 16 << 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub time: Duration,
    /// In bytes of standard output.
    pub output: usize,
}

/// Where a program's standard output goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlet {
    Pipe,
    /// Slower, but C writes each line at once, so none is lost in a crash. A pipe where there is no terminal.
    Terminal,
}

#[derive(Debug)]
pub(crate) enum Ending {
    Exited(i32),
    NotStarted(io::Error),
    /// With the name of the signal or exception.
    Crashed(String),
    /// From outside, as when the machine runs out of memory.
    #[cfg_attr(windows, allow(dead_code))]
    Killed,
    /// `was_busy` if it spent all that time on a processor, so that no load can be to blame.
    TimedOut {
        was_busy: bool,
    },
    Flooded,
    /// Stopped by the sandbox.
    #[cfg_attr(windows, allow(dead_code))]
    Exceeded(Resource),
}

/// What the sandbox limits, each with its limit. Sizes are in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(dead_code, reason = "only Linux has a sandbox")]
pub(crate) enum Resource {
    Memory(u64),
    Processes(usize),
    FileSize(u64),
    Disk(u64),
}

#[derive(Debug)]
pub(crate) struct Finished {
    pub ending: Ending,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

/// Starts a command with a pipe for its errors, and lets `watch` see it to its end.
/// A machine that has no room for another process is an error, and no fault of the command's.
pub(super) fn start(
    mut command: Command,
    stdout: Stdio,
    spawn: impl FnOnce(Command) -> io::Result<Child>,
    watch: impl FnOnce(Child) -> io::Result<Finished>,
) -> io::Result<Finished> {
    command.stdout(stdout).stderr(Stdio::piped());
    // The command holds `stdout` open, so `spawn` takes it and drops it.
    match spawn(command) {
        Ok(child) => watch(child),
        Err(error) if error.kind() == ErrorKind::OutOfMemory || super::is_shortage(&error) => Err(error),
        Err(error) => Ok(Finished { ending: Ending::NotStarted(error), stdout: Vec::new(), stderr: Vec::new() }),
    }
}

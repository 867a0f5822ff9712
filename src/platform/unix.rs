use std::fs::{File, Permissions};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use rustix::pty;
use signal_hook::consts::SIGKILL;
use signal_hook::low_level;

use super::clock::Clock;
use super::process::{Ending, Finished, Limits, Outlet, POLL_INTERVAL, Resource, STDERR_KEPT, start};
use super::process_tree::Usage;
use super::signals::HeldSignals;

/// Returns whether the terminal now understands colour codes.
pub(crate) fn enable_colour() -> bool {
    true
}

pub(crate) fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.permissions().mode() & 0o100 != 0)
}

pub(crate) fn make_executable(file: &File) -> io::Result<()> {
    file.set_permissions(Permissions::from_mode(0o700))
}

pub(super) fn is_shortage(error: &io::Error) -> bool {
    matches!(Errno::from_io_error(error), Some(Errno::AGAIN | Errno::MFILE | Errno::NFILE))
}

/// Lets the sandbox take part in watching a process.
pub(super) trait Monitor {
    fn spawn(&self, mut command: Command) -> io::Result<Child> {
        command.spawn()
    }

    /// Is readable when the process waits for `answer_request`.
    fn requests(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    fn answer_request(&self, _group: Pid) {}

    fn exceeded_limit(&self, _usage: &Usage) -> Option<Resource> {
        None
    }
}

struct NoMonitor;

impl Monitor for NoMonitor {}

/// Runs each command in a process group of its own, and ends the whole group afterwards.
///
/// While it lives, a signal such as Ctrl-C only makes every run fail. The signal takes effect when
/// the supervisor is dropped, by which time no group and no temporary file is left.
pub(crate) struct Supervisor(HeldSignals);

impl Supervisor {
    pub fn new() -> io::Result<Self> {
        HeldSignals::new().map(Self)
    }

    pub fn run(&self, command: Command, limits: Limits, outlet: Outlet) -> io::Result<Finished> {
        self.run_monitored(command, limits, outlet, &NoMonitor)
    }

    pub(super) fn run_monitored(
        &self,
        mut command: Command,
        limits: Limits,
        outlet: Outlet,
        monitor: &dyn Monitor,
    ) -> io::Result<Finished> {
        self.0.refuse_if_any()?;
        command.process_group(0);
        let (ours, theirs) = (outlet == Outlet::Terminal).then(open_terminal).and_then(Result::ok).unzip();
        let spawn = |command| monitor.spawn(command);
        start(command, theirs.map_or_else(Stdio::piped, Stdio::from), spawn, |mut child| {
            let stdout = Pipe::new(ours.or(child.stdout.take().map(OwnedFd::from)), limits.output + 1);
            let mut pipes = [stdout, Pipe::new(child.stderr.take(), STDERR_KEPT)];
            let cut_off = self.watch(&child, &mut pipes, limits, monitor);
            // The child has not been waited for, so its number cannot yet belong to another group.
            let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
            let _ = child.kill();
            let status = child.wait()?;
            wait_for_orphans(Pid::from_child(&child));
            let [stdout, stderr] = pipes.map(|pipe| pipe.bytes);
            Ok(Finished { ending: cut_off?.unwrap_or_else(|| ending(status)), stdout, stderr })
        })
    }

    /// Collects output until the child ends, or until it breaks the limit that is returned.
    fn watch(
        &self,
        child: &Child,
        pipes: &mut [Pipe; 2],
        limits: Limits,
        monitor: &dyn Monitor,
    ) -> io::Result<Option<Ending>> {
        /// A process closes its pipes a moment before it ends: too short a time to sleep for.
        const YIELDS: u32 = 200;
        let (mut clock, mut yields, mut has_ended) = (Clock::start(child.id(), limits.time), 0, false);
        loop {
            self.0.refuse_if_any()?;
            let is_open = pipes.iter().any(|pipe| pipe.end.is_some());
            let is_ending = has_ended || !is_open && yields < YIELDS;
            let ready = read_ready(pipes, monitor.requests(), if is_ending { Duration::ZERO } else { POLL_INTERVAL })?;
            if ready.has_request {
                monitor.answer_request(Pid::from_child(child));
            }
            let has_read = ready.has_output;
            if pipes[0].bytes.len() > limits.output {
                return Ok(Some(Ending::Flooded));
            }
            // A process that the child left behind may hold the pipes open, so their end is not waited for.
            if has_ended && !has_read {
                return Ok(None);
            }
            if let Some(resource) = clock.tick().and_then(|usage| monitor.exceeded_limit(&usage)) {
                return Ok(Some(Ending::Exceeded(resource)));
            }
            let is_late = clock.has_run_out();
            if !has_ended && (!has_read || is_late) && is_zombie(child)? {
                has_ended = true;
            } else if is_late {
                return Ok((!has_ended).then_some(Ending::TimedOut { was_busy: clock.was_busy() }));
            } else if !is_open && yields < YIELDS {
                yields += 1;
                std::thread::yield_now();
            }
        }
    }
}

/// The end of a new terminal that we read, and the end that a program writes to.
fn open_terminal() -> io::Result<(OwnedFd, OwnedFd)> {
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let ours = rustix::fs::open("/dev/ptmx", flags, Mode::empty())?;
    pty::grantpt(&ours)?;
    pty::unlockpt(&ours)?;
    let name = pty::ptsname(&ours, Vec::new())?;
    Ok((ours, rustix::fs::open(name, flags, Mode::empty())?))
}

struct Pipe {
    /// `None` once every writer has closed it.
    end: Option<OwnedFd>,
    bytes: Vec<u8>,
    bytes_kept: usize,
}

impl Pipe {
    fn new(end: Option<impl Into<OwnedFd>>, bytes_kept: usize) -> Self {
        Self { end: end.map(Into::into), bytes: Vec::new(), bytes_kept }
    }

    fn read(&mut self) -> io::Result<()> {
        let Some(end) = &self.end else { return Ok(()) };
        self.bytes.reserve(4096);
        match rustix::io::retry_on_intr(|| rustix::io::read(end, rustix::buffer::spare_capacity(&mut self.bytes))) {
            // The second is how a terminal ends.
            Ok(0) | Err(Errno::IO) => self.end = None,
            outcome => _ = outcome?,
        }
        self.bytes.truncate(self.bytes_kept);
        Ok(())
    }
}

struct Ready {
    has_output: bool,
    has_request: bool,
}

/// Waits at most `time` for output or a request, and reads the output.
fn read_ready(pipes: &mut [Pipe; 2], requests: Option<BorrowedFd>, time: Duration) -> io::Result<Ready> {
    let ends = pipes.iter().filter_map(|pipe| pipe.end.as_ref()).map(OwnedFd::as_fd);
    let mut polled: Vec<PollFd> =
        ends.chain(requests).map(|end| PollFd::from_borrowed_fd(end, PollFlags::IN)).collect();
    let time = Timespec::try_from(time).map_err(io::Error::other)?;
    rustix::io::retry_on_intr(|| poll(&mut polled, Some(&time)))?;
    let events: Vec<PollFlags> = polled.iter().map(PollFd::revents).collect();
    let has_request = requests.is_some() && events.last().is_some_and(|events| events.contains(PollFlags::IN));
    let mut has_output = false;
    for (pipe, events) in pipes.iter_mut().filter(|pipe| pipe.end.is_some()).zip(events) {
        if !events.is_empty() {
            pipe.read()?;
            has_output = true;
        }
    }
    Ok(Ready { has_output, has_request })
}

/// With a sandbox, the processes of a group whose parents have ended become kplc's children.
fn wait_for_orphans(group: Pid) {
    while rustix::io::retry_on_intr(|| waitid(WaitId::Pgid(Some(group)), WaitIdOptions::EXITED)).is_ok() {}
}

fn is_zombie(child: &Child) -> io::Result<bool> {
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    Ok(waitid(WaitId::Pid(Pid::from_child(child)), options)?.is_some())
}

fn ending(status: ExitStatus) -> Ending {
    match status.signal() {
        Some(SIGKILL) => Ending::Killed,
        Some(signal) => Ending::Crashed(low_level::signal_name(signal).unwrap_or("unknown signal").to_owned()),
        None => Ending::Exited(status.code().unwrap_or_default()),
    }
}

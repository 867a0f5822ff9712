use std::fs::File;
use std::io::{self, Read};
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use win32job::{ExtendedLimitInfo, Job};

use super::process::{Ending, Finished, Limits, Outlet, POLL_INTERVAL, STDERR_KEPT, start};

/// Returns whether the terminal now understands colour codes.
pub(crate) fn enable_colour() -> bool {
    anstyle_query::windows::enable_ansi_colors().unwrap_or(false)
}

pub(crate) fn is_executable(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("exe"))
}

/// Here a file's name decides that.
pub(crate) fn make_executable(_: &File) -> io::Result<()> {
    Ok(())
}

pub(super) fn is_shortage(error: &io::Error) -> bool {
    const ERROR_NO_SYSTEM_RESOURCES: i32 = 1450;
    const ERROR_COMMITMENT_LIMIT: i32 = 1455;
    matches!(error.raw_os_error(), Some(ERROR_NO_SYSTEM_RESOURCES | ERROR_COMMITMENT_LIMIT))
}

/// Runs each command in a job object. Windows ends a job's processes when its handle is closed,
/// which also happens when Ctrl-C ends kplc.
pub(crate) struct Supervisor;

impl Supervisor {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub fn run(&self, mut command: Command, limits: Limits, _: Outlet) -> io::Result<Finished> {
        /// Keeps the console's keyboard from the child.
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        /// How long the output may take to arrive once the job has ended.
        const GRACE: Duration = Duration::from_secs(5);
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
        command.creation_flags(CREATE_NO_WINDOW);
        let spawn = |mut command: Command| command.spawn();
        start(command, Stdio::piped(), spawn, |mut child| {
            // This fails if the child has ended already.
            let _ = job.assign_process(child.as_raw_handle() as isize);
            let stdout = collect(child.stdout.take(), limits.output + 1, false);
            let stderr = collect(child.stderr.take(), STDERR_KEPT, true);
            let mut output = None;
            let ending = watch(&mut child, limits.time, || {
                output = output.take().or_else(|| stdout.try_recv().ok());
                output.as_ref().is_some_and(|bytes| bytes.len() > limits.output)
            });
            drop(job);
            let _ = child.kill();
            child.wait()?;
            let stdout = output.or_else(|| stdout.recv_timeout(GRACE).ok());
            let ending = match &stdout {
                None => Ending::TimedOut { was_busy: false },
                Some(bytes) if bytes.len() > limits.output => Ending::Flooded,
                Some(_) => ending?,
            };
            let stderr = stderr.recv_timeout(GRACE).unwrap_or_default();
            Ok(Finished { ending, stdout: stdout.unwrap_or_default(), stderr })
        })
    }
}

/// Reads a pipe on a thread, since Windows cannot wait for an unnamed pipe with a time limit.
fn collect(pipe: Option<impl Read + Send + 'static>, bytes_kept: usize, drops_rest: bool) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        if let Some(mut pipe) = pipe {
            let _ = pipe.by_ref().take(bytes_kept as u64).read_to_end(&mut bytes);
            if drops_rest {
                let _ = io::copy(&mut pipe, &mut io::sink());
            }
        }
        let _ = sender.send(bytes);
    });
    receiver
}

fn watch(child: &mut Child, time: Duration, mut has_flooded: impl FnMut() -> bool) -> io::Result<Ending> {
    /// An unhandled exception becomes the exit code. `exit(-1)` lies above these.
    const EXCEPTIONS: std::ops::Range<u32> = 0xC000_0000..0xD000_0000;
    let started = Instant::now();
    loop {
        match child.try_wait()?.map(|status| status.code().unwrap_or_default()) {
            Some(code) if EXCEPTIONS.contains(&(code as u32)) => {
                return Ok(Ending::Crashed(format!("exception {code:#X}")));
            }
            Some(code) => return Ok(Ending::Exited(code)),
            None if has_flooded() => return Ok(Ending::Flooded),
            None if started.elapsed() > time => return Ok(Ending::TimedOut { was_busy: false }),
            None => std::thread::sleep(POLL_INTERVAL),
        }
    }
}

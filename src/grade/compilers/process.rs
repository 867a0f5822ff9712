//! Starts one of a student's programs again and again, on a file that is written for each run.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::observed::{AbnormalEnd, CRASHES, Observed};
use crate::grade::build::Launch;
use crate::grade::runner::{Runner, exit_code};
use crate::platform::{Ending, Finished, Limits, Outlet};

/// After two hangs, or one busy loop, a run gets 1/100 of the time limit. If it used that time for waiting and not for
/// computing, it is tried again with 1/40. It always gets at least ten times as long as its fastest run.
const HANGS_WAITED_FOR: usize = 2;
const TIME_DIVISORS: [u32; 2] = [100, 40];
const MULTIPLE_OF_THE_FASTEST: u32 = 10;
/// On Windows all the time that passes counts, and a program may need much of it just to start.
const SHORTEST_LIMIT: Duration = if cfg!(windows) { Duration::from_secs(1) } else { Duration::ZERO };

pub(super) struct Process<'a> {
    pub launch: Launch,
    runner: &'a Runner,
    time_limit: Duration,
    /// Holds the files of one run.
    folder: TempDir,
    hangs: usize,
    has_looped: bool,
    fastest: Option<Duration>,
    /// `Some(Err(…))` if the first run could not be started.
    first_start: Option<Result<(), String>>,
}

impl<'a> Process<'a> {
    pub fn new(launch: Launch, time_limit: Duration, runner: &'a Runner) -> io::Result<Self> {
        let folder = launch.temporary_folder()?;
        Ok(Self { launch, runner, time_limit, folder, hangs: 0, has_looped: false, fastest: None, first_start: None })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn has_hung(&self) -> bool {
        self.hangs > 0
    }

    pub fn has_been_run(&self) -> bool {
        self.first_start.is_some()
    }

    pub fn why_it_never_started(&self) -> Option<String> {
        self.first_start.clone()?.err()
    }

    /// `prepare` makes the command, and may call [`Self::write`]. It is called again if the run is repeated.
    pub fn run(
        &mut self,
        output_limit: usize,
        outlet: Outlet,
        mut prepare: impl FnMut(&mut Self) -> io::Result<Command>,
    ) -> io::Result<Finished> {
        let (runner, started) = (self.runner, Instant::now());
        let confinement = self.launch.confinement().cloned();
        let confinement = confinement.as_ref();
        let limits = |time| Limits { time, output: output_limit };
        let finished = if self.hangs < HANGS_WAITED_FOR && !self.has_looped {
            let limits = limits(self.time_limit);
            runner.run(confinement, || prepare(self), limits, outlet)?
        } else {
            let least = SHORTEST_LIMIT.max(self.fastest.unwrap_or_default() * MULTIPLE_OF_THE_FASTEST);
            let [shortest, short] = TIME_DIVISORS.map(|it| (self.time_limit / it).max(least).min(self.time_limit));
            match runner.run_once(confinement, prepare(self)?, limits(shortest), outlet)? {
                Finished { ending: Ending::TimedOut { was_busy: false }, .. } if short > shortest => {
                    runner.run_once(confinement, prepare(self)?, limits(short), outlet)?
                }
                finished => finished,
            }
        };
        match finished.ending {
            Ending::TimedOut { was_busy } => {
                (self.hangs, self.has_looped) = (self.hangs + 1, self.has_looped || was_busy)
            }
            Ending::Exceeded(_) => self.hangs += 1,
            Ending::Exited(_) => self.fastest = self.fastest.into_iter().chain([started.elapsed()]).min(),
            _ => {}
        }
        Ok(finished)
    }

    /// The last run may have done anything to the file or the folder, so a new file is made each time.
    pub fn write(&mut self, name: &str, content: &[u8]) -> io::Result<PathBuf> {
        if self.folder().is_symlink() || replace_file(&self.folder().join(name), content).is_err() {
            self.folder = self.launch.temporary_folder()?;
            replace_file(&self.folder().join(name), content)?;
        }
        Ok(self.folder().join(name))
    }

    pub fn observe(&mut self, finished: Finished, output_limit: usize) -> Observed {
        let limits = Limits { time: self.time_limit, output: output_limit };
        let mut code = exit_code(&finished.ending, &self.launch.command.name, limits);
        let cause = match finished.ending {
            Ending::TimedOut { .. } if self.hangs > HANGS_WAITED_FOR => {
                code = Err("did not end, and was stopped early since it had hung before".to_owned());
                "hangs"
            }
            Ending::TimedOut { .. } => "hangs",
            Ending::Exceeded(_) => "exceeds a limit of the sandbox",
            Ending::Flooded => "prints without end",
            _ => CRASHES,
        };
        let start = if let Ending::NotStarted(_) = finished.ending { code.clone().map(drop) } else { Ok(()) };
        self.first_start.get_or_insert(start);
        let [output, stderr] = [finished.stdout, finished.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        let exit_code = *code.as_ref().unwrap_or(&0);
        let abnormal_end = code.err().map(|detail| AbnormalEnd { cause, detail });
        Observed { output, stderr, exit_code, abnormal_end, execution: None }
    }
}

/// Never writes through a link that the student's code has left at the path.
pub(super) fn replace_file(path: &Path, content: &[u8]) -> io::Result<()> {
    let _ = fs::remove_file(path);
    File::create_new(path)?.write_all(content)
}

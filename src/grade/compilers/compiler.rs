//! Runs one student's compiler on one program after another.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::Executable;
use crate::grade::Runner;
use crate::grade::build::Launch;
use crate::grade::intake::temporary_folder;
use crate::grade::runner::exit_code;
use crate::grade::suite::{Sample, machine_limits};
use crate::lab::Stage;
use crate::platform::{Ending, Finished, Limits, Outlet};
use crate::printing::words::shorten;

/// How much more than the expected output a run may print, in bytes.
const SPARE_OUTPUT: usize = 1 << 20;
const LARGEST_BINARY: u64 = 12 << 20;
const LONGEST_LINE: usize = 200;
/// After so many hangs, a compiler gets only a fraction of the time, or a multiple of what it needs to start.
const HANGS_WAITED_FOR: usize = 2;
const FRACTION_OF_THE_TIME: u32 = 40;
const MULTIPLE_OF_THE_FASTEST: u32 = 10;

const CRASHES: &str = "crashes";

const PROGRAM: &str = "example.kpl";
/// What a compiler that is not told where to write calls its binary, too.
const BINARY: &str = "example.out";

/// What a compiler did with a program.
#[derive(Default)]
pub(super) struct Observed {
    /// In the code lab, that of the compiled program.
    pub output: String,
    pub errors: String,
    pub exit_code: i32,
    pub mishap: Option<Mishap>,
}

/// Why there is no output, or only a part of it.
pub(super) struct Mishap {
    pub cause: &'static str,
    pub detail: String,
}

impl Observed {
    pub fn has_crashed(&self) -> bool {
        self.mishap.as_ref().is_some_and(|mishap| mishap.cause == CRASHES)
    }

    pub fn of_output(output: String) -> Self {
        Self { output, ..Self::default() }
    }
}

pub(super) struct Compiler<'a> {
    launch: &'a Launch,
    stage: Stage,
    time: Duration,
    runner: &'a Runner,
    /// Holds the program alone, always under the same name.
    folder: TempDir,
    hangs: usize,
    fastest: Option<Duration>,
    /// `Some(Err(…))` if the first run could not be started.
    first_start: Option<Result<(), String>>,
}

impl<'a> Compiler<'a> {
    pub fn new(launch: &'a Launch, stage: Stage, time: Duration, runner: &'a Runner) -> io::Result<Self> {
        Ok(Self {
            launch,
            stage,
            time,
            runner,
            folder: temporary_folder()?,
            hangs: 0,
            fastest: None,
            first_start: None,
        })
    }

    pub fn why_it_never_started(&self) -> Option<String> {
        self.first_start.clone()?.err()
    }

    /// The exit code is no fault: the course's own compiler exits with 0 after an error.
    pub fn run(&mut self, sample: &Sample, input: &str) -> io::Result<Observed> {
        if self.why_it_never_started().is_some() {
            return Ok(Observed::default());
        }
        if self.stage == Stage::Code {
            return self.compile_and_execute(sample, input);
        }
        // Through a pipe, C holds its output back until it ends. A terminal shows how far it got.
        let outlet = if self.hangs > 0 { Outlet::Terminal } else { Outlet::Pipe };
        let mut finished = self.start(sample, outlet, false)?;
        if outlet == Outlet::Pipe && matches!(finished.ending, Ending::Crashed(_) | Ending::TimedOut { .. }) {
            finished = self.start(sample, Outlet::Terminal, false)?;
        }
        Ok(self.observe(finished, sample))
    }

    fn compile_and_execute(&mut self, sample: &Sample, input: &str) -> io::Result<Observed> {
        // A file of the student's own is neither taken for the binary nor removed.
        let in_own_folder = Some(self.launch.folder.join(BINARY)).filter(|path| !path.exists());
        let adds_binary = !self.launch.command.names_binary();
        let mut finished = self.start(sample, Outlet::Pipe, adds_binary)?;
        let mut binary = self.take_binary(in_own_folder.as_deref());
        if binary.is_none() && adds_binary && matches!(finished.ending, Ending::Exited(_)) {
            let with_one_argument = self.start(sample, Outlet::Pipe, false)?;
            binary = self.take_binary(in_own_folder.as_deref());
            finished = if binary.is_some() { with_one_argument } else { finished };
        }
        let compiled = self.observe(finished, sample);
        let failed = |cause, detail| Some(Mishap { cause, detail });
        let (output, mishap) = match (binary.map(|bytes| Executable::from_binary(&bytes)), compiled.mishap) {
            (None | Some(Err(_)), mishap @ Some(_)) => (Vec::new(), mishap),
            (None, None) => {
                let said = compiled.output.lines().rfind(|line| !line.trim().is_empty()).map(str::trim_end);
                let said = said.map_or("nothing".to_owned(), |line| format!("`{}`", shorten(line, LONGEST_LINE)));
                (Vec::new(), failed("writes no binary", format!("no binary was written; the compiler said {said}")))
            }
            (Some(Err(error)), None) => (Vec::new(), failed("writes a malformed binary", error.message)),
            (Some(Ok(executable)), mishap) => {
                let execution = executable.run(input.as_bytes(), machine_limits());
                let stopped = |error: crate::RunError| format!("the code stopped {}", error.diagnostic.message);
                (execution.output, execution.error.and_then(|it| failed("its code fails", stopped(it))).or(mishap))
            }
        };
        Ok(Observed { output: String::from_utf8_lossy(&output).into_owned(), mishap, ..compiled })
    }

    fn take_binary(&self, in_own_folder: Option<&Path>) -> Option<Vec<u8>> {
        let beside = [BINARY.to_owned(), format!("{PROGRAM}.out")].map(|name| self.folder.path().join(name));
        let path = beside.iter().map(PathBuf::as_path).chain(in_own_folder).find(|path| path.is_file())?;
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| file.take(LARGEST_BINARY).read_to_end(&mut bytes));
        let _ = fs::remove_file(path);
        read.ok().map(|_| bytes)
    }

    fn limits(&self, sample: &Sample) -> Limits {
        let short = (self.time / FRACTION_OF_THE_TIME).max(self.fastest.unwrap_or_default() * MULTIPLE_OF_THE_FASTEST);
        let time = if self.hangs < HANGS_WAITED_FOR { self.time } else { short.min(self.time) };
        Limits { time, output: sample.expected.len() + SPARE_OUTPUT }
    }

    fn start(&mut self, sample: &Sample, outlet: Outlet, adds_binary: bool) -> io::Result<Finished> {
        let (limits, started, launch) = (self.limits(sample), Instant::now(), self.launch);
        let mut prepare = || {
            let program = write_program(&mut self.folder, &sample.program)?;
            let binary = program.with_file_name(BINARY);
            let mut command = launch.command.command_for(&launch.folder, &program, &binary);
            command.args(adds_binary.then_some(binary));
            Ok(command)
        };
        let finished = if self.hangs < HANGS_WAITED_FOR {
            self.runner.run(prepare, limits, outlet)?
        } else {
            self.runner.run_once(prepare()?, limits, outlet)?
        };
        match finished.ending {
            Ending::TimedOut { .. } => self.hangs += 1,
            Ending::Exited(_) => self.fastest = self.fastest.into_iter().chain([started.elapsed()]).min(),
            _ => {}
        }
        Ok(finished)
    }

    fn observe(&mut self, finished: Finished, sample: &Sample) -> Observed {
        let limits = Limits { time: self.time, ..self.limits(sample) };
        let mut code = exit_code(&finished.ending, &self.launch.command.name, limits);
        let cause = match finished.ending {
            Ending::TimedOut { .. } if self.hangs > HANGS_WAITED_FOR => {
                code = Err("did not end, and was stopped early since it had hung before".to_owned());
                "hangs"
            }
            Ending::TimedOut { .. } => "hangs",
            Ending::Flooded => "prints without end",
            _ => CRASHES,
        };
        let start = if let Ending::NotStarted(_) = finished.ending { code.clone().map(drop) } else { Ok(()) };
        self.first_start.get_or_insert(start);
        let [output, errors] = [finished.stdout, finished.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        let exit_code = *code.as_ref().unwrap_or(&0);
        Observed { output, errors, exit_code, mishap: code.err().map(|detail| Mishap { cause, detail }) }
    }
}

/// The last run may have done anything to the file or its folder, so nothing of theirs is written to.
fn write_program(folder: &mut TempDir, program: &[u8]) -> io::Result<PathBuf> {
    let create = |folder: &TempDir| File::create_new(folder.path().join(PROGRAM))?.write_all(program);
    let _ = fs::remove_file(folder.path().join(PROGRAM));
    if create(folder).is_err() {
        *folder = temporary_folder()?;
        create(folder)?;
    }
    Ok(folder.path().join(PROGRAM))
}

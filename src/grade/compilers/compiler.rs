//! Runs one student's compiler on one program after another.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::code;
use super::habits::{Habits, without_lines};
use super::observed::{CRASHES, Mishap, Observed};
use crate::grade::build::Launch;
use crate::grade::marks::{Choice, excerpt};
use crate::grade::runner::exit_code;
use crate::grade::suite::Sample;
use crate::grade::{Runner, SPARE_OUTPUT};
use crate::lab::Stage;
use crate::platform::{Ending, Finished, Limits, Outlet};

const LARGEST_BINARY: u64 = 12 << 20;
/// After so many hangs, a compiler gets only a fraction of the time, or a multiple of what it needs to start.
const HANGS_WAITED_FOR: usize = 2;
const FRACTION_OF_THE_TIME: u32 = 40;
const MULTIPLE_OF_THE_FASTEST: u32 = 10;

const PROGRAM: &str = "example.kpl";
/// What a compiler that is not told where to write calls its binary, too.
const BINARY: &str = "example.out";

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
    /// Whether it demands `OUTPUT` before the code lab, as a finished compiler does.
    demands_output: bool,
    has_only_listed: bool,
    pub habits: Habits,
    /// Lines to be taken out of every output.
    pub remarks: Vec<String>,
}

impl<'a> Compiler<'a> {
    pub fn new(launch: &'a Launch, stage: Stage, time: Duration, runner: &'a Runner) -> io::Result<Self> {
        Ok(Self {
            launch,
            stage,
            time,
            runner,
            folder: launch.temporary_folder()?,
            hangs: 0,
            fastest: None,
            first_start: None,
            demands_output: false,
            has_only_listed: false,
            habits: Habits::default(),
            remarks: Vec::new(),
        })
    }

    pub fn why_it_never_started(&self) -> Option<String> {
        self.first_start.clone()?.err()
    }

    /// How its runs so far were fitted to it.
    pub fn choices(&self) -> impl Iterator<Item = Choice> {
        let choices = [
            (self.demands_output, "named an output file too, since it asked for one"),
            (self.has_only_listed, "ran its listing, since it wrote no binary"),
        ];
        let choices = choices.into_iter().filter(|&(applies, _)| applies).map(|(_, text)| text.to_owned());
        let remark = |line: &String| format!("took `{}` for a remark, since it comes for every program", excerpt(line));
        choices.chain(self.remarks.first().map(remark)).map(Choice::doubtful)
    }

    /// The exit code is no fault: the course's own compiler exits with 0 after an error.
    pub fn run(&mut self, sample: &Sample, input: &str) -> io::Result<Observed> {
        if self.why_it_never_started().is_some() {
            return Ok(Observed::default());
        }
        if self.stage == Stage::Code {
            return self.compile_and_execute(sample, input);
        }
        let mut observed = self.check_as_it_asks(sample)?;
        self.habits.add(&observed);
        if !self.remarks.is_empty() {
            observed.output = without_lines(&observed.output, &self.remarks);
            observed.errors = without_lines(&observed.errors, &self.remarks);
        }
        Ok(observed)
    }

    fn check_as_it_asks(&mut self, sample: &Sample) -> io::Result<Observed> {
        let is_first = self.first_start.is_none();
        let observed = self.check(sample)?;
        if is_first && observed.asks_for_output() && !self.launch.command.names_binary() {
            self.demands_output = true;
            match self.check(sample)? {
                again if again.asks_for_output() => self.demands_output = false,
                again => return Ok(again),
            }
        }
        Ok(observed)
    }

    fn check(&mut self, sample: &Sample) -> io::Result<Observed> {
        // Through a pipe, C holds its output back until it ends. A terminal shows how far it got.
        let outlet = if self.hangs > 0 { Outlet::Terminal } else { Outlet::Pipe };
        let mut finished = self.start(sample, outlet, self.demands_output)?;
        if outlet == Outlet::Pipe
            && matches!(finished.ending, Ending::Crashed(_) | Ending::TimedOut { .. } | Ending::Exceeded(_))
        {
            finished = self.start(sample, Outlet::Terminal, self.demands_output)?;
        }
        // A scanner writes its results there, and a finished compiler its code.
        let written = self.demands_output.then(|| self.take_binary(None)).flatten();
        if let Some(text) = written.filter(|bytes| !bytes.contains(&0)) {
            finished.stdout.splice(..0, text);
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
            if binary.is_some() || code::assemble(&with_one_argument.stdout).is_some() {
                finished = with_one_argument;
            }
        }
        if binary.is_none() {
            binary = code::assemble(&finished.stdout);
            self.has_only_listed |= binary.is_some();
        }
        Ok(code::execute(binary.as_deref(), input, self.observe(finished, sample)))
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
            let program = write_program(launch, &mut self.folder, &sample.program)?;
            let binary = program.with_file_name(BINARY);
            let mut command = launch.command.command_for(&launch.folder, &program, &binary);
            command.args(adds_binary.then_some(binary));
            Ok(command)
        };
        let finished = if self.hangs < HANGS_WAITED_FOR {
            self.runner.run(launch.confinement(), prepare, limits, outlet)?
        } else {
            self.runner.run_once(launch.confinement(), prepare()?, limits, outlet)?
        };
        match finished.ending {
            Ending::TimedOut { .. } | Ending::Exceeded(_) => self.hangs += 1,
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
            Ending::Exceeded(_) => "passes a limit of the sandbox",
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
fn write_program(launch: &Launch, folder: &mut TempDir, program: &[u8]) -> io::Result<PathBuf> {
    let create = |folder: &TempDir| File::create_new(folder.path().join(PROGRAM))?.write_all(program);
    let _ = fs::remove_file(folder.path().join(PROGRAM));
    if create(folder).is_err() {
        *folder = launch.temporary_folder()?;
        create(folder)?;
    }
    Ok(folder.path().join(PROGRAM))
}

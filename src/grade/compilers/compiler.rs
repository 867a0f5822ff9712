//! Calls a student's compiler in the way that it expects, and collects its results.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::common_output::{CommonOutput, without_lines};
use super::fixed_paths::{self, FixedPaths};
use super::machine::{Engine, Machine};
use super::observed::Observed;
use super::process::Process;
use crate::grade::intake::is_inside;
use crate::grade::marks::{Choice, excerpt};
use crate::grade::runner::SPARE_OUTPUT;
use crate::grade::suite::Sample;
use crate::lab::Stage;
use crate::platform::{Ending, Finished, Outlet};

const LARGEST_RESULT_FILE: u64 = 12 << 20;

const PROGRAM: &str = "example.kpl";
/// A compiler that is not told where to write gives its binary this name too.
const BINARY: &str = "example.out";

pub(super) struct Compiler<'a> {
    pub process: Process<'a>,
    pub machine: Machine<'a>,
    pub fixed_paths: FixedPaths,
    pub common_output: CommonOutput,
    /// Lines to be removed from every output.
    pub banner: Vec<String>,
    /// Whether it demands `OUTPUT` before the code lab, as a finished compiler does.
    pub needs_output_path: bool,
    has_listed_without_binary: bool,
}

impl<'a> Compiler<'a> {
    pub fn new(process: Process<'a>) -> Self {
        Self {
            process,
            machine: Machine::of_the_course(),
            fixed_paths: FixedPaths::default(),
            common_output: CommonOutput::default(),
            banner: Vec::new(),
            needs_output_path: false,
            has_listed_without_binary: false,
        }
    }

    /// Another build of the same compiler, which is called in the same way.
    pub fn rebuilt(&self, process: Process<'a>) -> Self {
        let fixed_paths = FixedPaths { input: self.fixed_paths.input.clone(), output: None };
        Self { fixed_paths, needs_output_path: self.needs_output_path, ..Self::new(process) }
    }

    /// How the runs so far were adapted to it.
    pub fn choices(&self, stage: Stage) -> Vec<Choice> {
        let mut choices = Vec::new();
        if let Some(path) = &self.fixed_paths.input {
            choices.push(format!("put each program at {}, since it opens that path", excerpt(path)));
        }
        if let Some(name) = self.fixed_paths.output.as_deref().and_then(Path::file_name) {
            choices.push(format!("read its results from {}, since it writes there", excerpt(&name.to_string_lossy())));
        }
        if self.needs_output_path && stage != Stage::Code {
            choices.push("named an output file too, since it needs one".to_owned());
        }
        if self.has_listed_without_binary && stage == Stage::Code {
            choices.push("ran its listing, since it wrote no binary".to_owned());
        }
        if let Engine::Own(interpreter) = &self.machine.engine {
            let (name, why) = (&interpreter.name, self.machine.instructions.difference());
            choices.push(format!("ran its code on the interpreter in {name}, since {why}"));
        }
        if let Some(line) = self.banner.first() {
            choices.push(format!("took `{}` for a remark, since it comes for every program", excerpt(line)));
        }
        choices.into_iter().map(Choice::doubtful).collect()
    }

    /// The exit code is not judged: the course's own compiler exits with 0 after an error.
    pub fn run(&mut self, stage: Stage, sample: &Sample, input: &str) -> io::Result<Observed> {
        if self.process.why_it_never_started().is_some() {
            return Ok(Observed::default());
        }
        let mut observed =
            if stage == Stage::Code { self.compile_and_execute(sample, input)? } else { self.check(sample)? };
        self.common_output.add(&observed);
        if !self.banner.is_empty() {
            observed.output = without_lines(&observed.output, &self.banner);
            observed.stderr = without_lines(&observed.stderr, &self.banner);
        }
        Ok(observed)
    }

    /// The first run shows whether it wants a second argument.
    fn check(&mut self, sample: &Sample) -> io::Result<Observed> {
        let is_first = !self.process.has_been_run();
        let observed = self.check_once(sample)?;
        if is_first && observed.asks_for_output_path() && !self.process.launch.command.names_binary() {
            self.needs_output_path = true;
            let again = self.check_once(sample)?;
            if !again.asks_for_output_path() {
                return Ok(again);
            }
            self.needs_output_path = false;
        }
        Ok(observed)
    }

    fn check_once(&mut self, sample: &Sample) -> io::Result<Observed> {
        // C buffers its output to a pipe, and loses it in a crash. On a terminal, each line is written at once.
        let outlet = if self.process.has_hung() { Outlet::Terminal } else { Outlet::Pipe };
        let mut finished = self.start(sample, outlet, self.needs_output_path)?;
        if outlet == Outlet::Pipe
            && matches!(finished.ending, Ending::Crashed(_) | Ending::TimedOut { .. } | Ending::Exceeded(_))
        {
            finished = self.start(sample, Outlet::Terminal, self.needs_output_path)?;
        }
        // A scanner writes its results to such a file, and a finished compiler writes its code.
        if (self.needs_output_path || self.fixed_paths.output.is_some())
            && let Some(text) = self.take_result_file(None)
            && !text.contains(&0)
            && !is_copy_of(&text, &finished.stdout)
        {
            finished.stdout.splice(..0, text);
        }
        Ok(self.process.observe(finished, output_limit(sample)))
    }

    fn compile_and_execute(&mut self, sample: &Sample, input: &str) -> io::Result<Observed> {
        // A file that the student handed in is neither taken for the binary nor removed.
        let in_own_folder = Some(self.process.launch.folder.join(BINARY)).filter(|path| !path.exists());
        let adds_output_path = !self.process.launch.command.names_binary();
        let mut finished = self.start(sample, Outlet::Pipe, adds_output_path)?;
        let mut binary = self.take_result_file(in_own_folder.as_deref());
        if binary.is_none() && adds_output_path && matches!(finished.ending, Ending::Exited(_)) {
            let with_one_argument = self.start(sample, Outlet::Pipe, false)?;
            binary = self.take_result_file(in_own_folder.as_deref());
            let output = String::from_utf8_lossy(&with_one_argument.stdout);
            let shows_only_usage = String::from_utf8_lossy(&finished.stdout).to_lowercase().contains("usage");
            if binary.is_some() || self.machine.instructions.assemble(&output).is_some() || shows_only_usage {
                finished = with_one_argument;
            }
        }
        let mut observed = self.process.observe(finished, output_limit(sample));
        // A compiler that stops early may have opened the file and written nothing.
        if binary.as_ref().is_some_and(Vec::is_empty)
            && (observed.abnormal_end.is_some() || !observed.output.is_empty())
        {
            binary = None;
        }
        if binary.is_none() {
            binary = self.machine.instructions.assemble(&observed.output);
            self.has_listed_without_binary |= binary.is_some();
        }
        observed.execution = binary.map(|binary| self.machine.run(&binary, input)).transpose()?;
        Ok(observed)
    }

    /// Reads and removes the file that the last run wrote.
    fn take_result_file(&self, in_own_folder: Option<&Path>) -> Option<Vec<u8>> {
        let beside_program = [BINARY.to_owned(), format!("{PROGRAM}.out")].map(|name| self.process.folder().join(name));
        let mut paths =
            self.fixed_paths.output.iter().chain(&beside_program).map(PathBuf::as_path).chain(in_own_folder);
        let path = paths.find(|path| self.is_own_file(path))?;
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| file.take(LARGEST_RESULT_FILE).read_to_end(&mut bytes));
        let _ = fs::remove_file(path);
        read.ok().map(|_| bytes)
    }

    /// A link must not make the grader read or remove a file that the student's code may not touch itself.
    fn is_own_file(&self, path: &Path) -> bool {
        path.is_file() && self.process.launch.copy().is_none_or(|copy| is_inside(path, copy))
    }

    fn start(&mut self, sample: &Sample, outlet: Outlet, adds_output_path: bool) -> io::Result<Finished> {
        let FixedPaths { input, output } = &self.fixed_paths;
        if output.is_some() {
            // It may append to the file.
            self.take_result_file(None);
        }
        self.process.run(output_limit(sample), outlet, |process| {
            let program = process.write(PROGRAM, &sample.program)?;
            let launch = &process.launch;
            if let Some(path) = input {
                // If this fails, the compiler fails the case, and no other student is affected.
                let _ = fixed_paths::write_input(launch, path, &sample.program);
            }
            let program = launch.argument_for(&program);
            let binary = program.with_file_name(BINARY);
            let mut command = launch.command.command_for(&launch.folder, program, &binary);
            command.args(adds_output_path.then_some(binary));
            Ok(command)
        })
    }
}

/// Some compilers write their results both to a file and to standard output.
fn is_copy_of(file: &[u8], output: &[u8]) -> bool {
    let (file, output) = (String::from_utf8_lossy(file), String::from_utf8_lossy(output));
    file.lines().all(|line| output.contains(line))
}

fn output_limit(sample: &Sample) -> usize {
    sample.expected.len() + SPARE_OUTPUT
}

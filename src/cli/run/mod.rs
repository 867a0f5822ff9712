mod streams;

use std::cell::Cell;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use streams::{Input, Output};

use super::compiling::{CodeArguments, keep_apart, save};
use super::console::{self, is_standard_input, name_of};
use super::{Console, Failure, Outcome, Status};
use crate::diagnostics::Description;
use crate::diagnostics::catalogue::{Language, Value, message};
use crate::diagnostics::render::Report;
use crate::execution::{Executable, Observer, Recording, StreamError};
use crate::machine::Limits;
use crate::platform::CtrlC;
use crate::printing::escape::printable;
use crate::source::{MAX_FILE_SIZE, ReadError, Source};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  kplc run program.kpl\n  kplc run program.kpl --html steps.html\n  kplc run --binary program.bin --input numbers.txt"
)]
pub(super) struct Run {
    /// The program, or - for standard input
    file: PathBuf,
    /// The file is a binary of the course's machine, from any compiler
    #[arg(long, conflicts_with_all = ["index_base", "trace", "html"])]
    binary: bool,
    /// Give the program this file instead of standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Print each call and return with its frame, on standard error
    #[arg(long)]
    trace: bool,
    /// Also write a page that steps through the run, with the stack of frames
    #[arg(long, value_name = "PAGE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    code: CodeArguments,
    /// Stop after N instructions; 0 never does
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.steps)]
    max_steps: u64,
    /// The size of the stack, in words of four bytes
    #[arg(long, value_name = "WORDS", default_value_t = Limits::DEFAULT.stack as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=Limits::LARGEST_STACK as i64))]
    max_stack: u32,
    /// Stop after this much output; 0 never does
    #[arg(long, value_name = "BYTES", default_value_t = Limits::DEFAULT.output)]
    max_output: usize,
}

impl Run {
    pub fn run(&self, console: &mut Console) -> Outcome {
        if self.binary {
            let executable = self.load_binary(console)?;
            return self.execute(&executable, None, console);
        }
        if let Some(page) = &self.html {
            if is_standard_input(page) {
                return Err(Failure::Message("--html needs a file's name: standard output is the program's".into()));
            }
            [&self.file].into_iter().chain(&self.input).try_for_each(|read| keep_apart(page, read))?;
        }
        let source = self.load_source(console)?;
        let executable = self.code.compile(&source, &[], console)?;
        self.execute(&executable, Some(&source), console)
    }

    fn load_source(&self, console: &mut Console) -> Result<Source, Failure> {
        console::read(&self.file).or_else(|error| {
            let path = name_of(&self.file);
            let mut report = Report::unreadable(&path, &error);
            if self.file.is_file() && read_bytes(&self.file).is_ok_and(|it| Executable::from_binary(&it).is_ok()) {
                let description =
                    Description::without_place(message!(FileIsBinary)).help(message!(FileHoldsInstructions));
                report.diagnostics[0] = description.into();
            }
            console.report(&report)?;
            Err(Failure::Reported(Status::Failed))
        })
    }

    fn load_binary(&self, console: &mut Console) -> Result<Executable<'static>, Failure> {
        let path = &*name_of(&self.file);
        let (report, status) = match read_bytes(&self.file).map(|bytes| Executable::from_binary(&bytes)) {
            Ok(Ok(executable)) => return Ok(executable),
            Ok(Err(malformed)) => (Report::of_error(path, None, *malformed), Status::Rejected),
            Err(error) => (Report::unreadable(path, &error), Status::Failed),
        };
        console.report(&report)?;
        Err(Failure::Reported(status))
    }

    fn limits(&self) -> Limits {
        Limits {
            steps: if self.max_steps == 0 { u64::MAX } else { self.max_steps },
            stack: self.max_stack as usize,
            output: if self.max_output == 0 { usize::MAX } else { self.max_output },
        }
    }

    fn execute(&self, executable: &Executable, source: Option<&Source>, console: &mut Console) -> Outcome {
        let input_path = self.input.as_deref().unwrap_or(Path::new("-"));
        let unreadable = |error| Failure::Message(format!("cannot read {}: {error}", name_of(input_path)));
        let ctrl_c = CtrlC::catch().map_err(|error| Failure::Message(format!("cannot catch Ctrl-C: {error}")))?;
        let is_typed = is_standard_input(input_path) && io::stdin().is_terminal();
        let mut input = open(input_path).and_then(|it| Input::new(it, is_typed, &ctrl_c)).map_err(unreadable)?;
        let is_mid_line = &Cell::new(false);
        let is_terminal = io::stdout().is_terminal();
        let (colour, language) = (console.colours(&io::stderr()), console.language);
        let mut output = Output { out: &mut console.out, is_terminal, is_mid_line, ctrl_c: &ctrl_c };
        let print = |text: &str| {
            let line_break = if is_mid_line.take() { "\n" } else { "" };
            // There is nowhere left to report that standard error is broken.
            let _ = io::stderr().write_all([line_break, text].concat().as_bytes());
        };
        let mut trace = if self.trace { executable.trace(print) } else { None };
        let mut recording = if self.html.is_some() { executable.recording() } else { None };
        let observers = trace.iter_mut().map(|it| it as &mut dyn Observer);
        let observers = observers.chain(recording.iter_mut().map(|it| it as &mut dyn Observer)).collect();

        let drive = |machine: &mut _| executable.drive_observed(machine, observers);
        let ended = executable.run_with(&mut input, &mut output, self.limits(), drive);
        let flushed = console.out.flush();

        // The page is written however the run has ended, and says how.
        let (outcome, explanation) = match ended {
            Ok((_, None)) => (Ok(Status::Success), None),
            Ok((_, Some(error))) => {
                let error = error.in_language(language);
                let render = |colour| error.render(&name_of(&self.file), source, colour);
                print(&render(colour)?);
                (Ok(Status::Crashed), Some(render(false)?))
            }
            Err(_) if ctrl_c.is_pressed() => (Ok(Status::Crashed), Some(message!(StoppedWithCtrlC).render(language))),
            Err(StreamError::Input(error)) => (Err(unreadable(error)), Some(message!(InputFailed).render(language))),
            Err(StreamError::Output(error)) => (Err(error.into()), Some(message!(OutputFailed).render(language))),
        };
        if let Some((recording, path)) = recording.zip(self.html.as_ref()) {
            print(&write_page(&recording, explanation.as_deref(), path, language)?);
        }
        ctrl_c.exit_if_pressed();
        flushed?;
        outcome
    }
}

/// Returns a line that says what was written.
fn write_page(recording: &Recording, error: Option<&str>, path: &Path, language: Language) -> Result<String, Failure> {
    let page =
        recording.page(error, language).map_err(|error| Failure::Message(format!("cannot make the page: {error}")))?;
    save(path, page.as_bytes())?;
    let path = Value::Verbatim(printable(&path.to_string_lossy()).into_owned());
    let line = match recording.cut_after() {
        Some(count) => message!(WroteStartOfPage, path, count = Value::Amount(count as u64)),
        None => message!(WrotePage, path),
    };
    Ok(line.render(language) + "\n")
}

fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if is_standard_input(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    open(path)?.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_SIZE { Err(ReadError::TooLarge) } else { Ok(bytes) }
}

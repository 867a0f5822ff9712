use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use super::build::CodeArguments;
use super::console::{is_standard_input, name_of};
use super::{Console, Failure, Outcome, Status};
use crate::diagnostics::render::{Counts, Report};
use crate::execution::StreamError;
use crate::{Executable, Limits, MAX_FILE_SIZE, ReadError, Source};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kplc run program.kpl\n  kplc run --binary program.bin --input numbers.txt")]
pub(super) struct Run {
    /// The program, or - for standard input
    file: PathBuf,
    /// The file is a binary of the course's machine, from any compiler
    #[arg(long, conflicts_with = "index_base")]
    binary: bool,
    /// Give the program this file instead of standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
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
        let source = console.load(&self.file)?;
        let executable = self.code.compile(&source, &[], console)?;
        self.execute(&executable, Some(&source), console)
    }

    fn load_binary(&self, console: &mut Console) -> Result<Executable<'static>, Failure> {
        let path = &*name_of(&self.file);
        let (report, status) = match read_bytes(&self.file).map(|bytes| Executable::from_binary(&bytes)) {
            Ok(Ok(executable)) => return Ok(executable),
            Ok(Err(malformed)) => {
                let counts = Counts { errors: 1, warnings: 0 };
                (Report { path, source: None, diagnostics: vec![*malformed], counts }, Status::Rejected)
            }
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
        let mut input = open(input_path).map_err(unreadable)?;
        let mut output = Screen { out: &mut console.out, is_live: io::stdout().is_terminal(), is_in_line: false };
        let ended = executable.run_with(&mut input, &mut output, self.limits(), |machine| executable.drive(machine));
        let gap = if output.is_in_line { "\n" } else { "" };
        match ended {
            Ok((_, None)) => Ok(Status::Success),
            Ok((_, Some(error))) => {
                let shown = error.render(&name_of(&self.file), source, console.colours(&io::stderr()))?;
                console.aside(format!("{gap}{shown}").as_bytes())?;
                Ok(Status::Crashed)
            }
            Err(StreamError::Input(error)) => Err(unreadable(error)),
            Err(StreamError::Output(error)) => Err(error.into()),
        }
    }
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_standard_input(path) { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) })
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    open(path)?.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_SIZE { Err(ReadError::TooLarge) } else { Ok(bytes) }
}

/// The program's output.
struct Screen<W> {
    out: W,
    /// Someone is watching, so nothing is held back.
    is_live: bool,
    /// An error would not start on a line of its own.
    is_in_line: bool,
}

impl<W: Write> Write for Screen<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes)?;
        self.is_in_line = bytes.last().map_or(self.is_in_line, |&last| last != b'\n');
        if self.is_live {
            self.out.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

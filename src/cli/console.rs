//! The standard streams, and what every subcommand does with them.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::Path;

use clap::ColorChoice;

use super::{Failure, Outcome, Status};
use crate::diagnostics::catalogue::{Language, message};
use crate::diagnostics::render::{Format, Report};
use crate::printing::escape::printable;
use crate::source::{ReadError, Source};

/// How many errors, and how many warnings, are shown for a file unless the user says otherwise.
pub(super) const DEFAULT_LIMIT: usize = 100;
const STANDARD_INPUT: &str = "<stdin>";

pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn name_of(path: &Path) -> std::borrow::Cow<'_, str> {
    if is_standard_input(path) { STANDARD_INPUT.into() } else { path.to_string_lossy() }
}

pub(super) fn read(path: &Path) -> Result<Source, ReadError> {
    if is_standard_input(path) {
        Source::from_reader(STANDARD_INPUT, io::stdin().lock(), 0)
    } else {
        Source::read(path)
    }
}

pub(super) struct Console {
    pub out: BufWriter<Stdout>,
    pub language: Language,
    colour: ColorChoice,
}

impl Console {
    pub fn new(colour: ColorChoice) -> Self {
        Self { out: BufWriter::with_capacity(64 << 10, io::stdout()), language: Language::ENGLISH, colour }
    }

    pub fn colours(&self, stream: &impl IsTerminal) -> bool {
        match self.colour {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
                    || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
                !is_refused && stream.is_terminal() && crate::platform::enable_colour()
            }
        }
    }

    /// Reads a command's one input file.
    pub fn load(&mut self, path: &Path) -> Result<Source, Failure> {
        read(path).or_else(|error| {
            self.report(&Report::unreadable(&name_of(path), &error))?;
            Err(Failure::Reported(Status::Failed))
        })
    }

    /// Shows diagnostics on standard error, for a command whose result is something else.
    pub fn report(&mut self, report: &Report) -> Outcome {
        let rendered = report.render_in(self.language, Format::Human, self.colours(&io::stderr()))?;
        self.aside(&rendered)?;
        self.conclude(report)
    }

    /// Follows a report's diagnostics with how many were left out.
    pub fn conclude(&mut self, report: &Report) -> Outcome {
        if report.omitted() > 0 {
            self.say(&message!(NotShown, count = report.omitted()).render(self.language))?;
        }
        Ok(Status::of(report.counts.errors == 0))
    }

    /// Writes one line to standard error.
    pub fn say(&mut self, line: &str) -> io::Result<()> {
        self.aside(format!("{}\n", printable(line)).as_bytes())
    }

    /// Standard output is flushed first, so that a terminal shows the two in order.
    pub fn aside(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.flush()?;
        // There is nowhere left to report that standard error is broken.
        let _ = io::stderr().write_all(bytes);
        Ok(())
    }

    pub fn finish(mut self, outcome: Outcome) -> Status {
        let flushed = self.out.flush().map_err(Failure::Output);
        let _ = self.out.into_parts();
        let message = match outcome.and_then(|status| flushed.map(|()| status)) {
            Ok(status) | Err(Failure::Reported(status)) => return status,
            // The reader has closed the pipe, as `head` does.
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Success,
            Err(Failure::Output(error)) => format!("cannot write the output: {error}"),
            Err(Failure::Message(message)) => message,
        };
        let _ = writeln!(io::stderr(), "error: {}", printable(&message));
        Status::Failed
    }
}

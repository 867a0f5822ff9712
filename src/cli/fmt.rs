use std::io::Write;
use std::path::{Path, PathBuf};

use super::console::{self, Console, DEFAULT_LIMIT};
use super::files::{self, Input};
use super::{Failure, Outcome, Status};
use crate::diagnostics::render::Report;
use crate::format::{FormatError, format};
use crate::printing::escape::printable;
use crate::printing::words::counted;
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kplc fmt program.kpl\n  kplc fmt --check class/\n  kplc fmt --diff program.kpl")]
pub(super) struct Fmt {
    /// Files, folders to search for .kpl files, or - to copy standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Write nothing: print what would change
    #[arg(long)]
    diff: bool,
}

/// What happened to one file, or what would happen without `--check` or `--diff`.
#[derive(Clone, Copy, PartialEq)]
enum FileResult {
    Unchanged,
    Changed,
    Skipped(Status),
}

impl Fmt {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let inputs = files::expand(&self.paths);
        let results = inputs.iter().map(|input| self.format(input, console)).collect::<Result<Vec<_>, _>>()?;
        let is_filter = matches!(&self.paths[..], [only] if console::is_standard_input(only)) && self.writes();
        if !is_filter {
            console.say(&self.summary(&results))?;
        }
        let status = |result| match result {
            FileResult::Skipped(status) => status,
            other => Status::of(!(self.check && other == FileResult::Changed)),
        };
        Ok(results.into_iter().map(status).max().unwrap_or(Status::Success))
    }

    fn writes(&self) -> bool {
        !self.check && !self.diff
    }

    fn format(&self, input: &Input, console: &mut Console) -> Result<FileResult, Failure> {
        let path = files::path_of(input);
        let read = input.as_ref().map(|path| console::read(path));
        let old = match &read {
            Ok(Ok(source)) => source,
            Ok(Err(error)) | Err((_, error)) => {
                console.report(&Report::unreadable(&console::name_of(path), error))?;
                return Ok(FileResult::Skipped(Status::Failed));
            }
        };
        let new = match format(old) {
            Ok(new) => new,
            Err(error) => return report_error(error, old, console),
        };
        let result = if new.text() == old.text() { FileResult::Unchanged } else { FileResult::Changed };
        if self.writes() {
            return write(path, &new, result, console);
        }
        if result == FileResult::Changed && self.diff {
            let diff = files::diff(path, old, &new);
            console.out.write_all(&diff.bytes)?;
            diff.warning.iter().try_for_each(|warning| console.say(warning))?;
        } else if result == FileResult::Changed {
            writeln!(console.out, "{}", printable(old.name()))?;
        }
        Ok(result)
    }

    fn summary(&self, results: &[FileResult]) -> String {
        let count = |wanted| results.iter().filter(|&&result| result == wanted).count();
        let (unchanged, changed) = (count(FileResult::Unchanged), count(FileResult::Changed));
        let parts = [
            (changed, if self.writes() { "changed" } else { "would change" }),
            (unchanged, "already formatted"),
            (results.len() - unchanged - changed, "not formatted"),
        ];
        let parts = parts.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{count} {what}"));
        format!("{}: {}", counted(results.len(), "file"), parts.collect::<Vec<_>>().join(", "))
    }
}

fn report_error(error: FormatError, source: &Source, console: &mut Console) -> Result<FileResult, Failure> {
    let status = match error {
        FormatError::SyntaxErrors => console.report(&crate::analysis::parse(source).report(&[], DEFAULT_LIMIT))?,
        FormatError::TooLarge => Status::Failed,
    };
    console.say(&format!("error: {} was not formatted: {error}", source.name()))?;
    Ok(FileResult::Skipped(status))
}

fn write(path: &Path, new: &Source, result: FileResult, console: &mut Console) -> Result<FileResult, Failure> {
    let written = match result {
        _ if console::is_standard_input(path) => match new.to_bytes() {
            Some(bytes) => Ok(console.out.write_all(&bytes).map(|()| None)?),
            None => Err(format!("error: {} was not formatted: its encoding is damaged", new.name())),
        },
        FileResult::Changed => files::save_program(path, new),
        _ => Ok(None),
    };
    let (note, result) = match written {
        Ok(warning) => (warning, result),
        Err(error) => (Some(error), FileResult::Skipped(Status::Failed)),
    };
    note.iter().try_for_each(|note| console.say(note))?;
    Ok(result)
}

use std::io::Write;
use std::path::{Path, PathBuf};

use super::console::{self, Console, DEFAULT_LIMIT};
use super::files::{self, Input};
use super::{Failure, Outcome, Status};
use crate::diagnostics::render::Report;
use crate::format::{Refusal, format};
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

/// What became of one file.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Tidy,
    Untidy,
    LeftAlone(Status),
}

impl Fmt {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let inputs = files::expand(&self.paths);
        let fates = inputs.iter().map(|input| self.format(input, console)).collect::<Result<Vec<_>, _>>()?;
        let is_filter = matches!(&self.paths[..], [only] if console::is_standard_input(only)) && self.writes();
        if !is_filter {
            console.say(&self.summary(&fates))?;
        }
        let status = |fate| match fate {
            Fate::LeftAlone(status) => status,
            other => Status::of(!(self.check && other == Fate::Untidy)),
        };
        Ok(fates.into_iter().map(status).max().unwrap_or(Status::Success))
    }

    fn writes(&self) -> bool {
        !self.check && !self.diff
    }

    fn format(&self, input: &Input, console: &mut Console) -> Result<Fate, Failure> {
        let path = files::path_of(input);
        let read = input.as_ref().map(|path| console::read(path));
        let old = match &read {
            Ok(Ok(source)) => source,
            Ok(Err(error)) | Err((_, error)) => {
                console.report(&Report::unreadable(&console::name_of(path), error))?;
                return Ok(Fate::LeftAlone(Status::Failed));
            }
        };
        let new = match format(old) {
            Ok(new) => new,
            Err(refusal) => return explain(refusal, old, console),
        };
        let fate = if new.text() == old.text() { Fate::Tidy } else { Fate::Untidy };
        if self.writes() {
            return write(path, &new, fate, console);
        }
        if fate == Fate::Untidy && self.diff {
            let diff = files::diff(path, old, &new);
            console.out.write_all(&diff.bytes)?;
            diff.warning.iter().try_for_each(|warning| console.say(warning))?;
        } else if fate == Fate::Untidy {
            writeln!(console.out, "{}", printable(old.name()))?;
        }
        Ok(fate)
    }

    fn summary(&self, fates: &[Fate]) -> String {
        let count = |wanted| fates.iter().filter(|&&fate| fate == wanted).count();
        let (tidy, untidy) = (count(Fate::Tidy), count(Fate::Untidy));
        let parts = [
            (untidy, if self.writes() { "changed" } else { "would change" }),
            (tidy, "already in style"),
            (fates.len() - tidy - untidy, "left alone"),
        ];
        let parts = parts.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{count} {what}"));
        format!("{}: {}", counted(fates.len(), "file"), parts.collect::<Vec<_>>().join(", "))
    }
}

fn explain(refusal: Refusal, source: &Source, console: &mut Console) -> Result<Fate, Failure> {
    let status = match refusal {
        Refusal::SyntaxErrors => console.report(&crate::analysis::parse(source).report(&[], DEFAULT_LIMIT))?,
        Refusal::TooLarge => Status::Failed,
    };
    console.say(&format!("error: {} was left alone: {refusal}", source.name()))?;
    Ok(Fate::LeftAlone(status))
}

fn write(path: &Path, new: &Source, fate: Fate, console: &mut Console) -> Result<Fate, Failure> {
    let written = match fate {
        _ if console::is_standard_input(path) => match new.to_bytes() {
            Some(bytes) => Ok(console.out.write_all(&bytes).map(|()| None)?),
            None => Err(format!("error: {} was left alone: its encoding is damaged", new.name())),
        },
        Fate::Untidy => files::save_program(path, new),
        _ => Ok(None),
    };
    let (note, fate) = match written {
        Ok(warning) => (warning, fate),
        Err(error) => (Some(error), Fate::LeftAlone(Status::Failed)),
    };
    note.iter().try_for_each(|note| console.say(note))?;
    Ok(fate)
}

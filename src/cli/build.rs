use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::console::{DEFAULT_LIMIT, is_standard_input};
use super::{Console, Failure, Outcome, Status};
use crate::source::write_atomically;
use crate::{Code, Executable, IndexBase, Source};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc build program.kpl -o program.bin")]
pub(super) struct Build {
    /// The program, or - for standard input
    file: PathBuf,
    /// Where to write the binary, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    code: CodeArguments,
}

// Shared by the subcommands that generate code.
#[derive(clap::Args)]
pub(super) struct CodeArguments {
    /// The index of an array's first element
    #[arg(long, value_enum, value_name = "FIRST", default_value_t)]
    index_base: IndexBase,
}

impl CodeArguments {
    /// Shows the diagnostics on standard error, but for the checker's warnings that are `allowed`.
    pub fn compile<'a>(
        &self,
        source: &'a Source,
        allowed: &[Code],
        console: &mut Console,
    ) -> Result<Executable<'a>, Failure> {
        let program = crate::annotate(source);
        let mut report = program.analysis().report(allowed, DEFAULT_LIMIT);
        if report.counts.errors > 0 {
            return Err(Failure::Reported(console.report(&report)?));
        }
        let executable = Executable::new(program, self.index_base);
        report.counts.warnings += executable.warnings().len();
        report.diagnostics.extend(executable.warnings().iter().take(DEFAULT_LIMIT).cloned());
        report.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        console.report(&report)?;
        Ok(executable)
    }
}

/// Refuses to write a result over a file that it is made from.
pub(super) fn keep_apart(output: &Path, input: &Path) -> Result<(), Failure> {
    match (fs::canonicalize(output), fs::canonicalize(input)) {
        (Ok(written), Ok(read)) if written == read => {
            Err(Failure::Message(format!("writing {} would destroy what is read from it", output.display())))
        }
        _ => Ok(()),
    }
}

pub(super) fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    write_atomically(path, bytes).map_err(|error| Failure::Message(format!("cannot write {}: {error}", path.display())))
}

impl Build {
    pub fn run(&self, console: &mut Console) -> Outcome {
        keep_apart(&self.output, &self.file)?;
        let source = console.load(&self.file)?;
        let binary = self.code.compile(&source, &[], console)?.to_binary();
        if is_standard_input(&self.output) {
            console.out.write_all(&binary)?;
        } else {
            save(&self.output, &binary)?;
        }
        Ok(Status::Success)
    }
}

//! What the commands that generate code share: compiling a program, and saving what is made from it.

use std::fs;
use std::path::Path;

use super::console::DEFAULT_LIMIT;
use super::{Console, Failure};
use crate::codegen::IndexBase;
use crate::diagnostics::Code;
use crate::execution::Executable;
use crate::source::{Source, is_program, write_atomically};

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
        let program = crate::analysis::annotate(source);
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

/// Refuses to write a result over a file that it is made from, or over any program.
pub(super) fn keep_apart(output: &Path, input: &Path) -> Result<(), Failure> {
    match (fs::canonicalize(output), fs::canonicalize(input)) {
        (Ok(written), Ok(read)) if written == read => {
            Err(Failure::Message(format!("writing {} would destroy what is read from it", output.display())))
        }
        (Ok(_), _) if is_program(output) => {
            Err(Failure::Message(format!("writing {} would destroy a program", output.display())))
        }
        _ => Ok(()),
    }
}

pub(super) fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    write_atomically(path, bytes).map_err(|error| Failure::Message(format!("cannot write {}: {error}", path.display())))
}

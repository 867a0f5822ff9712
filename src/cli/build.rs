use std::io::Write;
use std::path::PathBuf;

use super::compiling::{CodeArguments, keep_apart, save};
use super::console::is_standard_input;
use super::{Console, Outcome, Status};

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

use std::path::PathBuf;

use super::compiling::CodeArguments;
use super::{Console, Outcome, Status};
use crate::diagnostics::Code;
use crate::lab::{self, Stage, Subroutines};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kplc lab parser example1.kpl > result1.txt\n  kplc lab code example1.kpl")]
pub(super) struct Lab {
    #[command(flatten)]
    lab: StageArguments,
    /// The program, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    code: CodeArguments,
}

// Shared by the subcommands that deal with one lab.
#[derive(clap::Args)]
pub(super) struct StageArguments {
    /// Which lab
    pub stage: Stage,
    /// Follow the edition of the parser lab that prints its subroutines line again after each routine
    #[arg(long)]
    nested_subroutines: bool,
}

impl StageArguments {
    pub fn subroutines(&self) -> Subroutines {
        if self.nested_subroutines { Subroutines::Nested } else { Subroutines::Flat }
    }
}

impl Lab {
    /// An error is in the course's words, where it has any.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let source = console.load(&self.file)?;
        let has_passed = lab::write(&mut console.out, &source, self.lab.stage, self.lab.subroutines())?;
        if has_passed && self.lab.stage == Stage::Code {
            let every_warning: Vec<Code> = Code::all().collect();
            self.code.compile(&source, &every_warning, console)?.write_listing(&mut console.out)?;
        }
        Ok(Status::of(has_passed))
    }
}

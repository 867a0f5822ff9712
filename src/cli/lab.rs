use std::path::PathBuf;

use super::{Console, Outcome, Status};
use crate::lab::{self, Stage, Subroutines};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc lab parser example1.kpl > result1.txt")]
pub(super) struct Lab {
    #[command(flatten)]
    lab: StageArguments,
    /// The program, or - for standard input
    file: PathBuf,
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
    pub fn run(&self, console: &mut Console) -> Outcome {
        let source = console.load(&self.file)?;
        Ok(Status::of(lab::write(&mut console.out, &source, self.lab.stage, self.lab.subroutines())?))
    }
}

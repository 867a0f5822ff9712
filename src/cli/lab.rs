use std::io::Write;
use std::path::PathBuf;
use std::sync::LazyLock;

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::build::CodeArguments;
use super::{Console, Outcome, Status};
use crate::lab::{self, Stage, Subroutines};
use crate::{Code, Source};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kplc lab parser example1.kpl > result1.txt\n  kplc lab code example1.kpl")]
pub(super) struct Lab {
    /// Which lab
    stage: AnyStage,
    /// The program, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    edition: EditionArguments,
    #[command(flatten)]
    code: CodeArguments,
}

/// A lab of the front end, or the one after them.
#[derive(Clone, Copy)]
enum AnyStage {
    Front(Stage),
    Code,
}

impl ValueEnum for AnyStage {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<AnyStage>> = LazyLock::new(|| {
            Stage::value_variants().iter().map(|&it| AnyStage::Front(it)).chain([AnyStage::Code]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Front(stage) => stage.to_possible_value(),
            Self::Code => Some(PossibleValue::new("code").help("The listing of the code for the stack machine")),
        }
    }
}

// Shared by the subcommands that deal with one lab.
#[derive(clap::Args)]
pub(super) struct StageArguments {
    /// Which lab
    pub stage: Stage,
    #[command(flatten)]
    edition: EditionArguments,
}

#[derive(clap::Args)]
struct EditionArguments {
    /// Follow the edition of the parser lab that prints its subroutines line again after each routine
    #[arg(long)]
    nested_subroutines: bool,
}

impl EditionArguments {
    fn subroutines(&self) -> Subroutines {
        if self.nested_subroutines { Subroutines::Nested } else { Subroutines::Flat }
    }
}

impl StageArguments {
    pub fn subroutines(&self) -> Subroutines {
        self.edition.subroutines()
    }
}

impl Lab {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let source = console.load(&self.file)?;
        match self.stage {
            AnyStage::Front(stage) => {
                Ok(Status::of(lab::write(&mut console.out, &source, stage, self.edition.subroutines())?))
            }
            AnyStage::Code => self.write_code(&source, console),
        }
    }

    /// An error is in the course's words, where it has any.
    fn write_code(&self, source: &Source, console: &mut Console) -> Outcome {
        let mut table_or_error = Vec::new();
        if !lab::write(&mut table_or_error, source, Stage::Frames, Subroutines::Flat)? {
            console.out.write_all(&table_or_error)?;
            return Ok(Status::Rejected);
        }
        let every_warning: Vec<Code> = Code::all().collect();
        self.code.compile(source, &every_warning, console)?.write_listing(&mut console.out)?;
        Ok(Status::Success)
    }
}

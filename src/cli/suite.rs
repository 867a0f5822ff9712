use std::path::PathBuf;

use super::lab::StageArguments;
use super::{Console, Failure, Outcome, Status};
use crate::grade::suite::{self, Case};
use crate::printing::words::counted;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc suite parser parser-tests --seed 2024")]
pub(super) struct Suite {
    #[command(flatten)]
    lab: StageArguments,
    /// Where to write exampleN.kpl, resultN.txt and index.csv
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    generator: GeneratorArguments,
    /// Replace a suite that is already in the folder
    #[arg(long)]
    force: bool,
}

// Shared by the subcommands that generate a suite.
#[derive(clap::Args)]
pub(super) struct GeneratorArguments {
    /// The same seed always gives the same suite
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many cases to generate [default: one for each topic of the stage]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    count: Option<u16>,
}

impl GeneratorArguments {
    pub fn generate(&self, lab: &StageArguments, console: &mut Console) -> Result<Vec<Case>, Failure> {
        let full_count = suite::full_count(lab.stage);
        let count = self.count.map_or(full_count, usize::from);
        if count < full_count {
            console.say(&format!("warning: it takes {full_count} cases to test every topic of this stage"))?;
        }
        Ok(suite::generate(lab.stage, lab.subroutines(), self.seed, count))
    }
}

impl Suite {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let cases = self.generator.generate(&self.lab, console)?;
        suite::write(&self.folder, &cases, self.force).map_err(Failure::Message)?;
        console.say(&format!("wrote {} to {}", counted(cases.len(), "case"), self.folder.display()))?;
        Ok(Status::Success)
    }
}

use std::path::PathBuf;

use super::lab::StageArguments;
use super::{Console, Failure, Outcome, Status};
use crate::grade::suite::{self, Case, Day, Lab};
use crate::lab::Stage;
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
    /// How many cases to generate [default: the stage's total]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    count: Option<u16>,
    /// For the code lab: only the work of this day
    #[arg(long, value_enum)]
    day: Option<Day>,
}

impl GeneratorArguments {
    pub fn lab(&self, lab: &StageArguments) -> Result<Lab, Failure> {
        if self.day.is_some() && lab.stage != Stage::Code {
            return Err(Failure::Message("--day is for the stage `code`".to_owned()));
        }
        Ok(Lab { stage: lab.stage, subroutines: lab.subroutines(), day: self.day })
    }

    pub fn generate(&self, lab: Lab, console: &mut Console) -> Result<Vec<Case>, Failure> {
        let (count, least) = (self.count.map_or(lab.default_count(), usize::from), lab.least_count());
        if count < least {
            console.say(&format!("warning: it takes {least} cases to test every topic of this stage"))?;
        }
        Ok(lab.generate(self.seed, count))
    }

    /// None if the user has said how many cases there are to be.
    pub fn generate_advice(&self, lab: Lab) -> Vec<Case> {
        if self.count.is_none() { lab.generate_advice(self.seed) } else { Vec::new() }
    }
}

impl Suite {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let cases = self.generator.generate(self.generator.lab(&self.lab)?, console)?;
        suite::write(&self.folder, &cases, self.force).map_err(Failure::Message)?;
        console.say(&format!("wrote {} to {}", counted(cases.len(), "case"), self.folder.display()))?;
        Ok(Status::Success)
    }
}

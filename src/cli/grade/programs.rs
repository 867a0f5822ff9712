use std::path::PathBuf;

use rayon::prelude::*;

use super::{Console, Failure, Outcome, ReportArguments, Status};
use crate::diagnostics::render::Report;
use crate::grade::programs::Rubric;

/// Marks KPL programs for scanning, parsing, names and types, and by a rubric
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc grade programs --rubric rubric.toml --format csv class/* > marks.csv")]
pub(super) struct Programs {
    /// A file or a folder for each student
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// A TOML file with the points, the expected files and the requirements
    #[arg(long, value_name = "FILE")]
    rubric: Option<PathBuf>,
    #[command(flatten)]
    report: ReportArguments,
}

impl Programs {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let rubric = self.rubric(console)?;
        self.report.grade_and_report(&self.submissions, console, |submissions, progress| {
            Ok(submissions
                .par_iter()
                .map(|submission| rubric.grade(submission))
                .inspect(|_| progress.advance())
                .collect())
        })
    }

    fn rubric(&self, console: &mut Console) -> Result<Rubric, Failure> {
        let Some(path) = &self.rubric else { return Ok(Rubric::default()) };
        let source = console.load(path)?;
        Rubric::read(&source).or_else(|mistake| {
            console.report(&Report::new(&source, vec![*mistake]))?;
            Err(Failure::Reported(Status::Failed))
        })
    }
}

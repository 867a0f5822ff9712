use std::path::{Path, PathBuf};

use foldhash::HashSet;
use rayon::prelude::*;

use super::{Console, Failure, Outcome, ReportArguments, Status, list_submissions, stopped};
use crate::diagnostics::render::Report;
use crate::grade::programs::Rubric;
use crate::source::{Source, find_programs};

/// Marks KPL programs for scanning, parsing, names and types, and by a rubric's requirements and tests
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc grade programs --rubric rubric.toml --format csv class/* > marks.csv")]
pub(super) struct Programs {
    /// A file, folder or archive for each student, or a download of the class from Moodle, Teams or Canvas
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// A TOML file with the points, the expected files, the requirements and the tests
    #[arg(long, value_name = "FILE")]
    rubric: Option<PathBuf>,
    #[command(flatten)]
    report: ReportArguments,
}

impl Programs {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let rubric = self.rubric(console)?;
        let submissions = list_submissions(&self.submissions, looks_like_a_class, console)?;
        let advice = "check the paths, and the `files` of the rubric";
        self.report.grade_and_report(&submissions, advice, console, |submissions, progress| {
            let class = submissions.par_iter().map(|submission| rubric.grade(submission).map_err(stopped));
            class.inspect(|_| progress.advance()).collect()
        })
    }

    fn rubric(&self, console: &mut Console) -> Result<Rubric, Failure> {
        let Some(path) = &self.rubric else { return Ok(Rubric::default()) };
        let source = console.load(path)?;
        let folder = path.parent().unwrap_or(path);
        match Rubric::read(&source, &|name| Source::read(folder.join(name))) {
            Ok(rubric) => console.report(&Report::new(&source, Vec::from_iter(rubric.warning.clone()))).map(|_| rubric),
            Err(mistake) => {
                console.report(&Report::new(&source, vec![*mistake]))?;
                Err(Failure::Reported(Status::Failed))
            }
        }
    }
}

/// Students hand in files of the same name, each in a folder of their own.
fn looks_like_a_class(folder: &Path) -> bool {
    let programs = find_programs(folder);
    let mut seen = HashSet::default();
    programs.iter().flatten().any(|path| !seen.insert((path.components().count(), path.file_name())))
}

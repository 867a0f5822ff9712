//! What grading compilers and grading programs have in common: the class goes in, and a report comes out.

mod compilers;
mod programs;
mod progress;
mod sandbox;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use progress::Progress;

use super::{Console, Failure, Outcome, Status};
use crate::grade::report::{self, Format};
use crate::grade::{Graded, Points, Roster, Submission};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kplc grade compilers parser class/*\n  \
                        kplc grade programs --rubric rubric.toml class/*")]
pub(super) struct Grade {
    #[command(subcommand)]
    work: Work,
}

#[derive(clap::Subcommand)]
enum Work {
    Compilers(Box<compilers::Compilers>),
    Programs(programs::Programs),
}

impl Grade {
    pub fn run(&self, console: &mut Console) -> Outcome {
        match &self.work {
            Work::Compilers(command) => command.run(console),
            Work::Programs(command) => command.run(console),
        }
    }
}

/// Warns if the only path looks like a whole class, since a `/*` is easy to forget.
fn list_submissions(
    paths: &[PathBuf],
    looks_like_a_class: fn(&Path) -> bool,
    console: &mut Console,
) -> Result<Vec<Submission>, Failure> {
    let paths = &super::files::all_matches(paths).map_err(Failure::Message)?[..];
    let Roster { submissions, mut warnings } = Roster::read(paths).map_err(Failure::Message)?;
    if let [only] = paths
        && !submissions.iter().any(Submission::is_part_of_download)
        && looks_like_a_class(only)
    {
        let only = only.components().as_path().display();
        warnings.push(format!("{only} is marked as one student's work; for a class, write {only}/*"));
    }
    warnings.iter().try_for_each(|warning| console.say(&format!("warning: {warning}")))?;
    Ok(submissions)
}

fn stopped(cause: impl std::fmt::Display) -> Failure {
    Failure::Message(format!("grading stopped, and no marks were given: {cause}"))
}

#[derive(clap::Args)]
struct ReportArguments {
    /// How to print the marks
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Write a text file for each student into this folder
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,
    /// Scale the marks, so that full marks are worth this much
    #[arg(long, value_name = "N", value_parser = points)]
    points: Option<Points>,
}

fn points(text: &str) -> Result<Points, &'static str> {
    let number: Option<f64> = text.parse().ok().filter(|&number| number > 0.0);
    number.ok_or("expected a number above 0, such as 10 or 2.5")?.try_into()
}

impl ReportArguments {
    /// Whatever can be refused is refused before `grade` starts its long work. Low marks are not a failure.
    /// `advice` is for when no submission can be graded in full.
    fn grade_and_report(
        &self,
        submissions: &[Submission],
        advice: &str,
        console: &mut Console,
        grade: impl FnOnce(&[Submission], &Progress) -> Result<Vec<Graded>, Failure>,
    ) -> Outcome {
        if self.format == Format::Gradescope && submissions.len() > 1 {
            return Err(Failure::Message(format!(
                "--format gradescope takes one submission, not {}",
                submissions.len()
            )));
        }
        if self.format == Format::Xlsx && std::io::stdout().is_terminal() {
            return Err(Failure::Message("a workbook is not text; send it to a file, as in `> marks.xlsx`".to_owned()));
        }
        if let Some(folder) = &self.feedback {
            std::fs::create_dir_all(folder)
                .map_err(|error| Failure::Message(format!("cannot create {}: {error}", folder.display())))?;
        }
        let mut class = grade(submissions, &Progress::start(submissions.len()))?;
        if let Some(total) = self.points {
            class.iter_mut().for_each(|graded| graded.scale_to(total));
        }
        let errors = self.feedback.as_ref().map(|folder| report::write_feedback(folder, &class)).unwrap_or_default();
        for error in &errors {
            console.say(&format!("error: {error}"))?;
        }
        report::write(&mut console.out, &class, self.format)?;
        if class.iter().all(|graded| graded.problem.is_some()) {
            console.say(&format!("warning: no submission could be graded in full; {advice}"))?;
        }
        Ok(if errors.is_empty() { Status::Success } else { Status::Failed })
    }
}

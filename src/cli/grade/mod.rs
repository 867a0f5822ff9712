//! What grading compilers and grading programs have in common: the class goes in, and a report comes out.

mod compilers;
mod programs;
mod progress;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use progress::Progress;

use super::{Console, Failure, Outcome, Status};
use crate::grade::report::{self, Format};
use crate::grade::{Graded, Points, Submission};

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

/// For a `/*` that was forgotten.
fn warn_of_a_class(paths: &[PathBuf], looks_like_one: fn(&Path) -> bool, console: &mut Console) -> Result<(), Failure> {
    if let [only] = paths
        && looks_like_one(only)
    {
        let only = only.components().as_path().display();
        console.say(&format!("warning: {only} is marked as one student's work; for a class, write {only}/*"))?;
    }
    Ok(())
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
    /// Whatever can be refused is refused before `grade` starts its long work. Low marks are no failure.
    /// `advice` is for when no submission can be graded in full.
    fn grade_and_report(
        &self,
        paths: &[PathBuf],
        advice: &str,
        console: &mut Console,
        grade: impl FnOnce(&[Submission], &Progress) -> Result<Vec<Graded>, Failure>,
    ) -> Outcome {
        let submissions = Submission::list(paths).map_err(Failure::Message)?;
        if self.format == Format::Gradescope && submissions.len() > 1 {
            return Err(Failure::Message(format!(
                "--format gradescope takes one submission, not {}",
                submissions.len()
            )));
        }
        if self.format == Format::Xlsx && std::io::stdout().is_terminal() {
            return Err(Failure::Message("a workbook is no text; send it to a file, as in `> marks.xlsx`".to_owned()));
        }
        if let Some(folder) = &self.feedback {
            std::fs::create_dir_all(folder)
                .map_err(|error| Failure::Message(format!("cannot create {}: {error}", folder.display())))?;
        }
        let mut class = grade(&submissions, &Progress::start(submissions.len()))?;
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

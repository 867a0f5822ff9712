use std::fmt::Display;
use std::path::PathBuf;
use std::time::Duration;

use super::{Console, Failure, Outcome, ReportArguments};
use crate::cli::lab::StageArguments;
use crate::cli::suite::GeneratorArguments;
use crate::grade::compilers::{Assignment, CommandLine, Match};
use crate::grade::suite;
use crate::printing::words::counted;

/// Builds students' compilers, runs them on a suite and marks their output. This is no sandbox
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc grade compilers parser --build make --run './parser {}' class/*")]
pub(super) struct Compilers {
    #[command(flatten)]
    lab: StageArguments,
    /// A folder for each student
    #[arg(required = true, value_name = "SUBMISSION_DIR")]
    submissions: Vec<PathBuf>,
    /// Runs the compiler, in the student's folder; {} stands for the program's file
    #[arg(long, value_name = "COMMAND", value_parser = CommandLine::parse_with_placeholder)]
    run: CommandLine,
    /// Builds the compiler first, in the student's folder
    #[arg(long, value_name = "COMMAND", value_parser = CommandLine::parse)]
    build: Option<CommandLine>,
    /// Use the exampleN.kpl and resultN.txt in this folder, and generate no suite
    #[arg(long, value_name = "DIR", conflicts_with_all = ["seed", "count"])]
    suite: Option<PathBuf>,
    #[command(flatten)]
    generator: GeneratorArguments,
    /// What must agree with the expected output
    #[arg(long = "match", value_enum, value_name = "WHAT", default_value_t = Match::Position)]
    matching: Match,
    /// The time limit for one case
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    timeout: Duration,
    /// The time limit for one build
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = seconds)]
    build_timeout: Duration,
    /// How many submissions to grade at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    jobs: Option<u8>,
    #[command(flatten)]
    report: ReportArguments,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

impl Compilers {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let assignment = Assignment {
            stage: self.lab.stage,
            matching: self.matching,
            cases: match &self.suite {
                Some(folder) => suite::read(folder).map_err(Failure::Message)?,
                None => self.generator.generate(&self.lab, console)?,
            },
            build: self.build.clone(),
            build_time: self.build_timeout,
            run: self.run.clone(),
            run_time: self.timeout,
        };
        if self.suite.is_some() {
            self.vet_suite(&assignment, console)?;
        }
        let advice =
            "no shell reads --build or --run, so `*` stays as it is, and a program in the student's folder needs `./`";
        self.report.grade_and_report(&self.submissions, advice, console, |submissions, progress| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, usize::from));
            let pool = pool.build().map_err(stopped)?;
            pool.install(|| assignment.grade(submissions, || progress.advance())).map_err(stopped)
        })
    }

    /// A suite of another stage or edition would give the whole class wrong marks.
    fn vet_suite(&self, assignment: &Assignment, console: &mut Console) -> Result<(), Failure> {
        if let Some(case) = assignment.case_of_another_stage() {
            return Err(Failure::Message(format!("result{}.txt is no output of this stage", case.number)));
        }
        let doubtful: Vec<_> = assignment.doubtful_cases(self.lab.subroutines()).collect();
        if let Some(first) = doubtful.first() {
            console.say(&format!(
                "warning: `kplc lab` itself fails {} of this suite, first example{}; is it for this stage and edition?",
                counted(doubtful.len(), "case"),
                first.number
            ))?;
        }
        Ok(())
    }
}

fn stopped(cause: impl Display) -> Failure {
    Failure::Message(format!("grading stopped, and no marks were given: {cause}"))
}

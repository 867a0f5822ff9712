use std::path::{Path, PathBuf};
use std::time::Duration;

use super::sandbox::SandboxArguments;
use super::{Console, Failure, Outcome, ReportArguments, Status, list_submissions, stopped};
use crate::cli::lab::StageArguments;
use crate::cli::suite::GeneratorArguments;
use crate::grade::compilers::{Assignment, CaseSource, Match};
use crate::grade::{
    CommandLine, Excuse, Method, PathFilter, Points, Runner, Submission, holds_several_submissions, suite,
};
use crate::printing::words::{counted, quote};
use crate::source::Source;

/// Builds students' compilers, runs them on a suite and marks their output
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kplc grade compilers parser class/*\n  \
                        kplc grade compilers types --seed 2024 --format html class/* > marks.html\n  \
                        kplc grade compilers parser --reference solution --suite exam-programs class/*")]
pub(super) struct Compilers {
    #[command(flatten)]
    lab: StageArguments,
    /// A folder, zip, tar or single C file for each student, or a download of the class from Moodle, Teams or Canvas
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// Where a submission has several projects or programs, take the one with this name or part of a name; `.` is the
    /// top folder. May be repeated
    #[arg(long, value_name = "NAME")]
    project: Vec<String>,
    /// Take the expected results from this solution of yours, which is built like a submission
    #[arg(long, value_name = "DIR")]
    reference: Option<PathBuf>,
    /// Builds the compiler, in a clean copy [default: its Makefile, its CMakeLists.txt or its C files]
    #[arg(long, value_name = "COMMAND", value_parser = CommandLine::parse)]
    build: Option<CommandLine>,
    /// Runs the compiler; {} stands for the program's file, and {out} for the binary of the code lab.
    /// Without --build, nothing is built [default: the program that the build made]
    #[arg(long, value_name = "COMMAND", value_parser = CommandLine::parse_with_placeholder)]
    run: Option<CommandLine>,
    /// Use the exampleN.kpl and resultN.txt in this folder, or with --reference its .kpl files, and generate no suite
    #[arg(long, value_name = "DIR", conflicts_with_all = ["seed", "count", "day"])]
    suite: Option<PathBuf>,
    /// Compare on this KPL file of your own, in place of a suite, and show the first difference. May be repeated
    #[arg(long, value_name = "FILE", conflicts_with_all = ["suite", "seed", "count", "day"])]
    program: Vec<PathBuf>,
    #[command(flatten)]
    generator: GeneratorArguments,
    /// What must agree with the expected output
    #[arg(long = "match", value_enum, value_name = "WHAT", default_value_t = Match::Position)]
    matching: Match,
    /// Take no points for this cause, from anyone. The class summary prints its name. May be repeated
    #[arg(long, value_name = "CAUSE")]
    excuse: Vec<String>,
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
    sandbox: SandboxArguments,
    #[command(flatten)]
    report: ReportArguments,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

impl Compilers {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let mut assignment = self.assignment(console)?;
        let total = Points::whole(assignment.cases.iter().filter(|case| !case.is_advice).count() as i64);
        let private: Vec<PathBuf> = self
            .submissions
            .iter()
            .chain(&self.suite)
            .chain(&self.reference)
            .chain(&self.report.feedback)
            .cloned()
            .collect();
        let runner = Runner::new(self.sandbox.open(&assignment.method, &private, console)?).map_err(stopped)?;
        match (&self.reference, &self.suite) {
            (Some(solution), _) => use_reference(solution, &mut assignment, &runner, console)?,
            (None, Some(_)) => check_suite(&assignment, console)?,
            (None, None) => {}
        }
        let advice = match self.build.as_ref().or(self.run.as_ref()) {
            Some(_) => {
                "no shell reads --build or --run, so `*` stays as it is, and a program in the student's folder needs `./`"
            }
            None => "each path is to be one student's folder or archive, as in `class/*`",
        };
        let submissions = list_submissions(&self.submissions, holds_several_submissions, console)?;
        let status = self.report.grade_and_report(&submissions, advice, console, |submissions, progress| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, usize::from));
            // The runner ends here, so that a signal that it has held back takes effect before any mark is given.
            let (pool, runner) = (pool.build().map_err(stopped)?, runner);
            let mut class =
                pool.install(|| assignment.grade(submissions, &runner, || progress.advance())).map_err(stopped)?;
            // The reference may have left cases out.
            if assignment.case_source == CaseSource::Generated {
                class.iter_mut().for_each(|graded| graded.scale_to(total));
            }
            Ok(class)
        })?;
        for filter in assignment.method.filters.iter().filter(|filter| !filter.has_matched()) {
            let name = quote(&filter.text);
            console.say(&format!("warning: --project {name} matches no project's folder, archive or program"))?;
        }
        for excuse in assignment.excuses.iter().filter(|excuse| !excuse.has_applied()) {
            console.say(&format!("warning: --excuse {} matches no cause of lost points", quote(&excuse.name)))?;
        }
        Ok(status)
    }

    fn assignment(&self, console: &mut Console) -> Result<Assignment, Failure> {
        let lab = self.generator.lab(&self.lab)?;
        let case_source = match &self.suite {
            Some(_) => CaseSource::Stored,
            None if self.program.is_empty() => CaseSource::Generated,
            None => CaseSource::OwnPrograms,
        };
        let cases = match (&self.suite, &self.reference) {
            _ if case_source == CaseSource::OwnPrograms => {
                self.program.iter().map(|path| own_case(path, lab)).collect::<Result<_, _>>()?
            }
            (Some(folder), Some(_)) => suite::read_programs(folder).map_err(Failure::Message)?,
            (Some(folder), None) => suite::read(folder).map_err(Failure::Message)?,
            (None, Some(_)) => self.generator.generate(lab, console)?,
            (None, None) => {
                self.generator.generate(lab, console)?.into_iter().chain(self.generator.generate_advice(lab)).collect()
            }
        };
        let method = Method {
            build: self.build.clone(),
            run: self.run.clone(),
            filters: self.project.iter().map(|text| PathFilter::new(text)).collect(),
            build_time: self.build_timeout,
            run_time: self.timeout,
        };
        let mut excuses: Vec<Excuse> = self.excuse.iter().map(|text| Excuse::new(text)).collect();
        excuses.sort_by(|one, other| one.name.cmp(&other.name));
        excuses.dedup_by(|one, other| one.name == other.name);
        Ok(Assignment { lab, matching: self.matching, cases, case_source, method, excuses })
    }
}

/// A case that expects what kplc gives for a file.
fn own_case(path: &Path, lab: suite::Lab) -> Result<suite::Case, Failure> {
    let mut case = suite::read_own_program(path).map_err(Failure::Message)?;
    let source = Source::from_bytes("", case.example.program.clone());
    let source = source.map_err(|error| Failure::Message(format!("{}: {error}", path.display())))?;
    case.example.expected = lab.result(&source, &case.input);
    Ok(case)
}

/// A suite of another stage or edition would give the whole class wrong marks.
fn check_suite(assignment: &Assignment, console: &mut Console) -> Result<(), Failure> {
    if let Some(case) = assignment.case_of_another_stage() {
        let result = case.stem.replace("example", "result");
        return Err(Failure::Message(format!("{result}.txt is not an output of this stage")));
    }
    let doubtful = assignment.cases_that_kplc_fails();
    if let Some(first) = doubtful.first() {
        console.say(&format!(
            "warning: `kplc lab` itself fails {} of this suite, first {}; is it for this stage and edition?",
            counted(doubtful.len(), "case"),
            first.stem
        ))?;
    }
    Ok(())
}

fn use_reference(
    solution: &Path,
    assignment: &mut Assignment,
    runner: &Runner,
    console: &mut Console,
) -> Result<(), Failure> {
    let solution = &Submission::at(solution).map_err(Failure::Message)?;
    let outcome = assignment.use_reference(solution, runner).map_err(stopped)?;
    let lines = match &outcome {
        Ok(notes) => notes.join("\n"),
        Err(problem) => format!("error: the reference cannot be used: {problem}"),
    };
    lines.lines().try_for_each(|line| console.say(line))?;
    outcome.map(drop).map_err(|_| Failure::Reported(Status::Failed))
}

//! Marks students' compilers: builds each, runs it on a suite, and compares what it prints.

mod command;
mod compare;
mod output;
mod runner;

use std::io;
use std::sync::Arc;
use std::time::Duration;

pub(crate) use command::CommandLine;
use compare::Expectation;
pub(crate) use compare::Match;
use rayon::prelude::*;
use runner::{ProgramCopy, Runner};

use super::marks::{Graded, Mark, NOT_RUN, Points};
use super::submission::Submission;
use super::suite::{Case, reference_output};
use crate::lab::{Stage, Subroutines};
use crate::platform::{Ending, Finished, Limits};
use crate::printing::escape::printable;
use crate::printing::words::shorten;

/// How much more than the expected output a run may print, in bytes.
const SPARE_OUTPUT: usize = 1 << 20;
const BUILD_OUTPUT: usize = 16 << 20;
/// A submission that ends on none of this many first cases is not run on the rest.
const HANGS_BEFORE_GIVING_UP: usize = 10;
const BUILD_LINES_SHOWN: usize = 20;
const LONGEST_LINE: usize = 200;

pub(crate) struct Assignment {
    pub stage: Stage,
    pub matching: Match,
    pub cases: Vec<Case>,
    pub build: Option<CommandLine>,
    pub build_time: Duration,
    pub run: CommandLine,
    pub run_time: Duration,
}

/// A case, with what is worked out once for the whole class.
struct Trial<'a> {
    case: &'a Case,
    expectation: Expectation<'a>,
    program: Option<Arc<str>>,
}

impl Assignment {
    /// The first case whose result holds nothing of this stage, so that any output would match it.
    pub fn case_of_another_stage(&self) -> Option<&Case> {
        self.cases.iter().find(|case| {
            let has_output = output::lines(&case.expected).next().is_some();
            has_output && !output::lines(&case.expected).any(|line| line.is_result_of(self.stage))
        })
    }

    /// The cases that `kplc lab` itself would fail.
    pub fn doubtful_cases(&self, subroutines: Subroutines) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(move |case| {
            let reference = case.source().map(|source| reference_output(&source, self.stage, subroutines));
            reference.is_none_or(|output| Expectation::new(case, self.stage, self.matching).compare(&output).is_err())
        })
    }

    /// Grades on the current thread pool, and calls `on_graded` after each submission.
    pub fn grade(&self, submissions: &[Submission], on_graded: impl Fn() + Sync) -> io::Result<Vec<Graded>> {
        let trial = |case| Trial {
            case,
            expectation: Expectation::new(case, self.stage, self.matching),
            program: case.source().map(|source| source.text().into()),
        };
        let trials: Vec<Trial> = self.cases.iter().map(trial).collect();
        let runner = Runner::new()?;
        let grade = |submission| self.grade_one(submission, &trials, &runner).inspect(|_| on_graded());
        submissions.par_iter().with_max_len(1).map(grade).collect()
    }

    /// The cases run one after another, since a compiler may write files in its folder.
    fn grade_one(&self, submission: &Submission, trials: &[Trial], runner: &Runner) -> io::Result<Graded> {
        let mut problem = self.build(submission, runner)?.err();
        let mut copy = ProgramCopy::new()?;
        let (mut marks, mut hangs) = (Vec::new(), 0);
        for trial in trials {
            let mark = |outcome| Mark::new(trial.case.name(), Points::whole(1), outcome);
            if problem.is_some() {
                marks.push(mark(Err(NOT_RUN.to_owned())));
                continue;
            }
            let limits = Limits { time: self.run_time, output: trial.case.expected.len() + SPARE_OUTPUT };
            let prepare = || Ok(self.run.command(&submission.path, Some(&copy.write(&trial.case.program)?)));
            let finished = runner.run(prepare, limits)?;
            let outcome = judge(&finished, trial, &self.run, limits);
            match finished.ending {
                Ending::NotStarted(_) if marks.is_empty() => problem = outcome.clone().err(),
                Ending::TimedOut if hangs == marks.len() => hangs += 1,
                _ => {}
            }
            marks.push(Mark { program: trial.program.clone().filter(|_| outcome.is_err()), ..mark(outcome) });
            if hangs == HANGS_BEFORE_GIVING_UP && marks.len() < trials.len() {
                problem = Some(format!("ran out of time on each of the first {hangs} cases; the rest were not run"));
            }
        }
        Ok(Graded::new(submission.name.clone(), problem, marks))
    }

    /// The inner error is the student's.
    fn build(&self, submission: &Submission, runner: &Runner) -> io::Result<Result<(), String>> {
        if !submission.path.is_dir() {
            return Ok(Err("this is not a folder".to_owned()));
        }
        let Some(build) = &self.build else { return Ok(Ok(())) };
        let limits = Limits { time: self.build_time, output: BUILD_OUTPUT };
        let finished = runner.run(|| Ok(build.command(&submission.path, None)), limits)?;
        let mut problem = match exit_code(&finished.ending, build, limits) {
            Ok(0) => return Ok(Ok(())),
            Ok(_) => "the build failed".to_owned(),
            Err(cause) => format!("the build failed: {cause}"),
        };
        let log = if finished.stderr.is_empty() { &finished.stdout } else { &finished.stderr };
        for line in String::from_utf8_lossy(log).lines().take(BUILD_LINES_SHOWN) {
            problem += &format!("\n{}", shorten(&line.replace('\t', " "), LONGEST_LINE));
        }
        Ok(Err(problem))
    }
}

/// The exit code does not count: the course's own compiler exits with 0 after an error.
fn judge(finished: &Finished, trial: &Trial, run: &CommandLine, limits: Limits) -> Result<(), String> {
    let compare = |_| trial.expectation.compare(&String::from_utf8_lossy(&finished.stdout));
    exit_code(&finished.ending, run, limits).and_then(compare).map_err(|failure| {
        match String::from_utf8_lossy(&finished.stderr).lines().find(|line| !line.trim().is_empty()) {
            Some(line) => format!("{failure}\nstandard error, which is not graded: {}", shorten(line, LONGEST_LINE)),
            None => failure,
        }
    })
}

/// Or why there is none.
fn exit_code(ending: &Ending, command: &CommandLine, limits: Limits) -> Result<i32, String> {
    Err(match ending {
        Ending::Exited(code) => return Ok(*code),
        Ending::NotStarted(error) => format!("cannot start `{}`: {error}", printable(&command.program)),
        Ending::Crashed(cause) => format!("crashed ({cause})"),
        Ending::Killed => "was killed, perhaps for using too much memory".to_owned(),
        Ending::TimedOut => format!("did not end within {} s", limits.time.as_secs_f64()),
        Ending::Flooded => format!("printed more than {} MiB", limits.output >> 20),
    })
}

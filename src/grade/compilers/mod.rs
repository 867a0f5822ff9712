//! Marks students' compilers: builds each, runs it on a suite, and compares what it prints.

mod code;
mod compare;
mod compiler;
mod differences;
mod echo;
mod flaw;
mod observed;
mod output;
mod reference;
mod score;
mod trial;
mod window;

use std::io;

use compare::Expectation;
pub(crate) use compare::Match;
use compiler::Compiler;
use flaw::Flaw;
use observed::Observed;
use rayon::prelude::*;
use trial::{Outcome, Trial};

use super::marks::{Graded, Mark, NOT_RUN};
use super::suite::{Case, Lab, Sample};
use super::{Method, Runner, Submission};
use crate::lab::Stage;

pub(crate) struct Assignment {
    pub lab: Lab,
    pub matching: Match,
    pub cases: Vec<Case>,
    /// Only a suite of ours is known to be such that a compiler with one verdict for all has done next to nothing.
    pub is_generated: bool,
    pub method: Method,
}

impl Assignment {
    /// The first case whose result holds nothing of this stage, so that any output would match it.
    pub fn case_of_another_stage(&self) -> Option<&Case> {
        self.cases.iter().find(|case| case.samples().any(|sample| self.is_of_another_stage(&sample.expected)))
    }

    fn is_of_another_stage(&self, result: &str) -> bool {
        let (stage, mut lines) = (self.lab.stage, output::lines(result).peekable());
        stage != Stage::Code && lines.peek().is_some() && output::Transcript::of(result, stage).is_empty()
    }

    /// The cases that kplc itself would fail.
    pub fn doubtful_cases(&self) -> Vec<&Case> {
        self.cases.iter().filter(|case| self.own_flaw(case).is_some()).collect()
    }

    /// Where kplc first differs from what a case expects.
    fn own_flaw(&self, case: &Case) -> Option<Flaw> {
        case.samples().find_map(|sample| {
            let ours = Observed::of_output(self.own_result(sample, &case.input));
            Expectation::new(sample, self.lab.stage, self.matching).compare(&ours, false).flaws.into_iter().next()
        })
    }

    /// Nothing for a program that is no text.
    fn own_result(&self, sample: &Sample, input: &str) -> String {
        sample.source().map(|source| self.lab.result(&source, input)).unwrap_or_default()
    }

    /// Grades on the current thread pool, and calls `on_graded` after each submission.
    pub fn grade(
        &self,
        submissions: &[Submission],
        runner: &Runner,
        on_graded: impl Fn() + Sync,
    ) -> io::Result<Vec<Graded>> {
        let topics = self.cases.iter().zip(self.lab.topics(&self.cases));
        let trials: Vec<Trial> =
            topics.map(|(case, topic)| Trial::new(case, topic, self.lab.stage, self.matching)).collect();
        let grade = |submission| self.grade_one(submission, &trials, runner).inspect(|_| on_graded());
        submissions.par_iter().with_max_len(1).map(grade).collect()
    }

    /// The cases run one after another, since a compiler may write files in its folder.
    fn grade_one(&self, submission: &Submission, trials: &[Trial], runner: &Runner) -> io::Result<Graded> {
        let mut built = self.method.build(submission, self.lab.stage, runner)?;
        let outcomes = match &built.launch {
            Ok(launch) => {
                let mut compiler = Compiler::new(launch, self.lab.stage, self.method.run_time, runner)?;
                let outcomes: Vec<Outcome> =
                    trials.iter().map(|trial| trial.run(&mut compiler)).collect::<io::Result<_>>()?;
                built.choices.extend(compiler.choices());
                compiler.why_it_never_started().map_or(Ok(outcomes), Err)
            }
            Err(problem) => Err(problem.clone()),
        };
        let not_run = |trial: &Trial| Mark { feedback: NOT_RUN.to_owned(), ..trial.blank_mark() };
        let (problem, marks) = match outcomes {
            Ok(outcomes) => {
                (None, score::marks(trials, outcomes, self.is_generated && self.matching == Match::Position))
            }
            Err(problem) => (Some(problem), trials.iter().map(not_run).collect()),
        };
        Ok(Graded { choices: built.choices, ..Graded::new(submission.name.clone(), problem, marks) })
    }
}

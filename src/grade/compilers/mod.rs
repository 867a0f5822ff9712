//! Marks students' compilers: builds each, runs it on a suite, and compares what it prints.

mod code;
mod compare;
mod compiler;
mod differences;
mod echo;
mod flaw;
mod habits;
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
use trial::{Outcome, Trial, have_both_verdicts};

use super::marks::{Graded, Mark, NOT_RUN};
use super::review::Review;
use super::suite::{Case, Lab, Sample};
use super::{Method, Runner, Submission};
use crate::lab::Stage;

const HOW_TO_BE_RUN: &str = "it must read the file named by its first argument, and print to standard output";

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

    fn grade_one(&self, submission: &Submission, trials: &[Trial], runner: &Runner) -> io::Result<Graded> {
        let unpacked = self.method.unpack(submission, runner)?;
        let mut built = unpacked.build_only(self.lab.stage)?;
        let not_run = |problem| {
            let mark = |trial: &Trial| Mark { feedback: NOT_RUN.to_owned(), ..trial.blank_mark() };
            (Some(problem), trials.iter().map(mark).collect())
        };
        let (problem, marks) = match &built.launch {
            Ok(launch) => {
                let mut compiler = Compiler::new(launch, self.lab.stage, self.method.run_time, runner)?;
                let outcomes = self.try_all(&mut compiler, trials)?;
                built.choices.extend(compiler.choices());
                compiler.why_it_never_started().map_or_else(|| self.mark(&compiler, trials, outcomes), not_run)
            }
            Err(problem) => not_run(problem.clone()),
        };
        let review = problem.iter().filter(|problem| problem.ends_with(HOW_TO_BE_RUN));
        let review = review
            .map(|problem| Review::new(problem, "Read its `main` function."))
            .chain(built.review)
            .chain(unpacked.review())
            .collect();
        Ok(Graded { choices: built.choices, review, ..Graded::new(submission.name.clone(), problem, marks) })
    }

    /// The cases run one after another, since a compiler may write files in its folder.
    /// They run again if a line that came for all of them, such as a banner with a date, was misread.
    fn try_all(&self, compiler: &mut Compiler, trials: &[Trial]) -> io::Result<Vec<Outcome>> {
        let run = |compiler: &mut Compiler| trials.iter().map(|trial| trial.run(compiler)).collect();
        let outcomes = run(compiler)?;
        // Among valid programs alone, such a line may be a real rejection of each.
        if self.matching == Match::Position && have_both_verdicts(trials) {
            let misleads = |line: &&str| trials.iter().filter_map(Trial::valid_program).all(|it| it.is_misled_by(line));
            compiler.remarks = compiler.habits.refrain().filter(misleads).map(str::to_owned).collect();
        }
        if compiler.remarks.is_empty() { Ok(outcomes) } else { run(compiler) }
    }

    /// Also returns the problem of a compiler that takes no notice of the program.
    fn mark(&self, compiler: &Compiler, trials: &[Trial], outcomes: Vec<Outcome>) -> (Option<String>, Vec<Mark>) {
        let mut marks = score::marks(trials, outcomes, self.is_generated && self.matching == Match::Position);
        let is_amiss = trials.len() > 1 && !marks.iter().all(Mark::has_passed);
        let Some(monotony) = compiler.habits.monotony().filter(|_| is_amiss) else { return (None, marks) };
        for mark in marks.iter_mut().filter(|mark| mark.program.is_some()) {
            mark.cause = Some(monotony.to_owned());
        }
        (Some(format!("{monotony}; {HOW_TO_BE_RUN}")), marks)
    }
}

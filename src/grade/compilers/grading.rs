//! Takes each submission from its files to its marks.

use std::collections::BTreeSet;
use std::io;

use rayon::prelude::*;

use super::assignment::{Assignment, CaseSource};
use super::case::{CaseResult, PreparedCase, have_valid_and_invalid_programs, run_cases};
use super::common_output::CommonOutput;
use super::compare::Match;
use super::compiler::Compiler;
use super::debugger::Debugger;
use super::mismatch::{MismatchKind, Severity};
use super::probe::find_how_to_run;
use super::review_rules::{review_for_losses, review_for_problem, review_for_setup};
use super::score::{self, Charge};
use super::selection::{BuiltProject, projects_for_lab};
use crate::grade::build::{Candidate, Unpacked};
use crate::grade::intake::Submission;
use crate::grade::marks::{Choice, Graded, Mark, NOT_RUN, excerpt};
use crate::grade::review::Review;
use crate::grade::runner::Runner;
use crate::printing::words::listed;

/// A compiler that passes at most one case in so many may be reading or writing somewhere else.
const FEW_PASSES: usize = 5;
const OTHER_PROJECTS_NAMED: usize = 4;

impl Assignment {
    /// Grades on the current thread pool, and calls `on_graded` after each submission.
    pub fn grade(
        &self,
        submissions: &[Submission],
        runner: &Runner,
        on_graded: impl Fn() + Sync,
    ) -> io::Result<Vec<Graded>> {
        let subjects = self.cases.iter().zip(self.lab.subjects(&self.cases));
        let cases: Vec<PreparedCase> =
            subjects.map(|(case, subject)| PreparedCase::new(case, subject, self.lab.stage, self.matching)).collect();
        let grader = Grader { assignment: self, cases: &cases, runner };
        submissions.par_iter().with_max_len(1).map(|it| grader.grade(it).inspect(|_| on_graded())).collect()
    }
}

struct Grader<'a> {
    assignment: &'a Assignment,
    cases: &'a [PreparedCase<'a>],
    runner: &'a Runner,
}

/// One project's marks, with what is needed to debug it afterwards.
struct MarkedProject<'a, 'p> {
    project: BuiltProject<'p>,
    results: Vec<CaseResult<'a>>,
    graded: Graded,
}

impl<'a> Grader<'a> {
    /// Of several projects that may be meant, the one with the highest mark counts.
    fn grade(&self, submission: &Submission) -> io::Result<Graded> {
        let Assignment { lab, method, .. } = self.assignment;
        let mut unpacked = method.unpack(submission, self.runner)?;
        let mut choices = std::mem::take(&mut unpacked.choices);
        let projects = projects_for_lab(&unpacked, lab.stage, method.run_time, self.runner)?;
        let mut marked: Vec<MarkedProject> = projects
            .into_iter()
            .map(|project| self.grade_project(project, &submission.name))
            .collect::<io::Result<_>>()?;
        marked.sort_by_key(|it| (std::cmp::Reverse(it.graded.score()), it.project.compiler.is_err()));
        let mut best = marked.remove(0);
        best.graded.review.splice(..0, unpacked.review());
        if best.graded.review.is_empty() {
            best.graded.review.extend(best.graded.problem.as_deref().and_then(review_for_problem));
        }
        if !marked.is_empty() {
            best.graded.review.insert(0, review_of_guess(best.project.candidate, &marked));
        }
        self.locate_crashes(&mut best, &unpacked)?;
        choices.extend(unpacked.passed_over(best.project.candidate).into_iter().chain(best.graded.choices));
        Ok(Graded { choices, ..best.graded })
    }

    fn grade_project<'p>(&self, mut project: BuiltProject<'p>, name: &str) -> io::Result<MarkedProject<'a, 'p>> {
        let mut graded = Graded::new(name.to_owned(), None, Vec::new());
        (graded.choices, graded.review) = (std::mem::take(&mut project.choices), std::mem::take(&mut project.review));
        let mut results = Vec::new();
        let problem = match &mut project.compiler {
            Err(problem) => Some(problem.clone()),
            Ok(compiler) => {
                results = self.run(compiler)?;
                let passes = results.iter().filter(|result| !result.has_failure()).count();
                if passes * FEW_PASSES <= results.len()
                    && compiler.process.launch.copy().is_some()
                    && find_how_to_run(compiler, project.candidate, self.assignment.lab.stage, project.built_at)?
                {
                    results = self.run(compiler)?;
                }
                match compiler.process.why_it_never_started() {
                    None => self.add_marks_and_review(&mut graded, &mut results, compiler).map(|()| None)?,
                    problem => problem,
                }
            }
        };
        if let Some(problem) = problem {
            graded.marks =
                self.cases.iter().map(|it| Mark { feedback: NOT_RUN.to_owned(), ..it.blank_mark() }).collect();
            graded.problem = Some(problem);
            results.clear();
        }
        Ok(MarkedProject { project, results, graded })
    }

    /// The cases run again if a line that came for all of them, such as a banner with a date, was misread.
    fn run(&self, compiler: &mut Compiler) -> io::Result<Vec<CaseResult<'a>>> {
        (compiler.common_output, compiler.banner) = (CommonOutput::default(), Vec::new());
        let results = run_cases(self.cases, compiler)?;
        // Among valid programs alone, such a line may be a real rejection of each.
        if self.assignment.matching == Match::Position && have_valid_and_invalid_programs(self.cases) {
            let valid_programs = || self.cases.iter().filter_map(PreparedCase::valid_program);
            let is_misleading = |line: &&String| valid_programs().all(|it| it.is_misled_by(line));
            compiler.banner =
                compiler.common_output.lines_in_every_output().iter().filter(is_misleading).cloned().collect();
        }
        if compiler.banner.is_empty() { Ok(results) } else { run_cases(self.cases, compiler) }
    }

    fn add_marks_and_review(
        &self,
        graded: &mut Graded,
        results: &mut [CaseResult],
        compiler: &mut Compiler,
    ) -> io::Result<()> {
        let Assignment { lab, matching, case_source, .. } = self.assignment;
        graded.choices.extend(compiler.choices(lab.stage).into_iter().chain(self.apply_excuses(results)));
        let charges = score::charges(self.cases, results, *case_source);
        graded.marks =
            self.cases.iter().zip(&charges).map(|(case, charge)| score::mark(case, charge.as_ref())).collect();
        if *case_source == CaseSource::Generated && *matching == Match::Position {
            score::limit_one_verdict(&mut graded.marks, self.cases, results);
        }
        let has_lost_points = self.cases.len() > 1 && graded.failures().next().is_some();
        let constant_output = if has_lost_points { compiler.common_output.constant_output() } else { None };
        if let Some(output) = constant_output {
            graded.problem = Some(output.problem());
            for mark in graded.marks.iter_mut().filter(|mark| mark.evidence.is_some()) {
                mark.cause = Some(output.cause().to_owned());
            }
        }
        if *case_source != CaseSource::OwnPrograms {
            graded.review.extend(review_for_losses(graded, &charges, constant_output, lab.stage, compiler)?);
            graded.review.extend(review_for_setup(compiler));
        }
        Ok(())
    }

    /// Turns the faults that the teacher has excused into advice.
    fn apply_excuses(&self, results: &mut [CaseResult]) -> Vec<Choice> {
        let mut excused = BTreeSet::new();
        for fault in results.iter_mut().flat_map(|result| &mut result.faults) {
            if self.assignment.excuses.iter().any(|excuse| excuse.match_and_record(&fault.mismatch.cause)) {
                fault.mismatch.severity = Severity::Advice;
                excused.insert(fault.mismatch.cause.clone());
            }
        }
        excused.into_iter().map(|cause| Choice::doubtful(format!("excused this cause: {cause}"))).collect()
    }

    fn locate_crashes(&self, marked: &mut MarkedProject, unpacked: &Unpacked) -> io::Result<()> {
        let MarkedProject { project, results, graded } = marked;
        let (Ok(compiler), false) = (&project.compiler, results.is_empty()) else { return Ok(()) };
        let charges = score::charges(self.cases, results, self.assignment.case_source);
        let is_crash = |charge: &Charge| charge.fault.mismatch.kind == MismatchKind::AbnormalEnd;
        let marks = graded.marks.iter_mut().map(|mark| mark.evidence.as_mut());
        let mut crashes: Vec<_> = charges
            .iter()
            .zip(marks)
            .filter_map(|(charge, evidence)| Some((charge.as_ref().filter(|it| is_crash(it))?, evidence?)))
            .collect();
        if crashes.is_empty() {
            return Ok(());
        }
        let Assignment { lab, method, .. } = self.assignment;
        let debugger = Debugger::build(unpacked, project.candidate, compiler, lab.stage, method.run_time, self.runner)?;
        let Some(mut debugger) = debugger else { return Ok(()) };
        // The feedback shows the smallest program of each group.
        crashes.sort_by_key(|(charge, _)| charge.fault.expectation.program.len());
        for (charge, evidence) in crashes {
            evidence.location = debugger.locate(charge.fault)?;
        }
        Ok(())
    }
}

fn review_of_guess(chosen: &Candidate, others: &[MarkedProject]) -> Review {
    let describe = |other: &MarkedProject| format!("{} earns {}", other.project.candidate.name, other.graded.score());
    let rest = (others.len() > OTHER_PROJECTS_NAMED)
        .then(|| format!("{} more earn no more", others.len() - OTHER_PROJECTS_NAMED));
    let named = listed(others.iter().take(OTHER_PROJECTS_NAMED).map(describe).chain(rest), "and");
    let reason = format!("{} was marked, but another project may be meant: {named}", chosen.name);
    let example = excerpt(&others[0].project.candidate.filter);
    let example = shlex::try_quote(&example).unwrap_or_default();
    Review::new(
        reason,
        format!("Check which is the student's work for this lab. A flag such as --project {example} chooses it."),
    )
}

//! Runs a compiler on one case: a program, and its twin if it has one.

use std::io;

use super::compare::{Comparison, Expectation, Match};
use super::compiler::Compiler;
use super::mismatch::{Mismatch, MismatchKind, Severity};
use super::observed::Observed;
use crate::grade::marks::{Mark, excerpt};
use crate::grade::points::Points;
use crate::grade::suite::{Case, Subject};
use crate::lab::Stage;

/// A case, with what is worked out once for the whole class.
pub(super) struct PreparedCase<'a> {
    pub case: &'a Case,
    subject: Option<Subject>,
    /// The example's, then the twin's.
    expectations: Vec<Expectation<'a>>,
}

pub(super) fn have_valid_and_invalid_programs(cases: &[PreparedCase]) -> bool {
    cases.iter().any(|case| case.valid_program().is_some()) && cases.iter().any(PreparedCase::has_invalid_program)
}

/// What a compiler did on a case.
#[derive(Default)]
pub(super) struct CaseResult<'a> {
    pub faults: Vec<Fault<'a>>,
    pub has_no_error_for_valid_program: bool,
    pub may_have_rejected_invalid_program: bool,
    /// Whether it reported the error of the invalid program.
    has_found_error: bool,
    has_finished_valid_program: bool,
}

/// A fault of the student's compiler: a mismatch, with the program that showed it.
pub(super) struct Fault<'a> {
    pub mismatch: Mismatch,
    pub expectation: &'a Expectation<'a>,
    pub is_twin: bool,
    /// Describes that program.
    pub title: String,
    pub first_stderr_line: Option<String>,
    pub listing: Option<String>,
}

impl CaseResult<'_> {
    pub fn has_failure(&self) -> bool {
        self.faults.iter().any(|fault| fault.mismatch.is_failure())
    }
}

impl<'a> PreparedCase<'a> {
    pub fn new(case: &'a Case, subject: Option<Subject>, stage: Stage, matching: Match) -> Self {
        Self { case, subject, expectations: case.samples().map(|it| Expectation::new(it, stage, matching)).collect() }
    }

    /// A mark of 0 with no feedback.
    pub fn blank_mark(&self) -> Mark {
        let max_score = if self.case.is_advice { Points::ZERO } else { Points::whole(1) };
        let (topic, part) =
            (self.subject.map(|it| it.topic), self.subject.and_then(|it| it.day).map(|day| day.title()));
        Mark { topic, part, ..Mark::new(self.case.name(), max_score, Err(String::new())) }
    }

    pub fn valid_program(&self) -> Option<&Expectation<'a>> {
        self.expectations.iter().find(|it| it.error().is_none())
    }

    fn has_invalid_program(&self) -> bool {
        self.expectations.iter().any(|it| it.error().is_some())
    }

    fn run(&'a self, compiler: &mut Compiler) -> io::Result<CaseResult<'a>> {
        let is_proved_by_twin = self.valid_program().is_some() && self.has_invalid_program();
        let mut runs: Vec<(&Expectation, Comparison, Observed)> = Vec::new();
        for expectation in &self.expectations {
            let observed = compiler.run(expectation.stage, expectation.sample, &self.case.input)?;
            let comparison = expectation.compare(&observed, is_proved_by_twin);
            // The case is lost, and the twin would probably take as long to crash or hang.
            let skips_twin = observed.abnormal_end.is_some()
                && expectation.error().is_some()
                && comparison.reported_position.is_none();
            let is_lost = comparison.mismatches.iter().any(Mismatch::is_failure);
            runs.push((expectation, comparison, observed));
            if skips_twin && is_lost {
                break;
            }
        }
        let line_of_found_error = runs.iter().find_map(|(expectation, comparison, _)| {
            let line = expectation.error()?.position.line;
            let is_on_line = comparison.reported_position?.line == line;
            let is_wrong = |it: &Mismatch| it.is_failure() || it.kind == MismatchKind::Position && !is_on_line;
            let is_found = !comparison.mismatches.iter().any(is_wrong);
            is_found.then_some(line)
        });
        let mut result = CaseResult { has_found_error: line_of_found_error.is_some(), ..CaseResult::default() };
        for (index, (expectation, comparison, observed)) in runs.into_iter().enumerate() {
            let is_valid = expectation.error().is_none();
            result.has_no_error_for_valid_program |= is_valid && comparison.reported_position.is_none();
            result.has_finished_valid_program |= is_valid && observed.abnormal_end.is_none();
            result.may_have_rejected_invalid_program |= !is_valid && comparison.may_have_rejected;
            // It got past the tested line of the valid program, so this rejection has another cause.
            let is_rejected_later =
                line_of_found_error.zip(comparison.reported_position).is_some_and(|(line, at)| at.line > line);
            for mismatch in comparison.mismatches {
                let mismatch =
                    if is_valid && is_rejected_later { mismatch.with_severity(Severity::Minor) } else { mismatch };
                result.faults.push(self.fault(mismatch, expectation, index > 0, &observed));
            }
        }
        Ok(result)
    }

    /// The name and the topic of a case describe its example, so a twin gets words of its own.
    fn fault(
        &self,
        mut mismatch: Mismatch,
        expectation: &'a Expectation,
        is_twin: bool,
        observed: &Observed,
    ) -> Fault<'a> {
        let (stem, topic) = (&self.case.stem, self.subject.map(|subject| subject.topic.to_owned()));
        let (title, topic) = match expectation.error() {
            _ if !is_twin => (self.case.name(), topic),
            None => (format!("twin of {stem}: a valid program"), None),
            Some(error) => (
                format!("twin of {stem}: a program with an error on line {}", error.position.line),
                Some(format!("`{}`", excerpt(error.message))),
            ),
        };
        let needs_topic = matches!(mismatch.kind, MismatchKind::MissedError | MismatchKind::CodeOutput);
        if let Some(topic) = topic
            && (needs_topic || self.case.is_advice)
        {
            mismatch.cause += &format!(" ({topic})");
        }
        let first_stderr_line = observed.stderr.lines().find(|line| !line.trim().is_empty()).map(excerpt);
        let listing =
            observed.execution.as_ref().map(|execution| execution.listing.clone()).filter(|it| !it.is_empty());
        Fault { mismatch, expectation, is_twin, title, first_stderr_line, listing }
    }
}

/// The cases run one after another, since a compiler may write files in its folder.
pub(super) fn run_cases<'a>(cases: &'a [PreparedCase<'a>], compiler: &mut Compiler) -> io::Result<Vec<CaseResult<'a>>> {
    let mut results: Vec<CaseResult> = cases.iter().map(|case| case.run(compiler)).collect::<io::Result<_>>()?;
    if cases.iter().flat_map(|case| &case.expectations).all(|it| it.matching == Match::Position) {
        make_crashes_on_every_valid_program_minor(&mut results);
        make_missed_errors_in_twins_minor(cases, &mut results);
    }
    Ok(results)
}

/// Whether the compiler passes most cases, so that a fault in it is an exception.
pub(super) fn passes_most_cases(results: &[CaseResult]) -> bool {
    2 * results.iter().filter(|result| result.has_failure()).count() < results.len()
}

/// A compiler that finds the errors, but crashes or hangs on every valid program, has one fault at the end of the file
/// or in printing its results. That fault has nothing to do with any one case.
fn make_crashes_on_every_valid_program_minor(results: &mut [CaseResult]) {
    let found_errors = results.iter().filter(|result| result.has_found_error).count();
    if 2 * found_errors <= results.len() || results.iter().any(|result| result.has_finished_valid_program) {
        return;
    }
    let faults = results.iter_mut().filter(|result| result.has_found_error).flat_map(|result| &mut result.faults);
    for Fault { mismatch, .. } in faults {
        if mismatch.kind == MismatchKind::AbnormalEnd && mismatch.is_failure() {
            mismatch.severity = Severity::Minor;
            mismatch.cause += " at the end";
        }
    }
}

/// Where a generated case tests a valid construct, its twin's error only shows that the compiler checks anything at all.
/// Many twins have the same kind of error, which has a case of its own.
fn make_missed_errors_in_twins_minor(cases: &[PreparedCase], results: &mut [CaseResult]) {
    if !passes_most_cases(results) {
        return;
    }
    for (_, result) in cases.iter().zip(results).filter(|(case, _)| case.subject.is_some()) {
        for fault in result.faults.iter_mut().filter(|it| it.is_twin && it.mismatch.kind == MismatchKind::MissedError) {
            fault.mismatch.severity = Severity::Minor;
        }
    }
}

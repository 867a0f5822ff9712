//! Turns a compiler's faults into marks, so that one minor fault costs little however often it appears.

use std::collections::BTreeMap;

use super::assignment::CaseSource;
use super::case::{CaseResult, Fault, PreparedCase, have_valid_and_invalid_programs, passes_most_cases};
use super::compare::Match;
use super::mismatch::{MismatchKind, Severity};
use crate::grade::marks::{Evidence, Mark, excerpt};
use crate::grade::points::Points;
use crate::lab::Stage;

/// A minor fault costs one point in the case with the shortest program, and this percentage of a point in each other.
const PERCENT_OF_A_REPEAT: i64 = 25;
/// The most that one minor fault costs, in percent of the total.
const PERCENT_FOR_A_MINOR_FAULT: i64 = 6;
/// The most that all the scanner's faults cost together in a later lab.
const PERCENT_FOR_THE_SCANNER: i64 = 3;
/// The most that a compiler earns if it gives every program the same verdict.
const PERCENT_FOR_ONE_VERDICT: i64 = 15;

/// The faults whose losses share one limit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LimitGroup<'a> {
    Scanner,
    MinorFault(&'a str),
}

/// The one fault that a case is charged for, or gives advice on.
pub(super) struct Charge<'a> {
    pub fault: &'a Fault<'a>,
    pub loss: Points,
    limit_group: Option<LimitGroup<'a>>,
}

/// One for each case, or `None` where the compiler has no fault.
pub(super) fn charges<'a>(
    cases: &[PreparedCase],
    results: &'a [CaseResult<'a>],
    source: CaseSource,
) -> Vec<Option<Charge<'a>>> {
    let passes_most_cases = passes_most_cases(results);
    let mut smallest_first: Vec<usize> = (0..cases.len()).collect();
    smallest_first.sort_by_key(|&index| results[index].faults.first().map(|fault| fault.expectation.program.len()));
    let mut times_charged: BTreeMap<&str, usize> = BTreeMap::new();
    let mut charges: Vec<Option<Charge>> = cases.iter().map(|_| None).collect();
    for index in smallest_first {
        let faults = &results[index].faults;
        if cases[index].case.is_advice {
            // A case without points reports only what it tests, and not the faults that other cases show.
            let fault = faults.iter().find(|fault| fault.mismatch.is_failure() && !fault.is_twin);
            charges[index] = fault.map(|fault| Charge { fault, loss: Points::ZERO, limit_group: None });
            continue;
        }
        // Minor faults that appear together take turns, so that each is charged and shown.
        let priority = |fault: &&Fault| match fault.mismatch.severity {
            Severity::Failure => (0, usize::from(is_scanner_fault(fault))),
            Severity::Minor => (1, times_charged.get(&*fault.mismatch.cause).copied().unwrap_or(0)),
            Severity::Advice => (2, 0),
        };
        let Some(fault) = faults.iter().min_by_key(priority) else { continue };
        let cause = &*fault.mismatch.cause;
        let (loss, limit_group) = match fault.mismatch.severity {
            Severity::Failure => {
                (Points::whole(1), (passes_most_cases && is_scanner_fault(fault)).then_some(LimitGroup::Scanner))
            }
            Severity::Minor => {
                let times = times_charged.entry(cause).or_default();
                *times += 1;
                let loss = Points::whole(1).percent(if *times == 1 { 100 } else { PERCENT_OF_A_REPEAT });
                (loss, Some(if is_scanner_fault(fault) { LimitGroup::Scanner } else { LimitGroup::MinorFault(cause) }))
            }
            Severity::Advice => (Points::ZERO, None),
        };
        charges[index] = Some(Charge { fault, loss, limit_group });
    }
    // In a small suite of a teacher's, a case may be the only test of something, so a fault still costs one point.
    let least_limit = if source == CaseSource::Generated { Points::ZERO } else { Points::whole(1) };
    apply_limits(&mut charges, total(cases), least_limit);
    charges
}

/// Whether the fault lies in the scanner, in a lab for which the scanner is earlier work.
fn is_scanner_fault(Fault { mismatch, expectation, .. }: &Fault) -> bool {
    let is_token_fault =
        matches!(mismatch.kind, MismatchKind::Position | MismatchKind::TokenName | MismatchKind::TokenText);
    expectation.stage > Stage::Scanner
        && expectation.matching == Match::Position
        && (expectation.has_lexical_error && mismatch.is_failure() || is_token_fault && !mismatch.is_failure())
}

fn total(cases: &[PreparedCase]) -> Points {
    Points::whole(cases.iter().filter(|it| !it.case.is_advice).count() as i64)
}

/// Scales down the losses of each group that is over its limit.
fn apply_limits(charges: &mut [Option<Charge>], total: Points, least_limit: Points) {
    let mut groups: BTreeMap<LimitGroup, Vec<&mut Points>> = BTreeMap::new();
    for charge in charges.iter_mut().flatten() {
        if let Some(group) = charge.limit_group {
            groups.entry(group).or_default().push(&mut charge.loss);
        }
    }
    for (group, losses) in groups {
        let percent = if group == LimitGroup::Scanner { PERCENT_FOR_THE_SCANNER } else { PERCENT_FOR_A_MINOR_FAULT };
        let limit = total.percent(percent).max(least_limit);
        let sum: Points = losses.iter().map(|loss| **loss).sum();
        if sum > limit {
            losses.into_iter().for_each(|loss| *loss = loss.share(limit, sum));
        }
    }
}

pub(super) fn mark(case: &PreparedCase, charge: Option<&Charge>) -> Mark {
    let blank = case.blank_mark();
    let Some(Charge { fault, loss, .. }) = charge else { return Mark { score: blank.max_score, ..blank } };
    let mut feedback = fault.mismatch.detail();
    if let Some(line) = &fault.first_stderr_line {
        feedback += &format!("\nstandard error: {line}");
    }
    if !case.case.input.is_empty() {
        feedback += &format!("\ninput:    {}", excerpt(&case.case.input));
    }
    let program = fault.expectation.program.clone();
    let evidence = Evidence { title: fault.title.clone(), program, listing: fault.listing.clone(), location: None };
    let cause = Some(fault.mismatch.cause.clone());
    Mark { score: blank.max_score - *loss, feedback, evidence: Some(evidence), cause, ..blank }
}

/// On a generated suite, a compiler that accepts no program or rejects none has done almost nothing.
pub(super) fn limit_one_verdict(marks: &mut [Mark], cases: &[PreparedCase], results: &[CaseResult]) {
    let cause = if !have_valid_and_invalid_programs(cases) {
        return;
    } else if !results.iter().any(|result| result.has_no_error_for_valid_program) {
        "accepts no program at all"
    } else if !results.iter().any(|result| result.may_have_rejected_invalid_program) {
        "reports no error at all"
    } else {
        return;
    };
    let earned: Points = marks.iter().map(|mark| mark.score).sum();
    // Rounded down, so that no later rounding lifts it over the limit.
    let limit = Points::whole(total(cases).percent(PERCENT_FOR_ONE_VERDICT).as_f64() as i64);
    if earned <= limit {
        return;
    }
    for mark in marks.iter_mut().filter(|mark| mark.score > Points::ZERO) {
        mark.score = mark.score.share(limit, earned);
        mark.feedback = format!("a compiler that {cause} earns at most {PERCENT_FOR_ONE_VERDICT}% of the points");
        (mark.cause, mark.evidence) = (Some(cause.to_owned()), None);
    }
}

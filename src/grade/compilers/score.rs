//! Turns what a compiler did on each case into marks, so that one fault costs once.

use foldhash::HashSet;

use super::compare::{MISSED, WRONG_OUTPUT};
use super::flaw::Weight;
use super::trial::{Finding, Outcome, Trial, have_both_verdicts};
use crate::grade::marks::{Mark, Points, excerpt};

/// A slip costs its smallest case, and one of so many parts of each further one.
const PARTS_OF_A_POINT: i64 = 4;
/// For a compiler that gives every program the same verdict.
const PERCENT_FOR_ONE_VERDICT: i64 = 15;

pub(super) fn marks(trials: &[Trial], outcomes: Vec<Outcome>, limits_one_verdict: bool) -> Vec<Mark> {
    let size = |index: usize| outcomes[index].findings.iter().find(|it| it.costs()).map(|it| it.program.len());
    let mut order: Vec<usize> = (0..trials.len()).collect();
    order.sort_by_key(|&index| size(index));
    let mut charged = HashSet::default();
    let mut marks: Vec<_> =
        order.into_iter().map(|at| (at, mark(&trials[at], &outcomes[at].findings, &mut charged))).collect();
    marks.sort_by_key(|&(index, _)| index);
    let mut marks: Vec<Mark> = marks.into_iter().map(|(_, mark)| mark).collect();
    if limits_one_verdict && have_both_verdicts(trials) {
        if !outcomes.iter().any(|outcome| outcome.has_accepted_a_valid_program) {
            limit(&mut marks, "accepts no program at all");
        } else if !outcomes.iter().any(|outcome| outcome.has_complained_of_a_fault) {
            limit(&mut marks, "reports no error at all");
        }
    }
    marks
}

/// `charged` holds the slips that have cost a whole case already.
fn mark(trial: &Trial, findings: &[Finding], charged: &mut HashSet<String>) -> Mark {
    let blank = trial.blank_mark();
    let of_weight = |weight| findings.iter().filter(move |finding| finding.flaw.weight == weight);
    let (failure, slips) = (of_weight(Weight::Failure).next(), of_weight(Weight::Slip));
    let costly = failure.or_else(|| slips.clone().find(|slip| !charged.contains(&slip.flaw.cause)));
    // Advice is about its own fault alone.
    let shown = if trial.case.is_advice {
        failure.filter(|failure| failure.flaw.cause == MISSED)
    } else {
        costly.or(slips.clone().next()).or(findings.first())
    };
    let Some(shown) = shown else { return Mark { score: blank.max_score, ..blank } };
    // The slips beside a failure are mostly its echoes.
    let mut causes = vec![&shown.flaw.cause];
    for slip in slips.filter(|_| failure.is_none()) {
        causes.extend(Some(&slip.flaw.cause).filter(|cause| !causes.contains(cause)));
    }
    let parts_lost = match costly {
        Some(_) => PARTS_OF_A_POINT,
        None if shown.costs() => PARTS_OF_A_POINT.min(causes.len() as i64),
        None => 0,
    };
    let mut feedback = shown.feedback.clone();
    feedback.extend(causes[1..].iter().take(PARTS_OF_A_POINT as usize).map(|cause| format!("\nbesides: {cause}")));
    if !trial.case.input.is_empty() {
        feedback += &format!("\ninput:    {}", excerpt(&trial.case.input));
    }
    if !trial.case.is_advice {
        charged.insert(shown.flaw.cause.clone());
    }
    let cause = match (&shown.flaw.cause, trial.topic) {
        (cause, Some(topic)) if [MISSED, WRONG_OUTPUT].contains(&&**cause) => format!("{cause} ({topic})"),
        (cause, _) => cause.clone(),
    };
    let score = blank.max_score.share(Points::whole(PARTS_OF_A_POINT - parts_lost), Points::whole(PARTS_OF_A_POINT));
    Mark { score, feedback, program: Some(shown.program.clone()), cause: Some(cause), ..blank }
}

fn limit(marks: &mut [Mark], cause: &str) {
    let earned: Points = marks.iter().map(|mark| mark.score).sum();
    let cases = marks.iter().filter(|mark| mark.max_score > Points::ZERO).count() as i64;
    // Rounded down, so that no later rounding lifts it over the limit.
    let most = Points::whole(cases * PERCENT_FOR_ONE_VERDICT / 100);
    for mark in marks.iter_mut().filter(|mark| earned > most && mark.score > Points::ZERO) {
        mark.score = mark.score.share(most, earned);
        mark.feedback = format!("a compiler that {cause} earns at most {PERCENT_FOR_ONE_VERDICT}% of the points");
        (mark.cause, mark.program) = (Some(cause.to_owned()), None);
    }
}

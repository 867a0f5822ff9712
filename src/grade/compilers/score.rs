//! Turns what a compiler did on each case into marks, so that one fault costs once.

use std::io;
use std::sync::Arc;

use foldhash::HashSet;

use super::compare::{Comparison, Expectation, MISSED, Match, WRONG_OUTPUT};
use super::compiler::Compiler;
use super::differences::{Flaw, Weight};
use crate::grade::marks::{Mark, Points};
use crate::grade::suite::Case;
use crate::lab::Stage;
use crate::printing::words::shorten;

/// A slip costs its smallest case, and one of so many parts of each further one.
const PARTS_OF_A_POINT: i64 = 4;
/// For a compiler that gives every program the same verdict.
const PERCENT_FOR_ONE_VERDICT: i64 = 15;
const LONGEST_INPUT: usize = 200;

/// A case, with what is worked out once for the whole class.
pub(super) struct Trial<'a> {
    case: &'a Case,
    topic: Option<&'static str>,
    expectations: Vec<Expectation<'a>>,
}

/// What a compiler did on a case.
#[derive(Default)]
pub(super) struct Outcome {
    /// Each with the program that showed it.
    flaws: Vec<(Flaw, Arc<str>)>,
    has_accepted_a_valid_program: bool,
    has_complained_of_a_fault: bool,
}

impl<'a> Trial<'a> {
    pub fn new(case: &'a Case, topic: Option<&'static str>, stage: Stage, matching: Match) -> Self {
        Self { case, topic, expectations: case.samples().map(|it| Expectation::new(it, stage, matching)).collect() }
    }

    pub fn blank_mark(&self) -> Mark {
        let max_score = if self.case.is_advice { Points::ZERO } else { Points::whole(1) };
        Mark { topic: self.topic, ..Mark::new(self.case.name(), max_score, Err(String::new())) }
    }

    /// Whether it has a valid program, and whether it has a faulty one.
    fn verdicts(&self) -> [bool; 2] {
        [false, true].map(|is_faulty| self.expectations.iter().any(|it| it.error().is_some() == is_faulty))
    }

    pub fn run(&self, compiler: &mut Compiler) -> io::Result<Outcome> {
        let has_twin = self.verdicts() == [true; 2];
        let mut comparisons: Vec<Comparison> = Vec::new();
        for expectation in &self.expectations {
            let observed = compiler.run(expectation.sample, &self.case.input)?;
            let comparison = expectation.compare(&observed, has_twin);
            let is_lost = observed.mishap.is_some() && comparison.flaws.iter().any(|it| it.weight == Weight::Failure);
            comparisons.push(comparison);
            if is_lost {
                break;
            }
        }
        // A compiler that finds the fault, and stumbles in the valid twin only further on, has done this case's work.
        let judged = || self.expectations.iter().zip(&comparisons);
        let caught = judged().find_map(|(due, comparison)| due.error().filter(|_| comparison.flaws.is_empty()));
        let mut outcome = Outcome::default();
        for (due, comparison) in self.expectations.iter().zip(comparisons) {
            let is_valid = due.error().is_none();
            let stumbles_later =
                is_valid && caught.zip(comparison.error).is_some_and(|(fault, at)| at.line > fault.line);
            outcome.has_accepted_a_valid_program |= is_valid && comparison.error.is_none();
            outcome.has_complained_of_a_fault |= !is_valid && comparison.has_complained;
            let weighed = |flaw| if stumbles_later { Flaw { weight: Weight::Slip, ..flaw } } else { flaw };
            outcome.flaws.extend(comparison.flaws.into_iter().map(|flaw| (weighed(flaw), due.program.clone())));
        }
        Ok(outcome)
    }

    /// `charged` holds the slips that have cost a whole case already.
    fn mark(&self, outcome: &Outcome, charged: &mut HashSet<String>) -> Mark {
        let blank = self.blank_mark();
        let failure = outcome.flaws.iter().find(|(flaw, _)| flaw.weight == Weight::Failure);
        let costly = failure.or_else(|| outcome.flaws.iter().find(|(flaw, _)| !charged.contains(&flaw.cause)));
        // Advice is about its own fault alone.
        let shown = if self.case.is_advice {
            failure.filter(|it| it.0.cause == MISSED)
        } else {
            costly.or(outcome.flaws.first())
        };
        let Some((flaw, program)) = shown else { return Mark { score: blank.max_score, ..blank } };
        let mut causes: Vec<&str> = vec![&flaw.cause];
        for (other, _) in &outcome.flaws {
            causes.extend((!causes.contains(&&*other.cause)).then_some(&*other.cause));
        }
        let parts_left = if costly.is_some() { 0 } else { (PARTS_OF_A_POINT - causes.len() as i64).max(0) };
        let mut feedback = flaw.detail.clone();
        feedback.extend(causes[1..].iter().take(PARTS_OF_A_POINT as usize).map(|cause| format!("\nbesides: {cause}")));
        if !self.case.input.is_empty() {
            feedback += &format!("\ninput:    {}", shorten(self.case.input.trim_end(), LONGEST_INPUT));
        }
        if !self.case.is_advice {
            charged.insert(flaw.cause.clone());
        }
        let cause = match self.topic {
            Some(topic) if [MISSED, WRONG_OUTPUT].contains(&&*flaw.cause) => format!("{} ({topic})", flaw.cause),
            _ => flaw.cause.clone(),
        };
        let score = blank.max_score.share(Points::whole(parts_left), Points::whole(PARTS_OF_A_POINT));
        Mark { score, feedback, program: Some(program.clone()), cause: Some(cause), ..blank }
    }
}

pub(super) fn marks(trials: &[Trial], outcomes: Vec<Outcome>, limits_one_verdict: bool) -> Vec<Mark> {
    let size = |index: usize| outcomes[index].flaws.first().map(|(_, program)| program.len());
    let mut order: Vec<usize> = (0..trials.len()).collect();
    order.sort_by_key(|&index| size(index));
    let mut charged = HashSet::default();
    let mut marks: Vec<_> = order.into_iter().map(|at| (at, trials[at].mark(&outcomes[at], &mut charged))).collect();
    marks.sort_by_key(|&(index, _)| index);
    let mut marks: Vec<Mark> = marks.into_iter().map(|(_, mark)| mark).collect();
    let has_both_verdicts = [0, 1].iter().all(|&verdict| trials.iter().any(|trial| trial.verdicts()[verdict]));
    if limits_one_verdict && has_both_verdicts {
        if !outcomes.iter().any(|outcome| outcome.has_accepted_a_valid_program) {
            limit(&mut marks, "accepts no program at all");
        } else if !outcomes.iter().any(|outcome| outcome.has_complained_of_a_fault) {
            limit(&mut marks, "reports no error at all");
        }
    }
    marks
}

fn limit(marks: &mut [Mark], cause: &str) {
    let earned: Points = marks.iter().map(|mark| mark.score).sum();
    let full: Points = marks.iter().map(|mark| mark.max_score).sum();
    let most = full.share(Points::whole(PERCENT_FOR_ONE_VERDICT), Points::whole(100));
    for mark in marks.iter_mut().filter(|mark| earned > most && mark.score > Points::ZERO) {
        mark.score = mark.score.share(most, earned);
        mark.feedback = format!("a compiler that {cause} earns at most {PERCENT_FOR_ONE_VERDICT}% of the points");
        (mark.cause, mark.program) = (Some(cause.to_owned()), None);
    }
}

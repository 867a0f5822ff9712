//! Tries a compiler on one case: a program, and its twin if it has one.

use std::io;
use std::sync::Arc;

use super::compare::{Expectation, Match};
use super::compiler::Compiler;
use super::flaw::{Flaw, Weight};
use crate::grade::marks::{Mark, Points, excerpt};
use crate::grade::suite::Case;
use crate::lab::Stage;

/// A case, with what is worked out once for the whole class.
pub(super) struct Trial<'a> {
    pub case: &'a Case,
    pub topic: Option<&'static str>,
    expectations: Vec<Expectation<'a>>,
}

pub(super) fn have_both_verdicts(trials: &[Trial]) -> bool {
    trials.iter().any(|trial| trial.valid_program().is_some()) && trials.iter().any(Trial::has_faulty_program)
}

/// What a compiler did on a case.
#[derive(Default)]
pub(super) struct Outcome {
    pub findings: Vec<Finding>,
    pub has_accepted_a_valid_program: bool,
    pub has_complained_of_a_fault: bool,
}

/// A flaw, with the program that showed it.
pub(super) struct Finding {
    pub flaw: Flaw,
    pub feedback: String,
    pub program: Arc<str>,
}

impl Finding {
    pub fn costs(&self) -> bool {
        self.flaw.weight != Weight::Remark
    }
}

impl<'a> Trial<'a> {
    pub fn new(case: &'a Case, topic: Option<&'static str>, stage: Stage, matching: Match) -> Self {
        Self { case, topic, expectations: case.samples().map(|it| Expectation::new(it, stage, matching)).collect() }
    }

    pub fn blank_mark(&self) -> Mark {
        let max_score = if self.case.is_advice { Points::ZERO } else { Points::whole(1) };
        Mark { topic: self.topic, ..Mark::new(self.case.name(), max_score, Err(String::new())) }
    }

    pub fn valid_program(&self) -> Option<&Expectation<'a>> {
        self.expectations.iter().find(|due| due.error().is_none())
    }

    fn has_faulty_program(&self) -> bool {
        self.expectations.iter().any(|due| due.error().is_some())
    }

    pub fn run(&self, compiler: &mut Compiler) -> io::Result<Outcome> {
        let has_twin = self.valid_program().is_some() && self.has_faulty_program();
        let mut runs = Vec::new();
        for due in &self.expectations {
            let observed = compiler.run(due.sample, &self.case.input)?;
            let comparison = due.compare(&observed, has_twin);
            let is_lost = observed.mishap.is_some() && comparison.flaws.iter().any(|it| it.weight == Weight::Failure);
            runs.push((due, comparison, observed.errors));
            if is_lost {
                break;
            }
        }
        // A compiler that finds the fault, and stumbles in the valid twin only further on, has done this case's work.
        let caught = runs.iter().find_map(|(due, comparison, _)| due.error().filter(|_| comparison.flaws.is_empty()));
        let mut outcome = Outcome::default();
        for (due, comparison, errors) in runs {
            let is_valid = due.error().is_none();
            let stumbles_later =
                is_valid && caught.zip(comparison.error).is_some_and(|(fault, at)| at.line > fault.line);
            outcome.has_accepted_a_valid_program |= is_valid && comparison.error.is_none();
            outcome.has_complained_of_a_fault |= !is_valid && comparison.has_complained;
            let complaint = errors.lines().find(|line| !line.trim().is_empty());
            for flaw in comparison.flaws {
                let mut feedback = flaw.detail();
                feedback.extend(complaint.map(|line| format!("\nstandard error: {}", excerpt(line))));
                let flaw = if stumbles_later { Flaw { weight: Weight::Slip, ..flaw } } else { flaw };
                outcome.findings.push(Finding { flaw, feedback, program: due.program.clone() });
            }
        }
        Ok(outcome)
    }
}

//! What a class was asked to do, and how it is to be marked.

use super::compare::{Expectation, Match};
use super::mismatch::Mismatch;
use super::observed::{Execution, Observed};
use super::output::{Transcript, lines};
use crate::grade::build::Method;
use crate::grade::excuse::Excuse;
use crate::grade::suite::{Case, Lab, Sample};
use crate::lab::Stage;

pub(crate) struct Assignment {
    pub lab: Lab,
    pub matching: Match,
    pub cases: Vec<Case>,
    pub case_source: CaseSource,
    pub method: Method,
    pub excuses: Vec<Excuse>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CaseSource {
    /// kplc generated the cases, and so knows what a low mark on them means.
    Generated,
    /// A teacher's folder.
    Stored,
    /// Programs on which students try their own compiler. The mark is nobody's grade.
    OwnPrograms,
}

impl Assignment {
    /// The first case whose result holds nothing of this stage, so that any output would match it.
    pub fn case_of_another_stage(&self) -> Option<&Case> {
        self.cases.iter().find(|case| case.samples().any(|sample| self.is_of_another_stage(&sample.expected)))
    }

    pub(super) fn is_of_another_stage(&self, result: &str) -> bool {
        let stage = self.lab.stage;
        stage != Stage::Code && lines(result).next().is_some() && Transcript::of(result, stage).is_empty()
    }

    /// The cases that kplc itself would fail.
    pub fn cases_that_kplc_fails(&self) -> Vec<&Case> {
        self.cases.iter().filter(|case| self.mismatch_of_kplc(case).is_some()).collect()
    }

    /// Where kplc first differs from what a case expects.
    pub(super) fn mismatch_of_kplc(&self, case: &Case) -> Option<Mismatch> {
        case.samples().find_map(|sample| {
            let ours = Sample { program: sample.program.clone(), expected: self.lab.result_for(sample, &case.input) };
            let has_code = self.lab.stage == Stage::Code && self.expectation(&ours).error().is_none();
            let execution = has_code.then(|| Execution { output: ours.expected.clone(), ..Execution::default() });
            let observed = Observed { execution, ..Observed::of_output(ours.expected.clone()) };
            self.expectation(sample).compare(&observed, false).mismatches.into_iter().next()
        })
    }

    pub(super) fn expectation<'a>(&self, sample: &'a Sample) -> Expectation<'a> {
        Expectation::new(sample, self.lab.stage, self.matching)
    }
}

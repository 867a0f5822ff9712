//! Takes the expected results from the teacher's own solution.

use std::io;

use super::assignment::{Assignment, CaseSource};
use super::compiler::Compiler;
use super::machine::Engine;
use super::selection::{BuiltProject, projects_for_lab};
use crate::grade::intake::Submission;
use crate::grade::runner::Runner;
use crate::grade::suite::{Case, Sample};
use crate::lab::Stage;
use crate::printing::words::listed;

const CASES_NAMED: usize = 10;

impl Assignment {
    /// Returns what the teacher should know, or why the solution cannot be used.
    /// A case on which it crashes, hangs or prints nothing of this stage is left out.
    pub fn use_reference(&mut self, solution: &Submission, runner: &Runner) -> io::Result<Result<Vec<String>, String>> {
        let (stage, cases) = (self.lab.stage, std::mem::take(&mut self.cases));
        let unpacked = self.method.unpack(solution, runner)?;
        let mut projects = projects_for_lab(&unpacked, stage, self.method.run_time, runner)?;
        if projects.len() > 1 {
            let names = listed(projects.iter().map(|project| &project.candidate.name), "and");
            return Ok(Err(format!("several projects could be meant: {names}; choose with --project")));
        }
        let BuiltProject { candidate, compiler, choices, .. } = projects.remove(0);
        let mut compiler = match compiler {
            Ok(compiler) => compiler,
            Err(problem) => return Ok(Err(problem)),
        };
        if matches!(compiler.machine.engine, Engine::Renumbered) {
            let difference = compiler.machine.instructions.difference();
            let advice = "name a folder that holds the source of both the compiler and its interpreter";
            return Ok(Err(format!("{difference}, and no interpreter for them could be built and run; {advice}")));
        }
        let (mut kept, mut left_out) = (Vec::new(), Vec::new());
        for mut case in cases {
            match self.take_results(&mut compiler, &mut case)? {
                Ok(()) => kept.push(case),
                Err(cause) => left_out.push(format!("{}: {cause}", case.name())),
            }
        }
        if kept.is_empty() {
            let first = left_out.first().map(|first| format!("it gives no result for any case; first {first}"));
            return Ok(Err(compiler.process.why_it_never_started().or(first).unwrap_or_default()));
        }
        let is_rejected = |sample: &Sample| self.expectation(sample).error().is_some();
        if self.case_source == CaseSource::Generated && kept.iter().flat_map(Case::samples).all(is_rejected) {
            return Ok(Err("it rejects every generated program; name a folder of your own with --suite".to_owned()));
        }
        let (passed_over, adaptations) = (unpacked.passed_over(candidate), compiler.choices(stage));
        let choices = unpacked.choices.iter().chain(&passed_over).chain(&choices).chain(&adaptations);
        let mut notes: Vec<String> = choices.map(|choice| format!("reference: {}", choice.text)).collect();
        notes.extend(summary("warning: the reference gives no result for these cases, so they are left out", left_out));
        let differences = kept.iter().filter_map(|case| self.difference_from_kplc(case));
        notes.extend(summary("note: the reference differs from `kplc lab` in these cases", differences.collect()));
        self.cases = kept;
        Ok(Ok(notes))
    }

    /// Makes what the compiler prints the expected results of a case, or says why it cannot.
    fn take_results(&self, compiler: &mut Compiler, case: &mut Case) -> io::Result<Result<(), String>> {
        for sample in [&mut case.example].into_iter().chain(&mut case.twin) {
            let observed = compiler.run(self.lab.stage, sample, &case.input)?;
            let code_failure = observed.execution.as_ref().and_then(|execution| execution.failure.as_ref());
            if let Some(end) = observed.abnormal_end.as_ref().or(code_failure) {
                return Ok(Err(end.detail.clone()));
            }
            sample.expected = self.lab.result_for(sample, &case.input);
            let result = self.expectation(sample).result_from(&observed);
            if result.trim().is_empty() && !sample.expected.is_empty() || self.is_of_another_stage(&result) {
                return Ok(Err("it printed nothing of this stage".to_owned()));
            }
            sample.expected = result;
            // Generated programs of the code lab are all valid, while a teacher's may be invalid on purpose.
            let may_be_invalid =
                self.case_source != CaseSource::Generated && self.expectation(sample).error().is_some();
            if self.lab.stage == Stage::Code && observed.execution.is_none() && !may_be_invalid {
                return Ok(Err("it wrote no binary".to_owned()));
            }
        }
        Ok(Ok(()))
    }

    fn difference_from_kplc(&self, case: &Case) -> Option<String> {
        let difference = self.mismatch_of_kplc(case)?.difference?;
        let [theirs, ours] = difference.sides();
        Some(format!("{}\n    reference: {theirs}\n    kplc:      {ours}", case.name()))
    }
}

fn summary(heading: &str, cases: Vec<String>) -> Vec<String> {
    let heading = (!cases.is_empty()).then(|| format!("{heading} ({}):", cases.len()));
    let rest = (cases.len() > CASES_NAMED).then(|| format!("  and {} more", cases.len() - CASES_NAMED));
    let named = cases.iter().take(CASES_NAMED).map(|case| format!("  {case}"));
    heading.into_iter().chain(named).chain(rest).collect()
}

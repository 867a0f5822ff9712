//! Takes the expected results from the teacher's own solution.

use std::io;

use super::Assignment;
use super::compare::Expectation;
use super::compiler::Compiler;
use super::output::Transcript;
use crate::grade::suite::{Case, Sample};
use crate::grade::{Runner, Submission};

const CASES_NAMED: usize = 10;

impl Assignment {
    /// Returns what the teacher should know, or why the solution cannot serve.
    /// A case on which it crashes, hangs or prints nothing of this stage is left out.
    pub fn follow(&mut self, solution: &Submission, runner: &Runner) -> io::Result<Result<Vec<String>, String>> {
        let built = self.method.unpack(solution, runner)?.build_only(self.lab.stage)?;
        let mut compiler = match &built.launch {
            Ok(launch) => Compiler::new(launch, self.lab.stage, self.method.run_time, runner)?,
            Err(problem) => return Ok(Err(problem.clone())),
        };
        let mut notes: Vec<String> = built.choices.iter().map(|choice| format!("reference: {}", choice.text)).collect();
        let mut left_out = Vec::new();
        for mut case in std::mem::take(&mut self.cases) {
            let mut obstacle = None;
            for sample in [&mut case.example].into_iter().chain(&mut case.twin) {
                match self.result_of(&mut compiler, sample, &case.input)? {
                    Ok(result) => sample.expected = result,
                    Err(cause) => obstacle = obstacle.or(Some(cause)),
                }
            }
            match obstacle {
                None => self.cases.push(case),
                Some(cause) => left_out.push(format!("{}: {cause}", case.name())),
            }
        }
        if self.cases.is_empty() {
            let first = left_out.first().map(|first| format!("it gives no result for any case; first {first}"));
            return Ok(Err(compiler.why_it_never_started().or(first).unwrap_or_default()));
        }
        notes.extend(summary("warning: the reference gives no result for these cases, so they are left out", left_out));
        let differences = self.cases.iter().filter_map(|case| {
            let difference = self.own_flaw(case)?.difference?;
            let [theirs, ours] = difference.sides();
            Some(format!("{}\n    reference: {theirs}\n    kplc:      {ours}", case.name()))
        });
        notes.extend(summary("note: the reference differs from `kplc lab` in these cases", differences.collect()));
        let is_rejected = |sample: &Sample| Transcript::of(&sample.expected, self.lab.stage).error.is_some();
        if self.is_generated && self.cases.iter().flat_map(Case::samples).all(is_rejected) {
            return Ok(Err("it rejects every generated program; name a folder of your own with --suite".to_owned()));
        }
        Ok(Ok(notes))
    }

    fn result_of(&self, compiler: &mut Compiler, sample: &Sample, input: &str) -> io::Result<Result<String, String>> {
        let observed = compiler.run(sample, input)?;
        let ours = Sample { program: sample.program.clone(), expected: self.own_result(sample, input) };
        let result = Expectation::new(&ours, self.lab.stage, self.matching).undressed(&observed);
        let is_silent = result.trim().is_empty() && !ours.expected.is_empty();
        Ok(match observed.mishap {
            Some(mishap) => Err(mishap.detail.lines().next().unwrap_or_default().to_owned()),
            None if is_silent || self.is_of_another_stage(&result) => {
                Err("it printed nothing of this stage".to_owned())
            }
            None => Ok(result),
        })
    }
}

fn summary(heading: &str, cases: Vec<String>) -> Vec<String> {
    let heading = (!cases.is_empty()).then(|| format!("{heading} ({}):", cases.len()));
    let rest = (cases.len() > CASES_NAMED).then(|| format!("  and {} more", cases.len() - CASES_NAMED));
    let named = cases.iter().take(CASES_NAMED).map(|case| format!("  {case}"));
    heading.into_iter().chain(named).chain(rest).collect()
}

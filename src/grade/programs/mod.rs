//! Marks students' KPL programs by a rubric.

mod checked_program;
mod file_names;
mod files;
mod output_test;
mod raw_test;
mod requirement;
mod routines;
mod rubric;

use checked_program::{CheckedProgram, Phase, feedback};
use rubric::Requirement;
pub(crate) use rubric::Rubric;

use super::intake::{Notes, Submission};
use super::marks::{Graded, Mark};
use super::points::Points;
use crate::execution::Executable;
use crate::source::Source;

/// The programs that are marked together, or why they cannot be.
type FileGroup<'a> = Result<Vec<CheckedProgram<'a>>, &'a str>;

const SEVERAL_PROGRAMS: &str = "several programs were handed in, and the rubric has no `files` to say which to test";

impl Rubric {
    /// An error is the grader's own, and must not become a mark.
    pub fn grade(&self, submission: &Submission) -> std::io::Result<Graded> {
        let mut notes = Notes::default();
        let collected = files::collect(submission, &self.files, &mut notes)?;
        let mut problems: Vec<&str> =
            collected.iter().filter_map(|group| group.as_ref().err().map(String::as_str)).collect();
        if !self.tests.is_empty() && collected.iter().flatten().any(|programs| programs.len() > 1) {
            problems.push(SEVERAL_PROGRAMS);
        }
        problems.dedup();
        let problem = (!problems.is_empty()).then(|| problems.join("; "));
        let sources: Vec<_> = collected.iter().map(|group| group.as_deref().map_err(String::as_str)).collect();
        let Notes { choices, review } = notes;
        Ok(Graded { choices, review, ..Graded::new(submission.name.clone(), problem, self.mark(&sources)) })
    }

    /// Takes the sources for each expected file in turn; if none is expected, all of them as one entry.
    /// Touches no file.
    pub fn mark(&self, sources: &[Result<&[Source], &str>]) -> Vec<Mark> {
        let check = |index: usize| -> FileGroup {
            let sources = sources.get(index).copied().unwrap_or(Err("the file is missing"))?;
            Ok(sources.iter().map(CheckedProgram::new).collect())
        };
        let groups: Vec<FileGroup> = (0..self.files.len().max(1)).map(check).collect();
        let mut marks: Vec<Mark> =
            groups.iter().enumerate().flat_map(|(file, group)| self.mark_phases(file, group)).collect();
        marks.extend(self.requirements.iter().map(|requirement| self.mark_requirement(requirement, &groups)));
        marks.extend(self.mark_tests(&groups));
        marks.push(self.mark_warnings(&groups, marks.iter().map(|mark| mark.score).sum()));
        marks
    }

    /// An error can hide those of later phases, so a phase counts only if the ones before it are clean.
    fn mark_phases(&self, file: usize, group: &FileGroup) -> [Mark; 4] {
        let phases = [
            (Phase::Scanning, self.points.scanning),
            (Phase::Parsing, self.points.parsing),
            (Phase::Names, self.points.names),
            (Phase::Types, self.points.types),
        ];
        phases.map(|(phase, points)| {
            let outcome = group.as_ref().map_err(|&problem| problem.to_owned()).and_then(|programs| {
                match (
                    programs.iter().filter_map(CheckedProgram::first_failed_phase).min(),
                    feedback(programs, Some(phase)),
                ) {
                    (Some(failed), (0, _)) if failed < phase => Err(blocked_by(failed)),
                    (_, (0, _)) => Ok(()),
                    (_, (_, errors)) => Err(errors),
                }
            });
            Mark::new(self.mark_name(Some(file), phase.title()), points, outcome)
        })
    }

    /// A tree that was repaired is a guess, and earns nothing.
    fn mark_requirement(&self, requirement: &Requirement, groups: &[FileGroup]) -> Mark {
        let (mut trees, mut obstacle) = (Vec::new(), None);
        for group in requirement.file.map_or(groups, |file| &groups[file..=file]) {
            obstacle = obstacle.or(group.as_ref().err().map(|&problem| problem.to_owned()));
            for program in group.iter().flatten() {
                match program.first_failed_phase().filter(|&phase| phase <= Phase::Parsing) {
                    Some(failed) => obstacle = obstacle.or(Some(blocked_by(failed))),
                    None => trees.push(program.analysis.tree()),
                }
            }
        }
        // A file that cannot be read may break a ban, and may hold what the others lack.
        let is_ban = matches!(requirement.condition, requirement::Condition::Forbids(_));
        let outcome = match (requirement.condition.check(&trees), obstacle) {
            (outcome, Some(obstacle)) if outcome.is_ok() == is_ban => Err(obstacle),
            (outcome, _) => outcome,
        };
        Mark::new(self.mark_name(requirement.file, &requirement.condition.title()), requirement.points, outcome)
    }

    fn mark_tests(&self, groups: &[FileGroup]) -> Vec<Mark> {
        // Each is compiled once, and only if a test runs it.
        let mut programs: Vec<Option<_>> = groups.iter().map(|_| None).collect();
        let mark = |test: &output_test::Test| {
            let file = test.file.unwrap_or(0);
            let outcome = match programs[file].get_or_insert_with(|| self.compile(&groups[file])) {
                Ok((program, source)) => test.check(program, source),
                Err(obstacle) => Err(String::clone(obstacle)),
            };
            Mark::new(self.mark_name(test.file, &test.title), test.points, outcome)
        };
        self.tests.iter().map(mark).collect()
    }

    fn compile<'a>(&self, group: &FileGroup<'a>) -> Result<(Executable<'a>, &'a Source), String> {
        let [program] = &group.as_ref().map_err(|&problem| problem)?[..] else { return Err(SEVERAL_PROGRAMS.into()) };
        match program.first_failed_phase() {
            Some(failed) => Err(blocked_by(failed)),
            None => Ok((Executable::new(crate::analysis::annotate(program.source), self.index_base), program.source)),
        }
    }

    /// Warnings are shown also where they cost nothing.
    fn mark_warnings(&self, groups: &[FileGroup], earned: Points) -> Mark {
        let programs = || groups.iter().flatten().flatten();
        let (_, feedback) = feedback(programs(), None);
        let penalty = self.warnings.as_ref().map_or(Points::ZERO, |penalty| {
            let warnings = programs().flat_map(|program| program.diagnostics_of(None));
            let count = warnings.filter(|warning| penalty.applies_to(warning.code)).count();
            penalty.each.times(count as i64).min(penalty.at_most.unwrap_or(earned)).min(earned)
        });
        Mark { score: penalty.times(-1), feedback, ..Mark::new("warnings".to_owned(), Points::ZERO, Ok(())) }
    }

    fn mark_name(&self, file: Option<usize>, title: &str) -> String {
        file.and_then(|file| self.files.get(file)).map_or_else(|| title.to_owned(), |file| format!("{file}: {title}"))
    }
}

fn blocked_by(phase: Phase) -> String {
    format!("counts only once the errors under \"{}\" are corrected", phase.title())
}

//! Builds the projects of a submission, and keeps those that may be the work for this lab.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io;
use std::time::{Duration, SystemTime};

use super::compiler::Compiler;
use super::machine::Machine;
use super::probe::identify_lab;
use super::process::Process;
use crate::grade::build::{Candidate, Unpacked};
use crate::grade::marks::Choice;
use crate::grade::review::Review;
use crate::grade::runner::Runner;
use crate::lab::Stage;

pub(super) struct BuiltProject<'a> {
    pub candidate: &'a Candidate,
    /// Or why there is none.
    pub compiler: Result<Compiler<'a>, String>,
    pub choices: Vec<Choice>,
    pub review: Vec<Review>,
    pub built_at: SystemTime,
}

/// Never empty. With more than one project, the grader cannot be sure which is meant.
pub(super) fn projects_for_lab<'a>(
    unpacked: &'a Unpacked,
    stage: Stage,
    time_limit: Duration,
    runner: &'a Runner,
) -> io::Result<Vec<BuiltProject<'a>>> {
    let has_several_projects = unpacked.candidates().len() > 1;
    let mut projects = Vec::new();
    for candidate in unpacked.candidates() {
        let built = unpacked.build(candidate, stage)?;
        let mut compiler = match built.launch {
            Ok(launch) => Ok(Compiler::new(Process::new(launch, time_limit, runner)?)),
            Err(problem) => Err(problem),
        };
        let built_at = SystemTime::now();
        let lab = match &mut compiler {
            Ok(compiler) if has_several_projects => identify_lab(compiler)?,
            _ => None,
        };
        projects
            .push((lab, BuiltProject { candidate, compiler, choices: built.choices, review: built.review, built_at }));
    }
    let matching: Vec<&Candidate> =
        projects.iter().filter(|(lab, _)| *lab == Some(stage)).map(|(_, project)| project.candidate).collect();
    if !matching.is_empty() {
        projects.retain(|(lab, BuiltProject { candidate, .. })| {
            // Unfinished work may look like the lab before, and work that fails altogether looks like no lab.
            let is_attempt_at = |solved: &&Candidate| {
                are_versions(&solved.name, &candidate.name)
                    || lab.is_none() && file_names(solved) == file_names(candidate)
            };
            *lab == Some(stage) || matching.iter().any(is_attempt_at)
        });
    }
    let mut projects: Vec<BuiltProject> = projects.into_iter().map(|(_, project)| project).collect();
    for project in &mut projects {
        if let (Stage::Code, Ok(compiler)) = (stage, &mut project.compiler) {
            let launch = &compiler.process.launch;
            compiler.machine = Machine::for_project(unpacked, project.candidate, launch, time_limit, runner)?;
        }
    }
    Ok(projects)
}

/// Whether two folders lie side by side and one name contains the other, as with `completed` and `incompleted`.
fn are_versions(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(str::to_lowercase);
    let [(parent, name), (other_parent, other_name)] = [&one, &other].map(|it| it.rsplit_once('/').unwrap_or(("", it)));
    parent == other_parent && (name.contains(other_name) || other_name.contains(name))
}

/// Each lab adds files to the one before.
fn file_names(project: &Candidate) -> BTreeSet<&OsStr> {
    project.files().filter_map(|file| file.path.file_name()).collect()
}

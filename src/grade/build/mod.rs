//! From what a student handed in to a compiler that can be run.

mod command;
mod site;
mod tools;
mod windows;

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) use command::CommandLine;
use site::Site;

use super::intake::{Leftovers, Project, Trouble, Wish, Workspace};
use super::marks::Choice;
use super::{Runner, Submission};
use crate::lab::Stage;

/// How the teacher wants submissions built and run. What is left out is worked out for each.
pub(crate) struct Method {
    pub build: Option<CommandLine>,
    pub run: Option<CommandLine>,
    /// Folders or programs to prefer.
    pub wishes: Vec<Wish>,
    pub build_time: Duration,
    pub run_time: Duration,
}

/// A compiler, and the folder in which it runs.
pub(super) struct Launch {
    pub command: CommandLine,
    pub folder: PathBuf,
}

pub(super) struct Built {
    /// Or the student's problem.
    pub launch: Result<Launch, String>,
    pub choices: Vec<Choice>,
    _files: Option<Workspace>,
}

impl Method {
    pub(super) fn build(&self, submission: &Submission, stage: Stage, runner: &Runner) -> io::Result<Built> {
        if let (None, Some(run), true) = (&self.build, &self.run, submission.path.is_dir()) {
            let launch = Ok(Launch { command: run.clone(), folder: submission.path.clone() });
            return Ok(Built { launch, choices: Vec::new(), _files: None });
        }
        let mut workspace = Workspace::new(submission)?;
        let launch = match self.build_copy(submission, stage, &mut workspace, runner) {
            Ok(launch) => Ok(launch),
            Err(Trouble::Student(problem)) => Err(problem),
            Err(Trouble::Grader(error)) => return Err(error),
        };
        Ok(Built { launch, choices: std::mem::take(&mut workspace.choices), _files: Some(workspace) })
    }

    fn build_copy(
        &self,
        submission: &Submission,
        stage: Stage,
        workspace: &mut Workspace,
        runner: &Runner,
    ) -> Result<Launch, Trouble> {
        let leftovers = if self.build.is_none() && self.run.is_some() { Leftovers::Kept } else { Leftovers::Dropped };
        let (projects, obstacle) = workspace.fill(submission, leftovers, &self.wishes)?;
        if let Some(obstacle) = obstacle.filter(|_| projects.is_empty() && self.build.is_none()) {
            return Err(Trouble::Student(obstacle));
        }
        let project = workspace.choose(projects, &self.wishes);
        let top = if submission.path.is_dir() { workspace.folder.clone() } else { unwrapped(&workspace.folder) };
        let mut site = Site::new(workspace, runner, self.build_time)?;
        let (folder, programs) = match (&self.build, &self.run) {
            (Some(build), _) => self.build_by_command(&build.anchored_at(&submission.path), top, project, &mut site)?,
            (None, Some(_)) => (project?.map_or(top, |project| project.folder), Vec::new()),
            (None, None) => {
                let nothing = "there is no Makefile, CMakeLists.txt or C file in this submission";
                let project = project?.ok_or_else(|| Trouble::Student(nothing.to_owned()))?;
                let programs = tools::build(&project, &mut site)?;
                (project.folder, programs)
            }
        };
        let command = match &self.run {
            Some(run) => run.anchored_at(&submission.path),
            None => self.choose_program(programs, stage, workspace)?,
        };
        Ok(Launch { command, folder })
    }

    /// The command is meant for the top folder. Where it fails there, the project may lie deeper.
    fn build_by_command(
        &self,
        build: &CommandLine,
        top: PathBuf,
        project: Result<Option<Project>, Trouble>,
        site: &mut Site,
    ) -> Result<(PathBuf, Vec<PathBuf>), Trouble> {
        if let Ok(Some(project)) = &project {
            windows::mend_includes(project, site);
        }
        let mut folder = top;
        let mut outcome = site.run(&build.name, || build.command(&folder))?;
        if outcome.is_err()
            && let Some(project) = project?.filter(|project| project.folder != folder)
        {
            folder = project.folder;
            site.workspace.choices.push(Choice::plain(format!("built in {}", site.workspace.show(&folder))));
            outcome = site.run(&build.name, || build.command(&folder))?;
        }
        outcome.map_err(|failure| Trouble::Student(failure.to_string()))?;
        Ok((folder, site.take_new_programs()))
    }

    fn choose_program(
        &self,
        mut programs: Vec<PathBuf>,
        stage: Stage,
        workspace: &mut Workspace,
    ) -> Result<CommandLine, Trouble> {
        let all = workspace.show_all(programs.iter().map(PathBuf::as_path));
        let has_several = programs.len() > 1;
        let usual_names: &[&str] = match stage {
            Stage::Scanner => &["scanner", "kplc", "main"],
            Stage::Parser => &["parser", "kplc", "main"],
            _ => &["kplc", "compiler", "main", "parser"],
        };
        let usual_names: Vec<Wish> = usual_names.iter().copied().map(Wish::new).collect();
        for wish in self.wishes.iter().chain(&usual_names) {
            let fits = |program: &PathBuf| wish.fits(Path::new(program.file_stem().unwrap_or_default()));
            if programs.iter().any(fits) {
                programs.retain(fits);
            }
        }
        let program = match &programs[..] {
            [program] => program,
            [] => return Err(Trouble::Student("the build made no program".to_owned())),
            _ => {
                return Err(Trouble::Student(format!("the build made several programs: {all}; choose with --project")));
            }
        };
        let name = workspace.show(program);
        let others = if has_several { format!(", of {all}; --project chooses another") } else { String::new() };
        workspace.choices.push(Choice { text: format!("ran {name}{others}"), is_doubtful: has_several });
        Ok(CommandLine::of_compiler(program.clone(), name))
    }
}

/// An archive often wraps its files in one folder.
fn unwrapped(folder: &Path) -> PathBuf {
    let entries: Vec<_> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    match &entries[..] {
        [only] if only.is_dir() => unwrapped(only),
        _ => folder.to_owned(),
    }
}

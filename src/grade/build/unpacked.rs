//! A submission that is ready to be built: its candidate projects, and a way to build each.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::candidates::{Candidate, INTERPRETER_NAMES, candidates, compiler_names, narrow_programs};
use super::command::CommandLine;
use super::launch::{Built, Launch};
use super::method::Method;
use super::sandbox::review_of;
use super::session::BuildSession;
use super::tools::{self, BuildRequest};
use crate::grade::intake::{
    Binaries, CopyOptions, IntakeError, Notes, OutsideLinks, PathFilter, Project, Submission, Workspace, find_projects,
};
use crate::grade::marks::Choice;
use crate::grade::review::Review;
use crate::grade::runner::Runner;
use crate::lab::Stage;
use crate::platform::Confinement;

const NOTHING_TO_BUILD: &str = "there is no Makefile, CMakeLists.txt or C file in this submission";

/// The programs that a build made, or the student's problem.
type Programs = Result<Vec<PathBuf>, String>;

pub(crate) struct Unpacked<'a> {
    method: &'a Method,
    submission: &'a Submission,
    runner: &'a Runner,
    confinement: Option<Confinement>,
    /// `None` if the teacher's command runs in the student's own folder.
    workspace: Option<Arc<Workspace>>,
    projects: Vec<Arc<Project>>,
    candidates: Vec<Candidate>,
    /// A folder whose result is known from unpacking: nothing can be built there, or `--build` has already run.
    settled: Option<(PathBuf, Programs)>,
    /// What was chosen in unpacking it.
    pub choices: Vec<Choice>,
    review: Vec<Review>,
}

impl Method {
    pub(in crate::grade) fn unpack<'a>(
        &'a self,
        submission: &'a Submission,
        runner: &'a Runner,
    ) -> io::Result<Unpacked<'a>> {
        let mut unpacked = Unpacked {
            method: self,
            submission,
            runner,
            confinement: None,
            workspace: None,
            projects: Vec::new(),
            candidates: Vec::new(),
            settled: None,
            choices: Vec::new(),
            review: Vec::new(),
        };
        if self.build.is_none() && self.run.is_some() && submission.is_own_folder() && !runner.has_sandbox() {
            unpacked.candidates.push(Candidate::own_folder(submission));
        } else {
            let workspace = Arc::new(Workspace::new(submission)?);
            unpacked.find_candidates(&workspace)?;
            unpacked.workspace = Some(workspace);
        }
        Ok(unpacked)
    }
}

impl Unpacked<'_> {
    fn find_candidates(&mut self, workspace: &Workspace) -> io::Result<()> {
        let method = self.method;
        let mut notes = Notes::default();
        let problem = IntakeError::separate(self.copy_into(workspace, &mut notes))?.err();
        if let Some(problem) = &problem {
            notes.add_unread(problem);
        }
        (self.choices, self.review) = (notes.choices, notes.review);
        self.confinement = self.runner.confine_to(workspace.root())?;
        self.candidates = candidates(&self.projects, &method.filters, workspace);
        let top = if self.submission.is_own_folder() { workspace.folder.clone() } else { unwrapped(&workspace.folder) };
        let outcome = match (problem, &method.build) {
            (Some(problem), _) => Err(problem),
            // The command is meant for the top folder. Only if it fails there may the project lie deeper.
            (None, Some(build)) => self.run_build_command(build, &top, workspace)?,
            (None, None) if !self.candidates.is_empty() => return Ok(()),
            (None, None) if method.run.is_some() => Ok(Vec::new()),
            (None, None) => Err(NOTHING_TO_BUILD.to_owned()),
        };
        if outcome.is_ok() || self.candidates.is_empty() {
            let project = self.projects.iter().find(|project| project.folder == top).cloned();
            self.candidates = vec![Candidate::new(&top, project, workspace)];
        }
        self.settled = Some((top, outcome));
        Ok(())
    }

    fn copy_into(&mut self, workspace: &Workspace, notes: &mut Notes) -> Result<(), IntakeError> {
        let Method { build, run, filters, .. } = self.method;
        let binaries = if build.is_none() && run.is_some() { Binaries::Kept } else { Binaries::Dropped };
        // Copying such a link would hand the submission a file that the sandbox keeps from it.
        let outside_links = if self.runner.has_sandbox() { OutsideLinks::Dropped } else { OutsideLinks::Copied };
        let options = CopyOptions { binaries, outside_links };
        let mut projects = Vec::new();
        let obstacle = workspace.fill(self.submission, options, filters, notes, || {
            projects = find_projects(&workspace.folder);
            projects.iter().any(Project::is_compiler)
        })?;
        self.projects = projects.into_iter().map(Arc::new).collect();
        match obstacle {
            Some(obstacle) if self.projects.is_empty() && build.is_none() => {
                return Err(IntakeError::Student(obstacle));
            }
            Some(obstacle) => {
                if !self.projects.iter().any(|project| project.is_compiler()) {
                    notes.add_unread(&obstacle);
                }
                notes.choices.push(Choice::doubtful(obstacle));
            }
            None => {}
        }
        Ok(())
    }

    /// Never empty: if nothing can be built, the build of the only candidate says why.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// The reasons for review from unpacking, and from what the sandbox has refused in all builds and runs so far.
    pub fn review(&self) -> Vec<Review> {
        let violations = self.confinement.iter().flat_map(Confinement::violations);
        self.review.iter().cloned().chain(violations.map(review_of)).collect()
    }

    /// Names the other projects, for the report.
    pub fn passed_over(&self, chosen: &Candidate) -> Option<Choice> {
        let others = self.projects.iter().filter(|other| other.folder != chosen.folder && !other.sources.is_empty());
        let others: Vec<&PathBuf> = others.map(|other| &other.folder).collect();
        let names = self.workspace.as_ref()?.show_all(&others);
        let text = format!("passed over {names}; --project chooses another project");
        (!others.is_empty()).then(|| Choice::doubtful(text))
    }

    pub fn build(&self, candidate: &Candidate, stage: Stage) -> io::Result<Built> {
        self.build_compiler(candidate, stage, &[])
    }

    /// Builds in a new copy, so that the first build stays as it is.
    /// `None` if that fails, or if the teacher's commands leave no place for the flags.
    pub fn rebuild_with(&self, candidate: &Candidate, stage: Stage, flags: &[&str]) -> io::Result<Option<Launch>> {
        if self.method.build.is_some() || self.method.run.is_some() {
            return Ok(None);
        }
        let fresh = self.method.unpack(self.submission, self.runner)?;
        let Some(same) = fresh.candidates.iter().find(|it| it.filter == candidate.filter) else { return Ok(None) };
        Ok(fresh.build_compiler(same, stage, flags)?.launch.ok())
    }

    fn build_compiler(&self, candidate: &Candidate, stage: Stage, flags: &[&str]) -> io::Result<Built> {
        let (method, mut notes) = (self.method, Notes::default());
        let programs = match (&self.settled, &self.workspace, &method.build, &candidate.project) {
            (Some((folder, outcome)), ..) if *folder == candidate.folder => outcome.clone(),
            (_, Some(workspace), Some(build), _) => {
                notes.choices.push(Choice::plain(format!("built in {}", candidate.name)));
                self.run_build_command(build, &candidate.folder, workspace)?
            }
            (_, Some(workspace), None, Some(project)) if method.run.is_none() => {
                self.run_tools(&BuildRequest { project, flags, target: None }, workspace, &mut notes)?
            }
            _ => Ok(Vec::new()),
        };
        let command = programs.and_then(|programs| match &method.run {
            Some(run) if self.workspace.is_none() => Ok(run.clone()),
            Some(run) => Ok(run.anchored_at(&self.submission.path)),
            None => self.choose_program(programs, &method.filters, compiler_names(stage), &mut notes),
        });
        Ok(Built::new(command.map(|command| self.launch(command, candidate)), notes))
    }

    /// The projects that hold an interpreter, those nearest to `compiler` first. It may be one of them itself.
    pub fn interpreters(&self, compiler: &Candidate) -> Vec<Candidate> {
        let Some(workspace) = &self.workspace else { return Vec::new() };
        let mut found: Vec<&Arc<Project>> = self.projects.iter().filter(|it| it.has_interpreter()).collect();
        found.sort_by_key(|project| {
            let steps_up = compiler.folder.ancestors().position(|above| project.folder.starts_with(above));
            (steps_up, project.folder.iter().count())
        });
        found.into_iter().map(|project| Candidate::new(&project.folder, Some(project.clone()), workspace)).collect()
    }

    /// `interpreter` comes from `interpreters`. The command takes the binary in the place of a compiler's program.
    pub fn build_interpreter(&self, interpreter: &Candidate) -> io::Result<Built> {
        let mut notes = Notes::default();
        let (Some(workspace), Some(project)) = (&self.workspace, &interpreter.project) else {
            return Ok(Built::new(Err(NOTHING_TO_BUILD.to_owned()), notes));
        };
        let request = BuildRequest { project, flags: &[], target: Some(INTERPRETER_NAMES[0]) };
        let command = self.run_tools(&request, workspace, &mut notes)?.and_then(|mut programs| {
            if project.is_compiler() {
                programs.retain(|it| INTERPRETER_NAMES.iter().any(|name| it.with_extension("").ends_with(name)));
            }
            self.choose_program(programs, &[], INTERPRETER_NAMES, &mut notes)
        });
        Ok(Built::new(command.map(|command| self.launch(command, interpreter)), notes))
    }

    fn launch(&self, command: CommandLine, candidate: &Candidate) -> Launch {
        Launch {
            command,
            folder: candidate.folder.clone(),
            confinement: self.confinement.clone(),
            workspace: self.workspace.clone(),
        }
    }

    fn run_tools(&self, request: &BuildRequest, workspace: &Workspace, notes: &mut Notes) -> io::Result<Programs> {
        let mut session = BuildSession::new(workspace, self.runner, self.confinement.as_ref(), self.method.build_time)?;
        tools::build(request, &mut session, notes)
    }

    fn run_build_command(&self, build: &CommandLine, folder: &Path, workspace: &Workspace) -> io::Result<Programs> {
        let mut session = BuildSession::new(workspace, self.runner, self.confinement.as_ref(), self.method.build_time)?;
        let build = build.anchored_at(&self.submission.path);
        Ok(match session.run(&build.name, || build.command(folder))? {
            Ok(()) => Ok(session.take_new_programs()),
            Err(failure) => Err(failure.to_string()),
        })
    }

    fn choose_program(
        &self,
        mut programs: Vec<PathBuf>,
        filters: &[PathFilter],
        usual_names: &[&str],
        notes: &mut Notes,
    ) -> Result<CommandLine, String> {
        let (Some(workspace), false) = (&self.workspace, programs.is_empty()) else {
            return Err(tools::NO_PROGRAM.to_owned());
        };
        let (all, has_several) = (workspace.show_all(&programs), programs.len() > 1);
        narrow_programs(&mut programs, filters, usual_names);
        let [program] = &programs[..] else {
            let problem = format!("the build made several programs: {all}");
            notes.review.push(Review::new(&problem, "Name the compiler with --project."));
            return Err(format!("{problem}; choose with --project"));
        };
        let name = workspace.show(program);
        notes.choices.push(if has_several {
            Choice::doubtful(format!("ran {name}, of {all}; --project chooses another"))
        } else {
            Choice::plain(format!("ran {name}"))
        });
        Ok(CommandLine::of_program(program.clone(), name))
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

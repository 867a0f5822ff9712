//! Runs the commands of one build, and finds the programs that they make.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};

use foldhash::HashSet;

use super::log::BuildFailure;
use super::windows;
use crate::grade::intake::{Workspace, files_under};
use crate::grade::runner::{Runner, exit_code};
use crate::platform::{Confinement, Limits, Outlet, is_executable};

const FREE_SPACE_NEEDED: usize = 16 << 20;
const BUILD_OUTPUT: usize = 16 << 20;
/// `--memory` is meant for students' programs, and a low value must not stop the C compiler.
const BUILD_MEMORY: u64 = 2 << 30;

/// The outer error is the grader's own.
pub(super) type Attempt = io::Result<Result<(), BuildFailure>>;

pub(super) struct BuildSession<'a> {
    pub workspace: &'a Workspace,
    runner: &'a Runner,
    confinement: Option<Confinement>,
    limits: Limits,
    /// Holds what this build writes outside the student's folders, so that it replaces nothing of another build.
    folder: PathBuf,
    known_programs: HashSet<(PathBuf, Option<SystemTime>)>,
}

impl<'a> BuildSession<'a> {
    pub fn new(
        workspace: &'a Workspace,
        runner: &'a Runner,
        confinement: Option<&Confinement>,
        time: Duration,
    ) -> io::Result<Self> {
        // An earlier command of the student's may have deleted it.
        std::fs::create_dir_all(workspace.root())?;
        let folder = tempfile::Builder::new().prefix("build").tempdir_in(workspace.root())?.keep();
        let limits = Limits { time, output: BUILD_OUTPUT };
        let confinement = confinement.map(|it| it.with_memory_of_at_least(BUILD_MEMORY));
        let mut session = Self { workspace, runner, confinement, limits, folder, known_programs: HashSet::default() };
        std::fs::create_dir(session.scratch())?;
        windows::write_headers(&session.headers())?;
        session.take_new_programs();
        Ok(session)
    }

    pub fn output_folder(&self) -> &Path {
        &self.folder
    }

    /// Where C compilers look for headers that they do not find beside the source.
    fn headers(&self) -> PathBuf {
        self.folder.join("include")
    }

    fn scratch(&self) -> PathBuf {
        self.folder.join("tmp")
    }

    pub fn run(&self, name: &str, prepare: impl Fn() -> Command) -> Attempt {
        let inherited = std::env::var_os("CPATH");
        let headers = inherited.iter().flat_map(std::env::split_paths).chain([self.headers()]);
        let headers = std::env::join_paths(headers).map_err(io::Error::other)?;
        let command = || {
            let mut command = prepare();
            let folder = command.get_current_dir().map(PathBuf::from);
            command.env("CPATH", &headers).env("TMPDIR", self.scratch()).envs(folder.map(|folder| ("PWD", folder)));
            Ok(command)
        };
        let finished = self.runner.run(self.confinement.as_ref(), command, self.limits, Outlet::Pipe)?;
        let cause = match exit_code(&finished.ending, name, self.limits) {
            Ok(0) => return Ok(Ok(())),
            outcome => outcome.err(),
        };
        let log = String::from_utf8_lossy(if finished.stderr.is_empty() { &finished.stdout } else { &finished.stderr });
        if log.contains("No space left on device") {
            // A full disk stops the grading of the whole class, so the log alone is not believed.
            tempfile::tempfile()?.write_all(&vec![1; FREE_SPACE_NEEDED])?;
        }
        Ok(Err(BuildFailure::new(cause, finished.ending, log.lines().map(|line| self.without_temporary_names(line)))))
    }

    fn without_temporary_names(&self, line: &str) -> String {
        let [scratch, copy, own, root] = [&self.scratch(), &self.workspace.folder, &self.folder, self.workspace.root()]
            .map(|folder| format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR));
        let words: Vec<&str> = line.split([' ', '\t']).filter(|word| !word.contains(&scratch)).collect();
        words.join(" ").replace(&copy, "").replace(&own, "").replace(&root, "")
    }

    /// The programs that were made since the last call.
    pub fn take_new_programs(&mut self) -> Vec<PathBuf> {
        let is_program = |path: &PathBuf| {
            let is_library = path.file_name().is_some_and(|name| {
                name.to_string_lossy().split('.').skip(1).any(|ending| ["so", "dylib", "o", "a"].contains(&ending))
            });
            is_executable(path) && !is_library && !path.iter().any(|part| part == "CMakeFiles")
        };
        let is_new = |path: &PathBuf| {
            self.known_programs.insert((path.clone(), path.metadata().and_then(|file| file.modified()).ok()))
        };
        files_under(self.workspace.root()).filter(is_program).filter(is_new).collect()
    }
}

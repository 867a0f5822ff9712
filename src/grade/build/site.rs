//! Runs the commands of one build, and sees what they make.

use std::fmt;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, SystemTime};

use foldhash::HashSet;

use super::windows;
use crate::grade::Runner;
use crate::grade::intake::{Workspace, files_under};
use crate::grade::marks::excerpt;
use crate::grade::runner::exit_code;
use crate::platform::{Ending, Limits, Outlet, is_executable};

const BUILD_OUTPUT: usize = 16 << 20;
const LINES_SHOWN: usize = 20;

pub(super) struct Site<'a> {
    pub workspace: &'a mut Workspace,
    runner: &'a Runner,
    limits: Limits,
    known_programs: HashSet<(PathBuf, Option<SystemTime>)>,
}

pub(super) struct Failure {
    /// Why the command did not end by itself, if it did not.
    pub cause: Option<String>,
    pub ending: Ending,
    /// From just before the first error on, and the same from run to run.
    pub log: Vec<String>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the build failed")?;
        self.cause.iter().try_for_each(|cause| write!(f, ": {cause}"))?;
        // An error in a header comes again for each file that includes it.
        let mut seen = HashSet::default();
        self.log
            .iter()
            .take_while(|line| !is_error(line) || seen.insert(*line))
            .take(LINES_SHOWN)
            .try_for_each(|line| write!(f, "\n{line}"))
    }
}

pub(super) fn is_error(line: &str) -> bool {
    ["error:", "undefined reference", "multiple definition"].iter().any(|words| line.contains(words))
}

impl<'a> Site<'a> {
    pub fn new(workspace: &'a mut Workspace, runner: &'a Runner, time: Duration) -> io::Result<Self> {
        let limits = Limits { time, output: BUILD_OUTPUT };
        let mut site = Self { workspace, runner, limits, known_programs: HashSet::default() };
        std::fs::create_dir(site.scratch())?;
        windows::write_headers(&site.headers())?;
        site.take_new_programs();
        Ok(site)
    }

    /// Where C compilers look for headers that they do not find beside the source.
    pub fn headers(&self) -> PathBuf {
        self.workspace.root().join("include")
    }

    fn scratch(&self) -> PathBuf {
        self.workspace.root().join("tmp")
    }

    pub fn run(&self, name: &str, prepare: impl Fn() -> Command) -> io::Result<Result<(), Failure>> {
        let inherited = std::env::var_os("CPATH");
        let headers = inherited.iter().flat_map(std::env::split_paths).chain([self.headers()]);
        let headers = std::env::join_paths(headers).map_err(io::Error::other)?;
        let command = || {
            let mut command = prepare();
            let folder = command.get_current_dir().map(PathBuf::from);
            command.env("CPATH", &headers).env("TMPDIR", self.scratch()).envs(folder.map(|folder| ("PWD", folder)));
            Ok(command)
        };
        let finished = self.runner.run(command, self.limits, Outlet::Pipe)?;
        let cause = match exit_code(&finished.ending, name, self.limits) {
            Ok(0) => return Ok(Ok(())),
            outcome => outcome.err(),
        };
        let log = String::from_utf8_lossy(if finished.stderr.is_empty() { &finished.stdout } else { &finished.stderr });
        if log.contains("No space left on device") {
            return Err(io::ErrorKind::StorageFull.into());
        }
        let first_error = log.lines().position(is_error);
        let log = log.lines().skip(first_error.unwrap_or(0).saturating_sub(1)).map(|line| self.tidy(line)).collect();
        Ok(Err(Failure { cause, ending: finished.ending, log }))
    }

    /// Takes out the names of temporary files and folders.
    fn tidy(&self, line: &str) -> String {
        let [scratch, folder, root] = [&self.scratch(), &self.workspace.folder, self.workspace.root()]
            .map(|folder| format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR));
        let words = line.split([' ', '\t']).filter(|word| !word.contains(&scratch));
        excerpt(&words.collect::<Vec<_>>().join(" ").replace(&folder, "").replace(&root, ""))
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

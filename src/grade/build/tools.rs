//! Builds a project by its Makefile, by its CMakeLists.txt or from its C files: the first way that makes a program.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use foldhash::HashSet;

use super::command::CommandLine;
use super::flags::{OLD_C, OLD_C_PLUS_PLUS, flags_after_failure};
use super::log::BuildFailure;
use super::makefile::Makefile;
use super::session::{Attempt, BuildSession};
use crate::grade::intake::{CFile, Notes, Project, Role};
use crate::grade::marks::Choice;
use crate::grade::review::Review;
use crate::platform::Ending;

pub(super) const NO_PROGRAM: &str = "the build made no program";
/// Of so many files with a `main`, the first are tried.
const MOST_MAINS: usize = 8;

pub(super) struct BuildRequest<'a> {
    pub project: &'a Project,
    /// For the C compiler and the linker.
    pub flags: &'a [&'a str],
    /// What `make` builds, if the Makefile has such a target.
    pub target: Option<&'a str>,
}

enum Way<'a> {
    Make(Makefile),
    CMake,
    AllFiles,
    Without(Vec<&'a Path>),
}

/// Returns the programs that were made, or the student's problem.
pub(super) fn build(
    request: &BuildRequest,
    session: &mut BuildSession,
    notes: &mut Notes,
) -> io::Result<Result<Vec<PathBuf>, String>> {
    let place = session.workspace.show(&request.project.folder);
    // The last way depends on nothing but the source, so its errors are the ones to correct.
    let mut problem = NO_PROGRAM.to_owned();
    for way in ways_to_build(request) {
        let builder = Builder { request, session };
        let (how, outcome) = match &way {
            Way::Make(makefile) => ("with its Makefile".to_owned(), builder.make(makefile)?),
            Way::CMake => ("with its CMakeLists.txt".to_owned(), builder.cmake()?),
            Way::AllFiles => ("from its C files".to_owned(), builder.compile(&[])?),
            Way::Without(copies) => {
                (format!("without {}", session.workspace.show_all(copies)), builder.compile(copies)?)
            }
        };
        let programs = session.take_new_programs();
        match outcome {
            Ok(()) if programs.is_empty() => {
                notes.choices.push(Choice::doubtful(format!("got no program from {place} {how}")))
            }
            Ok(()) => {
                let text = format!("built {place} {how}");
                match way {
                    Way::Without(_) => notes.add_guess(
                        text,
                        Review::new(
                            "it builds only if some files are left out",
                            "Check that those files are old copies.",
                        ),
                    ),
                    _ => notes.choices.push(Choice::plain(text)),
                }
                return Ok(Ok(programs));
            }
            Err(failure) => {
                let why = failure.summary().map(|why| format!(": {why}")).unwrap_or_default();
                notes.choices.push(Choice::doubtful(format!("could not build {place} {how}{why}")));
                problem = failure.to_string();
                // Another way would take as long.
                if let Ending::TimedOut { was_busy: true } = failure.ending {
                    break;
                }
            }
        }
    }
    Ok(Err(problem))
}

fn ways_to_build<'a>(request: &BuildRequest<'a>) -> Vec<Way<'a>> {
    let (project, mut ways) = (request.project, Vec::new());
    if let Some(makefile) = project.makefile.as_deref().map(Makefile::read)
        && (request.flags.is_empty() || makefile.takes_flags())
    {
        ways.push(Way::Make(makefile));
    }
    if project.has_cmake_lists {
        ways.push(Way::CMake);
    }
    if !project.sources.is_empty() {
        ways.push(Way::AllFiles);
    }
    let copies = backup_copies(project);
    if !copies.is_empty() {
        ways.push(Way::Without(copies));
    }
    ways
}

/// Files such as `parser_old.c` or `parser - Copy.c`, which start with another's name and define one of its functions.
fn backup_copies(project: &Project) -> Vec<&Path> {
    let stem = |file: &CFile| file.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let is_copy_of = |copy: &CFile, original: &CFile| {
        stem(copy).strip_prefix(&stem(original)).is_some_and(|rest| !rest.is_empty())
            && copy.functions().any(|name| original.functions().any(|other| other == name))
    };
    let copies = project.sources.iter().filter(|file| project.sources.iter().any(|other| is_copy_of(file, other)));
    copies.map(|file| &*file.path).collect()
}

pub(super) fn c_compiler() -> String {
    let usual = if cfg!(windows) { "gcc" } else { "cc" };
    std::env::var("CC").ok().filter(|name| !name.trim().is_empty()).unwrap_or(usual.to_owned())
}

/// `make` and CMake hand their flags to a shell.
fn for_shell(flags: &[impl AsRef<str>]) -> String {
    shlex::try_join(flags.iter().map(AsRef::as_ref)).unwrap_or_default()
}

struct Builder<'a> {
    request: &'a BuildRequest<'a>,
    session: &'a BuildSession<'a>,
}

impl Builder<'_> {
    /// Messages are asked for in English, so that feedback is the same on every teacher's machine.
    fn run(&self, tool: &CommandLine, add_arguments: impl Fn(&mut Command)) -> Attempt {
        self.session.run(&tool.name, || {
            let mut command = tool.command(&self.request.project.folder);
            add_arguments(command.env("LC_ALL", "C"));
            command
        })
    }

    /// Tries again for as long as the errors suggest new flags.
    fn with_retries(&self, attempt: impl Fn(&[String]) -> Attempt) -> Attempt {
        let mut flags: Vec<String> = self.request.flags.iter().map(|&flag| flag.to_owned()).collect();
        loop {
            let Err(failure) = attempt(&flags)? else { return Ok(Ok(())) };
            let known = flags.len();
            for flag in flags_after_failure(&failure.log, self.request.project) {
                if !flags.contains(&flag) {
                    flags.push(flag);
                }
            }
            if flags.len() == known || failure.cause.is_some() {
                return Ok(Err(failure));
            }
        }
    }

    fn make(&self, makefile: &Makefile) -> Attempt {
        let target = self.request.target.filter(|target| makefile.has_target(target));
        let make = |compiler: Option<String>| {
            self.run(&CommandLine::of_tool("make"), |make| {
                make.arg("-B").args(&compiler).args(target).env_remove("MAKEFLAGS");
            })
        };
        if makefile.compiles_c_plus_plus() {
            return make(None);
        }
        let (compiler, own_flags) = (c_compiler(), makefile.compiler_flags());
        self.with_retries(|flags| make(Some(format!("CC={compiler} {OLD_C} {own_flags} {}", for_shell(flags)))))
    }

    fn cmake(&self) -> Attempt {
        let (cmake, output) = (CommandLine::of_tool("cmake"), self.session.output_folder().join("cmake"));
        self.with_retries(|flags| {
            let configured = self.run(&cmake, |cmake| {
                // CMake 4 refuses a file that asks for an old version, unless it is told this.
                cmake.args(["-S", ".", "-B"]).arg(&output).arg("-DCMAKE_POLICY_VERSION_MINIMUM=3.5");
                cmake.arg(format!("-DCMAKE_C_FLAGS={OLD_C} {}", for_shell(flags)));
                cmake.arg(format!("-DCMAKE_CXX_FLAGS={}", for_shell(self.request.flags)));
            })?;
            if configured.is_err() {
                return Ok(configured);
            }
            self.run(&cmake, |cmake| _ = cmake.arg("--build").arg(&output))
        })
    }

    /// Each file with a `main` gives a program, together with all the files that have none.
    fn compile(&self, left_out: &[&Path]) -> Attempt {
        let project = self.request.project;
        let included: HashSet<&str> = project.files().flat_map(CFile::includes).map(|include| include.name).collect();
        let is_included = |file: &&CFile| included.iter().any(|name| file.path.ends_with(name)) && !file.has_main();
        let (mains, rest): (Vec<&CFile>, Vec<&CFile>) = project
            .sources
            .iter()
            .filter(|file| !is_included(file) && !left_out.contains(&&*file.path))
            .partition(|file| file.has_main());
        if mains.len() <= 1 {
            return self.link(&[mains, rest].concat());
        }
        let mut outcomes = Vec::new();
        for &main in mains.iter().take(MOST_MAINS) {
            outcomes.push(self.link(&[&[main], &rest[..]].concat())?);
        }
        Ok(if outcomes.iter().any(Result::is_ok) { Ok(()) } else { outcomes.swap_remove(0) })
    }

    /// The program is named after the first file.
    fn link(&self, files: &[&CFile]) -> Attempt {
        let is_c = files.iter().all(|file| file.role == Role::C);
        let (compiler, old_flags) = if is_c { (c_compiler(), OLD_C) } else { ("c++".to_owned(), OLD_C_PLUS_PLUS) };
        let compiler = CommandLine::parse(&compiler).map_err(|cause| io::Error::other(format!("in CC, {cause}")))?;
        let programs = self.session.output_folder().join("programs");
        // If the student's Makefile has put something in the way, the linker reports it.
        let _ = std::fs::create_dir_all(&programs);
        let name = files.first().and_then(|file| file.path.file_stem()).unwrap_or("main".as_ref());
        let outcome = self.with_retries(|flags| {
            self.run(&compiler, |command| {
                command.args(old_flags.split(' ')).args(flags).args(if is_c { &["-x", "c"][..] } else { &[] });
                for folder in self.header_folders() {
                    // The second finds `<token.h>`, and cannot hide a header of the system.
                    command.arg("-iquote").arg(folder).arg("-idirafter").arg(folder);
                }
                command.args(files.iter().map(|file| &file.path)).args(["-lm", "-o"]).arg(programs.join(name));
            })
        })?;
        match outcome {
            Err(BuildFailure { cause: Some(cause), ending: Ending::NotStarted(_), .. })
                if is_c && self.request.project.folder.is_dir() =>
            {
                Err(io::Error::other(format!("{cause}; install a C compiler, or name it in the variable CC")))
            }
            outcome => Ok(outcome),
        }
    }

    /// The folders of the headers, the nearest first, and then the project's own for names such as `include/token.h`.
    fn header_folders(&self) -> Vec<&Path> {
        let (project, mut seen) = (self.request.project, HashSet::default());
        let folders = project.headers.iter().filter_map(|header| header.path.parent()).chain([&*project.folder]);
        folders.filter(|&folder| seen.insert(folder)).collect()
    }
}

//! Builds a project by its Makefile, by its CMakeLists.txt or from its C files: the first way that makes a program.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use foldhash::HashSet;

use super::site::{Failure, Site, is_error};
use super::{CommandLine, windows};
use crate::grade::intake::{CFile, Project, Role, Trouble};
use crate::grade::marks::Choice;
use crate::platform::Ending;

/// What compilers took for granted when the course was written, and now refuse. Warnings would hide the errors.
const OLD_C: &str = "-std=gnu11 -fcommon -w -Wno-implicit-function-declaration -Wno-implicit-int -Wno-int-conversion \
                     -Wno-incompatible-pointer-types -Wno-incompatible-function-pointer-types -Wno-return-type \
                     -Wno-return-mismatch -Wno-declaration-missing-parameter-type";
const OLD_C_PLUS_PLUS: &str = "-fpermissive -w";
/// Of so many files with a `main`, the first are tried.
const MOST_MAINS: usize = 8;

type Attempt = io::Result<Result<(), Failure>>;
type Way<'a> = &'a dyn Fn(&Site) -> Attempt;

/// Returns the programs that were made.
pub(super) fn build(project: &Project, site: &mut Site) -> Result<Vec<PathBuf>, Trouble> {
    windows::mend_includes(project, site);
    let spare = spare_copies(project);
    let without_spare = format!("without {}", site.workspace.show_all(spare.iter().copied()));
    let ways: [(bool, &str, Way); 4] = [
        (project.makefile.is_some(), "with its Makefile", &|site| make(project, site)),
        (project.has_cmake_lists, "with its CMakeLists.txt", &|site| cmake(project, site)),
        (!project.sources.is_empty(), "from its C files", &|site| compile(project, &[], site)),
        (!spare.is_empty(), &without_spare, &|site| compile(project, &spare, site)),
    ];
    let place = site.workspace.show(&project.folder);
    let mut failures: Vec<Failure> = Vec::new();
    for (_, manner, way) in ways.into_iter().filter(|&(applies, ..)| applies) {
        let (outcome, programs) = (way(site)?, site.take_new_programs());
        let choices = &mut site.workspace.choices;
        match outcome {
            Ok(()) if programs.is_empty() => {
                choices.push(Choice::doubtful(format!("got no program from {place} {manner}")))
            }
            Ok(()) => {
                choices.push(Choice { text: format!("built {place} {manner}"), is_doubtful: manner == without_spare });
                return Ok(programs);
            }
            Err(failure) => {
                let why = failure.cause.as_ref().or(failure.log.iter().find(|line| is_error(line)));
                let why = why.or(failure.log.first()).map(|why| format!(": {why}")).unwrap_or_default();
                choices.push(Choice::doubtful(format!("could not build {place} {manner}{why}")));
                // Another way would take as long.
                let has_timed_out = matches!(failure.ending, Ending::TimedOut { was_busy: true });
                failures.push(failure);
                if has_timed_out {
                    break;
                }
            }
        }
    }
    // The last way depends on nothing but the source, so its errors are the ones to mend.
    Err(Trouble::Student(failures.last().map_or("the build made no program".to_owned(), Failure::to_string)))
}

/// Files such as `parser_old.c` or `parser - Copy.c`, which start with another's name and define one of its functions.
fn spare_copies(project: &Project) -> Vec<&Path> {
    let stem = |file: &CFile| file.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let is_copy_of = |copy: &CFile, original: &CFile| {
        stem(copy).strip_prefix(&stem(original)).is_some_and(|rest| !rest.is_empty())
            && copy.functions().any(|name| original.functions().any(|other| other == name))
    };
    let copies = project.sources.iter().filter(|file| project.sources.iter().any(|other| is_copy_of(file, other)));
    copies.map(|file| &*file.path).collect()
}

fn c_compiler() -> String {
    let usual = if cfg!(windows) { "gcc" } else { "cc" };
    std::env::var("CC").ok().filter(|name| !name.trim().is_empty()).unwrap_or(usual.to_owned())
}

fn command(program: &str, folder: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder);
    command
}

fn make(project: &Project, site: &Site) -> Attempt {
    let makefile = project.makefile.iter().flat_map(std::fs::read).next().unwrap_or_default();
    let is_for_c =
        !String::from_utf8_lossy(&makefile).lines().any(|line| line.starts_with("CC") && line.contains("++"));
    site.run("make", || {
        let mut make = command("make", &project.folder);
        make.arg("-B").args(is_for_c.then(|| format!("CC={} {OLD_C}", c_compiler()))).env_remove("MAKEFLAGS");
        make
    })
}

fn cmake(project: &Project, site: &Site) -> Attempt {
    let output = site.workspace.root().join("cmake");
    let configured = site.run("cmake", || {
        let mut cmake = command("cmake", &project.folder);
        // CMake 4 refuses a file that asks for an old version, unless it is told this.
        cmake.args(["-S", ".", "-B"]).arg(&output).arg("-DCMAKE_POLICY_VERSION_MINIMUM=3.5");
        cmake.arg(format!("-DCMAKE_C_FLAGS={OLD_C}"));
        cmake
    })?;
    if configured.is_err() {
        return Ok(configured);
    }
    site.run("cmake", || {
        let mut cmake = command("cmake", &project.folder);
        cmake.arg("--build").arg(&output);
        cmake
    })
}

/// Each file with a `main` gives a program, together with all the files that have none.
fn compile(project: &Project, left_out: &[&Path], site: &Site) -> Attempt {
    let included: HashSet<&str> = project.sources.iter().chain(&project.headers).flat_map(CFile::includes).collect();
    let is_included = |file: &&CFile| included.iter().any(|name| file.path.ends_with(name)) && !file.has_main();
    let (mains, rest): (Vec<&CFile>, Vec<&CFile>) = project
        .sources
        .iter()
        .filter(|file| !is_included(file) && !left_out.contains(&&*file.path))
        .partition(|file| file.has_main());
    if mains.len() <= 1 {
        return link(project, &[mains, rest].concat(), site);
    }
    let mut outcomes = Vec::new();
    for &main in mains.iter().take(MOST_MAINS) {
        outcomes.push(link(project, &[&[main], &rest[..]].concat(), site)?);
    }
    Ok(outcomes.into_iter().reduce(|first, next| first.or_else(|failure| next.or(Err(failure)))).unwrap_or(Ok(())))
}

/// The program is named after the first file.
fn link(project: &Project, files: &[&CFile], site: &Site) -> Attempt {
    let is_c = files.iter().all(|file| file.role == Role::C);
    let (compiler, flags) = if is_c { (c_compiler(), OLD_C) } else { ("c++".to_owned(), OLD_C_PLUS_PLUS) };
    let compiler = CommandLine::parse(&compiler).map_err(|cause| io::Error::other(format!("in CC, {cause}")))?;
    let programs = site.workspace.root().join("programs");
    std::fs::create_dir_all(&programs)?;
    let name = files.first().and_then(|file| file.path.file_stem()).unwrap_or("main".as_ref());
    let mut header_folders: Vec<&Path> = project.headers.iter().filter_map(|header| header.path.parent()).collect();
    header_folders.dedup();
    let run = |extras: &[OsString]| {
        site.run(&compiler.name, || {
            let mut command = compiler.command(&project.folder);
            command.args(flags.split(' ')).args(extras).args(if is_c { &["-x", "c"][..] } else { &[] });
            command.args(header_folders.iter().flat_map(|folder| ["-iquote".as_ref(), folder.as_os_str()]));
            command.args(files.iter().map(|file| &file.path)).args(["-lm", "-o"]).arg(programs.join(name));
            command
        })
    };
    match run(&[])? {
        Err(Failure { cause: Some(cause), ending: Ending::NotStarted(_), .. }) if is_c => {
            Err(io::Error::other(format!("{cause}; install a C compiler, or name it in the variable CC")))
        }
        Err(failure) => {
            let mut extras = windows::flags_for_missing_functions(&failure.log, project, &site.headers());
            // Only on failure, since it breaks code that knows what `inline` has meant since C99.
            let has_inline = project.sources.iter().chain(&project.headers).any(|file| file.code.contains("inline"));
            extras.extend((is_c && has_inline).then(|| "-fgnu89-inline".into()));
            if extras.is_empty() { Ok(Err(failure)) } else { run(&extras) }
        }
        built => Ok(built),
    }
}

//! Stands in for `make`, `cmake` and `cc`, so that the tests need none of them.
//!
//! A build file holds the names of the programs to make. Each program is a copy of this one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::exit;

/// Returns only if the program does not bear a tool's name.
pub fn act_as_one(arguments: &[String]) {
    let after = |flag| arguments.iter().skip_while(|it| *it != flag).nth(1).map(Path::new);
    let flags = arguments.join(" ");
    match Path::new(&arguments[0]).file_stem().unwrap().to_str().unwrap() {
        "make" => {
            let is_stale =
                |name: &&str| flags.contains("-B") || sources().iter().any(|it| modified(it) > modified(name.as_ref()));
            read("Makefile")
                .lines()
                .filter(|line| !line.starts_with("CC"))
                .flat_map(str::split_whitespace)
                .filter(is_stale)
                .for_each(|name| compile(&sources(), &flags, name.as_ref()));
        }
        "cmake" => match (after("-B"), after("--build")) {
            (Some(folder), _) => {
                fs::create_dir_all(folder.join("CMakeFiles")).unwrap();
                compile(&[], "", &folder.join("CMakeFiles/probe"));
                fs::write(folder.join("flags"), flags).unwrap();
            }
            (_, folder) => {
                compile(&sources(), &read(folder.unwrap().join("flags")), &folder.unwrap().join(read("CMakeLists.txt")))
            }
        },
        "cc" => {
            let files: Vec<PathBuf> = arguments.iter().filter(|it| it.ends_with(".c")).map(PathBuf::from).filter(|it| it.is_file()).collect();
            compile(&files, &flags, after("-o").unwrap());
        }
        _ => return,
    }
    exit(0)
}

fn fail(message: &str) -> ! {
    eprintln!("{message}");
    exit(1)
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(&path).unwrap_or_else(|_| fail(&format!("cannot read {}", path.as_ref().display())))
}

fn modified(path: &Path) -> Option<std::time::SystemTime> {
    path.metadata().and_then(|file| file.modified()).ok()
}

fn sources() -> Vec<PathBuf> {
    let paths = fs::read_dir(".").unwrap().map(|entry| PathBuf::from(entry.unwrap().file_name()));
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "c")).collect()
}

fn compile(sources: &[PathBuf], flags: &str, program: &Path) {
    let headers: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("CPATH").unwrap_or_default()).collect();
    for (source, text) in sources.iter().map(|source| (source, read(source))) {
        let is_found =
            |name: &str| name == "string.h" || source.with_file_name(name).exists() || headers.iter().any(|it| it.join(name).exists());
        let mut included =
            text.lines().filter_map(|line| Some(line.strip_prefix("#include ")?.trim_matches(['<', '>', '"'])));
        let error = match included.find(|name| !is_found(name)) {
            Some(name) => format!("{name} is not found"),
            None if text.contains("this is not C") => "unknown type name 'this'".to_owned(),
            None if text.contains("int tentative;") && !flags.contains("-fcommon") => "multiple definition".to_owned(),
            None if text.contains("strupr(") && !flags.contains("-Dstrupr=") => {
                "undefined reference to `strupr'".to_owned()
            }
            None if text.contains("errno_t") && !flags.contains("-Dfopen_s=") => "unknown type errno_t".to_owned(),
            None if text.starts_with("inline") && !flags.contains("-fgnu89-inline") => "undefined reference".to_owned(),
            None if text.starts_with("bool") && !flags.contains("stdbool.h") => "unknown type name 'bool'".to_owned(),
            None if text.contains("SIZE") && !flags.contains("-DSIZE") => "'SIZE' undeclared".to_owned(),
            None => continue,
        };
        fail(&format!("{}:1:1: error: {error}", source.display()));
    }
    for function in ["main", "scan"] {
        if sources.iter().filter(|file| read(file).contains(&format!("int {function}("))).count() > 1 {
            fail(&format!("error: multiple definition of `{function}'"));
        }
    }
    if program.ends_with("fail") {
        fail("del: command not found");
    }
    fs::copy(std::env::current_exe().unwrap(), program.with_extension(std::env::consts::EXE_EXTENSION)).unwrap();
}

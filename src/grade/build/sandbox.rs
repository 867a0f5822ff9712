//! What the sandbox must admit for a build to work, and how the grader words what it reports.

use std::env;
use std::path::{Path, PathBuf};

use super::method::Method;
use super::tools::c_compiler;
use crate::grade::review::Review;
use crate::grade::runner::describe_limit;
use crate::platform::{Gap, Policy, Resource, Violation};
use crate::printing::words::listed;

const TOOLS: [&str; 4] = ["make", "cmake", "c++", "g++"];
/// The folders beside `bin` in which a toolchain keeps its parts, by how their names start.
const TOOLCHAIN_FOLDERS: [&str; 4] = ["lib", "include", "x86_64-", "aarch64-"];

impl Method {
    /// `admitted` is what the teacher allows besides the tools, and `private` holds submissions and expected results.
    pub fn sandbox_policy(&self, memory: u64, admitted: &[PathBuf], private: &[PathBuf]) -> Policy {
        let compiler = shlex::split(&c_compiler()).unwrap_or_default();
        let commands = self.build.iter().chain(&self.run).map(|command| command.name.as_str());
        let names = compiler.iter().map(String::as_str).chain(TOOLS).chain(commands);
        let programs = names.filter_map(|name| places_of(name).into_iter().next());
        // A link to a compiler is often far from the compiler itself.
        let programs = programs.flat_map(|program| program.canonicalize().into_iter().chain([program]));
        let readable = programs.flat_map(with_its_toolchain).chain(admitted.iter().cloned()).collect();

        let mut hidden = private.to_vec();
        hidden.extend(env::current_exe().into_iter().chain(places_of("kplc")).chain(env::home_dir()));
        // This stands for the folders of the submissions, which do not exist yet.
        hidden.push(env::temp_dir().join("kpl"));
        Policy { readable, hidden, memory }
    }
}

/// The files that a command of this name may start, in the order of `PATH`.
fn places_of(name: &str) -> Vec<PathBuf> {
    let folders = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect::<Vec<_>>();
    let is_relative_path = Path::new(name).is_relative() && name.contains(std::path::is_separator);
    folders.iter().map(|folder| folder.join(name)).filter(|path| !is_relative_path && path.is_file()).collect()
}

/// For `PREFIX/bin/cc` these are the toolchain's folders in `PREFIX`, which may hold private files as well.
fn with_its_toolchain(program: PathBuf) -> Vec<PathBuf> {
    let Some(prefix) = program.parent().filter(|folder| folder.ends_with("bin")).and_then(Path::parent) else {
        return vec![program];
    };
    let entries_starting_with = |folder: &Path, starts: &[&str]| -> Vec<PathBuf> {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        let is_part = |name: &str| starts.iter().any(|start| name.starts_with(start));
        entries.filter(|entry| is_part(&entry.file_name().to_string_lossy())).map(|entry| entry.path()).collect()
    };
    let mut paths = entries_starting_with(prefix, &TOOLCHAIN_FOLDERS);
    paths.retain(|path| path.is_dir());
    paths.extend(entries_starting_with(&prefix.join("share"), &["cmake"]));
    // `~/bin` holds the teacher's own scripts.
    paths.push(if env::home_dir().is_some_and(|home| home == prefix) { program.clone() } else { prefix.join("bin") });
    paths
}

/// One sentence that says what is not protected.
pub(crate) fn describe_gaps(gaps: &[Gap]) -> String {
    let describe = |gap: &Gap| match gap {
        Gap::Files => "read and change your files (and run kplc)",
        Gap::FileAttributes => "change the permissions and times of your files",
        Gap::Network => "use the network",
        Gap::Signals => "signal other processes",
        Gap::Limits => "use any amount of memory, processes or disk space",
        Gap::DetachedProcesses => "leave processes running",
    };
    format!("on this system, students' code can {}", listed(gaps.iter().map(|gap| describe(gap).to_owned()), "and"))
}

pub(super) fn review_of(violation: Violation) -> Review {
    const READ_THE_CODE: &str = "Read its code and its Makefile.";
    match violation {
        Violation::File => Review::new(
            "the sandbox refused it access to a file",
            "Read its code and its Makefile. If the build needs a folder of yours, add --allow-read DIR.",
        ),
        Violation::Network => Review::new("it tried to use the network, which the sandbox refused", READ_THE_CODE),
        Violation::Signal => {
            Review::new("it tried to signal another process, which the sandbox refused", READ_THE_CODE)
        }
        Violation::Limit(resource) => {
            let next_step = match resource {
                Resource::Memory(_) => "Look for a loop that never ends, or raise the limit with --memory.",
                _ => READ_THE_CODE,
            };
            Review::new(format!("the sandbox stopped it, since it {}", describe_limit(resource)), next_step)
        }
    }
}

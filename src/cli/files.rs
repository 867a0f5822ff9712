//! What the commands that change programs share: finding the files, showing a change, and saving it.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::console::is_standard_input;
use crate::platform::expand_wildcards;
use crate::printing::diff::unified;
use crate::printing::escape::{printable_lines, visible};
use crate::printing::words::counted;
use crate::source::{ReadError, Source, find_programs, is_litter, rewrite};

/// A file to read, or a place where none could be found.
pub(super) type Input = Result<PathBuf, (PathBuf, ReadError)>;

pub(super) fn path_of(input: &Input) -> &Path {
    input.as_ref().unwrap_or_else(|(path, _)| path)
}

/// The files named and the programs in the folders named, each once, in path order.
pub(super) fn expand(paths: &[PathBuf]) -> Vec<Input> {
    let mut inputs = Vec::new();
    for argument in paths {
        match matches_of(argument) {
            Ok(paths) => inputs.extend(paths.into_iter().flat_map(programs_at)),
            Err(error) => inputs.push(Err((argument.clone(), error.into()))),
        }
    }
    inputs.sort_unstable_by(|one, other| path_of(one).as_os_str().cmp(path_of(other).as_os_str()));
    inputs.dedup_by(|one, other| path_of(one).as_os_str() == path_of(other).as_os_str());
    inputs
}

fn programs_at(path: PathBuf) -> Vec<Input> {
    if !is_standard_input(&path) && path.is_dir() { find_programs(&path) } else { vec![Ok(path)] }
}

/// The paths that the arguments stand for, after any wildcards are expanded.
pub(super) fn all_matches(arguments: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let expand = |path: &PathBuf| matches_of(path).map_err(|error| format!("cannot find {}: {error}", path.display()));
    Ok(arguments.iter().map(expand).collect::<Result<Vec<_>, _>>()?.concat())
}

fn matches_of(argument: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = expand_wildcards(argument);
    // A lock file is read only if the user has named it.
    paths.retain(|path| path == argument || !path.file_name().is_some_and(is_litter));
    if paths.is_empty() {
        Err(io::Error::new(io::ErrorKind::NotFound, "nothing matches this pattern"))
    } else {
        Ok(paths)
    }
}

/// Saves a program as its file was stored. The warning or the error is a line for standard error.
pub(super) fn save_program(path: &Path, new: &Source) -> Result<Option<String>, String> {
    let name = new.name();
    let bytes =
        new.to_bytes().ok_or_else(|| io::Error::other("its encoding is damaged, and saving it would lose text"));
    let links = bytes.and_then(|bytes| rewrite(path, &bytes));
    let links = links.map_err(|error| format!("error: {name} was not changed: {error}"))?;
    Ok((links > 0).then(|| {
        format!("warning: {name} is now a file of its own; the old text stays in {}", counted(links, "other hard link"))
    }))
}

pub(super) struct Diff {
    /// For standard output.
    pub bytes: Vec<u8>,
    /// A line for standard error, if `patch -p0` cannot apply it.
    pub warning: Option<String>,
}

pub(super) fn diff(path: &Path, old: &Source, new: &Source) -> Diff {
    let is_file = !is_standard_input(path);
    let inside = is_file.then(|| name_in_current_folder(path)).flatten();
    let name = inside.as_deref().unwrap_or(old.name().as_bytes());
    let readable = || {
        let [old, new] = [old, new].map(|source| source.text().replace("\r\n", "\n").replace('\r', "\n"));
        printable_lines(&String::from_utf8_lossy(&unified(name, old.as_bytes(), new.as_bytes()))).into_bytes()
    };
    let (bytes, problem) = match exact_diff(name, old, new) {
        // A terminal could not show the bytes of a legacy code page.
        Ok(bytes) if str::from_utf8(&bytes).is_err() && io::stdout().is_terminal() => (readable(), None),
        Ok(bytes) => (bytes, (is_file && inside.is_none()).then_some("the file is outside the current folder")),
        Err(problem) => (readable(), Some(problem)),
    };
    Diff { bytes, warning: problem.map(|why| format!("warning: the diff of {} will not apply: {why}", old.name())) }
}

/// The diff of the files' bytes, or why there can be none.
fn exact_diff(name: &[u8], old: &Source, new: &Source) -> Result<Vec<u8>, &'static str> {
    let (Some(old_bytes), Some(new_bytes), false) = (old.to_bytes(), new.to_bytes(), old.is_utf16()) else {
        return Err("the file is not saved as UTF-8");
    };
    let bytes = unified(name, &old_bytes, &new_bytes);
    let is_harmless = |c: char| visible(c) == c || matches!(c, '\t' | '\n' | '\x0b' | '\x0c' | '\x1a');
    match String::from_utf8_lossy(&bytes).replace("\r\n", "\n").chars().find(|&c| !is_harmless(c)) {
        None => Ok(bytes),
        Some('\r') => Err("the file has lines that end in CR alone"),
        Some(_) => Err("it shows the file's control characters as symbols"),
    }
}

/// A name with `./` or `..`, an absolute path and a symbolic link are each refused by `patch` or by `git apply`.
fn name_in_current_folder(path: &Path) -> Option<Vec<u8>> {
    let (file, folder) = (path.canonicalize().ok()?, Path::new(".").canonicalize().ok()?);
    let parts: Vec<&[u8]> = file.strip_prefix(folder).ok()?.iter().map(|part| part.as_encoded_bytes()).collect();
    Some(parts.join(&b'/'))
}

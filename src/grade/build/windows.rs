//! Supplies what code that was written on Windows expects.

use std::fs;
use std::io;
use std::path::Path;

use crate::grade::intake::Project;

const EXTRAS: &str = "windows_functions.h";
const HEADERS: [(&str, &str); 6] = [
    ("curses.h", include_str!("include/curses.h")),
    ("kplc_debug.h", include_str!("include/kplc_debug.h")),
    ("conio.h", include_str!("include/conio.h")),
    ("io.h", include_str!("include/io.h")),
    ("windows.h", include_str!("include/windows.h")),
    (EXTRAS, include_str!("include/windows_functions.h")),
];
/// Windows declares these in the standard headers. Each may also have `_` before it.
const FUNCTIONS: [&str; 9] =
    ["strupr", "strlwr", "strrev", "stricmp", "strcmpi", "strnicmp", "itoa", "getch", "fopen_s"];

pub(super) fn write_headers(folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)?;
    if cfg!(windows) {
        return Ok(());
    }
    HEADERS.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))
}

/// Only the functions that the linker missed are supplied, since students also write their own.
pub(super) fn flags_for_missing_functions(log: &[String], project: &Project) -> Vec<String> {
    let is_used = |name: &String| project.sources.iter().any(|file| file.calls_or_defines(name));
    let is_missed = |name: &str| log.iter().any(|line| line.contains(name) && !line.contains(" | "));
    // The type of its result stops the build before the linker.
    let names = FUNCTIONS.iter().filter(|&&name| is_missed(name) || name == "fopen_s" && is_missed("errno_t"));
    let spellings = names.flat_map(|&name| [(name.to_owned(), name), (format!("_{name}"), name)]);
    let mut flags: Vec<String> =
        spellings.filter(|it| is_used(&it.0)).map(|(used, name)| format!("-D{used}=windows_{name}")).collect();
    if flags.is_empty() || cfg!(windows) {
        return Vec::new();
    }
    flags.push(format!("-include{EXTRAS}"));
    flags
}

pub(super) fn is_our_flag(word: &str) -> bool {
    word.starts_with("-D") && word.contains("=windows_") || word.strip_prefix("-include") == Some(EXTRAS)
}

//! Supplies what code that was written on Windows expects.

use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::site::Site;
use crate::grade::intake::Project;

const EXTRAS: &str = "windows_functions.h";
const HEADERS: [(&str, &str); 5] = [
    ("conio.h", include_str!("include/conio.h")),
    ("io.h", include_str!("include/io.h")),
    ("windows.h", include_str!("include/windows.h")),
    ("Windows.h", include_str!("include/windows.h")),
    (EXTRAS, include_str!("include/windows_functions.h")),
];
/// Windows declares these in the standard headers. Each may also have `_` before it.
const FUNCTIONS: [&str; 9] =
    ["strupr", "strlwr", "strrev", "stricmp", "strcmpi", "strnicmp", "itoa", "getch", "fopen_s"];

pub(super) fn write_headers(folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)?;
    HEADERS.iter().filter(|_| !cfg!(windows)).try_for_each(|(name, text)| fs::write(folder.join(name), text))
}

/// On Windows `#include "Token.h"` finds token.h. Here a file of that name is made, which includes the real one.
pub(super) fn mend_includes(project: &Project, site: &Site) {
    for file in project.sources.iter().chain(&project.headers) {
        let is_missing = |name: &&str| !name.contains('/') && !file.path.with_file_name(name).exists();
        for name in file.includes().filter(is_missing) {
            let meant = name.rsplit('\\').next().unwrap_or(name);
            let is_meant =
                |path: &&PathBuf| path.file_name().is_some_and(|real| real != name && real.eq_ignore_ascii_case(meant));
            if let Some(real) = project.headers.iter().map(|header| &header.path).find(is_meant)
                && !cfg!(windows)
            {
                // A name that no file can bear is left for the C compiler to report.
                let _ = fs::write(site.headers().join(name), format!("#include \"{}\"\n", real.display()));
            }
        }
    }
}

/// Only the functions that the linker missed are supplied, since students also write their own.
pub(super) fn flags_for_missing_functions(log: &[String], project: &Project, headers: &Path) -> Vec<OsString> {
    let is_used = |name: &String| project.sources.iter().any(|file| file.calls_or_defines(name));
    let is_missed = |name: &str| log.iter().any(|line| line.contains(name));
    // The type of its result stops the build before the linker.
    let names = FUNCTIONS.iter().filter(|&&name| is_missed(name) || name == "fopen_s" && is_missed("errno_t"));
    let spellings = names.flat_map(|&name| [(name.to_owned(), name), (format!("_{name}"), name)]);
    let mut flags: Vec<OsString> =
        spellings.filter(|it| is_used(&it.0)).map(|(used, name)| format!("-D{used}=windows_{name}").into()).collect();
    if flags.is_empty() || cfg!(windows) {
        return Vec::new();
    }
    flags.extend(["-include".into(), headers.join(EXTRAS).into()]);
    flags
}

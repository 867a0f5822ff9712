//! Corrects `#include` lines that only work on Windows and macOS, where file names ignore letter case.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::sources::{CFile, Include};

/// The headers of C and POSIX that coursework uses, and those of Windows that the grader supplies.
const SYSTEM_HEADERS: &str = "assert.h complex.h ctype.h errno.h float.h inttypes.h iso646.h limits.h locale.h math.h \
    setjmp.h signal.h stdarg.h stdbool.h stddef.h stdint.h stdio.h stdlib.h string.h time.h wchar.h wctype.h \
    dirent.h fcntl.h malloc.h memory.h strings.h unistd.h sys/stat.h sys/time.h sys/types.h conio.h io.h windows.h";

/// Rewrites the files of the copy. Every line keeps its number.
pub(super) fn correct_includes(files: &mut [CFile]) {
    let mut by_name: HashMap<String, Vec<PathBuf>> = HashMap::default();
    for file in files.iter() {
        let name = file.path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        by_name.entry(name).or_default().push(file.path.clone());
    }
    for file in files {
        let mut edits = Vec::new();
        for include in file.includes() {
            if let Some(name) = real_name(&include, &file.path, &by_name)
                && name != include.name
            {
                let written = |name| if include.is_quoted { format!("\"{name}\"") } else { format!("<{name}>") };
                edits.push((written(include.name), written(&name)));
            }
        }
        // A file that cannot be changed is left for the C compiler to report.
        if !edits.is_empty()
            && rewrite(&file.path, &edits).is_ok()
            && let Some(corrected) = CFile::read(file.path.clone())
        {
            *file = corrected;
        }
    }
}

/// The name with `/` between its components, and in the letter case of the nearest file that it can mean.
fn real_name(include: &Include, includer: &Path, by_name: &HashMap<String, Vec<PathBuf>>) -> Option<String> {
    let components: Vec<&str> = include.name.split(['/', '\\']).filter(|part| !part.is_empty()).collect();
    let lower_case = components.join("/").to_lowercase();
    let system_header = SYSTEM_HEADERS.split(' ').find(|&header| header == lower_case).map(str::to_owned);
    if system_header.is_some() && !include.is_quoted || include.name.starts_with('/') {
        return system_header;
    }
    let (dots, names) =
        components.split_at(components.iter().rposition(|it| [".", ".."].contains(it)).map_or(0, |at| at + 1));
    let spelling_in = |path: &Path| {
        let all: Vec<&str> = path.iter().filter_map(|part| part.to_str()).collect();
        let real = all.get(all.len().checked_sub(names.len())?..)?;
        let is_meant = real.iter().zip(names).all(|(real, written)| real.to_lowercase() == written.to_lowercase());
        is_meant.then(|| [dots, real].concat().join("/"))
    };
    let distance = |path: &Path| (includer.ancestors().position(|above| path.starts_with(above)), path.iter().count());
    let namesakes = by_name.get(&components.last()?.to_lowercase()).into_iter().flatten();
    let spellings = namesakes.filter_map(|path| Some((distance(path), spelling_in(path)?)));
    let nearest = spellings.min_by_key(|(distance, name)| (*distance, name != include.name));
    nearest.map(|(_, name)| name).or(system_header)
}

/// Works on bytes, since the file may be in any encoding.
fn rewrite(path: &Path, edits: &[(String, String)]) -> std::io::Result<()> {
    let find = |line: &[u8], text: &str| line.windows(text.len()).position(|window| window == text.as_bytes());
    let mut corrected = Vec::new();
    for line in std::fs::read(path)?.split_inclusive(|&byte| byte == b'\n') {
        match edits.iter().find_map(|(old, new)| Some((find(line, old)?, old, new))) {
            Some((at, old, new)) if line[..at].trim_ascii_end().ends_with(b"include") => {
                corrected.extend([&line[..at], new.as_bytes(), &line[at + old.len()..]].concat());
            }
            _ => corrected.extend(line),
        }
    }
    std::fs::write(path, corrected)
}

#[test]
fn an_include_gets_the_spelling_of_the_nearest_file() {
    let paths = |paths: &[&str]| paths.iter().map(PathBuf::from).collect();
    let by_name = HashMap::from_iter([
        ("token.h".to_owned(), paths(&["/s/lab1/Token.h", "/s/lab2/include/token.h"])),
        ("string.h".to_owned(), paths(&["/s/lab2/String.h"])),
    ]);
    for (name, is_quoted, real) in [
        ("Token.h", true, Some("token.h")),
        ("..\\Include\\Token.H", true, Some("../include/token.h")),
        ("TOKEN.h", false, Some("token.h")),
        ("string.h", true, Some("String.h")),
        ("String.h", false, Some("string.h")),
        ("StdIO.h", true, Some("stdio.h")),
        ("sys\\types.h", false, Some("sys/types.h")),
        ("X11/Xlib.h", false, None),
        ("", true, None),
    ] {
        let found = real_name(&Include { name, is_quoted }, Path::new("/s/lab2/src/main.c"), &by_name);
        assert_eq!(found.as_deref(), real, "{name}");
    }
}

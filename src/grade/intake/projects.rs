//! Finds the projects in a submission.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::archive::archive_stem;
use super::files::{files_under, has_extension};
use super::includes::correct_includes;
use super::path_filter::narrow;
use super::sources::{CFile, Role};
use crate::source::is_litter;

const MAKEFILES: [&str; 3] = ["GNUmakefile", "makefile", "Makefile"];
const CMAKE_LISTS: &str = "CMakeLists.txt";
/// Every edition of the course has these names, and its interpreter and warm-up exercises have neither.
const SIGNS_OF_A_COMPILER: [&str; 2] = ["TK_IDENT", "KW_PROGRAM"];
/// A state of the machine, which compilers never mention.
const SIGN_OF_AN_INTERPRETER: &str = "PS_ACTIVE";
const INTERPRETER_FILES: [&str; 2] = ["vm", "kplrun"];

/// A folder with a build file or a `main`.
pub(crate) struct Project {
    pub folder: PathBuf,
    pub makefile: Option<PathBuf>,
    pub has_cmake_lists: bool,
    pub sources: Vec<CFile>,
    /// All those of the submission, the nearest first.
    pub headers: Vec<CFile>,
}

impl Project {
    /// Its sources, and the headers in its folder.
    pub fn files(&self) -> impl Iterator<Item = &CFile> {
        self.sources.iter().chain(self.headers.iter().filter(|header| header.path.starts_with(&self.folder)))
    }

    /// The headers outside its folder that it includes, perhaps through others.
    pub fn outside_headers(&self) -> Vec<&CFile> {
        let mut found: Vec<&CFile> = self.files().collect();
        let (own, mut read) = (found.len(), 0);
        while let Some(&file) = found.get(read) {
            for header in file.includes().filter_map(|include| self.header_for(include.name, file)) {
                if found.iter().all(|other| other.path != header.path) {
                    found.push(header);
                }
            }
            read += 1;
        }
        found.split_off(own)
    }

    /// The one at that path from the `includer`, or else the nearest of that name, which a `-I` may lead to.
    fn header_for(&self, name: &str, includer: &CFile) -> Option<&CFile> {
        let file_name = Path::new(name).file_name()?;
        let mut namesakes = self.headers.iter().filter(|header| header.path.ends_with(file_name));
        let beside = includer.path.with_file_name(name).canonicalize().ok();
        let is_beside = |header: &&CFile| beside.is_some() && header.path.canonicalize().ok() == beside;
        namesakes.clone().find(is_beside).or_else(|| namesakes.next())
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        !self.sources.is_empty() && self.files().map(|file| &file.code).eq(other.files().map(|file| &file.code))
    }

    pub fn is_compiler(&self) -> bool {
        self.sources.iter().any(|file| SIGNS_OF_A_COMPILER.iter().any(|sign| file.code.contains(sign)))
    }

    /// Whether it has the course's stack machine. A compiler may have it too, as a second program.
    pub fn has_interpreter(&self) -> bool {
        let has_its_name = |file: &CFile| {
            file.path.file_stem().is_some_and(|stem| INTERPRETER_FILES.iter().any(|it| stem.eq_ignore_ascii_case(it)))
        };
        self.sources.iter().any(|file| has_its_name(file) || file.code.contains(SIGN_OF_AN_INTERPRETER))
    }
}

/// The projects at any depth in the copy of a submission, in the order of their paths.
pub(crate) fn find_projects(top: &Path) -> Vec<Project> {
    let files: Vec<PathBuf> = files_under(top).collect();
    let mut c_files: Vec<CFile> = files.iter().cloned().filter_map(CFile::read).collect();
    correct_includes(&mut c_files);
    let (headers, sources): (Vec<_>, Vec<_>) = c_files.into_iter().partition(|file| file.role == Role::Header);
    let with_build_file: BTreeSet<&Path> =
        files.iter().filter(|path| is_build_file(path)).filter_map(|path| path.parent()).collect();
    let with_main: BTreeSet<&Path> =
        sources.iter().filter(|file| file.has_main()).filter_map(|file| file.path.parent()).collect();
    let build_folder_of = |folder: &Path| folder.ancestors().find_map(|above| with_build_file.get(above));
    // A build file owns the sources below it.
    let mut owners = with_build_file.clone();
    owners.extend(with_main.iter().filter(|folder| build_folder_of(folder).is_none()));
    // Without a `main` the build will fail, and its log will tell the student why.
    if owners.is_empty() && !sources.is_empty() {
        owners.insert(top);
    }
    // If it is above several programs, as at the top of a repository, each of them is a project as well.
    let has_sibling = |folder: &&&Path| {
        with_main.iter().any(|other| other != *folder && build_folder_of(other) == build_folder_of(folder))
    };
    let folders: BTreeSet<&Path> = owners.iter().chain(with_main.iter().filter(has_sibling)).copied().collect();
    let project = |&folder: &&Path| {
        let owners = if owners.contains(folder) { &owners } else { &folders };
        let mut sources: Vec<&CFile> = sources.iter().filter(|file| file.path.starts_with(folder)).collect();
        narrow(&mut sources, |file| file.path.ancestors().find(|above| owners.contains(above)) == Some(folder));
        let mut headers = headers.clone();
        headers.sort_by_cached_key(|header| folder.ancestors().position(|above| header.path.starts_with(above)));
        Project {
            folder: folder.to_owned(),
            makefile: MAKEFILES.iter().map(|name| folder.join(name)).find(|path| path.is_file()),
            has_cmake_lists: folder.join(CMAKE_LISTS).is_file(),
            sources: sources.into_iter().cloned().collect(),
            headers,
        }
    };
    folders.iter().map(project).collect()
}

/// Whether a folder is no project itself, and holds several archives or folders of code.
pub(crate) fn holds_several_submissions(folder: &Path) -> bool {
    let is_code = |path: &Path| has_extension(path, "c cpp") || is_build_file(path);
    let is_work = |path: PathBuf| is_code(&path) || archive_stem(&path.to_string_lossy()).is_some();
    let entries = folder.read_dir().into_iter().flatten().flatten().filter(|entry| !is_litter(&entry.file_name()));
    let entries: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    // Students often leave an archive beside the folder that it was made from.
    let is_packed_copy =
        |path: &Path| archive_stem(&path.to_string_lossy()).is_some_and(|stem| Path::new(stem).is_dir());
    let works = entries.iter().filter(|it| !is_packed_copy(it) && files_under(it).any(is_work));
    !entries.iter().any(|it| is_code(it)) && works.count() > 1
}

fn is_build_file(path: &Path) -> bool {
    MAKEFILES.iter().chain([&CMAKE_LISTS]).any(|name| path.ends_with(name))
}

#[test]
fn a_project_knows_the_headers_that_it_includes_from_elsewhere() {
    let top = tempfile::tempdir().unwrap();
    for (path, code) in [
        ("exam/src/main.c", "#include \"own.h\"\n#include \"../../new/codegen.h\"\n#include <stdio.h>\nint main() {}"),
        ("exam/src/own.h", "#include \"token.h\""),
        ("exam/include/token.h", ""),
        ("exam/include/codegen.h", ""),
        ("exam/include/unused.h", ""),
        ("new/codegen.h", "#include \"instructions.h\""),
        ("new/instructions.h", "#include \"codegen.h\""),
        ("new/token.h", ""),
    ] {
        let path = top.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, code).unwrap();
    }
    let projects = find_projects(top.path());
    let found: Vec<&Path> = projects[0].outside_headers().into_iter().map(|it| it.path.as_path()).collect();
    assert_eq!(found, ["new/codegen.h", "exam/include/token.h", "new/instructions.h"].map(|it| top.path().join(it)));
}

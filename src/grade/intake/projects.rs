//! Finds the projects in a submission, and the one that is meant.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::sources::{CFile, Role};
use super::{Trouble, Wish, Workspace, archive_stem, files_under, has_ending};
use crate::grade::marks::Choice;
use crate::source::is_litter;

const MAKEFILES: [&str; 3] = ["GNUmakefile", "makefile", "Makefile"];
const CMAKE_LISTS: &str = "CMakeLists.txt";
/// Every edition of the course has these names, and its interpreter and warm-up exercises have neither.
const SIGNS_OF_A_COMPILER: [&str; 2] = ["TK_IDENT", "KW_PROGRAM"];

/// A folder with a build file, or with a `main` and no build file above it.
pub(crate) struct Project {
    pub folder: PathBuf,
    pub makefile: Option<PathBuf>,
    pub has_cmake_lists: bool,
    pub sources: Vec<CFile>,
    /// All those of the submission, the nearest first.
    pub headers: Vec<CFile>,
    pub(super) is_compiler: bool,
}

impl Project {
    fn has_build_file(&self) -> bool {
        self.makefile.is_some() || self.has_cmake_lists
    }

    fn is_part_of(&self, other: &Self) -> bool {
        other.has_build_file() && self.folder != other.folder && self.folder.starts_with(&other.folder)
    }

    fn is_copy_of(&self, other: &Self) -> bool {
        let own_code = |project: &Self| -> Vec<String> {
            let headers = project.headers.iter().filter(|header| header.path.starts_with(&project.folder));
            project.sources.iter().chain(headers).map(|file| file.code.clone()).collect()
        };
        !self.sources.is_empty() && own_code(self) == own_code(other)
    }
}

pub(super) fn find(top: &Path) -> Vec<Project> {
    let files: Vec<PathBuf> = files_under(top).collect();
    let (headers, sources): (Vec<_>, Vec<_>) =
        files.iter().cloned().filter_map(CFile::read).partition(|file| file.role == Role::Header);
    let built: BTreeSet<&Path> =
        files.iter().filter(|path| is_build_file(path)).filter_map(|path| path.parent()).collect();
    let with_main = sources.iter().filter(|file| file.has_main()).filter_map(|file| file.path.parent());
    let loose = with_main.filter(|folder| !folder.ancestors().any(|above| built.contains(above)));
    let mut folders: BTreeSet<&Path> = loose.chain(built.iter().copied()).collect();
    // Without a `main` the build will fail, and its log will tell the student why.
    if folders.is_empty() && !sources.is_empty() {
        folders.insert(top);
    }
    let project = |&folder: &&Path| {
        let below = || sources.iter().filter(|file| file.path.starts_with(folder));
        let is_own = |file: &&CFile| file.path.ancestors().find(|above| folders.contains(above)) == Some(folder);
        let has_own = below().any(|file| is_own(&file));
        let sources: Vec<CFile> = below().filter(|file| !has_own || is_own(file)).cloned().collect();
        let mut headers = headers.clone();
        headers.sort_by_key(|header| folder.ancestors().position(|above| header.path.starts_with(above)));
        Project {
            folder: folder.to_owned(),
            makefile: MAKEFILES.iter().map(|name| folder.join(name)).find(|path| path.is_file()),
            has_cmake_lists: folder.join(CMAKE_LISTS).is_file(),
            is_compiler: sources.iter().any(|file| SIGNS_OF_A_COMPILER.iter().any(|sign| file.code.contains(sign))),
            sources,
            headers,
        }
    };
    folders.iter().map(project).collect()
}

/// Whether a folder is no project itself, and holds several archives or folders of code.
pub(crate) fn holds_several_submissions(folder: &Path) -> bool {
    let is_code = |path: &Path| has_ending(path, "c cpp") || is_build_file(path);
    let is_work = |path: PathBuf| is_code(&path) || archive_stem(&path.to_string_lossy()).is_some();
    let entries = folder.read_dir().into_iter().flatten().flatten().filter(|entry| !is_litter(&entry.file_name()));
    let entries: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    !entries.iter().any(|it| is_code(it)) && entries.iter().filter(|it| files_under(it).any(is_work)).count() > 1
}

fn is_build_file(path: &Path) -> bool {
    MAKEFILES.iter().chain([&CMAKE_LISTS]).any(|name| path.ends_with(name))
}

impl Workspace {
    /// Each wish that fits some of the projects rules out the others. `None` if there is no project.
    pub fn choose(&mut self, projects: Vec<Project>, wishes: &[Wish]) -> Result<Option<Project>, Trouble> {
        let mut left: Vec<usize> = (0..projects.len()).collect();
        let narrow = |left: &mut Vec<usize>, keeps: &dyn Fn(&Project) -> bool| {
            if left.iter().any(|&index| keeps(&projects[index])) {
                left.retain(|&index| keeps(&projects[index]));
            }
        };
        for wish in wishes {
            narrow(&mut left, &|project| wish.fits(&self.place_of(&project.folder)));
        }
        narrow(&mut left, &|project| project.is_compiler);
        narrow(&mut left, &|project| !project.sources.is_empty());
        let rivals = left.clone();
        narrow(&mut left, &|project| !rivals.iter().any(|&other| project.is_part_of(&projects[other])));
        let Some(&chosen) = left.first() else { return Ok(None) };
        if !left[1..].iter().all(|&other| projects[other].is_copy_of(&projects[chosen])) {
            let names = self.show_all(left.iter().map(|&index| &*projects[index].folder));
            return Err(Trouble::Student(format!("several projects could be meant: {names}; choose with --project")));
        }
        let (project, mut others): (Vec<_>, Vec<_>) = projects.into_iter().zip(0..).partition(|it| it.1 == chosen);
        others.retain(|(other, _)| !other.sources.is_empty());
        if !others.is_empty() {
            let names = self.show_all(others.iter().map(|(other, _)| &*other.folder));
            self.choices.push(Choice::doubtful(format!("passed over {names}; --project chooses another project")));
        }
        Ok(project.into_iter().next().map(|(project, _)| project))
    }
}

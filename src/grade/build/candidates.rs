//! Chooses the projects of a submission that may be meant, and the program among those that a build made.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::grade::intake::{CFile, Extent, PathFilter, Place, Project, Submission, Workspace, narrow};
use crate::lab::Stage;

pub(super) const INTERPRETER_NAMES: &[&str] = &["kplrun", "interpreter", "vm"];

/// A project that may be the one to mark.
#[derive(Clone)]
pub(crate) struct Candidate {
    /// Its folder, as the student knows it.
    pub name: String,
    /// The value of `--project` that chooses it for this student.
    pub filter: String,
    pub(super) folder: PathBuf,
    pub(super) project: Option<Arc<Project>>,
}

impl Candidate {
    pub(super) fn new(folder: &Path, project: Option<Arc<Project>>, workspace: &Workspace) -> Self {
        let path = workspace.path_for_filters(folder);
        let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
        let filter = parts.join("/") + if folder == workspace.folder { "/." } else { "" };
        Self { name: workspace.show(folder), filter, folder: folder.to_owned(), project }
    }

    /// For a submission that is not copied.
    pub(super) fn own_folder(submission: &Submission) -> Self {
        let (name, filter) = ("the top folder".to_owned(), format!("{}/.", submission.name));
        Self { name, filter, folder: submission.path.clone(), project: None }
    }

    /// Its own C files and headers.
    pub fn files(&self) -> impl Iterator<Item = &CFile> {
        self.project.iter().flat_map(|project| project.files())
    }

    /// The headers that it includes from other folders of the submission.
    pub fn outside_headers(&self) -> impl Iterator<Item = &CFile> {
        self.project.iter().flat_map(|project| project.outside_headers())
    }
}

/// Each preference that some of the projects meet rules out the others. Of identical projects, the first is kept.
pub(super) fn candidates(projects: &[Arc<Project>], filters: &[PathFilter], workspace: &Workspace) -> Vec<Candidate> {
    let mut left: Vec<&Arc<Project>> = projects.iter().collect();
    let apply_filters = |left: &mut Vec<&Arc<Project>>, place| {
        for filter in filters {
            for extent in [Extent::WholeName, Extent::PartOfName] {
                narrow(left, |project| filter.matches(&workspace.path_for_filters(&project.folder), extent, place));
            }
        }
    };
    apply_filters(&mut left, Place::Anywhere);
    let submission = workspace.path_for_filters(&workspace.folder);
    let wants_top_folder = filters.iter().filter(|filter| filter.names_top_folder_of(&submission)).count() > 0;
    if wants_top_folder {
        // An archive may wrap it in other folders.
        narrow(&mut left, |project| projects.iter().all(|other| other.folder.starts_with(&project.folder)));
    }
    narrow(&mut left, |project| project.is_compiler());
    narrow(&mut left, |project| !project.sources.is_empty());
    apply_filters(&mut left, Place::AtEnd);
    let mut candidates: Vec<Candidate> = Vec::new();
    for (index, &project) in left.iter().enumerate() {
        if !left[..index].iter().any(|earlier| project.is_copy_of(earlier)) {
            candidates.push(Candidate::new(&project.folder, Some(project.clone()), workspace));
        }
    }
    candidates
}

pub(super) fn compiler_names(stage: Stage) -> &'static [&'static str] {
    match stage {
        Stage::Scanner => &["scanner", "kplc", "main"],
        Stage::Parser => &["parser", "kplc", "main"],
        _ => &["kplc", "compiler", "main", "parser"],
    }
}

/// Prefers the programs that a filter names, then those with a usual name, then those that a filter names in part.
pub(super) fn narrow_programs(programs: &mut Vec<PathBuf>, filters: &[PathFilter], usual_names: &[&str]) {
    let usual_names: Vec<PathFilter> = usual_names.iter().copied().map(PathFilter::new).collect();
    let whole = filters.iter().chain(&usual_names).map(|filter| (filter, Extent::WholeName));
    for (filter, extent) in whole.chain(filters.iter().map(|filter| (filter, Extent::PartOfName))) {
        narrow(programs, |program| filter.matches(&program.with_extension(""), extent, Place::AtEnd));
    }
}

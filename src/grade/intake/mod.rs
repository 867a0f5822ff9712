//! Takes a submission as it was handed in, and makes a clean copy of it in a temporary folder.

mod archive;
mod compression;
mod copy;
mod course_site;
mod error;
mod files;
mod includes;
mod notes;
mod path_filter;
mod projects;
mod sources;
mod submission;
mod versions;
mod workspace;

pub(super) use archive::{archive_stem, is_archive};
pub(super) use copy::{Binaries, CopyOptions, OutsideLinks};
pub(super) use error::IntakeError;
pub(super) use files::{files_under, is_inside, temporary_folder};
pub(super) use notes::Notes;
pub(crate) use path_filter::PathFilter;
pub(super) use path_filter::{Extent, Place, narrow};
pub(crate) use projects::holds_several_submissions;
pub(super) use projects::{Project, find_projects};
pub(super) use sources::{CFile, Role, without_comments};
pub(super) use submission::UniqueNames;
pub(crate) use submission::{Roster, Submission};
pub(super) use versions::older_versions;
pub(super) use workspace::Workspace;

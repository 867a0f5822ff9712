//! The value of `--project`: a name by which the teacher picks a project, an archive or a program.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::archive::archive_stem;

/// As the last component of a filter, this names a submission's top folder.
const TOP_FOLDER: &str = ".";

pub(crate) struct PathFilter {
    pub text: String,
    components: Vec<String>,
    has_matched: AtomicBool,
}

/// How much of a name the last component of a filter must match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    WholeName,
    PartOfName,
}

/// Where in a path the match must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Anywhere,
    AtEnd,
}

impl PathFilter {
    pub fn new(text: &str) -> Self {
        let all: Vec<&str> = text.split(['/', '\\']).filter(|part| !part.is_empty()).collect();
        let kept = all.iter().enumerate().filter(|&(index, &part)| part != TOP_FOLDER || index + 1 == all.len());
        let components = kept.map(|(_, part)| normalized(part)).collect();
        Self { text: text.to_owned(), components, has_matched: AtomicBool::new(false) }
    }

    /// Whether the filter's components occur in a row in `path`, which starts with the name of the submission.
    pub(in crate::grade) fn matches(&self, path: &Path, extent: Extent, place: Place) -> bool {
        let path: Vec<String> = path.iter().map(|part| normalized(&part.to_string_lossy())).collect();
        let Some((last, parents)) = self.components.split_last() else { return false };
        let matches_at = |index: usize| {
            // Part of the submission's own name would match all of its projects, and so say nothing.
            let is_part = extent == Extent::PartOfName && index > 0 && last != TOP_FOLDER;
            let is_same = if is_part { path[index].contains(last) } else { path[index] == *last };
            is_same && path[..index].ends_with(parents)
        };
        let first = if place == Place::AtEnd { path.len().saturating_sub(1) } else { 0 };
        self.record((first..path.len()).any(matches_at))
    }

    /// Whether the filter is `.`, or the name of this submission followed by `/.`.
    pub(in crate::grade) fn names_top_folder_of(&self, submission: &Path) -> bool {
        let top = [normalized(&submission.to_string_lossy()), TOP_FOLDER.to_owned()];
        self.record(!self.components.is_empty() && top.ends_with(&self.components))
    }

    fn record(&self, is_match: bool) -> bool {
        self.has_matched.fetch_or(is_match, Ordering::Relaxed);
        is_match
    }

    /// In any submission so far.
    pub fn has_matched(&self) -> bool {
        self.has_matched.load(Ordering::Relaxed)
    }
}

/// Letter case, accents and the extension of an archive do not count.
fn normalized(name: &str) -> String {
    deunicode::deunicode(archive_stem(name).unwrap_or(name)).to_lowercase()
}

/// Keeps the preferred items, or all of them if none is preferred.
pub(crate) fn narrow<T>(items: &mut Vec<T>, is_preferred: impl Fn(&T) -> bool) {
    if items.iter().any(&is_preferred) {
        items.retain(is_preferred);
    }
}

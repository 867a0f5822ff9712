//! Divides a course site's download of a whole class among its students, by the names of its files.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use walkdir::WalkDir;

use super::archive::list_zip;
use super::sources::Role;
use super::versions::version_number;
use crate::source::is_litter;

/// Enough for two enclosing folders and Teams' `Submitted files/NAME/TASK/Version N`.
const DEPTH_SEARCHED: usize = 6;
const TEAMS_FOLDER: &str = "Submitted files";

/// A file or folder of a download that is one student's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub in_download: PathBuf,
    /// Empty for a folder whose files go to the top of the student's copy.
    pub in_copy: PathBuf,
}

pub(super) struct Download {
    /// Each with a name that no other has.
    pub students: Vec<(String, Vec<Part>)>,
    pub other_files: Vec<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Student {
    name: String,
    /// The site's number for the student, if the download has it.
    id: String,
}

/// Whose an entry is, and the name that the student gave it. That name is empty for the student's own folder.
type Owner = (Student, String);

impl Download {
    /// `None` if the folder or zip is not such a download.
    pub fn read(path: &Path) -> Option<Self> {
        let mut entries = if path.is_dir() {
            let entries = WalkDir::new(path).min_depth(1).max_depth(DEPTH_SEARCHED).into_iter();
            let entries = entries.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.file_name())).flatten();
            entries.filter_map(|entry| entry.path().strip_prefix(path).ok().map(Path::to_owned)).collect()
        } else if path.is_file() {
            list_zip(path)?
        } else {
            return None;
        };
        entries.retain(|entry| !entry.iter().any(is_hidden));
        Self::find(&entries, Path::new(""), path.ends_with(TEAMS_FOLDER))
    }

    /// Looks in `folder`, and then in the only folder inside it or the one of Teams.
    fn find(entries: &[PathBuf], folder: &Path, is_teams_folder: bool) -> Option<Self> {
        let below: Vec<&Path> = entries.iter().filter_map(|entry| entry.strip_prefix(folder).ok()).collect();
        let children: BTreeSet<&OsStr> = below.iter().filter_map(|path| path.iter().next()).collect();
        let is_version = |name: &OsStr| version_number(name).is_some();
        let with_versions = below.iter().filter(|path| path.iter().nth(2).is_some_and(is_version));
        let with_versions: HashSet<&OsStr> = with_versions.filter_map(|path| path.iter().next()).collect();
        // One folder with versions in it may be a single student's own.
        let is_teams = is_teams_folder || with_versions.len() > 1;
        let owner = |child: &OsStr| {
            let name = child.to_string_lossy();
            if is_teams {
                Some((Student { name: name.into_owned(), id: String::new() }, String::new()))
            } else {
                moodle_owner(&name).or_else(|| canvas_owner(&name))
            }
        };
        let (owned, others): (Vec<_>, Vec<_>) =
            children.iter().map(|child| (folder.join(child), owner(child))).partition(|(_, owner)| owner.is_some());
        if owned.len() > others.len() {
            let students = group(owned.into_iter().filter_map(|(path, owner)| Some((path, owner?))));
            return Some(Self { students, other_files: others.into_iter().map(|(path, _)| path).collect() });
        }
        let only = if children.len() == 1 { children.first() } else { None };
        let inner = children.get(OsStr::new(TEAMS_FOLDER)).or(only)?;
        let is_too_deep = folder.iter().count() >= DEPTH_SEARCHED;
        if is_too_deep { None } else { Self::find(entries, &folder.join(inner), *inner == TEAMS_FOLDER) }
    }
}

fn is_hidden(name: &OsStr) -> bool {
    is_litter(name) || name.as_encoded_bytes().starts_with(b".")
}

fn group(entries: impl Iterator<Item = (PathBuf, Owner)>) -> Vec<(String, Vec<Part>)> {
    let mut parts: BTreeMap<Student, Vec<Part>> = BTreeMap::new();
    for (in_download, (student, own_name)) in entries {
        let parts = parts.entry(student).or_default();
        // No file may replace another, or lead out of the copy.
        let is_usable =
            own_name.is_empty() || own_name != ".." && parts.iter().all(|it| it.in_copy != Path::new(&own_name));
        let in_copy = if is_usable { own_name.into() } else { in_download.file_name().unwrap_or_default().into() };
        parts.push(Part { in_download, in_copy });
    }
    let name = |student: &Student| {
        let has_namesake = parts.keys().any(|other| other.name == student.name && other != student);
        if has_namesake { format!("{}_{}", student.name, student.id) } else { student.name.clone() }
    };
    parts.iter().map(|(student, parts)| (name(student), parts.clone())).collect()
}

/// A student to whom several of these paths belong, as when a download was named with `/*`.
pub(super) fn student_with_several(paths: &[&PathBuf]) -> Option<String> {
    let names: BTreeSet<&str> = paths.iter().filter_map(|path| path.file_name()?.to_str()).collect();
    let mut seen = BTreeSet::new();
    let mut students = names.into_iter().filter_map(|name| moodle_owner(name).or_else(|| canvas_owner(name)));
    students.find(|(student, _)| !seen.insert(student.clone())).map(|(student, _)| student.name)
}

fn is_id(text: &str) -> bool {
    !text.is_empty() && !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A folder `NAME_ID_assignsubmission_file`, perhaps with a last `_`, or a file with its own name after that.
fn moodle_owner(entry: &str) -> Option<Owner> {
    let (student, rest) = entry.split_once("_assignsubmission_")?;
    let (name, id) = student.rsplit_once('_')?;
    let own_name = rest.split_once('_').map_or("", |(_, own_name)| own_name);
    is_id(id).then(|| (Student { name: name.to_owned(), id: id.to_owned() }, own_name.to_owned()))
}

/// A file `name_ID_FILEID_own name`, with `LATE_` before the ID if it was late. Typed text is `name_ID_text.html`.
fn canvas_owner(entry: &str) -> Option<Owner> {
    let words: Vec<&str> = entry.split('_').collect();
    let (name, rest) = words.split_at(words.iter().position(|word| is_id(word))?);
    let name = name.strip_suffix(&["LATE"]).or(name.strip_suffix(&["late"])).unwrap_or(name).join("_");
    let own_name = match rest {
        [_, typed @ ("text.html" | "link.html")] => (*typed).to_owned(),
        [_, file_id, own_name @ ..] if is_id(file_id) && !own_name.is_empty() => own_name.join("_"),
        _ => return None,
    };
    let is_name = !name.is_empty() && !name.contains(|c: char| c.is_uppercase() || c.is_ascii_digit());
    is_name.then(|| (Student { name, id: rest[0].to_owned() }, without_upload_number(own_name)))
}

/// Canvas calls a second upload of `token.h` `token-1.h`, which `#include` would not find.
fn without_upload_number(name: String) -> String {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    match stem.rsplit_once('-') {
        Some((original, number)) if is_id(number) && (Role::of(name.as_ref()).is_some() || original == "Makefile") => {
            format!("{original}{extension}")
        }
        _ => name,
    }
}

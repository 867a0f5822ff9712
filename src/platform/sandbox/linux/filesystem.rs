//! The Landlock rules: which files a submission may read and write.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use landlock::{
    ABI, Access, AccessFs, CompatLevel, Compatible, Ruleset, RulesetAttr, RulesetCreated, RulesetCreatedAttr,
    RulesetError, RulesetStatus, Scope, make_bitflags, path_beneath_rules,
};

use crate::platform::sandbox::policy::Policy;

/// An older kernel enforces the part that it knows.
const VERSION: ABI = ABI::V6;
/// Compilers, their libraries, and what the dynamic loader reads.
const SYSTEM: &str = "/usr /bin /sbin /lib /lib32 /lib64 /nix/store /gnu/store /etc/ld.so.cache /etc/ld.so.conf \
                      /etc/ld.so.conf.d /etc/localtime /dev/zero /dev/random /dev/urandom";

/// The real paths of all that may be read. Each is a file, or a folder with everything in it.
pub(super) fn readable_paths(policy: &Policy) -> Vec<PathBuf> {
    let hidden: Vec<PathBuf> = policy.hidden.iter().filter_map(|path| real_path(path)).collect();
    let hidden_files: Vec<(u64, u64)> = hidden.iter().filter_map(|path| file_identity(path)).collect();
    let roots = SYSTEM.split(' ').map(Path::new).chain(policy.readable.iter().map(PathBuf::as_path));
    let mut unvisited: Vec<PathBuf> = roots.filter_map(|path| path.canonicalize().ok()).collect();
    let mut readable = Vec::new();
    while let Some(path) = unvisited.pop() {
        if hidden.iter().any(|it| *it != path && it.starts_with(&path)) {
            // Landlock cannot make an exception inside a folder, so its other entries are admitted one by one.
            let entries = path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
            unvisited.extend(entries.filter(|entry| !entry.is_symlink() && !hidden.contains(entry)));
        } else if file_identity(&path).is_none_or(|file| !hidden_files.contains(&file)) {
            readable.push(path);
        }
    }
    readable.sort();
    readable.dedup_by(|inner, outer| inner.starts_with(outer));
    readable
}

/// The last component need not exist.
fn real_path(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
}

/// Is the same for every hard link to a file.
fn file_identity(path: &Path) -> Option<(u64, u64)> {
    path.metadata().ok().filter(|file| file.is_file()).map(|file| (file.dev(), file.ino()))
}

pub(super) fn ruleset(readable: &[PathBuf], own_folder: &Path) -> Result<RulesetCreated, RulesetError> {
    // kplc itself reads and writes in this folder. A link there could lead it elsewhere, and a pipe could block it.
    let special_files = make_bitflags!(AccessFs::{MakeSym | MakeFifo | MakeSock | MakeChar | MakeBlock});
    empty_ruleset()?
        .add_rules(path_beneath_rules(readable, AccessFs::from_read(VERSION)))?
        .add_rules(path_beneath_rules(["/dev/null"], AccessFs::from_file(VERSION)))?
        .add_rules(path_beneath_rules([own_folder], AccessFs::from_all(VERSION) & !special_files))
}

fn empty_ruleset() -> Result<RulesetCreated, RulesetError> {
    Ruleset::default().handle_access(AccessFs::from_all(VERSION))?.scope(Scope::from_all(VERSION))?.create()
}

/// Finds out by confining the calling thread, which must have no other work.
pub(super) fn try_on_this_thread() -> bool {
    let status = empty_ruleset().and_then(RulesetCreated::restrict_self);
    status.is_ok_and(|status| status.ruleset != RulesetStatus::NotEnforced)
}

/// Whether this kernel's Landlock also keeps signals inside the sandbox.
pub(super) fn confines_signals() -> bool {
    Ruleset::default().set_compatibility(CompatLevel::HardRequirement).scope(Scope::Signal).is_ok()
}

#[test]
fn a_hidden_path_is_cut_out_of_a_readable_folder() {
    let root = tempfile::tempdir().unwrap();
    let at = |path: &str| root.path().canonicalize().unwrap().join(path);
    for folder in ["bin", "lib/deep", "class/a", "class/tools"] {
        std::fs::create_dir_all(at(folder)).unwrap();
    }
    for file in ["bin/cc", "bin/kplc"] {
        std::fs::write(at(file), "").unwrap();
    }
    std::fs::hard_link(at("bin/kplc"), at("bin/again")).unwrap();
    std::os::unix::fs::symlink(at("class"), at("link")).unwrap();
    let policy =
        Policy { readable: vec![at(""), at("class/tools")], hidden: vec![at("bin/kplc"), at("class")], memory: 0 };
    let mut readable = readable_paths(&policy);
    readable.retain(|path| path.starts_with(at("")));
    assert_eq!(readable, ["bin/cc", "class/tools", "lib"].map(at));
}

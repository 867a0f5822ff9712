//! Replacing a file in one step, so that it is never half written.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

/// What to do where the system will not give the new file to the old one's owner.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    MustStay,
    MayChange,
}

/// Writes a whole file or leaves the old one. An existing file keeps its permissions and any symbolic
/// links that point to it, and a read-only one is refused.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace(path, bytes, Owner::MayChange)
}

/// Like [`write_atomically`], for a file that is someone's work: it keeps its owner or is refused.
/// Returns how many other hard links it had, which keep the old bytes.
pub(crate) fn rewrite(path: &Path, bytes: &[u8]) -> io::Result<usize> {
    let other_links = other_links(&fs::metadata(path)?);
    replace(path, bytes, Owner::MustStay).map(|()| other_links)
}

fn replace(path: &Path, bytes: &[u8], owner: Owner) -> io::Result<()> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let existing = fs::metadata(&target).ok();
    if let Some(existing) = &existing {
        if !existing.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
    }
    let folder = target.parent().unwrap_or(&target);
    let mut temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(existing) = &existing {
        // A change of owner clears some permissions, so it comes first.
        if !copy_owner(existing, temporary.as_file()) && owner == Owner::MustStay {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "its owner or group could not be kept"));
        }
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    if existing.is_some() {
        temporary.as_file().sync_all()?;
    }
    temporary.persist(&target)?;
    Ok(())
}

/// Whether the two have one owner afterwards.
#[cfg(unix)]
fn copy_owner(old: &Metadata, new: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Some file systems refuse even a change that changes nothing.
    new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()))
        || fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(unix)]
fn other_links(file: &Metadata) -> usize {
    std::os::unix::fs::MetadataExt::nlink(file).saturating_sub(1) as usize
}

// Elsewhere the standard library tells neither a file's owner nor its links.
#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) -> bool {
    true
}

#[cfg(not(unix))]
fn other_links(_: &Metadata) -> usize {
    0
}

//! Writes the files of the clean copy: within limits, and without what an earlier build left.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use walkdir::WalkDir;

use super::error::refusal;
use super::files::has_extension;
use crate::grade::marks::excerpt;
use crate::platform::{is_executable, make_executable};
use crate::source::is_litter;

pub(super) const MOST_BYTES: u64 = 512 << 20;
const MOST_FILES: usize = 20_000;
const A_DAY: Duration = Duration::from_secs(24 * 60 * 60);

const USELESS_NAMES: [&str; 7] = [".git", ".svn", ".vs", ".DS_Store", "node_modules", "CMakeFiles", "CMakeCache.txt"];
const DOCUMENTS: &str = "pdf ppt pptx doc docx xlsx png jpg jpeg gif bmp mp4 mov mkv avi webm";
const BUILT_FILES: &str = "o obj a so dylib dll exe gch pch class";
/// How programs and objects start on Linux, Windows and macOS.
const BINARY_STARTS: [&[u8]; 5] = [b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe", b"\xce\xfa\xed\xfe", b"\xca\xfe\xba\xbe"];

/// What becomes of the object files and programs in a submission.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binaries {
    Dropped,
    Kept,
}

/// What becomes of a link to a file outside the submission.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OutsideLinks {
    Dropped,
    Copied,
}

#[derive(Clone, Copy)]
pub(crate) struct CopyOptions {
    pub binaries: Binaries,
    pub outside_links: OutsideLinks,
}

pub(super) struct Copier {
    options: CopyOptions,
    bytes_left: u64,
    files_left: usize,
    started: SystemTime,
    /// Where they would have been in the copy.
    pub dropped_links: Vec<PathBuf>,
}

impl Copier {
    pub fn new(options: CopyOptions) -> Self {
        let started = SystemTime::now() - Duration::from_secs(2);
        Self { options, bytes_left: MOST_BYTES, files_left: MOST_FILES, started, dropped_links: Vec::new() }
    }

    /// Copies a folder or a file to `name` in `target`.
    /// A link to a file is copied as that file. One to a folder is not followed, so none can loop.
    pub fn add_path(&mut self, target: &Path, name: &Path, source: &Path) -> io::Result<()> {
        let real_source = source.canonicalize()?;
        let entries = WalkDir::new(&real_source).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| entry.depth() == 0 || !is_useless(Path::new(entry.file_name()))) {
            let entry = entry?;
            let path = entry.path();
            let name: PathBuf = name.iter().chain(path.strip_prefix(&real_source).map_err(io::Error::other)?).collect();
            if entry.file_type().is_dir() {
                self.add_folder(target, &name)?;
            } else if path.is_file() {
                let leads_outside = entry.path_is_symlink() && !path.canonicalize()?.starts_with(&real_source);
                if leads_outside && self.options.outside_links == OutsideLinks::Dropped {
                    self.dropped_links.push(target.join(name));
                } else {
                    self.add_file(target, &name, &mut File::open(path)?, is_executable(path))?;
                }
            }
        }
        Ok(())
    }

    /// `name` is relative, and does not lead out of `target`.
    pub fn add_folder(&mut self, target: &Path, name: &Path) -> io::Result<()> {
        if is_useless(name) {
            return Ok(());
        }
        let path = target.join(name);
        self.count(path.ancestors().take_while(|folder| !folder.exists()).count())?;
        fs::create_dir_all(path).map_err(|error| explain_bad_name(error, name))
    }

    /// `name` is as in `add_folder`.
    pub fn add_file(
        &mut self,
        target: &Path,
        name: &Path,
        content: &mut dyn Read,
        is_executable: bool,
    ) -> io::Result<()> {
        if is_useless(name) || has_extension(name, DOCUMENTS) {
            return Ok(());
        }
        let mut start = Vec::new();
        content.take(64).read_to_end(&mut start)?;
        let is_binary = start.contains(&0) && BINARY_STARTS.iter().any(|it| start.starts_with(it));
        if self.options.binaries == Binaries::Dropped && (is_binary || has_extension(name, BUILT_FILES)) {
            return Ok(());
        }
        self.add_folder(target, name.parent().unwrap_or(name))?;
        self.count(1)?;
        let mut file = File::create(target.join(name)).map_err(|error| explain_bad_name(error, name))?;
        self.write(&mut start.chain(content), &mut file)?;
        if is_executable || is_binary {
            make_executable(&file)?;
        }
        // All files get one time, so that the order of copying decides nothing. An old program that is a script
        // cannot be told from source, so a file without an extension is made older, and `make` builds it again.
        file.set_modified(if name.extension().is_some() { self.started } else { self.started - A_DAY })
    }

    pub fn write(&mut self, content: &mut dyn Read, file: &mut dyn Write) -> io::Result<()> {
        let left = self.bytes_left.checked_sub(io::copy(&mut content.take(self.bytes_left + 1), file)?);
        self.bytes_left = left.unwrap_or(0);
        left.map(drop).ok_or_else(|| too_large(&format!("{} MiB", MOST_BYTES >> 20)))
    }

    fn count(&mut self, files: usize) -> io::Result<()> {
        self.files_left =
            self.files_left.checked_sub(files).ok_or_else(|| too_large(&format!("{MOST_FILES} files")))?;
        Ok(())
    }
}

/// A name that is too long, or that both a file and a folder have, does not make an archive damaged.
fn explain_bad_name(error: io::Error, name: &Path) -> io::Error {
    use io::ErrorKind::{AlreadyExists, InvalidFilename, InvalidInput, IsADirectory, NotADirectory};
    if ![AlreadyExists, InvalidFilename, InvalidInput, IsADirectory, NotADirectory].contains(&error.kind()) {
        return error;
    }
    refusal(format!("this system cannot create {} ({error}); rename it", excerpt(&name.to_string_lossy())))
}

fn too_large(limit: &str) -> io::Error {
    refusal(format!("the submission holds more than {limit}; hand in only the source"))
}

fn is_useless(path: &Path) -> bool {
    path.iter().any(|name| is_litter(name) || USELESS_NAMES.iter().any(|useless| name == *useless))
}

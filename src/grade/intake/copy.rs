//! Writes the files of the clean copy: within limits, and without what an earlier build left.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{Duration, SystemTime};

use walkdir::WalkDir;

use super::{Trouble, archive, has_ending, refusal};
use crate::platform::{is_executable, make_executable};
use crate::source::is_litter;

const MOST_BYTES: u64 = 512 << 20;
const MOST_FILES: usize = 20_000;
const A_DAY: Duration = Duration::from_secs(24 * 60 * 60);

const USELESS_NAMES: [&str; 7] = [".git", ".svn", ".vs", ".DS_Store", "node_modules", "CMakeFiles", "CMakeCache.txt"];
const DOCUMENTS: &str = "pdf ppt pptx doc docx xlsx png jpg jpeg gif bmp mp4 mov mkv avi webm";
const BUILT_FILES: &str = "o obj a so dylib dll exe gch pch class";
/// How programs and objects start on Linux, Windows and macOS.
const BINARY_STARTS: [&[u8]; 5] = [b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe", b"\xce\xfa\xed\xfe", b"\xca\xfe\xba\xbe"];

/// What becomes of the objects and programs in a submission.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leftovers {
    Dropped,
    Kept,
}

pub(super) struct Copier {
    leftovers: Leftovers,
    bytes_left: u64,
    files_left: usize,
    started: SystemTime,
}

impl Copier {
    pub fn new(leftovers: Leftovers) -> Self {
        Self {
            leftovers,
            bytes_left: MOST_BYTES,
            files_left: MOST_FILES,
            started: SystemTime::now() - Duration::from_secs(2),
        }
    }

    /// Copies a folder, an archive's files or a single file into `target`.
    pub fn take(&mut self, submission: &Path, target: &Path) -> Result<(), Trouble> {
        let unreadable = |error| Trouble::reading(error, |cause| format!("the submission cannot be read: {cause}"));
        if submission.is_dir() {
            self.copy_folder(submission, target).map_err(unreadable)
        } else if !submission.is_file() {
            Err(Trouble::Student("this is neither a folder nor a file".to_owned()))
        } else if archive::is_archive(submission).map_err(unreadable)? {
            archive::unpack(submission, target, self)
        } else {
            let name = Path::new(submission.file_name().unwrap_or_default());
            File::open(submission)
                .and_then(|mut file| self.add_file(target, name, &mut file, false))
                .map_err(unreadable)
        }
    }

    /// A link to a file is copied as that file. One to a folder is not followed, so none can loop.
    fn copy_folder(&mut self, folder: &Path, target: &Path) -> io::Result<()> {
        let entries = WalkDir::new(folder).min_depth(1).into_iter();
        for entry in entries.filter_entry(|entry| !is_useless(Path::new(entry.file_name()))) {
            let entry = entry?;
            let (path, name) = (entry.path(), entry.path().strip_prefix(folder).map_err(io::Error::other)?);
            if entry.file_type().is_dir() {
                self.add_folder(target, name)?;
            } else if path.is_file() {
                self.add_file(target, name, &mut File::open(path)?, is_executable(path))?;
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
        fs::create_dir_all(path)
    }

    /// As for a folder.
    pub fn add_file(&mut self, target: &Path, name: &Path, content: &mut dyn Read, can_run: bool) -> io::Result<()> {
        if is_useless(name) || has_ending(name, DOCUMENTS) {
            return Ok(());
        }
        let mut start = Vec::new();
        content.take(64).read_to_end(&mut start)?;
        let is_binary = start.contains(&0) && BINARY_STARTS.iter().any(|it| start.starts_with(it));
        if self.leftovers == Leftovers::Dropped && (is_binary || has_ending(name, BUILT_FILES)) {
            return Ok(());
        }
        self.add_folder(target, name.parent().unwrap_or(name))?;
        self.count(1)?;
        let mut file = File::create(target.join(name))?;
        self.write(&mut start.chain(content), &mut file)?;
        if can_run || is_binary {
            make_executable(&file)?;
        }
        // One time for all, so that the order of copying decides nothing. But a leftover program that is a script
        // looks like source, and `make` must find it older than that.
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

fn too_large(limit: &str) -> io::Error {
    refusal(format!("the submission holds more than {limit}; hand in only the source"))
}

fn is_useless(path: &Path) -> bool {
    path.iter().any(|name| is_litter(name) || USELESS_NAMES.iter().any(|useless| name == *useless))
}

//! Bytes to text, spans, line and column.

mod encoding;
#[cfg(feature = "cli")]
mod files;
mod lines;
#[cfg(feature = "cli")]
mod replace;
mod span;

use std::io::{self, Read};
use std::path::Path;

use encoding::Storage;
#[cfg(feature = "cli")]
pub(crate) use files::{find_programs, is_litter, is_program};
use lines::Lines;
pub(crate) use lines::{LINE_BREAKS, is_line_break, margin_of};
#[cfg(feature = "cli")]
pub(crate) use replace::{rewrite, write_atomically};
pub use span::{Position, Span};

/// The largest file that is read, in bytes: 256 MiB.
pub const MAX_FILE_SIZE: usize = 256 << 20;

/// Why a file could not be turned into text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The operating system refused.
    #[error("cannot read this file: {0}")]
    Io(#[from] io::Error),
    /// The file is larger than [`MAX_FILE_SIZE`].
    #[error("this file is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20)]
    TooLarge,
    /// The file holds something else, such as "a Word document".
    #[error("this file is {0}, not plain text")]
    NotText(&'static str),
    /// A folder was searched and held no program.
    #[error("there is no .kpl file in this folder")]
    NoPrograms,
}

/// A text with the name that diagnostics call it by.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    storage: Storage,
    lines: Lines,
}

impl Source {
    /// Takes text that is already in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Result<Self, ReadError> {
        Self::from_bytes(name, text.into().into_bytes())
    }

    /// Decodes UTF-8, UTF-16 or, failing those, Windows-1258.
    /// A byte-order mark and a final Ctrl-Z are not part of the text.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, ReadError> {
        if bytes.len() > MAX_FILE_SIZE {
            return Err(ReadError::TooLarge);
        }
        let (text, storage) = encoding::decode(bytes)?;
        Ok(Self { name: name.into(), text, storage, lines: Lines::default() })
    }

    /// Reads and decodes a file, which is then named by its path.
    #[allow(clippy::disallowed_types, reason = "the only file access without the `cli` feature")]
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        let file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        if size > MAX_FILE_SIZE as u64 {
            return Err(ReadError::TooLarge);
        }
        Self::from_reader(path.to_string_lossy(), file, size as usize)
    }

    pub(crate) fn from_reader(
        name: impl Into<String>,
        reader: impl Read,
        likely_size: usize,
    ) -> Result<Self, ReadError> {
        let mut bytes = Vec::with_capacity(likely_size + 1);
        reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
        Self::from_bytes(name, bytes)
    }

    /// The name or path that was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text. Index it with a [`Span`].
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte offset. Past the end, those of the end.
    pub fn position(&self, offset: u32) -> Position {
        let offset = offset.min(self.text.len() as u32);
        self.lines.with_offset(&self.text, offset).position(&self.text, offset)
    }

    /// The line and column of an offset as the course gives them, with the column in bytes.
    pub(crate) fn line_and_byte_column(&self, offset: u32) -> (u32, u32) {
        let (line, line_start) = self.lines.with_offset(&self.text, offset).line_at(offset);
        (line, offset - line_start + 1)
    }

    /// The line with this number, without its line break.
    pub(crate) fn line(&self, number: u32) -> Span {
        self.lines.with_line(&self.text, number).line(&self.text, number)
    }

    /// Whether the span has characters that were decoded by a guess.
    pub(crate) fn may_be_misread(&self, span: Span) -> bool {
        self.storage.is_guessed() && !self.text()[span].is_ascii()
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_utf16(&self) -> bool {
        self.storage.is_utf16()
    }

    /// The same file with other text in it.
    pub(crate) fn with_text(&self, text: String) -> Self {
        Self { name: self.name.clone(), text, storage: self.storage.clone(), lines: Lines::default() }
    }

    /// The text as the file stored it, or `None` if that would lose something.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        self.storage.encode(&self.text)
    }
}

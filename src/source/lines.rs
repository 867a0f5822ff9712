//! Turns offsets into lines and columns, in time that does not depend on the length of the line.

use std::sync::OnceLock;

use super::{Position, Span};

const BLOCK: usize = 128;
const START_BYTES: usize = 256 << 10;
/// CRLF comes first, so that it is not read as CR and then LF.
pub(crate) const LINE_BREAKS: [&str; 3] = ["\r\n", "\n", "\r"];

pub(crate) fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// The white space that starts a token's line.
pub(crate) fn margin_of(text: &str, token: Span) -> &str {
    let line = text[..token.start as usize].rsplit(is_line_break).next().unwrap_or_default();
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The indexes of a text, each made when it is first needed.
#[derive(Debug, Default)]
pub(super) struct Lines {
    /// Of the first lines of a long text. A report shows its first few messages, and so often needs no more.
    start: OnceLock<LineIndex>,
    whole: OnceLock<LineIndex>,
}

impl Lines {
    /// An index that has the line with this offset.
    pub fn with_offset(&self, text: &str, offset: u32) -> &LineIndex {
        self.index(text, |start| start.starts.last().is_some_and(|&end| offset < end))
    }

    /// An index that has the line with this number.
    pub fn with_line(&self, text: &str, number: u32) -> &LineIndex {
        self.index(text, |start| (number as usize) < start.starts.len())
    }

    fn index(&self, text: &str, is_enough: impl FnOnce(&LineIndex) -> bool) -> &LineIndex {
        if self.whole.get().is_none() && text.len() > START_BYTES {
            let end = || memchr::memrchr(b'\n', &text.as_bytes()[..START_BYTES]).map_or(0, |at| at + 1);
            let start = self.start.get_or_init(|| LineIndex::new(&text[..end()]));
            if is_enough(start) {
                return start;
            }
        }
        self.whole.get_or_init(|| LineIndex::new(text))
    }
}

#[derive(Debug)]
pub(super) struct LineIndex {
    starts: Vec<u32>,
    /// The number of characters before each block of bytes. Empty for ASCII text.
    block_characters: Vec<u32>,
}

impl LineIndex {
    fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts = std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect();
        let mut block_characters = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            block_characters.push(total);
            for block in bytes.chunks(BLOCK) {
                total += count_characters(block);
                block_characters.push(total);
            }
        }
        Self { starts, block_characters }
    }

    pub fn line_at(&self, offset: u32) -> (u32, u32) {
        let number = self.starts.partition_point(|&start| start <= offset);
        (number as u32, self.starts[number - 1])
    }

    pub fn position(&self, text: &str, offset: u32) -> Position {
        let (line, start) = self.line_at(offset);
        Position { line, column: self.characters_before(text, offset) - self.characters_before(text, start) + 1 }
    }

    pub fn line(&self, text: &str, number: u32) -> Span {
        let start_of = |index: u32| self.starts.get(index as usize).map_or(text.len(), |&start| start as usize);
        let start = start_of(number - 1);
        Span::of(start..start + text[start..start_of(number)].trim_end_matches(is_line_break).len())
    }

    fn characters_before(&self, text: &str, offset: u32) -> u32 {
        let block = offset as usize / BLOCK;
        match self.block_characters.get(block) {
            Some(before) => before + count_characters(&text.as_bytes()[block * BLOCK..offset as usize]),
            None => offset,
        }
    }
}

fn count_characters(utf8: &[u8]) -> u32 {
    let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
    utf8.iter().filter(|&&byte| !is_continuation(byte)).count() as u32
}

//! Gives each distinct word a number, whatever its letter case.

use foldhash::HashMap;

use super::TokenKind;
use super::token::KEYWORDS;

pub(crate) const LONGEST_NAME: usize = 15;
pub(crate) const BUILT_IN_NAMES: [&str; 5] = ["READI", "READC", "WRITEI", "WRITEC", "WRITELN"];

/// The keywords come first, then [`Name::MISSING`], then the built-in routines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

impl Name {
    /// Stands where a mistake has left no name or value to check.
    pub const MISSING: Self = Self(KEYWORDS.len() as u32);

    /// The name at this place in [`BUILT_IN_NAMES`].
    pub const fn built_in(index: usize) -> Self {
        Self(Self::MISSING.0 + 1 + index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn kind(self) -> TokenKind {
        KEYWORDS.get(self.index()).copied().unwrap_or(TokenKind::Ident)
    }
}

/// A whole name fits in two machine words, so it is hashed and compared without a loop.
type Key = (u64, u64);

/// For each length, the mask that keeps that many bytes. Looking it up is faster than a shift of 128 bits.
const FIRST_BYTES: [u128; LONGEST_NAME + 1] = {
    let mut masks = [0; LONGEST_NAME + 1];
    let mut length = 0;
    while length <= LONGEST_NAME {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

#[cold]
fn padded(end_of_text: &[u8]) -> [u8; 16] {
    std::array::from_fn(|at| end_of_text.get(at).copied().unwrap_or(0))
}

pub(super) struct Names {
    valid: HashMap<Key, Name>,
    /// Names that are too long or hold other characters.
    invalid: HashMap<String, Name>,
}

impl Names {
    pub fn new() -> Self {
        let mut names =
            Self { valid: HashMap::with_capacity_and_hasher(100, Default::default()), invalid: HashMap::default() };
        for word in KEYWORDS.map(TokenKind::spelling).into_iter().chain([""]).chain(BUILT_IN_NAMES) {
            names.intern(word.as_bytes(), word.len());
        }
        names
    }

    /// The name in the first `length` bytes of `text`, which are letters and digits.
    #[inline(always)]
    pub fn intern(&mut self, text: &[u8], length: usize) -> Name {
        // This bit makes a letter lower case, and is already set in every digit.
        const SMALL: u128 = u128::from_le_bytes([0x20; 16]);
        let bytes = text.first_chunk().copied().unwrap_or_else(|| padded(text));
        let folded = (u128::from_le_bytes(bytes) | SMALL) & FIRST_BYTES[length];
        let key = (folded as u64, (folded >> 64) as u64);
        match self.valid.get(&key) {
            Some(&name) => name,
            None => self.add(key),
        }
    }

    pub fn intern_invalid(&mut self, word: &str) -> Name {
        let next = self.next();
        *self.invalid.entry(word.to_lowercase()).or_insert(next)
    }

    #[cold]
    fn add(&mut self, key: Key) -> Name {
        let name = self.next();
        self.valid.insert(key, name);
        name
    }

    fn next(&self) -> Name {
        Name((self.valid.len() + self.invalid.len()) as u32)
    }
}

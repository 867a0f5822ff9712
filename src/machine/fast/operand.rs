//! Where an op finds its values.

/// A frame, by the number of static links that lead to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Level(pub u16);

impl Level {
    pub const CURRENT: Self = Self(0);
    /// Its base is 0, so no link is followed.
    pub const PROGRAM: Self = Self(u16::MAX);
}

/// A word of a frame, or above it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Word {
    pub level: Level,
    pub offset: u32,
}

impl Word {
    pub fn here(offset: u32) -> Self {
        Self { level: Level::CURRENT, offset }
    }
}

/// `word + plus`, which must be below `length`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Index {
    pub word: Word,
    pub plus: i32,
    pub length: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Indirection {
    #[default]
    Nothing,
    /// The word is the first of an array.
    Index,
    /// The word holds an address.
    Pointer,
}

/// A word that one op can reach. It is not an enum, since a handler knows what it has and should not have to ask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Location {
    pub word: Word,
    pub indirection: Indirection,
    /// Only for [`Indirection::Index`].
    pub index: Index,
}

impl Location {
    pub fn as_word(self) -> Option<Word> {
        (self.indirection == Indirection::Nothing).then_some(self.word)
    }
}

impl From<Word> for Location {
    fn from(word: Word) -> Self {
        Self { word, ..Self::default() }
    }
}

/// `at + plus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sum {
    pub at: Location,
    pub plus: i32,
}

/// `at × times + plus`, which covers a constant, a variable, `i + 1` and `-a(.i.)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Linear {
    pub at: Location,
    pub times: i32,
    pub plus: i32,
}

impl Linear {
    pub fn constant(value: i32) -> Self {
        Self { at: Location::default(), times: 0, plus: value }
    }

    pub fn of(at: impl Into<Location>) -> Self {
        Self { at: at.into(), times: 1, plus: 0 }
    }

    pub fn as_constant(self) -> Option<i32> {
        (self.times == 0).then_some(self.plus)
    }

    /// The word that it is, with nothing done to it.
    pub fn as_word(self) -> Option<Word> {
        if (self.times, self.plus) == (1, 0) { self.at.as_word() } else { None }
    }

    /// Whether an index has still to be checked.
    pub fn may_fail(self) -> bool {
        self.at.indirection == Indirection::Index
    }

    pub fn scaled(self, factor: i32) -> Self {
        Self { times: self.times.wrapping_mul(factor), plus: self.plus.wrapping_mul(factor), ..self }
    }
}

impl From<Sum> for Linear {
    fn from(Sum { at, plus }: Sum) -> Self {
        Self { at, times: 1, plus }
    }
}

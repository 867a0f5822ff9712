use super::TokenKind;

/// A set of token kinds, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TokenSet(u64);

impl TokenSet {
    pub const fn of(mut kinds: &[TokenKind]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = kinds {
            bits |= 1 << *first as u64;
            kinds = rest;
        }
        Self(bits)
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn with(self, kinds: &[TokenKind]) -> Self {
        self.union(Self::of(kinds))
    }

    pub const fn without(self, kinds: &[TokenKind]) -> Self {
        Self(self.0 & !Self::of(kinds).0)
    }

    pub const fn contains(self, kind: TokenKind) -> bool {
        self.0 & (1 << kind as u64) != 0
    }
}

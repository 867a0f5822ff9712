//! The start of a rule: a name and an arrow.

use std::ops::Range;

use super::names::{is_in_name, run_of};
use super::word::{ARROWS, EMPTY_WORDS, Marks, Word};
use super::words::{angled, without_brackets};
use crate::grammar::model::LONGEST_SYMBOL;
use crate::source::is_line_break;

/// What pasting makes of `→`, `->` and `::=`. An arrow in the Symbol or Wingdings font becomes `®` or a character of
/// the private use area.
pub(super) const ARROW_LOOK_ALIKES: [&str; 36] = [
    "-->",
    "--->",
    "–>",
    "—>",
    "−>",
    "‐>",
    "‑>",
    "‒>",
    "―>",
    "─>",
    "－＞",
    "-＞",
    "-›",
    "⟶",
    "➔",
    "➙",
    "➛",
    "➜",
    "➝",
    "➞",
    "➡",
    "⇾",
    "⭢",
    "⮕",
    "￫",
    "🡒",
    "🡢",
    "🡪",
    "🠆",
    "🠖",
    "®",
    "\u{f0ae}",
    "\u{f0e0}",
    "∷=",
    "⩴",
    "：：＝",
];
/// These are often terminals too. `à` is the arrow of Wingdings, where that font is lost.
const OTHER_ARROWS: [&str; 14] =
    ["=>", "==>", "⇒", ":=", "⟹", "⇨", "⇢", "↦", "⟼", "≔", "\u{f0de}", "\u{f0e8}", "- >", "à "];

/// A file keeps to one kind, so that a title such as `Exercise: sums` is not taken for a rule.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrow {
    /// `->`, `::=`, `→` or one that looks like them.
    Usual,
    /// `=>`, `:=` and the like.
    Other,
    Equals,
    Colon,
}

pub(super) struct Head {
    pub name: Word,
    pub arrow: Range<usize>,
}

impl Arrow {
    /// The kind that starts the most lines.
    pub fn commonest_in(text: &str) -> Self {
        let heads = |arrow: &Self| {
            let lines = text.split(is_line_break).map(|line| without_number(line.trim_start()));
            // yacc's colon often has a line of its own.
            lines
                .filter(|line| arrow.head(line, 0).is_some() || *arrow == Self::Colon && line.starts_with(": "))
                .count()
        };
        // Of equals, the last wins.
        [Self::Colon, Self::Equals, Self::Other, Self::Usual].into_iter().max_by_key(heads).unwrap_or(Self::Usual)
    }

    /// The head that starts at this offset.
    pub fn head(self, text: &str, start: usize) -> Option<Head> {
        let rest = &text[start..];
        let word_ends = rest.char_indices().take(LONGEST_SYMBOL + 1).find(|&(at, character)| {
            let ends_name = self != Self::Usual && !is_in_name(character) && !matches!(character, '-' | '.');
            character.is_whitespace() || ends_name || !is_in_name(character) && self.length_at(&rest[at..]).is_some()
        });
        let mut lengths = angled(rest).map(|(_, length)| length).into_iter().chain(word_ends.map(|(at, _)| at));
        lengths.find_map(|length| {
            let arrow = length + run_of(&rest[length..], char::is_whitespace);
            let arrow = start + arrow..start + arrow + self.length_at(&rest[arrow..])?;
            let name = match without_brackets(&rest[..length]) {
                Some(name) => Word::new(name, Marks::AngleBrackets, start, length),
                None => Word::bare(&rest[..length], start),
            };
            (name.text.starts_with(char::is_alphabetic) && !name.is(&EMPTY_WORDS)).then_some(Head { name, arrow })
        })
    }

    fn length_at(self, text: &str) -> Option<usize> {
        let one_of = |arrows: &[&str]| arrows.iter().find(|arrow| text.starts_with(**arrow)).map(|arrow| arrow.len());
        match self {
            Self::Usual => one_of(&ARROWS).or_else(|| one_of(&ARROW_LOOK_ALIKES)),
            Self::Other => one_of(&OTHER_ARROWS),
            Self::Equals if Self::Other.length_at(text).is_some() => None,
            Self::Equals => one_of(&["="]),
            Self::Colon if one_of(&["::=", ":="]).is_some() => None,
            Self::Colon => one_of(&[":"]),
        }
    }
}

/// Leaves out `82)` or `82.`.
pub(super) fn without_number(line: &str) -> &str {
    let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    match after_digits.strip_prefix([')', '.']) {
        Some(rest) if after_digits.len() < line.len() => rest.trim_start(),
        _ => line,
    }
}

//! The names that have a rule. They decide where one symbol ends and the next begins.

use super::word::{Marks, Word};
use crate::grammar::model::MOST_NAMES;
use crate::source::Span;

pub(super) fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '′')
}

pub(super) fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || is_prime(character)
}

/// The length of the start of a text whose characters all pass the test.
pub(super) fn run_of(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(test).len()
}

pub(super) struct Names {
    /// The longest first, so that `E'` is found before `E`.
    all: Vec<String>,
    /// Some rule's name stands in angle brackets.
    pub are_bracketed: bool,
    /// Most are one capital, as a textbook has them: `E`, `E'`, `A1`.
    pub are_letters: bool,
}

impl Names {
    /// Fails with the place of the name that is one too many.
    pub fn new<'a>(left_sides: impl IntoIterator<Item = &'a Word>) -> Result<Self, Span> {
        let (mut all, mut are_bracketed) = (Vec::new(), false);
        for left in left_sides {
            are_bracketed |= left.marks == Marks::AngleBrackets;
            if !all.contains(&left.text) {
                all.push(left.text.clone());
            }
            if all.len() > MOST_NAMES {
                return Err(left.span);
            }
        }
        all.sort_by_key(|name| std::cmp::Reverse(name.len()));
        let is_letter = |name: &&String| {
            name.strip_prefix(char::is_uppercase).is_some_and(|rest| !rest.contains(char::is_alphabetic))
        };
        let are_letters = !are_bracketed && 2 * all.iter().filter(is_letter).count() >= all.len();
        Ok(Self { all, are_bracketed, are_letters })
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(String::as_str)
    }

    pub fn contains(&self, text: &str) -> bool {
        self.iter().any(|name| name == text)
    }

    pub fn has_rule(&self, word: &Word) -> bool {
        word.marks != Marks::Quotes && self.contains(&word.text)
    }

    /// The names that a text starts with, the longest first, each with its length there. A word processor
    /// curls some primes and not others, so any prime matches any other.
    pub fn at_start_of<'a>(&'a self, text: &str) -> impl Iterator<Item = (&'a str, usize)> {
        self.iter().filter_map(move |name| {
            let strip = |rest: &'_ str, wanted: char| {
                rest.chars().next().filter(|&found| found == wanted || is_prime(found) && is_prime(wanted))
            };
            let length = name.chars().try_fold(0, |at, wanted| Some(at + strip(&text[at..], wanted)?.len_utf8()))?;
            (!text[length..].starts_with(is_prime)).then_some((name, length))
        })
    }
}

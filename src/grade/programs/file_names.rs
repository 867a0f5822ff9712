//! Compares file names with those that a rubric expects. Letter case does not count, as on Windows.

use std::ops::Range;

use toml::Spanned;

use crate::printing::words::quote;

/// Where a rubric is wrong, and what is wrong there.
pub(super) type RubricError = (Range<usize>, String);

/// How a name is like the expected `twice.kpl`, the closest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Same,
    /// As browsers, file managers and course sites name a second copy: `twice (1).kpl`, `twice-1.kpl`.
    Copy,
    /// With other words around it: `20210001_twice.kpl`.
    Contains,
}

pub(super) fn likeness(name: &str, expected: &str) -> Option<Likeness> {
    let [name, expected] = [name, expected].map(str::to_lowercase);
    let (before, after) = name.strip_suffix(".kpl")?.split_once(expected.strip_suffix(".kpl")?)?;
    if before.ends_with(char::is_alphanumeric) || after.starts_with(char::is_alphanumeric) {
        return None;
    }
    let is_sign_of_copy = |word: &str| ["copy", "kpl"].contains(&word) || word.bytes().all(|it| it.is_ascii_digit());
    Some(match (before, after) {
        ("", "") => Likeness::Same,
        ("", _) if after.split([' ', '(', ')', '-', '.']).all(is_sign_of_copy) => Likeness::Copy,
        _ => Likeness::Contains,
    })
}

pub(super) fn position_of(files: &[String], name: &str) -> Option<usize> {
    files.iter().position(|file| file.to_lowercase() == name.to_lowercase())
}

/// The index of the file that a requirement or a test names.
pub(super) fn expected_file(files: &[String], file: &Spanned<String>) -> Result<usize, RubricError> {
    let name = file.get_ref();
    position_of(files, name).ok_or_else(|| (file.span(), format!("{} is not among the `files`", quote(name))))
}

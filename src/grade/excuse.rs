//! Causes of lost points that the teacher lifts for the whole class.

use std::sync::atomic::{AtomicBool, Ordering};

/// The words for the signs that error messages quote, so that `Missing ';'` and `Missing ':'` stay two causes.
const SIGNS: [(char, &str); 9] = [
    (';', "semicolon"),
    (':', "colon"),
    ('.', "period"),
    (',', "comma"),
    ('=', "equals"),
    ('(', "open"),
    (')', "close"),
    ('[', "open-bracket"),
    (']', "close-bracket"),
];

/// A value of `--excuse`.
pub(crate) struct Excuse {
    pub name: String,
    has_applied: AtomicBool,
}

impl Excuse {
    /// Takes a cause's name, or the cause as the feedback words it.
    pub fn new(text: &str) -> Self {
        Self { name: excuse_name(text), has_applied: AtomicBool::new(false) }
    }

    pub(super) fn match_and_record(&self, cause: &str) -> bool {
        let applies = self.name == excuse_name(cause);
        self.has_applied.fetch_or(applies, Ordering::Relaxed);
        applies
    }

    pub fn has_applied(&self) -> bool {
        self.has_applied.load(Ordering::Relaxed)
    }
}

/// A cause may quote a student's text. Its name has only small letters, digits and `-`, so it is safe in any shell.
pub(super) fn excuse_name(cause: &str) -> String {
    let (mut words, mut is_quoted) = (String::new(), false);
    for character in deunicode::deunicode(cause).chars() {
        is_quoted ^= character == '\'';
        match SIGNS.iter().find(|&&(sign, _)| sign == character) {
            Some((_, word)) if is_quoted => words += &format!(" {word} "),
            _ if character.is_ascii_alphanumeric() => words.push(character.to_ascii_lowercase()),
            _ => words.push(' '),
        }
    }
    words.split_whitespace().collect::<Vec<_>>().join("-")
}

#[test]
fn a_name_is_safe_to_paste_and_keeps_quoted_signs_apart() {
    assert_eq!(excuse_name("prints SB_SLASH for SB_PLUS"), "prints-sb-slash-for-sb-plus");
    assert_eq!(excuse_name("rejects with `Missing ':='` $(rm x)."), "rejects-with-missing-colon-equals-rm-x");
    assert_eq!(excuse_name("columns-are-wrong"), "columns-are-wrong");
}

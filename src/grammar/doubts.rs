//! Terminals that were probably meant as something else. Every result would be silently wrong for them.

use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::quote;
use crate::source::Span;

const OTHER_EMPTY_WORDS: [&str; 7] = ["λ", "Λ", "EPS", "EPSILON", "Epsilon", "''", "\"\""];

/// `word` was typed without quotes.
pub(super) fn about_terminal(word: &str, span: Span, nonterminals: &[&str]) -> Option<Diagnostic> {
    let help = if OTHER_EMPTY_WORDS.contains(&word) {
        "the empty string is written `ε` or `eps`"
    } else if word.contains('|') && word.contains(char::is_alphanumeric) || hides_nonterminal(word, nonterminals) {
        "put spaces between symbols"
    } else {
        return None;
    };
    let message = format!("{} is read as one terminal", quote(word));
    Some(
        Diagnostic::new(Code::DOUBTFUL_TERMINAL, span, message)
            .help(format!("{help}; if it is a terminal, put it in quotes")),
    )
}

/// As `aSb` and `E+T` do: around the nonterminals there are only signs and a small letter or two.
fn hides_nonterminal(word: &str, nonterminals: &[&str]) -> bool {
    let capitalised = nonterminals.iter().filter(|name| name.starts_with(char::is_uppercase));
    let rest = capitalised.fold(word.to_owned(), |rest, name| rest.replace(name, " "));
    rest != word
        && !rest.contains(char::is_uppercase)
        && rest.split(|c: char| !c.is_alphabetic()).all(|letters| letters.len() <= 2)
}

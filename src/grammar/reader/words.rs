//! Cuts a line of a rule at its spaces, quotes and angle brackets.

use super::names::{Names, is_in_name, is_prime, run_of};
use super::word::{Marks, Word};
use crate::grammar::model::LONGEST_SYMBOL;
use crate::source::is_line_break;

const LONGEST_QUOTED: usize = 100;

/// The text inside the quotes that this text starts with, and its length with them.
pub(super) fn quoted(text: &str) -> Option<(&str, usize)> {
    let opening = text.chars().next()?;
    // A word processor often curls a quote the wrong way.
    let closing: &[char] = match opening {
        '\'' | '"' => &[opening],
        '‘' | '’' => &['‘', '’'],
        '“' | '”' => &['“', '”'],
        _ => return None,
    };
    let rest = &text[opening.len_utf8()..];
    let may_be_inside = |c: char| if opening.is_ascii() { !is_line_break(c) } else { !c.is_whitespace() };
    let inside = rest.char_indices().take(LONGEST_QUOTED + 1).take_while(|&(_, c)| may_be_inside(c));
    let is_the_text = |at: usize| matches!(&rest[..at], "" | "\\") && rest[at..].chars().nth(1) == Some(opening);
    let (end, mark) = inside.filter(|(_, c)| closing.contains(c)).find(|&(at, _)| !is_the_text(at))?;
    Some((&rest[..end], opening.len_utf8() + end + mark.len_utf8()))
}

/// The name in the angle brackets that this text starts with, and its length with them. It may hold spaces.
pub(super) fn angled(text: &str) -> Option<(&str, usize)> {
    let rest = text.strip_prefix('<').filter(|rest| rest.starts_with(char::is_alphabetic))?;
    let is_inside = |c: char| is_in_name(c) || matches!(c, ' ' | '-' | '.');
    let (end, _) = rest.char_indices().take(LONGEST_SYMBOL + 1).find(|&(_, c)| !is_inside(c))?;
    (rest[end..].starts_with('>') && !rest[..end].ends_with([' ', '-'])).then(|| (&rest[..end], end + 2))
}

/// A whole word in angle brackets may hold any character.
pub(super) fn without_brackets(word: &str) -> Option<&str> {
    word.strip_prefix('<')?.strip_suffix('>').filter(|name| name.starts_with(char::is_alphabetic))
}

/// The words that a text starts with, up to the first space outside quotes and angle brackets.
pub(super) fn first_words(text: &str, start: usize, names: &Names) -> Vec<Word> {
    let plain = &text[..run_of(text, |c| !c.is_whitespace())];
    let bracketed = without_brackets(plain).filter(|name| names.contains(name) || !name.contains(['<', '>']));
    if let Some(name) = bracketed {
        vec![Word::new(name, Marks::AngleBrackets, start, plain.len())]
    } else if names.contains(plain) {
        vec![Word::bare(plain, start)]
    } else {
        let whole = || quoted_with_quotes_inside(text, start).unwrap_or_else(|| Word::bare(plain, start));
        split_at_marks(text, start, names).unwrap_or_else(|| vec![whole()])
    }
}

/// `"a"|"b"` or `<a>+<b>`; `None` if the quotes do not pair up.
fn split_at_marks(text: &str, start: usize, names: &Names) -> Option<Vec<Word>> {
    let has_primes = names.iter().any(|name| name.contains(is_prime));
    let (mut words, mut bare, mut at) = (Vec::new(), 0, 0);
    while let Some(character) = text[at..].chars().next().filter(|c| !c.is_whitespace()) {
        let (before, rest) = (&text[bare..at], &text[at..]);
        let follows_name = before.ends_with(is_in_name);
        let opens = |&(inside, _): &(&str, usize)| {
            let is_sign = !inside.is_empty() && !inside.contains(|c: char| is_in_name(c) || c.is_whitespace());
            let may_hold_spaces = before.is_empty() || before.ends_with('|');
            if follows_name && is_prime(character) {
                is_sign && !has_primes
            } else {
                !before.ends_with('\\') && (may_hold_spaces || !inside.contains(char::is_whitespace))
            }
        };
        let is_name = |&(name, _): &(&str, usize)| names.are_bracketed || names.contains(name) && !follows_name;
        let (marks, (inside, length)) = match (quoted(rest).filter(opens), angled(rest).filter(is_name)) {
            (Some((inside, length)), _) if is_apostrophe(inside, &rest[length..]) => return None,
            (Some(found), _) => (Marks::Quotes, found),
            (_, Some(found)) => (Marks::AngleBrackets, found),
            _ if matches!(character, '\'' | '"') && !(follows_name && has_primes) => return None,
            _ => {
                at += character.len_utf8();
                continue;
            }
        };
        words.extend((!before.is_empty()).then(|| Word::bare(before, start + bare)));
        words.push(Word::new(inside, marks, start + at, length));
        at += length;
        bare = at;
    }
    words.extend((bare < at).then(|| Word::bare(&text[bare..at], start + bare)));
    Some(words)
}

/// As the second quote of `'it's so'` is.
fn is_apostrophe(before: &str, after: &str) -> bool {
    before.ends_with(char::is_alphabetic) && after.starts_with(char::is_lowercase)
}

/// Such a terminal ends at the first quote before a space.
fn quoted_with_quotes_inside(text: &str, start: usize) -> Option<Word> {
    let mark = text.chars().next().filter(|mark| matches!(mark, '\'' | '"'))?;
    let closes = |&(at, c): &(usize, char)| c == mark && text[at + 1..].chars().next().is_none_or(char::is_whitespace);
    let (close, _) = text.char_indices().skip(2).take(LONGEST_QUOTED).find(closes)?;
    Some(Word::new(&text[1..close], Marks::Quotes, start, close + 1))
}

//! When one word is probably a misspelling of another.

/// The number of letters added, dropped, changed or swapped, if it is small for words of this length.
pub(crate) fn distance(typed: &str, meant: &str) -> Option<usize> {
    let allowed = match meant.len().max(typed.len()) {
        0..=1 => 0,
        2..=5 => 1,
        _ => 2,
    };
    // Each edit changes the set of letters by two at most, which rules most pairs out quickly.
    let letters = |word: &str| word.bytes().fold(0u32, |set, byte| set | 1 << (byte % 32));
    if typed.len().abs_diff(meant.len()) > allowed
        || (letters(typed) ^ letters(meant)).count_ones() as usize > 2 * allowed
    {
        return None;
    }
    let distance = strsim::osa_distance(&typed.to_ascii_uppercase(), &meant.to_ascii_uppercase());
    (distance <= allowed).then_some(distance)
}

/// A keyword in the style of a word that the user typed: `BEGIN`, `Begin` or `begin`.
pub(crate) fn in_case_of(model: &str, keyword: &str) -> String {
    let capitals = model.chars().filter(char::is_ascii_uppercase).count();
    match capitals {
        0 if !model.is_empty() => keyword.to_ascii_lowercase(),
        1 if model.len() > 1 && model.starts_with(|c: char| c.is_ascii_uppercase()) => {
            keyword[..1].to_owned() + &keyword[1..].to_ascii_lowercase()
        }
        _ if capitals * 2 < model.len() => keyword.to_ascii_lowercase(),
        _ => keyword.to_owned(),
    }
}

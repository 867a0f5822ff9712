//! Blanks out what surrounds the rules: prose, comments, and yacc's declarations and actions.
//! Every byte keeps its offset, so that spans hold for the file as it was typed.

use std::ops::Range;

use super::heads::{Arrow, without_number};
use super::names::{is_in_name, run_of};
use super::word::Notation;
use super::words::quoted;
use crate::source::is_line_break;

/// Each line without its line break, and its offset.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split(is_line_break).map(move |line| (line.as_ptr().addr() - text.as_ptr().addr(), line))
}

fn blank(text: &mut String, ranges: impl IntoIterator<Item = Range<usize>>) {
    for range in ranges {
        let blanks = text[range.clone()].bytes().map(char::from).map(|c| if is_line_break(c) { c } else { ' ' });
        text.replace_range(range, &blanks.collect::<String>());
    }
}

fn lines_starting_with(text: &str, start: &str) -> Vec<Range<usize>> {
    lines(text).filter(|(_, line)| line.trim_start().starts_with(start)).map(|(at, line)| at..at + line.len()).collect()
}

/// Of a Markdown page, keeps the first fenced block that starts with a rule.
pub(super) fn blank_prose(text: &mut String) {
    let starts_with_rule = |block: &Range<usize>| {
        let block = without_number(text[block.clone()].trim_start());
        Arrow::commonest_in(block).head(block, 0).is_some()
    };
    let fences = lines_starting_with(text, "```");
    if let Some(block) = fences.chunks_exact(2).map(|pair| pair[0].end..pair[1].start).find(starts_with_rule) {
        blank(text, [0..block.start, block.end..text.len()]);
    }
}

pub(super) struct Yacc {
    /// The name after `%start`.
    pub start: Option<String>,
}

/// Of a whole yacc file, keeps the part after the first `%%` and before the second.
pub(super) fn blank_declarations(text: &mut String) -> Option<Yacc> {
    let start = lines(text).find_map(|(_, line)| line.trim_start().strip_prefix("%start")?.split_whitespace().next());
    let start = start.map(|name| name.trim_end_matches(';').to_owned());
    let others = match &lines_starting_with(text, "%%")[..] {
        [] => ["%token", "%start", "%left", "%right", "%nonassoc", "%type"]
            .into_iter()
            .flat_map(|declaration| lines_starting_with(text, declaration))
            .collect(),
        [first, later @ ..] => vec![0..first.end, later.first().map_or(text.len(), |second| second.start)..text.len()],
    };
    let is_yacc = !others.is_empty();
    blank(text, others);
    is_yacc.then_some(Yacc { start })
}

/// For the notations that put their signs in quotes. In a whole yacc file braces hold C, and go too.
pub(super) fn blank_comments(text: &mut String, notation: Notation, is_yacc: bool) {
    // Only a comment that is closed is one, so none is looked for past the last closing mark.
    let [last_c, last_pascal] = ["*/", "*)"].map(|close| text.rfind(close).unwrap_or(0));
    let (mut found, mut open_braces, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let closed_by = |close| rest[2..].find(close).map(|at| at + 4);
        let comment = match character {
            '/' if rest.starts_with("//") => Some(rest.find(is_line_break).unwrap_or(rest.len())),
            '/' if rest.starts_with("/*") && at < last_c => closed_by("*/"),
            '(' if notation == Notation::Ebnf && rest.starts_with("(*") && at < last_pascal => {
                // `(*|/)` is a choice of operators.
                if rest[2..].trim_start().starts_with('|') { None } else { closed_by("*)") }
            }
            // In `exp[left]` the brackets name a value for the action.
            '[' if is_yacc && open_braces.is_empty() => {
                let length = 1 + run_of(&rest[1..], is_in_name);
                rest[length..].starts_with(']').then_some(length + 1)
            }
            _ => None,
        };
        found.extend(comment.map(|length| at..at + length));
        if character == '{' {
            open_braces.push(at);
        } else if character == '}'
            && let Some(open) = open_braces.pop()
            && open_braces.is_empty()
            && (is_yacc || text[open..at].contains("$$"))
        {
            found.push(open..at + 1);
        }
        let is_prime = character == '\'' && text[..at].ends_with(char::is_alphanumeric);
        let in_quotes = if is_prime { None } else { quoted(rest) };
        at += comment.or(in_quotes.map(|(_, length)| length)).unwrap_or(character.len_utf8());
    }
    blank(text, found);
}

//! Terminals that may have been meant as something else. Every result would be silently wrong for them.

use foldhash::HashSet;

use super::bars::looks_like_bar;
use super::heads::ARROW_LOOK_ALIKES;
use super::names::Names;
use super::word::{Alternative, LONE_EMPTY_WORDS, Marks, Notation, Word};
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::quote;
use crate::source::Span;

const WRITE_EMPTY: &str = "the empty string is written `ε` or `eps`";
/// As a whole alternative, these are the empty string as often as not.
const OFTEN_EMPTY: [&str; 13] =
    ["#", "empty", "Empty", "EMPTY", "lambda", "Lambda", "LAMBDA", "€", "∅", "Ø", "ø", "ϕ", "Φ"];
/// These stand for it if they end a recursion, or stand alone in several rules.
/// Saving `ε` in a legacy code page gives `?` or `e`.
const SOMETIMES_EMPTY: [&str; 6] = ["e", "?", ".", "&", "~", "^"];
/// Any other sign is doubted even in a list of signs, such as `Sign -> + | - | @`.
const OPERATORS: &str = "+-*/%=<>!&|^~.,;:?()[]{}\\'\"×÷·−≤≥≠∧∨¬∪∩↑";
pub(in crate::grammar) const BRACKETS: [[&str; 2]; 4] = [["(", ")"], ["[", "]"], ["{", "}"], ["<", ">"]];

pub(super) fn about(alternatives: &[Alternative], names: &Names, notation: Notation) -> Vec<Diagnostic> {
    let (mut doubts, mut seen) = (Vec::new(), HashSet::default());
    for alternative in alternatives {
        for word in alternative.right.iter().filter(|word| !names.has_rule(word)) {
            let is_alone = alternative.right.len() == 1;
            if !seen.insert((&word.text, word.marks == Marks::Quotes, is_alone)) {
                continue;
            }
            let help = if is_alone
                && !word.text.contains(looks_like_bar)
                && may_be_empty(word, &alternative.left, alternatives)
            {
                Some(WRITE_EMPTY)
            } else {
                advice_on(word, names)
            };
            let message = format!("{} is read as one terminal", quote(&word.text));
            if let Some(help) = help
                && doubts.iter().all(|it: &Diagnostic| it.message != message)
            {
                doubts.push(doubt(word.span, message, help));
            }
        }
    }
    if notation == Notation::Bnf {
        doubts.extend(about_ebnf(alternatives));
        doubts.extend(alternatives.iter().find_map(|alternative| about_comment(&alternative.right, names)));
        doubts.extend(about_terminator(alternatives));
    }
    doubts.sort_by_key(|doubt| doubt.span.start);
    doubts
}

fn doubt(span: Span, message: String, help: &str) -> Diagnostic {
    Diagnostic::new(Code::DOUBTFUL_TERMINAL, span, message)
        .help(format!("{help}; if it is a terminal, put it in quotes"))
}

fn is_one_sign(word: &Word) -> bool {
    word.marks == Marks::None && word.text.chars().count() == 1 && !word.text.contains(char::is_alphanumeric)
}

/// The word is a whole alternative of `left`.
fn may_be_empty(word: &Word, left: &Word, alternatives: &[Alternative]) -> bool {
    if word.is(&OFTEN_EMPTY) {
        return true;
    }
    if !is_one_sign(word) && !word.is(&SOMETIMES_EMPTY) {
        return false;
    }
    let uses = |alternative: &Alternative, text: &str| alternative.right.iter().any(|it| it.is(&[text]));
    let occurs = |text: &str| alternatives.iter().any(|it| uses(it, text));
    // Nobody writes ε beside other symbols, and a bracket whose partner is a terminal is one too.
    if alternatives.iter().any(|it| it.right.len() > 1 && uses(it, &word.text))
        || BRACKETS.iter().any(|pair| word.is(pair) && pair.iter().all(|bracket| occurs(bracket)))
    {
        return false;
    }
    let (own, others): (Vec<&Alternative>, Vec<&Alternative>) =
        alternatives.iter().partition(|it| it.left.text == left.text);
    let is_letter = word.text == "e" && occurs("d");
    let ends_recursion = own.iter().any(|it| uses(it, &left.text)) && !is_letter;
    if word.is(&SOMETIMES_EMPTY) && (ends_recursion || others.iter().any(|it| uses(it, &word.text))) {
        return true;
    }
    let is_signs = |it: &&&Alternative| matches!(&it.right[..], [only] if !only.text.contains(char::is_alphanumeric));
    let is_only_sign = own.len() > 1 && own.iter().filter(is_signs).count() == 1;
    let has_empty = own.iter().any(|it| it.right.is_empty());
    is_one_sign(word) && !has_empty && (is_only_sign || !OPERATORS.contains(&word.text))
}

fn advice_on(word: &Word, names: &Names) -> Option<&'static str> {
    let text = &word.text[..];
    if word.marks == Marks::Quotes {
        let encloses_name = text.starts_with(' ') && text.ends_with(' ') && names.contains(text.trim());
        encloses_name.then_some("the quotes enclose a rule's name, and may each be meant as a symbol")
    } else if LONE_EMPTY_WORDS.contains(&text) {
        Some(WRITE_EMPTY)
    } else if text.contains(looks_like_bar) {
        Some("the bar between alternatives is `|`")
    } else if ARROW_LOOK_ALIKES.contains(&text) {
        Some("a rule needs a line of its own or a comma before its name")
    } else {
        let is_bracketed = |rest: &&str| rest.starts_with(char::is_alphabetic) && rest.contains('>');
        let hides_bracketed = || {
            text.split(['<', '>']).skip(1).any(|name| names.contains(name))
                || text.split('<').skip(1).filter(is_bracketed).count() > 1
        };
        (hides_nonterminal(text, names) || hides_bracketed()).then_some("it has no rule; put spaces between symbols")
    }
}

/// As `aSb` and `Terms` do: around the nonterminals there are only signs and a small letter or two.
fn hides_nonterminal(word: &str, names: &Names) -> bool {
    let capitalised = names.iter().filter(|name| name.starts_with(char::is_uppercase));
    let rest = capitalised.fold(word.to_owned(), |rest, name| rest.replace(name, " "));
    rest != word
        && !rest.contains(char::is_uppercase)
        && rest.split(|c: char| !c.is_alphabetic()).all(|letters| letters.len() <= 2)
}

fn about_ebnf(alternatives: &[Alternative]) -> Option<Diagnostic> {
    let found = alternatives.iter().find_map(|Alternative { right, .. }| opening_bracket(right).or(suffix(right)))?;
    let help = "add --ebnf if brackets and `*`, `+` or `?` group, make optional or repeat";
    Some(doubt(found.span, format!("{} is read as a terminal, not as EBNF", quote(&found.text)), help))
}

/// A `{` or `[` with something after it, or a `(` that a `|` cuts off from its `)`.
fn opening_bracket(words: &[Word]) -> Option<&Word> {
    let is_closed = words.iter().any(|word| word.marks == Marks::None && word.text.contains(')'));
    let opens = |&(at, word): &(usize, &Word)| {
        let has_content =
            word.text.contains(char::is_alphanumeric) || words.get(at + 1).is_some_and(|next| !next.is(&["}", "]"]));
        let is_bracket =
            word.text.starts_with(['{', '[']) || word.text.starts_with('(') && !is_closed && word.text != "(.";
        word.marks == Marks::None && is_bracket && has_content
    };
    words.iter().enumerate().find(opens).map(|(_, word)| word)
}

/// A `*`, `+` or `?` straight after what it would repeat. A textbook's `R*` is a regular expression.
fn suffix(words: &[Word]) -> Option<&Word> {
    let touches = |one: &Word, next: &Word| one.span.end == next.span.start;
    let can_repeat = |text: &str| text == ")" || text.len() > 1 && text.ends_with(char::is_alphanumeric);
    let is_suffix = |&(at, word): &(usize, &Word)| {
        let follows_part = match word.text.strip_suffix(['*', '+', '?']) {
            _ if word.marks != Marks::None => false,
            Some("") => words[..at]
                .last()
                .is_some_and(|it| touches(it, word) && (it.marks != Marks::None || can_repeat(&it.text))),
            stem => stem.is_some_and(can_repeat),
        };
        follows_part && !words.get(at + 1).is_some_and(|next| touches(word, next))
    };
    words.iter().enumerate().find(is_suffix).map(|(_, word)| word)
}

fn about_comment(words: &[Word], names: &Names) -> Option<Diagnostic> {
    let starts_comment = |run: &&[Word]| {
        run[0].is(&["/*", "(*", "#"]) && !names.has_rule(&run[1]) && run[1].text.starts_with(char::is_alphabetic)
    };
    let word = &words.windows(3).find(starts_comment)?[0];
    let message = format!("{} is read as a terminal, not as the start of a comment", quote(&word.text));
    Some(doubt(word.span, message, "a comment goes after `//`, or after `#` on a line of its own"))
}

fn about_terminator(alternatives: &[Alternative]) -> Option<Diagnostic> {
    let rules = alternatives.chunk_by(|one, next| one.left.span == next.left.span);
    let last_words: Vec<&Word> = rules.map(|rule| rule.last()?.right.last()).collect::<Option<_>>()?;
    let (_, before_last) = last_words.split_last()?;
    if before_last.is_empty() {
        return None;
    }
    let ends = |words: &[&Word], sign| words.iter().all(|word| word.marks == Marks::None && word.text.ends_with(sign));
    let message = match [';', '.'].into_iter().find(|&sign| ends(&last_words, sign)) {
        Some(sign) => format!("the `{sign}` that ends every rule is read as a terminal"),
        None if ends(before_last, ',') => "the `,` between the rules is read as a terminal".to_owned(),
        None => return None,
    };
    Some(doubt(last_words[0].span, message, "a rule with an arrow ends with its line"))
}

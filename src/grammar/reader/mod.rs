//! Reads a grammar as people type it.
//!
//! The text is cut into rules (`layout`), each rule into words (`words`, `glued`) and those into
//! alternatives (`bnf` or `ebnf`), whose names are then resolved (`build`). Where a step has to guess
//! it says how (`guesses`), and what may still have been misread draws a warning (`doubts`).

mod bnf;
mod build;
mod doubts;
mod ebnf;
mod glued;
mod guesses;
mod heads;
mod layout;
mod names;
mod surroundings;
mod words;

pub(super) use build::spelling_in_file;
use guesses::{Guess, Guesses};
use names::Names;

use super::{EMPTY, END, Grammar, LARGEST_FILE, too_large};
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::quote;
use crate::source::{Source, Span};

/// Arrows wherever they stand. Others, such as `:`, are arrows only after a rule's name.
const ARROWS: [&str; 3] = ["->", "::=", "→"];
/// The empty string wherever they stand.
const EMPTY_WORDS: [&str; 4] = [EMPTY, "ϵ", "eps", "epsilon"];
/// The empty string as a whole alternative. Most are what a keyboard offers in place of `ε`.
const LONE_EMPTY_WORDS: [&str; 13] =
    ["%empty", "λ", "Λ", "∈", "Є", "є", "ɛ", "Ɛ", "𝜀", "EPS", "Eps", "EPSILON", "Epsilon"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notation {
    Bnf,
    /// Brackets group, make optional and repeat.
    Ebnf,
}

#[derive(Clone, Copy, PartialEq)]
enum Marks {
    None,
    Quotes,
    AngleBrackets,
}

#[derive(Clone)]
struct Word {
    /// Without its marks.
    text: String,
    marks: Marks,
    span: Span,
}

impl Word {
    fn new(text: &str, marks: Marks, start: usize, length: usize) -> Self {
        Self { text: text.to_owned(), marks, span: Span::of(start..start + length) }
    }

    fn bare(text: &str, start: usize) -> Self {
        Self::new(text, Marks::None, start, text.len())
    }

    fn is(&self, texts: &[&str]) -> bool {
        self.marks != Marks::Quotes && texts.contains(&self.text.as_str())
    }

    fn is_empty(&self) -> bool {
        self.text.is_empty() || self.is(&EMPTY_WORDS)
    }
}

struct Alternative {
    left: Word,
    right: Vec<Word>,
    span: Span,
}

/// The grammar, or every mistake in the file.
pub(crate) fn read(source: &Source, notation: Notation) -> Result<Grammar, Vec<Diagnostic>> {
    if source.text().len() > LARGEST_FILE {
        return Err(vec![too_large(Span::default())]);
    }
    let (mut guesses, mut mistakes) = (Guesses::default(), Vec::new());
    let layout = layout::of(source.text(), notation, &mut mistakes);
    let names = Names::new(layout.rules.iter().map(|rule| &rule.left)).map_err(|span| vec![too_large(span)])?;
    let mut alternatives = match notation {
        Notation::Bnf => bnf::alternatives(&layout, &names, &mut guesses, &mut mistakes),
        Notation::Ebnf => ebnf::alternatives(&layout, &mut guesses, &mut mistakes),
    };
    drop_end_markers(&mut alternatives, &mut guesses);
    mistakes.extend(alternatives.iter().filter_map(reserved_word));
    if alternatives.is_empty() && mistakes.is_empty() {
        mistakes.push(malformed(Span::default(), "this file holds no rules"));
    }
    if !mistakes.is_empty() {
        mistakes.sort_by_key(|mistake| mistake.span.start);
        mistakes.splice(0..0, guesses::about_encoding(source, [Span::of(0..source.text().len())]));
        return Err(mistakes);
    }
    // EBNF has added rules.
    let names = Names::new(alternatives.iter().map(|it| &it.left)).map_err(|span| vec![too_large(span)])?;
    guesses.take_lone_words_as_empty(&mut alternatives, &names);
    let mut grammar = build::build(&alternatives).map_err(|span| vec![too_large(span)])?;
    grammar.is_ebnf = notation == Notation::Ebnf;
    let touch = |pair: &[Word]| pair[0].span.end == pair[1].span.start;
    grammar.is_run_together = alternatives.iter().any(|it| it.right.windows(2).any(touch));
    grammar.doubts = doubts::about(&alternatives, &names, notation);
    grammar.guesses = guesses.into_warnings(&grammar);
    grammar.guesses.extend(guesses::about_encoding(source, alternatives.iter().flat_map(|it| [it.left.span, it.span])));
    Ok(grammar)
}

fn malformed(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::MALFORMED_GRAMMAR, span, message)
        .help("a rule looks like `E' -> + T E' | ε`, with spaces between its symbols")
}

/// Some textbooks add a start rule `S -> E $`.
fn drop_end_markers(alternatives: &mut [Alternative], guesses: &mut Guesses) {
    let Some(start) = alternatives.first().map(|first| first.left.text.clone()) else { return };
    let is_marked = |it: &Alternative| it.right.len() > 1 && it.right[it.right.len() - 1].is(&[END]);
    let is_used = alternatives.iter().flat_map(|it| &it.right).any(|word| word.is(&[&start]));
    if !is_used && alternatives.iter().all(|it| it.left.text != start || is_marked(it)) {
        for marker in alternatives.iter_mut().filter(|it| it.left.text == start).filter_map(|it| it.right.pop()) {
            guesses.add(Guess::EndMarker, marker.span, "`$` is read as the end of the input".to_owned());
        }
    }
}

fn reserved_word(alternative: &Alternative) -> Option<Diagnostic> {
    let word = alternative.right.iter().find(|word| word.is(&ARROWS) || word.is(&[END]))?;
    let meaning = if word.text == END {
        "marks the end of the input, and is added for you"
    } else {
        "starts a rule, which needs a line of its own"
    };
    Some(malformed(word.span, format!("{} {meaning}; as a terminal, it goes in quotes", quote(&word.text))))
}

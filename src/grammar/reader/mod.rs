//! Reads a grammar as people type it.
//!
//! Characters that look like `|` become `|` (`bars`). The text is cut into rules (`layout`),
//! each rule into words (`words`, `glued`) and those into
//! alternatives (`bnf` or `ebnf`), whose names are then resolved (`build`). Where a step has to guess
//! it says how (`guesses`), and what may still have been misread draws a warning (`doubts`).

mod bars;
mod bnf;
mod build;
mod doubts;
mod ebnf;
mod glued;
mod guesses;
mod heads;
mod layout;
mod names;
mod one_line;
mod surroundings;
mod word;
mod words;

use bars::PlainBars;
pub(super) use build::{in_quotes, spelling_in_file};
pub(super) use doubts::BRACKETS;
use guesses::{Guess, Guesses};
use names::Names;
pub use word::Notation;
use word::{ARROWS, Alternative, Word, malformed};

use super::model::{END, Grammar, LARGEST_FILE, too_large};
use crate::diagnostics::Diagnostic;
use crate::printing::words::quote;
use crate::source::{Source, Span};

impl Grammar {
    /// Reads the text of a grammar file. Returns the grammar, or every mistake in the file.
    pub fn read(source: &Source, notation: Notation) -> Result<Self, Vec<Diagnostic>> {
        read(source, notation)
    }

    /// KPL's own grammar, and its text.
    pub fn kpl() -> (Source, Self) {
        let source = Source::new("kpl.bnf", include_str!("../kpl.bnf")).expect("the built-in grammar is text");
        let grammar = read(&source, Notation::Bnf).expect("the built-in grammar is well formed");
        (source, Self { is_kpl: true, ..grammar })
    }
}

fn read(source: &Source, notation: Notation) -> Result<Grammar, Vec<Diagnostic>> {
    if source.text().len() > LARGEST_FILE {
        return Err(vec![too_large(Span::default())]);
    }
    let (mut guesses, mut mistakes) = (Guesses::default(), Vec::new());
    let mut alternatives = read_alternatives(source.text(), notation, &mut guesses, &mut mistakes);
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

fn read_alternatives(
    file: &str,
    notation: Notation,
    guesses: &mut Guesses,
    mistakes: &mut Vec<Diagnostic>,
) -> Vec<Alternative> {
    let bars = PlainBars::new(file);
    let layout = layout::of(&bars.text, notation, guesses, mistakes);
    let mut alternatives = match (Names::new(layout.rules.iter().map(|rule| &rule.left)), notation) {
        (Ok(names), Notation::Bnf) => bnf::alternatives(&layout, &names, guesses, mistakes),
        (Ok(_), Notation::Ebnf) => ebnf::alternatives(&layout, guesses, mistakes),
        (Err(span), _) => {
            *mistakes = vec![too_large(span)];
            Vec::new()
        }
    };
    let lines = layout.rules.iter().flat_map(|rule| &rule.lines).map(|line| Span::of(line.clone()));
    bars.restore(&mut alternatives, lines, guesses);
    mistakes.iter_mut().for_each(|mistake| bars.restore_diagnostic(mistake));
    alternatives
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
        "starts a rule, which needs a line of its own or a comma before its name"
    };
    Some(malformed(word.span, format!("{} {meaning}; as a terminal, it goes in quotes", quote(&word.text))))
}

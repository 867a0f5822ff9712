//! Says how the text was read, where it could have meant something else.

use super::names::Names;
use super::word::{Alternative, LONE_EMPTY_WORDS};
use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::model::Grammar;
use crate::printing::words::{listed, quote};
use crate::source::{Source, Span};

/// Each kind of guess is one warning, which shows this many places after the first.
const MOST_FURTHER_PLACES: usize = 5;
const MOST_TERMINALS_LISTED: usize = 30;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guess {
    Split,
    Bar,
    Separator,
    Empty,
    Comment,
    EndMarker,
    LeadingBar,
    BareSign,
    Description,
}

impl Guess {
    fn advice(self) -> &'static str {
        match self {
            Self::Split => "to leave no doubt, put spaces between symbols and quotes around a terminal",
            Self::Bar => "type `|` in its place; as a terminal, it goes in quotes",
            Self::Separator => "a line for each rule leaves no doubt; as a terminal, this sign goes in quotes",
            Self::Empty => "write `ε` or `eps` for the empty string; as a terminal, this goes in quotes",
            Self::Comment => "a comment on a line of its own leaves no doubt; as a terminal, `//` goes in quotes",
            Self::EndMarker => "the end of the input is added for you; as a terminal, `$` goes in quotes",
            Self::LeadingBar => "leave out the first `|`, or write `ε` before it",
            Self::BareSign => "in EBNF, put each sign that is a terminal in quotes",
            Self::Description => "if its characters also stand alone elsewhere, list them as alternatives",
        }
    }
}

#[derive(Default)]
pub(super) struct Guesses(Vec<(Guess, Diagnostic)>);

impl Guesses {
    pub fn add(&mut self, guess: Guess, span: Span, reading: String) {
        match self.0.iter_mut().find(|(kind, _)| *kind == guess) {
            None => self.0.push((guess, Diagnostic::new(Code::GUESSED_READING, span, reading).help(guess.advice()))),
            Some((_, warning)) if warning.related.len() < MOST_FURTHER_PLACES => {
                *warning = warning.clone().related(span, reading);
            }
            Some(_) => {}
        }
    }

    pub fn warnings(&mut self) -> impl Iterator<Item = &mut Diagnostic> {
        self.0.iter_mut().map(|(_, warning)| warning)
    }

    pub fn take_lone_words_as_empty(&mut self, alternatives: &mut [Alternative], names: &Names) {
        for right in alternatives.iter_mut().map(|it| &mut it.right).filter(|right| right.len() == 1) {
            let word = right.pop_if(|word| word.is(&LONE_EMPTY_WORDS) && !names.has_rule(word));
            if let Some(word) = word.filter(|word| word.text != "%empty") {
                self.add(Guess::Empty, word.span, format!("{} is read as the empty string", quote(&word.text)));
            }
        }
    }

    pub fn into_warnings(self, grammar: &Grammar) -> Vec<Diagnostic> {
        // This shows the guesses that have no label too, and the words that were left whole.
        let terminals: Vec<String> =
            grammar.terminals().filter(|&it| it != grammar.end()).map(|it| quote(grammar.name(it))).collect();
        let finish = |(guess, warning): (Guess, Diagnostic)| match terminals.len() {
            2..=MOST_TERMINALS_LISTED if guess == Guess::Split => {
                warning.help(format!("that makes the terminals {}; {}", listed(&terminals, "and"), guess.advice()))
            }
            _ => warning,
        };
        self.0.into_iter().map(finish).collect()
    }
}

/// Outside UTF-8, `ε` and `→` turn into other characters.
pub(super) fn about_encoding(source: &Source, spans: impl IntoIterator<Item = Span>) -> Option<Diagnostic> {
    let span = spans.into_iter().find(|&span| source.may_be_misread(span))?;
    let (at, character) = source.text()[span].char_indices().find(|(_, character)| !character.is_ascii())?;
    let start = span.start as usize + at;
    let message =
        format!("the file is not UTF-8, so {} may stand for another character", quote(&character.to_string()));
    let warning = Diagnostic::new(Code::GUESSED_READING, Span::of(start..start + character.len_utf8()), message);
    Some(warning.help("save the file as UTF-8, or write `eps` and `->`"))
}

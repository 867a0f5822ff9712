//! Cuts a parser's input into terminals.

use foldhash::HashMap;

use crate::grammar::model::*;
use crate::scanner::Scanner;
use crate::source::{Source, Span};

pub(crate) struct Word<'a> {
    /// `None` if the grammar has no such terminal.
    pub(super) terminal: Option<Terminal>,
    pub(super) text: &'a str,
    pub(super) span: Span,
}

/// The input's terminals, and `$` last.
pub(crate) fn words<'a>(grammar: &Grammar, input: &'a Source) -> Vec<Word<'a>> {
    let known: HashMap<&str, Terminal> =
        grammar.terminals().filter(|&it| it != grammar.end()).map(|it| (&*grammar.terminals[it.0].text, it)).collect();
    let word = |name: &str, text, span| Word { terminal: known.get(name).copied(), text, span };
    let mut words: Vec<Word> = if grammar.is_kpl {
        Scanner::new(input.text())
            .map(|token| word(token.kind.spelling(), &input.text()[token.span], token.span))
            .collect()
    } else {
        let offset = |text: &str| text.as_ptr().addr() - input.text().as_ptr().addr();
        input
            .text()
            .split_whitespace()
            .flat_map(|text| if grammar.is_run_together { terminals_in(text, &known) } else { vec![text] })
            .map(|text| word(text, text, Span::of(offset(text)..offset(text) + text.len())))
            .collect()
    };
    words.pop_if(|last| !grammar.is_kpl && last.text == END && last.terminal.is_none());
    let end = Span::empty(words.last().map_or(0, |last| last.span.end));
    words.push(Word { terminal: Some(grammar.end()), text: END, span: end });
    words
}

/// The same for terminals that come from no file.
pub(in crate::grammar) fn words_of<'a>(grammar: &'a Grammar, terminals: &[Terminal]) -> Vec<Word<'a>> {
    let word = |it: Terminal| Word { terminal: Some(it), text: &grammar.terminals[it.0].text, span: Span::default() };
    terminals.iter().copied().chain([grammar.end()]).map(word).collect()
}

/// Takes the longest terminal each time. What none fits is left in one piece.
fn terminals_in<'a>(mut text: &'a str, known: &HashMap<&str, Terminal>) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let longest = known.keys().filter(|name| text.starts_with(**name)).map(|name| name.len()).max();
        let (piece, rest) = text.split_at(longest.unwrap_or(text.len()));
        pieces.push(piece);
        text = rest;
    }
    pieces
}

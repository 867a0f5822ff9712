//! Writes a grammar as the text of a grammar file.

use super::model::*;
use super::reader::{BRACKETS, Notation, in_quotes, spelling_in_file};
use crate::source::{Source, Span};

/// Quoting one terminal can bring another to the reader's notice. After this many rounds, all are quoted.
const MOST_ROUNDS: usize = 8;

fn right_side(grammar: &Grammar, production: &Production, terminals: &[String]) -> String {
    let spell = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(terminal) => &terminals[terminal.0],
        Symbol::Nonterminal(_) => grammar.name(symbol),
    };
    match &production.right[..] {
        [] => EMPTY.to_owned(),
        right => right.iter().map(spell).collect::<Vec<_>>().join(" "),
    }
}

/// A line for each production. It reads back as this grammar.
pub(super) fn numbered_productions(grammar: &Grammar) -> Vec<String> {
    let terminals = spelling_in_file(grammar);
    let line = |it: &Production| {
        format!("{:>3}) {} -> {}", it.number, grammar.name(it.left), right_side(grammar, it, &terminals))
    };
    grammar.productions.iter().map(line).collect()
}

/// A line for each nonterminal. It reads back as this grammar, and without a warning: the reader itself is asked
/// which terminals it doubts, and those are put in quotes, an opening bracket together with its partner.
pub(super) fn rules(grammar: &Grammar) -> Vec<String> {
    let mut terminals = spelling_in_file(grammar);
    for round in 1..=MOST_ROUNDS {
        let lines = rules_with(grammar, &terminals);
        let doubted = doubted_words(&lines.join("\n"));
        if doubted.is_empty() {
            return lines;
        }
        for (spelling, TerminalName { text, .. }) in terminals.iter_mut().zip(&grammar.terminals) {
            if round == MOST_ROUNDS
                || doubted.iter().any(|word| word == spelling || BRACKETS.contains(&[word, spelling]))
            {
                *spelling = in_quotes(text);
            }
        }
    }
    rules_with(grammar, &terminals)
}

fn rules_with(grammar: &Grammar, terminals: &[String]) -> Vec<String> {
    let line = |left| {
        let alternatives: Vec<String> =
            grammar.alternatives(left).map(|it| right_side(grammar, it, terminals)).collect();
        format!("{} -> {}", grammar.name(left), alternatives.join(" | "))
    };
    grammar.nonterminals().map(line).collect()
}

/// The first word of each place that the reader has something to say about.
fn doubted_words(text: &str) -> Vec<String> {
    let Ok(source) = Source::new("rewritten.bnf", text) else { return Vec::new() };
    let diagnostics = match Grammar::read(&source, Notation::Bnf) {
        Ok(grammar) => [grammar.doubts, grammar.guesses].concat(),
        Err(mistakes) => mistakes,
    };
    let first_word = |span: Span| source.text()[span].split(' ').next().map(String::from);
    diagnostics.iter().filter_map(|diagnostic| first_word(diagnostic.span)).collect()
}

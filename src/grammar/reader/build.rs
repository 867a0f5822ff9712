//! Resolves the words of the alternatives: one with a rule is a nonterminal, and any other a terminal.

use foldhash::HashMap;

use super::bars::looks_like_bar;
use super::glued::{Spacing, split_word};
use super::heads::ARROW_LOOK_ALIKES;
use super::names::Names;
use super::one_line::SEPARATORS;
use super::word::{ARROWS, Alternative, EMPTY_WORDS, LONE_EMPTY_WORDS, Marks, Word};
use super::words::{first_words, without_brackets};
use crate::grammar::model::*;
use crate::source::Span;

/// Fails with the place where a limit is passed.
pub(super) fn build(alternatives: &[Alternative]) -> Result<Grammar, Span> {
    let mut grammar = Grammar::with_terminals(Vec::new());
    let mut nonterminals: HashMap<&str, Nonterminal> = HashMap::default();
    for Alternative { left, .. } in alternatives {
        nonterminals.entry(&left.text).or_insert_with(|| {
            grammar.rules.push(Rule::new(&left.text, left.span));
            Nonterminal(grammar.rules.len() - 1)
        });
    }
    let mut terminals: HashMap<&str, Terminal> = HashMap::default();
    let mut symbols = 0;
    for Alternative { left, right, span } in alternatives {
        let mut resolved = Vec::new();
        for word in right {
            let named = nonterminals.get(&word.text[..]);
            resolved.push(match named {
                Some(&nonterminal) if word.marks != Marks::Quotes => Symbol::from(nonterminal),
                _ => Symbol::from(*terminals.entry(&word.text).or_insert_with(|| {
                    grammar.terminals.push(terminal_name(&word.text, named.is_some()));
                    Terminal(grammar.terminals.len() - 1)
                })),
            });
        }
        grammar.add_production(nonterminals[&left.text[..]], resolved, *span);
        symbols += 1 + right.len();
        let is_too_long = right.iter().any(|word| word.text.chars().count() > LONGEST_SYMBOL);
        if is_too_long || symbols > MOST_SYMBOLS || terminals.len().max(nonterminals.len()) > MOST_NAMES {
            return Err(*span);
        }
    }
    grammar.terminals.push(TerminalName { text: END.to_owned(), written: END.to_owned() });
    Ok(grammar)
}

fn terminal_name(text: &str, is_also_a_rule: bool) -> TerminalName {
    let is_reserved = [&ARROWS[..], &EMPTY_WORDS, &["|", END]].iter().any(|words| words.contains(&text));
    let looks_marked =
        text.starts_with(['\'', '"']) || text.contains(char::is_whitespace) || without_brackets(text).is_some();
    let written = if is_reserved || looks_marked || is_also_a_rule { in_quotes(text) } else { text.to_owned() };
    TerminalName { text: text.to_owned(), written }
}

pub(in crate::grammar) fn in_quotes(text: &str) -> String {
    let mark = if text.contains('\'') { '"' } else { '\'' };
    format!("{mark}{text}{mark}")
}

/// Each terminal as a grammar file must have it: in quotes also where reading it bare would take a guess.
pub(in crate::grammar) fn spelling_in_file(grammar: &Grammar) -> Vec<String> {
    let left_side = |rule: &Rule| {
        Word::new(&rule.name, if rule.name == rule.written { Marks::None } else { Marks::AngleBrackets }, 0, 0)
    };
    let names = Names::new(&grammar.rules.iter().map(left_side).collect::<Vec<_>>()).ok();
    let reads_back = |text: &str| {
        let is_itself = |words: &[Word]| matches!(words, [word] if word.text == text);
        names.as_ref().is_some_and(|names| {
            is_itself(&first_words(text, 0, names))
                && is_itself(&split_word(&Word::bare(text, 0), names, Spacing::Spaced))
        })
    };
    let has_separator = grammar.terminals.iter().any(|terminal| terminal.text.contains(SEPARATORS));
    let spell = |TerminalName { text, written }: &TerminalName| {
        let starts_comment = text.starts_with("//") && (text != "//" || slashes_precede_a_word(grammar));
        let starts_rule = has_separator && ARROWS.iter().chain(&ARROW_LOOK_ALIKES).any(|arrow| text.contains(arrow));
        let is_guessed_at = starts_rule
            || LONE_EMPTY_WORDS.contains(&&text[..])
            || text.contains(looks_like_bar)
            || starts_comment
            || !reads_back(text);
        let would_be_doubted = grammar.is_ebnf && text.contains(['{', '}', '[', ']']);
        if text == written && (is_guessed_at || would_be_doubted) { in_quotes(text) } else { written.clone() }
    };
    grammar.terminals.iter().map(spell).collect()
}

/// Before nothing but nonterminals and signs, `//` reads back as an operator.
fn slashes_precede_a_word(grammar: &Grammar) -> bool {
    let is_word =
        |&symbol: &Symbol| symbol.nonterminal().is_none() && grammar.name(symbol).contains(char::is_alphanumeric);
    grammar.sides().any(|(_, right)| right.iter().skip_while(|&&symbol| grammar.name(symbol) != "//").any(is_word))
}

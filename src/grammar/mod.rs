//! FIRST and FOLLOW, tables, rewrites, parsing and diagrams for any grammar, with KPL's built in.

mod check;
mod diagram;
pub(crate) mod parse;
mod reader;
mod recursion;
mod rewrite;
mod sets;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use check::{check, conflicts, left_recursion};
pub(crate) use diagram::diagram;
pub(crate) use reader::{Notation, read};
pub(crate) use rewrite::{Rewrites, rewrite};
pub(crate) use sets::Sets;
pub(crate) use table::ParseTable;

use crate::diagnostics::{Code, Diagnostic};
use crate::source::{Source, Span};

pub(crate) const EMPTY: &str = "ε";
const END: &str = "$";
/// Of terminals, and of nonterminals.
const MOST_NAMES: usize = 500;
/// Of symbols in all productions, their left sides included.
const MOST_SYMBOLS: usize = 10_000;
/// Of symbols, bars and brackets as they are typed. Reading stops here, before the symbols are counted.
const MOST_WORDS: usize = 2 * MOST_SYMBOLS;
/// In characters.
const LONGEST_SYMBOL: usize = 200;
const LARGEST_FILE: usize = 1 << 20;

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::new(Code::GRAMMAR_LIMIT, span, "this grammar is too large").help(format!(
        "the limits are {MOST_NAMES} terminals, {MOST_NAMES} nonterminals and {MOST_SYMBOLS} symbols in all rules, \
         {LONGEST_SYMBOL} characters in a symbol and {} MiB in the file",
        LARGEST_FILE >> 20
    ))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Terminal(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Nonterminal(usize);

const START: Nonterminal = Nonterminal(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

#[derive(Debug)]
pub(crate) struct Production {
    /// From 1, in the order of the file.
    pub number: usize,
    pub left: Nonterminal,
    pub right: Vec<Symbol>,
    span: Span,
}

#[derive(Debug)]
struct Rule {
    name: String,
    /// In angle brackets if it holds a space.
    written: String,
    span: Span,
    /// Indexes of productions.
    alternatives: Vec<usize>,
}

impl Rule {
    fn new(name: &str, span: Span) -> Self {
        let written = if name.contains(' ') { format!("<{name}>") } else { name.to_owned() };
        Self { name: name.to_owned(), written, span, alternatives: Vec::new() }
    }
}

#[derive(Clone, Debug)]
struct TerminalName {
    /// As the input has it.
    text: String,
    /// As results show it: in quotes if it could be taken for something else.
    written: String,
}

#[derive(Debug, Default)]
pub(crate) struct Grammar {
    rules: Vec<Rule>,
    /// The last is the end of the input.
    terminals: Vec<TerminalName>,
    pub productions: Vec<Production>,
    /// Warnings of terminals that may have been meant as something else.
    pub doubts: Vec<Diagnostic>,
    /// Warnings that say how the file was read, where that took a guess.
    pub guesses: Vec<Diagnostic>,
    is_ebnf: bool,
    /// The file has no spaces between some symbols, so its input need have none.
    is_run_together: bool,
    /// KPL's own grammar takes KPL source as input, and gives an `ELSE` to the nearest `IF`.
    is_kpl: bool,
}

pub(crate) fn kpl() -> (Source, Grammar) {
    let source = Source::new("kpl.bnf", include_str!("kpl.bnf")).expect("the built-in grammar is text");
    let grammar = read(&source, Notation::Bnf).expect("the built-in grammar is well formed");
    (source, Grammar { is_kpl: true, ..grammar })
}

impl Grammar {
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.rules.len()).map(Nonterminal)
    }

    /// With the end of the input last.
    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        (0..self.terminals.len()).map(Terminal)
    }

    fn end(&self) -> Terminal {
        Terminal(self.terminals.len() - 1)
    }

    fn alternatives(&self, left: Nonterminal) -> impl Iterator<Item = &Production> {
        self.rules[left.0].alternatives.iter().map(|&index| &self.productions[index])
    }

    fn add_production(&mut self, left: Nonterminal, right: Vec<Symbol>, span: Span) {
        self.rules[left.0].alternatives.push(self.productions.len());
        self.productions.push(Production { number: self.productions.len() + 1, left, right, span });
    }

    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal.0].written,
            Symbol::Nonterminal(nonterminal) => &self.rules[nonterminal.0].written,
        }
    }

    pub fn spell(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            EMPTY.to_owned()
        } else {
            symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
        }
    }

    pub fn spell_production(&self, production: &Production) -> String {
        format!("{} -> {}", self.name(production.left), self.spell(&production.right))
    }

    /// Each production's right side, as a grammar file must have it to read back the same.
    pub fn right_sides_in_file(&self) -> Vec<String> {
        let terminals = reader::spelling_in_file(self);
        let spell = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => &terminals[terminal.0],
            Symbol::Nonterminal(_) => self.name(symbol),
        };
        let side = |right: &[Symbol]| match right {
            [] => EMPTY.to_owned(),
            _ => right.iter().map(spell).collect::<Vec<_>>().join(" "),
        };
        self.productions.iter().map(|production| side(&production.right)).collect()
    }

    /// The lines of a grammar file that reads back as this grammar.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let sides = self.right_sides_in_file();
        self.rules.iter().map(move |rule| {
            let alternatives: Vec<&str> = rule.alternatives.iter().map(|&index| &sides[index][..]).collect();
            format!("{} -> {}", rule.written, alternatives.join(" | "))
        })
    }

    /// For each nonterminal, whether some derivation from the start symbol uses it.
    fn reachable(&self) -> Vec<bool> {
        let mut is_reached = vec![false; self.rules.len()];
        let mut waiting = vec![START];
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[next.0], true) {
                let symbols = self.alternatives(next).flat_map(|production| &production.right);
                waiting.extend(symbols.filter_map(|symbol| symbol.nonterminal()));
            }
        }
        is_reached
    }

    fn sides(&self) -> impl Iterator<Item = (Nonterminal, &[Symbol])> + Clone {
        self.productions.iter().map(|production| (production.left, &production.right[..]))
    }

    /// For each nonterminal, whether it derives the empty string.
    fn nullable(&self) -> Vec<bool> {
        can_finish(self.rules.len(), self.sides(), false)
    }

    /// For each nonterminal, whether it derives any string of terminals.
    fn productive(&self) -> Vec<bool> {
        can_finish(self.rules.len(), self.sides(), true)
    }
}

/// For each of the nonterminals, whether all nonterminals can be derived away, with or without terminals left.
fn can_finish<'a>(
    nonterminals: usize,
    productions: impl Iterator<Item = (Nonterminal, &'a [Symbol])> + Clone,
    with_terminals: bool,
) -> Vec<bool> {
    let mut derives = vec![false; nonterminals];
    let holds =
        |derives: &[bool], symbol: &Symbol| symbol.nonterminal().map_or(with_terminals, |inner| derives[inner.0]);
    while let Some((left, _)) =
        productions.clone().find(|(left, right)| !derives[left.0] && right.iter().all(|symbol| holds(&derives, symbol)))
    {
        derives[left.0] = true;
    }
    derives
}

impl Symbol {
    fn nonterminal(self) -> Option<Nonterminal> {
        if let Self::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

//! FIRST and FOLLOW, tables, rewrites, parsing and diagrams for any grammar, with KPL's built in.

mod check;
mod diagram;
mod doubts;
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
pub(crate) use reader::read;
pub(crate) use rewrite::{Rewrites, rewrite};
pub(crate) use sets::Sets;
pub(crate) use table::ParseTable;

use crate::diagnostics::Diagnostic;
use crate::source::{Source, Span};

pub(crate) const EMPTY: &str = "ε";
const END: &str = "$";
/// Of terminals, and of nonterminals.
const MOST_NAMES: usize = 500;
/// Of symbols in all productions, their left sides included.
const MOST_SYMBOLS: usize = 10_000;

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
    span: Span,
    /// Indexes of productions.
    alternatives: Vec<usize>,
}

#[derive(Clone, Debug)]
struct TerminalName {
    /// As the input has it.
    text: String,
    /// As a grammar file has it: in quotes if it could be taken for something else.
    written: String,
}

#[derive(Debug, Default)]
pub(crate) struct Grammar {
    rules: Vec<Rule>,
    /// The last is the end of the input.
    terminals: Vec<TerminalName>,
    pub productions: Vec<Production>,
    /// Warnings about how the file was read.
    pub doubts: Vec<Diagnostic>,
    /// KPL's own grammar takes KPL source as input, and gives an `ELSE` to the nearest `IF`.
    is_kpl: bool,
}

pub(crate) fn kpl() -> (Source, Grammar) {
    let source = Source::new("kpl.bnf", include_str!("kpl.bnf")).expect("the built-in grammar is text");
    let grammar = read(&source).expect("the built-in grammar is well formed");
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
            Symbol::Nonterminal(nonterminal) => &self.rules[nonterminal.0].name,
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

    /// The lines of a grammar file that reads back as this grammar.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.nonterminals().map(|left| {
            let alternatives: Vec<String> =
                self.alternatives(left).map(|production| self.spell(&production.right)).collect();
            format!("{} -> {}", self.name(left), alternatives.join(" | "))
        })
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

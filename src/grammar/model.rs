//! A grammar as data: its symbols, its productions, and the limits on its size.

use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

pub(crate) const EMPTY: &str = "ε";
pub(super) const END: &str = "$";
/// The limit on terminals, and also on nonterminals.
pub(super) const MOST_NAMES: usize = 500;
/// The limit on the symbols in all productions, their left sides included.
pub(super) const MOST_SYMBOLS: usize = 10_000;
/// The limit on typed symbols, bars and brackets. Reading stops here, before the symbols are counted.
pub(super) const MOST_WORDS: usize = 2 * MOST_SYMBOLS;
/// In characters.
pub(super) const LONGEST_SYMBOL: usize = 200;
pub(super) const LARGEST_FILE: usize = 1 << 20;

pub(super) fn too_large(span: Span) -> Diagnostic {
    Diagnostic::new(Code::GRAMMAR_LIMIT, span, "this grammar is too large").help(format!(
        "the limits are {MOST_NAMES} terminals, {MOST_NAMES} nonterminals and {MOST_SYMBOLS} symbols in all rules, \
         {LONGEST_SYMBOL} characters in a symbol and {} MiB in the file",
        LARGEST_FILE >> 20
    ))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Terminal(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Nonterminal(pub(super) usize);

pub(super) const START: Nonterminal = Nonterminal(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

#[derive(Debug)]
pub(crate) struct Production {
    /// From 1, in the order of the file.
    pub(crate) number: usize,
    pub(crate) left: Nonterminal,
    pub(crate) right: Vec<Symbol>,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) name: String,
    /// In angle brackets if it holds a space.
    pub(super) written: String,
    pub(super) span: Span,
    /// Indexes of productions.
    pub(super) alternatives: Vec<usize>,
}

impl Rule {
    pub(super) fn new(name: &str, span: Span) -> Self {
        let written = if name.contains(' ') { format!("<{name}>") } else { name.to_owned() };
        Self { name: name.to_owned(), written, span, alternatives: Vec::new() }
    }
}

#[derive(Clone, Debug)]
pub(super) struct TerminalName {
    /// As the input has it.
    pub(super) text: String,
    /// As results show it: in quotes if it could be taken for something else.
    pub(super) written: String,
}

/// A context-free grammar, from [`Grammar::read`] or [`Grammar::kpl`].
#[derive(Debug)]
pub struct Grammar {
    pub(super) rules: Vec<Rule>,
    /// The last is the end of the input.
    pub(super) terminals: Vec<TerminalName>,
    pub(crate) productions: Vec<Production>,
    /// Warnings of terminals that may have been meant as something else.
    pub(super) doubts: Vec<Diagnostic>,
    /// Warnings that say how the file was read, where that took a guess.
    pub(super) guesses: Vec<Diagnostic>,
    pub(super) is_ebnf: bool,
    /// The file has no spaces between some symbols, so its input need have none.
    pub(super) is_run_together: bool,
    /// KPL's own grammar takes KPL source as input, and gives an `ELSE` to the nearest `IF`.
    pub(super) is_kpl: bool,
}

impl Grammar {
    /// One with no rules yet.
    pub(super) fn with_terminals(terminals: Vec<TerminalName>) -> Self {
        let (rules, productions, doubts, guesses) = Default::default();
        Self { rules, terminals, productions, doubts, guesses, is_ebnf: false, is_run_together: false, is_kpl: false }
    }

    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.rules.len()).map(Nonterminal)
    }

    /// With the end of the input last.
    pub(crate) fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        (0..self.terminals.len()).map(Terminal)
    }

    pub(super) fn end(&self) -> Terminal {
        Terminal(self.terminals.len() - 1)
    }

    pub(super) fn alternatives(&self, left: Nonterminal) -> impl Iterator<Item = &Production> {
        self.rules[left.0].alternatives.iter().map(|&index| &self.productions[index])
    }

    pub(super) fn add_production(&mut self, left: Nonterminal, right: Vec<Symbol>, span: Span) {
        self.rules[left.0].alternatives.push(self.productions.len());
        self.productions.push(Production { number: self.productions.len() + 1, left, right, span });
    }

    pub(crate) fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal.0].written,
            Symbol::Nonterminal(nonterminal) => &self.rules[nonterminal.0].written,
        }
    }

    pub(crate) fn spell(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            EMPTY.to_owned()
        } else {
            symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
        }
    }

    pub(crate) fn spell_production(&self, production: &Production) -> String {
        format!("{} -> {}", self.name(production.left), self.spell(&production.right))
    }

    /// For each nonterminal, whether some derivation from the start symbol uses it.
    pub(super) fn reachable(&self) -> Vec<bool> {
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

    /// Whether a conflict on this token is settled in favour of the earlier production.
    pub(super) fn is_resolved(&self, token: Terminal) -> bool {
        self.is_kpl && self.name(token) == "ELSE"
    }

    pub(super) fn sides(&self) -> impl Iterator<Item = (Nonterminal, &[Symbol])> + Clone {
        self.productions.iter().map(|production| (production.left, &production.right[..]))
    }

    /// For each nonterminal, whether it derives the empty string.
    pub(super) fn nullable(&self) -> Vec<bool> {
        can_finish(self.rules.len(), self.sides(), false)
    }

    /// For each nonterminal, whether it derives any string of terminals.
    pub(super) fn productive(&self) -> Vec<bool> {
        can_finish(self.rules.len(), self.sides(), true)
    }
}

/// For each of the nonterminals, whether all nonterminals can be derived away, with or without terminals left.
pub(super) fn can_finish<'a>(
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
    pub(super) fn terminal(self) -> Option<Terminal> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    pub(super) fn nonterminal(self) -> Option<Nonterminal> {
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

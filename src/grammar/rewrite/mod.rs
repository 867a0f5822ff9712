//! Removes left recursion and left-factors, keeping the language.

mod left_factoring;
mod left_recursion;

use std::collections::BTreeSet;

use left_recursion::without_left_recursion;

use super::model::*;
use super::recursion::cycles;
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) struct Rewrites {
    pub left_recursion: bool,
    pub left_factor: bool,
}

type Alternatives = Vec<Vec<Symbol>>;

struct TooLarge;

/// A grammar under change. A rule with no alternatives has been dropped.
#[derive(Clone)]
struct Draft<'g> {
    terminals: &'g [TerminalName],
    names: Vec<String>,
    rules: Vec<Alternatives>,
    /// The order to print in: a new rule follows the one that it came from.
    order: Vec<Nonterminal>,
}

pub(crate) fn rewrite(grammar: &Grammar, rewrites: Rewrites) -> Result<Grammar, Box<Diagnostic>> {
    let span = grammar.rules[START.0].span;
    let removes_recursion = rewrites.left_recursion && cycles(grammar).next().is_some();
    if removes_recursion && !grammar.productive()[START.0] {
        let message = "this grammar derives no string at all, so nothing would be left of it";
        return Err(Box::new(
            Diagnostic::new(Code::LEFT_RECURSION, span, message)
                .help("give the recursive rule an alternative that ends"),
        ));
    }
    let rewritten = || {
        let mut draft = if removes_recursion { without_left_recursion(grammar)? } else { Draft::of(grammar) };
        draft.drop_newly_unreachable(&grammar.reachable());
        if rewrites.left_factor {
            draft.left_factor()?;
        }
        Ok(Grammar { is_ebnf: grammar.is_ebnf, ..draft.finish() })
    };
    rewritten().map_err(|TooLarge| {
        Box::new(Diagnostic { message: "rewriting makes this grammar too large".into(), ..too_large(span) })
    })
}

fn without_repeats(mut alternatives: Alternatives) -> Alternatives {
    let mut seen = BTreeSet::new();
    alternatives.retain(|alternative| seen.insert(alternative.clone()));
    alternatives
}

fn size_of(alternatives: &[Vec<Symbol>]) -> usize {
    alternatives.iter().map(|alternative| 1 + alternative.len()).sum()
}

impl<'g> Draft<'g> {
    fn of(grammar: &'g Grammar) -> Self {
        let alternatives = |left| grammar.alternatives(left).map(|production| production.right.clone()).collect();
        Self {
            terminals: &grammar.terminals,
            names: grammar.rules.iter().map(|rule| rule.name.clone()).collect(),
            rules: grammar.nonterminals().map(alternatives).collect(),
            order: grammar.nonterminals().collect(),
        }
    }

    fn finish(&self) -> Grammar {
        let kept: Vec<Nonterminal> = self.order.iter().copied().filter(|old| !self.rules[old.0].is_empty()).collect();
        let mut renumbered = vec![START; self.rules.len()];
        let mut grammar = Grammar::with_terminals(self.terminals.to_vec());
        for old in &kept {
            renumbered[old.0] = Nonterminal(grammar.rules.len());
            grammar.rules.push(Rule::new(&self.names[old.0], Span::default()));
        }
        for old in kept {
            for alternative in &self.rules[old.0] {
                let right = alternative
                    .iter()
                    .map(|&symbol| symbol.nonterminal().map_or(symbol, |inner| renumbered[inner.0].into()));
                grammar.add_production(renumbered[old.0], right.collect(), Span::default());
            }
        }
        grammar
    }

    /// Substitution can remove the last use of a rule. A rule that was unreachable before stays, with all that it uses.
    fn drop_newly_unreachable(&mut self, was_reachable: &[bool]) {
        let mut is_kept = vec![false; self.rules.len()];
        let unreachable = (0..was_reachable.len()).filter(|&rule| !was_reachable[rule]).map(Nonterminal);
        let mut waiting: Vec<Nonterminal> = unreachable.chain([self.order[0]]).collect();
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut is_kept[next.0], true) {
                waiting.extend(self.rules[next.0].iter().flatten().filter_map(|symbol| symbol.nonterminal()));
            }
        }
        self.rules.iter_mut().zip(is_kept).filter(|(_, is_kept)| !is_kept).for_each(|(rule, _)| rule.clear());
    }

    fn set(&mut self, left: Nonterminal, alternatives: Alternatives) -> Result<(), TooLarge> {
        self.rules[left.0] = without_repeats(alternatives);
        let size: usize = self.rules.iter().map(|rule| size_of(rule)).sum();
        if size > MOST_SYMBOLS || self.rules.len() > MOST_NAMES { Err(TooLarge) } else { Ok(()) }
    }

    /// A new nonterminal, named `A'` after `A`.
    fn primed(&mut self, origin: Nonterminal) -> Nonterminal {
        let mut name = self.names[origin.0].clone();
        while self.names.contains(&name) || self.terminals.iter().any(|terminal| terminal.text == name) {
            name.push('\'');
        }
        let stem = name.trim_end_matches('\'');
        let place = self
            .order
            .iter()
            .rposition(|other| self.names[other.0].trim_end_matches('\'') == stem)
            .map_or(0, |at| at + 1);
        let new = Nonterminal(self.rules.len());
        self.order.insert(place, new);
        self.names.push(name);
        self.rules.push(Vec::new());
        new
    }
}

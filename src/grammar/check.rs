//! Says why a grammar is not LL(1), and which of its rules are useless.

use std::collections::BTreeMap;

use super::model::*;
use super::recursion::{Step, cycles};
use super::table::ParseTable;
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::words::{listed, quote};

/// A conflict of many productions is explained by the first few.
pub(super) const MOST_EXPLAINED: usize = 6;

/// The conflicts together with all else that is wrong with the grammar, in the order of the file. A parser never
/// meets an unreachable rule, so such a rule causes no error.
pub(super) fn check(grammar: &Grammar, conflicts: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut diagnostics = [left_recursion(grammar), conflicts, useless_rules(grammar), grammar.doubts.clone()].concat();
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    diagnostics
}

pub(crate) fn left_recursion(grammar: &Grammar) -> Vec<Diagnostic> {
    // Each member of a cycle finds it, and the first one reports it.
    let mut seen = std::collections::BTreeSet::new();
    let is_new = |steps: &Vec<Step>| {
        seen.insert(steps.iter().map(|(production, _)| production.number).collect::<std::collections::BTreeSet<_>>())
    };
    let is_reached = grammar.reachable();
    cycles(grammar)
        .filter(|steps| is_reached[steps[0].0.left.0])
        .filter(is_new)
        .map(|steps| describe_cycle(grammar, &steps))
        .collect()
}

fn describe_cycle(grammar: &Grammar, steps: &[Step]) -> Diagnostic {
    let first = steps[0].0;
    let how = match steps.iter().find(|(_, skipped)| *skipped > 0) {
        Some((production, skipped)) => {
            format!("hidden behind {}, which can be empty", quote(&grammar.spell(&production.right[..*skipped])))
        }
        None if steps.len() == 1 => "directly".to_owned(),
        None => format!(
            "indirectly, through {}",
            listed(steps[1..].iter().map(|(production, _)| quote(grammar.name(production.left))), "and")
        ),
    };
    let label = |(production, skipped): &Step| {
        format!(
            "{} can start with {}",
            quote(grammar.name(production.left)),
            quote(grammar.name(production.right[*skipped]))
        )
    };
    let diagnostic = Diagnostic::new(
        Code::LEFT_RECURSION,
        first.span,
        format!("{} is left-recursive, {how}", quote(grammar.name(first.left))),
    )
    .label(label(&steps[0]))
    .help("a top-down parser would expand it for ever; `kplc grammar rewrite` removes left recursion");
    steps[1..]
        .iter()
        .take(MOST_EXPLAINED)
        .fold(diagnostic, |diagnostic, step| diagnostic.related(step.0.span, label(step)))
}

/// One for each set of productions that share cells.
pub(crate) fn conflicts(table: &ParseTable) -> Vec<Diagnostic> {
    let mut tokens_by_productions: BTreeMap<Vec<usize>, Vec<Terminal>> = BTreeMap::new();
    let is_reached = table.grammar.reachable();
    let counts = |&(row, token): &(Nonterminal, Terminal)| is_reached[row.0] && !table.grammar.is_resolved(token);
    for (&(_, token), competing) in table.cells.iter().filter(|(cell, competing)| competing.len() > 1 && counts(cell)) {
        tokens_by_productions
            .entry(competing.iter().take(MOST_EXPLAINED).map(|production| production.number).collect())
            .or_default()
            .push(token);
    }
    let grammar = table.grammar;
    let describe = |(numbers, tokens): (Vec<usize>, Vec<Terminal>)| {
        let competing: Vec<&Production> = numbers.iter().map(|number| &grammar.productions[number - 1]).collect();
        let starts = |production: &Production| table.sets.first_of(&production.right).0.contains(tokens[0]);
        let (token, left) = (quote(grammar.name(tokens[0])), quote(grammar.name(competing[0].left)));
        let reason = |production: &Production| {
            if starts(production) {
                format!("this can start with {token}")
            } else {
                format!("this can be empty, and {token} can follow {left}")
            }
        };
        let message = format!(
            "conflict in {left} on {}: the parser cannot choose between {}",
            listed(tokens.iter().map(|&token| quote(grammar.name(token))), "and"),
            listed(competing.iter().map(|production| quote(&grammar.spell_production(production))), "and")
        );
        let help = if competing.iter().all(|production| starts(production)) {
            "their FIRST sets overlap; `kplc grammar rewrite` removes left recursion and a common start"
        } else {
            "an alternative that can be empty is chosen on FOLLOW, which the others must not be chosen on"
        };
        let diagnostic =
            Diagnostic::new(Code::CONFLICT, competing[0].span, message).label(reason(competing[0])).help(help);
        competing[1..]
            .iter()
            .fold(diagnostic, |diagnostic, production| diagnostic.related(production.span, reason(production)))
    };
    tokens_by_productions.into_iter().map(describe).collect()
}

fn useless_rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for ((rule, is_reached), is_productive) in grammar.rules.iter().zip(grammar.reachable()).zip(grammar.productive()) {
        let (name, start) = (quote(&rule.written), quote(grammar.name(START)));
        if !is_reached {
            diagnostics.push(Diagnostic::new(
                Code::UNREACHABLE,
                rule.span,
                format!("{name} is unreachable: no derivation from {start} uses it"),
            ));
        }
        if !is_productive {
            let message = format!("{name} is unproductive: it never derives a string of terminals");
            diagnostics.push(
                Diagnostic::new(Code::UNPRODUCTIVE, rule.span, message)
                    .help("give it an alternative that ends the recursion"),
            );
        }
    }
    diagnostics
}

//! The diagnostics about LL(k).

use std::collections::BTreeMap;

use super::conflicts::{Class, Row};
use super::prefixes::Prefix;
use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::check::MOST_EXPLAINED;
use crate::grammar::model::*;
use crate::printing::words::{listed, quote};

pub(in crate::grammar) fn too_large_for(grammar: &Grammar, k: usize) -> Diagnostic {
    let message = format!("this grammar has too many strings of {k} terminals for the question to be answered");
    Diagnostic::new(Code::GRAMMAR_LIMIT, grammar.rules[START.0].span, message).help("try a smaller lookahead")
}

/// One for each set of productions that share cells.
pub(in crate::grammar) fn describe_conflicts(grammar: &Grammar, k: usize, class: &Class) -> Vec<Diagnostic> {
    let (rows, code, parser, help): (&[Row], _, _, _) = match class {
        Class::Strong => return Vec::new(),
        Class::NotStrong(rows) => (
            rows,
            Code::NOT_STRONG,
            format!("a strong LL({k}) parser"),
            format!("an LL({k}) parser can choose, because it also knows where the nonterminal is used"),
        ),
        Class::NotLl(rows) => (
            rows,
            Code::CONFLICT,
            format!("an LL({k}) parser"),
            "try a larger lookahead; no lookahead is enough if `kplc grammar ambiguity` finds a sentence".to_owned(),
        ),
    };
    let mut strings_by_productions: BTreeMap<Vec<usize>, Vec<Prefix>> = BTreeMap::new();
    for (&string, productions) in rows.iter().flatten() {
        let numbers = productions.iter().take(MOST_EXPLAINED).map(|production| production.number).collect();
        strings_by_productions.entry(numbers).or_default().push(string);
    }
    let describe = |(numbers, strings): (Vec<usize>, Vec<Prefix>)| {
        let productions: Vec<&Production> = numbers.iter().map(|number| &grammar.productions[number - 1]).collect();
        let mut shown: Vec<String> = strings.iter().take(MOST_EXPLAINED).map(|it| quote(&it.spell(grammar))).collect();
        if strings.len() > shown.len() {
            shown.push(format!("{} more", strings.len() - shown.len()));
        }
        let message = format!(
            "conflict in {} on {}: {parser} cannot choose between {}",
            quote(grammar.name(productions[0].left)),
            listed(&shown, "and"),
            listed(productions.iter().map(|production| quote(&grammar.spell_production(production))), "and")
        );
        let label = format!("this can be chosen on {}", shown[0]);
        let diagnostic = Diagnostic::new(code, productions[0].span, message).label(&label).help(&help);
        productions[1..].iter().fold(diagnostic, |diagnostic, other| diagnostic.related(other.span, &label))
    };
    strings_by_productions.into_iter().map(describe).collect()
}

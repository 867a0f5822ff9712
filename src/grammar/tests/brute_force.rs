//! Random grammars, and what their definitions say about them. Nothing here is clever, or shared with the product.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::grammar::model::*;
use crate::grammar::reader::Notation;
use crate::source::Source;

pub fn grammar(text: &str) -> Grammar {
    Grammar::read(&Source::new("test.bnf", text).unwrap(), Notation::Bnf).unwrap()
}

/// `KPLC_SEEDS=100000` goes further.
pub fn rounds(usual: usize) -> usize {
    std::env::var("KPLC_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

/// Three rules over the terminals `a` and `b`, often with empty alternatives, cycles and useless rules.
pub fn random_grammar(random: &mut Rng) -> String {
    let mut alternative =
        || (0..random.usize(..4)).map(|_| random.choice(["S ", "A ", "B ", "a ", "b "]).unwrap()).collect::<String>();
    ["S", "A", "B"].map(|left| format!("{left} -> {}| {}\n", alternative(), alternative())).concat()
}

/// For each short sentence, its number of trees of at most this height, or `ceiling` if that is less.
pub fn count_trees(grammar: &Grammar, longest: usize, height: usize, ceiling: u64) -> BTreeMap<String, u64> {
    let mut counts = vec![BTreeMap::<String, u64>::new(); grammar.rules.len()];
    let add = |counts: &mut BTreeMap<String, u64>, string, more: u64| {
        let count = counts.entry(string).or_default();
        *count = count.saturating_add(more).min(ceiling);
    };
    for _ in 0..height {
        let mut taller = vec![BTreeMap::new(); counts.len()];
        for production in &grammar.productions {
            let mut starts = BTreeMap::from([(String::new(), 1u64)]);
            for &symbol in &production.right {
                let terminal = BTreeMap::from([(grammar.name(symbol).to_owned(), 1)]);
                let ends = symbol.nonterminal().map_or(&terminal, |inner| &counts[inner.0]);
                for (start, times) in std::mem::take(&mut starts) {
                    for (end, &more) in ends.iter().filter(|(end, _)| start.len() + end.len() <= longest) {
                        add(&mut starts, format!("{start}{end}"), times.saturating_mul(more));
                    }
                }
            }
            starts.into_iter().for_each(|(string, count)| add(&mut taller[production.left.0], string, count));
        }
        if std::mem::replace(&mut counts, taller) == counts {
            break;
        }
    }
    counts.swap_remove(START.0)
}

pub fn sentences(grammar: &Grammar, longest: usize) -> BTreeSet<String> {
    count_trees(grammar, longest, usize::MAX, 1).into_keys().collect()
}

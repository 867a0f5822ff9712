//! The sets and verdicts for k terminals of lookahead agree with the definitions, tried on leftmost derivations.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::brute_force::{grammar, random_grammar, rounds};
use crate::diagnostics::Code;
use crate::grammar::budget::Budget;
use crate::grammar::check::left_recursion;
use crate::grammar::lookahead::{LookaheadSets, MAX_STEPS, Prefixes};
use crate::grammar::model::*;
use crate::grammar::sets::Sets;
use crate::grammar::{Answer, Question};

type Strings = BTreeSet<Vec<Terminal>>;

/// The sentential forms that are tried have no more symbols than this after their first nonterminal.
const LONGEST_FORM: usize = 7;

/// Tries every leftmost derivation until it has k terminals. The grammar has no left recursion or useless rule.
fn first(grammar: &Grammar, form: &[Symbol], k: usize) -> Strings {
    match form {
        [] => [Vec::new()].into(),
        _ if k == 0 => [Vec::new()].into(),
        [Symbol::Terminal(terminal), rest @ ..] => {
            first(grammar, rest, k - 1).into_iter().map(|end| [vec![*terminal], end].concat()).collect()
        }
        [Symbol::Nonterminal(left), rest @ ..] => {
            grammar.alternatives(*left).flat_map(|it| first(grammar, &[&it.right, rest].concat(), k)).collect()
        }
    }
}

/// Each `A α $` for which the start symbol derives `w A α` leftmost.
fn places(grammar: &Grammar) -> BTreeSet<(Nonterminal, Vec<Symbol>)> {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![(START, vec![Symbol::from(grammar.end())])]);
    while let Some((left, after)) = waiting.pop() {
        if after.len() <= LONGEST_FORM && seen.insert((left, after.clone())) {
            for right in grammar.alternatives(left).map(|production| &production.right) {
                let place = |at: usize| Some((right[at].nonterminal()?, [&right[at + 1..], &after].concat()));
                waiting.extend((0..right.len()).filter_map(place));
            }
        }
    }
    seen
}

fn overlap(sets: &[Strings]) -> bool {
    sets.iter().flatten().count() > sets.iter().flatten().collect::<BTreeSet<_>>().len()
}

fn strings(set: &Prefixes) -> Strings {
    set.iter().map(|prefix| prefix.terminals().collect()).collect()
}

fn sets(grammar: &Grammar, k: usize) -> LookaheadSets<'_> {
    LookaheadSets::new(grammar, k, &mut Budget::new(MAX_STEPS)).ok().unwrap()
}

fn is_reduced(grammar: &Grammar) -> bool {
    !grammar.reachable().contains(&false) && !grammar.productive().contains(&false)
}

/// It uses `A` in two places, which is how LL(k) and strong LL(k) come to differ.
fn grammar_with_two_uses(random: &mut Rng) -> String {
    let mut symbols = |least, most| -> String {
        (0..random.usize(least..=most)).map(|_| random.choice(["a ", "b ", "a ", "b ", "B "]).unwrap()).collect()
    };
    let (start, inner) = (format!("a A {}| b A {}", symbols(1, 3), symbols(1, 3)), symbols(1, 2));
    format!("S -> {start}\nA -> {inner}| {}\nB -> a {}| b\n", symbols(0, 1), symbols(0, 2))
}

#[test]
fn the_sets_and_both_verdicts_follow_the_definitions() {
    let (mut random, mut verdicts) = (Rng::with_seed(4), BTreeMap::<_, usize>::new());
    for round in 0..rounds(600) {
        let text = if round % 2 == 0 { random_grammar(&mut random) } else { grammar_with_two_uses(&mut random) };
        let (grammar, k) = (grammar(&text), 1 + round % 3);
        if !is_reduced(&grammar) || !left_recursion(&grammar).is_empty() {
            continue;
        }
        let mut follow = vec![Strings::new(); grammar.rules.len()];
        let mut predicting = vec![Strings::new(); grammar.productions.len()];
        let mut is_ll = true;
        for (left, after) in places(&grammar) {
            follow[left.0].extend(first(&grammar, &after, k));
            let predict = |production: &Production| {
                let strings = first(&grammar, &[&production.right[..], &after].concat(), k);
                predicting[production.number - 1].extend(strings.iter().cloned());
                strings
            };
            is_ll &= !overlap(&grammar.alternatives(left).map(predict).collect::<Vec<_>>());
        }
        let is_strong = !predicting.chunks(2).any(overlap);

        let sets = sets(&grammar, k);
        let table = sets.strong_table(&mut Budget::new(MAX_STEPS)).ok().unwrap();
        for left in grammar.nonterminals() {
            assert_eq!(strings(&sets.first[left.0]), first(&grammar, &[left.into()], k), "{k}: {text}");
            assert_eq!(strings(&sets.follow[left.0]), follow[left.0], "{k}: {text}");
            for number in grammar.alternatives(left).map(|production| production.number) {
                let cells = table[left.0].iter().filter(|(_, cell)| cell.iter().any(|it| it.number == number));
                assert_eq!(strings(&cells.map(|(&string, _)| string).collect()), predicting[number - 1], "{k}: {text}");
            }
        }
        let Answer { is_success, diagnostics, .. } = grammar.answer(&Question::Check { lookahead: k });
        let says_strong = is_success && diagnostics.iter().all(|it| it.code != Code::NOT_STRONG);
        assert_eq!((is_success, says_strong), (is_ll, is_strong), "{k}: {text}");
        *verdicts.entry((is_ll, is_strong)).or_default() += 1;
    }
    assert!(verdicts.len() == 3 && verdicts.values().all(|&count| count >= 3), "{verdicts:?}");
}

/// This covers left-recursive grammars too.
#[test]
fn the_first_terminals_of_longer_strings_are_the_usual_sets() {
    let (mut random, mut recursive) = (Rng::with_seed(6), 0);
    for _ in 0..rounds(400) {
        let text = random_grammar(&mut random);
        let grammar = grammar(&text);
        if !is_reduced(&grammar) {
            continue;
        }
        let (usual, longer) = (Sets::new(&grammar), sets(&grammar, 3));
        let starts = |set: &Prefixes| -> BTreeSet<&str> {
            set.iter().map(|string| string.terminals().next().map_or(EMPTY, |it| grammar.name(it))).collect()
        };
        for left in grammar.nonterminals() {
            assert_eq!(starts(&longer.first[left.0]), usual.first(&grammar, left).into_iter().collect(), "{text}");
            assert_eq!(starts(&longer.follow[left.0]), usual.follow(&grammar, left).into_iter().collect(), "{text}");
        }
        recursive += usize::from(!left_recursion(&grammar).is_empty());
    }
    assert!(recursive > 50, "{recursive}");
}

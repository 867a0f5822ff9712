//! Earley's parser, the derivations and the search for ambiguity agree with counting trees by their definition.

use std::collections::BTreeSet;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::brute_force::{count_trees, grammar, random_grammar, rounds};
use crate::grammar::ambiguity::{MAX_STEPS, Search, search};
use crate::grammar::budget::Budget;
use crate::grammar::model::*;
use crate::grammar::parse::{Method, Order, Run, Stop, TreeCount, words};
use crate::grammar::table::ParseTable;
use crate::source::Source;

const LONGEST: usize = 4;
/// In a taller tree of a short sentence, some nonterminal derives itself alone.
const TALLEST: usize = 3 * (LONGEST + 1);

fn short_strings() -> impl Iterator<Item = String> {
    let string = |length, bits: usize| (0..length).map(|at| ['a', 'b'][bits >> at & 1]).collect();
    (0..=LONGEST).flat_map(move |length| (0..1 << length).map(move |bits| string(length, bits)))
}

/// Checks that each production replaces the nonterminal that it should, and returns the last form.
fn replay(grammar: &Grammar, leftmost: &[&Production], order: Order) -> String {
    let mut form = vec![Symbol::from(START)];
    for production in order.arrange(leftmost) {
        let mut places = (0..form.len()).filter(|&at| form[at].nonterminal().is_some());
        let at = if order == Order::Leftmost { places.next() } else { places.next_back() }.unwrap();
        assert_eq!(form[at], production.left.into());
        form.splice(at..=at, production.right.iter().copied());
    }
    assert_eq!(order.sentential_forms(grammar, &order.arrange(leftmost)).pop(), Some(grammar.spell(&form)));
    form.iter().map(|&symbol| grammar.name(symbol)).collect()
}

#[test]
fn earleys_parser_counts_the_trees_and_gives_two() {
    let (mut random, mut kinds) = (Rng::with_seed(2), BTreeSet::new());
    for _ in 0..rounds(150) {
        let text = random_grammar(&mut random);
        let grammar = grammar(&text);
        let table = ParseTable::new(&grammar);
        let [low, high] = [TALLEST, 2 * TALLEST].map(|height| count_trees(&grammar, LONGEST, height, u64::MAX));
        for string in short_strings() {
            let expected = match (low.get(&string), high.get(&string)) {
                (low, high) if low != high || high == Some(&u64::MAX) => TreeCount::Infinite,
                (count, _) => TreeCount::Exactly(count.copied().unwrap_or(0)),
            };
            let input = Source::new("input", string.replace("", " ")).unwrap();
            let words = words(&grammar, &input);
            // A traced run leaves out no item, so it is a second way to the same result.
            let [plain, traced] = [false, true].map(|is_traced| {
                let mut run = Run::new(&table, &words, usize::MAX, is_traced);
                let error = run.parse(Method::Earley).err().map(|stop| run.describe(&stop));
                assert_eq!(run.tree_count, Some(expected), "{string} in\n{text}");
                let trees: Vec<_> = error.is_none().then_some(run.chosen).into_iter().chain(run.second_tree).collect();
                for (tree, order) in trees.iter().flat_map(|it| [(it, Order::Leftmost), (it, Order::Rightmost)]) {
                    assert_eq!(replay(&grammar, tree, order), string, "{text}");
                }
                let distinct: BTreeSet<Vec<usize>> =
                    trees.iter().map(|tree| tree.iter().map(|it| it.number).collect()).collect();
                assert_eq!(distinct.len() as u64, high.get(&string).map_or(0, |&count| count.min(2)), "{text}");
                error
            });
            assert_eq!(plain, traced, "{string} in\n{text}");
            kinds.insert(if let TreeCount::Exactly(count) = expected { Some(count.min(3)) } else { None });
        }
    }
    assert_eq!(Vec::from_iter(kinds), [None, Some(0), Some(1), Some(2), Some(3)]);
}

#[test]
fn the_search_finds_a_shortest_ambiguous_sentence() {
    let (mut random, mut lengths) = (Rng::with_seed(3), BTreeSet::new());
    for _ in 0..rounds(400) {
        let text = random_grammar(&mut random);
        let grammar = grammar(&text);
        let counts = count_trees(&grammar, 6, usize::MAX, 2);
        let shortest = counts.iter().filter(|(_, count)| **count > 1).map(|(string, _)| string.len()).min();
        match search(&grammar, 6, Budget::new(MAX_STEPS)) {
            Search::Found(sentence) => {
                let string: String = sentence.iter().map(|&terminal| grammar.name(terminal)).collect();
                assert_eq!((counts.get(&string), Some(string.len())), (Some(&2), shortest), "{text}");
            }
            other => assert_eq!((other, shortest), (Search::NothingFound, None), "{text}"),
        }
        if let Search::OutOfStepsAt(length) = search(&grammar, 6, Budget::new(random.usize(..2000))) {
            assert!(shortest.is_none_or(|shortest| shortest >= length), "{text}");
        }
        lengths.insert(shortest);
    }
    assert_eq!(lengths.len(), 8, "{lengths:?}");
}

#[test]
fn counts_are_exact_until_they_overflow() {
    let grammar = grammar("S -> S S | a");
    let table = ParseTable::new(&grammar);
    let count = |length| {
        let input = Source::new("input", "a ".repeat(length)).unwrap();
        let words = words(&grammar, &input);
        let mut run = Run::new(&table, &words, 100_000, false);
        let is_out_of_steps = matches!(run.parse(Method::Earley), Err(Stop::OutOfSteps));
        assert_eq!(is_out_of_steps, run.tree_count.is_none());
        run.tree_count
    };
    // The Catalan numbers.
    assert_eq!(count(11), Some(TreeCount::Exactly(16_796)));
    assert_eq!(count(37), Some(TreeCount::Exactly(11_959_798_385_860_453_492)));
    assert_eq!([count(38), count(1000)], [Some(TreeCount::TooMany), None]);
}

#[test]
fn a_list_takes_linear_time_with_either_recursion() {
    let input = Source::new("input", "a ".repeat(5000)).unwrap();
    for grammar in ["S -> a S | ε", "S -> S a | ε"].map(grammar) {
        let (table, words) = (ParseTable::new(&grammar), words(&grammar, &input));
        assert!(Run::new(&table, &words, 20 * words.len(), false).parse(Method::Earley).is_ok());
    }
}

//! The hand-written parser obeys KPL's grammar.

use std::collections::BTreeSet;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use crate::grammar::model::*;
use crate::grammar::parse::{Method, Run, Stop, words};
use crate::grammar::sets::Sets;
use crate::grammar::table::ParseTable;
use crate::parser::{Unobserved, parse_strictly, sets::*};
use crate::scanner::{KEYWORDS, SYMBOLS, TokenKind};
use crate::source::Source;

#[test]
fn the_parsers_sets_are_the_computed_ones() {
    let (_, kpl) = Grammar::kpl();
    let sets = Sets::new(&kpl);
    let first = [
        ("Block", FIRST_BLOCK),
        ("SubDecls", FIRST_SUB_DECLS),
        ("Param", FIRST_PARAM),
        ("Type", FIRST_TYPE),
        ("BasicType", FIRST_BASIC_TYPE),
        ("Statement", FIRST_STATEMENT),
        ("Condition2", FIRST_CONDITION2),
        ("Expression", FIRST_EXPRESSION),
        ("Expression3", FIRST_EXPRESSION3),
        ("Term2", FIRST_TERM2),
        ("Factor", FIRST_FACTOR),
    ];
    let follow = [
        ("Param", FOLLOW_PARAM),
        ("Statement", FOLLOW_STATEMENT),
        ("Expression", FOLLOW_EXPRESSION),
        ("Term2", FOLLOW_TERM2),
        ("Arguments", FOLLOW_ARGUMENTS),
    ];
    assert_eq!(first.len() + follow.len(), include_str!("../../parser/sets.rs").matches("pub const F").count());
    let kinds =
        [&KEYWORDS[..], &SYMBOLS, &[TokenKind::Ident, TokenKind::Number, TokenKind::CharLiteral, TokenKind::Eof]]
            .concat();
    for (index, (name, constant)) in first.iter().chain(&follow).enumerate() {
        let of = kpl.nonterminals().find(|&it| kpl.name(it) == *name).unwrap();
        let computed = if index < first.len() { sets.first(&kpl, of) } else { sets.follow(&kpl, of) };
        let written: BTreeSet<&str> =
            kinds.iter().filter(|&&kind| constant.contains(kind)).map(|kind| kind.spelling()).collect();
        assert_eq!(written, computed.into_iter().filter(|&it| it != EMPTY).collect(), "{name}");
    }
}

/// Past a certain depth, the shortest of a few random alternatives is taken, so that it ends.
fn derive(
    grammar: &Grammar,
    random: &mut Rng,
    symbol: Symbol,
    depth: usize,
    used: &mut BTreeSet<usize>,
) -> Vec<Terminal> {
    let left = match symbol {
        Symbol::Terminal(terminal) => return vec![terminal],
        Symbol::Nonterminal(left) => left,
    };
    let alternatives: Vec<&Production> = grammar.alternatives(left).collect();
    let production = (0..1 + depth / 9)
        .map(|_| alternatives[random.usize(..alternatives.len())])
        .min_by_key(|it| it.right.len())
        .unwrap();
    used.insert(production.number);
    production.right.iter().flat_map(|&inner| derive(grammar, random, inner, depth + 1, used)).collect()
}

#[test]
fn the_hand_written_parser_agrees_with_the_table_on_the_first_unusable_token() {
    let (_, kpl) = Grammar::kpl();
    let table = ParseTable::new(&kpl);
    let (mut random, mut used, mut rejected) = (Rng::with_seed(7), BTreeSet::new(), 0);
    for round in 0..4000 {
        let mut tokens = derive(&kpl, &mut random, START.into(), 0, &mut used);
        for _ in 0..round % 3 {
            let at = random.usize(..tokens.len());
            let new = random.bool().then(|| Terminal(random.usize(..kpl.end().0)));
            tokens.splice(at..at + usize::from(new.is_none() || random.bool()), new);
        }
        let spell = |&terminal: &Terminal| match kpl.name(terminal) {
            "number" => "7",
            "char" => "'c'",
            other => other,
        };
        let text: Vec<&str> = tokens.iter().map(spell).collect();
        let source = Source::new("random.kpl", text.join(" ")).unwrap();
        let words = words(&kpl, &source);
        let before = |offset| crate::analysis::tokens(&source).take_while(|token| token.span.start < offset).count();
        let by_hand = parse_strictly(source.text(), Unobserved).error.map(|error| before(error.found.span.start));
        let other = if round % 10 == 0 { Method::Earley } else { [Method::Descent, Method::Backtrack][round % 4 / 2] };
        for method in [Method::Table, other] {
            let by_grammar = match Run::new(&table, &words, usize::MAX, false).parse(method) {
                Err(Stop::Unexpected { position, .. }) => Some(position),
                Err(Stop::OutOfSteps) => unreachable!("there is no limit"),
                Ok(()) => None,
            };
            assert_eq!(by_hand, by_grammar, "{method:?}: {}", source.text());
        }
        rejected += usize::from(by_hand.is_some());
    }
    assert_eq!(used.len(), kpl.productions.len());
    assert!((2000..2700).contains(&rejected), "{rejected}");
}

//! Rewrites keep the language, and the hand-written parser obeys KPL's grammar.

use std::collections::BTreeSet;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::parse::{Method, Run, Stop, words};
use super::*;
use crate::parser::{Unobserved, parse_strictly, sets::*};
use crate::scanner::{KEYWORDS, SYMBOLS, TokenKind};

fn grammar(text: &str) -> Grammar {
    read(&Source::new("test.bnf", text).unwrap(), Notation::Bnf).unwrap()
}

/// Every string of at most five one-letter terminals that the grammar derives.
fn short_strings(grammar: &Grammar) -> BTreeSet<String> {
    let mut derived = vec![BTreeSet::<String>::new(); grammar.rules.len()];
    loop {
        let before = derived.clone();
        for production in &grammar.productions {
            let strings = production.right.iter().fold(BTreeSet::from([String::new()]), |starts, &symbol| {
                let ends = symbol
                    .nonterminal()
                    .map_or_else(|| [grammar.name(symbol).to_owned()].into(), |inner| derived[inner.0].clone());
                starts
                    .iter()
                    .flat_map(|start| {
                        ends.iter().filter(|end| start.len() + end.len() <= 5).map(move |end| format!("{start}{end}"))
                    })
                    .collect()
            });
            derived[production.left.0].extend(strings);
        }
        if derived == before {
            return derived.swap_remove(START.0);
        }
    }
}

#[test]
fn a_rewrite_keeps_the_language_and_does_its_job() {
    let (mut random, mut recursive) = (Rng::with_seed(5), 0);
    for round in 0..300 {
        let mut alternative = || {
            (0..random.usize(..4)).map(|_| random.choice(["S ", "A ", "B ", "a ", "b "]).unwrap()).collect::<String>()
        };
        let text = ["S", "A", "B"].map(|left| format!("{left} -> {}| {}\n", alternative(), alternative())).concat();
        let original = grammar(&text);
        let rewrites = Rewrites { left_recursion: round % 3 != 0, left_factor: round % 3 != 1 };
        let Ok(rewritten) = rewrite(&original, rewrites) else {
            assert!(!original.productive()[START.0], "{text}");
            continue;
        };
        let rewritten = grammar(&rewritten.lines().collect::<Vec<_>>().join("\n"));
        assert_eq!(short_strings(&rewritten), short_strings(&original), "{text}");
        assert!(!rewrites.left_recursion || left_recursion(&rewritten).is_empty(), "{text}");
        let starts: BTreeSet<_> = rewritten.productions.iter().map(|it| (it.left, it.right.first())).collect();
        assert!(!rewrites.left_factor || starts.len() == rewritten.productions.len(), "{text}");
        recursive += usize::from(rewrites.left_recursion && !left_recursion(&original).is_empty());
    }
    assert!(recursive > 80, "{recursive}");
}

#[test]
fn the_parsers_sets_are_the_computed_ones() {
    let (_, kpl) = kpl();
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
    assert_eq!(first.len() + follow.len(), include_str!("../parser/sets.rs").matches("pub const F").count());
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
    let (_, kpl) = kpl();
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
        for method in [Method::Table, [Method::Descent, Method::Backtrack][round % 2]] {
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

/// Whatever is typed, reading ends without a panic, and what `rewrite` would print reads back the same.
#[test]
fn a_grammar_is_written_so_that_it_reads_back() {
    let pieces = "S~A~E'~<S>~<a b>~a~b~id~ ~ ~ ~ ~|~|~+~*~?~(~)~[~]~{~}~'a'~\"+\"~''~“b”~ε~λ~∈~//~;~.~-~#~’~\nA->~\nE'->~\n<a b>->";
    let pieces: Vec<&str> = pieces.split('~').collect();
    let (mut random, mut understood) = (Rng::with_seed(11), 0);
    for round in 0..6000 {
        let right: String = (0..random.usize(..12)).map(|_| *random.choice(&pieces).unwrap()).collect();
        let text = format!("S{}{right}", random.choice(["->", " -> ", " : ", " = "]).unwrap());
        let notation = [Notation::Bnf, Notation::Ebnf][round % 2];
        let Ok(first) = read(&Source::new("test.bnf", &text).unwrap(), notation) else { continue };
        // No quotes can enclose both kinds.
        if first.terminals.iter().any(|it| it.text.contains('\'') && it.text.contains('"')) {
            continue;
        }
        let written = first.lines().collect::<Vec<_>>().join("\n");
        let second = grammar(&written);
        let rules = |grammar: &Grammar| -> Vec<Vec<String>> {
            let spell = |left| grammar.alternatives(left).map(|it| grammar.spell_production(it)).collect();
            grammar.nonterminals().map(spell).collect()
        };
        assert_eq!(rules(&second), rules(&first), "{text}\nwas written as\n{written}");
        understood += 1;
    }
    assert!(understood > 3000, "{understood}");
}

//! A rewrite keeps the language, and its text reads back.

use std::collections::BTreeSet;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::brute_force::{grammar, random_grammar, sentences};
use crate::diagnostics::Diagnostic;
use crate::grammar::check::left_recursion;
use crate::grammar::model::*;
use crate::grammar::reader::Notation;
use crate::grammar::rewrite::{Rewrites, rewrite};
use crate::grammar::writer;
use crate::source::Source;

#[test]
fn a_rewrite_keeps_the_language_and_does_its_job() {
    let (mut random, mut recursive) = (Rng::with_seed(5), 0);
    for round in 0..300 {
        let text = random_grammar(&mut random);
        let original = grammar(&text);
        let rewrites = Rewrites { left_recursion: round % 3 != 0, left_factor: round % 3 != 1 };
        let Ok(rewritten) = rewrite(&original, rewrites) else {
            assert!(!original.productive()[START.0], "{text}");
            continue;
        };
        let rewritten = grammar(&writer::rules(&rewritten).join("\n"));
        let language = |grammar| sentences(grammar, 5);
        assert_eq!(language(&rewritten), language(&original), "{text}");
        assert!(original.reachable().contains(&false) || !rewritten.reachable().contains(&false), "{text}");
        assert!(!rewrites.left_recursion || left_recursion(&rewritten).is_empty(), "{text}");
        let starts: BTreeSet<_> = rewritten.productions.iter().map(|it| (it.left, it.right.first())).collect();
        assert!(!rewrites.left_factor || starts.len() == rewritten.productions.len(), "{text}");
        recursive += usize::from(rewrites.left_recursion && !left_recursion(&original).is_empty());
    }
    assert!(recursive > 80, "{recursive}");
}

/// Whatever is typed, reading ends without a panic, and what `rewrite` would print reads back the same,
/// without a warning.
#[test]
fn a_grammar_is_written_so_that_it_reads_back() {
    let pieces = "S~A~E'~<S>~<a b>~a~b~id~ ~ ~ ~ ~|~|~+~*~?~(~)~[~]~{~}~'a'~\"+\"~''~“b”~ε~λ~∈~//~;~.~-~#~’~∣~¦~@~,~, A->~⟶~\nA->~\nE'->~\n<a b>->";
    let pieces: Vec<&str> = pieces.split('~').collect();
    let (mut random, mut understood) = (Rng::with_seed(11), 0);
    for round in 0..6000 {
        let right: String = (0..random.usize(..12)).map(|_| *random.choice(&pieces).unwrap()).collect();
        let text = format!("S{}{right}", random.choice(["->", " -> ", " : ", " = "]).unwrap());
        let notation = [Notation::Bnf, Notation::Ebnf][round % 2];
        let Ok(first) = Grammar::read(&Source::new("test.bnf", &text).unwrap(), notation) else { continue };
        for Diagnostic { span, .. } in first.doubts.iter().chain(&first.guesses) {
            assert!(text.get(span.start as usize..span.end as usize).is_some(), "{text}");
        }
        // No quotes can enclose both kinds.
        if first.terminals.iter().any(|it| it.text.contains('\'') && it.text.contains('"')) {
            continue;
        }
        let written = writer::rules(&first).join("\n");
        let second = grammar(&written);
        let rules = |grammar: &Grammar| -> Vec<Vec<String>> {
            let spell = |left| grammar.alternatives(left).map(|it| grammar.spell_production(it)).collect();
            grammar.nonterminals().map(spell).collect()
        };
        assert_eq!(rules(&second), rules(&first), "{text}\nwas written as\n{written}");
        assert_eq!([second.doubts, second.guesses].concat(), [], "{text}\nwas written as\n{written}");
        understood += 1;
    }
    assert!(understood > 3000, "{understood}");
}

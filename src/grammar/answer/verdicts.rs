//! Whether a grammar is LL(k), and whether it is ambiguous.

use serde_json::json;

use super::parsing::parse_words;
use super::tables::resolved_conflicts;
use super::types::{Answer, Block, ParseOptions, Style};
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::grammar::ambiguity::{self, LONGEST_SENTENCE, Search};
use crate::grammar::budget::{Budget, OutOfSteps};
use crate::grammar::check::{self, left_recursion};
use crate::grammar::lookahead::{self, LookaheadSets, describe_conflicts, too_large_for};
use crate::grammar::model::*;
use crate::grammar::parse::{Method, words_of};
use crate::grammar::table::ParseTable;
use crate::printing::words::counted;

fn verdict(grammar: &Grammar, sentence: &str) -> Block<'static> {
    let is_sure = grammar.doubts.is_empty() && grammar.guesses.is_empty();
    let caveat = if is_sure { "" } else { " This rests on a doubtful reading of the file; see the warnings." };
    Block::Sentence(format!("{sentence}{caveat}"))
}

fn conflicts(grammar: &Grammar, k: usize) -> Result<Vec<Diagnostic>, OutOfSteps> {
    if k == 1 {
        return Ok(check::conflicts(&ParseTable::new(grammar)));
    }
    // Left recursion decides the verdict for every k, however large the sets are.
    if !left_recursion(grammar).is_empty() {
        return Ok(Vec::new());
    }
    let mut budget = Budget::new(lookahead::MAX_STEPS);
    let sets = LookaheadSets::new(grammar, k, &mut budget)?;
    let class = sets.classify(&sets.strong_table(&mut budget)?, &mut budget)?;
    Ok(describe_conflicts(grammar, k, &class))
}

pub(super) fn check(grammar: &Grammar, k: usize, style: Style) -> Answer<'static> {
    let Ok(conflicts) = conflicts(grammar, k) else {
        return Answer::refusal(check::check(grammar, vec![too_large_for(grammar, k)]));
    };
    let mut diagnostics = check::check(grammar, conflicts);
    let has = |code| diagnostics.iter().any(|it| it.code == code);
    let is_ll = diagnostics.iter().all(|it| it.code.severity() != Severity::Error);
    let is_strong = is_ll && !has(Code::NOT_STRONG);
    let answer = if style == Style::Json {
        // JSON has no sentence for the verdict, so it holds the guesses that the verdict rests on.
        diagnostics.extend(grammar.guesses.iter().cloned());
        Answer::of_json(json!({"lookahead": k, "ll": is_ll, "strong_ll": is_strong}))
    } else {
        let class = match (k, is_ll, is_strong) {
            (1, true, _) => "LL(1)".to_owned(),
            (1, false, _) => "not LL(1)".to_owned(),
            (_, true, true) => format!("LL({k}), and also strong LL({k})"),
            (_, true, false) => format!("LL({k}), but not strong LL({k})"),
            _ if has(Code::LEFT_RECURSION) => format!("not LL({k}). A left-recursive grammar is not LL(k) for any k"),
            _ => format!("not LL({k}), and so not strong LL({k}) either"),
        };
        let mut blocks: Vec<Block> = resolved_conflicts(grammar).into_iter().map(Block::Sentence).collect();
        let subject = if blocks.is_empty() || !is_ll { "The grammar" } else { "With that resolved, the grammar" };
        blocks.push(verdict(grammar, &format!("{subject} is {class}.")));
        Answer::of(blocks)
    };
    Answer { diagnostics, is_success: is_ll, ..answer }
}

pub(super) fn ambiguity(grammar: &Grammar, max_length: usize, style: Style) -> Answer<'_> {
    let max_length = max_length.min(LONGEST_SENTENCE);
    let (searched, reason) = match ambiguity::search(grammar, max_length, Budget::new(ambiguity::MAX_STEPS)) {
        Search::Found(sentence) => return show_ambiguous(grammar, &sentence, style),
        Search::NothingFound => (max_length, "Longer sentences were not tried."),
        Search::OutOfStepsAt(0) => return Answer::refusal(vec![too_large(grammar.rules[START.0].span)]),
        Search::OutOfStepsAt(length) => (length - 1, "There were too many longer sentences to try."),
    };
    if style == Style::Json {
        return Answer::of_json(json!({
            "length": searched, "sentence": null, "trees": null, "tree": null, "second": null
        }));
    }
    let terminals = counted(searched, "terminal");
    Answer::of([verdict(grammar, &format!("No sentence of up to {terminals} has two parse trees. {reason}"))])
}

fn show_ambiguous<'a>(grammar: &'a Grammar, sentence: &[Terminal], style: Style) -> Answer<'a> {
    let options = ParseOptions { method: Method::Earley, ..ParseOptions::default() };
    let mut parsed = parse_words(grammar, &words_of(grammar, sentence), options, style);
    let mut answer = if let Some(mut json) = parsed.json {
        let texts: Vec<&str> = sentence.iter().map(|terminal| &grammar.terminals[terminal.0].text[..]).collect();
        let mut found = json!({"length": sentence.len(), "sentence": texts});
        ["trees", "tree", "second"].into_iter().for_each(|field| found[field] = json[field].take());
        Answer::of_json(found)
    } else {
        let symbols: Vec<Symbol> = sentence.iter().copied().map(Symbol::from).collect();
        let heading = verdict(grammar, "The grammar is ambiguous. This is a shortest sentence with two parse trees.");
        parsed.blocks.splice(0..0, [heading, Block::Lines(vec![grammar.spell(&symbols)])]);
        Answer::of(parsed.blocks)
    };
    if !parsed.is_success {
        answer.blocks.push(Block::Note("the trees of this sentence are too large to show".to_owned()));
    }
    Answer { is_success: false, ..answer }
}

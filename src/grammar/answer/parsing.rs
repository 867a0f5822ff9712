//! The trace, the trees and the derivations of an input.

use serde_json::{Value, json};

use super::types::{Answer, Block, ParseOptions, Style};
use crate::grammar::model::*;
use crate::grammar::parse::{Method, Order, ParseTree, Run, Stop, TreeCount, Word, words};
use crate::grammar::table::ParseTable;
use crate::source::Source;

/// The text of a derivation grows with the square of its steps.
const MOST_DERIVATION_STEPS: usize = 5000;
const MOST_DERIVED_TERMINALS: usize = 20_000;

impl Grammar {
    /// Whether this grammar can be parsed with the method. If not, any question that tries is refused.
    pub fn suits(&self, method: Method) -> bool {
        method.obstacles(&ParseTable::new(self)).is_empty()
    }
}

pub(super) fn parse<'a>(grammar: &'a Grammar, input: &'a Source, options: ParseOptions, style: Style) -> Answer<'a> {
    let obstacles = options.method.obstacles(&ParseTable::new(grammar));
    if obstacles.is_empty() {
        return parse_words(grammar, &words(grammar, input), options, style);
    }
    let note = Block::Note("this method cannot use this grammar; `--method earley` takes any grammar".to_owned());
    Answer { blocks: vec![note], ..Answer::refusal(obstacles) }
}

pub(super) fn parse_words<'a>(
    grammar: &'a Grammar,
    words: &[Word<'a>],
    options: ParseOptions,
    style: Style,
) -> Answer<'a> {
    let table = ParseTable::new(grammar);
    let mut run = Run::new(&table, words, options.max_steps, options.trace);
    let outcome = run.parse(options.method);
    let mut input_error = outcome.as_ref().err().map(|stop| run.describe(stop));
    if let (Err(Stop::OutOfSteps), Method::Backtrack, Some(error)) = (&outcome, options.method, &mut input_error) {
        error.help = Some("backtracking can take exponential time; use `--method earley`, or raise --max-steps".into());
    }
    let printer = TreePrinter { grammar, words, options };
    let first = outcome.is_ok().then_some(&run.chosen[..]);
    let mut answer = if style == Style::Json {
        let mut json = printer.json(first);
        json["accepted"] = outcome.is_ok().into();
        json["error"] = input_error.as_ref().map(|error| &error.message[..]).into();
        json["trace"] = run.trace.into();
        json["trees"] = run.tree_count.map(count_json).into();
        json["second"] = run.second_tree.map(|second| printer.json(Some(&second))).into();
        Answer::of_json(json)
    } else {
        let mut blocks = Vec::from_iter(run.trace.map(Block::Table));
        if let Some(first) = first {
            blocks.extend(run.tree_count.map(|count| Block::Sentence(format!("The input has {count}."))));
            blocks.extend(printer.blocks(first, run.second_tree.as_deref()));
        }
        Answer::of(blocks)
    };
    (answer.is_success, answer.input_error) = (outcome.is_ok(), input_error);
    answer
}

fn count_json(count: TreeCount) -> Value {
    match count {
        TreeCount::Exactly(count) => count.into(),
        TreeCount::TooMany => "many".into(),
        TreeCount::Infinite => "infinite".into(),
    }
}

/// Shows a tree in the form that was asked for. A tree is given as the productions of its leftmost derivation.
struct TreePrinter<'a, 'w> {
    grammar: &'a Grammar,
    words: &'w [Word<'a>],
    options: ParseOptions,
}

impl<'a> TreePrinter<'a, '_> {
    fn order(&self) -> Option<Order> {
        self.options.derivation.or(self.options.rule_numbers.then_some(Order::Leftmost))
    }

    fn rule_numbers(&self, tree: &[&Production]) -> Option<Vec<usize>> {
        Some(self.order()?.arrange(tree).iter().map(|production| production.number).collect())
    }

    fn sentential_forms(&self, tree: &[&Production]) -> Option<Vec<String>> {
        let order = self.order()?;
        let is_short = tree.len() <= MOST_DERIVATION_STEPS && self.words.len() <= MOST_DERIVED_TERMINALS;
        is_short.then(|| order.sentential_forms(self.grammar, &order.arrange(tree)))
    }

    fn json(&self, tree: Option<&[&Production]>) -> Value {
        json!({
            "tree": tree.map(|tree| ParseTree::new(self.grammar, tree, self.words).nodes),
            "derivation": tree.and_then(|tree| self.sentential_forms(tree)),
            "rule_numbers": tree.and_then(|tree| self.rule_numbers(tree)),
        })
    }

    fn block(&self, tree: &[&Production]) -> Block<'a> {
        if self.options.rule_numbers {
            let numbers: Vec<String> = self.rule_numbers(tree).iter().flatten().map(usize::to_string).collect();
            Block::Lines(vec![numbers.join(" ")])
        } else if self.options.derivation.is_none() {
            Block::Tree(ParseTree::new(self.grammar, tree, self.words))
        } else if let Some(mut forms) = self.sentential_forms(tree) {
            forms[1..].iter_mut().for_each(|form| form.insert_str(0, "=> "));
            Block::Lines(forms)
        } else {
            Block::Note(
                "the input is accepted, but its derivation is too long to print; --rule-numbers gives it".into(),
            )
        }
    }

    fn blocks(&self, first: &[&Production], second: Option<&[&Production]>) -> Vec<Block<'a>> {
        let Some(second) = second else { return vec![self.block(first)] };
        let heading = |text: &str| Block::Heading(text.to_owned());
        let mut blocks = vec![heading("One tree:"), self.block(first), heading("Another tree:"), self.block(second)];
        let difference = first.iter().zip(second).find(|(one, other)| one.number != other.number);
        if let Some((one, other)) = difference
            && one.right == other.right
        {
            let (one, other) = (one.number, other.number);
            blocks.push(Block::Sentence(format!("Productions {one} and {other} are the same, so they look alike.")));
        }
        blocks
    }
}

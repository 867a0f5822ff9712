//! Earley's parser, which takes any grammar and finds all trees of the input.
//!
//! An *item* is a production with a dot in it, and the position in the input where it began. Set number `i` holds
//! the items whose symbols before the dot derive the input from there up to position `i`.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::forest::{Branch, Forest, NodeId, TreeCount, Which};
use super::run::{Run, SYMBOLS_SHOWN, Stop, abridged};
use crate::grammar::model::*;

#[derive(Clone, Copy)]
struct Item<'g> {
    production: &'g Production,
    dot: usize,
    origin: usize,
    node: NodeId,
}

#[derive(Default)]
struct Chart<'g> {
    forest: Forest<'g>,
    /// The items of the current set, in the order in which they were found.
    items: Vec<Item<'g>>,
    /// Their nodes, by production number, dot and origin.
    item_nodes: HashMap<(usize, usize, usize), NodeId>,
    /// The nodes of the nonterminals that end at the current position, by their origin.
    completed: HashMap<(usize, Nonterminal), NodeId>,
    predicted: HashSet<Nonterminal>,
    /// The items of each set that have a nonterminal after the dot.
    waiting: HashMap<(usize, Nonterminal), Vec<Item<'g>>>,
}

impl<'a> Run<'a> {
    pub(super) fn by_earley(&mut self) -> Result<(), Stop> {
        self.record(|_| ["set", "item", "origin", "action"].map(String::from).into());
        let outcome = if self.trace.is_some() {
            self.fill_chart(0)
        } else {
            match self.fill_chart(usize::MAX) {
                // Only a whole set tells all the terminals that could have come next.
                Err(Stop::Unexpected { position, .. }) => self.fill_chart(position),
                outcome => outcome,
            }
        };
        if matches!(outcome, Err(Stop::Unexpected { .. })) {
            self.tree_count = Some(TreeCount::Exactly(0));
        }
        let (forest, root) = outcome?;
        let count = forest.count_trees(root);
        self.chosen = forest.tree(root, Which::First, &mut self.budget)?;
        if count != TreeCount::Exactly(1) {
            self.second_tree = Some(forest.tree(root, Which::Second, &mut self.budget)?);
        }
        self.tree_count = Some(count);
        Ok(())
    }

    /// Before the position `whole_from`, a nonterminal is completed only if the next terminal can follow it.
    /// Without that, a right-recursive list would take quadratic time.
    fn fill_chart(&mut self, whole_from: usize) -> Result<(Forest<'a>, NodeId), Stop> {
        let (grammar, mut chart) = (self.table.grammar, Chart::default());
        let productive = grammar.productive();
        self.position = 0;
        self.predict_all(&mut chart, START, &productive)?;
        loop {
            let mut done = 0;
            while let Some(&item) = chart.items.get(done) {
                done += 1;
                let can_end_here = |next| self.table.sets.can_follow(item.production.left, next);
                match item.production.right.get(item.dot) {
                    Some(Symbol::Terminal(_)) => {}
                    Some(&Symbol::Nonterminal(wanted)) => {
                        chart
                            .waiting
                            .entry((self.position, wanted))
                            .or_insert_with(|| Vec::with_capacity(1))
                            .push(item);
                        self.predict_all(&mut chart, wanted, &productive)?;
                        // It may have been completed already, as the empty string.
                        if let Some(&empty) = chart.completed.get(&(self.position, wanted)) {
                            self.advance(&mut chart, item, Branch::Pair(item.node, empty), "complete")?;
                        }
                    }
                    None if self.position >= whole_from || self.next().is_some_and(can_end_here) => {
                        self.complete(&mut chart, item)?;
                    }
                    None => {}
                }
            }
            match chart.completed.get(&(0, START)) {
                Some(&root) if self.next() == Some(grammar.end()) => return Ok((chart.forest, root)),
                _ => self.scan(&mut chart)?,
            }
        }
    }

    fn predict_all(&mut self, chart: &mut Chart<'a>, left: Nonterminal, productive: &[bool]) -> Result<(), Stop> {
        if !chart.predicted.insert(left) {
            return Ok(());
        }
        for production in self.table.grammar.alternatives(left) {
            self.budget.spend(1 + production.right.len())?;
            if production.right.iter().filter_map(|symbol| symbol.nonterminal()).all(|inner| productive[inner.0]) {
                let node = chart.forest.add_node(Branch::Start(production));
                self.add_item(chart, Item { production, dot: 0, origin: self.position, node }, "predict");
            }
        }
        Ok(())
    }

    fn complete(&mut self, chart: &mut Chart<'a>, item: Item<'a>) -> Result<(), Stop> {
        self.take_step()?;
        let key = (item.origin, item.production.left);
        if let Some(&known) = chart.completed.get(&key) {
            chart.forest.add_branch(known, Branch::Single(item.node));
            return Ok(());
        }
        let node = chart.forest.add_node(Branch::Single(item.node));
        chart.completed.insert(key, node);
        for parent in chart.waiting.get(&key).cloned().unwrap_or_default() {
            self.advance(chart, parent, Branch::Pair(parent.node, node), "complete")?;
        }
        Ok(())
    }

    /// Starts the next set with the items that take the next terminal.
    fn scan(&mut self, chart: &mut Chart<'a>) -> Result<(), Stop> {
        let wanted = |item: &Item| item.production.right.get(item.dot).and_then(|symbol| symbol.terminal());
        let items = std::mem::take(&mut chart.items);
        let takes_next = |item: &Item| self.next().is_some_and(|next| wanted(item) == Some(next));
        let matching: Vec<Item> = items.iter().copied().filter(takes_next).collect();
        if matching.is_empty() {
            let mut expected: BTreeSet<Terminal> = items.iter().filter_map(wanted).collect();
            if chart.completed.contains_key(&(0, START)) {
                expected.insert(self.table.grammar.end());
            }
            return Err(Stop::Unexpected { position: self.position, expected: expected.into_iter().collect() });
        }
        self.position += 1;
        (chart.item_nodes, chart.completed, chart.predicted) = Default::default();
        matching.into_iter().try_for_each(|item| self.advance(chart, item, Branch::Single(item.node), "scan"))
    }

    /// Moves an item's dot over one symbol. If the set has that item already, this is one more way to derive it.
    fn advance(&mut self, chart: &mut Chart<'a>, item: Item<'a>, branch: Branch<'a>, action: &str) -> Result<(), Stop> {
        self.take_step()?;
        let dot = item.dot + 1;
        match chart.item_nodes.get(&(item.production.number, dot, item.origin)) {
            Some(&known) => chart.forest.add_branch(known, branch),
            None => {
                let node = chart.forest.add_node(branch);
                self.add_item(chart, Item { dot, node, ..item }, action);
            }
        }
        Ok(())
    }

    fn add_item(&mut self, chart: &mut Chart<'a>, item: Item<'a>, action: &str) {
        chart.item_nodes.insert((item.production.number, item.dot, item.origin), item.node);
        chart.items.push(item);
        self.record(|run| {
            let text = spell_item(run.table.grammar, item);
            vec![run.position.to_string(), text, item.origin.to_string(), action.to_owned()]
        });
    }
}

/// `E -> E • + T`. Of a long production, only the symbols near the dot are shown.
fn spell_item(grammar: &Grammar, Item { production, dot, .. }: Item) -> String {
    let (before, after) = production.right.split_at(dot);
    let hidden = before.len().saturating_sub(SYMBOLS_SHOWN);
    let before = (hidden > 0).then_some("…").into_iter().chain(before[hidden..].iter().map(|&it| grammar.name(it)));
    let after = abridged(after.iter().map(|&it| grammar.name(it)));
    let symbols: Vec<&str> = before.chain(["•", &after]).collect();
    format!("{} -> {}", grammar.name(production.left), symbols.join(" ").trim_end())
}

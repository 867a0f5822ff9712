//! The parse tree and the leftmost derivation, from the productions that a parser chose.

use serde::Serialize;

use super::Run;
use crate::grammar::*;
use crate::printing::tree::Tree;

#[derive(Serialize)]
pub(crate) struct TreeNode<'a> {
    symbol: &'a str,
    /// What a terminal matched.
    text: Option<&'a str>,
    /// Indexes of nodes.
    children: Vec<usize>,
}

/// Each node comes before its children, so the root is first.
pub(crate) struct ParseTree<'a> {
    pub nodes: Vec<TreeNode<'a>>,
    pub depth: usize,
}

impl<'a> ParseTree<'a> {
    /// Each item of a list lies one level deeper, so the tree's text grows with the square of the input.
    pub const DEEPEST_AS_TEXT: usize = 1000;

    /// The run has accepted its input.
    pub fn new(run: &Run<'a>) -> Self {
        let grammar = run.table.grammar;
        let (mut chosen, mut words) = (run.chosen.iter(), run.words.iter());
        let mut tree = Self { nodes: Vec::new(), depth: 0 };
        // A symbol, or `None` for ε; its parent; its depth.
        let mut waiting: Vec<(Option<Symbol>, Option<usize>, usize)> = vec![(Some(START.into()), None, 0)];
        while let Some((symbol, parent, depth)) = waiting.pop() {
            let index = tree.nodes.len();
            let mut node = TreeNode {
                symbol: symbol.map_or(EMPTY, |symbol| grammar.name(symbol)),
                text: None,
                children: Vec::new(),
            };
            match symbol {
                Some(Symbol::Terminal(_)) => node.text = words.next().map(|word| word.text),
                Some(Symbol::Nonterminal(_)) => {
                    let right = chosen.next().map_or(&[][..], |production| &production.right);
                    let children = right.iter().rev().copied().map(Some).chain(right.is_empty().then_some(None));
                    waiting.extend(children.map(|child| (child, Some(index), depth + 1)));
                }
                None => {}
            }
            parent.into_iter().for_each(|parent| tree.nodes[parent].children.push(index));
            tree.nodes.push(node);
            tree.depth = tree.depth.max(depth);
        }
        tree
    }

    pub fn root(&self) -> impl Tree {
        Branch { nodes: &self.nodes, index: 0 }
    }
}

struct Branch<'t> {
    nodes: &'t [TreeNode<'t>],
    index: usize,
}

impl Tree for Branch<'_> {
    fn label(&self) -> String {
        match self.nodes[self.index] {
            TreeNode { symbol, text: Some(text), .. }
                if !text.eq_ignore_ascii_case(symbol.trim_matches(['\'', '"'])) =>
            {
                format!("{symbol} {text}")
            }
            TreeNode { symbol, .. } => symbol.to_owned(),
        }
    }

    fn children(&self) -> Vec<Self> {
        self.nodes[self.index].children.iter().map(|&index| Self { index, ..*self }).collect()
    }
}

/// The sentential forms, from the start symbol to the input.
pub(crate) fn derivation(run: &Run) -> Vec<String> {
    let grammar = run.table.grammar;
    let mut form = vec![Symbol::from(START)];
    let mut forms = vec![grammar.spell(&form)];
    for production in &run.chosen {
        if let Some(leftmost) = form.iter().position(|symbol| symbol.nonterminal().is_some()) {
            form.splice(leftmost..=leftmost, production.right.iter().copied());
        }
        forms.push(grammar.spell(&form));
    }
    forms
}

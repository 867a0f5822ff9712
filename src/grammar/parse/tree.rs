//! The parse tree, from the productions that a parser chose.

use serde::Serialize;

use super::input::Word;
use crate::grammar::model::*;
use crate::printing::tree::{self, Tree};

#[derive(Debug, Serialize)]
pub(crate) struct TreeNode<'a> {
    symbol: &'a str,
    /// What a terminal matched.
    text: Option<&'a str>,
    /// Indexes of nodes.
    children: Vec<usize>,
}

/// A parse tree, which can be printed or drawn.
#[derive(Debug)]
pub struct ParseTree<'a> {
    /// Each node comes before its children, so the root is first.
    pub(crate) nodes: Vec<TreeNode<'a>>,
    pub(crate) depth: usize,
}

impl<'a> ParseTree<'a> {
    /// Each item of a list lies one level deeper, so the tree's text grows with the square of the input.
    pub(crate) const DEEPEST_AS_TEXT: usize = 1000;

    /// The productions are those of a leftmost derivation of the words.
    pub(crate) fn new(grammar: &'a Grammar, productions: &[&Production], words: &[Word<'a>]) -> Self {
        let (mut chosen, mut words) = (productions.iter(), words.iter());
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
            if let Some(parent) = parent {
                tree.nodes[parent].children.push(index);
            }
            tree.nodes.push(node);
            tree.depth = tree.depth.max(depth);
        }
        tree
    }

    pub(crate) fn root(&self) -> impl Tree + Copy {
        Subtree { nodes: &self.nodes, index: 0 }
    }

    /// One line for each node. `None` if the tree is more than 1,000 levels deep.
    pub fn to_text(&self) -> Option<String> {
        (self.depth <= Self::DEEPEST_AS_TEXT).then(|| written(|out| tree::write_text(out, self.root())))
    }

    /// An SVG document, which is cut after 20,000 nodes.
    pub fn to_svg(&self) -> String {
        written(|out| tree::write_svg(out, self.root()))
    }
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("writing to memory does not fail");
    String::from_utf8(bytes).expect("the printers write text")
}

#[derive(Clone, Copy)]
struct Subtree<'t> {
    nodes: &'t [TreeNode<'t>],
    index: usize,
}

impl Tree for Subtree<'_> {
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

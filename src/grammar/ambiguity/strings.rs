//! Sets of strings of one length, which remember for each string whether it was derived more than once.
//!
//! A set is a trie, and equal subtrees are stored once. So billions of strings often take a few thousand nodes, and
//! two sets are equal exactly if their numbers are.

use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashMap;

use crate::grammar::budget::{Budget, OutOfSteps};
use crate::grammar::model::Terminal;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct StringSet(usize);

impl StringSet {
    pub const NOTHING: Self = Self(0);
    /// The empty string, derived once.
    pub const ONCE: Self = Self(1);
    /// The empty string, derived twice or more.
    const TWICE: Self = Self(2);
}

/// Each terminal that a string of the set starts with, in order, and the set of what comes after it.
type Edges = Rc<[(Terminal, StringSet)]>;

struct Node {
    edges: Edges,
    has_ambiguous_string: bool,
}

pub(super) struct StringSets {
    nodes: Vec<Node>,
    by_edges: HashMap<Edges, StringSet>,
    unions: HashMap<(StringSet, StringSet), StringSet>,
    concatenations: HashMap<(StringSet, StringSet), StringSet>,
    pub budget: Budget,
}

impl StringSets {
    pub fn new(budget: Budget) -> Self {
        let leaf = |has_ambiguous_string| Node { edges: Rc::new([]), has_ambiguous_string };
        let (by_edges, unions, concatenations) = Default::default();
        Self { nodes: vec![leaf(false), leaf(false), leaf(true)], by_edges, unions, concatenations, budget }
    }

    pub fn single(&mut self, terminal: Terminal) -> Result<StringSet, OutOfSteps> {
        self.intern(Rc::new([(terminal, StringSet::ONCE)]))
    }

    fn intern(&mut self, edges: Edges) -> Result<StringSet, OutOfSteps> {
        /// A node and its entries in the maps take as much memory as this many edges.
        const NODE_COST: usize = 8;
        self.budget.spend(NODE_COST + edges.len())?;
        Ok(*self.by_edges.entry(edges.clone()).or_insert_with(|| {
            let has_ambiguous_string = edges.iter().any(|(_, rest)| self.nodes[rest.0].has_ambiguous_string);
            self.nodes.push(Node { edges, has_ambiguous_string });
            StringSet(self.nodes.len() - 1)
        }))
    }

    /// The strings of both sets must have the same length. A string that is in both has been derived twice.
    pub fn union(&mut self, one: StringSet, other: StringSet) -> Result<StringSet, OutOfSteps> {
        match (one, other) {
            (StringSet::NOTHING, only) | (only, StringSet::NOTHING) => return Ok(only),
            (StringSet::ONCE | StringSet::TWICE, _) => return Ok(StringSet::TWICE),
            _ => {}
        }
        if let Some(&known) = self.unions.get(&(one, other)) {
            return Ok(known);
        }
        let mut edges: BTreeMap<Terminal, StringSet> = self.nodes[one.0].edges.iter().copied().collect();
        for &(terminal, rest) in self.nodes[other.0].edges.clone().iter() {
            let merged = edges.entry(terminal).or_insert(StringSet::NOTHING);
            *merged = self.union(*merged, rest)?;
        }
        let set = self.intern(edges.into_iter().collect())?;
        self.unions.insert((one, other), set);
        Ok(set)
    }

    /// Each string of `starts` followed by each string of `ends`.
    pub fn concatenate(&mut self, starts: StringSet, ends: StringSet) -> Result<StringSet, OutOfSteps> {
        match (starts, ends) {
            (StringSet::NOTHING, _) | (_, StringSet::NOTHING) => return Ok(StringSet::NOTHING),
            (StringSet::ONCE, only) | (only, StringSet::ONCE) => return Ok(only),
            (StringSet::TWICE, _) => return self.union(ends, ends),
            _ => {}
        }
        if let Some(&known) = self.concatenations.get(&(starts, ends)) {
            return Ok(known);
        }
        let mut edges = self.nodes[starts.0].edges.to_vec();
        for (_, rest) in &mut edges {
            *rest = self.concatenate(*rest, ends)?;
        }
        let set = self.intern(edges.into())?;
        self.concatenations.insert((starts, ends), set);
        Ok(set)
    }

    /// The first string of the set that was derived twice.
    pub fn ambiguous_string(&self, mut set: StringSet) -> Option<Vec<Terminal>> {
        let mut string = Vec::new();
        while set != StringSet::TWICE {
            let &(terminal, rest) =
                self.nodes[set.0].edges.iter().find(|it| self.nodes[it.1.0].has_ambiguous_string)?;
            string.push(terminal);
            set = rest;
        }
        Some(string)
    }
}

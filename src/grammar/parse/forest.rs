//! All parse trees of one input, in a graph that stores each shared part once.

use std::fmt;

use crate::grammar::budget::{Budget, OutOfSteps};
use crate::grammar::model::Production;
use crate::printing::words::amount;

/// How many parse trees an input has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TreeCount {
    Exactly(u64),
    /// A finite number that needs more than 64 bits.
    TooMany,
    Infinite,
}

impl fmt::Display for TreeCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exactly(count) => f.write_str(&amount(count, "parse tree")),
            Self::TooMany => write!(f, "more than {}", amount(u64::MAX, "parse tree")),
            Self::Infinite => f.write_str("infinitely many parse trees"),
        }
    }
}

/// A node stands for all the ways in which some symbols derive one part of the input.
pub(super) type NodeId = usize;

/// One of those ways.
#[derive(Clone, Copy)]
pub(super) enum Branch<'g> {
    /// Nothing of this production has been matched yet.
    Start(&'g Production),
    /// The same trees as another node has, followed perhaps by a terminal.
    Single(NodeId),
    /// A tree of the first node, followed by a tree of the second.
    Pair(NodeId, NodeId),
}

impl Branch<'_> {
    fn children(self) -> impl DoubleEndedIterator<Item = NodeId> {
        let children = match self {
            Self::Start(_) => [None, None],
            Self::Single(node) => [Some(node), None],
            Self::Pair(first, second) => [Some(first), Some(second)],
        };
        children.into_iter().flatten()
    }
}

struct Node<'g> {
    /// It leads to older nodes only, so following first branches always ends.
    first: Branch<'g>,
    others: Vec<Branch<'g>>,
}

#[derive(Default)]
pub(super) struct Forest<'g> {
    nodes: Vec<Node<'g>>,
}

impl<'g> Forest<'g> {
    pub fn add_node(&mut self, first: Branch<'g>) -> NodeId {
        self.nodes.push(Node { first, others: Vec::new() });
        self.nodes.len() - 1
    }

    pub fn add_branch(&mut self, node: NodeId, branch: Branch<'g>) {
        self.nodes[node].others.push(branch);
    }

    fn branches(&self, node: NodeId) -> impl Iterator<Item = Branch<'g>> {
        [self.nodes[node].first].into_iter().chain(self.nodes[node].others.iter().copied())
    }

    /// A depth-first search. Every node has at least one tree, so a cycle gives infinitely many.
    pub fn count_trees(&self, root: NodeId) -> TreeCount {
        #[derive(Clone, Copy)]
        enum State {
            Unvisited,
            Open,
            Counted(u64),
        }
        enum Task {
            Enter(NodeId),
            Leave(NodeId),
        }
        const TOO_MANY: u128 = 1 << u64::BITS;
        let mut states = vec![State::Unvisited; self.nodes.len()];
        let mut has_overflowed = false;
        let mut tasks = vec![Task::Enter(root)];
        let count_of = |state| if let State::Counted(count) = state { u128::from(count) } else { 0 };
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(node) => match states[node] {
                    State::Open => return TreeCount::Infinite,
                    State::Counted(_) => {}
                    State::Unvisited => {
                        states[node] = State::Open;
                        tasks.push(Task::Leave(node));
                        tasks.extend(self.branches(node).flat_map(Branch::children).map(Task::Enter));
                    }
                },
                Task::Leave(node) => {
                    let product = |branch: Branch| branch.children().map(|child| count_of(states[child])).product();
                    let count = self.branches(node).map(product).fold(0, u128::saturating_add);
                    has_overflowed |= count >= TOO_MANY;
                    states[node] = State::Counted(count.try_into().unwrap_or(u64::MAX));
                }
            }
        }
        if has_overflowed { TreeCount::TooMany } else { TreeCount::Exactly(count_of(states[root]) as u64) }
    }

    /// The productions of one tree, in the order of its leftmost derivation.
    ///
    /// The first tree takes the first branch of every node. The second takes another branch at its first chance.
    pub fn tree(&self, root: NodeId, which: Which, budget: &mut Budget) -> Result<Vec<&'g Production>, OutOfSteps> {
        let mut must_differ = which == Which::Second;
        let (mut productions, mut waiting) = (Vec::new(), vec![root]);
        while let Some(node) = waiting.pop() {
            budget.spend(1)?;
            let mut branch = self.nodes[node].first;
            if must_differ && let Some(&other) = self.nodes[node].others.first() {
                (branch, must_differ) = (other, false);
            }
            if let Branch::Start(production) = branch {
                productions.push(production);
            }
            waiting.extend(branch.children().rev());
        }
        Ok(productions)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Which {
    First,
    Second,
}

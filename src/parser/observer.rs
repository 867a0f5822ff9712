//! A way to watch the parser work. What an observer leaves out costs nothing.

use std::ops::Range;

use crate::ast::Nodes;
use crate::diagnostics::problems::Expected;
use crate::scanner::Token;

/// The productions that the course's trace mentions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Program,
    Block,
    SubDecls,
    FuncDecl,
    ProcDecl,
    AssignSt,
    CallSt,
    GroupSt,
    IfSt,
    WhileSt,
    ForSt,
    Expression,
}

/// A position is the number of tokens consumed so far.
pub(crate) trait Observer {
    fn enter(&mut self, _rule: Rule) {}

    /// `nodes` is the tree so far.
    fn leave(&mut self, _rule: Rule, _nodes: &mut Nodes) {}

    fn consume(&mut self, _token: Token, _next: Token) {}

    /// The grammar demands this at that position.
    fn demand(&mut self, _position: usize, _expected: Expected) {}

    /// These tokens were an item of a list: what follows them would parse the same without them.
    fn finish_item(&mut self, _positions: Range<usize>) {}

    /// The parser has given up. Ignore whatever follows.
    fn halt(&mut self) {}
}

pub(crate) struct Unobserved;

impl Observer for Unobserved {}

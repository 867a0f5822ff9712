//! A way to watch the parser work. What an observer leaves out costs nothing.

use std::ops::Range;

use crate::diagnostics::problems::Expected;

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

    fn leave(&mut self, _rule: Rule) {}

    fn consume(&mut self, _position: usize) {}

    /// The grammar demands this at that position.
    fn demand(&mut self, _position: usize, _expected: Expected) {}

    /// These tokens were an item of a list: what follows them would parse the same without them.
    fn finish_item(&mut self, _positions: Range<usize>) {}

    /// The parser has given up. Ignore whatever follows.
    fn halt(&mut self) {}
}

pub(super) struct Unobserved;

impl Observer for Unobserved {}

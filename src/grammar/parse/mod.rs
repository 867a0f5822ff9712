//! Four parsers for any grammar. Each gives the productions of a leftmost derivation.

mod backtrack;
mod derivation;
mod earley;
mod forest;
mod input;
mod predictive;
mod run;
mod tree;

pub use derivation::Order;
pub(super) use forest::TreeCount;
pub(super) use input::words_of;
pub(crate) use input::{Word, words};
pub(crate) use run::{Run, Stop};
pub use tree::ParseTree;

use super::check::{conflicts, left_recursion};
use super::table::ParseTable;
use crate::diagnostics::Diagnostic;

/// A way to parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// A stack and the predictive table
    Table,
    /// A call for each nonterminal, which chooses by one token
    Descent,
    /// Tries the alternatives in turn; needs no LL(1) grammar
    Backtrack,
    /// Takes any grammar, and counts the parse trees
    Earley,
}

impl Method {
    /// Why this method cannot be used with the grammar.
    pub(super) fn obstacles(self, table: &ParseTable) -> Vec<Diagnostic> {
        if self == Self::Earley {
            return Vec::new();
        }
        let recursion = left_recursion(table.grammar);
        if recursion.is_empty() && self != Self::Backtrack { conflicts(table) } else { recursion }
    }
}

impl Run<'_> {
    /// The method must have no obstacles.
    pub fn parse(&mut self, method: Method) -> Result<(), Stop> {
        match method {
            Method::Table => self.by_table(),
            Method::Descent => self.by_descent(),
            Method::Backtrack => self.by_backtracking(),
            Method::Earley => self.by_earley(),
        }
    }
}

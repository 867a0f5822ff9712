//! Help for errors of names, types and arguments, made from the student's own text.
//!
//! Followed to the letter, it should give the program that was meant. Nothing here runs for a valid program.

mod arguments;
mod arrays;
mod characters;
mod declared_types;
mod kinds;
mod kpl;
mod library;
mod undeclared;
mod values;

pub(super) use declared_types::TypeUses;
pub(super) use undeclared::UnknownVariables;
pub(super) use values::TypeContext;

use foldhash::{HashMap, HashSet};

use super::table::SymbolId;
use crate::source::Span;

/// How many nodes and symbols may be searched for advice in one file, so that a file with many errors stays quick.
const SEARCH_LIMIT: usize = 2_000_000;

/// What earlier advice has explained, so that one mistake is reported once.
#[derive(Default)]
pub(super) struct Explained {
    /// Symbols that are probably declared as the wrong thing.
    symbols: HashSet<SymbolId>,
    /// The last statement whose whole arrays have been reported.
    statement: Span,
    /// The name in the last call whose arguments are in the wrong order.
    reordered_call: Span,
    /// The variable of the last `FOR` whose limits have another type, and that statement.
    mistyped_counter: Option<(SymbolId, Span)>,
    /// The functions that were run with `CALL`: the index of the finding, the call as KPL, and its statement.
    discarded_results: HashMap<SymbolId, (usize, String, Span)>,
    pub unknown_variables: UnknownVariables,
    searched: usize,
}

impl Explained {
    fn may_search(&mut self, count: usize) -> bool {
        self.searched = self.searched.saturating_add(count);
        self.searched <= SEARCH_LIMIT
    }
}

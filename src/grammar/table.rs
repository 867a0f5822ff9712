//! The predictive parsing table.

use std::collections::BTreeMap;

use super::model::*;
use super::sets::Sets;

pub(crate) struct ParseTable<'g> {
    pub grammar: &'g Grammar,
    pub sets: Sets,
    /// Only the cells that hold something. More than one production is a conflict.
    pub cells: BTreeMap<(Nonterminal, Terminal), Vec<&'g Production>>,
}

impl<'g> ParseTable<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let sets = Sets::new(grammar);
        let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for production in &grammar.productions {
            let tokens = sets.predicting(production);
            for token in grammar.terminals().filter(|&token| tokens.contains(token)) {
                cells.entry((production.left, token)).or_default().push(production);
            }
        }
        Self { grammar, sets, cells }
    }

    pub fn cell(&self, row: Nonterminal, token: Terminal) -> &[&'g Production] {
        self.cells.get(&(row, token)).map_or(&[], Vec::as_slice)
    }

    /// The tokens that a row has an entry for.
    pub fn expected(&self, row: Nonterminal) -> Vec<Terminal> {
        self.grammar.terminals().filter(|&token| !self.cell(row, token).is_empty()).collect()
    }
}

//! From an instruction's address back to the program's text. Every list is in the order of addresses.

use crate::machine::{Instruction, Opcode};
use crate::semantics::{ScopeId, SymbolId};
use crate::source::Span;

#[derive(Debug, Default)]
pub(crate) struct SourceMap {
    /// What each instruction was generated for.
    pub spans: Vec<Span>,
    /// Where each statement starts, or a loop comes round, and the text that is then carried out.
    pub statements: Vec<(u32, Span)>,
    /// The program's own block is the last.
    pub routines: Vec<RoutineCode>,
    pub indexes: Vec<IndexCheck>,
}

#[derive(Debug)]
pub(crate) struct RoutineCode {
    pub name: Span,
    pub scope: ScopeId,
    /// `None` for the program.
    pub symbol: Option<SymbolId>,
    /// The address of the `INT` that makes its frame.
    pub body: u32,
}

/// An instruction that checks an index.
#[derive(Debug)]
pub(crate) struct IndexCheck {
    pub address: u32,
    pub array: SymbolId,
    /// From 0.
    pub dimension: u32,
}

impl SourceMap {
    /// The number of the routine that an instruction belongs to.
    pub fn routine_at(&self, code: &[Instruction], address: usize) -> usize {
        // A block's first jump lies before its nested routines, but like any other it leads to the block's own code.
        let address = if code[address].opcode == Opcode::Jump { code[address].q as u32 } else { address as u32 };
        self.routines.partition_point(|routine| routine.body <= address) - 1
    }

    pub fn index_at(&self, address: usize) -> Option<&IndexCheck> {
        self.indexes.binary_search_by_key(&address, |check| check.address as usize).ok().map(|it| &self.indexes[it])
    }
}

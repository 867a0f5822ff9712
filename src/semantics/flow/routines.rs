//! The summary of a routine, and the warnings about a routine as a whole.

use std::mem;

use super::effects::{BitSet, Effects};
use super::missing_result;
use super::state::{AssignedParameter, OpenRoutine, Summary};
use crate::ast::{ExprKind, Statement, StatementKind};
use crate::diagnostics::problems::Trap;
use crate::scanner::Name;
use crate::semantics::table::{Kind, SymbolId};
use crate::semantics::{Checker, Recorder};

/// A routine that restores an outer variable does so in one of this many last statements.
const LAST_STATEMENTS: usize = 4;

impl<R: Recorder> Checker<'_, R> {
    /// `check` checks the parameters and the block of the routine that has just been declared.
    pub(in crate::semantics) fn flow_routine(
        &mut self,
        symbol: SymbolId,
        body: &[Statement],
        check: impl FnOnce(&mut Self),
    ) {
        let Kind::Routine { scope, .. } = self.table[symbol].kind else { return };
        let first_bit = self.flow.next_bit - 1;
        let (bit, outer, references) = (self.flow.bit(symbol), BitSet::below(first_bit), self.flow.routine.references);
        let enclosing =
            mem::replace(&mut self.flow.routine, OpenRoutine { bit, outer, references, ..OpenRoutine::default() });

        let mut effects = self.effects_of(check);

        let mut routine = mem::replace(&mut self.flow.routine, enclosing);
        effects.assigns = effects.assigns - (self.restored_variables(body) & outer);
        for (counter, trap, call) in routine.counter_changes.drain(..) {
            if effects.assigns.intersects(counter) {
                self.flow.traps.push((trap, call));
            }
        }
        self.check_recursion(symbol, &routine, effects);
        self.check_result(symbol, &routine, effects, body);
        self.check_value_parameters(symbol, &routine, effects);
        self.flow.set_summary(scope, Summary { effects, outer });
        self.flow.next_bit = first_bit;
    }

    /// The variables that a routine copies, as in `old := i`, and copies back at its end.
    fn restored_variables(&self, body: &[Statement]) -> BitSet {
        let as_copy = |statement: &Statement| -> Option<(Name, Name)> {
            let StatementKind::Assign { target, value } = statement.kind else { return None };
            match (self.nodes[target].kind, self.nodes[value].kind) {
                (ExprKind::Name(target), ExprKind::Name(source)) => Some((target, source)),
                _ => None,
            }
        };
        let mut restored = BitSet::EMPTY;
        for (variable, copy) in body.iter().rev().take(LAST_STATEMENTS).filter_map(as_copy) {
            if let Some(symbol) = self.scopes.symbol(variable)
                && self.table[symbol].scope != self.scopes.current
                && body.iter().filter_map(as_copy).any(|earlier| earlier == (copy, variable))
            {
                restored |= self.flow.bit(symbol);
            }
        }
        restored
    }

    fn check_recursion(&mut self, symbol: SymbolId, routine: &OpenRoutine, effects: Effects) {
        if effects.certain_recursion.intersects(routine.bit.exact())
            && let (Some(name), Some(call)) = (self.table[symbol].span, routine.recursive_call)
        {
            let looks_like_variable =
                matches!(self.table[symbol].kind, Kind::Routine { result: Some(_), parameters: 0, .. });
            self.flow.traps.push((Trap::EndlessRecursion { call, looks_like_variable }, name));
        }
    }

    /// A function that sets its result nowhere has a warning of its own.
    fn check_result(&mut self, symbol: SymbolId, routine: &OpenRoutine, effects: Effects, body: &[Statement]) {
        let only_sometimes = effects.assigns - effects.always_assigns - routine.changed_by_calls;
        if !only_sometimes.intersects(routine.bit.exact()) {
            return;
        }
        let mut cost = self.flow.search_cost;
        let is_unknown = |variable| self.flow.bit(variable).intersects(routine.changed_by_calls);
        let found = missing_result::search(self.evaluator(), symbol, body, &is_unknown, &mut cost);
        self.flow.search_cost = cost;
        if let (Some(example), Some(name)) = (found, self.table[symbol].span) {
            self.flow.traps.push((Trap::MissingResult { example }, name));
        }
    }

    /// Warns of the value parameters that are assigned as if the caller could see it.
    fn check_value_parameters(&mut self, symbol: SymbolId, routine: &OpenRoutine, effects: Effects) {
        let set_of = |is_member: fn(&AssignedParameter) -> bool| {
            routine.assigned_parameters.iter().filter(|it| is_member(it)).fold(BitSet::EMPTY, |set, it| set | it.bit)
        };
        let (assigned, inputs) = (set_of(|_| true), set_of(|it| it.was_read_before));
        let (unread, outputs) = (assigned - routine.read, assigned - inputs);
        let lost = if unread.intersects(outputs) {
            // Values that the routine works out only to give them back, such as a quotient and a remainder.
            outputs & (unread | effects.always_assigns)
        } else if !effects.may_change().intersects(routine.outer | routine.references | routine.bit) {
            // The routine has no other effect, like a swap without `VAR`.
            assigned
        } else if inputs.intersects(routine.read) {
            // The routine uses its parameters as variables, and need not use the last value of each.
            BitSet::EMPTY
        } else {
            unread
        };
        for parameter in routine.assigned_parameters.iter().filter(|it| lost.intersects(it.bit)) {
            let declared = (0..).map(|index| symbol.parameter(index)).find(|&it| self.flow.bit(it) == parameter.bit);
            if let Some(name) = declared.and_then(|declared| self.table[declared].span) {
                self.flow.traps.push((Trap::LostAssignment { assignment: parameter.assignment }, name));
            }
        }
    }
}

//! What the flow analysis keeps while a program is checked, and how a read, an assignment and a call change it.

use super::effects::{BitSet, Effects};
use crate::diagnostics::problems::Trap;
use crate::semantics::table::{Kind, ScopeId, SymbolId};
use crate::source::Span;

pub(in crate::semantics) struct Flow {
    /// The bit of each symbol. Constants and types have none.
    bits: Vec<BitSet>,
    pub(super) next_bit: u32,
    /// By the routine's scope. `None` until the routine has ended.
    summaries: Vec<Option<Summary>>,
    /// Those of the innermost piece of code that is being checked, so far.
    pub(super) effects: Effects,
    pub(super) routine: OpenRoutine,
    /// The `FOR` loops around the current statement, innermost last.
    pub(super) for_loops: Vec<ForLoop>,
    /// The variables of those loops, without the ones that have drawn a warning.
    pub(super) counters: BitSet,
    pub(super) guards: Guards,
    /// Warnings about indexes, which hold only if the rest of the loop leaves its variable alone.
    pub(super) bad_indexes: Vec<(Trap, Span)>,
    /// How much text the search for missing results has evaluated in this file.
    pub(super) search_cost: u32,
    /// The warnings. They are dropped if the program has an error, since that may have hidden an effect.
    pub traps: Vec<(Trap, Span)>,
}

/// What a call of a routine does.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    /// With the effects on its own parameters and variables.
    pub effects: Effects,
    /// What is declared outside it.
    pub outer: BitSet,
}

/// The routine whose statements are being checked, or the program.
#[derive(Default)]
pub(in crate::semantics) struct OpenRoutine {
    pub(super) bit: BitSet,
    /// What is declared outside it.
    pub(super) outer: BitSet,
    /// Its `VAR` parameters, and those of the routines around it.
    pub(super) references: BitSet,
    pub(super) value_parameters: BitSet,
    /// Those of them that have not been assigned so far.
    pub(super) unassigned_parameters: BitSet,
    pub(super) assigned_parameters: Vec<AssignedParameter>,
    /// What has been read. For a value parameter: since its first assignment, if it has had one.
    pub(super) read: BitSet,
    pub(super) changed_by_calls: BitSet,
    /// The first call that leads back to this routine on every path.
    pub(super) recursive_call: Option<Span>,
    /// Recursive calls in a `FOR` with an outer variable. They do no harm if the routine restores that variable.
    pub(super) counter_changes: Vec<(BitSet, Trap, Span)>,
}

pub(super) struct AssignedParameter {
    pub bit: BitSet,
    /// The first one.
    pub assignment: Span,
    pub was_read_before: bool,
}

#[derive(Clone, Copy)]
pub(super) struct ForLoop {
    pub variable: SymbolId,
    pub span: Span,
    /// The values in the first and the last round, where they are constants.
    pub bounds: [Option<i32>; 2],
    pub has_bad_index: bool,
}

/// What the conditions around the current statement say about it.
#[derive(Clone, Copy, Default)]
pub(super) struct Guards {
    /// From this index on, every round of each of `Flow::for_loops` reaches the statement.
    pub first_certain_loop: usize,
    /// A test of constants alone may mean that the statement never runs.
    pub may_be_dead: bool,
}

impl Flow {
    pub fn new() -> Self {
        Self {
            bits: Vec::new(),
            next_bit: BitSet::FIRST_FREE_BIT,
            summaries: Vec::new(),
            effects: Effects::default(),
            routine: OpenRoutine::default(),
            for_loops: Vec::new(),
            counters: BitSet::EMPTY,
            guards: Guards::default(),
            bad_indexes: Vec::new(),
            search_cost: 0,
            traps: Vec::new(),
        }
    }

    /// Must be called for every symbol, in the order of their ids.
    pub fn declare(&mut self, kind: Kind, is_built_in: bool) {
        let mut bit = BitSet::EMPTY;
        if !is_built_in && !matches!(kind, Kind::Constant(_) | Kind::Type(_)) {
            bit = BitSet::of(self.next_bit);
            self.next_bit += 1;
        }
        self.bits.push(bit);
        match kind {
            Kind::Parameter { by_reference: true, .. } => self.routine.references |= bit,
            Kind::Parameter { by_reference: false, .. } => {
                self.routine.value_parameters |= bit.exact();
                self.routine.unassigned_parameters |= bit.exact();
            }
            Kind::Routine { result, scope, .. } if is_built_in => {
                let stream = if result.is_some() { BitSet::INPUT } else { BitSet::OUTPUT };
                let effects = Effects { reads: stream & BitSet::INPUT, changes: stream, ..Effects::default() };
                self.set_summary(scope, Summary { effects, outer: stream });
            }
            _ => {}
        }
    }

    pub(super) fn bit(&self, symbol: SymbolId) -> BitSet {
        self.bits[symbol.0 as usize]
    }

    fn summary(&self, scope: ScopeId) -> Option<&Summary> {
        self.summaries.get(scope.0 as usize)?.as_ref()
    }

    pub(super) fn set_summary(&mut self, scope: ScopeId, summary: Summary) {
        let index = scope.0 as usize;
        self.summaries.resize(self.summaries.len().max(index + 1), None);
        self.summaries[index] = Some(summary);
    }

    pub(super) fn add(&mut self, effects: Effects) {
        self.effects = self.effects.then(effects);
    }

    #[inline(always)]
    pub fn read(&mut self, variable: SymbolId) {
        let bit = self.bit(variable);
        self.effects.reads |= bit;
        self.routine.read |= bit;
    }

    pub(super) fn assign(&mut self, variable: SymbolId, target: Span) {
        let bit = self.bit(variable);
        self.effects.changes |= bit;
        self.effects.assigns |= bit;
        self.effects.always_assigns |= bit;
        self.note_parameter_assignments(bit, target);
    }

    /// `name` is the routine's name in the call.
    pub fn call(&mut self, routine: SymbolId, scope: ScopeId, name: Span) {
        let bit = self.bit(routine);
        let effects = match self.summary(scope) {
            Some(summary) => summary.effects.limited_to(summary.outer),
            None => Effects { recursion: bit, certain_recursion: bit, ..Effects::default() },
        };
        self.add_call(effects, name);
    }

    /// The call does to the `variable` what the routine does to its `parameter`.
    pub fn pass_by_reference(&mut self, variable: SymbolId, parameter: SymbolId, scope: ScopeId, name: Span) {
        let (bit, parameter) = (self.bit(variable), self.bit(parameter));
        let mut effects = Effects { reads: bit, ..Effects::default() };
        let summary = self.summary(scope);
        if summary.is_none_or(|summary| summary.effects.changes.intersects(parameter)) {
            effects.changes = bit;
        }
        if summary.is_some_and(|summary| summary.effects.assigns.intersects(parameter.exact())) {
            effects.assigns = bit;
            if self.counters.intersects(bit) {
                self.warn_of_changed_counters(effects, name, |counter| Trap::CounterPassedByReference { counter });
            }
        }
        self.add_call(effects, name);
    }

    /// Whether the routine with this `scope` has ended, and has no statement that may change its `parameter`.
    pub fn never_changes(&self, parameter: SymbolId, scope: ScopeId) -> bool {
        self.summary(scope).is_some_and(|summary| !summary.effects.changes.intersects(self.bit(parameter)))
    }

    fn add_call(&mut self, effects: Effects, name: Span) {
        self.add(effects);
        // The order of a routine's reads and assignments is not known, so its reads count both before and after.
        self.routine.read |= effects.reads;
        self.note_parameter_assignments(effects.assigns, name);
        self.routine.read |= effects.reads;
        self.routine.changed_by_calls |= effects.may_change();
        if effects.certain_recursion.intersects(self.routine.bit) {
            self.routine.recursive_call.get_or_insert(name);
        }
        self.check_counters(effects, name);
    }

    #[inline(always)]
    pub(super) fn check_counters(&mut self, call: Effects, span: Span) {
        if self.counters.intersects(call.assigns | call.recursion.outside_innermost()) {
            self.warn_of_changed_counters(call, span, |counter| Trap::CounterChangedByCall { counter });
        }
    }

    #[inline(always)]
    fn note_parameter_assignments(&mut self, assigned: BitSet, assignment: Span) {
        let routine = &mut self.routine;
        if !routine.unassigned_parameters.intersects(assigned) {
            return;
        }
        for bit in (routine.unassigned_parameters & assigned).members() {
            let was_read_before = routine.read.intersects(bit);
            routine.assigned_parameters.push(AssignedParameter { bit, assignment, was_read_before });
            routine.read = routine.read - bit;
        }
        routine.unassigned_parameters = routine.unassigned_parameters - assigned;
    }

    #[cold]
    fn warn_of_changed_counters(&mut self, call: Effects, name: Span, trap_for: fn(Span) -> Trap) {
        for index in (0..self.for_loops.len()).rev() {
            let ForLoop { variable, span, .. } = self.for_loops[index];
            let (counter, trap) = (self.bit(variable) & self.counters, trap_for(span));
            if counter.intersects(call.assigns) {
                self.traps.push((trap, name));
            } else if counter.intersects(call.recursion.outside_innermost()) {
                // The recursive call can reach this same loop, which assigns to the variable.
                self.routine.counter_changes.push((counter, trap, name));
            } else {
                continue;
            }
            self.counters = self.counters - counter;
        }
    }

    /// Whether code with these `effects` may change one of the `variables`, perhaps under another name.
    pub(super) fn may_change(&self, effects: Effects, variables: BitSet) -> bool {
        let (changes, references) = (effects.may_change(), self.routine.references);
        // A `VAR` parameter may stand for another one, or for any variable from outside the routine.
        let aliases = references | (self.routine.outer - BitSet::INPUT - BitSet::OUTPUT);
        changes.intersects(variables)
            || changes.intersects(references) && variables.intersects(aliases)
            || changes.intersects(aliases) && variables.intersects(references)
    }
}

//! How the effects of a statement follow from those of its parts, and the warnings about loops.

use std::mem;

use super::effects::{BitSet, Effects};
use super::evaluate::Evaluator;
use super::state::{Flow, ForLoop, Guards};
use crate::ast::Expr;
use crate::diagnostics::problems::Trap;
use crate::semantics::table::SymbolId;
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

/// An index is tried with the variables of at most this many loops, so that deep nesting stays quick.
const MOST_LOOPS: usize = 8;

impl<R: Recorder> Checker<'_, R> {
    pub(super) fn evaluator(&self) -> Evaluator<'_> {
        Evaluator { nodes: self.nodes, scopes: self.scopes, table: self.table, depth: self.depth }
    }

    /// Checks a part of a statement, and returns its effects. The caller adds them to those of the statement.
    #[inline(always)]
    pub(in crate::semantics) fn effects_of(&mut self, check: impl FnOnce(&mut Self)) -> Effects {
        let before = mem::take(&mut self.flow.effects);
        check(self);
        mem::replace(&mut self.flow.effects, before)
    }

    /// The same, for a part that runs or not as a `condition` decides.
    #[inline(always)]
    pub(in crate::semantics) fn effects_under(&mut self, condition: Effects, check: impl FnOnce(&mut Self)) -> Effects {
        let outer = self.flow.guards;
        let may_be_dead = outer.may_be_dead || condition.reads.is_empty();
        self.flow.guards = Guards { first_certain_loop: self.flow.for_loops.len(), may_be_dead };
        let effects = self.effects_of(check);
        self.flow.guards = outer;
        effects
    }

    #[inline(always)]
    pub(in crate::semantics) fn flow_assignment(
        &mut self,
        variable: SymbolId,
        target: Span,
        check_value: impl FnOnce(&mut Self),
    ) {
        let (bit, read_before) = (self.flow.bit(variable), self.flow.routine.read);
        if !bit.intersects(self.flow.routine.value_parameters) {
            check_value(self);
        } else {
            // `sum := sum + n` is no use of `sum`: the old value only goes into the new one.
            let mut value = self.effects_of(check_value);
            if (value.may_change() - BitSet::INPUT).is_empty() {
                value.reads = value.reads - bit;
                self.flow.routine.read = read_before | value.reads;
            }
            self.flow.add(value);
        }
        self.flow.assign(variable, target);
    }

    /// `variable` is the loop's, and `span` is where the loop names it.
    #[inline(always)]
    pub(in crate::semantics) fn flow_for(
        &mut self,
        variable: SymbolId,
        span: Span,
        bounds: [&Expr; 2],
        last_bound: Effects,
        check_body: impl FnOnce(&mut Self),
    ) {
        let [first, last] = bounds.map(|bound| self.evaluator().constant(bound));
        let flow = &mut *self.flow;
        if last == Some(i32::MAX) && !flow.guards.may_be_dead {
            flow.traps.push((Trap::EndlessFor { counter: span }, bounds[1].span));
        }
        let (counter, outer_guards, outer_counters) = (flow.bit(variable), flow.guards, flow.counters);
        match (first, last) {
            (Some(first), Some(last)) => flow.guards.may_be_dead |= first > last,
            _ => flow.guards.first_certain_loop = flow.for_loops.len(),
        }
        flow.assign(variable, span);
        flow.read(variable);
        flow.counters |= counter.exact();
        flow.for_loops.push(ForLoop { variable, span, bounds: [first, last], has_bad_index: false });
        flow.check_counters(last_bound, bounds[1].span);
        let earlier_indexes = flow.bad_indexes.len();

        let body = self.effects_of(check_body);

        let flow = &mut *self.flow;
        flow.for_loops.pop();
        (flow.guards, flow.counters) = (outer_guards, flow.counters & outer_counters);
        if flow.bad_indexes.len() > earlier_indexes && flow.may_change(last_bound.then(body), counter) {
            flow.bad_indexes.truncate(earlier_indexes);
        }
        if flow.for_loops.is_empty() {
            flow.traps.append(&mut flow.bad_indexes);
        }
        flow.add_loop(last_bound, body);
    }

    /// Warns if the loops around an index take it out of an array of this `length`.
    #[inline(always)]
    pub(in crate::semantics) fn flow_index(&mut self, index: &Expr, length: u32) {
        let Flow { for_loops, guards, .. } = &*self.flow;
        if let [.., innermost] = &for_loops[guards.first_certain_loop..]
            && innermost.bounds != [None, None]
            && !innermost.has_bad_index
            && !guards.may_be_dead
        {
            self.check_index_in_loops(index, length);
        }
    }

    fn check_index_in_loops(&mut self, index: &Expr, length: u32) {
        let loops = &self.flow.for_loops[self.flow.guards.first_certain_loop..];
        let mut counter = None;
        // The index in the first round of all the loops, and in the last.
        let [first, last] = [0, 1].map(|round| {
            self.evaluator().value(index, &mut |variable| {
                let found = loops.iter().rev().take(MOST_LOOPS).find(|it| it.variable == variable)?;
                counter = Some(found.span);
                found.bounds[round]
            })
        });
        let (Some(counter), top) = (counter, length as i32) else { return };
        let trap = match [first, last].into_iter().flatten().find(|value| !(0..=top).contains(value)) {
            Some(value) => Trap::IndexOutside { counter, value, length },
            // The index 0 is wrong if indexes start at 1, and the length is wrong if they start at 0.
            None if first.min(last) == Some(0) && first.max(last) == Some(top) => Trap::IndexSpan { counter, length },
            None => return,
        };
        self.flow.bad_indexes.push((trap, index.span));
        if let Some(innermost) = self.flow.for_loops.last_mut() {
            innermost.has_bad_index = true;
        }
    }
}

impl Flow {
    pub fn add_if(&mut self, condition: Effects, then: Effects, otherwise: Effects) {
        self.add(condition.then(then.or(otherwise)));
    }

    pub fn add_loop(&mut self, condition: Effects, body: Effects) {
        let whole = condition.then(body.optional());
        // The next round reads again what this round has assigned.
        self.routine.read |= whole.reads;
        self.add(whole);
    }

    /// Warns if nothing in a `WHILE` can change its condition. One of constants alone, such as `1 = 1`, is meant so.
    pub fn check_while(&mut self, span: Span, condition: Effects, body: Effects) {
        let variables = condition.may_read();
        if !variables.is_empty() && !self.may_change(condition.then(body), variables) {
            self.traps.push((Trap::EndlessWhile, span));
        }
    }

    /// For a loop that has just been checked, and whose mistake another warning explains.
    pub fn forget_endless_while(&mut self, statement: Span) {
        self.traps.pop_if(|(trap, span)| matches!(trap, Trap::EndlessWhile) && statement.contains(*span));
    }
}

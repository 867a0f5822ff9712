//! Warnings about how symbols are used. Each is given only if it is true on every run.

use super::table::{Entry, Kind, ScopeId, SymbolId};
use super::{Checker, Recorder};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Problem, Warning};
use crate::scanner::Name;
use crate::source::Span;

#[derive(Clone, Copy, Default)]
pub(super) struct SymbolUsage {
    is_used: bool,
    /// Some statement checked so far could set it. Inner routines are checked before the body that calls them.
    may_be_set: bool,
    /// An assignment or a `FOR` names it.
    pub is_assigned: bool,
    /// A routine whose body is being checked.
    pub is_open: bool,
    /// It has a read in `Usage::early_reads`.
    is_read_early: bool,
    /// A constant that the test of an enclosing statement mentions.
    is_tested: bool,
}

#[derive(Default)]
pub(super) struct Usage {
    facts: Vec<SymbolUsage>,
    /// Names reported as used before their declaration.
    pub used_early: foldhash::HashSet<Name>,
    /// The variables of the `FOR` loops whose bodies are being checked, innermost last.
    pub counters: Vec<(SymbolId, Span)>,
    /// The number of loop bodies around the current statement.
    loops: usize,
    /// The number of branches and further loops between the outermost loop and the current statement.
    conditions_in_loop: usize,
    /// Reads that a later statement of the outermost loop might precede, by way of an earlier round.
    early_reads: Vec<(SymbolId, Span)>,
    /// The constants that are tested, innermost last.
    tested: Vec<SymbolId>,
    is_in_test: bool,
}

impl Usage {
    pub fn add_symbol(&mut self, kind: Kind) {
        self.facts.push(SymbolUsage { may_be_set: matches!(kind, Kind::Parameter { .. }), ..SymbolUsage::default() });
    }

    #[inline(always)]
    pub fn of(&mut self, symbol: SymbolId) -> &mut SymbolUsage {
        &mut self.facts[symbol.0 as usize]
    }

    /// A routine that only its own body mentions is still unused.
    #[inline(always)]
    pub fn mention(&mut self, symbol: SymbolId) {
        let facts = self.of(symbol);
        facts.is_used |= !facts.is_open;
    }

    pub fn is_in_loop(&self) -> bool {
        self.loops > 0
    }

    pub fn may_set(&mut self, symbol: SymbolId) {
        self.of(symbol).may_be_set = true;
    }

    /// Whether a warning may depend on a constant's value here. A statement under a test of it may not run for that value.
    #[inline(always)]
    pub fn may_rely_on(&mut self, constant: SymbolId) -> bool {
        let is_tested = self.of(constant).is_tested;
        if self.is_in_test && !is_tested {
            self.tested.push(constant);
        }
        !is_tested
    }

    #[inline(always)]
    fn mark_tested(&mut self, from: usize, is_tested: bool) {
        self.tested[from..].iter().for_each(|constant| self.facts[constant.0 as usize].is_tested = is_tested);
    }

    /// A symbol that is part of an error gets no warning in addition.
    pub fn silence_warnings(&mut self, symbol: SymbolId) {
        let facts = self.of(symbol);
        (facts.is_used, facts.may_be_set) = (true, true);
    }
}

impl<R: Recorder> Checker<'_, R> {
    #[inline(always)]
    pub(super) fn note_read(&mut self, variable: SymbolId, span: Span) {
        if !self.usage.of(variable).may_be_set && self.table[variable].scope == self.scopes.current {
            self.note_early_read(variable, span);
        }
    }

    #[cold]
    fn note_early_read(&mut self, variable: SymbolId, span: Span) {
        if self.usage.conditions_in_loop == 0 {
            self.warn_of_early_read(variable, span);
        } else if !std::mem::replace(&mut self.usage.of(variable).is_read_early, true) {
            self.usage.early_reads.push((variable, span));
        }
    }

    fn warn_of_early_read(&mut self, variable: SymbolId, span: Span) {
        self.usage.may_set(variable);
        self.warn(Warning::ReadBeforeSet, span);
    }

    /// `value` is what is assigned. `s := s + 1` cannot be what first gives `s` a value.
    pub(super) fn note_assignment(&mut self, symbol: SymbolId, target: Span, value: Span) {
        self.usage.of(symbol).is_assigned = true;
        let facts = *self.usage.of(symbol);
        let reads_itself = facts.is_read_early
            && self
                .usage
                .early_reads
                .iter()
                .rev()
                .take_while(|(_, read)| value.contains(*read))
                .any(|&(read, _)| read == symbol);
        if !reads_itself {
            self.usage.may_set(symbol);
        }
        if let Some(&(_, counter)) = self.usage.counters.iter().rfind(|&&(counter, _)| counter == symbol) {
            self.warn(Warning::LoopVariableSet { counter }, target);
        }
    }

    /// Checks a statement's `test`, and then the `body` that it guards.
    #[inline(always)]
    pub(super) fn guarded<T>(&mut self, test: impl FnOnce(&mut Self) -> T, body: impl FnOnce(&mut Self, T)) {
        let outer = self.usage.tested.len();
        self.usage.is_in_test = true;
        let tested = test(self);
        self.usage.is_in_test = false;
        self.usage.mark_tested(outer, true);
        body(self, tested);
        self.usage.mark_tested(outer, false);
        self.usage.tested.truncate(outer);
    }

    /// Checks a statement that may not run.
    #[inline(always)]
    pub(super) fn in_branch(&mut self, check: impl FnOnce(&mut Self)) {
        let in_loop = usize::from(self.usage.loops > 0);
        self.usage.conditions_in_loop += in_loop;
        check(self);
        self.usage.conditions_in_loop -= in_loop;
    }

    #[inline(always)]
    pub(super) fn in_loop(&mut self, check: impl FnOnce(&mut Self)) {
        self.in_branch(|checker| {
            checker.usage.loops += 1;
            check(checker);
            checker.usage.loops -= 1;
        });
        while self.usage.loops == 0
            && let Some((variable, span)) = self.usage.early_reads.pop()
        {
            if !self.usage.of(variable).may_be_set {
                self.warn_of_early_read(variable, span);
            }
        }
    }

    pub(super) fn warn_of_unused(&mut self, scope: ScopeId) {
        for index in 0..self.table[scope].symbols.len() {
            let symbol = self.table[scope].symbols[index];
            let (Entry { name, span: Some(span), kind, .. }, facts) = (self.table[symbol], *self.usage.of(symbol))
            else {
                continue;
            };
            if !facts.is_used && !self.usage.used_early.contains(&name) {
                self.warn(Warning::Unused(kind.role()), span);
            }
            if matches!(kind, Kind::Routine { result: Some(_), .. }) && !facts.may_be_set {
                let finding = Finding::new(Problem::Warning(Warning::ResultNeverSet), span);
                self.findings.push(finding.with_advice(self.advice_for_hidden_result(symbol)));
            }
        }
    }
}

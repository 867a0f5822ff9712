//! Finds the declarations that have the wrong type, so that their many mismatches become one error.
//!
//! Declarations whose values are assigned to or compared with each other form a group. If a group has mismatches and no
//! use of it needs the declared type, then the declarations are the mistake.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::values::TypeContext;
use crate::ast::{DeclarationKind, Expr, Nodes};
use crate::diagnostics::catalogue::{Value, message};
use crate::diagnostics::problems::Advice;
use crate::diagnostics::{Edit, Finding, spelling};
use crate::semantics::symbols::notation_of_shape;
use crate::semantics::table::{Kind, SymbolId, SymbolTable, Type};
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

const MOST_NAMED: usize = 8;

/// Where a value gets its type from.
#[derive(Clone, Copy)]
enum Origin {
    Declaration(SymbolId),
    /// `READI` or `READC`, which may have been chosen only to fit a wrong declaration.
    Input(Span),
    Fixed,
}

/// Each place where two values must have the same type. It is recorded only for a program that has a mismatch.
#[derive(Default)]
pub(in crate::semantics) struct TypeUses {
    agreements: Vec<[Origin; 2]>,
    /// With the index of the finding, if it was reported.
    conflicts: Vec<([Origin; 2], Option<usize>)>,
}

impl Recorder for TypeUses {
    fn type_uses(&mut self) -> Option<&mut TypeUses> {
        Some(self)
    }
}

#[derive(Default)]
struct Group {
    members: BTreeSet<SymbolId>,
    /// Some use needs the declared type.
    is_confirmed: bool,
    inputs: Vec<Span>,
    /// Indexes into `TypeUses::conflicts`.
    conflicts: Vec<usize>,
}

impl<R: Recorder> Checker<'_, R> {
    #[inline(always)]
    pub(in crate::semantics) fn note_agreement<'e>(&mut self, value: &Expr, context: impl FnOnce() -> TypeContext<'e>) {
        if self.recorder.type_uses().is_some() {
            let origins = self.origins(value, context());
            if let Some(uses) = self.recorder.type_uses() {
                uses.agreements.push(origins);
            }
        }
    }

    pub(in crate::semantics) fn note_conflict(&mut self, value: &Expr, context: TypeContext, finding: Option<usize>) {
        let origins = self.origins(value, context);
        if let Some(uses) = self.recorder.type_uses() {
            uses.conflicts.push((origins, finding));
        }
    }

    fn origins(&self, value: &Expr, context: TypeContext) -> [Origin; 2] {
        let declared = |symbol: SymbolId| match self.table[symbol] {
            entry if entry.span.is_none() || matches!(entry.kind, Kind::Constant(_)) => Origin::Fixed,
            _ => Origin::Declaration(symbol),
        };
        let of = |expr: &Expr| match self.source_of(expr) {
            Some(symbol) if self.table[symbol].span.is_none() && expr.span.range().len() == "READI".len() => {
                Origin::Input(expr.span)
            }
            symbol => symbol.map_or(Origin::Fixed, declared),
        };
        let other = match context {
            TypeContext::Operand | TypeContext::Index => Origin::Fixed,
            TypeContext::Assigned { target: other }
            | TypeContext::Compared { left: other }
            | TypeContext::Bound { variable: other, .. } => of(other),
            TypeContext::Argument { routine, index, .. } => declared(routine.parameter(index)),
        };
        [other, of(value)]
    }
}

impl TypeUses {
    /// Gives the first mismatch of each wrongly declared group its advice, and removes the group's other mismatches.
    pub fn explain(&self, findings: &mut Vec<Finding>, nodes: &Nodes, table: &SymbolTable, text: &str) {
        let type_spans = type_spans(nodes);
        let mut groups: Vec<Group> = self.groups().into_values().filter(|group| !group.is_confirmed).collect();
        // Of two groups that conflict with each other, the one that explains more is taken to be wrong.
        groups.sort_by_key(|group| (std::cmp::Reverse(group.conflicts.len()), group.inputs.len(), group.members.len()));
        let (mut explained, mut removed) = (HashSet::default(), HashSet::default());
        for group in groups {
            let reported: Vec<usize> = group.conflicts.iter().filter_map(|&index| self.conflicts[index].1).collect();
            let Some((&first, others)) = reported.split_first() else { continue };
            let has_small_fixes = reported.iter().all(|&index| findings[index].fix.is_some());
            let is_small_mistake = has_small_fixes && (group.conflicts.len() == 1 || !group.inputs.is_empty());
            if is_small_mistake || group.conflicts.iter().any(|index| explained.contains(index)) {
                continue;
            }
            if let Some(advice) = group.advice(&type_spans, table, text) {
                findings[first] = findings[first].clone().with_advice(Some(advice));
                removed.extend(others.iter().copied());
                explained.extend(group.conflicts);
            }
        }
        let mut indexes = 0..;
        findings.retain(|_| indexes.next().is_some_and(|index| !removed.contains(&index)));
    }

    /// By the symbol that stands for each group.
    fn groups(&self) -> BTreeMap<SymbolId, Group> {
        let mut sets = DisjointSets::default();
        for origins in &self.agreements {
            if let [Origin::Declaration(one), Origin::Declaration(other)] = *origins {
                sets.join(one, other);
            }
        }
        let mut groups: BTreeMap<SymbolId, Group> = BTreeMap::new();
        let conflicts = self.conflicts.iter().enumerate().map(|(index, (origins, _))| (origins, Some(index)));
        for (&[left, right], conflict) in self.agreements.iter().map(|origins| (origins, None)).chain(conflicts) {
            for (own, other) in [(left, right), (right, left)] {
                let Origin::Declaration(symbol) = own else { continue };
                let group = groups.entry(sets.find(symbol)).or_default();
                group.members.insert(symbol);
                match (conflict, other) {
                    (Some(index), _) => group.conflicts.push(index),
                    (None, Origin::Fixed) => group.is_confirmed = true,
                    (None, Origin::Input(span)) => group.inputs.push(span),
                    (None, Origin::Declaration(_)) => {}
                }
            }
        }
        groups
    }
}

impl Group {
    fn advice(&self, type_spans: &HashMap<Span, Span>, table: &SymbolTable, text: &str) -> Option<Advice> {
        let first = table[*self.members.first()?];
        let is_char = table.shape_of(first.kind.data_type()?).1 == Type::Char;
        let (wanted, keyword, read) =
            if is_char { (Type::Integer, "INTEGER", "READI") } else { (Type::Char, "CHAR", "READC") };
        if self.members.len() > MOST_NAMED {
            return None;
        }
        let (mut edits, mut names) = (Vec::new(), Vec::new());
        for &member in &self.members {
            let entry = table[member];
            let new_type = notation_of_shape(&table.shape_of(entry.kind.data_type()?).0, wanted);
            edits.push(Edit::replace(*type_spans.get(&entry.span?)?, new_type));
            names.push(format!("`{}`", entry.spelling(text)));
        }
        names.dedup();
        let (name, names, kpl) = (first.spelling(text), Value::Verbatim(names.join(", ")), Value::kpl(&edits[0].text));
        let help = match (&edits[..], first.kind) {
            _ if !self.inputs.is_empty() => message!(ChangeTypeAndInput, names, keyword, read),
            ([_], Kind::Routine { .. }) => message!(ChangeResultType, name, keyword),
            ([_], _) => message!(ChangeDeclaredType, name, keyword, kpl),
            _ => message!(ChangeDeclaredTypes, names, keyword),
        };
        edits.extend(self.inputs.iter().map(|&span| Edit::replace(span, spelling::in_case_of(&text[span], read))));
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        let label = |advice: Advice, edit: &Edit| {
            advice.label(edit.span, message!(WriteThisInstead, kpl = Value::kpl(&edit.text)))
        };
        let advice = edits.iter().take(2 * MOST_NAMED).fold(Advice::new(help), label);
        Some(advice.with_edits(edits))
    }
}

/// Where each declaration's type is written, by the span of its name.
fn type_spans(nodes: &Nodes) -> HashMap<Span, Span> {
    let mut spans = HashMap::default();
    for declaration in nodes.declarations.all() {
        let data_type = match declaration.kind {
            DeclarationKind::Variable(data_type) | DeclarationKind::Parameter { data_type, .. } => Some(data_type),
            DeclarationKind::Routine(routine) => nodes[routine].result,
            DeclarationKind::Constant(_) | DeclarationKind::Type(_) => None,
        };
        spans.extend(data_type.map(|data_type| (declaration.name.span, nodes[data_type].span)));
    }
    spans
}

/// Union-find. A symbol without a parent stands for its set.
#[derive(Default)]
struct DisjointSets {
    parents: HashMap<SymbolId, SymbolId>,
}

impl DisjointSets {
    fn find(&mut self, mut symbol: SymbolId) -> SymbolId {
        let mut path = Vec::new();
        while let Some(&parent) = self.parents.get(&symbol) {
            path.push(std::mem::replace(&mut symbol, parent));
        }
        self.parents.extend(path.into_iter().map(|member| (member, symbol)));
        symbol
    }

    fn join(&mut self, one: SymbolId, other: SymbolId) {
        let (one, other) = (self.find(one), self.find(other));
        if one != other {
            self.parents.insert(one, other);
        }
    }
}

//! Which symbol a name stands for. A look-up is one index: each name points at its innermost
//! symbol, and each symbol remembers the one that it shadows.

use super::table::{Entry, FRAME_HEADER, Frame, Kind, ScopeId, SymbolId, SymbolTable, Type};
use super::{Checker, Recorder};
use crate::ast::{Declaration, Ident};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Problem, SemanticError, Use};
use crate::scanner::Name;
use crate::source::Span;

/// The parameter and result of each of `BUILT_IN_NAMES`.
const BUILT_IN_SIGNATURES: [(Option<Type>, Option<Type>); 5] = [
    (None, Some(Type::Integer)),
    (None, Some(Type::Char)),
    (Some(Type::Integer), None),
    (Some(Type::Char), None),
    (None, None),
];

#[derive(Clone, Copy, Default)]
enum Binding {
    #[default]
    Unbound,
    Symbol(SymbolId),
    /// Declared so badly that any use may be right.
    Doubtful(SymbolId),
}

pub(super) struct Scopes {
    pub current: ScopeId,
    bindings: Vec<Binding>,
    /// What each name in an open scope stood for before, innermost last.
    shadowed: Vec<(Name, Binding)>,
}

impl Scopes {
    pub fn new(table: &mut SymbolTable) -> Self {
        let outermost = table.add_scope(Frame { owner: None, parent: None, depth: 0, symbols: Vec::new(), size: 0 });
        Self { current: outermost, bindings: Vec::with_capacity(64), shadowed: Vec::with_capacity(32) }
    }

    fn binding(&self, name: Name) -> Binding {
        self.bindings.get(name.index()).copied().unwrap_or_default()
    }

    /// The symbols that can be named here, innermost first.
    pub fn visible(&self) -> impl Iterator<Item = SymbolId> {
        self.shadowed.iter().rev().filter_map(|&(name, _)| self.symbol(name))
    }

    /// How many symbols the open scopes have.
    pub fn count(&self) -> usize {
        self.shadowed.len()
    }

    pub fn symbol(&self, name: Name) -> Option<SymbolId> {
        if let Binding::Symbol(symbol) = self.binding(name) { Some(symbol) } else { None }
    }
}

impl<R: Recorder> Checker<'_, R> {
    pub(super) fn open_program(&mut self, name: Ident) {
        self.declare_built_ins();
        self.scopes.current = self.new_scope(Some(name.span));
    }

    fn declare_built_ins(&mut self) {
        for (index, (parameter, result)) in BUILT_IN_SIGNATURES.into_iter().enumerate() {
            let scope = self.new_scope(None);
            let kind = Kind::Routine { result, scope, parameters: parameter.is_some().into() };
            let routine = self.add_symbol(Name::built_in(index), None, kind, self.scopes.current);
            self.bind(Name::built_in(index), Binding::Symbol(routine));
            if let Some(data_type) = parameter {
                self.add_symbol(
                    Name::MISSING,
                    None,
                    Kind::Parameter { data_type, offset: FRAME_HEADER, by_reference: false },
                    scope,
                );
            }
        }
    }

    pub(super) fn new_scope(&mut self, owner: Option<Span>) -> ScopeId {
        self.table.add_scope(Frame {
            owner,
            parent: Some(self.scopes.current),
            depth: self.table[self.scopes.current].depth + 1,
            symbols: Vec::new(),
            size: FRAME_HEADER,
        })
    }

    pub(super) fn in_scope(&mut self, scope: ScopeId, check: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.scopes.current, scope);
        let declared_outside = self.scopes.shadowed.len();
        self.nested(check);
        self.warn_of_unused(scope);
        for (name, binding) in self.scopes.shadowed.drain(declared_outside..).rev() {
            self.scopes.bindings[name.index()] = binding;
        }
        self.scopes.current = outer;
    }

    /// Rule 1. Returns the symbol that the name is already declared as.
    pub(super) fn check_duplicate(&mut self, declaration: &Declaration) -> Option<SymbolId> {
        let name = declaration.name;
        let (Binding::Symbol(first) | Binding::Doubtful(first)) = self.scopes.binding(name.name) else { return None };
        let Entry { span: Some(span), scope, .. } = self.table[first] else { return None };
        if scope != self.scopes.current {
            return None;
        }
        if self.damage.at(span).is_none() {
            let finding = Finding::new(Problem::Semantic(SemanticError::Duplicate { first: span }), name.span);
            self.report_with(finding, self.advice_for_duplicate(declaration, first));
        }
        Some(first)
    }

    /// `heading` is the part of the declaration that its kind was read from.
    pub(super) fn declare(
        &mut self,
        declaration: &Declaration,
        kind: Kind,
        heading: Span,
        earlier: Option<SymbolId>,
    ) -> SymbolId {
        let name = declaration.name;
        let symbol = self.add_symbol(name.name, Some(name.span), kind, self.scopes.current);
        let is_storage = |kind| matches!(kind, Kind::Variable { .. } | Kind::Parameter { .. });
        let conflicts = earlier
            .map(|earlier| self.table[earlier].kind)
            .is_some_and(|other| !(is_storage(kind) && is_storage(other)) || kind.data_type() != other.data_type());
        if name.name == Name::MISSING {
            self.hints.unnamed_declarations.push(kind.role());
        } else if conflicts || self.damage.at(heading).is_some() {
            self.bind(name.name, Binding::Doubtful(symbol));
        } else {
            self.bind(name.name, Binding::Symbol(symbol));
        }
        self.recorder.note_declaration(name, symbol, self.table, declaration.span);
        if earlier.is_some() || kind.data_type() == Some(Type::Unknown) {
            earlier.into_iter().chain([symbol]).for_each(|symbol| self.usage.silence_warnings(symbol));
        }
        symbol
    }

    fn add_symbol(&mut self, name: Name, span: Option<Span>, kind: Kind, scope: ScopeId) -> SymbolId {
        let symbol = self.table.add_symbol(Entry { name, span, kind, scope });
        self.table[scope].symbols.push(symbol);
        self.usage.add_symbol(kind);
        self.flow.declare(kind, span.is_none());
        symbol
    }

    fn bind(&mut self, name: Name, binding: Binding) {
        let bindings = &mut self.scopes.bindings;
        if bindings.len() <= name.index() {
            bindings.resize(name.index() + 1, Binding::Unbound);
        }
        self.scopes.shadowed.push((name, std::mem::replace(&mut bindings[name.index()], binding)));
    }

    /// `None` after a mistake, which has then been dealt with.
    #[inline(always)]
    pub(super) fn resolve(&mut self, name: Ident, wanted: Use) -> Option<SymbolId> {
        match self.scopes.binding(name.name) {
            Binding::Symbol(symbol) => {
                self.usage.mention(symbol);
                self.recorder.note_use(name, symbol, self.scopes.current, wanted, self.table);
                return Some(symbol);
            }
            Binding::Doubtful(symbol) => self.recorder.note_use(name, symbol, self.scopes.current, wanted, self.table),
            Binding::Unbound => self.report_unknown(name, wanted),
        }
        None
    }
}

//! What the checker learns about names and expressions, kept only for a caller who asks.

use foldhash::HashSet;

use super::advice::TypeUses;
use super::table::{Kind, ScopeId, SymbolId, SymbolTable, Type};
use crate::ast::{Expr, Ident, Nodes};
use crate::diagnostics::problems::Use;
use crate::scanner::Name;
use crate::source::Span;

/// What is done with a name where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// It is declared.
    Declare,
    /// Its value, or the type that it names, is taken.
    Read,
    /// It is assigned to, counted by a `FOR`, or passed to a `VAR` parameter.
    Write,
    /// The routine is called.
    Call,
}

/// One name in the tree, and what it stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub name: Ident,
    pub symbol: SymbolId,
    /// The scope that the name stands in.
    pub scope: ScopeId,
    pub access: Access,
}

impl Mention {
    /// The scope whose frame holds the symbol: for a function's result, the function's own.
    pub fn home(&self, table: &SymbolTable) -> ScopeId {
        match table[self.symbol].kind {
            Kind::Routine { scope, .. } if self.access == Access::Write => scope,
            _ => table[self.symbol].scope,
        }
    }

    /// How many static links lead to the symbol's home. `None` for a function's result outside the function.
    pub fn distance(&self, table: &SymbolTable) -> Option<u32> {
        table[self.scope].depth.checked_sub(table[self.home(table)].depth)
    }
}

/// Receives what the checker learns. A method that is not overridden costs no time.
pub(super) trait Recorder {
    fn note_use(&mut self, _name: Ident, _symbol: SymbolId, _scope: ScopeId, _wanted: Use, _table: &SymbolTable) {}

    fn note_declaration(&mut self, _name: Ident, _symbol: SymbolId, _table: &SymbolTable, _whole: Span) {}

    fn note_type(&mut self, _expr: &Expr, _nodes: &Nodes, _data_type: Type) {}

    fn type_uses(&mut self) -> Option<&mut TypeUses> {
        None
    }
}

pub(super) struct NoRecorder;

impl Recorder for NoRecorder {}

#[derive(Debug)]
pub(crate) struct Annotations {
    /// In the order of the text, once the checker is done.
    mentions: Vec<Mention>,
    /// By [`number_of`].
    types: Vec<Type>,
    /// Each declared symbol, and the offset from which it can be named. In the order of their ids.
    visible_from: Vec<(SymbolId, u32)>,
    /// Each routine's scope and the text that it covers, outer ones first.
    extents: Vec<(ScopeId, Span)>,
}

/// An expression's place among all those of its tree. Its span would not do: recovery lets nodes share one.
fn number_of(expr: &Expr, nodes: &Nodes) -> Option<usize> {
    fn index_in<T>(all: &[T], expr: &Expr) -> Option<usize> {
        let bytes = std::ptr::from_ref(expr).addr().checked_sub(all.as_ptr().addr())?;
        Some(bytes / size_of::<T>()).filter(|&index| index < all.len())
    }
    let expressions = nodes.expressions.all();
    index_in(expressions, expr).or_else(|| Some(expressions.len() + index_in(nodes.operands.all(), expr)?))
}

impl Recorder for Annotations {
    fn note_use(&mut self, name: Ident, symbol: SymbolId, scope: ScopeId, wanted: Use, table: &SymbolTable) {
        let access = match (wanted, table[symbol].kind) {
            (Use::Place | Use::VarArgument, _) => Access::Write,
            (Use::Value | Use::Function | Use::Procedure, Kind::Routine { .. }) => Access::Call,
            _ => Access::Read,
        };
        self.mentions.push(Mention { name, symbol, scope, access });
    }

    fn note_declaration(&mut self, name: Ident, symbol: SymbolId, table: &SymbolTable, whole: Span) {
        if name.name == Name::MISSING {
            return;
        }
        self.mentions.push(Mention { name, symbol, scope: table[symbol].scope, access: Access::Declare });
        let mut visible_from = whole.end;
        if let Kind::Routine { scope, .. } = table[symbol].kind {
            visible_from = name.span.end;
            self.extents.push((scope, Span::new(name.span.end, whole.end)));
        }
        self.visible_from.push((symbol, visible_from));
    }

    fn note_type(&mut self, expr: &Expr, nodes: &Nodes, data_type: Type) {
        if let Some(number) = number_of(expr, nodes) {
            self.types[number] = data_type;
        }
    }
}

impl Annotations {
    pub(super) fn new(nodes: &Nodes) -> Self {
        let types = vec![Type::Unknown; nodes.expressions.all().len() + nodes.operands.all().len()];
        Self { mentions: Vec::new(), types, visible_from: Vec::new(), extents: Vec::new() }
    }

    pub(super) fn sort(&mut self) {
        self.mentions.sort_by_key(|mention| mention.name.span);
    }

    /// Unknown for a comparison, and after a mistake.
    pub fn type_of(&self, expr: &Expr, nodes: &Nodes) -> Type {
        number_of(expr, nodes).map_or(Type::Unknown, |number| self.types[number])
    }

    /// Every name that stands for something, in the order of the text. After recovery, some may share a span.
    pub fn mentions(&self) -> &[Mention] {
        &self.mentions
    }

    pub fn mention_of(&self, name: Ident) -> Option<&Mention> {
        let first = self.mentions.partition_point(|mention| mention.name.span < name.span);
        let mut same_span = self.mentions[first..].iter().take_while(|mention| mention.name.span == name.span);
        same_span.find(|mention| mention.name.name == name.name)
    }

    /// The name that holds an offset, or ends there.
    pub fn mention_at(&self, offset: u32) -> Option<&Mention> {
        let before = &self.mentions[..self.mentions.partition_point(|mention| mention.name.span.start <= offset)];
        before.iter().rfind(|mention| !mention.name.span.is_empty()).filter(|mention| offset <= mention.name.span.end)
    }

    /// Whether an offset lies in a routine's scope, at any depth.
    pub fn is_inside(&self, scope: ScopeId, offset: u32) -> bool {
        let found = self.extents.binary_search_by_key(&scope, |&(scope, _)| scope);
        found.is_ok_and(|index| self.extents[index].1.range().contains(&(offset as usize)))
    }

    /// The symbols that can be named at an offset, innermost first.
    pub fn visible_at(&self, offset: u32, table: &SymbolTable) -> Vec<SymbolId> {
        let routine = self.extents.iter().rfind(|(_, extent)| extent.start < offset && offset < extent.end);
        let innermost = routine.map(|&(scope, _)| scope).or_else(|| table.declared_scopes().next());
        let is_declared = |symbol: &SymbolId| match self.visible_from.binary_search_by_key(symbol, |&(id, _)| id) {
            Ok(index) => self.visible_from[index].1 <= offset,
            Err(_) => table[*symbol].span.is_none(),
        };
        let mut names = HashSet::default();
        std::iter::successors(innermost, |&scope| table[scope].parent)
            .flat_map(|scope| table[scope].symbols.iter().rev().copied())
            .filter(is_declared)
            .filter(|&symbol| names.insert(table[symbol].name))
            .collect()
    }
}

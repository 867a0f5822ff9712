//! Rules 6 and 7: what can be assigned to, and how arrays are indexed.

use super::advice::TypeContext;
use super::table::{Kind, SymbolId, Type};
use super::{Checker, Recorder};
use crate::ast::*;
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Problem, SemanticError, Use, Warning};
use crate::source::Span;

impl<'a, R: Recorder> Checker<'a, R> {
    /// The name and indexes of an expression that has the form of a variable.
    pub(super) fn as_variable(&self, expr: &Expr) -> Option<(Ident, &'a [Expr])> {
        let nodes = self.nodes;
        match expr.kind {
            ExprKind::Name(name) => Some((Ident { name, span: expr.span }, &[])),
            ExprKind::Indexed(element) => Some((nodes[element].name, &nodes[nodes[element].to])),
            _ => None,
        }
    }

    pub(super) fn symbol_of(&self, variable: &Expr) -> Option<SymbolId> {
        self.scopes.symbol(self.as_variable(variable)?.0.name)
    }

    /// Rule 6. The symbol is `None` and the type unknown if `expr` is no place.
    pub(super) fn place(&mut self, expr: &Expr, wanted: Use) -> (Option<SymbolId>, Type) {
        let Some((name, indexes)) = self.as_variable(expr) else { return (None, Type::Unknown) };
        let place = self.resolve(name, wanted).and_then(|symbol| match self.table[symbol].kind {
            Kind::Variable { data_type, .. } | Kind::Parameter { data_type, .. } => Some((symbol, data_type)),
            Kind::Routine { result: Some(result), .. } if self.usage.of(symbol).is_open => Some((symbol, result)),
            _ => {
                self.report_wrong_kind(name, symbol, wanted);
                None
            }
        });
        let symbol = place.map(|(symbol, _)| symbol);
        let declared_type = place.map_or(Type::Unknown, |(_, data_type)| data_type);
        let data_type = self.element(name, symbol, declared_type, indexes, expr.span);
        self.note_type(expr, data_type);
        (symbol, data_type)
    }

    /// Rule 7.
    #[inline(always)]
    pub(super) fn element(
        &mut self,
        name: Ident,
        symbol: Option<SymbolId>,
        data_type: Type,
        indexes: &[Expr],
        whole: Span,
    ) -> Type {
        if indexes.is_empty() && !matches!(data_type, Type::Array(_)) {
            data_type
        } else {
            self.index(name, symbol, data_type, indexes, whole)
        }
    }

    pub(super) fn index(
        &mut self,
        name: Ident,
        symbol: Option<SymbolId>,
        declared_type: Type,
        indexes: &[Expr],
        whole: Span,
    ) -> Type {
        let miscount = |checker: &Self, span: Span| {
            let problem = SemanticError::IndexCount {
                name: name.span,
                declared: symbol.and_then(|symbol| checker.table[symbol].span),
                expected: checker.table.rank_of(declared_type) as usize,
                found: indexes.len(),
            };
            Finding::new(Problem::Semantic(problem), span).noticed_at(checker.last_character(span))
        };
        let mut data_type = declared_type;
        for index in indexes {
            let known = self.value(index);
            if matches!(data_type, Type::Integer | Type::Char) {
                self.report_extra_index(miscount(self, index.span), name, symbol, indexes, whole);
                data_type = Type::Unknown;
                continue;
            }
            self.agree(known.data_type, Type::Integer, index, || TypeContext::Index);
            if let Type::Array(array) = data_type {
                let length = self.table[array].length;
                if let Some(value) = known.constant.filter(|&value| !(0..=i64::from(length)).contains(&value.into())) {
                    self.warn(Warning::IndexOutOfRange { index: value, length }, index.span);
                }
                self.flow_index(index, length);
                data_type = self.table[array].element;
            }
        }
        if let Type::Array(_) = data_type {
            self.report_missing_index(miscount(self, whole), symbol, indexes, whole);
            if let Some(symbol) = symbol {
                self.usage.silence_warnings(symbol);
            }
            return Type::Unknown;
        }
        data_type
    }
}

//! A value of the wrong type, and the small change that usually puts it right.

use crate::ast::{Expr, ExprKind, Ident};
use crate::diagnostics::catalogue::{Value, message};
use crate::diagnostics::problems::{Advice, Problem, Purpose, SemanticError, ValueType};
use crate::diagnostics::{Edit, Finding, spelling};
use crate::semantics::symbols::notation;
use crate::semantics::table::{Constant, Kind, SymbolId, Type};
use crate::semantics::{Checker, Recorder};
use crate::source::Span;

/// What decides the type that a value must have.
#[derive(Clone, Copy)]
pub(in crate::semantics) enum TypeContext<'e> {
    Operand,
    Index,
    Assigned { target: &'e Expr },
    Compared { left: &'e Expr },
    Bound { variable: &'e Expr, bounds: [&'e Expr; 2] },
    Argument { name: Ident, routine: SymbolId, arguments: &'e [Expr], index: usize, is_miscounted: bool },
}

impl<R: Recorder> Checker<'_, R> {
    #[cold]
    pub(in crate::semantics) fn report_mismatch(
        &mut self,
        value: &Expr,
        found: ValueType,
        context: TypeContext,
        noticed: Span,
    ) {
        let (purpose, is_explained) = match context {
            TypeContext::Operand => (Purpose::Operand, false),
            TypeContext::Index => (Purpose::Index, false),
            TypeContext::Assigned { target } => (Purpose::Assigned { target: target.span }, false),
            TypeContext::Compared { left } => (Purpose::Compared { left: left.span }, false),
            TypeContext::Bound { variable, .. } => (Purpose::Bound { variable: variable.span }, false),
            TypeContext::Argument { name, routine, index, is_miscounted, .. } => {
                let parameter = self.table[routine.parameter(index)].span;
                let purpose = Purpose::Argument { routine: name.span, parameter, is_miscounted };
                (purpose, self.explained.reordered_call == name.span)
            }
        };
        let is_mistyped_counter = |(counter, statement): (SymbolId, Span)| {
            statement.contains(value.span) && self.source_of(value) == Some(counter)
        };
        let mut reported = None;
        if !is_explained && !self.explained.mistyped_counter.is_some_and(is_mistyped_counter) {
            let finding = Finding::new(Problem::Semantic(SemanticError::Mismatch { purpose, found }), value.span);
            let finding = finding.noticed_at(noticed).with_advice(self.advice_for_value(value, found, context));
            let is_shown = !finding.is_consequence();
            reported = (self.report(finding) && is_shown).then(|| self.findings.len() - 1);
        }
        self.note_conflict(value, context, reported);
    }

    fn advice_for_value(&mut self, value: &Expr, found: ValueType, context: TypeContext) -> Option<Advice> {
        if let Some(advice) = self.advice_for_written_digit(value) {
            return Some(advice);
        }
        let expected = if found == ValueType::Char { ValueType::Integer } else { ValueType::Char };
        match context {
            // `c - '0'` does not become right as `c - 0`.
            TypeContext::Operand if !matches!(value.kind, ExprKind::Char(_)) => {
                self.advice_for_difference(value).or_else(|| self.advice_for_name(value, found))
            }
            TypeContext::Operand => {
                self.converted(value, found).or_else(|| Some(Advice::new(message!(CharactersCannotBeJoined))))
            }
            TypeContext::Index => self.converted(value, found).or_else(|| self.advice_for_code(value)),
            TypeContext::Assigned { .. } if found == ValueType::Char => {
                self.converted(value, found).or_else(|| self.advice_for_code(value))
            }
            TypeContext::Assigned { .. } => self.converted(value, found).or_else(|| self.advice_for_letter(value)),
            TypeContext::Compared { left } => self
                .converted(value, found)
                .or_else(|| self.converted(left, expected))
                .or_else(|| self.advice_for_line_break(left, value))
                .or_else(|| self.advice_for_letter(value)),
            TypeContext::Bound { variable, bounds } => self
                .advice_for_bounds(bounds, found)
                .or_else(|| self.converted(value, found))
                .or_else(|| self.advice_for_counter(variable, bounds)),
            TypeContext::Argument { name, routine, .. } if self.table[routine].span.is_none() => {
                Some(self.advice_for_output(name, value, found))
            }
            TypeContext::Argument { name, routine, arguments, .. } => self
                .advice_for_order(name, routine, arguments)
                .or_else(|| self.converted(value, found))
                .or_else(|| self.advice_for_letter(value)),
        }
    }

    /// The same value with the other type: `'1'` for `1`, `READC` for `READI`, and so on.
    fn converted(&mut self, value: &Expr, found: ValueType) -> Option<Advice> {
        match value.kind {
            ExprKind::Number(0..=9) => {
                Some(self.replacement(value.span, &other_literal(value)?, |kpl| message!(QuoteTheDigit, kpl)))
            }
            ExprKind::Number(_) => {
                Some(self.replacement(value.span, &other_literal(value)?, |kpl| message!(CharacterForCode, kpl)))
            }
            ExprKind::Char(b'0'..=b'9') => {
                Some(self.replacement(value.span, &other_literal(value)?, |kpl| message!(UnquoteTheNumber, kpl)))
            }
            ExprKind::Char(letter) => self.unquoted_name(letter, value.span),
            _ => self.advice_for_name(value, found),
        }
    }

    fn advice_for_name(&mut self, value: &Expr, found: ValueType) -> Option<Advice> {
        let ExprKind::Name(name) = value.kind else { return None };
        let entry = self.table[self.scopes.symbol(name)?];
        match (entry.kind, entry.span) {
            (Kind::Routine { .. }, None) => {
                let other = if found == ValueType::Char { "READI" } else { "READC" };
                let other = spelling::in_case_of(&self.text[value.span], other);
                Some(self.replacement(value.span, &other, |kpl| message!(ChooseReadFunction, kpl)))
            }
            (Kind::Constant(Constant::Char(digit @ b'0'..=b'9')), Some(declared)) => {
                let kpl = format!("{} = {};", &self.text[declared], char::from(digit));
                Some(Advice::new(message!(UnquoteTheConstant, kpl)).label(declared, message!(DeclaredAsCharacter)))
            }
            _ => None,
        }
    }

    /// `'n'` for the variable `n`.
    fn unquoted_name(&mut self, letter: u8, span: Span) -> Option<Advice> {
        let name = char::from(letter).to_string();
        let symbol = self.visible_named(&name)?;
        let entry = self.table[symbol];
        let is_number = entry.kind.data_type() == Some(Type::Integer)
            && !matches!(entry.kind, Kind::Type(_) | Kind::Routine { .. });
        // In `n := 'n'` it is hardly the variable that was meant.
        let is_elsewhere = self.assigned_variable() == Some(symbol);
        (is_number && !is_elsewhere && entry.spelling(self.text) == name)
            .then(|| self.replacement(span, &name, |kpl| message!(UnquoteTheName, kpl)))
    }

    /// `n` for `'n'`, where `n` also is a variable. It has no fix, since a wrong declaration is as likely.
    fn advice_for_letter(&self, value: &Expr) -> Option<Advice> {
        let typed = &self.text[value.span];
        let is_letter = matches!(value.kind, ExprKind::Name(_)) && typed.len() == 1;
        (is_letter && self.likely_type(value) == Type::Integer).then(|| {
            self.replacement(value.span, &format!("'{typed}'"), |kpl| message!(QuoteTheLetter, kpl))
                .with_edits(Vec::new())
        })
    }

    /// Only the first of two wrong bounds is reported, so its advice covers both.
    fn advice_for_bounds(&self, bounds: [&Expr; 2], found: ValueType) -> Option<Advice> {
        let edit = |bound: &Expr| {
            let has_found_type = matches!(bound.kind, ExprKind::Char(_)) == (found == ValueType::Char);
            has_found_type.then_some(Edit::spaced(self.text, bound.span, &other_literal(bound)?))
        };
        let edits = vec![edit(bounds[0])?, edit(bounds[1])?];
        let kpl = Value::kpl(&self.edited_statement(&edits)?);
        Some(Advice::new(message!(BoundsOfSameType, kpl)).with_edits(edits))
    }

    /// Both limits have one type, and the variable has the other.
    fn advice_for_counter(&mut self, variable: &Expr, bounds: [&Expr; 2]) -> Option<Advice> {
        let [first, last] = bounds.map(|bound| self.likely_type(bound));
        if first != last {
            return None;
        }
        self.explained.mistyped_counter = Some((self.symbol_of(variable)?, self.statement?.span));
        let new = self.unused_name(if first == Type::Char { "ch" } else { "k" });
        Some(Advice::new(message!(
            CountWithOtherVariable,
            new,
            keyword = notation(self.table, first),
            old = &self.text[variable.span]
        )))
    }

    /// `name` is `WRITEI` or `WRITEC`.
    fn advice_for_output(&mut self, name: Ident, value: &Expr, found: ValueType) -> Advice {
        let like_name = |routine| spelling::in_case_of(&self.text[name.span], routine);
        let (other, new_line) =
            (like_name(if found == ValueType::Char { "WRITEC" } else { "WRITEI" }), like_name("WRITELN"));
        let advice = match (value.kind, self.statement) {
            (ExprKind::Number(10), Some(call)) if name.span.start < call.span.end => {
                let span = Span::new(name.span.start, call.span.end);
                Some(self.replacement(span, &new_line, |kpl| message!(CharacterForCode, kpl)))
            }
            (ExprKind::Number(32), _) => self.converted(value, found),
            (ExprKind::Char(letter), _) => self.unquoted_name(letter, value.span),
            _ => None,
        };
        advice.unwrap_or_else(|| self.replacement(name.span, &other, |kpl| message!(UseOtherWriteProcedure, kpl)))
    }
}

/// A digit with or without its quotes, or the character that has a code.
fn other_literal(value: &Expr) -> Option<String> {
    match value.kind {
        ExprKind::Number(digit @ 0..=9) => Some(format!("'{digit}'")),
        ExprKind::Number(code @ 32..=126) => Some(format!("'{}'", char::from_u32(code)?)),
        ExprKind::Char(digit @ b'0'..=b'9') => Some(char::from(digit).to_string()),
        _ => None,
    }
}

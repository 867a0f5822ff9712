//! The headings of the program and its routines.

use super::LOOKAHEAD;
use crate::ast::*;
use crate::diagnostics::problems::{Habit, Site};
use crate::diagnostics::{Edit, Fix};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::Observer;
use crate::parser::sets::*;
use crate::scanner::TokenKind as T;

impl<I: Input, O: Observer> Parser<'_, I, O> {
    /// `PROGRAM p(input, output)`
    pub fn habit_program_parameters(&mut self) {
        if self.habit_at(T::LeftParen) && matches!(self.next_kind(), T::Ident | T::RightParen) {
            let start = self.bump().span.start;
            while self.eat(T::Ident) && self.eat(T::Comma) {}
            self.expect(T::RightParen, Site::AfterParameters);
            let span = self.span_from(start);
            self.report(Habit::ProgramParameters, span, Fix::certain([Edit::remove(self.text, span)]));
        }
    }

    /// `FUNCTION f(n : INTEGER);`
    pub fn habit_no_result_type(&mut self, name: Ident) -> Option<Id<TypeExpr>> {
        (self.habit_at(T::Semicolon) && FIRST_BLOCK.contains(self.next_kind())).then(|| {
            self.report(Habit::NoResultType, name.span, None);
            // It may have been meant as a procedure.
            self.notes.doubts.push(name.span);
            self.add_type(TypeKind::Error, self.previous.end)
        })
    }

    /// `PROCEDURE p : INTEGER;`
    pub fn habit_procedure_result(&mut self, name: Ident) {
        if self.habit_at(T::Colon) && FIRST_BASIC_TYPE.contains(self.next_kind()) {
            let span = self.bump().span.to(self.bump().span);
            self.report(Habit::ProcedureResult, span, None);
            // It may have been meant as a function.
            self.notes.doubts.push(name.span);
        }
    }

    /// `(INTEGER a, INTEGER b)`
    pub fn habit_type_before_parameter(&mut self) -> bool {
        self.types_before_names(|data_type| DeclarationKind::Parameter { by_reference: false, data_type })
    }

    /// `(a, b)`, after the first name.
    pub fn habit_untyped_parameters(&mut self, first: Ident) -> bool {
        let found = self.knows_habits() && self.only_names_end_heading();
        if found {
            self.report(Habit::UntypedParameter, first.span, None);
            // It may be C's `void`.
            self.notes.doubts.push(first.span);
            let unknown = self.add_type(TypeKind::Error, first.span.end);
            let kind = DeclarationKind::Parameter { by_reference: false, data_type: unknown };
            self.declare(first, kind, first.span.start);
            while self.eat(T::Comma) || self.eat(T::Semicolon) {
                let name = self.expect_name(Site::DeclaredName);
                self.declare(name, kind, name.span.start);
            }
        }
        found
    }

    fn only_names_end_heading(&self) -> bool {
        let kind = |at: usize| at.checked_sub(1).map_or(self.kind, |distance| self.input.peek(distance).kind);
        let is_another = |at| matches!(kind(at), T::Comma | T::Semicolon) && kind(at + 1) == T::Ident;
        (0..LOOKAHEAD).step_by(2).find(|&at| !is_another(at)).is_some_and(|end| {
            let semicolon = if kind(end + 1) == T::Colon { end + 3 } else { end + 1 };
            kind(end) == T::RightParen && kind(semicolon) == T::Semicolon && FIRST_BLOCK.contains(kind(semicolon + 1))
        })
    }

    /// `(a, b : INTEGER)`
    pub fn habit_parameter_names(&mut self, first: Ident, by_reference: bool, start: u32) -> bool {
        let data_type = |p: &mut Self| p.habit_parameter_type().unwrap_or_else(|| p.compile_basic_type());
        let text = self.text;
        let prefix = if by_reference { &text[start as usize..first.span.start.max(start) as usize] } else { "" };
        self.name_list(first, start, prefix, data_type, |data_type| DeclarationKind::Parameter {
            by_reference,
            data_type,
        })
    }

    /// `(a : INTEGER, b : CHAR)`
    pub fn habit_parameter_comma(&mut self) -> bool {
        if self.habit_at(T::Comma) && FIRST_PARAM.contains(self.next_kind()) {
            self.read_as(T::Semicolon, Habit::ParameterComma);
        }
        self.eat(T::Semicolon)
    }

    pub fn habit_parameter_type(&mut self) -> Option<Id<TypeExpr>> {
        self.other_than_basic_type(Habit::ParameterType)
    }

    pub fn habit_result_type(&mut self) -> Option<Id<TypeExpr>> {
        self.other_than_basic_type(Habit::ResultType)
    }

    fn other_than_basic_type(&mut self, habit: Habit) -> Option<Id<TypeExpr>> {
        let is_other = self.knows_habits() && self.at_any(FIRST_TYPE) && !self.at_any(FIRST_BASIC_TYPE);
        if !is_other || self.nearly_spells(&[T::Integer, T::Char]) {
            return None;
        }
        let start = self.start();
        // Pascal's open array has no length.
        if self.at(T::Array) && self.next_kind() == T::Of {
            self.bump();
            self.bump();
        }
        self.compile_type();
        self.report(habit, self.span_from(start), None);
        Some(self.add_type(TypeKind::Error, start))
    }
}

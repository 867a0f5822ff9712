//! Sections that are repeated, out of order or out of place.

use crate::ast::*;
use crate::diagnostics::problems::Habit;
use crate::diagnostics::{Edit, Fix};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::Observer;
use crate::parser::sets::*;
use crate::scanner::TokenKind as T;
use crate::source::Span;

/// The sections of a block, in their order, as messages name them.
const SECTIONS: [&str; 4] = ["`CONST`", "`TYPE`", "`VAR`", "the functions and procedures"];

fn section_of(declaration: &Declaration) -> usize {
    match declaration.kind {
        DeclarationKind::Constant(_) => 0,
        DeclarationKind::Type(_) => 1,
        DeclarationKind::Variable(_) | DeclarationKind::Parameter { .. } => 2,
        DeclarationKind::Routine(_) => 3,
    }
}

impl<I: Input, O: Observer> Parser<'_, I, O> {
    /// Whatever stands between the last routine and `BEGIN`.
    pub fn habit_more_sections(&mut self, declarations: OpenList) {
        while self.knows_habits() && !self.at(T::Begin) {
            if self.at_any(FIRST_SUB_DECLS) {
                self.compile_sub_decls();
            } else if let Some(section) = [T::Const, T::Type, T::Var].iter().position(|&keyword| self.at(keyword)) {
                let keyword = self.bump();
                match self.nodes.declarations.items(declarations).last().map(section_of) {
                    Some(last) if last == section => {
                        self.report(Habit::RepeatedSection, keyword.span, Fix::certain([self.blank_out(keyword.span)]));
                    }
                    Some(last) if last > section => {
                        self.report(Habit::SectionOutOfOrder { after: SECTIONS[last] }, keyword.span, None)
                    }
                    _ => self.habit_section_in_order(keyword.span, declarations, section),
                }
                self.compile_section(keyword.kind);
            } else if self.at_type_before_name() {
                self.compile_section(T::Var);
            } else if self.at_prefix_word(&["USES"]) {
                self.uses_clause();
            } else if !self.recover_before_statements() {
                break;
            }
        }
    }

    /// A section that follows its neighbour rightly may still repeat an earlier one.
    fn habit_section_in_order(&mut self, keyword: Span, declarations: OpenList, section: usize) {
        if self
            .nodes
            .declarations
            .items(declarations)
            .iter()
            .rev()
            .any(|declaration| section_of(declaration) == section)
        {
            self.report(Habit::RepeatedSection, keyword, None);
        }
    }

    /// Keeps the names that follow aligned.
    fn blank_out(&self, keyword: Span) -> Edit {
        if self.token.layout.starts_line {
            Edit::remove(self.text, keyword)
        } else {
            Edit::replace(keyword, " ".repeat(keyword.range().len()))
        }
    }

    /// Lets names be checked as if their sections had been in order.
    pub fn habit_sort_sections(&mut self, declarations: OpenList) {
        if self.knows_habits() {
            self.nodes.declarations.items(declarations).sort_by_key(section_of);
        }
    }

    /// `USES crt;`
    fn uses_clause(&mut self) {
        let keyword = self.bump().span;
        while self.eat(T::Ident) && self.eat(T::Comma) {}
        self.eat(T::Semicolon);
        self.report(Habit::Uses, keyword, Fix::suggested([Edit::remove(self.text, self.span_from(keyword.start))]));
    }

    /// The declarations join those of the block.
    pub(super) fn sections_among_statements(&mut self) {
        while matches!(self.kind, T::Const | T::Type | T::Var)
            && matches!(self.input.peek(1).kind, T::Colon | T::Equal | T::Comma)
        {
            let keyword = self.bump();
            self.report(Habit::SectionAmongStatements, keyword.span, None);
            self.compile_declaration(keyword.kind);
            while self.at(T::Ident) && matches!(self.next_kind(), T::Colon | T::Comma) {
                self.compile_declaration(keyword.kind);
            }
        }
    }
}

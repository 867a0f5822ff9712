//! Declarations of constants, types and variables.

use crate::ast::*;
use crate::diagnostics::problems::{Habit, Site};
use crate::diagnostics::{Edit, Fix};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::Observer;
use crate::parser::sets::*;
use crate::scanner::TokenKind as T;
use crate::source::Span;

impl<I: Input, O: Observer> Parser<'_, I, O> {
    /// `CONST a := 1`
    pub fn habit_assign_for_equals(&mut self) {
        if self.habit_at(T::Assign) && self.at_last_of_declaration() {
            self.read_as(T::Equal, Habit::AssignInDefinition);
        }
    }

    /// Tells `a := 1;` among declarations from the first statement of a block that lacks its `BEGIN`.
    fn at_last_of_declaration(&self) -> bool {
        const LONGEST: usize = 12;
        let kind = |distance| self.input.peek(distance).kind;
        (0..LONGEST).find(|&distance| kind(distance) == T::Semicolon).is_some_and(|end| {
            let is_declaration = |at| kind(at) == T::Ident && matches!(kind(at + 1), T::Colon | T::Equal);
            FIRST_BLOCK.contains(kind(end + 1)) || is_declaration(end + 1)
        })
    }

    /// `INTEGER a, b;`
    pub fn habit_type_before_variable(&mut self) -> bool {
        let found = self.types_before_names(DeclarationKind::Variable);
        if found {
            self.expect(T::Semicolon, Site::AfterDeclaration);
        }
        found
    }

    pub(super) fn at_type_before_name(&self) -> bool {
        const C_TYPES: &[&str] = &["int", "long", "float", "double", "bool", "string"];
        self.knows_habits()
            && (self.at_any(FIRST_BASIC_TYPE) || self.at_word(C_TYPES))
            && self.next_kind() == T::Ident
            && self.were_typed(2)
            && matches!(self.input.peek(1).kind, T::Semicolon | T::Comma | T::RightParen | T::Equal | T::Assign)
    }

    /// `Type ident ["=" Expression] {"," [Type] ident ["=" Expression]}`
    pub(super) fn types_before_names(&mut self, kind: impl Fn(Id<TypeExpr>) -> DeclarationKind) -> bool {
        if !self.at_type_before_name() {
            return false;
        }
        let span = self.token.span.to(self.input.peek(0).span);
        let data_type = if self.at(T::Char) { "CHAR" } else { "INTEGER" };
        self.report(Habit::TypeBeforeName { name: self.input.peek(0).span, data_type }, span, None);
        loop {
            if self.at_type_before_name() {
                self.bump();
            }
            let name = self.expect_name(Site::DeclaredName);
            let unknown = self.add_type(TypeKind::Error, name.span.end);
            self.declare(name, kind(unknown), name.span.start);
            if self.eat(T::Equal) || self.eat(T::Assign) {
                self.compile_expression();
            }
            if !self.eat(T::Comma) {
                return true;
            }
        }
    }

    /// `a, b : INTEGER;`, `a := 0;` or `a : INTEGER(. 9 .);`
    pub fn habit_foreign_var_decl(&mut self, first: Ident) -> bool {
        if self.habit_at(T::Assign) && self.at_last_of_declaration() || self.length_after_type() {
            self.habit_initial_value();
            let unknown = self.add_type(TypeKind::Error, first.span.end);
            self.declare(first, DeclarationKind::Variable(unknown), first.span.start);
        } else if !self.name_list(first, first.span.start, "", Self::compile_type, DeclarationKind::Variable) {
            return false;
        }
        self.habit_initial_value();
        self.expect(T::Semicolon, Site::AfterDeclaration);
        true
    }

    /// `{"," ident} ":" Type`. The fix repeats `prefix` before each name.
    pub(super) fn name_list(
        &mut self,
        first: Ident,
        start: u32,
        prefix: &str,
        compile_type: impl FnOnce(&mut Self) -> Id<TypeExpr>,
        kind: impl Fn(Id<TypeExpr>) -> DeclarationKind,
    ) -> bool {
        const LONGEST_REPEATED: usize = 100;
        if !self.habit_at(T::Comma) || self.next_kind() != T::Ident {
            return false;
        }
        let (mut names, mut commas) = (vec![first], Vec::new());
        while self.at(T::Comma) {
            commas.push(self.bump().span);
            names.push(self.expect_name(Site::DeclaredName));
        }
        let span = self.span_from(first.span.start);
        self.expect(T::Colon, Site::AfterDeclaredName);
        let reported = self.notes.findings.len();
        let data_type = compile_type(self);
        let type_span = self.nodes[data_type].span;
        let separator = format!(" : {}; {prefix}", &self.text[type_span]);
        let fix = (separator.len() <= LONGEST_REPEATED).then(|| Fix {
            edits: commas.iter().map(|&comma| Edit::replace(self.with_next_space(comma), &separator)).collect(),
            // Copies of a faulty type would be new mistakes.
            certain: self.notes.findings.len() == reported && !type_span.is_empty(),
        });
        self.report(Habit::NameList { first: first.span, second: names[1].span, data_type: type_span }, span, fix);
        for name in names {
            self.declare(name, kind(data_type), start);
        }
        true
    }

    pub(super) fn with_next_space(&self, span: Span) -> Span {
        Span::new(span.start, span.end + u32::from(self.text[span.end as usize..].starts_with(' ')))
    }

    /// `n : INTEGER = 0`
    pub fn habit_initial_value(&mut self) {
        if (self.habit_at(T::Equal) || self.habit_at(T::Assign)) && FIRST_EXPRESSION.contains(self.next_kind()) {
            let start = self.bump().span.start;
            self.compile_expression();
            self.report(Habit::InitialValue, self.span_from(start), None);
        }
    }

    /// `: INTEGER(. 9 .)`
    fn length_after_type(&mut self) -> bool {
        let found = self.habit_at(T::Colon)
            && FIRST_BASIC_TYPE.contains(self.next_kind())
            && [1, 3, 4].map(|distance| self.input.peek(distance).kind) == [T::LeftIndex, T::RightIndex, T::Semicolon];
        if found {
            self.bump();
            let start = self.start();
            while !self.at(T::Semicolon) {
                self.explain();
            }
            self.report(Habit::LengthAfterType, self.span_from(start), None);
        }
        found
    }

    /// `ARRAY OF INTEGER`, after its first word.
    pub fn habit_no_length(&mut self) -> bool {
        let found = self.habit_at(T::Of) && FIRST_TYPE.contains(self.next_kind());
        if found {
            self.report(Habit::NoLength, self.previous, None);
            self.bump();
            self.compile_type();
        }
        found
    }

    /// `ARRAY(. max .)`
    pub fn habit_named_length(&mut self) -> Option<Expr> {
        (self.habit_at(T::Ident) && self.were_typed(1)).then(|| {
            let span = self.compile_expression().span;
            self.report(Habit::NamedLength, span, None);
            Expr { kind: ExprKind::Error(List::EMPTY), span }
        })
    }

    /// `ARRAY(. 2, 3 .)`
    pub fn habit_several_lengths(&mut self) -> Option<Expr> {
        (self.habit_at(T::Comma) && self.next_kind() == T::Number).then(|| {
            let start = self.previous.start;
            while self.eat(T::Comma) {
                self.compile_expression();
            }
            self.report(Habit::SeveralLengths, self.span_from(start), None);
            self.expr(ExprKind::Error(List::EMPTY), start)
        })
    }
}

use crate::ast::*;
use crate::diagnostics::problems::{Habit, Site};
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

    /// `a, b : INTEGER;` or `a := 0;`
    pub fn habit_foreign_var_decl(&mut self, first: Ident) -> bool {
        if self.habit_at(T::Assign) && self.at_last_of_declaration() {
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

    /// `{"," ident} ":" Type`. The fix repeats `prefix` before each name.
    fn name_list(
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

    /// `ARRAY(. max .)`
    pub fn habit_named_length(&mut self) -> Option<Expr> {
        (self.habit_at(T::Ident) && !self.token.span.is_empty()).then(|| {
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

use crate::ast::*;
use crate::diagnostics::problems::{Expected, Site};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::{Observer, Rule};
use crate::parser::sets::*;
use crate::scanner::TokenKind as T;

impl<I: Input, O: Observer> Parser<'_, I, O> {
    /// `Program = PROGRAM ident ";" Block "." .`
    pub fn compile_program(&mut self) -> Program {
        let start = self.start();
        let program = self.rule(Rule::Program, |p| {
            p.expect(T::Program, Site::ProgramStart);
            let name = p.expect_name(Site::ProgramName);
            p.habit_program_parameters();
            p.expect(T::Semicolon, Site::AfterHeading);
            let block = p.compile_block();
            p.expect(T::Period, Site::ProgramEnd);
            Program { name, block, span: p.span_from(start) }
        });
        if !self.at(T::Eof) {
            self.fail(Expected::EndOfFile);
        }
        program
    }

    /// `Block = [CONST ConstDecl {ConstDecl}] [TYPE TypeDecl {TypeDecl}] [VAR VarDecl {VarDecl}] SubDecls BEGIN Statements END .`
    fn compile_block(&mut self) -> Block {
        self.recover_at_block();
        let start = self.start();
        self.rule(Rule::Block, |p| {
            let declarations = p.nodes.declarations.open();
            for keyword in [T::Const, T::Type, T::Var] {
                if p.eat(keyword) {
                    p.compile_section(keyword);
                }
            }
            p.compile_sub_decls();
            p.habit_more_sections(declarations);
            let begin = p.start();
            p.expect(T::Begin, Site::BeforeStatements);
            let statements = p.compile_statements();
            p.expect(T::End, Site::AfterStatements);
            p.habit_sort_sections(declarations);
            Block {
                declarations: p.nodes.declarations.close(declarations),
                statements,
                begin,
                span: p.span_from(start),
            }
        })
    }

    /// `ConstDecl {ConstDecl}`, or the same for types or variables, after the section's `keyword`.
    pub fn compile_section(&mut self, keyword: T) {
        loop {
            let first = self.position;
            self.compile_declaration(keyword);
            if !self.next_declaration(first) {
                break;
            }
        }
    }

    /// `ConstDecl | TypeDecl | VarDecl`, as the section's `keyword` says.
    pub fn compile_declaration(&mut self, keyword: T) {
        match keyword {
            T::Const => self.compile_const_decl(),
            T::Type => self.compile_type_decl(),
            _ => self.compile_var_decl(),
        }
    }

    /// `ConstDecl = ident "=" Constant ";" .`
    fn compile_const_decl(&mut self) {
        let name = self.expect_name(Site::DeclaredName);
        self.habit_assign_for_equals();
        self.expect(T::Equal, Site::AfterDeclaredName);
        let value = self.compile_constant();
        self.expect(T::Semicolon, Site::AfterDeclaration);
        let kind = DeclarationKind::Constant(self.nodes.expressions.add(value));
        self.declare(name, kind, name.span.start);
    }

    /// `Constant = char | ["+" | "-"] (ident | number) .`
    fn compile_constant(&mut self) -> Expr {
        if self.at(T::CharLiteral) {
            return self.character();
        }
        self.signed(|p| match p.kind {
            T::Ident => p.name(),
            T::Number => p.number(),
            _ => p.no_expression(Expected::Constant),
        })
    }

    /// `TypeDecl = ident "=" Type ";" .`
    fn compile_type_decl(&mut self) {
        let name = self.expect_name(Site::DeclaredName);
        self.habit_assign_for_equals();
        self.expect(T::Equal, Site::AfterDeclaredName);
        let data_type = self.compile_type();
        self.expect(T::Semicolon, Site::AfterDeclaration);
        self.declare(name, DeclarationKind::Type(data_type), name.span.start);
    }

    /// `VarDecl = ident ":" Type ";" .`
    fn compile_var_decl(&mut self) {
        if self.habit_type_before_variable() {
            return;
        }
        let name = self.expect_name(Site::DeclaredName);
        if self.habit_foreign_var_decl(name) {
            return;
        }
        self.expect(T::Colon, Site::AfterDeclaredName);
        let data_type = self.compile_type();
        self.habit_initial_value();
        self.expect(T::Semicolon, Site::AfterDeclaration);
        self.declare(name, DeclarationKind::Variable(data_type), name.span.start);
    }

    /// `SubDecls = {FuncDecl | ProcDecl} .`
    pub fn compile_sub_decls(&mut self) {
        self.rule(Rule::SubDecls, |p| {
            let mut more = p.at_any(FIRST_SUB_DECLS);
            while more {
                let first = p.position;
                p.nested(|p| if p.at(T::Function) { p.compile_func_decl() } else { p.compile_proc_decl() });
                more = p.next_routine(first);
            }
        });
    }

    /// `FuncDecl = FUNCTION ident [Params] ":" BasicType ";" Block ";" .`
    fn compile_func_decl(&mut self) {
        let start = self.start();
        self.rule(Rule::FuncDecl, |p| {
            p.eat(T::Function);
            let name = p.expect_name(Site::DeclaredName);
            let parameters = p.compile_params();
            let result = p.habit_no_result_type(name).unwrap_or_else(|| {
                p.expect(T::Colon, Site::BeforeResultType);
                p.habit_result_type().unwrap_or_else(|| p.compile_basic_type())
            });
            p.finish_routine(name, parameters, Some(result), start);
        });
    }

    /// `ProcDecl = PROCEDURE ident [Params] ";" Block ";" .`
    fn compile_proc_decl(&mut self) {
        let start = self.start();
        self.rule(Rule::ProcDecl, |p| {
            p.eat(T::Procedure);
            let name = p.expect_name(Site::DeclaredName);
            let parameters = p.compile_params();
            p.habit_procedure_result(name);
            p.finish_routine(name, parameters, None, start);
        });
    }

    /// `";" Block ";"`, which ends both kinds of routine.
    fn finish_routine(&mut self, name: Ident, parameters: List<Declaration>, result: Option<Id<TypeExpr>>, start: u32) {
        self.expect(T::Semicolon, Site::AfterHeading);
        let block = self.compile_block();
        self.expect(T::Semicolon, Site::AfterRoutine);
        let routine = self.nodes.routines.add(Routine { parameters, result, block });
        self.declare(name, DeclarationKind::Routine(routine), start);
    }

    /// `Params = "(" Param {";" Param} ")" .`
    fn compile_params(&mut self) -> List<Declaration> {
        let parameters = self.nodes.declarations.open();
        if !self.habit_empty_parentheses() && self.eat(T::LeftParen) {
            loop {
                self.compile_param();
                self.recover_in_parameters();
                if !self.eat(T::Semicolon) && !self.habit_parameter_comma() {
                    break;
                }
            }
            self.expect(T::RightParen, Site::AfterParameters);
        }
        self.nodes.declarations.close(parameters)
    }

    /// `Param = [VAR] ident ":" BasicType .`
    fn compile_param(&mut self) {
        let start = self.start();
        if self.habit_type_before_parameter() {
            return;
        }
        if !self.at_any(FIRST_PARAM) {
            self.fail(Expected::Parameter);
        }
        let by_reference = self.eat(T::Var);
        let name = self.expect_name(Site::DeclaredName);
        if self.habit_untyped_parameters(name) || self.habit_parameter_names(name, by_reference, start) {
            return;
        }
        self.expect(T::Colon, Site::AfterDeclaredName);
        let data_type = self.habit_parameter_type().unwrap_or_else(|| self.compile_basic_type());
        self.declare(name, DeclarationKind::Parameter { by_reference, data_type }, start);
    }

    /// `Type = BasicType | ident | ArrayType .`
    pub fn compile_type(&mut self) -> Id<TypeExpr> {
        let start = self.start();
        let kind = match self.kind {
            _ if self.at_any(FIRST_BASIC_TYPE) => return self.compile_basic_type(),
            T::Ident => TypeKind::Named(self.bump().name),
            T::Array => self.nested(Self::compile_array_type),
            _ => self.no_type(Expected::Type),
        };
        self.add_type(kind, start)
    }

    /// `ArrayType = ARRAY "(." number ".)" OF Type .`
    fn compile_array_type(&mut self) -> TypeKind {
        self.eat(T::Array);
        if self.habit_no_length() {
            return TypeKind::Error;
        }
        self.expect(T::LeftIndex, Site::AfterArray);
        let length = match self.kind {
            T::Number => self.number(),
            _ => self.habit_named_length().unwrap_or_else(|| self.no_expression(Expected::ArrayLength)),
        };
        let length = self.habit_several_lengths().unwrap_or(length);
        self.expect(T::RightIndex, Site::AfterLength);
        self.expect(T::Of, Site::BeforeElementType);
        TypeKind::Array { length: self.nodes.expressions.add(length), element: self.compile_type() }
    }

    /// `BasicType = INTEGER | CHAR .`
    pub fn compile_basic_type(&mut self) -> Id<TypeExpr> {
        let start = self.start();
        let kind = if self.eat(T::Integer) {
            TypeKind::Integer
        } else if self.eat(T::Char) {
            TypeKind::Char
        } else {
            self.no_type(Expected::BasicType)
        };
        self.add_type(kind, start)
    }

    fn no_type(&mut self, expected: Expected) -> TypeKind {
        self.fail(expected);
        TypeKind::Error
    }

    pub fn add_type(&mut self, kind: TypeKind, start: u32) -> Id<TypeExpr> {
        self.nodes.types.add(TypeExpr { kind, span: self.span_from(start) })
    }

    /// Adds to the innermost open list: a block's declarations or a routine's parameters.
    pub fn declare(&mut self, name: Ident, kind: DeclarationKind, start: u32) {
        self.nodes.declarations.push(Declaration { name, kind, span: self.span_from(start) });
    }
}

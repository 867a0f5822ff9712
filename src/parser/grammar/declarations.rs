use crate::ast::{self, Block, Declaration, Expr, List, TypeExpr};
use crate::diagnostics::problems::Expected;
use crate::parser::cursor::Parser;
use crate::parser::observer::{Observer, Rule};
use crate::parser::sets::*;
use crate::scanner::TokenKind::*;

impl<O: Observer> Parser<'_, O> {
    /// `Program = PROGRAM ident ";" Block "." .`
    pub fn compile_program(&mut self) -> ast::Program {
        let program = self.rule(Rule::Program, |p| {
            let start = p.start();
            p.expect(Program);
            let name = p.expect_name();
            p.expect(Semicolon);
            let block = p.rule(Rule::Block, Self::compile_block);
            p.expect(Period);
            ast::Program { name, block, span: p.span_from(start) }
        });
        self.expect_end_of_file();
        program
    }

    /// `Block = Declarations BEGIN Statements END .`
    fn compile_block(&mut self) -> Block {
        let start = self.start();
        let declarations = self.list(|p| p.up_to_begin(Self::compile_declarations));
        let begin = self.start();
        self.expect(Begin);
        let statements = self.compile_statements();
        self.expect(End);
        Block { declarations, statements, begin, span: self.span_from(start) }
    }

    /// `Declarations = [CONST ConstDecl {ConstDecl}] [TYPE TypeDecl {TypeDecl}] [VAR VarDecl {VarDecl}] SubDecls .`
    fn compile_declarations(&mut self) {
        if self.eat(Const) {
            self.separated(|p| p.rule(Rule::ConstDecl, Self::compile_const_decl), Self::next_declaration);
        }
        if self.eat(Type) {
            self.separated(|p| p.rule(Rule::TypeDecl, Self::compile_type_decl), Self::next_declaration);
        }
        if self.eat(Var) {
            self.separated(|p| p.rule(Rule::VarDecl, Self::compile_var_decl), Self::next_declaration);
        }
        self.rule(Rule::SubDecls, Self::compile_sub_decls);
    }

    /// `ConstDecl = ident "=" Constant ";" .`
    fn compile_const_decl(&mut self) -> Declaration {
        let name = self.expect_name();
        self.expect(Equal);
        let value = self.compile_constant();
        self.expect(Semicolon);
        self.nodes.constant(name, value, self.span_from(name.span.start))
    }

    /// `Constant = char | ["+" | "-"] (ident | number) .`
    fn compile_constant(&mut self) -> Expr {
        if self.at(CharLiteral) {
            return Expr::character(self.bump(), self.text);
        }
        let sign = self.eat_any(SIGNS);
        let value = match self.kind {
            Ident => Expr::name(self.expect_name()),
            Number => Expr::number(self.bump(), self.text),
            _ => Expr::name(self.missing(Ident, Expected::Constant).into()),
        };
        self.nodes.signed(sign, value)
    }

    /// `TypeDecl = ident "=" Type ";" .`
    fn compile_type_decl(&mut self) -> Declaration {
        let name = self.expect_name();
        self.expect(Equal);
        let data_type = self.compile_type();
        self.expect(Semicolon);
        self.nodes.type_definition(name, data_type, self.span_from(name.span.start))
    }

    /// `VarDecl = ident ":" Type ";" .`
    fn compile_var_decl(&mut self) -> Declaration {
        let name = self.expect_name();
        self.expect(Colon);
        let data_type = self.compile_type();
        self.expect(Semicolon);
        self.nodes.variable(name, data_type, self.span_from(name.span.start))
    }

    /// `SubDecls = {FuncDecl | ProcDecl} .`
    fn compile_sub_decls(&mut self) {
        while self.next_routine() {
            if self.at(Function) {
                self.rule(Rule::FuncDecl, |p| p.push(Self::compile_func_decl));
            } else {
                self.rule(Rule::ProcDecl, |p| p.push(Self::compile_proc_decl));
            }
        }
    }

    /// `FuncDecl = FUNCTION ident [Params] ":" BasicType ";" Block ";" .`
    fn compile_func_decl(&mut self) -> Declaration {
        let start = self.start();
        self.expect(Function);
        let name = self.expect_name();
        let parameters = if self.at(LeftParen) { self.rule(Rule::Params, Self::compile_params) } else { List::EMPTY };
        self.expect(Colon);
        let result = self.compile_basic_type();
        self.expect(Semicolon);
        let block = self.rule(Rule::Block, Self::compile_block);
        self.expect(Semicolon);
        self.nodes.routine(name, parameters, Some(result), block, self.span_from(start))
    }

    /// `ProcDecl = PROCEDURE ident [Params] ";" Block ";" .`
    fn compile_proc_decl(&mut self) -> Declaration {
        let start = self.start();
        self.expect(Procedure);
        let name = self.expect_name();
        let parameters = if self.at(LeftParen) { self.rule(Rule::Params, Self::compile_params) } else { List::EMPTY };
        self.expect(Semicolon);
        let block = self.rule(Rule::Block, Self::compile_block);
        self.expect(Semicolon);
        self.nodes.routine(name, parameters, None, block, self.span_from(start))
    }

    /// `Params = "(" Param {";" Param} ")" .`
    fn compile_params(&mut self) -> List<Declaration> {
        self.expect(LeftParen);
        let parameters = self.list(|p| p.separated(|p| p.rule(Rule::Param, Self::compile_param), Self::next_parameter));
        self.expect(RightParen);
        parameters
    }

    /// `Param = [VAR] ident ":" BasicType .`
    fn compile_param(&mut self) -> Declaration {
        let start = self.start();
        self.check(FIRST_PARAM, Expected::Parameter);
        let by_reference = self.eat(Var);
        let name = self.expect_name();
        self.expect(Colon);
        let data_type = self.compile_basic_type();
        self.nodes.parameter(name, by_reference, data_type, self.span_from(start))
    }

    /// `Type = BasicType | ident | ArrayType .`
    fn compile_type(&mut self) -> TypeExpr {
        match self.kind {
            Integer | Char => self.compile_basic_type(),
            Ident => TypeExpr::named(self.expect_name()),
            Array => self.rule(Rule::ArrayType, Self::compile_array_type),
            _ => TypeExpr::named(self.missing(Ident, Expected::Type).into()),
        }
    }

    /// `ArrayType = ARRAY "(." number ".)" OF Type .`
    fn compile_array_type(&mut self) -> TypeExpr {
        let start = self.start();
        self.expect(Array);
        self.expect(LeftIndex);
        let length = if self.at(Number) { self.bump() } else { self.missing(Number, Expected::ArrayLength) };
        self.expect(RightIndex);
        self.expect(Of);
        let element = self.compile_type();
        self.nodes.array(Expr::number(length, self.text), element, self.span_from(start))
    }

    /// `BasicType = INTEGER | CHAR .`
    fn compile_basic_type(&mut self) -> TypeExpr {
        TypeExpr::basic(self.eat_any(FIRST_BASIC_TYPE).unwrap_or_else(|| self.missing(Integer, Expected::BasicType)))
    }
}

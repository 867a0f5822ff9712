use crate::ast::{List, Statement, StatementKind};
use crate::diagnostics::problems::Expected;
use crate::parser::cursor::Parser;
use crate::parser::observer::{Observer, Rule};
use crate::parser::sets::*;
use crate::scanner::TokenKind::*;

impl<O: Observer> Parser<'_, O> {
    /// `Statements = Statement {";" Statement} .`
    pub(super) fn compile_statements(&mut self) -> List<Statement> {
        self.list(|p| p.separated(Self::compile_statement, Self::next_statement))
    }

    /// `Statement = [AssignSt | CallSt | GroupSt | IfSt | WhileSt | ForSt] .`
    fn compile_statement(&mut self) -> Statement {
        let start = self.start();
        let kind = match self.kind {
            Ident => self.rule(Rule::AssignSt, Self::compile_assign_st),
            Call => self.rule(Rule::CallSt, Self::compile_call_st),
            Begin => self.rule(Rule::GroupSt, Self::compile_group_st),
            If => self.rule(Rule::IfSt, Self::compile_if_st),
            While => self.rule(Rule::WhileSt, Self::compile_while_st),
            For => self.rule(Rule::ForSt, Self::compile_for_st),
            _ => {
                self.check(FOLLOW_STATEMENT, Expected::Statement);
                return Statement::empty(start);
            }
        };
        Statement { kind, span: self.span_from(start) }
    }

    /// `AssignSt = ident Indexes ":=" Expression .`
    fn compile_assign_st(&mut self) -> StatementKind {
        let name = self.expect_name();
        let target = self.compile_indexes(name);
        self.expect(Assign);
        let value = self.compile_expression();
        self.nodes.assignment(target, value)
    }

    /// `CallSt = CALL ident [Arguments] .`
    fn compile_call_st(&mut self) -> StatementKind {
        self.expect(Call);
        let name = self.expect_name();
        let arguments = if self.at(LeftParen) {
            self.rule(Rule::Arguments, Self::compile_arguments)
        } else {
            self.check(FOLLOW_ARGUMENTS, Expected::Arguments);
            List::EMPTY
        };
        self.nodes.procedure_call(name, arguments)
    }

    /// `GroupSt = BEGIN Statements END .`
    fn compile_group_st(&mut self) -> StatementKind {
        self.expect(Begin);
        let statements = self.compile_statements();
        self.expect(End);
        StatementKind::Group(statements)
    }

    /// `IfSt = IF Condition THEN Statement [ELSE Statement] .`
    fn compile_if_st(&mut self) -> StatementKind {
        self.expect(If);
        let condition = self.compile_condition();
        self.expect_before_body(Then);
        let then = self.compile_statement();
        // The innermost `IF` gets here first, and so takes the `ELSE`.
        let otherwise = self.eat(Else).then(|| self.compile_statement());
        self.nodes.if_statement(condition, then, otherwise)
    }

    /// `WhileSt = WHILE Condition DO Statement .`
    fn compile_while_st(&mut self) -> StatementKind {
        self.expect(While);
        let condition = self.compile_condition();
        self.expect_before_body(Do);
        let body = self.compile_statement();
        self.nodes.while_statement(condition, body)
    }

    /// `ForSt = FOR ident ":=" Expression TO Expression DO Statement .`
    fn compile_for_st(&mut self) -> StatementKind {
        self.expect(For);
        let variable = self.expect_name();
        self.expect(Assign);
        let from = self.compile_expression();
        self.expect(To);
        let to = self.compile_expression();
        self.expect_before_body(Do);
        let body = self.compile_statement();
        self.nodes.for_statement(variable, from, to, body)
    }
}

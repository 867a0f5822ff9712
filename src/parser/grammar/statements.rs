use crate::ast::*;
use crate::diagnostics::problems::{Expected, Site};
use crate::parser::cursor::Parser;
use crate::parser::input::Input;
use crate::parser::observer::{Observer, Rule};
use crate::parser::sets::*;
use crate::scanner::TokenKind as T;
use crate::source::Span;

impl<I: Input, O: Observer> Parser<'_, I, O> {
    /// `Statements = Statement {";" Statement} .`
    pub fn compile_statements(&mut self) -> List<Statement> {
        let statements = self.nodes.statements.open();
        loop {
            let first = self.position;
            let statement = self.compile_statement();
            if !matches!(statement.kind, StatementKind::Empty) {
                self.nodes.statements.push(statement);
            }
            if !self.next_statement(first) {
                return self.nodes.statements.close(statements);
            }
        }
    }

    /// `Statement = [AssignSt | CallSt | GroupSt | IfSt | WhileSt | ForSt] .`
    pub fn compile_statement(&mut self) -> Statement {
        let start = self.start();
        let kind = self.habit_foreign_statement().unwrap_or_else(|| match self.kind {
            T::Ident => self.rule(Rule::AssignSt, Self::compile_assign_st),
            T::Call => self.rule(Rule::CallSt, Self::compile_call_st),
            T::Begin => self.nested(|p| p.rule(Rule::GroupSt, Self::compile_group_st)),
            T::If => self.nested(|p| p.rule(Rule::IfSt, Self::compile_if_st)),
            T::While => self.nested(|p| p.rule(Rule::WhileSt, Self::compile_while_st)),
            T::For => self.nested(|p| p.rule(Rule::ForSt, Self::compile_for_st)),
            _ => self.compile_empty_st(),
        });
        Statement { kind, span: Span::new(start, self.previous.end.max(start)) }
    }

    /// `EmptySt = .`
    fn compile_empty_st(&mut self) -> StatementKind {
        if self.has_failed() || self.at_any(FOLLOW_STATEMENT) {
            return StatementKind::Empty;
        }
        self.fail(Expected::Statement);
        StatementKind::Error { expressions: List::EMPTY, statements: List::EMPTY }
    }

    /// `AssignSt = Variable ":=" Expression .`
    fn compile_assign_st(&mut self) -> StatementKind {
        let target = self.compile_variable();
        if let Some(statement) = self.habit_foreign_assignment(target) {
            return statement;
        }
        self.expect(T::Assign, Site::AfterTarget);
        let value = self.compile_value();
        StatementKind::Assign { target: self.nodes.expressions.add(target), value: self.nodes.expressions.add(value) }
    }

    /// `CallSt = CALL ident [Arguments] .`
    fn compile_call_st(&mut self) -> StatementKind {
        self.eat(T::Call);
        let name = self.expect_name(Site::AfterCall);
        let mut arguments = List::EMPTY;
        if self.at(T::LeftParen) {
            arguments = self.compile_arguments();
        } else if let Some(bare) = self.habit_bare_arguments() {
            arguments = bare;
        } else if !self.at_closer() {
            self.check_follow(FOLLOW_ARGUMENTS, Expected::Arguments);
        }
        StatementKind::Call(self.nodes.applied.add(Applied { name, to: arguments }))
    }

    /// `GroupSt = BEGIN Statements END .`
    fn compile_group_st(&mut self) -> StatementKind {
        self.eat(T::Begin);
        let statements = self.compile_statements();
        self.expect(T::End, Site::AfterStatements);
        StatementKind::Group(statements)
    }

    /// `IfSt = IF Condition THEN Statement [ELSE Statement] .`
    fn compile_if_st(&mut self) -> StatementKind {
        self.eat(T::If);
        let condition = self.compile_condition();
        self.expect_before_body(T::Then, Site::AfterCondition);
        let then = self.compile_body();
        self.habit_semicolon_before_else(condition);
        // The innermost `IF` gets here first, and so takes the `ELSE`.
        let otherwise = self.eat(T::Else).then(|| self.compile_body());
        StatementKind::If { condition: self.nodes.expressions.add(condition), then, otherwise }
    }

    /// `WhileSt = WHILE Condition DO Statement .`
    fn compile_while_st(&mut self) -> StatementKind {
        self.eat(T::While);
        let condition = self.compile_condition();
        self.expect_before_body(T::Do, Site::AfterCondition);
        StatementKind::While { condition: self.nodes.expressions.add(condition), body: self.compile_body() }
    }

    /// `ForSt = FOR ident ":=" Expression TO Expression DO Statement .`
    fn compile_for_st(&mut self) -> StatementKind {
        self.eat(T::For);
        let name = self.expect_name(Site::AfterFor);
        self.habit_equals_for_assign();
        self.expect(T::Assign, Site::AfterTarget);
        let from = self.compile_expression();
        self.habit_downto();
        self.expect(T::To, Site::AfterFirstValue);
        let to = self.compile_expression();
        self.expect_before_body(T::Do, Site::AfterLastValue);
        let variable = Expr { kind: ExprKind::Name(name.name), span: name.span };
        let [variable, from, to] = [variable, from, to].map(|expr| self.nodes.expressions.add(expr));
        StatementKind::For { variable, from, to, body: self.compile_body() }
    }

    /// A `Statement` inside another.
    fn compile_body(&mut self) -> Id<Statement> {
        let body = self.compile_statement();
        self.nodes.statements.add(body)
    }
}

//! Makes nodes out of tokens and other nodes, so that the grammar functions need not mention arenas.
//!
//! A missing number or type, and a call with a missing name, become error nodes.

use super::*;
use crate::scanner::Token;

/// A node that can be an item of a list.
pub(crate) trait Listed: Copy {
    fn arena(nodes: &mut Nodes) -> &mut Arena<Self>;

    fn is_worth_listing(&self) -> bool {
        true
    }
}

impl Listed for Declaration {
    fn arena(nodes: &mut Nodes) -> &mut Arena<Self> {
        &mut nodes.declarations
    }
}

impl Listed for Statement {
    fn arena(nodes: &mut Nodes) -> &mut Arena<Self> {
        &mut nodes.statements
    }

    fn is_worth_listing(&self) -> bool {
        !matches!(self.kind, StatementKind::Empty)
    }
}

impl Listed for Expr {
    fn arena(nodes: &mut Nodes) -> &mut Arena<Self> {
        &mut nodes.expressions
    }
}

impl Listed for Operand {
    fn arena(nodes: &mut Nodes) -> &mut Arena<Self> {
        &mut nodes.operands
    }
}

impl From<Token> for Ident {
    fn from(token: Token) -> Self {
        Self { name: token.name, span: token.span }
    }
}

impl From<Token> for Operator {
    fn from(token: Token) -> Self {
        match token.kind {
            TokenKind::Plus => Self::Plus,
            TokenKind::Minus => Self::Minus,
            TokenKind::Times => Self::Times,
            _ => Self::Divide,
        }
    }
}

impl TypeExpr {
    pub fn basic(token: Token) -> Self {
        let kind = match token.kind {
            _ if token.is_supplied() => TypeKind::Error,
            TokenKind::Char => TypeKind::Char,
            _ => TypeKind::Integer,
        };
        Self { kind, span: token.span }
    }

    pub fn named(Ident { name, span }: Ident) -> Self {
        Self { kind: TypeKind::Named(name), span }
    }
}

impl Statement {
    pub fn empty(offset: u32) -> Self {
        Self { kind: StatementKind::Empty, span: Span::empty(offset) }
    }
}

impl Expr {
    pub fn name(Ident { name, span }: Ident) -> Self {
        Self { kind: ExprKind::Name(name), span }
    }

    pub fn number(token: Token, text: &str) -> Self {
        let digits = text.as_bytes()[token.span.range()].iter().map_while(|&byte| char::from(byte).to_digit(10));
        let value = digits.fold(0u32, |value, digit| value.saturating_mul(10).saturating_add(digit));
        let kind = if token.is_supplied() { ExprKind::Error(List::EMPTY) } else { ExprKind::Number(value) };
        Self { kind, span: token.span }
    }

    pub fn character(token: Token, text: &str) -> Self {
        let character = text[token.span].chars().nth(1).map_or(0, |character| character as u8);
        Self { kind: ExprKind::Char(character), span: token.span }
    }

    pub fn chain(operands: List<Operand>, span: Span) -> Self {
        Self { kind: ExprKind::Chain(operands), span }
    }
}

impl Operand {
    pub fn first(value: Expr) -> Self {
        Self { operator: None, value }
    }

    pub fn after(operator: Token, value: Expr) -> Self {
        Self { operator: Some(operator.into()), value }
    }
}

impl Nodes {
    pub fn constant(&mut self, name: Ident, value: Expr, span: Span) -> Declaration {
        Declaration { name, kind: DeclarationKind::Constant(self.expressions.add(value)), span }
    }

    pub fn type_definition(&mut self, name: Ident, data_type: TypeExpr, span: Span) -> Declaration {
        Declaration { name, kind: DeclarationKind::Type(self.types.add(data_type)), span }
    }

    pub fn variable(&mut self, name: Ident, data_type: TypeExpr, span: Span) -> Declaration {
        Declaration { name, kind: DeclarationKind::Variable(self.types.add(data_type)), span }
    }

    pub fn parameter(&mut self, name: Ident, by_reference: bool, data_type: TypeExpr, span: Span) -> Declaration {
        let data_type = self.types.add(data_type);
        Declaration { name, kind: DeclarationKind::Parameter { by_reference, data_type }, span }
    }

    pub fn routine(
        &mut self,
        name: Ident,
        parameters: List<Declaration>,
        result: Option<TypeExpr>,
        block: Block,
        span: Span,
    ) -> Declaration {
        let routine = Routine { parameters, result: result.map(|result| self.types.add(result)), block };
        Declaration { name, kind: DeclarationKind::Routine(self.routines.add(routine)), span }
    }

    pub fn array(&mut self, length: Expr, element: TypeExpr, span: Span) -> TypeExpr {
        let (length, element) = (self.expressions.add(length), self.types.add(element));
        TypeExpr { kind: TypeKind::Array { length, element }, span }
    }

    pub fn assignment(&mut self, target: Expr, value: Expr) -> StatementKind {
        StatementKind::Assign { target: self.expressions.add(target), value: self.expressions.add(value) }
    }

    pub fn procedure_call(&mut self, name: Ident, arguments: List<Expr>) -> StatementKind {
        if name.name == Name::MISSING {
            return StatementKind::Error(arguments);
        }
        StatementKind::Call(self.applied.add(Applied { name, to: arguments }))
    }

    pub fn if_statement(&mut self, condition: Expr, then: Statement, otherwise: Option<Statement>) -> StatementKind {
        let (condition, then) = (self.expressions.add(condition), self.statements.add(then));
        StatementKind::If { condition, then, otherwise: otherwise.map(|otherwise| self.statements.add(otherwise)) }
    }

    pub fn while_statement(&mut self, condition: Expr, body: Statement) -> StatementKind {
        StatementKind::While { condition: self.expressions.add(condition), body: self.statements.add(body) }
    }

    pub fn for_statement(&mut self, variable: Ident, from: Expr, to: Expr, body: Statement) -> StatementKind {
        let [variable, from, to] = [Expr::name(variable), from, to].map(|expr| self.expressions.add(expr));
        StatementKind::For { variable, from, to, body: self.statements.add(body) }
    }

    pub fn comparison(&mut self, left: Expr, comparator: Token, right: Expr) -> Expr {
        let kind = ExprKind::Comparison(comparator.kind, self.expressions.add(left), self.expressions.add(right));
        Expr { kind, span: left.span.to(right.span) }
    }

    #[inline(always)]
    pub fn signed(&mut self, sign: Option<Token>, value: Expr) -> Expr {
        let Some(sign) = sign else { return value };
        Expr { kind: ExprKind::Signed(sign.into(), self.expressions.add(value)), span: sign.span.to(value.span) }
    }

    pub fn parenthesized(&mut self, inner: Expr, span: Span) -> Expr {
        Expr { kind: ExprKind::Parenthesized(self.expressions.add(inner)), span }
    }

    pub fn element(&mut self, name: Ident, indexes: List<Expr>, span: Span) -> Expr {
        Expr { kind: ExprKind::Indexed(self.applied.add(Applied { name, to: indexes })), span }
    }

    pub fn function_call(&mut self, name: Ident, arguments: List<Expr>, span: Span) -> Expr {
        if name.name == Name::MISSING {
            return Expr { kind: ExprKind::Error(arguments), span };
        }
        Expr { kind: ExprKind::Call(self.applied.add(Applied { name, to: arguments })), span }
    }
}

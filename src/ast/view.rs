//! The tree as the printers and the library's users see it: every node of one type.

use serde::Serialize;

use super::*;

/// What a [`Node`] is. The manual's page on JSON lists each kind's text and children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum NodeKind {
    Program,
    Block,
    Const,
    Type,
    Var,
    Param,
    VarParam,
    Function,
    Procedure,
    IntegerType,
    CharType,
    NamedType,
    ArrayType,
    Empty,
    Assign,
    Call,
    Group,
    If,
    While,
    For,
    Comparison,
    Sum,
    Product,
    Signed,
    Parenthesized,
    Element,
    FunctionCall,
    Name,
    Number,
    Char,
    /// Stands for text that is not KPL.
    Error,
}

/// One node of a program's tree.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    nodes: &'a Nodes,
    text: &'a str,
    item: Item<'a>,
    role: Option<&'static str>,
}

#[derive(Clone, Copy, Debug)]
enum Item<'a> {
    Program(&'a Program),
    Block(&'a Block),
    Declaration(&'a Declaration),
    Type(&'a TypeExpr),
    Statement(&'a Statement),
    Expr(&'a Expr),
}

impl<'a> Node<'a> {
    pub(crate) fn root(ast: &'a Ast, text: &'a str) -> Self {
        Self { nodes: &ast.nodes, text, item: Item::Program(&ast.program), role: None }
    }

    /// What the node is.
    pub fn kind(&self) -> NodeKind {
        self.describe().0
    }

    /// The node's name, literal or operator as it was typed, if it has one.
    pub fn text(&self) -> Option<&'a str> {
        self.describe().1.filter(|text| !text.is_empty())
    }

    /// What the node is to its parent, such as `condition` or `else`; in a sum or product, the
    /// operator before it.
    pub fn role(&self) -> Option<&'static str> {
        self.role
    }

    /// The text that the node covers.
    pub fn span(&self) -> Span {
        match self.item {
            Item::Program(program) => program.span,
            Item::Block(block) => block.span,
            Item::Declaration(declaration) => declaration.span,
            Item::Type(data_type) => data_type.span,
            Item::Statement(statement) => statement.span,
            Item::Expr(expr) => expr.span,
        }
    }

    /// The name that the node declares or uses.
    pub(crate) fn name(&self) -> Option<Ident> {
        match self.item {
            Item::Declaration(declaration) => Some(declaration.name),
            Item::Type(&TypeExpr { kind: TypeKind::Named(name), span })
            | Item::Expr(&Expr { kind: ExprKind::Name(name), span }) => Some(Ident { name, span }),
            Item::Statement(&Statement { kind: StatementKind::Call(applied), .. })
            | Item::Expr(&Expr { kind: ExprKind::Indexed(applied) | ExprKind::Call(applied), .. }) => {
                Some(self.nodes[applied].name)
            }
            _ => None,
        }
    }

    pub(crate) fn expression(&self) -> Option<&'a Expr> {
        if let Item::Expr(expr) = self.item { Some(expr) } else { None }
    }

    fn describe(&self) -> (NodeKind, Option<&'a str>) {
        let named = |kind, name: Ident| (kind, Some(&self.text[name.span]));
        let literal = |kind| (kind, Some(&self.text[self.span()]));
        match self.item {
            Item::Program(program) => named(NodeKind::Program, program.name),
            Item::Block(_) => (NodeKind::Block, None),
            Item::Declaration(declaration) => named(self.declaration_kind(declaration.kind), declaration.name),
            Item::Type(data_type) => match data_type.kind {
                TypeKind::Integer => (NodeKind::IntegerType, None),
                TypeKind::Char => (NodeKind::CharType, None),
                TypeKind::Named(Name::MISSING) | TypeKind::Error => (NodeKind::Error, None),
                TypeKind::Named(_) => literal(NodeKind::NamedType),
                TypeKind::Array { .. } => (NodeKind::ArrayType, None),
            },
            Item::Statement(statement) => match statement.kind {
                StatementKind::Empty => (NodeKind::Empty, None),
                StatementKind::Assign { .. } => (NodeKind::Assign, None),
                StatementKind::Call(call) => named(NodeKind::Call, self.nodes[call].name),
                StatementKind::Group(_) => (NodeKind::Group, None),
                StatementKind::If { .. } => (NodeKind::If, None),
                StatementKind::While { .. } => (NodeKind::While, None),
                StatementKind::For { .. } => (NodeKind::For, None),
                StatementKind::Error(_) => (NodeKind::Error, None),
            },
            Item::Expr(expr) => match expr.kind {
                ExprKind::Name(Name::MISSING) | ExprKind::Error(_) => (NodeKind::Error, None),
                ExprKind::Number(_) => literal(NodeKind::Number),
                ExprKind::Char(_) => literal(NodeKind::Char),
                ExprKind::Name(_) => literal(NodeKind::Name),
                ExprKind::Indexed(element) => named(NodeKind::Element, self.nodes[element].name),
                ExprKind::Call(call) => named(NodeKind::FunctionCall, self.nodes[call].name),
                ExprKind::Parenthesized(_) => (NodeKind::Parenthesized, None),
                ExprKind::Signed(sign, _) => (NodeKind::Signed, Some(sign.spelling())),
                ExprKind::Chain(operands) => match self.nodes[operands].last().and_then(|last| last.operator) {
                    Some(Operator::Times | Operator::Divide) => (NodeKind::Product, None),
                    _ => (NodeKind::Sum, None),
                },
                ExprKind::Comparison(comparator, ..) => (NodeKind::Comparison, Some(comparator.spelling())),
            },
        }
    }

    fn declaration_kind(&self, kind: DeclarationKind) -> NodeKind {
        match kind {
            DeclarationKind::Constant(_) => NodeKind::Const,
            DeclarationKind::Type(_) => NodeKind::Type,
            DeclarationKind::Variable(_) => NodeKind::Var,
            DeclarationKind::Parameter { by_reference: false, .. } => NodeKind::Param,
            DeclarationKind::Parameter { by_reference: true, .. } => NodeKind::VarParam,
            DeclarationKind::Routine(routine) if self.nodes[routine].result.is_some() => NodeKind::Function,
            DeclarationKind::Routine(_) => NodeKind::Procedure,
        }
    }

    /// The node's parts, in the order of the text.
    pub fn children(&self) -> Vec<Self> {
        let nodes = self.nodes;
        let child = |role, item| Self { item, role, ..*self };
        let expr = |role, id: Id<Expr>| child(role, Item::Expr(&nodes[id]));
        let data_type = |role, id: Id<TypeExpr>| child(role, Item::Type(&nodes[id]));
        let body = |role, id: Id<Statement>| child(Some(role), Item::Statement(&nodes[id]));
        let expressions = |list: List<Expr>| nodes[list].iter().map(|it| child(None, Item::Expr(it)));
        let statements = |list: List<Statement>| nodes[list].iter().map(|it| child(None, Item::Statement(it)));
        let declarations = |list: List<Declaration>| nodes[list].iter().map(|it| child(None, Item::Declaration(it)));
        match self.item {
            Item::Program(program) => vec![child(None, Item::Block(&program.block))],
            Item::Block(block) => declarations(block.declarations).chain(statements(block.statements)).collect(),
            Item::Declaration(declaration) => match declaration.kind {
                DeclarationKind::Constant(value) => vec![expr(None, value)],
                DeclarationKind::Type(id)
                | DeclarationKind::Variable(id)
                | DeclarationKind::Parameter { data_type: id, .. } => vec![data_type(None, id)],
                DeclarationKind::Routine(routine) => {
                    let Routine { parameters, result, block } = &nodes[routine];
                    let result = result.map(|result| data_type(Some("result"), result));
                    declarations(*parameters).chain(result).chain([child(None, Item::Block(block))]).collect()
                }
            },
            Item::Type(it) => match it.kind {
                TypeKind::Array { length, element } => {
                    vec![expr(Some("length"), length), data_type(Some("of"), element)]
                }
                TypeKind::Integer | TypeKind::Char | TypeKind::Named(_) | TypeKind::Error => Vec::new(),
            },
            Item::Statement(statement) => match statement.kind {
                StatementKind::Empty => Vec::new(),
                StatementKind::Assign { target, value } => {
                    vec![expr(Some("target"), target), expr(Some("value"), value)]
                }
                StatementKind::Call(call) => expressions(nodes[call].to).collect(),
                StatementKind::Group(list) => statements(list).collect(),
                StatementKind::If { condition, then, otherwise } => {
                    [expr(Some("condition"), condition), body("then", then)]
                        .into_iter()
                        .chain(otherwise.map(|it| body("else", it)))
                        .collect()
                }
                StatementKind::While { condition, body: it } => {
                    vec![expr(Some("condition"), condition), body("do", it)]
                }
                StatementKind::For { variable, from, to, body: it } => {
                    vec![
                        expr(Some("variable"), variable),
                        expr(Some("from"), from),
                        expr(Some("to"), to),
                        body("do", it),
                    ]
                }
                StatementKind::Error(parts) => expressions(parts).collect(),
            },
            Item::Expr(it) => match it.kind {
                ExprKind::Number(_) | ExprKind::Char(_) | ExprKind::Name(_) => Vec::new(),
                ExprKind::Indexed(applied) | ExprKind::Call(applied) => expressions(nodes[applied].to).collect(),
                ExprKind::Parenthesized(inner) | ExprKind::Signed(_, inner) => vec![expr(None, inner)],
                ExprKind::Chain(operands) => nodes[operands]
                    .iter()
                    .map(|it| child(it.operator.map(Operator::spelling), Item::Expr(&it.value)))
                    .collect(),
                ExprKind::Comparison(_, left, right) => vec![expr(None, left), expr(None, right)],
                ExprKind::Error(parts) => expressions(parts).collect(),
            },
        }
    }
}

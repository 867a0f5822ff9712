//! The abstract syntax tree.
//!
//! Operators of one precedence form a flat chain rather than nested binary nodes, so the
//! depth of a tree is bounded by the nesting limit, however long an expression is.

mod arena;
mod build;
#[cfg(feature = "cli")]
mod print;
mod view;

use std::ops::Index;

pub(crate) use arena::{Arena, Id, List};
pub(crate) use build::Listed;
#[cfg(feature = "cli")]
pub(crate) use print::{Declared, Decoration, Labelled, write_json};
pub use view::{Node, NodeKind};

use crate::scanner::{Name, TokenKind};
use crate::source::Span;

#[derive(Debug)]
pub(crate) struct Ast {
    pub program: Program,
    pub nodes: Nodes,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ident {
    pub name: Name,
    pub span: Span,
}

impl Ident {
    #[cfg(feature = "cli")]
    pub fn missing(span: Span) -> Self {
        Self { name: Name::MISSING, span }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Program {
    pub name: Ident,
    pub block: Block,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub declarations: List<Declaration>,
    pub statements: List<Statement>,
    /// The offset of the block's own `BEGIN`.
    pub begin: u32,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    pub name: Ident,
    pub kind: DeclarationKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum DeclarationKind {
    Constant(Id<Expr>),
    Type(Id<TypeExpr>),
    Variable(Id<TypeExpr>),
    Parameter { by_reference: bool, data_type: Id<TypeExpr> },
    Routine(Id<Routine>),
}

/// A function if it has a result, and otherwise a procedure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Routine {
    pub parameters: List<Declaration>,
    pub result: Option<Id<TypeExpr>>,
    pub block: Block,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeExpr {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeKind {
    Integer,
    Char,
    Named(Name),
    Array { length: Id<Expr>, element: Id<TypeExpr> },
    Error,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum StatementKind {
    /// Only as the body of another statement: lists leave it out.
    Empty,
    Assign {
        target: Id<Expr>,
        value: Id<Expr>,
    },
    Call(Id<Applied>),
    Group(List<Statement>),
    If {
        condition: Id<Expr>,
        then: Id<Statement>,
        otherwise: Option<Id<Statement>>,
    },
    While {
        condition: Id<Expr>,
        body: Id<Statement>,
    },
    For {
        variable: Id<Expr>,
        from: Id<Expr>,
        to: Id<Expr>,
        body: Id<Statement>,
    },
    /// Not KPL. Its parts are kept so that they can still be checked.
    Error(List<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind {
    /// `u32::MAX` for any larger number.
    Number(u32),
    Char(u8),
    Name(Name),
    Indexed(Id<Applied>),
    Call(Id<Applied>),
    Parenthesized(Id<Expr>),
    Signed(Operator, Id<Expr>),
    /// Two or more operands, taken from left to right.
    Chain(List<Operand>),
    /// Only as a condition.
    Comparison(TokenKind, Id<Expr>, Id<Expr>),
    /// Not KPL. Its parts are kept so that they can still be checked.
    Error(List<Expr>),
}

/// A name with its indexes or arguments.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Applied {
    pub name: Ident,
    pub to: List<Expr>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand {
    /// `None` for the first in its chain.
    pub operator: Option<Operator>,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
}

impl Operator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "*",
            Self::Divide => "/",
        }
    }
}

/// Declares one arena for each type of node, and lets `nodes[id]` pick the right one.
macro_rules! arenas {
    ($($field:ident: $node:ty,)*) => {
        #[derive(Debug, Default)]
        pub(crate) struct Nodes {
            $(pub $field: Arena<$node>,)*
        }

        #[cfg(feature = "cli")]
        impl Nodes {
            pub fn clear(&mut self) {
                $(self.$field.clear();)*
            }
        }

        $(impl Index<Id<$node>> for Nodes {
            type Output = $node;

            fn index(&self, id: Id<$node>) -> &$node {
                &self.$field[id]
            }
        }

        impl Index<List<$node>> for Nodes {
            type Output = [$node];

            fn index(&self, list: List<$node>) -> &[$node] {
                &self.$field[list]
            }
        })*
    };
}

arenas! {
    declarations: Declaration,
    routines: Routine,
    types: TypeExpr,
    statements: Statement,
    expressions: Expr,
    applied: Applied,
    operands: Operand,
}

//! A way to watch the parser work. What an observer leaves out costs nothing.

use crate::ast::Nodes;
use crate::diagnostics::problems::Expected;
use crate::scanner::{Token, TokenKind};
use crate::source::Span;

/// The productions that an observer is told about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Program,
    Block,
    ConstDecl,
    TypeDecl,
    VarDecl,
    SubDecls,
    FuncDecl,
    ProcDecl,
    Params,
    Param,
    ArrayType,
    AssignSt,
    CallSt,
    GroupSt,
    IfSt,
    WhileSt,
    ForSt,
    Expression,
    Parenthesized,
    Index,
    Arguments,
}

impl Rule {
    /// Whether it counts as a level of nesting. Every cycle in the grammar passes through one that does.
    pub(super) fn nests(self) -> bool {
        use Rule::*;
        !matches!(
            self,
            Program
                | Block
                | ConstDecl
                | TypeDecl
                | VarDecl
                | SubDecls
                | Params
                | Param
                | AssignSt
                | CallSt
                | Expression
        )
    }
}

/// A token that could not be used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SyntaxError {
    pub expected: Expected,
    pub found: Token,
    pub previous: Span,
}

impl SyntaxError {
    /// The end of the file is shown right after the last token.
    pub fn span(&self) -> Span {
        if self.found.kind == TokenKind::Eof { Span::empty(self.previous.end) } else { self.found.span }
    }
}

/// What the parser does about an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reaction {
    /// It reads no further. The rules that it enters and leaves from then on mean nothing.
    Halt,
    Panic,
}

pub(crate) trait Observer {
    fn enter(&mut self, _rule: Rule) {}

    /// `nodes` is the tree so far.
    fn leave(&mut self, _rule: Rule, _nodes: &mut Nodes) {}

    fn consume(&mut self, _token: Token, _next: Token) {}

    fn error(&mut self, _error: SyntaxError) -> Reaction {
        Reaction::Halt
    }

    /// Panic mode goes on as if a token of this kind stood here.
    fn assume(&mut self, _kind: TokenKind) {}

    /// Panic mode passes over a token.
    fn skip(&mut self, _token: Token) {}
}

pub(crate) struct Unobserved;

impl Observer for Unobserved {}

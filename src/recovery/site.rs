//! Works out where in its production a token is due, so that the grammar functions need not say.

use crate::diagnostics::problems::{Due, Expected, Site};
use crate::parser::Rule;
use crate::scanner::TokenKind::{self, *};

/// `expected` inside `rule`, after a token of the kind `previous`.
pub(super) fn due(expected: Expected, rule: Rule, previous: Option<TokenKind>) -> Due {
    let site = match expected {
        Expected::Name => site_of_name(rule, previous),
        Expected::Token(spelling) => site_of(spelling, rule, previous),
        _ => None,
    };
    Due { expected, site }
}

fn site_of_name(rule: Rule, previous: Option<TokenKind>) -> Option<Site> {
    Some(match (rule, previous?) {
        (Rule::Program, _) => Site::ProgramName,
        (Rule::CallSt, _) => Site::AfterCall,
        (Rule::ForSt, _) => Site::AfterFor,
        (Rule::AssignSt | Rule::Expression, _) | (_, Equal | Colon | Of | Plus | Minus) => return None,
        _ => Site::DeclaredName,
    })
}

fn site_of(spelling: &str, rule: Rule, previous: Option<TokenKind>) -> Option<Site> {
    use Rule::{ArrayType, Block, ConstDecl, ForSt, FuncDecl, GroupSt, ProcDecl, TypeDecl, VarDecl};
    Some(match (rule, spelling) {
        (Rule::Program, "PROGRAM") => Site::ProgramStart,
        (Rule::Program, ".") => Site::ProgramEnd,
        (FuncDecl | ProcDecl, ";") if previous == Some(End) => Site::AfterRoutine,
        (Rule::Program | FuncDecl | ProcDecl, ";") => Site::AfterHeading,
        (ConstDecl | TypeDecl | VarDecl | Rule::Param, "=" | ":") => Site::AfterDeclaredName,
        (ConstDecl | TypeDecl | VarDecl, ";") => Site::AfterDeclaration,
        (FuncDecl, ":") => Site::BeforeResultType,
        (Rule::Params, ")") => Site::AfterParameters,
        (ArrayType, "(.") => Site::AfterArray,
        (ArrayType, ".)") => Site::AfterLength,
        (ArrayType, "OF") => Site::BeforeElementType,
        (Block, "BEGIN") => Site::BeforeStatements,
        (Block | GroupSt, ";") => Site::AfterStatement,
        (Block | GroupSt, "END") => Site::AfterStatements,
        (ForSt, ":=") => Site::AfterCounter,
        (_, ":=") => Site::AfterTarget,
        (ForSt, "TO") => Site::AfterFirstValue,
        (ForSt, "DO") => Site::AfterLastValue,
        (_, "THEN" | "DO") => Site::AfterCondition,
        (Rule::Parenthesized, ")") => Site::AfterExpression,
        (Rule::Index, ".)") => Site::AfterIndex,
        (Rule::Arguments, ")") => Site::AfterArguments,
        _ => return None,
    })
}

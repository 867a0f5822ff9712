//! Works out where in its production a token is expected, so that the grammar functions need not say.

use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Expectation, Expected, GrammarPoint, Problem, Syntax};
use crate::parser::{Rule, SyntaxError};
use crate::scanner::TokenKind::{self, *};
use crate::source::Span;

/// `expected` inside `rule`, after a token of the kind `previous`.
pub(super) fn expectation(expected: Expected, rule: Rule, previous: Option<TokenKind>) -> Expectation {
    let point = match expected {
        Expected::Name => point_of_name(rule, previous),
        Expected::Token(spelling) => point_of_token(spelling, rule, previous),
        _ => None,
    };
    Expectation { expected, point }
}

fn point_of_name(rule: Rule, previous: Option<TokenKind>) -> Option<GrammarPoint> {
    Some(match (rule, previous?) {
        (Rule::Program, _) => GrammarPoint::ProgramName,
        (Rule::CallSt, _) => GrammarPoint::AfterCall,
        (Rule::ForSt, _) => GrammarPoint::AfterFor,
        (Rule::AssignSt | Rule::Expression, _) | (_, Equal | Colon | Of | Plus | Minus) => return None,
        _ => GrammarPoint::DeclaredName,
    })
}

fn point_of_token(spelling: &str, rule: Rule, previous: Option<TokenKind>) -> Option<GrammarPoint> {
    use Rule::{ArrayType, Block, ConstDecl, ForSt, FuncDecl, GroupSt, ProcDecl, TypeDecl, VarDecl};
    Some(match (rule, spelling) {
        (Rule::Program, "PROGRAM") => GrammarPoint::ProgramStart,
        (Rule::Program, ".") => GrammarPoint::ProgramEnd,
        (FuncDecl | ProcDecl, ";") if previous == Some(End) => GrammarPoint::AfterRoutine,
        (Rule::Program | FuncDecl | ProcDecl, ";") => GrammarPoint::AfterHeading,
        (ConstDecl | TypeDecl | VarDecl | Rule::Param, "=" | ":") => GrammarPoint::AfterDeclaredName,
        (ConstDecl | TypeDecl | VarDecl, ";") => GrammarPoint::AfterDeclaration,
        (FuncDecl, ":") => GrammarPoint::BeforeResultType,
        (Rule::Params, ")") => GrammarPoint::AfterParameters,
        (ArrayType, "(.") => GrammarPoint::AfterArray,
        (ArrayType, ".)") => GrammarPoint::AfterLength,
        (ArrayType, "OF") => GrammarPoint::BeforeElementType,
        (Block, "BEGIN") => GrammarPoint::BeforeStatements,
        (Block | GroupSt, ";") => GrammarPoint::AfterStatement,
        (Block | GroupSt, "END") => GrammarPoint::AfterStatements,
        (ForSt, ":=") => GrammarPoint::AfterCounter,
        (_, ":=") => GrammarPoint::AfterTarget,
        (ForSt, "TO") => GrammarPoint::AfterFirstValue,
        (ForSt, "DO") => GrammarPoint::AfterLastValue,
        (_, "THEN" | "DO") => GrammarPoint::AfterCondition,
        (Rule::Parenthesized, ")") => GrammarPoint::AfterExpression,
        (Rule::Index, ".)") => GrammarPoint::AfterIndex,
        (Rule::Arguments, ")") => GrammarPoint::AfterArguments,
        _ => return None,
    })
}

/// Says no more than what was expected in `rule`, after a token of the kind `previous`.
pub(super) fn unrepaired(error: SyntaxError, rule: Rule, previous: Option<TokenKind>) -> Finding {
    let (problem, span) = match error.expected {
        Expected::Separator => return missing_semicolon(error.previous, error.found.span),
        Expected::Token("PROGRAM") if error.found.kind == Eof => (Syntax::EmptyFile, Span::empty(0)),
        expected => (
            Syntax::Unrepaired {
                expectation: expectation(expected, rule, previous),
                found_keyword: error.found.kind.is_keyword(),
            },
            error.span(),
        ),
    };
    Finding::new(Problem::Syntax(problem), span)
}

pub(super) fn missing_semicolon(after: Span, before: Span) -> Finding {
    let expectation = Some(Expectation { expected: Expected::Token(";"), point: Some(GrammarPoint::AfterStatement) });
    Finding::new(
        Problem::Syntax(Syntax::Missing { expectation, choices: vec![";"], after, before }),
        Span::empty(after.end),
    )
}

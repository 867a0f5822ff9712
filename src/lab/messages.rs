//! The exact words of the course's error messages.

use super::Stage;
use crate::diagnostics::problems::{Expected, Role, SemanticError, Use};
use crate::nesting::MAX_NESTING;
use crate::scanner::TokenKind::{self, *};

/// The scanner and parser labs word their errors differently from the later ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edition {
    Early,
    Late,
}

impl Edition {
    fn pick(self, (early, late): (&'static str, &'static str)) -> &'static str {
        if self == Self::Early { early } else { late }
    }
}

pub(super) fn symbol_name(kind: TokenKind) -> &'static str {
    match kind {
        Semicolon => "SEMICOLON",
        Colon => "COLON",
        Period => "PERIOD",
        Comma => "COMMA",
        Assign => "ASSIGN",
        Equal => "EQ",
        NotEqual => "NEQ",
        Less => "LT",
        LessEqual => "LE",
        Greater => "GT",
        GreaterEqual => "GE",
        Plus => "PLUS",
        Minus => "MINUS",
        Times => "TIMES",
        Slash => "SLASH",
        LeftParen => "LPAR",
        RightParen => "RPAR",
        LeftIndex => "LSEL",
        RightIndex => "RSEL",
        _ => kind.spelling(),
    }
}

pub(super) fn lexical_error(kind: TokenKind, edition: Edition) -> Option<&'static str> {
    Some(edition.pick(match kind {
        OpenComment => ("End of comment expected!", "End of comment expected."),
        LongIdent => ("Identification too long!", "Identifier too long."),
        BadCharLiteral => ("Invalid const char!", "Invalid char constant."),
        Stray => ("Invalid symbol!", "Invalid symbol."),
        _ => return None,
    }))
}

pub(super) fn syntax_error(expected: Expected, edition: Edition) -> String {
    const NO_NAME: &str = "Missing an identification";
    let wordings = match expected {
        Expected::Token(keyword) if keyword.starts_with(char::is_alphabetic) => {
            return format!("Missing keyword {keyword}");
        }
        Expected::Token(symbol) => return format!("Missing '{symbol}'"),
        Expected::Name => return NO_NAME.to_owned(),
        Expected::ArrayLength => return "Missing a number".to_owned(),
        Expected::Constant => ("Invalid constant!", "A constant expected."),
        Expected::Type => ("Invalid type!", "A type expected."),
        Expected::BasicType => ("Invalid basic type!", "A basic type expected."),
        Expected::Parameter => ("Invalid parameter!", NO_NAME),
        Expected::Statement => ("Invalid statement!", "Invalid statement."),
        Expected::Arguments => ("Invalid arguments!", "Wrong arguments."),
        Expected::Comparator => ("Invalid comparator!", "A comparator expected."),
        Expected::Factor => ("Invalid factor!", "Invalid factor."),
        Expected::Term => ("Invalid term!", "Invalid term."),
        Expected::Separator => ("Missing ';'", "Missing keyword END"),
        // The course has no words for these two.
        Expected::EndOfFile => return "End of file expected.".to_owned(),
        Expected::LessNesting => return format!("Nested more than {MAX_NESTING} levels deep."),
    };
    edition.pick(wordings).to_owned()
}

/// `None` if the stage does not yet apply that rule.
pub(super) fn static_error(problem: &SemanticError, stage: Stage) -> Option<&'static str> {
    let from_types_on = |message| (stage >= Stage::Types).then_some(message);
    Some(match *problem {
        SemanticError::Duplicate { .. } => "Duplicate identifier.",
        SemanticError::Unknown { wanted, .. }
        | SemanticError::Foreign { wanted, .. }
        | SemanticError::NamesItself { wanted } => match wanted {
            Use::Constant => "Undeclared constant.",
            Use::Type => "Undeclared type.",
            Use::Procedure => "Undeclared procedure.",
            Use::Function | Use::Value | Use::Place | Use::VarArgument => "Undeclared identifier.",
        },
        SemanticError::WrongKind { wanted, role, .. } => match wanted {
            Use::Constant => "A constant expected.",
            Use::Type => "A type expected.",
            Use::Procedure => "A procedure identifier expected.",
            Use::Function => "A function identifier expected.",
            Use::Value => "Invalid factor.",
            Use::Place => "An identifier expected.",
            // Until types are checked, every argument is just an expression.
            Use::VarArgument => {
                return from_types_on("An identifier expected.")
                    .or(matches!(role, Role::Type | Role::Procedure).then_some("Invalid factor."));
            }
        },
        SemanticError::ReadAsProcedure { .. } | SemanticError::NotAStatement { .. } => {
            "A procedure identifier expected."
        }
        SemanticError::TooLarge(_) => "Value of integer number exceeds the range!",
        SemanticError::CharacterInConstant { .. } => return from_types_on("Undeclared integer constant."),
        SemanticError::ArgumentNotAPlace { .. } => return from_types_on("A variable expected."),
        SemanticError::Mismatch { .. } | SemanticError::IndexCount { .. } => {
            return from_types_on("Type inconsistency");
        }
        SemanticError::ArgumentCount { .. } => {
            return from_types_on("The number of arguments and the number of parameters are inconsistent.");
        }
    })
}

//! The names and keywords that fit where the cursor is.

use super::calls::{open_call, without_closed_brackets};
use super::expected::{Expected, Purpose};
use super::{meant_tokens, names, text_before, text_of};
use crate::analysis::{Annotated, Definition};
use crate::scanner::{Scanner, Token, TokenKind};
use crate::semantics::{Kind, SymbolKind, Type};
use crate::source::Span;

/// A word that may be typed at the cursor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Completion<'a> {
    /// A name that is in scope.
    Name(Definition<'a>),
    /// A keyword that the grammar allows.
    Keyword(TokenKind),
}

/// The words that fit at an offset, best first. The editor filters them by what has been typed of the word.
pub fn completions<'a>(program: &'a Annotated, offset: u32) -> Vec<Completion<'a>> {
    let Some(tokens) = tokens_before_word(text_before(program, offset)) else { return Vec::new() };
    let expected = Expected::after(tokens.iter().map(|token| token.kind));
    let names = expected.name().map(|purpose| allowed_names(program, purpose, &tokens)).unwrap_or_default();
    names.into_iter().map(Completion::Name).chain(expected.keywords().map(Completion::Keyword)).collect()
}

/// `None` if the text ends in a comment, a literal or a number.
fn tokens_before_word(text: &str) -> Option<Vec<Token>> {
    use TokenKind::*;
    let before_word = match Scanner::new(text).last().filter(|last| last.span.end as usize == text.len()) {
        Some(Token { kind: OpenComment | BadCharLiteral | Number, .. }) => return None,
        Some(word) if word.kind.is_keyword() || matches!(word.kind, Ident | LongIdent) => {
            &text[..word.span.start as usize]
        }
        _ => text,
    };
    let tokens = meant_tokens(before_word);
    let skipped = &text[Span::new(tokens.last().map_or(0, |last| last.span.end), before_word.len() as u32)];
    let is_in_foreign_comment = !skipped.rsplit([')', '}', '\n', '\r']).next()?.trim().is_empty();
    (!is_in_foreign_comment).then_some(tokens)
}

/// Innermost first, but those of the wrong type last.
fn allowed_names<'a>(program: &'a Annotated, purpose: Purpose, tokens: &[Token]) -> Vec<Definition<'a>> {
    let Some(previous) = tokens.last() else { return Vec::new() };
    // A routine that is not finished ends with its last token, so the cursor itself may lie outside it.
    let offset = previous.span.start;
    let parameter = matches!(previous.kind, TokenKind::LeftParen | TokenKind::Comma)
        .then(|| open_call(program, tokens))
        .flatten()
        .and_then(|call| call.routine.parameters().get(call.argument).copied());
    let is_var_argument =
        purpose == Purpose::Value && parameter.is_some_and(|it| it.kind() == SymbolKind::VarParameter);
    let purpose = if is_var_argument { Purpose::AssignmentTarget } else { purpose };

    let mut names = program.visible_at(offset);
    names.retain(|name| is_allowed(program, program.analysis.table[name.id].kind, purpose, offset));
    if let Some(wanted) = parameter.map_or_else(|| wanted_type(program, tokens), |it| basic_type(program, it)) {
        names.sort_by_key(|&name| basic_type(program, name) != Some(wanted));
    }
    names
}

/// By the static rules 4 and 6 to 9.
fn is_allowed(program: &Annotated, kind: Kind, purpose: Purpose, offset: u32) -> bool {
    match (purpose, kind) {
        (Purpose::Type, Kind::Type(_)) | (Purpose::Procedure, Kind::Routine { result: None, .. }) => true,
        (Purpose::Constant, Kind::Constant(value)) => value.data_type() != Type::Char,
        (Purpose::ForVariable, Kind::Variable { data_type: Type::Array(_), .. }) => false,
        (Purpose::ForVariable | Purpose::AssignmentTarget, Kind::Variable { .. } | Kind::Parameter { .. }) => true,
        (Purpose::ForVariable | Purpose::AssignmentTarget, Kind::Routine { result: Some(_), scope, .. }) => {
            program.answers.is_inside(scope, offset)
        }
        (Purpose::Value, _) => !kind.has_no_value(),
        _ => false,
    }
}

/// The type that an operand after these tokens must have, by rule 10.
fn wanted_type(program: &Annotated, tokens: &[Token]) -> Option<Type> {
    use TokenKind as T;
    let (previous, before) = tokens.split_last()?;
    match previous.kind {
        T::Plus | T::Minus | T::Times | T::Slash | T::LeftIndex => Some(Type::Integer),
        T::Assign | T::To | T::Equal | T::NotEqual | T::Less | T::LessEqual | T::Greater | T::GreaterEqual => {
            let other = without_closed_brackets(before).last()?;
            match other.kind {
                T::Number => Some(Type::Integer),
                T::CharLiteral => Some(Type::Char),
                _ => basic_type(program, names::look_up(program, &text_of(program)[other.span], other.span.start)?),
            }
        }
        _ => None,
    }
}

/// For an array, that of its elements.
fn basic_type(program: &Annotated, name: Definition) -> Option<Type> {
    let table = &program.analysis.table;
    table[name.id].kind.data_type().map(|data_type| table.shape_of(data_type).1)
}

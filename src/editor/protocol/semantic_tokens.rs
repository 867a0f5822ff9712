//! Colours in the protocol's form: five numbers a token, each token placed relative to the one before.

use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier as Modifier, SemanticTokenType as Type, SemanticTokens,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, SemanticTokensParams, SemanticTokensResult,
};

use super::requests::{Answer, Subject};
use crate::editor::answers::colours::{Colour, colours};
use crate::semantics::SymbolKind;
use crate::source::{Span, is_line_break};

static TYPES: [Type; 10] = [
    Type::KEYWORD,
    Type::NUMBER,
    Type::STRING,
    Type::OPERATOR,
    Type::COMMENT,
    Type::NAMESPACE,
    Type::TYPE,
    Type::VARIABLE,
    Type::PARAMETER,
    Type::FUNCTION,
];
/// In the order of their bits.
const MODIFIERS: [Modifier; 3] = [Modifier::DECLARATION, Modifier::READONLY, Modifier::DEFAULT_LIBRARY];

pub(super) fn options() -> SemanticTokensOptions {
    SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types: TYPES.to_vec(), token_modifiers: MODIFIERS.to_vec() },
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

pub(super) fn all(
    Subject { document, program, .. }: &Subject,
    _: SemanticTokensParams,
) -> Answer<SemanticTokensResult> {
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for (span, colour) in colours(program) {
        let (token_type, token_modifiers_bitset) = (type_of(&colour), modifiers_of(&colour, span));
        for line in lines(program.analysis.source.text(), span) {
            let range = document.range(line);
            let delta_line = range.start.line - previous.line;
            let delta_start = range.start.character - if delta_line == 0 { previous.character } else { 0 };
            let length = range.end.character - range.start.character;
            data.push(SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset });
            previous = range.start;
        }
    }
    Ok(Some(SemanticTokens { result_id: None, data }.into()))
}

/// Few editors take a token that spans lines.
fn lines(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start as usize;
    let lines = text[span].split(is_line_break).map(move |line| {
        let span = Span::of(start..start + line.len());
        start += line.len() + 1;
        span
    });
    lines.filter(|line| !line.is_empty())
}

fn type_of(colour: &Colour) -> u32 {
    let wanted = match colour {
        Colour::Keyword => Type::KEYWORD,
        Colour::Number => Type::NUMBER,
        Colour::Character => Type::STRING,
        Colour::Operator => Type::OPERATOR,
        Colour::Comment => Type::COMMENT,
        Colour::ProgramName => Type::NAMESPACE,
        Colour::Name(name) => match name.kind() {
            SymbolKind::Type => Type::TYPE,
            SymbolKind::Constant | SymbolKind::Variable => Type::VARIABLE,
            SymbolKind::Parameter | SymbolKind::VarParameter => Type::PARAMETER,
            SymbolKind::Function | SymbolKind::Procedure => Type::FUNCTION,
        },
    };
    TYPES.iter().take_while(|&other| *other != wanted).count() as u32
}

fn modifiers_of(colour: &Colour, span: Span) -> u32 {
    let Colour::Name(name) = colour else { return 0 };
    let holds = [name.declared_at() == Some(span), name.kind() == SymbolKind::Constant, name.is_built_in()];
    holds.into_iter().enumerate().map(|(bit, holds)| u32::from(holds) << bit).sum()
}

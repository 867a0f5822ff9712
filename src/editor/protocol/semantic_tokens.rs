//! Colours in the protocol's form: five numbers a token, each token placed relative to the one before.

use gen_lsp_types::{
    Position, SemanticToken, SemanticTokenModifiers as Modifier, SemanticTokenTypes as Type, SemanticTokens,
    SemanticTokensLegend, SemanticTokensOptions, SemanticTokensParams,
};

use super::context::{Answer, Context};
use crate::editor::answers::colours::{Colour, colours};
use crate::semantics::SymbolKind;
use crate::source::{Span, is_line_break};

static TYPES: [Type; 10] = [
    Type::Keyword,
    Type::Number,
    Type::String,
    Type::Operator,
    Type::Comment,
    Type::Namespace,
    Type::Type,
    Type::Variable,
    Type::Parameter,
    Type::Function,
];
/// In the order of their bits.
const MODIFIERS: [Modifier; 3] = [Modifier::Declaration, Modifier::Readonly, Modifier::DefaultLibrary];

pub(super) fn options() -> SemanticTokensOptions {
    SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: TYPES.iter().map(Type::to_string).collect(),
            token_modifiers: MODIFIERS.iter().map(Modifier::to_string).collect(),
        },
        full: Some(true.into()),
        ..Default::default()
    }
}

pub(super) fn all(Context { document, program, .. }: &Context, _: SemanticTokensParams) -> Answer<SemanticTokens> {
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
    Ok(Some(SemanticTokens { result_id: None, data }))
}

/// Splits a token at its line breaks, since few editors accept a token of several lines.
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
        Colour::Keyword => Type::Keyword,
        Colour::Number => Type::Number,
        Colour::Character => Type::String,
        Colour::Operator => Type::Operator,
        Colour::Comment => Type::Comment,
        Colour::ProgramName => Type::Namespace,
        Colour::Name(name) => match name.kind() {
            SymbolKind::Type => Type::Type,
            SymbolKind::Constant | SymbolKind::Variable => Type::Variable,
            SymbolKind::Parameter | SymbolKind::VarParameter => Type::Parameter,
            SymbolKind::Function | SymbolKind::Procedure => Type::Function,
        },
    };
    TYPES.iter().take_while(|&other| *other != wanted).count() as u32
}

fn modifiers_of(colour: &Colour, span: Span) -> u32 {
    let Colour::Name(name) = colour else { return 0 };
    let holds = [name.declared_at() == Some(span), name.kind() == SymbolKind::Constant, name.is_built_in()];
    holds.into_iter().enumerate().map(|(bit, holds)| u32::from(holds) << bit).sum()
}

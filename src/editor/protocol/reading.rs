//! The requests that help to read a program.

use gen_lsp_types::*;

use super::context::{Answer, Context};
use crate::analysis::Occurrence;
use crate::editor::answers::description::{self, Description};
use crate::editor::answers::names;
use crate::editor::answers::structure::{self, Fold};
use crate::semantics::Access;

pub(super) fn hover(Context { document, program, client }: &Context, params: HoverParams) -> Answer<Hover> {
    let offset = document.offset(params.text_document_position_params.position);
    Ok(description::hover_in(program, offset, client.language).map(|(name, Description { declaration, facts })| {
        let contents = if client.prefers_markdown {
            MarkupContent { kind: MarkupKind::Markdown, value: format!("```kpl\n{declaration}\n```\n{facts}") }
        } else {
            MarkupContent { kind: MarkupKind::PlainText, value: format!("{declaration}\n{facts}") }
        };
        Hover { contents: Contents::MarkupContent(contents), range: Some(document.range(name)) }
    }))
}

pub(super) fn definition(context: &Context, params: DefinitionParams) -> Answer<DefinitionResponse> {
    let offset = context.document.offset(params.text_document_position_params.position);
    let declared = names::name_at(context.program, offset).and_then(|(_, definition)| definition.declared_at());
    Ok(declared.map(|name| Definition::Location(context.document.location(name)).into()))
}

pub(super) fn references(context: &Context, params: ReferenceParams) -> Answer<Vec<Location>> {
    let found = occurrences(context, params.text_document_position_params.position).into_iter();
    let wanted = found.filter(|it| params.context.include_declaration || it.access != Access::Declare);
    Ok(Some(wanted.map(|it| context.document.location(it.span)).collect()))
}

pub(super) fn highlights(context: &Context, params: DocumentHighlightParams) -> Answer<Vec<DocumentHighlight>> {
    let highlight = |it: Occurrence| DocumentHighlight {
        range: context.document.range(it.span),
        kind: Some(match it.access {
            Access::Declare => DocumentHighlightKind::Text,
            Access::Read | Access::Call => DocumentHighlightKind::Read,
            Access::Write => DocumentHighlightKind::Write,
        }),
    };
    Ok(Some(occurrences(context, params.text_document_position_params.position).into_iter().map(highlight).collect()))
}

fn occurrences(Context { document, program, .. }: &Context, position: Position) -> Vec<Occurrence> {
    let name = names::name_at(program, document.offset(position));
    name.map(|(_, definition)| names::occurrences(program, definition)).unwrap_or_default()
}

pub(super) fn folds(context: &Context, _: FoldingRangeParams) -> Answer<Vec<FoldingRange>> {
    let convert = |fold: Fold| FoldingRange {
        start_line: fold.first_line - 1,
        end_line: fold.last_line - 1,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    Ok(Some(structure::folds(context.program).into_iter().map(convert).collect()))
}

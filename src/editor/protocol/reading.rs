//! The requests that help to read a program.

use lsp_types::*;

use super::document::Document;
use super::requests::{Answer, Subject};
use crate::analysis::Occurrence;
use crate::editor::answers::description::{self, Description};
use crate::editor::answers::names;
use crate::editor::answers::structure::{self, Fold, Heading};
use crate::semantics::{Access, SymbolKind as Kind};
use crate::source::Span;

pub(super) fn hover(Subject { document, program, client }: &Subject, params: HoverParams) -> Answer<Hover> {
    let offset = document.offset(params.text_document_position_params.position);
    Ok(description::hover(program, offset).map(|(name, Description { declaration, facts })| {
        let contents = if client.reads_markdown {
            MarkupContent { kind: MarkupKind::Markdown, value: format!("```kpl\n{declaration}\n```\n{facts}") }
        } else {
            MarkupContent { kind: MarkupKind::PlainText, value: format!("{declaration}\n{facts}") }
        };
        Hover { contents: HoverContents::Markup(contents), range: Some(document.range(name)) }
    }))
}

pub(super) fn definition(subject: &Subject, params: GotoDefinitionParams) -> Answer<GotoDefinitionResponse> {
    let offset = subject.document.offset(params.text_document_position_params.position);
    let declared = names::name_at(subject.program, offset).and_then(|(_, definition)| definition.declared_at());
    Ok(declared.map(|name| subject.document.location(name).into()))
}

pub(super) fn references(subject: &Subject, params: ReferenceParams) -> Answer<Vec<Location>> {
    let found = occurrences(subject, params.text_document_position.position).into_iter();
    let wanted = found.filter(|it| params.context.include_declaration || it.access != Access::Declare);
    Ok(Some(wanted.map(|it| subject.document.location(it.span)).collect()))
}

pub(super) fn highlights(subject: &Subject, params: DocumentHighlightParams) -> Answer<Vec<DocumentHighlight>> {
    let highlight = |it: Occurrence| DocumentHighlight {
        range: subject.document.range(it.span),
        kind: Some(match it.access {
            Access::Declare => DocumentHighlightKind::TEXT,
            Access::Read | Access::Call => DocumentHighlightKind::READ,
            Access::Write => DocumentHighlightKind::WRITE,
        }),
    };
    Ok(Some(occurrences(subject, params.text_document_position_params.position).into_iter().map(highlight).collect()))
}

fn occurrences(Subject { document, program, .. }: &Subject, position: Position) -> Vec<Occurrence> {
    let name = names::name_at(program, document.offset(position));
    name.map(|(_, definition)| names::occurrences(program, definition)).unwrap_or_default()
}

pub(super) fn outline(subject: &Subject, _: DocumentSymbolParams) -> Answer<DocumentSymbolResponse> {
    let Subject { document, program, .. } = subject;
    let headings = structure::outline(program);
    let (root, text) = (&program.analysis.ast.program, program.analysis.source.text());
    let name = root.name.span;
    let whole = headings.iter().fold(root.span.to(name), |whole, heading| whole.to(heading.whole));
    let inside = symbols(document, headings);
    if name.is_empty() {
        return Ok(Some(inside.into()));
    }
    Ok(Some(vec![symbol(document, &text[name], SymbolKind::MODULE, [name, whole], inside)].into()))
}

fn symbols(document: &Document, headings: Vec<Heading>) -> Vec<DocumentSymbol> {
    let convert = |Heading { definition, detail, name, whole, inside }| {
        let kind = match definition.kind() {
            Kind::Constant => SymbolKind::CONSTANT,
            Kind::Type => SymbolKind::CLASS,
            Kind::Variable | Kind::Parameter | Kind::VarParameter => SymbolKind::VARIABLE,
            Kind::Function | Kind::Procedure => SymbolKind::FUNCTION,
        };
        let inside = symbols(document, inside);
        DocumentSymbol { detail: Some(detail), ..symbol(document, definition.name(), kind, [name, whole], inside) }
    };
    headings.into_iter().map(convert).collect()
}

#[expect(deprecated, reason = "the field has to be filled in")]
fn symbol(
    document: &Document,
    name: &str,
    kind: SymbolKind,
    spans: [Span; 2],
    inside: Vec<DocumentSymbol>,
) -> DocumentSymbol {
    let [selection_range, range] = spans.map(|span| document.range(span));
    let (name, children) = (name.to_owned(), Some(inside));
    DocumentSymbol { name, kind, range, selection_range, children, detail: None, tags: None, deprecated: None }
}

pub(super) fn folds(subject: &Subject, _: FoldingRangeParams) -> Answer<Vec<FoldingRange>> {
    let convert = |fold: Fold| FoldingRange {
        start_line: fold.first_line - 1,
        end_line: fold.last_line - 1,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    Ok(Some(structure::folds(subject.program).into_iter().map(convert).collect()))
}

//! The outline of a program, as a tree or as a flat list.

use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
    SymbolKind,
};

use super::context::{Answer, Context};
use super::document::Document;
use crate::editor::answers::structure::{self, OutlineItem};
use crate::semantics::SymbolKind as Kind;
use crate::source::Span;

pub(super) fn outline(context: &Context, _: DocumentSymbolParams) -> Answer<DocumentSymbolResponse> {
    let tree = tree(context);
    if context.client.nested_outline {
        return Ok(Some(DocumentSymbolResponse::DocumentSymbolList(tree)));
    }
    let mut list = Vec::new();
    flatten(context.document, tree, None, &mut list);
    Ok(Some(DocumentSymbolResponse::SymbolInformationList(list)))
}

fn tree(Context { document, program, .. }: &Context) -> Vec<DocumentSymbol> {
    let items = structure::outline(program);
    let (root, text) = (&program.analysis.ast.program, program.analysis.source.text());
    let name = root.name.span;
    let span = items.iter().fold(root.span.to(name), |span, item| span.to(item.span));
    let children = symbols(document, items);
    if name.is_empty() {
        return children;
    }
    vec![symbol(document, &text[name], SymbolKind::Module, [name, span], children)]
}

fn symbols(document: &Document, items: Vec<OutlineItem>) -> Vec<DocumentSymbol> {
    let convert = |OutlineItem { definition, detail, name, span, children }| {
        let kind = match definition.kind() {
            Kind::Constant => SymbolKind::Constant,
            Kind::Type => SymbolKind::Class,
            Kind::Variable | Kind::Parameter | Kind::VarParameter => SymbolKind::Variable,
            Kind::Function | Kind::Procedure => SymbolKind::Function,
        };
        let children = symbols(document, children);
        DocumentSymbol { detail: Some(detail), ..symbol(document, definition.name(), kind, [name, span], children) }
    };
    items.into_iter().map(convert).collect()
}

/// `spans` are those of the name and of the whole declaration.
#[expect(deprecated, reason = "the field has to be filled in")]
fn symbol(
    document: &Document,
    name: &str,
    kind: SymbolKind,
    spans: [Span; 2],
    children: Vec<DocumentSymbol>,
) -> DocumentSymbol {
    let [selection_range, range] = spans.map(|span| document.range(span));
    let (name, children) = (name.to_owned(), Some(children));
    DocumentSymbol { name, kind, range, selection_range, children, detail: None, tags: None, deprecated: None }
}

#[expect(deprecated, reason = "the field has to be filled in")]
fn flatten(document: &Document, tree: Vec<DocumentSymbol>, parent: Option<&str>, list: &mut Vec<SymbolInformation>) {
    for DocumentSymbol { name, kind, range, children, .. } in tree {
        let container_name = parent.map(str::to_owned);
        list.push(SymbolInformation {
            base_symbol_information: BaseSymbolInformation { name: name.clone(), kind, container_name, tags: None },
            location: Location::new(document.uri.clone(), range),
            deprecated: None,
        });
        flatten(document, children.unwrap_or_default(), Some(&name), list);
    }
}

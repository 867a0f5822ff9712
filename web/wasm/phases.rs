//! What each phase makes of the program, as rows of a list.

use kplc::lab::{self, Stage, Subroutines};
use kplc::{AnnotatedNode, IndexBase, Scope, Symbol, Token};
use serde_json::{Value, json};

use crate::document::Document;
use crate::request::Answer;

const MAX_ROWS: usize = 50_000;

fn rows(mut all: impl Iterator<Item = Value>) -> Value {
    let first: Value = all.by_ref().take(MAX_ROWS).collect();
    json!({"rows": first, "isCut": all.next().is_some()})
}

pub fn token_row(document: &Document, token: Token) -> Value {
    let (kind, position) = (token.kind, token.position.to_string());
    let fields = json!({"position": position, "class": kind.class(), "kind": kind.spelling(), "text": token.text});
    document.at(token.span, fields)
}

pub fn tokens(document: &Document) -> Value {
    rows(kplc::tokens(&document.source).map(|token| token_row(document, token)))
}

pub fn tree(document: &Document) -> Value {
    let program = kplc::annotate(&document.source);
    let mut waiting = vec![(program.tree(), 0)];
    rows(std::iter::from_fn(|| {
        let (node, depth) = waiting.pop()?;
        waiting.extend(node.children().into_iter().rev().map(|child| (child, depth + 1)));
        Some(node_row(document, node, depth))
    }))
}

fn node_row(document: &Document, annotated: AnnotatedNode, depth: usize) -> Value {
    let node = annotated.node();
    let symbol = annotated
        .definition()
        .map(|it| json!({"kind": it.kind(), "distance": annotated.distance(), "offset": annotated.offset()}));
    let fields = json!({
        "depth": depth,
        "role": node.role(),
        "kind": format!("{:?}", node.kind()),
        "text": node.text(),
        "type": annotated.data_type().map(|it| it.spelling()),
        "symbol": symbol,
    });
    document.at(node.span(), fields)
}

pub fn symbols(document: &Document) -> Value {
    let scopes = kplc::check(&document.source).scopes();
    let symbol = |Symbol { name, span, kind, data_type, value, offset, size, .. }: &Symbol| {
        let value = value.map(|it| it.to_string());
        let fields =
            json!({"name": name, "kind": kind, "type": data_type, "value": value, "offset": offset, "size": size});
        document.at(*span, fields)
    };
    let scope = |Scope { name, parent, frame_size, symbols, .. }: &Scope| {
        let (parent, symbols) = (parent.map(|it| &scopes[it].name), Value::from_iter(symbols.iter().map(symbol)));
        json!({"name": name, "parent": parent, "frameSize": frame_size, "symbols": symbols})
    };
    scopes.iter().map(scope).collect()
}

pub fn code(document: &Document, index_base: IndexBase) -> Value {
    let Ok(program) = kplc::compile(&document.source, index_base) else { return Value::Null };
    rows(program.instructions().map(|(text, span)| document.at(span, json!({"text": text}))))
}

pub fn lab(document: &Document, stage: &str, is_nested: bool, index_base: IndexBase) -> Answer {
    let stage = match stage {
        "scanner" => Stage::Scanner,
        "parser" => Stage::Parser,
        "scopes" => Stage::Scopes,
        "types" => Stage::Types,
        "frames" => Stage::Frames,
        _ => Stage::Code,
    };
    let subroutines = if is_nested { Subroutines::Nested } else { Subroutines::Flat };
    let mut output = Vec::new();
    let has_passed = lab::write(&mut output, &document.source, stage, subroutines).map_err(|it| it.to_string())?;
    if has_passed && stage == Stage::Code {
        let Ok(program) = kplc::compile(&document.source, index_base) else { return Ok(Value::Null) };
        program.write_listing(&mut output).map_err(|it| it.to_string())?;
    }
    Ok(json!(String::from_utf8_lossy(&output)))
}

//! The answers that the editor needs.

use std::collections::BTreeMap;

use kplc::editor::{self, Colour, Completion};
use kplc::{Source, SymbolKind};
use serde_json::{Value, json};

use crate::document::Document;

/// A longer program is coloured only this far, so that the page stays quick.
const MAX_COLOURS: usize = 50_000;

pub fn check(document: &Document) -> Value {
    let program = kplc::annotate(&document.source);
    let mut colours: BTreeMap<&str, Vec<u32>> = BTreeMap::new();
    let named = editor::colours(&program).filter_map(|(span, colour)| Some((span, name_of(colour)?)));
    for (span, name) in named.take(MAX_COLOURS) {
        colours.entry(name).or_default().extend([span.start, span.end].map(|offset| document.unit_offset(offset)));
    }
    let mut answer = document.problems(program.analysis().diagnostics());
    answer["colours"] = json!(colours);
    answer
}

fn name_of(colour: Colour) -> Option<&'static str> {
    Some(match colour {
        Colour::Keyword => "keyword",
        Colour::Number | Colour::Character => "literal",
        Colour::Comment => "comment",
        Colour::Name(definition) => match definition.kind() {
            SymbolKind::Constant => "constant",
            SymbolKind::Type => "type",
            SymbolKind::Function => "function",
            SymbolKind::Procedure => "procedure",
            _ => "variable",
        },
        _ => return None,
    })
}

pub fn hover(document: &Document, offset: u32) -> Value {
    let program = kplc::annotate(&document.source);
    let Some((span, description)) = editor::hover_in(&program, document.byte_offset(offset), document.language) else {
        return Value::Null;
    };
    document.at(span, json!({"declaration": description.declaration, "facts": description.facts}))
}

pub fn complete(document: &Document, offset: u32) -> Value {
    let program = kplc::annotate(&document.source);
    let option = |completion| match completion {
        Completion::Keyword(keyword) => Some(json!({"label": keyword.spelling()})),
        Completion::Name(name) => Some(json!({"label": name.symbol().name, "detail": editor::declaration(name)})),
        _ => None,
    };
    editor::completions(&program, document.byte_offset(offset)).into_iter().filter_map(option).collect()
}

pub fn format(document: &Document) -> Value {
    json!(kplc::format(&document.source).ok().as_ref().map(Source::text))
}

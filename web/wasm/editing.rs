//! The answers that the editor needs.

use kplc::Source;
use kplc::editor::{self, Colour, Completion};
use serde_json::{Value, json};

use crate::document::Document;

/// A longer program is coloured only this far, so that the page stays quick.
const MAX_COLOURS: usize = 50_000;

pub fn check(document: &Document) -> Value {
    let program = kplc::annotate(&document.source);
    let colours = editor::colours(&program).filter_map(|(span, colour)| {
        let name = match colour {
            Colour::Keyword => json!("keyword"),
            Colour::Number | Colour::Character => json!("literal"),
            Colour::Comment => json!("comment"),
            Colour::Name(definition) => json!(definition.kind()),
            _ => return None,
        };
        Some(json!([document.unit_offset(span.start), document.unit_offset(span.end), name]))
    });
    let mut answer = document.problems(program.analysis().diagnostics());
    answer["colours"] = colours.take(MAX_COLOURS).collect();
    answer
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

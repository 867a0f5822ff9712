//! Reads a request, and passes it to the function that answers it.

use kplc::{Code, IndexBase, Language};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::document::{Document, read};
use crate::{editing, grammar, phases, running, watching};

/// An error is a sentence for the user.
pub type Answer = Result<Value, String>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    language: String,
    #[serde(default)]
    name: String,
    #[serde(default)]
    text: String,
    #[serde(default)]
    first_index: u8,
    #[serde(flatten)]
    kind: Kind,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Kind {
    Decode { bytes: Vec<u8> },
    Check,
    Explain { code: String },
    Hover { offset: u32 },
    Complete { offset: u32 },
    Format,
    Fix,
    Tokens,
    Tree,
    Symbols,
    Code,
    Lab { stage: String, nested_subroutines: bool },
    Run { input: String },
    Record { input: String },
    Watch,
    Grammar { is_ebnf: bool, question: grammar::Asked },
}

pub fn answer(request: &[u8]) -> Answer {
    let request: Request = serde_json::from_slice(request).map_err(|error| error.to_string())?;
    let language = Language::find(&request.language).unwrap_or(Language::ENGLISH);
    let index_base = if request.first_index == 1 { IndexBase::One } else { IndexBase::Zero };
    let document = &Document::new(request.name, request.text, language)?;
    Ok(match request.kind {
        Kind::Decode { bytes } => json!(read(String::new(), bytes, language)?.text()),
        Kind::Check => editing::check(document),
        Kind::Explain { code } => {
            json!(Code::find(&code).map(|code| code.explanation_in(language)).unwrap_or_default())
        }
        Kind::Hover { offset } => editing::hover(document, offset),
        Kind::Complete { offset } => editing::complete(document, offset),
        Kind::Format => editing::format(document),
        Kind::Fix => json!(kplc::fix(&document.source).as_ref().unwrap_or(&document.source).text()),
        Kind::Tokens => phases::tokens(document),
        Kind::Tree => phases::tree(document),
        Kind::Symbols => phases::symbols(document),
        Kind::Code => phases::code(document, index_base),
        Kind::Lab { stage, nested_subroutines } => phases::lab(document, &stage, nested_subroutines, index_base)?,
        Kind::Run { input } => running::run(document, &input, index_base),
        Kind::Record { input } => running::record(document, &input, index_base),
        Kind::Watch => watching::watch(document),
        Kind::Grammar { is_ebnf, question } => grammar::answer(document, is_ebnf, question)?,
    })
}

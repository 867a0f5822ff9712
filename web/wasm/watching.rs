//! The parser's steps, for "Watch the parser".

use kplc::watch::{self, Action, Production, Set, Step, Tokens};
use kplc::{Span, TokenKind};
use serde_json::{Value, json};

use crate::document::Document;
use crate::phases::token_row;

/// The page shows this many tokens after the current one.
const TOKENS_AHEAD: usize = 12;

pub fn watch(document: &Document) -> Value {
    let trace = watch::trace(&document.source);
    let count = trace.steps.last().map_or(0, |step| step.token) + TOKENS_AHEAD;
    let tokens = kplc::tokens(&document.source).map(|token| token_row(document, token));
    let (end, length) = (TokenKind::Eof.spelling(), document.source.text().len() as u32);
    let end_of_file = document.at(Span { start: length, end: length }, json!({"kind": end, "text": end}));
    json!({
        "productions": Value::from_iter(watch::productions().iter().map(production)),
        "tokens": Value::from_iter(tokens.chain([end_of_file]).take(count)),
        "steps": Value::from_iter(trace.steps.iter().map(step)),
        "isCut": trace.is_cut,
    })
}

fn production(it: &Production) -> Value {
    json!({"name": it.name, "function": it.function, "code": it.code, "words": it.words, "diagram": it.diagram()})
}

fn step(step: &Step) -> Value {
    let spell = |tokens: Tokens| Value::from_iter(tokens.iter().map(TokenKind::spelling));
    let mut fields = match step.action {
        Action::Call { from } => json!({"action": "call", "from": from}),
        Action::Return => json!({"action": "return"}),
        Action::Test { set, tokens, is_member } => {
            let follow = if let Set::Follow(nonterminal) = set { Some(nonterminal) } else { None };
            json!({"action": "test", "follow": follow, "tokens": spell(tokens), "isMember": is_member})
        }
        Action::Consume => json!({"action": "consume"}),
        Action::Error { expected } => json!({"action": "error", "tokens": spell(expected)}),
        Action::Assume(kind) => json!({"action": "assume", "kind": kind.spelling()}),
        Action::Skip => json!({"action": "skip"}),
        Action::Resume => json!({"action": "resume"}),
    };
    fields["production"] = step.production.into();
    fields["words"] = json!([step.words.start, step.words.end]);
    fields["token"] = step.token.into();
    fields
}

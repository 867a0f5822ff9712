//! Which questions the server takes, and the function that answers each.

use lsp_server::ErrorCode;
use lsp_types::request::{self, Request};
use lsp_types::*;
use serde_json::{Value, json};

use super::document::Document;
use super::{editing, reading, semantic_tokens};
use crate::analysis::Annotated;

/// What the editor has said of itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Client {
    pub reads_markdown: bool,
}

impl Client {
    /// Only what is needed is read, so that no oddity elsewhere in `initialize` keeps the server from starting.
    pub fn new(params: &Value) -> Self {
        let formats = params["capabilities"]["textDocument"]["hover"]["contentFormat"].as_array();
        Self { reads_markdown: formats.is_some_and(|formats| formats.contains(&json!(MarkupKind::Markdown))) }
    }
}

/// The document that a request is about.
pub(super) struct Subject<'a> {
    pub document: &'a Document,
    pub program: &'a Annotated<'a>,
    pub client: Client,
}

pub(super) enum Unanswered {
    Error(ErrorCode, String),
    /// Nothing has failed, so the result is null, and the user is told this.
    Declined(String),
}

pub(super) type Answer<T> = Result<Option<T>, Unanswered>;

pub(super) fn introduction() -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        // A whole text costs less than its check, and can never be out of step with the editor's.
        change: Some(TextDocumentSyncKind::FULL),
        ..Default::default()
    };
    let actions = vec![CodeActionKind::QUICKFIX, CodeActionKind::SOURCE_FIX_ALL];
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let capabilities = ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens::options().into()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".to_owned(), ",".to_owned()]),
            ..Default::default()
        }),
        completion_provider: Some(CompletionOptions::default()),
        code_action_provider: Some(CodeActionOptions { code_action_kinds: Some(actions), ..Default::default() }.into()),
        rename_provider: Some(OneOf::Right(rename)),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    };
    let server = ServerInfo { name: "kplc".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
    InitializeResult { capabilities, server_info: Some(server) }
}

pub(super) fn answer(
    method: &str,
    params: Value,
    document: Option<&Document>,
    client: Client,
) -> Result<Value, Unanswered> {
    macro_rules! route {
        ($($request:ident => $function:path,)*) => {
            match method {
                $(request::$request::METHOD => ask::<request::$request>($function, params, document, client),)*
                _ => Err(Unanswered::Error(ErrorCode::MethodNotFound, format!("kplc does not answer `{method}`"))),
            }
        };
    }
    route! {
        HoverRequest => reading::hover,
        GotoDefinition => reading::definition,
        References => reading::references,
        DocumentHighlightRequest => reading::highlights,
        DocumentSymbolRequest => reading::outline,
        FoldingRangeRequest => reading::folds,
        SemanticTokensFullRequest => semantic_tokens::all,
        SignatureHelpRequest => editing::signature,
        Completion => editing::completions,
        CodeActionRequest => editing::actions,
        PrepareRenameRequest => editing::prepare_rename,
        Rename => editing::rename,
        Formatting => editing::format,
    }
}

/// The answer is null for a document that is not open, or is not text.
fn ask<R: Request>(
    function: fn(&Subject, R::Params) -> Result<R::Result, Unanswered>,
    params: Value,
    document: Option<&Document>,
    client: Client,
) -> Result<Value, Unanswered> {
    let params = serde_json::from_value(params)
        .map_err(|error| Unanswered::Error(ErrorCode::InvalidParams, error.to_string()))?;
    let answer = document.and_then(|document| {
        document.with_program(|program| function(&Subject { document, program, client }, params)).ok()
    });
    Ok(json!(answer.transpose()?))
}

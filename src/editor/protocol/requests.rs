//! Which requests the server takes, and the function that answers each.

use gen_lsp_types::*;
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::client::{Client, CodeActionForm};
use super::context::{Context, Failure};
use super::document::Document;
use super::{actions, editing, outline, reading, semantic_tokens};

/// The answer to `initialize`.
pub(super) fn initialize_result(client: Client) -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        // Receiving a whole text costs less than checking it, and it can never differ from the editor's.
        change: Some(TextDocumentSyncKind::Full),
        ..Default::default()
    };
    let mut capabilities = ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(true.into()),
        references_provider: Some(true.into()),
        document_highlight_provider: Some(true.into()),
        document_symbol_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens::options().into()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".to_owned(), ",".to_owned()]),
            ..Default::default()
        }),
        completion_provider: Some(CompletionOptions::default()),
        rename_provider: Some(true.into()),
        document_formatting_provider: Some(true.into()),
        ..Default::default()
    };
    if client.prepare_rename {
        capabilities.rename_provider =
            Some(RenameOptions { prepare_provider: Some(true), ..Default::default() }.into());
    }
    match client.code_actions {
        CodeActionForm::Literal => {
            let code_action_kinds = Some(vec![CodeActionKind::QuickFix, CodeActionKind::SourceFixAll]);
            capabilities.code_action_provider =
                Some(CodeActionOptions { code_action_kinds, ..Default::default() }.into());
        }
        CodeActionForm::Command => {
            let commands = vec![actions::APPLY_FIX.to_owned()];
            capabilities.code_action_provider = Some(true.into());
            capabilities.execute_command_provider = Some(ExecuteCommandOptions { commands, ..Default::default() });
        }
        CodeActionForm::Unsupported => {}
    }
    let server = ServerInfo { name: "kplc".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
    InitializeResult { capabilities, server_info: Some(server) }
}

pub(super) fn answer(
    method: &str,
    params: Value,
    document: Option<&Document>,
    client: Client,
) -> Result<Value, Failure> {
    macro_rules! route {
        ($($request:ident => $function:path,)*) => {
            match LspRequestMethod::from(method) {
                $($request::METHOD => call::<$request>($function, params, document, client),)*
                _ => Err(Failure::Error(ErrorCode::MethodNotFound, format!("kplc does not answer `{method}`"))),
            }
        };
    }
    route! {
        HoverRequest => reading::hover,
        DefinitionRequest => reading::definition,
        ReferencesRequest => reading::references,
        DocumentHighlightRequest => reading::highlights,
        FoldingRangeRequest => reading::folds,
        DocumentSymbolRequest => outline::outline,
        SemanticTokensRequest => semantic_tokens::all,
        SignatureHelpRequest => editing::signature,
        CompletionRequest => editing::completions,
        PrepareRenameRequest => editing::prepare_rename,
        RenameRequest => editing::rename,
        DocumentFormattingRequest => editing::format,
        CodeActionRequest => actions::list,
    }
}

/// The answer is null for a document that is not open, or is not text.
fn call<R: Request>(
    function: fn(&Context, R::Params) -> Result<R::Result, Failure>,
    params: Value,
    document: Option<&Document>,
    client: Client,
) -> Result<Value, Failure> {
    let params = serde_json::from_value(params)?;
    let answer = document.and_then(|document| {
        document.with_program(|program| function(&Context { document, program, client }, params)).ok()
    });
    Ok(json!(answer.transpose()?))
}

//! What the editor has declared that it understands.

use gen_lsp_types::{CompletionItemKind, DiagnosticTag, MarkupKind};
use serde_json::{Value, json};

use crate::diagnostics::Language;

/// Each flag is false unless the editor declares it, as the protocol requires.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Client {
    pub prefers_markdown: bool,
    pub nested_outline: bool,
    pub prepare_rename: bool,
    /// An edit may say which version of the document it was made for.
    pub versioned_edits: bool,
    /// A parameter may be given by its offsets in the signature, instead of its text.
    pub parameter_offsets: bool,
    pub related_information: bool,
    pub unnecessary_tag: bool,
    pub constant_completions: bool,
    pub preferred_actions: bool,
    pub code_actions: CodeActionForm,
    pub language: Language,
}

/// How a fix can be offered.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CodeActionForm {
    /// As an action that holds its edit.
    Literal,
    /// As a command. When the user chooses it, the server asks the editor to apply the edit.
    Command,
    Unsupported,
}

impl Client {
    /// Reads only the fields that are needed, so that a malformed field elsewhere cannot stop the server.
    /// A language in the editor's settings wins over `chosen_language`, which wins over the editor's locale.
    pub fn new(initialize_params: &Value, chosen_language: Option<Language>) -> Self {
        let capabilities = &initialize_params["capabilities"];
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let (diagnostics, actions) = (&document["publishDiagnostics"], &document["codeAction"]);
        let signature = &document["signatureHelp"]["signatureInformation"];
        let lists = |list: &Value, item: Value| list["valueSet"].as_array().is_some_and(|list| list.contains(&item));
        let code_actions = if actions["codeActionLiteralSupport"].is_object() {
            CodeActionForm::Literal
        } else if workspace["applyEdit"] == true {
            CodeActionForm::Command
        } else {
            CodeActionForm::Unsupported
        };
        let find = |locale: &Value| Language::find(locale.as_str()?);
        let setting = find(&initialize_params["initializationOptions"]["language"]);
        Self {
            prefers_markdown: document["hover"]["contentFormat"][0] == json!(MarkupKind::Markdown),
            nested_outline: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            parameter_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            related_information: diagnostics["relatedInformation"] == true,
            unnecessary_tag: lists(&diagnostics["tagSupport"], json!(DiagnosticTag::Unnecessary)),
            constant_completions: lists(
                &document["completion"]["completionItemKind"],
                json!(CompletionItemKind::Constant),
            ),
            preferred_actions: actions["isPreferredSupport"] == true,
            code_actions,
            language: setting.or(chosen_language).or(find(&initialize_params["locale"])).unwrap_or_default(),
        }
    }
}

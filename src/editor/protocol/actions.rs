//! Fixes as code actions, or as commands for an editor that takes nothing else.

use gen_lsp_types::{
    ApplyWorkspaceEditParams, CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Command,
    ExecuteCommandParams, TextEdit, Uri,
};
use lsp_server::ErrorCode;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::client::{Client, CodeActionForm};
use super::context::{Answer, Context, Failure};
use super::diagnostics::{self, MOST_SHOWN};
use super::document::Documents;
use super::line_edits;
use crate::diagnostics::Edit;
use crate::diagnostics::catalogue::message;
use crate::editor::answers::changes::{self, QuickFix};

/// The only command of the server.
pub(super) const APPLY_FIX: &str = "kplc.applyFix";

/// The argument of [`APPLY_FIX`].
#[derive(Serialize, Deserialize)]
struct FixArgument {
    uri: Uri,
    version: i32,
    edits: Vec<TextEdit>,
}

pub(super) fn list(context: &Context, params: CodeActionParams) -> Answer<Vec<CodeActionResponse>> {
    let Context { document, program, client } = *context;
    let source = program.analysis.source;
    let only = params.context.only.as_deref();
    let is_requested =
        |kind: CodeActionKind| only.map(|only| only.iter().any(|it| kind.as_str().starts_with(it.as_str())));
    let found = program.analysis.report(&[], MOST_SHOWN).diagnostics;
    let found: Vec<_> = found.iter().map(|diagnostic| diagnostic.in_language(client.language)).collect();
    let fixes = changes::quick_fixes(source, &found, document.span(params.range));
    // Unless it is requested by name, fixing everything is offered only beside a fix that is one of several.
    let is_one_of_several = fixes.iter().any(|it| it.fix.certain)
        && found.iter().filter(|it| it.fix.as_ref().is_some_and(|fix| fix.certain)).count() > 1;

    let mut actions = Vec::new();
    if is_requested(CodeActionKind::QuickFix).unwrap_or(true) {
        for QuickFix { title, diagnostic, fix } in fixes {
            let action = CodeAction {
                title,
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![diagnostics::convert(document, diagnostic, client)]),
                is_preferred: client.preferred_actions.then_some(fix.certain),
                ..Default::default()
            };
            actions.extend(with_edits(context, action, &fix.edits));
        }
    }
    if is_requested(CodeActionKind::SourceFixAll).unwrap_or(is_one_of_several) {
        let edits = line_edits::certain_fixes(source);
        if !edits.is_empty() {
            let title = message!(FixAll).render(client.language);
            let action = CodeAction { title, kind: Some(CodeActionKind::SourceFixAll), ..Default::default() };
            actions.extend(with_edits(context, action, &edits));
        }
    }
    Ok(Some(actions))
}

fn with_edits(context: &Context, action: CodeAction, edits: &[Edit]) -> Option<CodeActionResponse> {
    let document = context.document;
    match context.client.code_actions {
        CodeActionForm::Literal => Some(CodeAction { edit: Some(context.workspace_edit(edits)), ..action }.into()),
        CodeActionForm::Command => {
            let fix =
                FixArgument { uri: document.uri.clone(), version: document.version, edits: document.edits(edits) };
            let (title, command) = (action.title, APPLY_FIX.to_owned());
            Some(Command { title, command, arguments: Some(vec![json!(fix)]), tooltip: None }.into())
        }
        CodeActionForm::Unsupported => None,
    }
}

/// Returns the edit that the editor is asked to apply. A fix for an earlier version of the text is refused.
pub(super) fn execute(
    params: Value,
    documents: &Documents,
    client: Client,
) -> Result<ApplyWorkspaceEditParams, Failure> {
    let ExecuteCommandParams { command, arguments, .. } = serde_json::from_value(params)?;
    if command != APPLY_FIX || client.code_actions != CodeActionForm::Command {
        return Err(Failure::Error(ErrorCode::InvalidParams, format!("kplc has not offered the command `{command}`")));
    }
    let [fix]: [FixArgument; 1] = serde_json::from_value(json!(arguments))?;
    match documents.get(&fix.uri) {
        Some(document) if document.version == fix.version => Ok(ApplyWorkspaceEditParams {
            edit: document.workspace_edit(fix.edits, client),
            label: None,
            metadata: None,
        }),
        _ => Err(Failure::Error(ErrorCode::ContentModified, "the text has changed since this fix was offered".into())),
    }
}

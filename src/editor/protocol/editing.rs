//! The requests that help to write a program.

use gen_lsp_types::*;
use lsp_server::ErrorCode;

use super::client::Client;
use super::context::{Answer, Context, Failure};
use super::line_edits;
use crate::diagnostics::catalogue::message;
use crate::editor::answers::calls;
use crate::editor::answers::completion::{self, Completion};
use crate::editor::answers::description::{Signature, declaration};
use crate::editor::answers::rename::{self, RenameError};
use crate::format::FormatError;
use crate::semantics::SymbolKind as Kind;
use crate::source::MAX_FILE_SIZE;

pub(super) fn signature(context: &Context, params: SignatureHelpParams) -> Answer<SignatureHelp> {
    let offset = context.document.offset(params.text_document_position_params.position);
    let Some(call) = calls::call_at(context.program, offset) else { return Ok(None) };
    let Signature { text, parameters } = Signature::of(call.routine);
    let parameter =
        |place| ParameterInformation { label: parameter_label(&text, place, context.client), documentation: None };
    let parameters = Some(parameters.into_iter().map(parameter).collect());
    let signature = SignatureInformation { label: text, parameters, ..Default::default() };
    let active_parameter = Some(ActiveParameter::Int(call.argument as u32));
    Ok(Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter }))
}

fn parameter_label(signature: &str, place: std::ops::Range<usize>, client: Client) -> ParameterInformationLabel {
    if client.parameter_offsets {
        let units = |end: usize| signature[..end].encode_utf16().count() as u32;
        return ParameterInformationLabel::Tuple((units(place.start), units(place.end)));
    }
    // The editor searches for the text, and `b : CHAR` is also found in `ab : CHAR`. With the space or the
    // bracket before it, it is not.
    let is_ambiguous = signature.matches(&signature[place.clone()]).nth(1).is_some();
    let start = if is_ambiguous { place.start - 1 } else { place.start };
    ParameterInformationLabel::String(signature[start..place.end].to_owned())
}

pub(super) fn completions(context: &Context, params: CompletionParams) -> Answer<CompletionResponse> {
    let item = |(rank, completion): (usize, Completion)| {
        let (label, kind, detail) = match completion {
            Completion::Keyword(keyword) => (keyword.spelling(), CompletionItemKind::Keyword, None),
            Completion::Name(name) => {
                (name.name(), completion_kind(name.kind(), context.client), Some(declaration(name)))
            }
        };
        let sort_text = Some(format!("{rank:07}"));
        CompletionItem { label: label.to_owned(), kind: Some(kind), detail, sort_text, ..Default::default() }
    };
    let offset = context.document.offset(params.text_document_position_params.position);
    let found = completion::completions(context.program, offset);
    Ok(Some(CompletionResponse::CompletionItemList(found.into_iter().enumerate().map(item).collect())))
}

fn completion_kind(kind: Kind, client: Client) -> CompletionItemKind {
    match kind {
        Kind::Constant if client.constant_completions => CompletionItemKind::Constant,
        Kind::Constant => CompletionItemKind::Value,
        Kind::Type => CompletionItemKind::Class,
        Kind::Variable | Kind::Parameter | Kind::VarParameter => CompletionItemKind::Variable,
        Kind::Function | Kind::Procedure => CompletionItemKind::Function,
    }
}

pub(super) fn prepare_rename(context: &Context, params: PrepareRenameParams) -> Answer<PrepareRenameResult> {
    let offset = context.document.offset(params.text_document_position_params.position);
    let (name, _) = rename::renameable(context.program, offset).map_err(|error| refusal(context, &error))?;
    Ok(Some(PrepareRenameResult::Range(context.document.range(name))))
}

pub(super) fn rename(context: &Context, params: RenameParams) -> Answer<WorkspaceEdit> {
    let offset = context.document.offset(params.text_document_position_params.position);
    let edits = rename::rename(context.program, offset, &params.new_name).map_err(|error| refusal(context, &error))?;
    Ok(Some(context.workspace_edit(&edits)))
}

fn refusal(context: &Context, error: &RenameError) -> Failure {
    Failure::Error(ErrorCode::RequestFailed, error.message_in(context.client.language))
}

pub(super) fn format(context: &Context, _: DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
    let edits = line_edits::formatting(context.program.analysis.source).map_err(|error| {
        let reason = match error {
            FormatError::SyntaxErrors => message!(NotFormattedForErrors),
            FormatError::TooLarge => message!(NotFormattedForSize, limit = MAX_FILE_SIZE >> 20),
        };
        Failure::Warning(reason.render(context.client.language))
    })?;
    Ok(Some(context.document.edits(&edits)))
}

//! The requests that help to write a program.

use lsp_server::ErrorCode;
use lsp_types::*;

use super::diagnostics::{self, MOST_SHOWN};
use super::document::Document;
use super::line_edits;
use super::requests::{Answer, Subject, Unanswered};
use crate::diagnostics::Edit;
use crate::diagnostics::catalogue::{Language, message};
use crate::editor::answers::changes::{self, Offer};
use crate::editor::answers::completion::{self, Completion};
use crate::editor::answers::description::declaration;
use crate::editor::answers::{calls, rename};
use crate::semantics::SymbolKind as Kind;

pub(super) fn signature(subject: &Subject, params: SignatureHelpParams) -> Answer<SignatureHelp> {
    let offset = subject.document.offset(params.text_document_position_params.position);
    Ok(calls::call_at(subject.program, offset).map(|call| {
        let parameter =
            |it| ParameterInformation { label: ParameterLabel::Simple(declaration(it)), documentation: None };
        let active_parameter = Some(call.argument as u32);
        let signature = SignatureInformation {
            label: declaration(call.routine),
            parameters: Some(call.routine.parameters().into_iter().map(parameter).collect()),
            documentation: None,
            active_parameter,
        };
        SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter }
    }))
}

pub(super) fn completions(subject: &Subject, params: CompletionParams) -> Answer<CompletionResponse> {
    let item = |(rank, completion): (usize, Completion)| {
        let (label, kind, detail) = match completion {
            Completion::Keyword(keyword) => (keyword.spelling(), CompletionItemKind::KEYWORD, None),
            Completion::Name(name) => (name.name(), completion_kind(name.kind()), Some(declaration(name))),
        };
        let sort_text = Some(format!("{rank:07}"));
        CompletionItem { label: label.to_owned(), kind: Some(kind), detail, sort_text, ..Default::default() }
    };
    let found =
        completion::completions(subject.program, subject.document.offset(params.text_document_position.position));
    Ok(Some(CompletionResponse::Array(found.into_iter().enumerate().map(item).collect())))
}

fn completion_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Constant => CompletionItemKind::CONSTANT,
        Kind::Type => CompletionItemKind::CLASS,
        Kind::Variable | Kind::Parameter | Kind::VarParameter => CompletionItemKind::VARIABLE,
        Kind::Function | Kind::Procedure => CompletionItemKind::FUNCTION,
    }
}

pub(super) fn actions(
    Subject { document, program, .. }: &Subject,
    params: CodeActionParams,
) -> Answer<CodeActionResponse> {
    let source = program.analysis.source;
    let only = params.context.only.as_deref();
    let is_asked_for =
        |kind: CodeActionKind| only.map(|only| only.iter().any(|it| kind.as_str().starts_with(it.as_str())));
    let found = program.analysis.report(&[], MOST_SHOWN).diagnostics;
    let offers = changes::offers(source, &found, document.span(params.range));
    // Unless it is asked for by name, fixing everything is offered beside a fix that is one of several.
    let is_one_of_several = offers.iter().any(|offer| offer.fix.certain)
        && found.iter().filter(|it| it.fix.as_ref().is_some_and(|fix| fix.certain)).count() > 1;

    let quick_fix = |Offer { title, diagnostic, fix }| CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostics::convert(document, diagnostic)]),
        edit: Some(workspace_edit(document, &fix.edits)),
        is_preferred: Some(fix.certain),
        ..Default::default()
    };
    let mut actions = Vec::new();
    if is_asked_for(CodeActionKind::QUICKFIX).unwrap_or(true) {
        actions.extend(offers.into_iter().map(quick_fix));
    }
    if is_asked_for(CodeActionKind::SOURCE_FIX_ALL).unwrap_or(is_one_of_several) {
        let edits = line_edits::certain_fixes(source);
        actions.extend((!edits.is_empty()).then(|| CodeAction {
            title: message!(FixAll).render(Language::ENGLISH),
            kind: Some(CodeActionKind::SOURCE_FIX_ALL),
            edit: Some(workspace_edit(document, &edits)),
            ..Default::default()
        }));
    }
    Ok(Some(actions.into_iter().map(CodeActionOrCommand::CodeAction).collect()))
}

pub(super) fn prepare_rename(subject: &Subject, params: TextDocumentPositionParams) -> Answer<PrepareRenameResponse> {
    let (name, _) = rename::renameable(subject.program, subject.document.offset(params.position))?;
    Ok(Some(PrepareRenameResponse::Range(subject.document.range(name))))
}

pub(super) fn rename(Subject { document, program, .. }: &Subject, params: RenameParams) -> Answer<WorkspaceEdit> {
    let edits = rename::rename(program, document.offset(params.text_document_position.position), &params.new_name)?;
    Ok(Some(workspace_edit(document, &edits)))
}

impl From<rename::Refusal> for Unanswered {
    fn from(refusal: rename::Refusal) -> Self {
        Self::Error(ErrorCode::RequestFailed, refusal.to_string())
    }
}

pub(super) fn format(subject: &Subject, _: DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
    let edits = line_edits::layout(subject.program.analysis.source)
        .map_err(|refusal| Unanswered::Declined(format!("The file was not formatted: {refusal}.")))?;
    Ok(Some(subject.document.edits(&edits)))
}

fn workspace_edit(document: &Document, edits: &[Edit]) -> WorkspaceEdit {
    WorkspaceEdit::new([(document.uri.clone(), document.edits(edits))].into())
}

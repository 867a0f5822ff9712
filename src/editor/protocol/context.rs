//! What the function that answers a request receives, and what it returns.

use gen_lsp_types::WorkspaceEdit;
use lsp_server::ErrorCode;

use super::client::Client;
use super::document::Document;
use crate::analysis::Annotated;
use crate::diagnostics::Edit;

/// The document that a request is about, and the editor that asks.
pub(super) struct Context<'a> {
    pub document: &'a Document,
    pub program: &'a Annotated<'a>,
    pub client: Client,
}

impl Context<'_> {
    pub fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        self.document.workspace_edit(self.document.edits(edits), self.client)
    }
}

/// Why a request has no result.
pub(super) enum Failure {
    Error(ErrorCode, String),
    /// The result is null rather than an error, and the user is shown this message.
    Warning(String),
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::Error(ErrorCode::InvalidParams, error.to_string())
    }
}

pub(super) type Answer<T> = Result<Option<T>, Failure>;

//! The state of a session with an editor, and the documents that are open in it.

use std::collections::VecDeque;
use std::io::{self, Write};

use gen_lsp_types::{
    ApplyWorkspaceEditRequest, CancelNotification, DidChangeTextDocumentNotification, DidChangeTextDocumentParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, LogMessageNotification, LogMessageParams,
    LspNotificationMethod, LspRequestMethod, MessageType, Notification as Method, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, Request as _, ShowMessageNotification, ShowMessageParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};

use super::client::Client;
use super::context::Failure;
use super::document::{Document, Documents};
use super::transport::{Incoming, Malformed};
use super::{actions, diagnostics, requests};
use crate::diagnostics::Language;

const URI: &str = "/textDocument/uri";
/// How many waiting messages are searched for a request's cancellation.
const LOOKAHEAD: usize = 100;

#[derive(PartialEq)]
pub(crate) enum Exit {
    /// The input was closed, or `exit` followed `shutdown`.
    Clean,
    WithoutShutdown,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving(Client),
    ShutDown,
}

pub(super) struct Server<W> {
    output: W,
    language: Option<Language>,
    phase: Phase,
    documents: Documents,
    requests_sent: i32,
}

impl<W: Write> Server<W> {
    pub fn new(output: W, language: Option<Language>) -> Self {
        Self { output, language, phase: Phase::Starting, documents: Documents::default(), requests_sent: 0 }
    }

    /// `waiting` holds the messages that have arrived since this one.
    pub fn handle(&mut self, message: Incoming, waiting: &VecDeque<Incoming>) -> io::Result<Option<Exit>> {
        match message {
            Ok(Message::Notification(it)) if it.method == LspNotificationMethod::Exit.as_str() => {
                return Ok(Some(if self.phase == Phase::ShutDown { Exit::Clean } else { Exit::WithoutShutdown }));
            }
            Ok(Message::Notification(notification)) => self.handle_notification(notification, waiting.front())?,
            Ok(Message::Request(request)) => self.respond(request, waiting)?,
            // The server only asks for edits to be applied, and it sees the outcome as a change of the text.
            Ok(Message::Response(_)) => {}
            Err(Malformed { id: Some(id), reason }) => {
                self.send(Response::new_err(id, ErrorCode::InvalidRequest as i32, reason))?
            }
            Err(Malformed { id: None, reason }) => self.log(format!("a message was skipped: {reason}"))?,
        }
        Ok(None)
    }

    fn respond(&mut self, Request { id, method, params }: Request, waiting: &VecDeque<Incoming>) -> io::Result<()> {
        let cancels =
            |message| params_of::<CancelNotification>(message).is_some_and(|params| params["id"] == json!(id));
        let refuse = |code, why: &str| Err(Failure::Error(code, why.to_owned()));
        let answer = match (self.phase, LspRequestMethod::from(method.as_str())) {
            (Phase::Starting, LspRequestMethod::Initialize) => {
                let client = Client::new(&params, self.language);
                self.phase = Phase::Serving(client);
                Ok(json!(requests::initialize_result(client)))
            }
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first"),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has been shut down"),
            (_, LspRequestMethod::Initialize) => refuse(ErrorCode::InvalidRequest, "the server is initialized already"),
            (_, LspRequestMethod::Shutdown) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ if waiting.iter().take(LOOKAHEAD).any(cancels) => refuse(ErrorCode::RequestCanceled, "cancelled"),
            (Phase::Serving(client), LspRequestMethod::WorkspaceExecuteCommand) => {
                match actions::execute(params, &self.documents, client) {
                    Ok(edit) => {
                        self.requests_sent += 1;
                        let method = ApplyWorkspaceEditRequest::METHOD.to_string();
                        self.send(Request::new(self.requests_sent.into(), method, edit))?;
                        Ok(Value::Null)
                    }
                    Err(failure) => Err(failure),
                }
            }
            (Phase::Serving(client), _) => {
                let document =
                    params.pointer(URI).and_then(Value::as_str).and_then(|uri| self.documents.get(&Uri::from(uri)));
                requests::answer(&method, params, document, client)
            }
        };
        match answer {
            Ok(result) => self.send(Response { id, response_result: Ok(result) }),
            Err(Failure::Error(code, why)) => self.send(Response::new_err(id, code as i32, why)),
            Err(Failure::Warning(message)) => {
                self.notify::<ShowMessageNotification>(ShowMessageParams { kind: MessageType::Warning, message })?;
                self.send(Response::new_ok(id, Value::Null))
            }
        }
    }

    fn handle_notification(
        &mut self,
        Notification { method, params }: Notification,
        next: Option<&Incoming>,
    ) -> io::Result<()> {
        let is_superseded = method == DidChangeTextDocumentNotification::METHOD.as_str()
            && next
                .and_then(params_of::<DidChangeTextDocumentNotification>)
                .is_some_and(|it| it.pointer(URI) == params.pointer(URI));
        let Phase::Serving(client) = self.phase else { return Ok(()) };
        match self.update(&method, params) {
            Ok(Some(uri)) if !is_superseded => self.publish(uri, client),
            Ok(_) => Ok(()),
            Err(error) => self.log(format!("`{method}` was skipped: {error}")),
        }
    }

    /// Returns the document that was opened, changed or closed.
    fn update(&mut self, method: &str, params: Value) -> serde_json::Result<Option<Uri>> {
        let (uri, version, text) = match LspNotificationMethod::from(method) {
            LspNotificationMethod::TextDocumentDidOpen => {
                let opened = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                (opened.uri, opened.version, opened.text)
            }
            LspNotificationMethod::TextDocumentDidChange => {
                let change = from_value::<DidChangeTextDocumentParams>(params)?;
                let uri = change.text_document.text_document_identifier.uri;
                let Some(old) = self.documents.get(&uri) else { return Ok(None) };
                (uri, change.text_document.version, old.changed_text(change.content_changes))
            }
            LspNotificationMethod::TextDocumentDidClose => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                return Ok(self.documents.remove(&uri).map(|_| uri));
            }
            _ => return Ok(None),
        };
        self.documents.insert(uri.clone(), Document::new(uri.clone(), version, text));
        Ok(Some(uri))
    }

    fn publish(&mut self, uri: Uri, client: Client) -> io::Result<()> {
        let document = self.documents.get(&uri);
        let diagnostics = document.map(|it| diagnostics::of(it, client)).unwrap_or_default();
        let version = document.map(|it| it.version);
        self.notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams { uri, diagnostics, version })
    }

    fn log(&mut self, message: String) -> io::Result<()> {
        self.notify::<LogMessageNotification>(LogMessageParams { kind: MessageType::Warning, message })
    }

    fn notify<N: Method>(&mut self, params: N::Params) -> io::Result<()> {
        self.send(Notification::new(N::METHOD.to_string(), params))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

fn params_of<N: Method>(message: &Incoming) -> Option<&Value> {
    match message {
        Ok(Message::Notification(it)) if it.method == N::METHOD.as_str() => Some(&it.params),
        _ => None,
    }
}

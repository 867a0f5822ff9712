//! The life of a session, and the texts that are open in it.

use std::collections::VecDeque;
use std::io::{self, Write};

use foldhash::HashMap;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, LogMessage, Notification as Method,
    PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{LogMessageParams, MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

use super::document::Document;
use super::requests::{self, Client, Unanswered};
use super::transport::{Incoming, Malformed};
use super::{Ending, diagnostics};

const URI: &str = "/textDocument/uri";
/// Some editors leave these as they are in a file's name, but a URI may not hold them.
const NOT_IN_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
/// How many waiting messages are searched for a request's cancellation.
const LOOKAHEAD: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving(Client),
    ShutDown,
}

pub(super) struct Server<W> {
    output: W,
    phase: Phase,
    documents: HashMap<String, Document>,
}

impl<W: Write> Server<W> {
    pub fn new(output: W) -> Self {
        Self { output, phase: Phase::Starting, documents: HashMap::default() }
    }

    /// `waiting` holds the messages that have arrived since this one.
    pub fn handle(&mut self, message: Incoming, waiting: &VecDeque<Incoming>) -> io::Result<Option<Ending>> {
        match message {
            Ok(Message::Notification(it)) if it.method == Exit::METHOD => {
                return Ok(Some(if self.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt }));
            }
            Ok(Message::Notification(notification)) => self.take_note(notification, waiting.front())?,
            Ok(Message::Request(request)) => self.respond(request, waiting)?,
            // The server asks nothing.
            Ok(Message::Response(_)) => {}
            Err(Malformed { id: Some(id), reason }) => {
                self.send(Response::new_err(id, ErrorCode::InvalidRequest as i32, reason))?
            }
            Err(Malformed { id: None, reason }) => self.log(format!("a message was skipped: {reason}"))?,
        }
        Ok(None)
    }

    fn respond(&mut self, Request { id, method, mut params }: Request, waiting: &VecDeque<Incoming>) -> io::Result<()> {
        let cancels = |message| params_of::<Cancel>(message).is_some_and(|params| params["id"] == json!(id));
        let refuse = |code, why: &str| Err(Unanswered::Error(code, why.to_owned()));
        let answer = match (self.phase, method.as_str()) {
            (Phase::Starting, Initialize::METHOD) => {
                self.phase = Phase::Serving(Client::new(&params));
                Ok(json!(requests::introduction()))
            }
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first"),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has been shut down"),
            (_, Initialize::METHOD) => refuse(ErrorCode::InvalidRequest, "the server is initialized already"),
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ if waiting.iter().take(LOOKAHEAD).any(cancels) => refuse(ErrorCode::RequestCanceled, "cancelled"),
            (Phase::Serving(client), _) => {
                let document = escape_uri(&mut params).and_then(|uri| self.documents.get(&uri));
                requests::answer(&method, params, document, client)
            }
        };
        match answer {
            Ok(result) => self.send(Response { id, response_result: Ok(result) }),
            Err(Unanswered::Error(code, why)) => self.send(Response::new_err(id, code as i32, why)),
            Err(Unanswered::Declined(message)) => {
                self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message })?;
                self.send(Response::new_ok(id, Value::Null))
            }
        }
    }

    fn take_note(
        &mut self,
        Notification { method, mut params }: Notification,
        next: Option<&Incoming>,
    ) -> io::Result<()> {
        let is_superseded = method == DidChangeTextDocument::METHOD
            && next
                .and_then(params_of::<DidChangeTextDocument>)
                .is_some_and(|it| it.pointer(URI) == params.pointer(URI));
        if !matches!(self.phase, Phase::Serving(_)) {
            return Ok(());
        }
        escape_uri(&mut params);
        match self.update(&method, params) {
            Ok(Some(uri)) if !is_superseded => self.publish(uri),
            Ok(_) => Ok(()),
            Err(error) => self.log(format!("`{method}` was skipped: {error}")),
        }
    }

    /// Returns the document that was opened, changed or closed.
    fn update(&mut self, method: &str, params: Value) -> serde_json::Result<Option<Uri>> {
        fn parse<N: Method>(params: Value) -> serde_json::Result<N::Params> {
            serde_json::from_value(params)
        }
        let (uri, version, text) = match method {
            DidOpenTextDocument::METHOD => {
                let opened = parse::<DidOpenTextDocument>(params)?.text_document;
                (opened.uri, opened.version, opened.text)
            }
            DidChangeTextDocument::METHOD => {
                let change = parse::<DidChangeTextDocument>(params)?;
                let Some(old) = self.documents.get(change.text_document.uri.as_str()) else { return Ok(None) };
                (change.text_document.uri, change.text_document.version, old.changed_text(change.content_changes))
            }
            DidCloseTextDocument::METHOD => {
                let uri = parse::<DidCloseTextDocument>(params)?.text_document.uri;
                return Ok(self.documents.remove(uri.as_str()).map(|_| uri));
            }
            _ => return Ok(None),
        };
        self.documents.insert(uri.as_str().to_owned(), Document::new(uri.clone(), version, text));
        Ok(Some(uri))
    }

    fn publish(&mut self, uri: Uri) -> io::Result<()> {
        let document = self.documents.get(uri.as_str());
        let (diagnostics, version) = (document.map(diagnostics::of).unwrap_or_default(), document.map(|it| it.version));
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version })
    }

    fn log(&mut self, message: String) -> io::Result<()> {
        self.notify::<LogMessage>(LogMessageParams { typ: MessageType::WARNING, message })
    }

    fn notify<N: Method>(&mut self, params: N::Params) -> io::Result<()> {
        self.send(Notification::new(N::METHOD.to_owned(), params))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

fn params_of<N: Method>(message: &Incoming) -> Option<&Value> {
    match message {
        Ok(Message::Notification(it)) if it.method == N::METHOD => Some(&it.params),
        _ => None,
    }
}

/// Makes the URI of a message's document a valid one that names the same file, and returns it.
fn escape_uri(params: &mut Value) -> Option<String> {
    let uri = params.pointer_mut(URI)?;
    let escaped = utf8_percent_encode(uri.as_str()?, NOT_IN_URI).to_string();
    *uri = escaped.as_str().into();
    Some(escaped)
}

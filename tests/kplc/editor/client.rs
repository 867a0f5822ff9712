//! The least that an editor does to talk to `kplc lsp`. The benchmark uses it too.

use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use lsp_server::Message;
use serde_json::{Value, json};

pub const URI: &str = "untitled:Untitled-1";

pub struct Client {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    request_id: i32,
    /// The version of the open text.
    pub version: i32,
    /// What the server said unasked, while an answer was awaited.
    pub notifications: Vec<Value>,
}

pub fn framed(body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat()
}

/// What most tests declare. `capabilities.rs` tests editors that declare less, or more.
pub fn full_capabilities() -> Value {
    json!({"textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "isPreferredSupport": true},
        "completion": {"completionItemKind": {"valueSet": Vec::from_iter(1..=25)}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1]}},
        "rename": {"prepareSupport": true},
    }})
}

impl Client {
    pub fn connect() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kplc"));
        command.env_remove("KPLC_LANG");
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        Self { server, input, output, request_id: 0, version: 0, notifications: Vec::new() }
    }

    /// A session in which an empty text is open.
    pub fn start() -> Self {
        let mut client = Self::connect();
        client.request("initialize", json!({"capabilities": full_capabilities()}));
        client.notify("initialized", json!({}));
        client.open(URI, "");
        client
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        json!(Message::read(&mut self.output).unwrap().expect("the server is still there"))
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&framed(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string()));
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.request_id += 1;
        let request = json!({"jsonrpc": "2.0", "id": self.request_id, "method": method, "params": params});
        self.write(&framed(request.to_string()));
        loop {
            match self.receive() {
                response if response["id"] == self.request_id && response.get("method").is_none() => return response,
                notification => self.notifications.push(notification),
            }
        }
    }

    /// The result of a request about the open text.
    pub fn ask(&mut self, what: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": URI});
        let mut response = self.request(&format!("textDocument/{what}"), params);
        assert!(response.get("error").is_none(), "{what}: {response}");
        response["result"].take()
    }

    /// Returns what is published about it.
    pub fn open(&mut self, uri: &str, text: &str) -> Value {
        let document = json!({"uri": uri, "languageId": "kpl", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.receive()["params"].take()
    }

    /// Replaces the open text, and returns its diagnostics.
    pub fn set(&mut self, text: &str) -> Vec<Value> {
        self.change(json!([{"text": text}]))
    }

    pub fn change(&mut self, changes: Value) -> Vec<Value> {
        self.version += 1;
        let document = json!({"uri": URI, "version": self.version});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
        let published = self.receive();
        assert_eq!(published["params"]["version"], self.version, "{published}");
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Closes the server's input, and returns its exit code.
    pub fn close(mut self) -> i32 {
        drop(self.input);
        self.server.wait().unwrap().code().unwrap()
    }
}

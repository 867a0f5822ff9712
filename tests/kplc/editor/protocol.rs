//! The life of a session, and what must not end it.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::Client;
use super::client::{URI, framed};
use crate::run::kplc_with_input;

const VALID: &str = "PROGRAM p; BEGIN END.";

fn error_of(client: &mut Client, method: &str, params: Value) -> Value {
    client.request(method, params)["error"]["code"].take()
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let mut client = Client::connect();
    assert_eq!(error_of(&mut client, "shutdown", Value::Null), -32002);
    assert_eq!(client.request("initialize", Value::Null)["result"]["serverInfo"]["name"], "kplc");
    assert_eq!(error_of(&mut client, "initialize", json!({})), -32600);
    assert_eq!(error_of(&mut client, "shutdown", Value::Null), Value::Null);
    assert_eq!(error_of(&mut client, "textDocument/hover", json!({})), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.close(), 0);
}

#[test]
fn a_closed_input_ends_the_server_and_only_exit_without_shutdown_is_a_failure() {
    for (input, code) in [(&b""[..], 0), (b"Content-Length: 90\r\n\r\n{", 0), (&framed(r#"{"method": "exit"}"#), 1)] {
        let run = kplc_with_input(&["lsp", "--stdio"], input);
        assert_eq!((run.code, run.stdout.as_str(), run.stderr.as_str()), (code, "", ""));
    }
}

#[test]
fn a_malformed_message_is_skipped_and_the_next_is_answered() {
    let deep = "[".repeat(100_000);
    let bodies = ["", "{", "[]", "7", "{}", &deep, r#"["exit"]"#, r#"{"method": "textDocument/didOpen", "params": 1}"#];
    let streams: [&[u8]; 5] = [
        b"no header at all\r\n\r\n",
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Length: 99999999999999999\r\n\r\n{}",
        b"Content-Length: 2\r\n\r\n{\"longer\": \"than it said\"}",
        b"\xff\xfe\nContent-Length: 2\n\n\xff\xfe",
    ];
    let mut client = Client::start();
    for bytes in bodies.map(framed).iter().map(Vec::as_slice).chain(streams) {
        client.write(bytes);
        assert_eq!(client.ask("foldingRange", json!({})), json!([]));
        assert_eq!(client.notifications.pop().unwrap()["method"], "window/logMessage");
    }
    client.write(&framed(r#"{"id": "x", "method": 5}"#));
    let refusal = client.receive();
    assert_eq!((&refusal["id"], &refusal["error"]["code"]), (&json!("x"), &json!(-32600)));
    assert_eq!(client.close(), 0);
}

#[test]
fn what_is_unknown_is_refused_or_ignored() {
    let mut client = Client::start();
    client.notify("workspace/didSomething", json!([1]));
    client.notify("$/cancelRequest", json!({"id": 999}));
    client.write(&framed(r#"{"id": 999, "result": null}"#));
    assert_eq!(error_of(&mut client, "textDocument/guess", json!({})), -32601);
    assert_eq!(error_of(&mut client, "textDocument/hover", json!({"textDocument": {"uri": URI}})), -32602);
    let unopened = client.request("textDocument/foldingRange", json!({"textDocument": {"uri": "file:///none.kpl"}}));
    assert_eq!(unopened.get("result"), Some(&Value::Null));
    assert_eq!(client.ask("hover", json!({"position": {"line": u32::MAX, "character": u32::MAX}})), Value::Null);
    assert!(client.notifications.is_empty());
}

#[test]
fn a_cancelled_request_gets_one_response_and_a_burst_of_changes_ends_with_the_last() {
    let document = |version| json!({"uri": URI, "version": version});
    let change = |version| {
        let params = json!({"textDocument": document(version), "contentChanges": [{"text": VALID}]});
        json!({"method": "textDocument/didChange", "params": params})
    };
    let request = json!({"id": "a", "method": "textDocument/foldingRange", "params": {"textDocument": document(0)}});
    let messages = (1..=50).map(change).chain([request, json!({"method": "$/cancelRequest", "params": {"id": "a"}})]);
    let mut client = Client::start();
    client.write(&messages.flat_map(|message| framed(message.to_string())).collect::<Vec<u8>>());
    client.ask("foldingRange", json!({}));
    // How much had arrived when the server looked decides the rest.
    let [.., published, response] = &client.notifications[..] else { panic!("{:?}", client.notifications) };
    assert_eq!((&published["params"]["version"], &response["id"]), (&json!(50), &json!("a")));
    assert!(response["error"]["code"] == -32800 || response["result"] == json!([]));
}

#[test]
fn changes_to_parts_of_a_text_are_applied_in_order() {
    let change = |line, [start, end]: [u32; 2], text| {
        let [start, end] = [start, end].map(|character| json!({"line": line, "character": character}));
        json!({"range": {"start": start, "end": end}, "text": text})
    };
    let mut client = Client::start();
    assert!(!client.set("(* 😀 *) PROGRAM ?;\r\nBEGIN").is_empty());
    assert!(
        client
            .change(json!([change(0, [17, 18], "p"), change(1, [99, 99], "\r\n"), change(7, [0, 0], "END.")]))
            .is_empty()
    );
}

#[test]
fn each_document_has_its_own_diagnostics_until_it_is_closed() {
    let mut client = Client::start();
    // VS Code on Windows escapes the colon of the drive, and some editors escape nothing.
    for uri in ["file:///c%3A/B%C3%A0i%20t%E1%BA%ADp/a.kpl", "file:///C:/bài [1].kpl"] {
        let published = client.open(uri, "PROGRAM p; BEGIN x := 1 END.");
        assert_eq!((&published["uri"], &published["diagnostics"][0]["code"]), (&json!(uri), &json!("E0301")));
        assert!(client.set(VALID).is_empty());
        let rename = json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": 8}, "newName": "q"});
        assert_eq!(client.request("textDocument/rename", rename)["result"]["changes"][uri][0]["newText"], "q");
        client.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
        assert_eq!(client.receive()["params"], json!({"uri": uri, "diagnostics": []}));
    }
}

#[test]
fn a_text_that_is_no_program_gets_one_error() {
    let mut client = Client::start();
    for text in ["%PDF-1.4", "P\0R\0O\0G\0R\0A\0M\0", &"\x01".repeat(50)] {
        assert_eq!(client.set(text).iter().map(|it| &it["code"]).collect::<Vec<_>>(), ["E0003"]);
        assert_eq!(client.ask("documentSymbol", json!({})), Value::Null);
    }
}

#[test]
fn half_of_an_emoji_keeps_its_place() {
    let text = r"(* \\ud83d \ud83d \ud83d\ude00 *) ?PROGRAM p; BEGIN END.";
    let params =
        format!(r#"{{"textDocument": {{"uri": "{URI}", "version": 1}}, "contentChanges": [{{"text": "{text}"}}]}}"#);
    let mut client = Client::start();
    client.write(&framed(format!(r#"{{"method": "textDocument/didChange", "params": {params}}}"#)));
    assert_eq!(client.receive()["params"]["diagnostics"][0]["range"]["start"]["character"], 18);
}

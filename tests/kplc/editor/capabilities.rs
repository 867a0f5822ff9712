//! The server uses only what the editor has declared.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::client::{URI, full_capabilities};
use super::{Client, applied, items};

const MISSING_SEMICOLON: &str = "PROGRAM p; VAR n : INTEGER; BEGIN n := 1| n := n END.";

/// Returns a session with an empty text open, and what the server has declared in it.
fn start(capabilities: Value) -> (Client, Value) {
    let mut client = Client::connect();
    let mut response = client.request("initialize", json!({"capabilities": capabilities}));
    client.open(URI, "");
    (client, response["result"]["capabilities"].take())
}

fn code_actions(client: &mut Client) -> (String, Value) {
    let (text, position) = client.point(MISSING_SEMICOLON);
    let params = json!({"range": {"start": position, "end": position}, "context": {"diagnostics": []}});
    (text, client.ask("codeAction", params))
}

#[test]
fn the_outline_is_flat_unless_the_editor_shows_trees() {
    let (mut client, _) = start(json!({}));
    client.set("PROGRAM p; PROCEDURE q(a : CHAR); BEGIN END; BEGIN END.");
    let outline = client.ask("documentSymbol", json!({}));
    let rows: Vec<_> = items(&outline).iter().map(|it| json!([it["name"], it["containerName"]])).collect();
    assert_eq!(json!(rows), json!([["p", null], ["q", "p"], ["a", "q"]]));
    assert!(items(&outline).iter().all(|it| it["location"]["uri"] == URI && it.get("children").is_none()));
}

#[test]
fn options_are_declared_only_to_an_editor_that_knows_them() {
    let (_, plain) = start(json!({}));
    assert_eq!((&plain["renameProvider"], plain.get("codeActionProvider")), (&json!(true), None));
    let (_, full) = start(full_capabilities());
    assert_eq!(full["renameProvider"], json!({"prepareProvider": true}));
    assert_eq!(full["codeActionProvider"], json!({"codeActionKinds": ["quickfix", "source.fixAll"]}));
    assert_eq!(full.get("executeCommandProvider"), None);
}

#[test]
fn edits_carry_the_version_of_the_text() {
    let mut capabilities = full_capabilities();
    capabilities["workspace"] = json!({"workspaceEdit": {"documentChanges": true}});
    let (mut client, _) = start(capabilities);
    let assert_edit = |edit: &Value, text: &str, version: i32, wanted: &str| {
        assert_eq!(edit.get("changes"), None);
        assert_eq!(edit["documentChanges"][0]["textDocument"], json!({"uri": URI, "version": version}));
        assert!(applied(text, &edit["documentChanges"][0]["edits"]).contains(wanted));
    };
    let (text, actions) = code_actions(&mut client);
    assert_edit(&actions[0]["edit"], &text, client.version, "n := 1; n");
    let (text, position) = client.point("PROGRAM |p; BEGIN END.");
    let renamed = client.ask("rename", json!({"position": position, "newName": "q"}));
    assert_edit(&renamed, &text, client.version, "PROGRAM q;");
}

#[test]
fn without_code_action_literals_a_fix_is_a_command() {
    let (mut client, server) = start(json!({"workspace": {"applyEdit": true}}));
    let (text, actions) = code_actions(&mut client);
    let command = &actions[0];
    assert_eq!(command["title"], "Insert `;`");
    assert_eq!(server["codeActionProvider"], true);
    assert_eq!(server["executeCommandProvider"]["commands"], json!([command["command"]]));

    assert_eq!(client.request("workspace/executeCommand", command.clone()).get("result"), Some(&Value::Null));
    let request = client.notifications.pop().unwrap();
    assert_eq!(request["method"], "workspace/applyEdit");
    let fixed = applied(&text, &request["params"]["edit"]["changes"][URI]);
    assert!(client.set(&fixed).is_empty());

    let mut error_of = |params: Value| client.request("workspace/executeCommand", params)["error"]["code"].take();
    assert_eq!(error_of(command.clone()), -32801, "the text has changed");
    assert_eq!(error_of(json!({"command": command["command"]})), -32602);
    assert_eq!(error_of(json!({"command": "other", "arguments": command["arguments"]})), -32602);
    assert!(client.notifications.is_empty());
    assert_eq!(code_actions(&mut start(json!({})).0).1, json!([]));
}

#[test]
fn a_parameter_is_never_mistaken_for_another() {
    let text = "PROGRAM p; PROCEDURE q(ab : CHAR; b : CHAR; cb : CHAR); BEGIN END; BEGIN CALL q('a', |";
    let labels = |capabilities| {
        let signature = start(capabilities).0.ask_at("signatureHelp", text)["signatures"][0].take();
        assert_eq!(signature["label"], "PROCEDURE q(ab : CHAR; b : CHAR; cb : CHAR)");
        json!(items(&signature["parameters"]).iter().map(|it| &it["label"]).collect::<Vec<_>>())
    };
    assert_eq!(labels(json!({})), json!(["ab : CHAR", " b : CHAR", "cb : CHAR"]));
    let offsets = json!({"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}});
    assert_eq!(labels(json!({"textDocument": {"signatureHelp": offsets}})), json!([[12, 21], [23, 31], [33, 42]]));
}

#[test]
fn newer_fields_and_kinds_are_left_out_unless_declared() {
    let text = "PROGRAM p; CONST top = 1; VAR n : INTEGER; BEGIN n := t| END.";
    for (capabilities, is_declared, constant_kind) in [(json!({}), false, 12), (full_capabilities(), true, 21)] {
        let (mut client, _) = start(capabilities);
        let completions = client.ask_at("completion", text);
        assert_eq!(items(&completions).iter().find(|it| it["label"] == "top").unwrap()["kind"], constant_kind);
        let duplicate = client.set("PROGRAM p; CONST a = 1; a = 2; BEGIN END.");
        assert_eq!(duplicate.iter().any(|it| it.get("relatedInformation").is_some()), is_declared);
        assert_eq!(client.set("PROGRAM p; VAR idle : CHAR; BEGIN END.")[0].get("tags").is_some(), is_declared);
    }
}

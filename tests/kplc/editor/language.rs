//! The language that the server answers in.

use serde_json::{Value, json};

use super::client::{Client, URI, full_capabilities};

fn start(locale: Value, setting: Value) -> Client {
    let (mut client, options) = (Client::connect(), json!({"language": setting}));
    let params = json!({"capabilities": full_capabilities(), "locale": locale, "initializationOptions": options});
    client.request("initialize", params);
    client.open(URI, "");
    client
}

#[test]
fn a_setting_wins_over_the_locale() {
    let (english, vietnamese) = ("`n` is not declared\nhelp: ", "`n` chưa được khai báo\ngợi ý: ");
    for (locale, setting, expected) in [
        (json!("vi-VN"), json!(null), vietnamese),
        (json!("vi"), json!("auto"), vietnamese),
        (json!("vi"), json!("en"), english),
        (json!("en-US"), json!("vi"), vietnamese),
        (json!("fr"), json!(null), english),
        (json!(7), json!([]), english),
    ] {
        let diagnostics = start(locale, setting).set("PROGRAM demo; BEGIN n := 1 END.");
        let message = diagnostics[0]["message"].as_str().unwrap();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn fixes_have_translated_titles() {
    let mut client = start(json!("vi"), json!(null));
    let diagnostics = client.set("PROGRAM p;\nBEGIN\n  CALL WRITELN\n  CALL WRITELN\n  CALL WRITELN\nEND.");
    let actions = client.ask("codeAction", json!({"range": diagnostics[0]["range"], "context": {"diagnostics": []}}));
    assert_eq!(actions[0]["title"], "Thêm `;`");
    assert_eq!(actions[0]["diagnostics"][0], diagnostics[0]);
    assert_eq!(actions[1]["title"], "Áp dụng mọi cách sửa chắc chắn");
}

#[test]
fn hovers_and_refusals_are_translated() {
    let mut client = start(json!("vi"), json!(null));
    let (_, position) = client.point("PROGRAM p; VAR |n : INTEGER; BEGIN END.");
    let hover = client.ask("hover", json!({"position": position}));
    let facts = "Biến của `p`, ở vị trí 4 trong bản hoạt động. Chiếm 1 từ nhớ.";
    assert_eq!(hover["contents"]["value"], format!("VAR n : INTEGER\n{facts}"));
    let params = json!({"textDocument": {"uri": URI}, "position": position, "newName": "END"});
    assert_eq!(client.request("textDocument/rename", params)["error"]["message"], "`END` là từ khóa");
}

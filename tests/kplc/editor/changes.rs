//! Diagnostics, their fixes, and formatting.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::client::URI;
use super::{Client, applied, bytes, end_of, items, marked};
use crate::library::{fixed, program, programs_in, source};

fn actions(client: &mut Client, position: &Value, only: Value) -> Vec<Value> {
    let params = json!({"range": {"start": position, "end": position}, "context": {"diagnostics": [], "only": only}});
    items(&client.ask("codeAction", params)).to_vec()
}

fn formatting(client: &mut Client) -> Value {
    client.ask("formatting", json!({"options": {"tabSize": 8, "insertSpaces": false}}))
}

#[test]
fn diagnostics_and_fixes_are_those_of_check() {
    let mut client = Client::start();
    for path in programs_in("kpl-examples/errors") {
        let text = fs::read_to_string(path).unwrap().replace('\n', "\r\n(* ệ😀 *)");
        let (published, source) = (client.set(&text), source(&text));
        let wanted: Vec<_> = kplc::check(&source).diagnostics().collect();
        assert_eq!(published.len(), wanted.len());
        for (published, wanted) in published.iter().zip(wanted) {
            let range = |span: kplc::Span| span.start as usize..span.end as usize;
            assert_eq!(published["code"], wanted.code.as_str());
            assert_eq!(bytes(&text, &published["range"]), range(wanted.span));
            let related =
                items(&published["relatedInformation"]).iter().map(|it| bytes(&text, &it["location"]["range"]));
            assert!(related.eq(wanted.related.iter().map(|label| range(label.span))));

            let offered = actions(&mut client, &published["range"]["start"], json!(["quickfix"]));
            let own = offered.iter().find(|action| action["diagnostics"][0] == *published);
            assert_eq!(own.map(|action| action["isPreferred"] == true), wanted.fix.map(|fix| fix.certain));
        }
        let all = actions(&mut client, &end_of(""), json!(["source"]));
        assert_eq!(all.first().map(|action| applied(&text, &action["edit"]["changes"][URI])), fixed(&text));
    }
}

#[test]
fn a_fix_is_offered_on_its_line_and_says_what_it_does() {
    let mut client = Client::start();
    let (text, position) = client.point("PROGRAM p;\nVAR n : INTEGER;\nBEGNI\n |n := 1\n n := 2\nEND.");
    let offered = actions(&mut client, &position, Value::Null);
    assert_eq!(offered.iter().map(|it| &it["title"]).collect::<Vec<_>>(), ["Insert `;`", "Apply every certain fix"]);
    assert_eq!(applied(&text, &offered[0]["edit"]["changes"][URI]), text.replace("1\n", "1;\n"));
    let misspelt = actions(&mut client, &json!({"line": 2, "character": 1}), Value::Null);
    assert_eq!(misspelt[0]["title"], "Replace `BEGNI` with `BEGIN`");
    assert!(actions(&mut client, &end_of(""), Value::Null).is_empty());
}

#[test]
fn a_warning_has_its_severity_and_an_unused_name_its_tag() {
    let text = "PROGRAM p; VAR idle : CHAR; BEGIN END.";
    let published = Client::start().set(text);
    assert_eq!(marked(text, &published), text.replace("idle", "[idle]"));
    assert_eq!((&published[0]["severity"], &published[0]["tags"]), (&json!(2), &json!([1])));
}

#[test]
fn a_flood_of_errors_is_cut_and_says_so() {
    let published = Client::start().set(&program("", &"c := 1; ".repeat(150)));
    let cut = published.last().unwrap()["message"].as_str().unwrap();
    assert_eq!(
        (published.iter().filter(|it| it["severity"] == 1).count(), cut),
        (100, "50 more diagnostics not shown")
    );
}

#[test]
fn formatting_touches_only_the_lines_that_change() {
    let mut client = Client::start();
    for line_end in ["\n", "\r\n", "\r"] {
        let [untidy, tidy] = ["(* 😀 *) call q end.", "  (* 😀 *)\n  CALL q\nEND.\n"]
            .map(|rest| format!("\u{feff}PROGRAM p;\nBEGIN\n{rest}").replace('\n', line_end));
        client.set(&untidy);
        let edits = formatting(&mut client);
        assert_eq!((applied(&untidy, &edits), &edits[0]["range"]["start"]["line"]), (tidy.clone(), &json!(2)));
        client.set(&tidy);
        assert_eq!(formatting(&mut client), json!([]));
    }
}

#[test]
fn a_program_with_syntax_errors_is_not_formatted_and_the_user_is_told() {
    let mut client = Client::start();
    client.set("program p; begin call end.");
    assert_eq!(formatting(&mut client), Value::Null);
    assert_eq!(client.notifications[0]["params"]["message"], "The file was not formatted: it has syntax errors.");
}

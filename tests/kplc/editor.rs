//! `kplc lsp`, through its standard streams. In a test's text, `|` is the cursor.

mod capabilities;
mod changes;
mod client;
mod completion;
mod language;
mod protocol;
mod reading;
mod rename;

use client::Client;
use serde_json::{Value, json};

/// The position of the end of a text, worked out apart from the server.
fn end_of(text: &str) -> Value {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    json!({"line": text.matches('\n').count(), "character": text.rsplit('\n').next().unwrap().encode_utf16().count()})
}

fn offset(text: &str, position: &Value) -> usize {
    let mut start = 0;
    for _ in 0..position["line"].as_u64().unwrap() {
        start += text[start..].find(['\r', '\n']).expect("the line is in the text");
        start += if text[start..].starts_with("\r\n") { 2 } else { 1 };
    }
    let line: Vec<u16> = text[start..].split(['\r', '\n']).next().unwrap().encode_utf16().collect();
    start + String::from_utf16(&line[..position["character"].as_u64().unwrap() as usize]).unwrap().len()
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn applied(text: &str, edits: &Value) -> String {
    let mut result = text.to_owned();
    for edit in items(edits).iter().rev() {
        result.replace_range(bytes(text, &edit["range"]), edit["newText"].as_str().unwrap());
    }
    result
}

/// The text with the `range` of each item in square brackets.
fn marked(text: &str, places: &[Value]) -> String {
    let mark = |it: &Value| json!({"range": it["range"], "newText": format!("[{}]", &text[bytes(text, &it["range"])])});
    applied(text, &places.iter().map(mark).collect())
}

impl Client {
    /// Opens a text that holds a cursor. Returns the text without it, and its position.
    fn point(&mut self, text: &str) -> (String, Value) {
        let (before, after) = text.split_once('|').unwrap();
        let text = [before, after].concat();
        self.set(&text);
        (text, end_of(before))
    }

    fn ask_at(&mut self, what: &str, text: &str) -> Value {
        let (_, position) = self.point(text);
        self.ask(what, json!({"position": position, "context": {"triggerKind": 1, "isRetrigger": false}}))
    }

    /// Asks everything, and checks that each range in the answers lies in the text.
    fn ask_everything(&mut self, text: &str, position: &Value) {
        let context = json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false});
        let params = json!({
            "position": position, "range": {"start": position, "end": position}, "context": context,
            "options": {"tabSize": 4, "insertSpaces": true}, "newName": "i", "textDocument": {"uri": client::URI},
        });
        let mut answers = vec![self.request("textDocument/rename", params.clone())];
        let questions = "hover completion definition references documentHighlight documentSymbol foldingRange \
                         signatureHelp semanticTokens/full codeAction formatting";
        answers.extend(questions.split_whitespace().map(|what| self.ask(what, params.clone())));
        while let Some(answer) = answers.pop() {
            if let Some(range) = answer.get("range") {
                let whole = bytes(text, range);
                let name = answer.get("selectionRange").map_or(whole.clone(), |name| bytes(text, name));
                assert!(whole.start <= name.start && name.start <= name.end && name.end <= whole.end, "{text}");
                assert_ne!(answer["name"], "", "{text}");
            }
            match answer {
                Value::Array(parts) => answers.extend(parts),
                Value::Object(parts) => answers.extend(parts.into_values()),
                _ => {}
            }
        }
    }
}

#[test]
fn an_example_is_typed_one_character_at_a_time() {
    let example = include_str!("../../kpl-examples/gcd.kpl").replace('\n', " (* số 😀 *)\r\n");
    let mut client = Client::start();
    for (at, _) in example.char_indices() {
        client.set(&example[..at]);
        client.ask_everything(&example[..at], &end_of(&example[..at]));
    }
    assert!(client.set(&example).is_empty());
    assert_eq!(client.close(), 0);
}

#[test]
fn every_question_has_an_answer_in_a_damaged_program() {
    const PIECES: [&str; 14] = ["", "", "(", ")", "(*", "'", "END", "BEGIN ", ";", "é😀", "{", "[", "PROCEDURE ", "\r"];
    let (mut client, mut random) = (Client::start(), fastrand::Rng::with_seed(1));
    let faulty = crate::library::programs_in("kpl-examples/errors").into_iter();
    for program in faulty.map(|path| std::fs::read_to_string(path).unwrap()).chain(crate::library::examples()) {
        for _ in 0..10 {
            let places: Vec<usize> = program.char_indices().map(|(at, _)| at).collect();
            let first = random.usize(..places.len());
            let (from, to) = (places[first], places[(first + random.usize(..12)).min(places.len() - 1)]);
            let text = [&program[..from], random.choice(PIECES).unwrap(), &program[to..]].concat();
            client.set(&text);
            client.ask_everything(&text, &end_of(&text[..from]));
        }
    }
}

#[test]
fn the_deepest_programs_get_their_answers() {
    let mut client = Client::start();
    for text in [0, 1].into_iter().flat_map(|over| crate::limits::nested_programs(kplc::MAX_NESTING + over)) {
        client.set(&text);
        let position = json!({"position": end_of(&text[..text.len() / 2])});
        for what in ["hover", "completion", "signatureHelp", "documentSymbol", "foldingRange", "semanticTokens/full"] {
            client.ask(what, position.clone());
        }
    }
    assert_eq!(client.close(), 0);
}

#[test]
fn the_library_takes_any_offset() {
    let source = crate::library::source("PROGRAM p; BEGIN (* số 😀 *) CALL WRITEI(");
    let program = kplc::annotate(&source);
    for offset in (0..50).chain([u32::MAX]) {
        let is_in_call = offset as usize >= source.text().len();
        assert_eq!(kplc::editor::call_at(&program, offset).is_some(), is_in_call);
        assert!(!kplc::editor::completions(&program, offset).is_empty() || !is_in_call);
        assert_eq!(kplc::editor::rename(&program, offset, "q").is_ok(), matches!(offset, 8 | 9));
    }
}

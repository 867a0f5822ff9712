//! Hover, definition, references, the outline, folding, signatures and colours.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::client::{URI, full_capabilities};
use super::{Client, bytes, items, marked};

const PROGRAM: &str = "PROGRAM Demo; (* Chú thích 😀
  on two lines *)
CONST most = 9; least = -most; star = '*';
TYPE Row = ARRAY(. 3 .) OF CHAR;
VAR cells : Row; n : INTEGER; lost : Nothing;
FUNCTION Sum(a : INTEGER; VAR b : INTEGER) : INTEGER;
  PROCEDURE Inner;
  BEGIN b := a END;
BEGIN
  WHILE a < most DO
    BEGIN
      (* 😀 *) Sum := a + B
    END
END;
BEGIN
  CALL WriteI(Sum(n, n))
END.
";

#[test]
fn a_hover_gives_the_declaration_and_its_facts() {
    let mut client = Client::start();
    let mut shown = String::new();
    for name in ["Demo", "least", "star", "Row;", "cells", "n, n", "lost", "Sum(n", "a + B", "B\n", "Inner", "WriteI"] {
        let hover = client.ask_at("hover", &PROGRAM.replacen(name, &format!("|{name}"), 1));
        let value = hover["contents"]["value"].as_str().unwrap();
        shown += &format!("{}\n{value}\n\n", &PROGRAM[bytes(PROGRAM, &hover["range"])]);
    }
    insta::assert_snapshot!(shown);
    for nothing in ["Nothing", "HILE", "thích"] {
        assert_eq!(client.ask_at("hover", &PROGRAM.replacen(nothing, &format!("|{nothing}"), 1)), Value::Null);
    }
}

#[test]
fn a_hover_is_markdown_for_an_editor_that_reads_it() {
    let mut client = Client::connect();
    client.request("initialize", json!({"capabilities": {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}}));
    client.open(URI, "");
    let contents = &client.ask_at("hover", "PROGRAM p; CONST c| = '`'; BEGIN END.")["contents"];
    let value = "```kpl\nCONST c = '`'\n```\nA constant of `p`. Its type is `CHAR`.";
    assert_eq!(contents, &json!({"kind": "markdown", "value": value}));
}

#[test]
fn a_name_leads_to_its_own_declaration_and_uses_with_any_line_ends() {
    let mut client = Client::start();
    for line_end in ["\n", "\r\n", "\r"] {
        let wanted = "\u{feff}PROGRAM p; (* 😀 ệ *) VAR [x] : CHAR;\nPROCEDURE q(x : CHAR); BEGIN x := x END;\n\
                      BEGIN (* 😀\n😀😀 *) [X] := 'x'; CALL q([x]) END.\n\x1a"
            .replace('\n', line_end);
        let (text, position) = client.point(&wanted.replace("[X]", "X|").replace(['[', ']'], ""));
        let mut ask = |what, context| client.ask(what, json!({"position": position, "context": context}));
        let references = ask("references", json!({"includeDeclaration": true}));
        assert_eq!(marked(&text, items(&references)), wanted);
        assert_eq!(items(&ask("references", json!({"includeDeclaration": false}))), &items(&references)[1..]);
        assert_eq!(ask("definition", Value::Null), references[0]);
        let highlights = ask("documentHighlight", Value::Null);
        assert_eq!(marked(&text, items(&highlights)), wanted);
        assert_eq!(items(&highlights).iter().map(|it| &it["kind"]).collect::<Vec<_>>(), [1, 3, 2]);
    }
    assert_eq!(client.ask_at("definition", "PROGRAM p; BEGIN CALL Write|Ln END."), Value::Null);
}

#[test]
fn a_name_on_a_half_typed_line_is_known() {
    let mut client = Client::start();
    for line in ["total|", "total| :=", "IF total|", "CALL WRITEI(total|", "n := 1 ) total| (", "END. total|"] {
        let text = format!("PROGRAM p;\nVAR n : CHAR;\n total : INTEGER;\nBEGIN\n  {line}\nEND.");
        assert_eq!(client.ask_at("definition", &text)["range"]["start"], json!({"line": 2, "character": 1}), "{line}");
    }
}

#[test]
fn the_outline_the_folds_and_the_colours() {
    fn outline(symbols: &Value, margin: &str) -> String {
        let line = |it: &Value| {
            let (name, lines) = (&PROGRAM[bytes(PROGRAM, &it["selectionRange"])], &it["range"]);
            let inside = outline(&it["children"], &format!("{margin}  "));
            let [first, last] = ["start", "end"].map(|end| &lines[end]["line"]);
            format!("{margin}{name} {}, kind {}, lines {first} to {last}\n{inside}", it["detail"], it["kind"])
        };
        items(symbols).iter().map(line).collect()
    }
    let mut client = Client::connect();
    let introduction = client.request("initialize", json!({"capabilities": full_capabilities()}));
    let legend = &introduction["result"]["capabilities"]["semanticTokensProvider"]["legend"];
    client.open(URI, &PROGRAM.replace('\n', "\r\n"));
    let mut shown = outline(&client.ask("documentSymbol", json!({})), "");
    shown.extend(items(&client.ask("foldingRange", json!({}))).iter().map(|fold| format!("{fold}\n")));

    let data: Vec<usize> = serde_json::from_value(client.ask("semanticTokens/full", json!({}))["data"].take()).unwrap();
    let (mut line, mut column) = (0, 0);
    for token in data.chunks(5) {
        (line, column) = (line + token[0], if token[0] == 0 { column + token[1] } else { token[1] });
        let [start, end] = [column, column + token[2]].map(|column| json!({"line": line, "character": column}));
        let modifiers = items(&legend["tokenModifiers"]).iter().enumerate().filter(|(bit, _)| token[4] >> bit & 1 == 1);
        let words = [&legend["tokenTypes"][token[3]]].into_iter().chain(modifiers.map(|(_, word)| word));
        let words: Vec<&str> = words.map(|word| word.as_str().unwrap()).collect();
        let text = &PROGRAM[bytes(PROGRAM, &json!({"start": start, "end": end}))];
        shown += &format!("{}{text}<{}>", if token[0] == 0 { " " } else { "\n" }, words.join("."));
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn a_signature_follows_the_argument_that_is_being_typed() {
    let mut client = Client::start();
    let mut active = |statement| {
        let help = client.ask_at("signatureHelp", &PROGRAM.replace("CALL WriteI(Sum(n, n))", statement));
        let signature = &help["signatures"][0];
        let parameter = signature["parameters"][help["activeParameter"].as_u64()? as usize]["label"].as_str()?;
        Some(signature["label"].as_str()?.replacen(parameter, &format!("[{parameter}]"), 1))
    };
    for statement in ["n := Sum(|", "CALL WriteI(Sum(|, n))", "n := Sum(Sum(1, n) + (2 * |", "n := Sum(',' (* , *) |"] {
        assert_eq!(active(statement).unwrap(), "FUNCTION Sum([a : INTEGER]; VAR b : INTEGER) : INTEGER", "{statement}");
    }
    for statement in ["n := sum(1,|", "n := Sum(Sum(1, n),\n cells(.|.))"] {
        assert_eq!(active(statement).unwrap(), "FUNCTION Sum(a : INTEGER; [VAR b : INTEGER]) : INTEGER", "{statement}");
    }
    assert_eq!(active("CALL WriteI(Sum(1, n)|").unwrap(), "PROCEDURE WRITEI([INTEGER])");
    for statement in ["n := Sum(1, n)|", "n := (|", "n := Sum(1; n := |", "n := cells(|"] {
        assert_eq!(active(statement), None, "{statement}");
    }
    assert_eq!(client.ask_at("signatureHelp", "PROGRAM p; PROCEDURE WriteI(|"), Value::Null);
}

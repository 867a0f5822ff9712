//! The names and keywords that are offered at each kind of place.

use kplc::{Access, TokenKind};
use pretty_assertions::assert_eq;
use serde_json::json;

use super::{Client, end_of, items};
use crate::library::{examples, source};

const DECLARATIONS: &str = "PROGRAM p; CONST k = 1; q = 'q'; TYPE T = ARRAY(. 2 .) OF CHAR;
VAR a : T; n : INTEGER; c : CHAR;
PROCEDURE Set(VAR to1 : INTEGER; from : CHAR); BEGIN END;
FUNCTION Other : INTEGER; BEGIN END;\n";
const STARTS: &str = "BEGIN END CALL IF WHILE FOR";

fn offered(client: &mut Client, text: &str) -> String {
    let mut found = items(&client.ask_at("completion", text)).to_vec();
    found.sort_by_key(|item| item["sortText"].as_str().unwrap().to_owned());
    found.iter().map(|item| item["label"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn in_declarations() {
    let mut client = Client::start();
    for (text, wanted) in [
        ("|", "PROGRAM"),
        ("pro|", "PROGRAM"),
        ("PROGRAM |", ""),
        ("PROGRAM p; |", "CONST TYPE VAR FUNCTION PROCEDURE BEGIN"),
        ("PROGRAM p; VAR |", ""),
        ("PROGRAM p; VAR a : CHAR; |", "FUNCTION PROCEDURE BEGIN"),
        ("PROGRAM p; CONST k = 1; q = 'q'; m = -|; later = 2; BEGIN END.", "k"),
        ("PROGRAM p; CONST k = 1; TYPE T = CHAR; U = |", "T INTEGER CHAR ARRAY"),
        ("PROGRAM p; CONST k = 1; TYPE T = ARRAY(. |", ""),
        ("PROGRAM p; TYPE T = ARRAY(. 1 .) |", "OF"),
        ("PROGRAM p; TYPE T = CHAR; PROCEDURE q(|", "VAR"),
        ("PROGRAM p; TYPE T = CHAR; PROCEDURE q(a : |", "INTEGER CHAR"),
        ("PROGRAM p; BEGIN END. |", ""),
    ] {
        assert_eq!(offered(&mut client, text), wanted, "{text}");
    }
}

#[test]
fn in_statements_whether_or_not_the_program_goes_on() {
    let (integers, characters) = ("f Other n k READI", "x c a q READC");
    let mut client = Client::start();
    for (statement, wanted) in [
        ("|", format!("x f c n a {STARTS}")),
        ("n := 1; wh|", format!("x f c n a {STARTS}")),
        ("CALL |", "Set WRITELN WRITEC WRITEI".to_owned()),
        ("FOR |", "x f c n".to_owned()),
        ("n := |", format!("{integers} {characters}")),
        ("a(.n + 1.) := |", format!("{characters} {integers}")),
        ("c := a(.|", format!("{integers} {characters}")),
        ("IF 'x' = |", format!("{characters} {integers}")),
        ("CALL Set(|", "f n x c a".to_owned()),
        ("CALL Set(n, |", format!("{characters} {integers}")),
        ("IF n = 1 |", "THEN".to_owned()),
        ("FOR n := 1t|", "TO".to_owned()),
        ("n := 1 |", "END".to_owned()),
        ("IF n = 1 THEN n := 2 |", "END ELSE".to_owned()),
        ("n := 1|", String::new()),
        ("(* a comment | *)", String::new()),
        ("// a comment |", String::new()),
        ("c := 'x|'", String::new()),
    ] {
        for rest in ["", "\nEND;\nPROCEDURE Later; BEGIN END;\nBEGIN END."] {
            let text = format!("{DECLARATIONS}FUNCTION f(x : CHAR) : INTEGER;\nBEGIN\n  {statement}{rest}");
            assert_eq!(offered(&mut client, &text), wanted, "{statement}{rest}");
        }
    }
}

#[test]
fn after_a_mistake() {
    let mut client = Client::start();
    for mistaken in [
        "BEGIN n := 1 n := 2;",
        "BEGIN IF n = 1 n := (2;",
        "BEGIN a[1] = \"text\"; { remark }",
        "BEGNI n := 1; CALL WRITELN;",
        "PROCEDURE r; BEGIN BEGIN END; PROCEDURE s; BEGIN",
        "PROCEDURE r; BEGIN END; END; PROCEDURE s; BEGIN",
    ] {
        assert_eq!(offered(&mut client, &format!("{DECLARATIONS}{mistaken}\nWHILE n < 1 |")), "DO", "{mistaken}");
    }
}

#[test]
fn each_word_of_an_example_is_offered_before_it_is_typed() {
    let mut client = Client::start();
    for example in examples() {
        let source = source(&example);
        let program = kplc::annotate(&source);
        for token in kplc::tokens(&source).filter(|token| token.kind.is_keyword() || token.kind == TokenKind::Ident) {
            let is_use = |it: kplc::Occurrence| it.span == token.span && it.access != Access::Declare;
            let used = program.definition_at(token.span.start).is_some_and(|it| it.occurrences().any(is_use));
            if used || token.kind.is_keyword() {
                let typed = &example[..token.span.start as usize];
                client.set(typed);
                let found = client.ask("completion", json!({"position": end_of(typed)}));
                let mut labels = items(&found).iter().map(|item| item["label"].as_str().unwrap());
                assert!(labels.any(|label| label.eq_ignore_ascii_case(token.text)), "{typed}|{}", token.text);
            }
        }
    }
}

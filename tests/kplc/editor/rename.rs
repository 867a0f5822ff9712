//! A rename keeps what every name stands for, or is refused.

use pretty_assertions::assert_eq;
use serde_json::json;

use super::client::URI;
use super::{Client, applied, marked};

const PROGRAM: &str = "PROGRAM p;
CONST top = 9;
VAR total : INTEGER; spare : CHAR;
PROCEDURE Add(step : INTEGER);
CONST limit = top;
BEGIN TOTAL := Total + step (* total *) END;
FUNCTION Next(total : INTEGER) : INTEGER;
BEGIN Next := total + 1 END;
BEGIN CALL WriteI(total) END.";

fn renamed(client: &mut Client, text: &str, new: &str) -> Result<String, String> {
    let (text, position) = client.point(text);
    let params = json!({"textDocument": {"uri": URI}, "position": position, "newName": new});
    let response = client.request("textDocument/rename", params);
    match response["error"]["message"].as_str() {
        Some(why) => Err(why.to_owned()),
        None => Ok(applied(&text, &response["result"]["changes"][URI])),
    }
}

fn at(word: &str) -> String {
    PROGRAM.replacen(word, &format!("|{word}"), 1)
}

#[test]
fn every_spelling_of_one_name_is_renamed_and_nothing_else() {
    let mut client = Client::start();
    for new in ["sum", "ToTaL", "p", "ReadI", "fifteenLetters1"] {
        let wanted = (PROGRAM.replace("VAR total", &format!("VAR {new}")).replace("I(total", &format!("I({new}")))
            .replace("TOTAL := Total", &format!("{new} := {new}"));
        assert_eq!(renamed(&mut client, &at("TOTAL"), new), Ok(wanted));
    }
    assert_eq!(renamed(&mut client, &at("Next :="), "f"), Ok(PROGRAM.replace("Next", "f")));
    assert_eq!(renamed(&mut client, &at("step"), "spare"), Ok(PROGRAM.replace("step", "spare")));
    assert_eq!(renamed(&mut client, &at("p;"), "total"), Ok(PROGRAM.replacen("p;", "total;", 1)));
    assert_eq!(
        marked(PROGRAM, &[json!({"range": client.ask_at("prepareRename", &at("otal +"))})]).matches("[Total]").count(),
        1
    );
}

#[test]
fn a_refusal_says_why() {
    let mut client = Client::start();
    for (word, new, why) in [
        ("BEGIN", "x", "there is no declared name here"),
        ("WriteI", "x", "`WRITEI` is built in, so it cannot be renamed"),
        ("total", "Begin", "`Begin` is a keyword"),
        ("total", "ADD", "`ADD` is already declared in the same scope, on line 4"),
        ("limit", "step", "`step` is already declared in the same scope, on line 4"),
        ("total", "STEP", "the use on line 6 would be captured by another `STEP`"),
        ("top", "limit", "the use on line 5 would be captured by another `limit`"),
        ("step", "total", "it would capture the `TOTAL` on line 6, which means something else"),
        ("limit", "top", "it would capture the `top` on line 5, which means something else"),
        ("spare", "writei", "it would capture the `WriteI` on line 9, which means something else"),
        ("total + 1", "next", "it would capture the `Next` on line 8, which means something else"),
    ] {
        assert_eq!(renamed(&mut client, &at(word), new), Err(why.to_owned()));
    }
    for new in ["", " a", "a b", "a_b", "1a", "số", "sixteenLetters12", "a(**)", "a;"] {
        assert!(renamed(&mut client, &at("total"), new).unwrap_err().contains("is not a valid name"), "{new}");
    }
}

#[test]
fn a_program_with_errors_is_renamed_whole() {
    let mut client = Client::start();
    for statements in ["# := 1 # := # +", "IF # > 1 # := (#; lost := #", "# = 2; ) # ( #; writeln(#)", "END. # := 1"] {
        let text = format!("PROGRAM p; VAR my_total| : INTEGER;\nBEGIN {} END.", statements.replace('#', "my_total"));
        assert_eq!(renamed(&mut client, &text, "n"), Ok(text.replace('|', "").replace("my_total", "n")));
    }
    let undeclared = renamed(&mut client, "PROGRAM p; VAR a| : CHAR; BEGIN b := a END.", "b");
    assert!(undeclared.unwrap_err().starts_with("it would capture"));
}

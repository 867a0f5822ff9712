//! The activation records, as `run --trace` prints them and as `run --html` records them.

use std::collections::HashMap;
use std::fs;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::library::program;
use crate::run::{Run, kplc_with_input};

const NESTED: &str = "PROGRAM Nested;
VAR t : ARRAY(. 2 .) OF ARRAY(. 7 .) OF INTEGER;
FUNCTION Outer(VAR x : INTEGER; c : CHAR) : CHAR;
  PROCEDURE Inner;
  BEGIN WHILE x < 2 DO x := x + 1; IF x = 2 THEN BEGIN x := 3; CALL Inner END END;
BEGIN CALL Inner; Outer := c END;
BEGIN CALL WRITEC(Outer(t(.1.)(.2.), 'k')) END.";

/// The run, the page, and the recording in it.
fn record(text: &str) -> (Run, String, Value) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let run = kplc_with_input(&["run", "-", "--html", path.to_str().unwrap()], text);
    let page = fs::read_to_string(path).unwrap();
    let data = page.split_once("id=\"run\">").unwrap().1.split_once("</script>").unwrap().0;
    let recording = serde_json::from_str(data).unwrap();
    (run, page, recording)
}

fn states(recording: &Value) -> Vec<Vec<i64>> {
    serde_json::from_value(recording["states"].clone()).unwrap()
}

#[test]
fn the_trace_shows_each_frame_at_its_call_and_its_return() {
    insta::assert_snapshot!(kplc_with_input(&["run", "--trace", "-"], NESTED).transcript());
}

#[test]
fn a_long_trace_ends_and_the_program_goes_on() {
    let text = program("PROCEDURE q; BEGIN END;", "FOR n := 1 TO 10005 DO CALL q; CALL WRITEI(n)");
    let run = kplc_with_input(&["run", "--trace", "-"], text);
    assert_eq!((run.code, &*run.stdout, run.stderr.matches("call q").count()), (0, "10006", 10_000));
    assert!(run.stderr.ends_with("The trace ends after 10,000 calls. The program goes on.\n"));
}

#[test]
fn replaying_the_recording_gives_the_stack_and_the_output() {
    let routine = "PROCEDURE q(VAR x : INTEGER); VAR y : INTEGER; BEGIN x := x + y + 1; y := 50 END;";
    let (run, _, recording) =
        record(&program(routine, "n := 7 * (3 + 2 * (1 + 1)); CALL q(n); CALL q(n); CALL WRITEI(n)"));
    assert_eq!((&*run.stdout, &recording["output"], &recording["error"]), ("51", &json!(b"51"), &Value::Null));
    let mut stack = HashMap::new();
    let mut starts = Vec::new();
    for state in states(&recording) {
        stack.extend(state[4..].chunks(2).map(|pair| (pair[0], pair[1])));
        // At the first statement of `q`: where `x` points, what is there, and `y`.
        if state[0] == 3 {
            starts.push((stack[&(state[1] + 4)], stack[&4], stack.get(&(state[1] + 5)).copied().unwrap_or(0)));
        }
    }
    assert_eq!(starts, [(4, 49, 0), (4, 50, 0)]);
}

#[test]
fn the_page_needs_nothing_else_and_keeps_the_source_as_text() {
    let comment = "(* </script><!--<img src=x> *)";
    let (run, page, recording) = record(&program("", &format!("{comment} n := 1 / m")));
    assert_eq!(run.code, 3);
    assert!(recording["error"].as_str().unwrap().starts_with("error[E0801]"));
    assert!(recording["program"]["lines"][5].as_str().unwrap().contains(comment));
    assert_eq!(page.matches("</script>").count(), 3);
    assert!(["<img", "<!--", "://", "\nimport "].iter().all(|part| !page.contains(part)));
}

#[test]
fn the_page_cannot_share_standard_output_with_the_program() {
    let run = kplc_with_input(&["run", "-", "--html", "-"], NESTED);
    assert_eq!((run.code, &*run.stdout, run.stderr.contains("needs a file's name")), (2, "", true));
}

#[test]
fn a_long_run_is_recorded_up_to_the_cap() {
    let (run, _, recording) = record(&program("", "FOR n := 1 TO 20000 DO m := n; CALL WRITEI(m)"));
    assert_eq!((&*run.stdout, states(&recording).len(), &recording["isCut"]), ("20000", 100_001, &json!(true)));
    assert!(run.stderr.ends_with("with the first 100,000 instructions\n"));
}

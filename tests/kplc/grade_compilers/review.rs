//! A mark that may be wrong asks to be reviewed, and a teacher can lift a cause for the whole class.

use pretty_assertions::assert_eq;
use serde_json::Value;

use super::{CORRECT, Class, stand_in};
use crate::run::kplc_in;

fn first_reason(entry: &Value) -> &str {
    entry["review"][0]["reason"].as_str().unwrap_or_default()
}

#[test]
fn hidden_work_asks_for_review_and_missing_work_does_not() {
    let class = Class::new(&[CORRECT, "assignments not checked", "prints nothing", "crashes at an error"]);
    assert_eq!(
        class.entries("types", &[]).iter().map(first_reason).collect::<Vec<_>>(),
        ["", "", "prints nothing for every program", "it crashes or hangs in 117 cases before its work can be seen"]
    );
}

#[test]
fn another_language_points_to_a_reference() {
    let entry = &Class::new(&["rejects everything"]).entries("scanner", &[])[0];
    assert!(first_reason(entry).ends_with("as if it were for another language"), "{entry}");
    assert!(entry["review"][0]["next_step"].as_str().unwrap().contains("--reference"));
}

#[test]
fn another_lab_is_named() {
    let class = Class::new(&[CORRECT]);
    let arguments = ["grade", "compilers", "types", CORRECT, "--run", &stand_in::run_command("parser")];
    let feedback = kplc_in(class.root.path(), &arguments).stdout;
    assert!(feedback.contains("\nreview: it looks like the lab `parser`. "), "{feedback}");
}

#[test]
fn the_work_of_day_2_alone_points_to_its_flag() {
    let entry = &Class::new(&["no routines yet"]).entries("code", &[])[0];
    assert_eq!(entry["subtotals"][0], serde_json::json!({"name": "day 2", "score": 30, "max_score": 30}));
    assert_eq!(entry["review"][0]["next_step"], "If it was handed in for day 2, grade it with --day 2.");
}

#[test]
fn marks_to_review_come_first_and_their_note_says_so() {
    let class = Class::new(&[CORRECT, "prints nothing"]);
    let report = |format| class.run("scanner", &["--count", "3", "--format", format]).stdout;
    assert!(report("table").lines().nth(1).unwrap().starts_with("prints nothing  0/3    review: prints nothing"));
    assert!(report("html").contains("<a href=\"#student-1\">prints nothing</a>"));
    let rows = report("csv");
    assert!(rows.contains("score,note\r\ncorrect,3,3,\r\nprints nothing,0,3,\"review: prints nothing"), "{rows}");
}

#[test]
fn the_summary_prints_an_excuse_that_lifts_the_shared_cause_and_no_other() {
    let class = Class::new(&[CORRECT, ": scanned as ;", "names of 16 accepted\n: scanned as ;"]);
    let summary = class.run("scanner", &[]).stdout;
    let excuses: Vec<&str> = summary.lines().filter_map(|line| Some(line.split_once("  --excuse ")?.1)).collect();
    assert_eq!(excuses, ["prints-sb-semicolon-for-sb-colon"], "{summary}");
    assert_eq!(class.scores("scanner", &["--excuse", excuses[0]]), [68.0, 68.0, 67.0]);
    let misspelt = class.run("scanner", &["--count", "1", "--excuse", "colums"]).stderr;
    assert!(misspelt.contains("warning: --excuse `colums` matches no cause"), "{misspelt}");
}

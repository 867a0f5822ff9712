//! The course's formats.

use pretty_assertions::assert_eq;

use crate::run::kplc_with_input;
use crate::syntax::EVERY_PRODUCTION;

#[test]
fn the_trace_and_tables_of_every_production() {
    let stages = ["parser", "scopes", "frames"];
    insta::assert_snapshot!(
        stages.map(|stage| kplc_with_input(&["lab", stage, "-"], EVERY_PRODUCTION).stdout).concat()
    );
}

#[test]
fn the_nested_edition_repeats_the_subroutines_lines() {
    let trace = kplc_with_input(
        &["lab", "parser", "--nested-subroutines", "-"],
        "PROGRAM p; PROCEDURE q; BEGIN END; BEGIN END.",
    )
    .stdout;
    assert!(trace.contains("Procedure parsed ....\nParsing subtoutines ....\nSubtoutines parsed ....\nSubtoutines parsed ....\n1-36:KW_BEGIN"));
}

#[test]
fn a_lexical_error_directly_follows_the_token_before_it() {
    let trace = |text| kplc_with_input(&["lab", "parser", "-"], text).stdout;
    assert_eq!(trace("(* é *) ?"), "1-10:Invalid symbol!\n");
    assert!(trace("PROGRAM p; ?").ends_with("1-10:SB_SEMICOLON\n1-12:Invalid symbol!\n"));
    assert!(trace("PROGRAM p; BEGIN END. (*\n").ends_with("1-21:SB_PERIOD\n2-1:End of comment expected!\n"));
    assert!(trace("PROGRAM p; BEGIN END. x ?").ends_with("Program parsed!\n"));
}

/// `^` marks the token that the error is reported at.
#[test]
fn each_stage_names_the_first_error_at_the_courses_position() {
    const COUNT: &str = "The number of arguments and the number of parameters are inconsistent.";
    const TYPES: &str = "Type inconsistency";
    let cases = [
        ("parser", "BEGIN END ^n := 1", "Missing ';'"),
        ("types", "BEGIN END ^n := 1", "Missing keyword END"),
        ("parser", "n := 1 ^n", "Invalid term!"),
        ("scopes", "z := 1; CALL q ^n", "Wrong arguments."),
        ("parser", "CALL q ^+ 1", "Missing keyword END"),
        ("scopes", "n := 'a'; CALL ^n", "A procedure identifier expected."),
        ("scopes", "CALL q(^q)", "Invalid factor."),
        ("types", "CALL q(^q)", "An identifier expected."),
        ("types", "CALL q(^n + 1)", "A variable expected."),
        ("types", "n := 'a' ^+ z", TYPES),
        ("types", "n := -'a' ^+ 1", TYPES),
        ("types", "n := 1 + ('a'^)", TYPES),
        ("types", "n := n(.1 + ^2.)", TYPES),
        ("types", "CALL q(n^, z)", COUNT),
        ("types", "CALL WRITEC(^1, 2)", TYPES),
        ("types", "CALL ^q", COUNT),
        ("frames", "n := ^2147483648", "Value of integer number exceeds the range!"),
    ];
    for (stage, marked, message) in cases {
        let text = format!(
            "PROGRAM p; VAR n : INTEGER; PROCEDURE q(VAR x : INTEGER); BEGIN END; BEGIN\n{} END.",
            marked.replace('^', "")
        );
        let run = kplc_with_input(&["lab", stage, "-"], text);
        let expected = format!("2-{}:{message}", marked.find('^').unwrap() + 1);
        assert_eq!((run.stdout.lines().last(), run.code), (Some(expected.as_str()), 1), "{stage}: {marked}");
    }
}

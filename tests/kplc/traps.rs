//! The warnings of the flow analysis: each trap draws its warning, and each sound program none.

use pretty_assertions::assert_eq;

use crate::library::{program, source};

/// Declarations, statements, and the warnings that they draw.
type Case<'a> = (&'a str, &'a str, &'a [&'a str]);

fn warnings(text: &str) -> Vec<&'static str> {
    let codes: Vec<_> = kplc::check(&source(text)).diagnostics().map(|it| it.code.as_str()).collect();
    codes.into_iter().filter(|code| !["W0501", "W0503"].contains(code)).collect()
}

fn assert_cases(cases: &[Case]) {
    let results = cases.iter().map(|case| (case, warnings(&program(case.0, case.1))));
    assert_eq!(results.filter(|(case, found)| found != case.2).collect::<Vec<_>>(), []);
}

/// Each body is that of a function with a few parameters and variables.
fn assert_bodies(bodies: &[&str], codes: &[&str]) {
    let heading = "FUNCTION f(x : INTEGER; y : INTEGER; k : CHAR) : INTEGER; VAR i : INTEGER; found : INTEGER;";
    let functions: Vec<_> = bodies.iter().map(|body| format!("{SET} {heading} BEGIN {body} END;")).collect();
    assert_cases(&functions.iter().map(|function| (&**function, "", codes)).collect::<Vec<_>>());
}

const SET: &str = "PROCEDURE Set(VAR v : INTEGER); BEGIN v := READI END;";
const SHOW: &str = "PROCEDURE Show(VAR v : INTEGER); BEGIN CALL WRITEI(v) END;";
const DOUBLE: &str = "PROCEDURE Double(VAR v : INTEGER); BEGIN v := 2 * v END;";

#[test]
fn a_path_that_sets_no_result() {
    let bodies = [
        "IF x > 0 THEN f := 1",
        "IF x >= 0 THEN f := x",
        "IF x > y THEN f := x; IF x < y THEN f := y",
        "IF x >= 80 THEN f := 1 ELSE IF x >= 50 THEN f := 2",
        "IF x = 0 THEN f := 0 ELSE IF x > 1 THEN f := f(x - 1, y, k)",
        "IF x > 0 THEN f := x * f(x - 1, y, k)",
        "IF x > 0 THEN f := 1 ELSE CALL WRITEC('?')",
        "IF k >= 'a' THEN IF k <= 'z' THEN f := 1 ELSE f := 0",
        "IF x - x / 2 * 2 = 0 THEN f := 1",
        "IF READI > n THEN f := 1",
        "FOR i := 0 TO 8 DO IF a(.i.) = x THEN f := i",
        "found := 1; FOR i := 1 TO x DO BEGIN found := found * i; f := found END",
        "WHILE x > 0 DO BEGIN f := x; x := x - 1 END",
    ];
    assert_bodies(&bodies, &["W0512"]);
}

#[test]
fn paths_that_no_run_takes() {
    let bodies = [
        "IF x >= y THEN f := x; IF y > x THEN f := y",
        "IF x > 0 THEN f := 1 ELSE IF x < 0 THEN f := -1 ELSE IF x = 0 THEN f := 0",
        "IF x <= 1 THEN f := 1; IF x >= 2 THEN f := 2",
        "IF x = 0 THEN f := 1; IF x > 0 THEN f := x * f(x - 1, y, k)",
        "IF x - x / 2 * 2 = 0 THEN f := 1; IF x - x / 2 * 2 = 1 THEN f := 0",
        "IF k = '+' THEN f := x + y; IF k = '-' THEN f := x - y",
        "IF x < 0 THEN x := -x; IF x >= 0 THEN f := x",
        "IF a(.x.) > a(.y.) THEN f := x; IF a(.x.) <= a(.y.) THEN f := y",
        "f := 0; IF x > 0 THEN f := 1",
        "FOR i := 1 TO 3 DO f := i",
        "i := 0; WHILE i < 1000000 DO BEGIN f := i; i := i + 1 END",
        "found := 0; FOR i := 0 TO x DO IF a(.i.) = y THEN BEGIN found := 1; f := i END; IF found = 0 THEN f := -1",
        "found := 0; WHILE found = 0 DO BEGIN i := READI; IF i > 0 THEN BEGIN f := i; found := 1 END END",
        "IF x > 0 THEN f := 1 ELSE CALL Set(f)",
        "i := 0; CALL Set(i); IF i != 0 THEN f := 1; IF i = 0 THEN f := 2",
    ];
    assert_bodies(&bodies, &[]);
    let nested = "FUNCTION f : INTEGER; PROCEDURE q; BEGIN f := 2 END; BEGIN IF n > 0 THEN f := 1 ELSE CALL q END;";
    assert_cases(&[(nested, "", &[]), ("FUNCTION f : INTEGER; BEGIN END;", "", &["W0502"])]);
}

#[test]
fn a_while_whose_condition_cannot_change() {
    let factorial = "FUNCTION f(x : INTEGER) : INTEGER; BEGIN IF x = 0 THEN f := 1 ELSE f := x * f(x - 1) END;";
    assert_cases(&[
        ("", "WHILE n < 9 DO m := m + n", &["W0513"]),
        ("", "WHILE c != '.' DO m := READI", &["W0513"]),
        ("", "WHILE a(.n.) > 0 DO CALL WRITEI(n)", &["W0513"]),
        (SHOW, "WHILE n < 9 DO CALL Show(n)", &["W0513"]),
        (SET, "WHILE n < 9 DO CALL Set(m)", &["W0513"]),
        (factorial, "WHILE f(n) < 99 DO m := f(n)", &["W0513"]),
        ("PROCEDURE q; VAR n : INTEGER; BEGIN n := 9 END;", "WHILE n < 9 DO CALL q", &["W0513"]),
        ("PROCEDURE q(x : INTEGER); BEGIN WHILE x > 0 DO CALL q(x - 1) END;", "", &["W0513"]),
        ("PROCEDURE q(VAR v : INTEGER); BEGIN WHILE v > 0 DO CALL WRITEI(v) END;", "", &["W0513"]),
        ("", "WHILE n < 9 DO ;", &["W0507"]),
        ("", "WHILE n < 9 DO\n    m := n;\n    n := n + 1", &["W0509"]),
    ]);
}

#[test]
fn a_while_whose_condition_can_change() {
    let indirect = format!("{SET} PROCEDURE q(VAR w : INTEGER); BEGIN CALL Set(w) END;");
    assert_cases(&[
        ("", "WHILE READI > 0 DO m := 1", &[]),
        ("", "WHILE 1 = 1 DO m := READI", &[]),
        ("", "WHILE a(.n.) > 0 DO a(.m.) := 0", &[]),
        ("", "WHILE n < 9 DO FOR n := 1 TO 9 DO m := n", &[]),
        (&indirect, "WHILE n < 9 DO CALL q(n)", &[]),
        ("PROCEDURE q; PROCEDURE r; BEGIN n := 9 END; BEGIN CALL r END;", "WHILE n < 9 DO CALL q", &[]),
        ("FUNCTION f : INTEGER; BEGIN f := n END;", "WHILE f < 9 DO n := n + 1", &[]),
        ("FUNCTION f : INTEGER; BEGIN n := n + 1; f := n END;", "WHILE f < 9 DO m := 1", &[]),
        ("FUNCTION f : CHAR; BEGIN f := READC END;", "WHILE f != c DO m := 1", &[]),
        ("FUNCTION f(VAR v : INTEGER) : INTEGER; BEGIN v := v - 1; f := v END;", "WHILE f(n) > 0 DO m := 1", &[]),
        ("PROCEDURE q(VAR v : INTEGER); BEGIN WHILE v < 9 DO n := n + 1 END;", "CALL q(n)", &[]),
        ("PROCEDURE q(VAR v : INTEGER); BEGIN WHILE n < 9 DO v := v + 1 END;", "CALL q(n)", &[]),
        ("PROCEDURE q(VAR v : INTEGER; VAR w : INTEGER); BEGIN WHILE v < 9 DO w := w + 1 END;", "CALL q(n, n)", &[]),
        ("PROCEDURE q(VAR v : CHAR); PROCEDURE r; BEGIN v := READC END; BEGIN WHILE c = 'a' DO CALL r END;", "", &[]),
        ("PROCEDURE q; BEGIN IF n > 0 THEN WHILE c = '(' DO CALL q; c := READC END;", "", &[]),
        ("PROCEDURE q; PROCEDURE r; BEGIN WHILE c = '(' DO CALL q END; BEGIN CALL r; c := READC END;", "", &[]),
        ("PROCEDURE q(VAR v : INTEGER); VAR i : INTEGER; BEGIN WHILE i > 0 DO CALL q(i); v := 0 END;", "", &[]),
    ]);
}

#[test]
fn an_empty_while_is_meant_if_its_condition_does_the_work() {
    assert_cases(&[
        ("", "WHILE READC != ':' DO ;\n  n := READI", &[]),
        ("FUNCTION Next : INTEGER; BEGIN n := n + 1; Next := n END;", "WHILE Next < 9 DO ;", &[]),
        ("", "WHILE READC != ':' DO ;\n    n := n + 1", &["W0507"]),
        ("", "WHILE READC != ':' DO ;\n  BEGIN n := n + 1 END", &["W0507"]),
    ]);
}

#[test]
fn a_value_parameter_whose_new_value_is_lost() {
    for (body, count) in [
        ("i := x; x := y; y := i", 2),
        ("IF x > y THEN BEGIN i := x; x := y; y := i END", 2),
        ("x := x + 1", 1),
        ("CALL WRITEC('?'); x := READI", 1),
        ("x := n / m; y := n - x * m", 2),
        ("y := 0; WHILE x > 0 DO BEGIN y := y + x; x := x - 1 END", 1),
        ("CALL Double(x)", 1),
        ("CALL WRITEI(x); x := x * 2", 1),
        ("WHILE x > 0 DO BEGIN CALL WRITEI(x); x := x / 10 END", 0),
        ("FOR i := 1 TO 9 DO BEGIN CALL WRITEI(x); x := x * 2 END", 0),
        ("FOR i := 1 TO x DO BEGIN CALL WRITELN; x := x - 1 END", 0),
        ("FOR x := x TO y DO CALL WRITELN", 0),
        ("IF x < 0 THEN x := -x; n := x", 0),
        ("IF x > y THEN BEGIN i := x; x := y; y := i END; CALL WRITEI(x)", 0),
        ("CALL Set(x); CALL WRITEI(x)", 0),
        ("x := 3; CALL Print", 0),
        ("x := x + 1; CALL Show(x)", 0),
        ("x := x - 1; IF x > 0 THEN CALL q(x, y)", 0),
    ] {
        let heading = "PROCEDURE q(x : INTEGER; y : INTEGER); VAR i : INTEGER;";
        let routine =
            format!("{SET} {SHOW} {DOUBLE} {heading} PROCEDURE Print; BEGIN CALL WRITEI(x) END; BEGIN {body} END;");
        assert_eq!(warnings(&program(&routine, "")), vec!["W0514"; count], "{body}");
    }
}

#[test]
fn a_for_variable_that_a_call_changes() {
    let row = "PROCEDURE Row; BEGIN FOR n := 1 TO 8 DO CALL WRITELN END;";
    let indirect = format!("{row} PROCEDURE Page; BEGIN CALL Row END;");
    let count = "FUNCTION Count : INTEGER; BEGIN n := 3; Count := n END;";
    let recursive = |declared: &str, before: &str, after: &str| {
        format!("PROCEDURE q(x : INTEGER); {declared} BEGIN {before} FOR n := 1 TO x DO CALL q(x - 1); {after} END;")
    };
    assert_cases(&[
        (row, "FOR n := 1 TO 3 DO BEGIN CALL Row; CALL Row END", &["W0515"]),
        (&indirect, "FOR n := 1 TO 3 DO FOR m := 1 TO 3 DO CALL Page", &["W0515"]),
        (SET, "FOR n := 1 TO 3 DO CALL Set(n)", &["W0515"]),
        (count, "FOR n := 1 TO 3 DO m := Count", &["W0515"]),
        (count, "FOR n := 1 TO Count DO m := n", &["W0515"]),
        (&recursive("", "", ""), "", &["W0515"]),
        (count, "FOR n := Count TO 9 DO m := n", &[]),
        (row, "FOR m := 1 TO 3 DO CALL Row; FOR n := 1 TO 3 DO m := n; CALL Row", &[]),
        (SHOW, "FOR n := 1 TO 3 DO CALL Show(n)", &[]),
        (SET, "FOR n := 1 TO 3 DO CALL Set(a(.n.))", &[]),
        ("PROCEDURE q; VAR n : INTEGER; BEGIN n := 1 END;", "FOR n := 1 TO 3 DO CALL q", &[]),
        (&recursive("VAR n : INTEGER;", "", ""), "", &[]),
        (&recursive("VAR old : INTEGER;", "old := n;", "n := old"), "FOR n := 1 TO 3 DO CALL q(n)", &[]),
    ]);
}

#[test]
fn recursion_on_every_path() {
    let endless = [
        "f := x * f(x - 1, y, k)",
        "IF x = 0 THEN f := 1; f := f(x - 1, y, k)",
        "IF x > y THEN f := f(x - y, y, k) ELSE f := f(x, y - x, k)",
        "f := 0; IF f(x, y, k) > 0 THEN f := 1",
    ];
    assert_bodies(&endless, &["W0516"]);
    assert_bodies(
        &["IF x = 0 THEN f := 1 ELSE f := f(x - 1, y, k)", "f := 0; FOR i := 1 TO x DO f := f(i - 1, y, k)"],
        &[],
    );
    assert_cases(&[
        ("FUNCTION f : INTEGER; BEGIN f := 0; f := f + 1 END;", "", &["W0516"]),
        ("PROCEDURE q; PROCEDURE r; BEGIN CALL q END; BEGIN CALL r END;", "", &["W0516"]),
        ("PROCEDURE q; PROCEDURE r; BEGIN CALL q END; BEGIN IF READI > 0 THEN CALL r END;", "", &[]),
        ("PROCEDURE q; PROCEDURE r; BEGIN IF READI > 0 THEN CALL q END; BEGIN CALL r END;", "", &[]),
        ("PROCEDURE q; PROCEDURE q; BEGIN END; BEGIN CALL q END;", "", &[]),
    ]);
}

#[test]
fn an_index_that_a_for_takes_out_of_range() {
    let outside = [
        "FOR n := 1 TO 10 DO a(.n.) := a(.n.) + 1",
        "FOR n := 0 TO 9 DO a(.n.) := 0",
        "FOR n := 0 TO m DO a(.n.) := a(.n - 1.)",
        "FOR n := m TO 9 DO IF a(.n + 1.) > 0 THEN CALL WRITELN",
        "FOR n := 1 TO 5 DO a(.2 * n.) := 0",
        "FOR n := 1 TO 9 DO a(.8 - n.) := 0",
        "FOR n := 1 TO 10 DO FOR m := 1 TO 8 DO t(.n.)(.m.) := 0",
        "FOR n := 1 TO 8 DO FOR m := 1 TO 8 DO a(.n + m.) := 0",
        "IF READI > 0 THEN FOR n := 1 TO 10 DO a(.n.) := 0",
    ];
    let inside = [
        "FOR n := 0 TO 8 DO a(.n.) := a(.n + 1.)",
        "FOR n := 1 TO 9 DO a(.9 - n.) := 0",
        "FOR n := 1 TO m DO a(.n + 1.) := 0",
        "FOR n := 11 TO 10 DO a(.n.) := 0",
        "FOR n := 1 TO 10 DO IF n < 9 THEN a(.n.) := 0",
        "FOR n := 1 TO 10 DO FOR m := n TO 8 DO a(.n.) := a(.m.)",
        "FOR n := 0 TO 8 DO BEGIN m := n; WHILE m > 0 DO BEGIN a(.n - 1.) := 0; m := m - 1 END END",
        "FOR n := 1 TO 99 DO a(.n - n / 9 * 9.) := 0",
        "IF 10 < 9 THEN FOR n := 1 TO 10 DO a(.n.) := 0",
    ];
    assert_cases(&outside.map(|statement| ("", statement, &["W0517"][..])));
    assert_cases(&inside.map(|statement| ("", statement, &[][..])));
    assert_cases(&[
        ("", "FOR n := 1 TO 99 DO BEGIN a(.n.) := 0; IF n = 8 THEN n := 99 END", &["W0508"]),
        ("", "FOR n := 1 TO 2 DO a(.10.) := 0", &["W0504"]),
    ]);
}

#[test]
fn a_for_up_to_the_largest_integer() {
    assert_cases(&[
        ("", "FOR n := m TO 2147483647 DO CALL WRITELN", &["W0518"]),
        ("PROCEDURE q; CONST top = 2147483647; BEGIN FOR n := 1 TO top DO CALL WRITELN END;", "", &["W0518"]),
        ("", "FOR n := m TO 2147483647 - 1 DO CALL WRITELN", &[]),
    ]);
}

#[test]
fn a_program_with_an_error_draws_none() {
    assert_cases(&[("", "WHILE n < 9 DO nn := n + 1", &["E0301"])]);
}

#[test]
fn more_variables_than_bits_cause_no_false_warning() {
    for count in 110..135 {
        let variables: String = (0..count).map(|number| format!("v{number} : INTEGER; ")).collect();
        let routines = "i : INTEGER; j : INTEGER;
            PROCEDURE q(VAR v : INTEGER; x : INTEGER); PROCEDURE r; BEGIN IF x > 0 THEN CALL q(v, x - 1) END;
            BEGIN WHILE n > 0 DO v := 0; j := 1; CALL r END;
            FUNCTION f(x : INTEGER) : INTEGER; BEGIN x := x + 1; IF x > 0 THEN f := x ELSE f := 0 END;";
        let statements = "FOR i := 1 TO 3 DO CALL q(m, f(i)); WHILE j = 0 DO CALL q(m, 1); WHILE i > 0 DO CALL q(i, 1)";
        assert_cases(&[(&format!("{variables} {routines}"), statements, &[])]);
    }
}

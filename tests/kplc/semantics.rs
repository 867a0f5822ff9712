//! The static rules and the warnings.

use pretty_assertions::assert_eq;

use crate::library::{error_codes, program, source};

const ROUTINES: &str =
    "FUNCTION f(x : INTEGER) : INTEGER; BEGIN f := x END;\nPROCEDURE q(VAR x : INTEGER; y : CHAR); BEGIN END;";

#[test]
fn rules_about_statements() {
    let cases: &[(&str, &[&str])] = &[
        ("n := f(a(.f(1).)) + t(.1.)(.2.); CALL q(a(.n.), 'x'); FOR c := 'a' TO c DO", &[]),
        ("n := 2147483647", &[]),
        ("n := 2147483648", &["E0404"]),
        ("n := p", &["E0301"]),
        ("z := z + z; CALL q(z, z)", &["E0301"]),
        ("f := 1", &["E0307"]),
        ("CALL q((n), c)", &["E0307"]),
        ("CALL q(f, c)", &["E0307"]),
        ("a := a", &["E0403"]),
        ("IF a = a THEN", &["E0403"]),
        ("n := t(.1.)", &["E0403"]),
        ("n := n(.1.)(.2.)", &["E0403"]),
        ("FOR a := 1 TO 2 DO", &["E0403"]),
        ("n := a(.c.)", &["E0401"]),
        ("n := f", &["E0402"]),
        ("CALL q", &["E0402"]),
        ("CALL q(n, 1, c)", &["E0402"]),
        ("n := q", &["E0305"]),
        ("n := a(1)", &["E0305"]),
        ("CALL f(1)", &["E0305"]),
        ("c := -c", &["E0401"]),
        ("c := c + c + 2", &["E0401"]),
        ("FOR c := 1 TO 2 DO", &["E0401"]),
        ("IF c < 1 THEN n := c", &["E0401", "E0401"]),
    ];
    for (statements, codes) in cases {
        assert_eq!(error_codes(&program(ROUTINES, statements)), *codes, "{statements}");
    }
}

#[test]
fn rules_about_declarations() {
    let cases: &[(&str, &[&str])] = &[
        ("VAR p : INTEGER; READI : CHAR;", &[]),
        ("TYPE t = CHAR; PROCEDURE q; VAR t : t; BEGIN t := 'a' END;", &[]),
        ("FUNCTION f : CHAR; PROCEDURE q(VAR c : CHAR); BEGIN f := 'a'; CALL q(f) END; BEGIN END;", &[]),
        ("CONST k = 1; PROCEDURE q; CONST k = k; BEGIN END;", &["E0304"]),
        ("TYPE t = CHAR; PROCEDURE q; TYPE t = ARRAY(.1.) OF t; BEGIN END;", &["E0304"]),
        ("CONST a = 'a'; b = a;", &["E0401"]),
        ("CONST k = 1; VAR v : k;", &["E0305"]),
        ("PROCEDURE q(x : CHAR); VAR X : INTEGER; BEGIN x := 'a'; x := 1 END;", &["E0303"]),
        ("PROCEDURE q; VAR x : CHAR; BEGIN END; PROCEDURE r; BEGIN x := 'a' END;", &["E0301"]),
        ("VAR a : ARRAY(. 2147483643 .) OF CHAR;", &[]),
        ("VAR a : ARRAY(. 2147483644 .) OF CHAR; b : CHAR;", &["E0404"]),
        ("TYPE t = ARRAY(. 65536 .) OF ARRAY(. 32768 .) OF CHAR; VAR v : t;", &["E0404"]),
    ];
    for (declarations, codes) in cases {
        assert_eq!(error_codes(&format!("PROGRAM p; {declarations} BEGIN END.")), *codes, "{declarations}");
    }
}

#[test]
fn warnings_are_given_only_when_they_are_true() {
    let cases: &[(&str, &[&str])] = &[
        ("WHILE READI > 0 DO n := n + 1", &["W0503"]),
        ("FOR m := 1 TO 9 DO IF m > 2 THEN n := n + m", &["W0503"]),
        ("FOR m := 1 TO 9 DO IF m > 1 THEN CALL WRITEI(n) ELSE n := 0", &[]),
        ("WHILE READI > 0 DO BEGIN WHILE READI > 0 DO m := n; n := 1 END", &[]),
        ("IF READI > 0 THEN n := 1; m := n", &[]),
        ("CALL q(n, 'a'); m := n", &[]),
        ("CALL SetC; CALL WRITEC(c)", &[]),
        ("a(.0.) := 1; a(.9.) := 1", &[]),
        ("a(.-1.) := 1; a(.2 * 5.) := 1", &["W0504", "W0504"]),
        ("n := 1 / (2 - 2)", &["W0505"]),
        ("n := 0 / 1 + 2147483647 + 1", &[]),
        ("IF 1 = 1 THEN ELSE ; WHILE 1 = 1 DO", &[]),
        ("FOR n := 1 TO 2 DO FOR n := 1 TO 2 DO CALL q(n, 'a'); n := 0", &["W0508"]),
    ];
    for (statements, codes) in cases {
        let source = source(&program(&format!("{ROUTINES} PROCEDURE SetC; BEGIN c := 'a' END;"), statements));
        let analysis = kplc::check(&source);
        let found: Vec<_> = analysis.diagnostics().map(|it| it.code.as_str()).filter(|&code| code != "W0501").collect();
        assert_eq!((&found[..], analysis.is_valid()), (*codes, true), "{statements}");
    }
}

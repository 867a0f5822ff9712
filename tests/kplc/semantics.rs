//! The static rules and the warnings.

use kplc::Access::{Call, Declare, Read, Write};
use pretty_assertions::assert_eq;

use crate::library::{error_codes, examples, program, source};
use crate::run::kplc_with_input;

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
        ("c := 'a'; n := 0; IF c < 1 THEN n := c", &["E0401", "E0401"]),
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

const NESTED: &str = "PROGRAM p;
CONST k = -1;
TYPE row = ARRAY(. 2 .) OF CHAR;
VAR x : INTEGER; r : row;
FUNCTION f(VAR x : INTEGER) : INTEGER;
  PROCEDURE q; BEGIN f := -x + k * (f(X)) END;
BEGIN CALL q END;
BEGIN IF r(. f(x) .) = 'a' THEN CALL WRITELN END.";

fn offset_of(text: &str, part: &str) -> u32 {
    text.find(part).unwrap() as u32
}

#[test]
fn a_name_leads_to_its_declaration_and_its_other_uses() {
    let source = source(NESTED);
    let annotated = kplc::annotate(&source);
    let occurrences = |part| -> Vec<_> {
        let definition = annotated.definition_at(offset_of(NESTED, part)).unwrap();
        definition.occurrences().map(|it| (source.position(it.span.start).line, it.access)).collect()
    };
    assert_eq!(occurrences("X))"), [(5, Declare), (6, Read), (6, Write)]);
    assert_eq!(occurrences("x) .)"), [(4, Declare), (8, Write)]);
    assert_eq!(occurrences("f :="), [(5, Declare), (6, Write), (6, Call), (8, Call)]);
    assert_eq!(annotated.definition_at(offset_of(NESTED, "THEN")), None);
}

#[test]
fn the_names_in_scope_are_those_declared_so_far_and_not_hidden() {
    let source = source(NESTED);
    let annotated = kplc::annotate(&source);
    let visible = |part| {
        let declared = annotated.visible_at(offset_of(NESTED, part)).into_iter().filter(|it| !it.is_built_in());
        declared.map(|it| it.symbol().name).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(visible("row;"), "x row k");
    assert_eq!(visible("f :="), "q x f r row k");
    assert_eq!(visible("IF"), "f r x row k");
    assert_eq!(annotated.visible_at(0).len(), 5);
}

#[test]
fn a_faulty_program_keeps_the_answers_that_can_be_made_out() {
    let text = "PROGRAM p; TYPE t = CHAR; VAR a, b : t; n : INTEGER; BEGIN n := n + ; a := b CALL z(n) END.";
    let source = source(text);
    let annotated = kplc::annotate(&source);
    assert!(!annotated.analysis().is_valid());
    let count = |part| annotated.definition_at(offset_of(text, part)).map(|it| it.occurrences().count());
    assert_eq!([count("t ="), count("b :"), count("n :"), count("z(")], [Some(2), Some(2), Some(4), None]);
}

#[test]
fn every_expression_of_a_valid_program_has_a_type_and_every_name_a_definition() {
    use kplc::NodeKind::*;
    for text in examples().iter().map(String::as_str).chain([NESTED]) {
        let source = source(text);
        let annotated = kplc::annotate(&source);
        let mut waiting = vec![annotated.tree()];
        while let Some(it) = waiting.pop() {
            let kind = it.node().kind();
            let is_use = matches!(kind, Name | Element | FunctionCall);
            let is_value = is_use || matches!(kind, Sum | Product | Signed | Parenthesized | Number | Char);
            assert_eq!(it.data_type().is_some(), is_value, "{it:?}");
            if is_use || matches!(kind, Call | NamedType | Const | Type | Var | Param | VarParam | Function | Procedure)
            {
                assert!(it.definition().unwrap().symbol().name.eq_ignore_ascii_case(it.node().text().unwrap()));
            }
            waiting.extend(it.children());
        }
    }
}

#[test]
fn the_decorated_tree() {
    insta::assert_snapshot!(kplc_with_input(&["ast", "--types", "-"], NESTED).transcript());
    let json = kplc_with_input(&["ast", "--types", "--format=json", "-"], NESTED).json();
    let element = &json["tree"]["children"][0]["children"][5]["children"][0]["children"][0];
    assert_eq!(element["type"], "CHAR");
    assert_eq!(element["declaration"], serde_json::json!({"kind": "variable", "line": 4, "distance": 0, "offset": 5}));
    for format in ["--format=dot", "--format=svg"] {
        let picture = kplc_with_input(&["ast", "--types", format, "-"], NESTED).stdout;
        assert!(picture.contains("Element r : CHAR (variable, line 4, distance 0, offset 5)"));
    }
}

#[test]
fn the_derivation_is_the_parse_tree_of_the_grammar() {
    let tree = kplc_with_input(&["ast", "--derivation", "-"], NESTED);
    assert!(tree.stdout.starts_with("Prog\n├── PROGRAM\n"));
    assert_eq!(tree.transcript(), kplc_with_input(&["grammar", "parse", "-"], NESTED).transcript());
    let faulty = kplc_with_input(&["ast", "--derivation", "-"], "PROGRAM p BEGIN END.");
    assert_eq!((faulty.code, &*faulty.stdout), (1, ""));
}

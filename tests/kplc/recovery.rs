//! One mistake, one message, and the fixes that are certain.

use pretty_assertions::assert_eq;

use crate::library::{error_codes, errors, fixed, program};

/// The mistake, its code, and what `--fix` makes of it if anything.
pub type Case = (&'static str, &'static str, Option<&'static str>);

pub const IN_STATEMENTS: &[Case] = &[
    ("a[n] := t(.1.)(.2.)", "E0110", Some("a(.n.) := t(.1.)(.2.)")),
    ("t[1][2] := 0", "E0110", Some("t(.1.)(.2.) := 0")),
    ("IF n <> 1 THEN n := 1", "E0110", Some("IF n != 1 THEN n := 1")),
    ("IF n == 1 THEN n := 1", "E0110", Some("IF n = 1 THEN n := 1")),
    ("IF n ! = 1 THEN n := 1", "E0110", Some("IF n != 1 THEN n := 1")),
    ("IF n = 1 THEN { n := 1; m := 2; }", "E0110", None),
    ("{ it's one } n := 1", "E0108", Some("(* it's one *) n := 1")),
    ("/* it's one */ n := 1", "E0108", Some("(* it's one *) n := 1")),
    ("// it's\n  // one\n  n := 1", "E0108", Some("(* it's *)\n  (* one *)\n  n := 1")),
    ("IF n = 1 THEN n := 2; ELSE n := 3", "E0217", Some("IF n = 1 THEN n := 2 ELSE n := 3")),
    ("writei(n)", "E0218", Some("call writei(n)")),
    ("WRITELN", "E0218", Some("CALL WRITELN")),
    ("READI(n)", "E0218", Some("n := READI")),
    ("n := n DIV 2", "E0220", Some("n := n / 2")),
    ("n := n mod 2", "E0220", Some("n := n - n / 2 * 2")),
    ("n := 1 - m * n mod 2", "E0220", Some("n := 1 - (m * n - m * n / 2 * 2)")),
    ("n := READI mod 2", "E0220", None),
    ("n := m // 2", "E0110", None),
    ("n := [m + 1] / 2", "E0110", None),
    ("n := m²", "E0220", None),
    ("n := m++", "E0219", None),
    ("inc(a(.n.), m)", "E0235", Some("a(.n.) := a(.n.) + m")),
    ("undeclared(n)", "E0218", None),
    ("n := n % 2", "E0220", None),
    ("n := n ** 2", "E0220", None),
    ("IF n > 0 AND m > 0 AND n < m THEN n := 1", "E0221", None),
    ("IF (n > 0) OR (m > 0) THEN n := 1", "E0221", None),
    ("WHILE (n > 0 && m > 0 && n < m) DO n := 1", "E0221", None),
    ("IF NOT (n > 0) THEN n := 1", "E0221", None),
    ("IF NOT n > 0 THEN n := 1", "E0221", None),
    ("n := n < m", "E0221", None),
    ("IF (n < m) THEN n := 1", "E0222", Some("IF n < m THEN n := 1")),
    ("WHILE(n < m)DO n := 1", "E0222", Some("WHILE n < m DO n := 1")),
    ("FOR n := 9 DOWNTO 1 DO m := n", "E0225", None),
    ("t(.n, m.) := 1", "E0223", Some("t(.n.)(.m.) := 1")),
    ("a(n) := 1", "E0223", None),
    ("n = 1", "E0219", Some("n := 1")),
    ("n == 1", "E0219", Some("n := 1")),
    ("n *= m + 1", "E0219", Some("n := n * (m + 1)")),
    ("n++", "E0219", Some("n := n + 1")),
    ("n := READI()", "E0215", Some("n := READI")),
    ("CALL WRITEI()", "E0215", None),
    ("RETURN n + 1", "E0227", None),
    ("a := \"text\"", "E0105", None),
    ("c := \"a\"", "E0105", Some("c := 'a'")),
    ("c := 'abc'", "E0104", None),
    ("c := 'it''s'", "E0104", None),
    ("c := ''", "E0104", None),
    ("c := 'a", "E0104", None),
    ("c := '\\n'", "E0104", None),
    ("c := 'đ'", "E0104", None),
    ("n := n * -1", "E0224", Some("n := n * (-1)")),
    ("REPEAT n := 1; m := 2 UNTIL (n = 1)", "E0225", None),
    ("DO n := 1 WHILE n < 1", "E0225", None),
    ("DO BEGIN n := 1 END WHILE (n < 1)", "E0225", None),
    ("DO n := 1; WHILE m < 1 DO m := 1; WHILE n < 1", "E0225", None),
    ("FOR (n = 0; n < 9; n++) m := n", "E0225", Some("FOR n := 0 TO 8 DO m := n")),
    ("FOR (n = 0; m < 9; n++) m := n", "E0225", None),
    ("SWITCH n BEGIN CASE 1: m := 1; BREAK; CASE 2: CASE 3: m := 2 DEFAULT: m := 3; END", "E0226", None),
    ("CASE n OF 1, 2: m := 1; 3: BEGIN m := 2 END; ELSE m := 3 END", "E0226", None),
    ("n, a(.1.) := m, n", "E0228", None),
    ("(n, m) := (m, n)", "E0228", None),
    ("n := n > m ? n : m", "E0229", None),
    ("n := (n > m) ? n : (m + 1)", "E0229", None),
    ("CALL WRITEI(n ? 1 : 2)", "E0229", None),
    ("n := 3.14", "E0109", None),
    ("c := ‘a’", "E0106", Some("c := 'a'")),
    ("n\u{a0}:=\u{a0}1", "E0106", Some("n := 1")),
    ("n := n – 1", "E0106", Some("n := n - 1")),
    ("CALL READI(a(.1.))", "E0305", Some("a(.1.) := READI")),
    ("CALL READI(c)", "E0305", None),
    ("n := 1\n  m := 2", "E0201", Some("n := 1;\n  m := 2")),
    ("IF n = 1\n    m := 2", "E0201", Some("IF n = 1 THEN\n    m := 2")),
    ("Whlie n < 1 DO n := 1", "E0204", Some("While n < 1 DO n := 1")),
    ("IF n = 1 THEN n := 2 ELSEIF n = 2 THEN n := 3", "E0204", Some("IF n = 1 THEN n := 2 ELSE IF n = 2 THEN n := 3")),
    ("WHILE n < 1 THEN n := 1", "E0203", None),
    ("FOR n := 1 TO 2 THEN m := 1", "E0203", Some("FOR n := 1 TO 2 DO m := 1")),
    ("n := 1 OF + 2", "E0202", Some("n := 1 + 2")),
    ("n := m + * 2", "E0202", None),
    ("n := (m + 1 * 2", "E0201", None),
    ("n := m n", "E0201", None),
    ("n := ", "E0201", None),
    ("n <- 5", "E0219", Some("n := 5")),
    ("IF n =! 1 THEN n := 1", "E0110", None),
    ("-- from zero\n  n := 1", "E0108", Some("(* from zero *)\n  n := 1")),
    ("CALL WRITEI n + 1", "E0201", None),
    ("IF n = 1 THEN n := 2; ENDIF", "E0202", None),
    ("IF n = 1 THEN n := 2; m := 2 ELSE n := 3", "E0202", None),
    ("IF n = 1 THEN\n    n := 2;\n    m := 2\n  ELSE n := 3", "E0202", None),
    ("IF n = 1 THEN\n    n := 2;\n    m := 2;\n  ELSE\n    n := 3;\n  END IF", "E0202", None),
    ("WHILE n > 0 DO\n  BEGIN\n    n := 2\n  END WHILE", "E0202", None),
    ("FOR n := 1 TO 2 DO\n    m := n\n  NEXT n", "E0202", None),
    ("IF n = 1 THEN\n    IF m = 1 THEN n := 2;\n  ELSE n := 3", "E0217", None),
    ("IF n = 1:\n    m := 2", "E0203", Some("IF n = 1 THEN\n    m := 2")),
    ("n = 1\n  m := 2", "E0219", Some("n := 1;\n  m := 2")),
    ("LET n = 1", "E0219", None),
    ("n := m := 0", "E0228", None),
    ("n + 1 := m", "E0236", None),
    ("n := IF m > 0 THEN 1 ELSE 2", "E0229", None),
    ("n := CALL READI", "E0202", None),
    ("n := 1,000,000", "E0237", None),
    ("n := , - 1", "E0202", None),
    ("n := 0xFF", "E0237", None),
    ("WHILE n < 1e6 DO n := n + 1", "E0237", None),
    ("n := 1.000.000", "E0237", None),
    ("a := [1, 2]", "E0202", None),
    ("n := a.length", "E0232", None),
    ("IF n ! 0 THEN n := 1", "E0203", None),
    ("IF n := 0 THEN n := 1", "E0203", None),
    ("IF n THEN m := 1", "E0201", None),
    ("IF 0 < n < 9 THEN m := 1", "E0221", None),
    ("IF n IN [1, 2] THEN m := 1", "E0221", None),
    ("IF (n < m) n := 1", "E0222", Some("IF n < m THEN n := 1")),
    ("FOR n := 1 TO 9 STEP 2 DO m := n", "E0225", None),
    ("FOR k IN 1..n DO m := k", "E0225", None),
    ("FOR k : INTEGER := 1 TO 2 DO m := k", "E0211", None),
    ("again: n := 1; GOTO again", "E0227", None),
    ("k : INTEGER; k := 1", "E0211", None),
    ("int k = 0; k := 1", "E0230", None),
    ("CONST k = 1; n := k", "E0211", None),
    ("PROCEDURE q; BEGIN END; CALL q", "E0211", None),
    ("printf(\"%d\\n\", n)", "E0235", None),
    ("CALL WRITEI(n:5)", "E0235", None),
    ("CALL WRITEI(n : INTEGER)", "E0202", None),
    ("CALL WRITELN('Hello')", "E0104", None),
    ("n :=\n  m := 2", "E0201", None),
    ("WHILE\n  CALL WRITELN", "E0201", None),
    ("FOR\n  m := 2", "E0201", None),
    ("CALL WRITEI(\n  m := 2", "E0201", None),
    ("(* old (* older *) *) n := 1", "E0111", None),
    ("REM from zero\n  n := 1", "E0108", Some("(* from zero *)\n  n := 1")),
];

pub const IN_DECLARATIONS: &[Case] = &[
    ("VAR x, y : INTEGER;", "E0210", Some("VAR x : INTEGER; y : INTEGER;")),
    ("VAR x : INTEGER;\nVAR y : INTEGER;", "E0211", Some("VAR x : INTEGER;\n    y : INTEGER;")),
    ("VAR x : t; y : t; TYPE t = INTEGER;", "E0211", None),
    ("PROCEDURE q; BEGIN x := 1 END; VAR x : INTEGER; y : INTEGER;", "E0211", None),
    (
        "VAR z : ARRAY[8] OF CHAR; x : INTEGER; y : INTEGER;",
        "E0110",
        Some("VAR z : ARRAY(.8.) OF CHAR; x : INTEGER; y : INTEGER;"),
    ),
    (
        "VAR z : ARRAY[1..8] OF CHAR; x : INTEGER; y : INTEGER;",
        "E0212",
        Some("VAR z : ARRAY(.9.) OF CHAR; x : INTEGER; y : INTEGER;"),
    ),
    ("CONST y = 1; VAR x : INTEGER; z : ARRAY(. y .) OF CHAR;", "E0212", None),
    ("VAR x : INTERGER; y : INTERGER;", "E0301", Some("VAR x : INTEGER; y : INTEGER;")),
    ("VAR x : FLOAT; y : FLOAT;", "E0306", None),
    ("VAR x : INTEGER = 0; y : INTEGER;", "E0216", None),
    ("CONST y := 1; VAR x : INTEGER;", "E0219", Some("CONST y = 1; VAR x : INTEGER;")),
    (
        "VAR x : INTEGER; y : INTEGER; my_z : CHAR; PROCEDURE q; BEGIN My_Z := my_z END;",
        "E0107",
        Some("VAR x : INTEGER; y : INTEGER; myz : CHAR; PROCEDURE q; BEGIN MyZ := myz END;"),
    ),
    ("VAR x : INTEGER; y : INTEGER; z$ : CHAR;", "E0107", None),
    ("VAR x : longint; y : longint;", "E0306", Some("VAR x : integer; y : integer;")),
    ("VAR x : INTEGER; y : INTEGER; PROCEDURE q(&v : CHAR; &w : CHAR); BEGIN v := w END;", "E0213", None),
    ("VAR x : INTEGER; : INTEGER;", "E0201", None),
    ("VAR x : INTEGER; INTEGER y; z : CHAR;", "E0230", None),
    ("int x = 0, y;", "E0230", None),
    ("DIM x AS INTEGER, y AS INTEGER", "E0230", None),
    ("VAR x; y : INTEGER;", "E0201", None),
    ("VAR x : INTEGER; y :", "E0201", None),
    ("VAR x : INTEGER; y : INTEGER; z[8] : CHAR;", "E0212", None),
    ("VAR x : INTEGER; y : INTEGER; z : ARRAY(8) OF CHAR;", "E0212", None),
    ("VAR x : INTEGER; y : 1..9;", "E0232", None),
    ("TYPE r = RECORD a : CHAR END; VAR x : INTEGER; y : r;", "E0232", None),
    ("CONST y = 2 * 3; VAR x : INTEGER;", "E0234", None),
    ("CONST y : INTEGER = 2; VAR x : INTEGER;", "E0234", None),
    ("#define y 2\nVAR x : INTEGER;", "E0108", None),
    ("VAR x : INTEGER; FUNCTION y : INTEGER; FORWARD;\nFUNCTION y : INTEGER; BEGIN y := 1 END;", "E0233", None),
    ("VAR x : INTEGER;\nFUNCTION y : INTEGER;\n  y := 1;", "E0205", None),
    ("VAR x : INTEGER;\nFUNCTION y : INTEGER; BEGIN y := 1 END y;", "E0202", None),
    ("VAR x : INTEGER;\nFUNCTION y(", "E0201", None),
    ("VAR x : INTEGER; y : INTEGER;\nCALL WRITELN;", "E0211", None),
    ("USES crt;\nVAR x : INTEGER; y : INTEGER;", "E0202", Some("VAR x : INTEGER; y : INTEGER;")),
    ("VAR x : INTEGER; y : INTEGER; z : ARRAY OF CHAR;", "E0212", None),
    ("VAR x : INTEGER; y : INTEGER; z : CHAR[8];", "E0212", None),
    ("VAR x : INTEGER; y : INTEGER; PROCEDURE q(v : ARRAY(.2.) OF CHAR); BEGIN v(.1.) := 'a' END;", "E0213", None),
    (
        "VAR x : INTEGER; y : INTEGER; PROCEDURE q(VAR v, w : CHAR); BEGIN v := w END;",
        "E0210",
        Some("VAR x : INTEGER; y : INTEGER; PROCEDURE q(VAR v : CHAR; VAR w : CHAR); BEGIN v := w END;"),
    ),
];

fn assert_one_error_each(cases: &[Case], around: impl Fn(&str, &str) -> String) {
    let mut failures = Vec::new();
    for &(mistake, code, correction) in cases {
        let found = (
            error_codes(&around(mistake, "")),
            error_codes(&around(mistake, "; CALL WRITEC(1)")),
            fixed(&around(mistake, "")),
        );
        if found != (vec![code], vec![code, "E0401"], correction.map(|correction| around(correction, ""))) {
            failures.push((mistake, found));
        }
    }
    assert_eq!(failures, []);
}

#[test]
fn a_mistake_in_a_statement_is_one_error_and_hides_no_other() {
    assert_one_error_each(IN_STATEMENTS, |mistake, more| {
        program("", &format!("{mistake};\n  m := 0;\n  n := 0{more}"))
    });
}

#[test]
fn a_mistake_in_a_declaration_is_one_error_and_its_names_still_count() {
    assert_one_error_each(IN_DECLARATIONS, |mistake, more| {
        format!("PROGRAM p;\n{mistake}\nBEGIN\n  x := y{more}\nEND.")
    });
}

#[test]
fn a_mistake_in_a_heading_is_one_error_and_is_never_guessed_at() {
    for (heading, code) in [
        ("FUNCTION f(x, y) : INTEGER", "E0213"),
        ("FUNCTION f(x : INTEGER; y : INTEGER)", "E0213"),
        ("PROCEDURE f(x : INTEGER; y : INTEGER) : INTEGER", "E0213"),
        ("FUNCTION f(INTEGER x, int y) : INTEGER", "E0230"),
    ] {
        let text = program(&format!("{heading}; BEGIN f := x + y END;"), "n := f(1, 2); c := 1");
        assert_eq!((error_codes(&text), fixed(&text)), (vec![code, "E0401"], None), "{heading}");
    }
}

#[test]
fn something_that_cannot_be_a_name_is_reported_only_where_it_is_declared() {
    for (name, code) in [("my sum", "E0231"), ("my-sum", "E0231"), ("2nd", "E0231"), ("to", "E0203"), ("end", "E0203")]
    {
        let statements = format!("{name} := 0; FOR n := 1 TO {name} DO {name} := {name} + a(.{name}.); c := 1");
        let text = program(&format!("{name} : INTEGER;"), &statements);
        assert_eq!((error_codes(&text), fixed(&text)), (vec![code, "E0401"], None), "{name}");
    }
}

#[test]
fn a_fix_that_could_change_the_meaning_is_only_suggested() {
    let in_statements = [
        "WHILE n > 0;\n  n := n - 1",
        "WHILE n > 0 DO -- n;\n  m := 2",
        "n := m // 2",
        "n := t(.1.)(.1.) // a(.1.)",
        "IF n // m = 5 THEN n := 1",
        "n := n // m; (* mean *)\n  m := 1",
        "n := --m",
        "n := m << 1",
        "n := 2 * {m + 1}",
        "n := [m + 1] * 2",
        "WHILE n > 0 DO\n    m := m + n\n    n := n - 1",
        "WHILE n > 0 DO\n  BEGIN\n  m := m + n;\n  n := n - 1",
        "WHILE n > 0 DO\n  m := m + n;\n  n := n - 1\n  END",
        "CALL WRITELN((* nothing *))",
        "n - READI",
        "IF n = 1 THEN\n    IF m = 1 THEN n := 2;\n  ELSE n := 3",
    ];
    let in_declarations = [
        "PROCEDURE q(v : VAR INTEGER); BEGIN END;",
        "PROCEDURE q(v : *INTEGER); BEGIN END;",
        "int f(v : INTEGER); BEGIN f := v END;",
        "INTEGER FUNCTION f; BEGIN f := 1 END;",
        "PROCEDURE q; VAR v = 5; BEGIN v := 1 END;",
        "PROCEDURE q; FORWARD;\nPROCEDURE r; BEGIN END;",
    ];
    let programs = in_statements.map(|it| program("", it)).into_iter().chain(in_declarations.map(|it| program(it, "")));
    let changed = programs.filter(|text| error_codes(text).is_empty() || fixed(text).is_some());
    assert_eq!(changed.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_typing_mistake_is_not_taken_for_a_known_mistake_that_it_resembles() {
    for (declarations, statements, codes) in [
        ("x y : CHAR; (* x y *)", "", &["E0202"][..]),
        ("PROCEDURE q(VRA v : CHAR); BEGIN END; PROCEDURE r(VRA v : CHAR); BEGIN END;", "", &["E0204", "E0204"]),
        ("", "SWITCH n BEGIN CASE 0: m := 0; CASE 1: m := 1; CASE 10: m := 2 END", &["E0226"]),
        ("PROCEDURE q; TYPE array = ARRAY(. 2 .) OF CHAR; BEGIN END;", "", &["E0203"]),
        ("", "REPEAT CALL WRITELN UNTIL n > 1", &["E0225"]),
        ("", "SWITCH n BEGIN CASE 0: m := 0; BREAK\n  CASE 1: m := 1 END", &["E0226"]),
        ("VAR i : CHAR;\nVAR j : CHAR;\nVAR k : CHAR;\nVAR l : CHAR;", "", &["E0211"; 4]),
        ("PROCEDURE q(x : INTEGER; y : INTEGER); BEGIN END;", "CALL q(0 < n)", &["E0221"]),
        ("", "n := ‘a’", &["E0106", "E0401"]),
        ("", "CALL WRITEI(“a”)", &["E0105", "E0401"]),
        ("", "BEGIN CALL WRITELN EDN; n := 1", &["E0204"]),
        ("", "CALL WRITEI -1", &["E0201"]),
        ("PROCEDURE q; CONST INTEGER k = 9; BEGIN n := k END;", "", &["E0234"]),
        ("PROCEDURE q(v INTEGER); BEGIN END;", "", &["E0201"]),
        ("PROCEDURE q(void); BEGIN END;", "CALL q", &["E0213"]),
    ] {
        assert_eq!(error_codes(&program(declarations, statements)), codes, "{declarations} {statements}");
    }
}

#[test]
fn words_of_other_languages_stay_ordinary_names() {
    for word in
        "repeat until switch case default break return div mod and or not downto string float double boolean int uses endif".split(' ')
    {
        let text = |more| {
            format!(
                "PROGRAM p; VAR {word} : INTEGER;\nBEGIN\n  {word} := {word} - 1; IF {word} = {word} THEN {word} := -{word}{more}\nEND."
            )
        };
        assert_eq!(error_codes(&text("")), [""; 0], "{word}");
        assert_eq!(error_codes(&text("\n  CALL WRITELN")), ["E0201"], "{word}");
    }
}

#[test]
fn indentation_finds_the_begin_that_lacks_its_end() {
    let lines = [
        "WHILE n < 9 DO",
        "  BEGIN",
        "    IF n = 1 THEN",
        "      BEGIN",
        "        m := 1;",
        "      END;",
        "    n := n + 1;",
        "  END;",
        "m := 2",
    ];
    for (end, begin) in [(5, 3), (7, 1)] {
        let text = program("", &[&lines[..end], &lines[end + 1..]].concat().join("\n  "));
        let [error] = &errors(&text)[..] else { panic!("{text}") };
        let source = crate::library::source(&text);
        assert_eq!((error.code.as_str(), source.position(error.related[0].span.start).line), ("E0205", begin + 6));
        // Another place for the `END` would give another program, so the fix is only suggested.
        let fix = error.fix.as_ref().unwrap();
        let mut corrected = text.clone();
        corrected.insert_str(fix.edits[0].span.start as usize, &fix.edits[0].text);
        assert_eq!((corrected, fix.certain), (program("", &lines.join("\n  ")), false));
    }
}

#[test]
fn a_repair_never_invents_a_known_mistake() {
    assert!(!error_codes("PROGRAM p; BEGIN FOR i second :D=REA I1 END.").contains(&"E0225"));
}

#[test]
fn a_repair_never_wins_by_having_text_skipped() {
    let messages: Vec<String> =
        errors("PROGRAM p;\n:= '1' TO n DO v := a b c d e f;\nBEGIN END.").into_iter().map(|it| it.message).collect();
    assert!(messages.iter().all(|message| !message.contains("`PROGRAM`")), "{messages:?}");
}

#[test]
fn repairs_always_make_progress() {
    let text = "PROGRAM p;\n:= '1' TO n DO v := v + 1;\n  d :NCTION s : INTEGER;\nVAR t : INTEGER;\n  FUNCTION f : INTEGER;\n  BEGIN\n    \
                IF n = '(' THEN\n      BEGIN\n        n := READC;\n        f := s\n      END\n";
    assert!(errors(text).len() < 12, "{:?}", error_codes(text));
}

#[test]
fn nothing_is_added_inside_an_unclosed_string() {
    assert_eq!(fixed("PROGRAM p; BEGIN CALL WRITEI(1); n := \"text"), None);
}

#[test]
fn panic_mode_takes_over_when_no_small_edit_helps() {
    assert_eq!(error_codes(&program("", "n := ) ) * * ( ( OF;\n  c := 1")), ["E0201", "E0401"]);
    assert_eq!(
        error_codes(&program("", "IF ) ) ) ) THEN BEGIN c := 1 END ELSE n := 'x'")),
        ["E0201", "E0401", "E0401"]
    );
    assert_eq!(error_codes("PROGRAM p; VAR x ) ) ) ); y : CHAR; BEGIN x := 1; y := 1 END."), ["E0201", "E0401"]);
    assert_eq!(error_codes("VAR y : CHAR; BEGIN y := 1 END."), ["E0201", "E0401"]);
}

#[test]
fn an_opener_on_a_line_too_long_for_prose_starts_no_comment() {
    let codes = |words| error_codes(&program("", &format!("n := 1; # {}", "add one ".repeat(words))));
    assert_eq!(codes(100), ["E0108"]);
    assert_eq!(codes(200)[0], "E0101");
}

#[test]
fn two_mistakes_side_by_side_are_each_fixed_in_their_own_place() {
    for (mistakes, corrected) in [
        ("n := READI()\n  CALL WRITEI(n)", "n := READI;\n  CALL WRITEI(n)"),
        ("IF n = 1 THEN n := 2 ELSE:\n    print(0)", "IF n = 1 THEN n := 2 ELSE\n    print(0)"),
        ("IF n = 1 THEN n := 2 ELSE:\n    WRITEI(0)", "IF n = 1 THEN n := 2 ELSE\n    CALL WRITEI(0)"),
    ] {
        assert_eq!(fixed(&program("", mistakes)), Some(program("", corrected)));
    }
    let declared = |semicolon| program(&format!("x : CHAR{semicolon}\ny : CHAR{semicolon}\nz : CHAR{semicolon}"), "");
    assert_eq!(fixed(&declared("")), Some(declared(";")));
}

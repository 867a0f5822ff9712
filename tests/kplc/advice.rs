//! Advice that depends on the names and types at hand, and warnings about layout.

use pretty_assertions::assert_eq;

use crate::library::{errors, program, source};

#[test]
fn the_help_gives_the_kpl_for_what_was_meant() {
    let mut failures = Vec::new();
    for (declarations, statements, kpl) in [
        ("", "print(n + 1)", "`CALL WRITEI(n + 1)`"),
        ("", "CALL print(c)", "`CALL WRITEC(c)`"),
        ("", "writeln(n, c)", "`CALL WRITEI(n); CALL WRITEC(c); CALL WRITELN`"),
        ("", "cout << a(.1.) << endl", "`CALL WRITEI(a(.1.)); CALL WRITELN`"),
        ("", "System.out.println(c)", "`CALL WRITEC(c); CALL WRITELN`"),
        ("", "scanf(\"%d %c\", &n, &c)", "`n := READI; c := READC`"),
        ("", "CALL readln(c)", "`c := READC`"),
        ("", "c := getchar()", "`READC`"),
        ("", "n := int(input())", "`n := READI;`"),
        ("", "m = int(input(\"m? \"))", "`m := READI;`"),
        ("", "n := 0xFF", "`255`"),
        ("", "n := 2e3", "`2000`"),
        ("", "n := 10L", "`10`"),
        ("PROCEDURE q(VAR x : INTEGER); BEGIN END;", "CALL q(&n)", "`VAR`"),
        ("", "int k = m - 1", "`k := m - 1`"),
        ("", "VAR k : INTEGER := 7", "`k := 7`"),
        ("k : CHAR = 'x';", "", "`k : CHAR;`, and write `k := 'x'`"),
        ("", "FOR n := 9 TO m STEP -3 DO m := n", "`n := 9; WHILE n >= m DO BEGIN …; n := n - 3 END`"),
        ("", "FOR n := m DOWNTO 2 DO m := n", "`n := m; WHILE n >= 2 DO BEGIN …; n := n - 1 END`"),
        ("", "FOR (n = 0; n < 9; n++) m := n", "`FOR n := 0 TO 8 DO …`"),
        ("", "FOR (n = 9; n > 0; n--) m := n", "`WHILE`"),
        ("", "FOR n IN range(m):\n    m := n", "`FOR n := 0 TO m - 1 DO …`"),
        ("", "FOR n IN a DO m := n", "`a(.n.)`"),
        ("", "n := a(.1.) := READI", "`a(.1.) := READI; n := a(.1.)`"),
        ("", "a(.1.) := m = 1", "`m := 1; a(.1.) := m`"),
        ("", "n = m = 0", "`m := 0; n := m`"),
        ("", "n := a.size()", "declared with"),
        ("", "n := m * 9.8", "`98` and divide by `10`"),
        ("", "n := 2.0", "`2`"),
        ("", r"c := '\''", "`'''`"),
        ("", "n := 1; ' add the tip\n  m := 2", "`(*`"),
        ("", "WHILE true DO n := 1", "`1 = 1`"),
        ("", "WHILE n > 0 AND m > 0 DO n := 1", "`WHILE going = 1 DO`"),
        ("", "WHILE n > 0 DO BEGIN\n    n := 1\n  ENDWHILE", "plain `END`"),
        ("", "WHILE n > 0 DO\n    n := 1\n  ENDWHILE", "remove it"),
        ("#define top 50", "n := top", "`CONST top = 50;`"),
        ("void show(char x, int y) BEGIN END;", "", "`PROCEDURE show(x : CHAR; y : INTEGER);`"),
        ("PROCEDURE q(x : CHAR; y : CHAR); BEGIN END;", "CALL q(c; c)", "`,`"),
        ("", "IF n > 0 THEN println(n) ELSE n := 1", "`BEGIN CALL WRITEI(n); CALL WRITELN END`"),
        ("", r#"printf("%d\n", n)"#, "`CALL WRITEI(n); CALL WRITELN`"),
        ("", "n, m := m, n + m", "`temp := n + m; n := m; m := temp`"),
        ("", "n := 3m + 1", "`3 * m`"),
        ("FUNCTION Sq(x : INTEGER) : INTEGER; BEGIN Exit(x) END;", "", "`Sq := x`"),
        ("", "IF n > 0 THEN n := m := 0", "`BEGIN m := 0; n := m END`"),
        ("", "FOR int n := 1 TO 2 DO m := n", "remove `int`"),
        ("", "return 0", "remove it"),
        ("", "n := m if m > 0 else 0", "`IF m > 0 THEN n := m ELSE n := 0`"),
        ("", "a(.m.) := (m > 1) ? m - 1 : 7", "`IF m > 1 THEN a(.m.) := m - 1 ELSE a(.m.) := 7`"),
        ("", "n := IF m = 0 THEN 1 ELSE m", "`IF m = 0 THEN n := 1 ELSE n := m`"),
        ("", "CALL WRITEI(m > 1 ? 1 : 2)", "`IF a > b THEN n := a ELSE n := b`"),
        (
            "",
            "IF (n > 1) AND (m > 2) OR (c = 'x') THEN n := 1",
            "`matches := 0; IF n > 1 THEN IF m > 2 THEN matches := 1; IF c = 'x' THEN matches := 1; IF matches = 1 THEN …`",
        ),
        ("", "FOR n := 1 TO 5 DO IF n > 1 AND n < 3 OR n = 5 THEN m := n", "; IF matches = 1 THEN … END`"),
        ("", "FOR n := m > 0 ? 1 : 2 TO 5 DO m := n", "`IF a > b THEN n := a ELSE n := b`"),
        (
            "",
            "WHILE n > 1 OR m > 2 AND m < 5 DO n := 1",
            "`going := 0; IF n > 1 THEN going := 1; IF m > 2 THEN IF m < 5 THEN going := 1`",
        ),
        ("PROCEDURE q(x : INTEGER); BEGIN END;", "n := x", "use the argument of that call"),
        ("", "n := max(a)", "declare this one yourself"),
        ("", "c := ''''", "`'''`"),
        ("", "n := 1.5f", "`15`"),
        ("", "n := 4nm", "`4 * n * m`"),
        ("", "READI(m)", "`m := READI`"),
        ("", "readln(t[n][1])", "`t(.n.)(.1.) := READI`"),
        ("", "writeln('ok', n:4)", "`CALL WRITEC('o'); CALL WRITEC('k'); CALL WRITEI(n); CALL WRITELN`"),
        ("", r#"printf("%d,%c", n, c)"#, "`CALL WRITEI(n); CALL WRITEC(','); CALL WRITEC(c)`"),
        ("", r#"CALL WRITEC("no")"#, "`BEGIN CALL WRITEC('n'); CALL WRITEC('o') END`"),
        ("", "readln", "remove it"),
        ("", "FOR n := 9 DOWNTO 1 STEP 2 DO m := n", "WHILE n >= 1 DO BEGIN …; n := n - 2 END`"),
        ("", "t(.2,100.) := 1", "its own brackets"),
        ("mm : INTEGER;", "m, n := 1, mm", "one `:=` statement for each"),
        ("", "clrscr", "clear the screen"),
        ("", r"WHILE c != '\n' DO c := READC", "`>= ' '`"),
        ("", "IF (n > 0) AND (m != n) THEN n := 1", "`IF n > 0 THEN IF m != n THEN …`"),
        ("", "IF NOT (n < m) THEN n := 1", "`n >= m`"),
        ("", "IF 1 <= n <= m THEN n := 1", "`IF 1 <= n THEN IF n <= m THEN …`"),
        ("", "REPEAT n := n + 1 UNTIL n > m", "…; IF n > m THEN going := 0 END`"),
        ("", "n := m % 10", "`m - m / 10 * 10`"),
        ("", "n := 8 / m ^ 2", "`(m * m)`"),
        ("z : ARRAY(.2..100.) OF CHAR;", "", "`ARRAY(. 101 .)`"),
        ("PROCEDURE q(int &x, char y); BEGIN END;", "", "`(VAR x : INTEGER; y : CHAR)`"),
        ("PROCEDURE q; VAR i : INTEGER; BEGIN END;", "FOR i := 1 TO 2 DO CALL q", "its own loop counter"),
        (
            "FUNCTION f : INTEGER; BEGIN IF n < 2 THEN exit(false); f := 1 END;",
            "",
            "`f := 0` to set the result; that does not leave",
        ),
        ("", "dec(n, 2)", "`n := n - 2`"),
        ("", "c := X", "`'X'`"),
        ("", "FOR n IN 2..m DO CALL WRITELN", "`FOR n := 2 TO m DO …`"),
        ("", "int v[4]", "`v : ARRAY(. 4 .) OF INTEGER`"),
        ("FUNCTION Sq(x : INTEGER) : INTEGER; BEGIN Result := x END;", "", "`Sq := …`"),
        ("FUNCTION Sq(x : INTEGER) : INTEGER; BEGIN Sq(x) := x END;", "", "`Sq := …`"),
        ("FUNCTION Sq(x : INTEGER) : INTEGER; BEGIN RETURN x * x END;", "", "`Sq := x * x`"),
        ("PROCEDURE print(x : INTEGER); BEGIN END;", "print(n)", "`CALL print`"),
    ] {
        let helps: Vec<String> =
            errors(&program(declarations, statements)).into_iter().flat_map(|it| it.help).collect();
        if !matches!(&helps[..], [help] if help.contains(kpl)) {
            failures.push((declarations, statements, helps));
        }
    }
    assert_eq!(failures, []);
}

#[test]
fn a_choice_that_is_not_all_of_a_plain_assignment_gets_an_example() {
    for statement in ["n += m > 0 ? 1 : 2", "n := 1 if m > 0 else 2 if m < 0 else 3"] {
        let found = errors(&program("", statement));
        let helps: Vec<_> = found.iter().filter(|it| it.code.as_str() == "E0229").flat_map(|it| &it.help).collect();
        assert!(!helps.is_empty() && helps.iter().all(|help| help.contains("`IF a > b THEN")), "{helps:?}");
    }
}

#[test]
fn of_two_near_names_the_one_of_the_right_type_is_suggested() {
    for (statement, meant) in [("n := READX", "READI"), ("c := READX", "READC"), ("CALL WRITEX(c)", "WRITEC")] {
        assert!(errors(&program("", statement))[0].message.ends_with(&format!("`{meant}`?")), "{statement}");
    }
}

fn warnings(text: &str) -> Vec<&'static str> {
    let codes: Vec<_> = kplc::check(&source(text)).diagnostics().map(|it| it.code.as_str()).collect();
    codes.into_iter().filter(|code| !["W0501", "W0503"].contains(code)).collect()
}

#[test]
fn layout_draws_a_warning_only_where_it_misleads() {
    for (statements, codes) in [
        ("WHILE n > 0 DO\n    n := 1;\n    m := 1", &["W0509"][..]),
        ("IF n > 0 THEN n := 1;\n                m := 1", &["W0509"]),
        ("IF n > 0 THEN n := 1\n  ELSE\n  \tn := 2;\n  \tm := 1", &["W0509"]),
        ("FOR n := 1 TO 2 DO\n    IF n > 0 THEN\n      m := 1;\n    m := 2", &["W0509"]),
        ("WHILE n > 0 DO\n    n := 1;\n  m := 1", &[]),
        ("WHILE n > 0 DO\n  n := 1;\n  m := 1", &[]),
        ("WHILE n > 0 DO\n    BEGIN n := 1 END;\n    m := 1", &[]),
        ("IF n > 0 THEN n := 1; m := 1", &[]),
        ("IF n > 0 THEN\n    IF m > 0 THEN n := 1\n  ELSE n := 2", &["W0510"]),
        ("IF n > 0 THEN IF m > 0 THEN n := 1\n  ELSE n := 2", &["W0510"]),
        ("IF n > 0 THEN\n    WHILE n > 0 DO\n      IF m > 0 THEN n := 1\n  ELSE n := 2", &["W0510"]),
        ("IF n > 0 THEN\n    IF m > 0 THEN n := 1\n    ELSE n := 2", &[]),
        ("IF n > 0 THEN\n  IF m > 0 THEN n := 1\n  ELSE n := 2", &[]),
        ("IF n > 0 THEN n := 1\n  ELSE IF m > 0 THEN n := 2\n  ELSE n := 3", &[]),
        ("n := 1; (* one\n  m := 2 (* two *)", &["W0511"]),
        ("c := '('; (* one *) (* two (*)", &[]),
    ] {
        assert_eq!(warnings(&program("", statements)), codes, "{statements}");
    }
}

#[test]
fn a_test_of_a_constant_silences_warnings_about_its_value() {
    for (statements, codes) in [
        ("n := 1 / zero; a(.nine.) := 1", &["W0505", "W0504"][..]),
        ("IF zero != 0 THEN n := 1 / zero", &[]),
        ("IF zero = 0 THEN n := 0 ELSE n := 1 / zero", &[]),
        ("WHILE nine < 3 DO a(.nine + 1.) := 1", &[]),
        ("FOR n := 1 TO zero DO n := n / zero", &["W0508"]),
        ("IF nine > 0 THEN n := 1 / zero", &["W0505"]),
        ("IF zero != 0 THEN n := 1; n := 1 / zero", &["W0505"]),
    ] {
        let head = "PROGRAM p; CONST zero = 0; nine = 9; VAR n : INTEGER; a : ARRAY(. 3 .) OF INTEGER;";
        assert_eq!(warnings(&format!("{head} BEGIN {statements} END.")), codes, "{statements}");
    }
}

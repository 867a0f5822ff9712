//! The words of each message, label and help.

use std::fmt::Write;

use crate::library::{errors, program};
use crate::recovery::{IN_DECLARATIONS, IN_STATEMENTS};

/// These draw the messages that the tables of `recovery.rs` do not.
const MORE_STATEMENTS: &[&str] = &[
    "VAR k : INTEGER := 7",
    "int v[4]",
    "n := m << 1",
    "IF n > 0 OR m > 0 THEN n := 1",
    "WHILE true DO n := 1",
    "n := 3m + 1",
    "n := 3,14",
    "n := a.first",
    "n, m := m, n + m",
    "IF n > 0 THEN n, m := 1, 2",
    "IF n > 0 THEN n := m := 0",
    "n := m = 1",
    "m = int(input())",
    "cout << n",
    "System.out.println(n); CALL print(c)",
    "IF n > 0 THEN CALL writeln(n)",
    "FOR (n = 9; n > 0; n--) m := n",
    "FOR n IN a DO m := n",
    "WHILE n > 0 DO BREAK",
    "IF n > 0 THEN n := 1 ELSE: n := 2",
    "CALL WRITEI(&n)",
    "n := 1 +\n  m := 2",
    "n:\n  m := 2",
    "a(.1.)\n  CALL WRITELN",
    "CALL WRITEI(n\n  WHILE n > 0 DO n := 0",
    "CALL\n  CALL WRITELN",
    "CALL WRITEI(n n)",
    "n := @",
    "n := 1 \u{200b}",
    "n := 1 ¿",
    "n := 2.0",
    "n := true",
    "n := abs(m)",
    "c := X",
    "n := c; c := n; IF n = c THEN n := c + a(.c.)",
    "FOR c := 1 TO 2 DO CALL WRITEI(c)",
    "n := a; n := m(.1.); n := t(.1.)",
    "CALL WRITEI; CALL WRITEI(n, m); CALL n; n := WRITELN; n := m(1); READI := 1",
];

const MORE_DECLARATIONS: &[&str] = &[
    "VAR z : ARRAY(. 2, 3 .) OF CHAR;",
    "CONST k =\nVAR z : CHAR;",
    "VAR z : CHAR; CONST k = 1;",
    "FUNCTION f(INTEGER x) : INTEGER; BEGIN f := x END;",
    "FUNCTION f(x) : INTEGER; BEGIN f := x END;",
    "FUNCTION f(x : INTEGER); BEGIN f := x END;",
    "FUNCTION f : void; BEGIN END;",
    "FUNCTION f : ARRAY(. 2 .) OF CHAR; BEGIN END;",
    "FUNCTION f(x : INTEGER) : INTEGER; BEGIN f(x) := x END;",
    "FUNCTION f(x : INTEGER) : INTEGER; BEGIN RETURN x END;",
    "PROCEDURE q : INTEGER; BEGIN END;",
    "PROCEDURE q(x : CHAR, y : CHAR); BEGIN CALL q(x; y) END;",
    "void show(char x) BEGIN END;",
    "CONST k = 1; k = 2; PROCEDURE q(VAR v : INTEGER); BEGIN k := 1; CALL q(k); CALL q(1) END;",
];

const PROGRAMS: &[&str] = &[
    "PROGRAM p(input, output); BEGIN END.",
    "PROGRAM my first; BEGIN END.",
    "PROGRAM p;\nint main() BEGIN END.",
    "PROGRAM p; BEGIN END.\nPROCEDURE q; BEGIN END;",
    "PROGRAM p; PROCEDURE q; BEGIN END;",
    "PROGRAM p; BEGIN END",
    "PROGRAM p; BEGIN CALL WRITEI(1 *",
    "BEGIN END.",
    "PROGRAM;\nCALL WRITELN",
];

fn all_wording() -> String {
    let statements = IN_STATEMENTS.iter().map(|case| case.0).chain(MORE_STATEMENTS.iter().copied());
    let declarations = IN_DECLARATIONS.iter().map(|case| case.0).chain(MORE_DECLARATIONS.iter().copied());
    let cases = statements
        .map(|mistake| (mistake, program("", &format!("{mistake};\n  m := 0"))))
        .chain(declarations.map(|mistake| (mistake, format!("PROGRAM p;\n{mistake}\nBEGIN\nEND."))))
        .chain(PROGRAMS.iter().map(|&text| (text, text.to_owned())));
    let mut shown = String::new();
    for (mistake, text) in cases {
        writeln!(shown, "{}", mistake.replace('\n', "\\n")).unwrap();
        for error in errors(&text) {
            writeln!(shown, "    {}: {}", error.code, error.message).unwrap();
            let labels = error.related.iter().map(|label| &label.message);
            for label in [&error.label].into_iter().chain(labels).filter(|label| !label.is_empty()) {
                writeln!(shown, "        label: {label}").unwrap();
            }
            if let Some(help) = error.help {
                writeln!(shown, "        help: {help}").unwrap();
            }
        }
    }
    shown
}

#[test]
fn the_words_for_each_mistake() {
    insta::assert_snapshot!(all_wording());
}

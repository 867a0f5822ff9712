//! The words of each message, label and help.

use std::fmt::Write;

use kplc::{Diagnostic, Language};

use crate::library::{errors, program, source};
use crate::recovery::{IN_DECLARATIONS, IN_STATEMENTS};
use crate::run::repository;

/// These draw the messages that the tables of `recovery.rs` do not.
const MORE_STATEMENTS: &[&str] = &[
    "VAR k : INTEGER := 7",
    "int v[4]",
    "n := m << 1",
    "n := m % (-m * -1)",
    "n := m ^ n",
    "IF NOT n THEN n := 1",
    "IF n > 0 AND m THEN n := 1",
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
    "a(.1.)\n  WHILE n > 0 DO n := 1",
    "CALL WRITEI(n\n  WHILE n > 0 DO n := 0",
    "CALL\n  CALL WRITELN",
    "CALL WRITEI(n n)",
    "n := @",
    "n := 1 \u{200b}",
    "n := 1 ¿",
    "n := 2.0",
    "n := true",
    "n := abs(m)",
    "IF n > 0 AND m > 0 OR n = m THEN n := 1",
    "c := X",
    "n := 0; c := 'a'; n := c; c := n; IF n = c THEN n := c + a(.c.)",
    "c := 'a'; FOR c := 1 TO 2 DO CALL WRITEI(c)",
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
    "FUNCTION f : INTEGER; BEGIN IF 1 = 2 THEN RETURN 0; f := 1 END;",
    "FUNCTION f : INTEGER; BEGIN WHILE 1 = 2 DO exit(true) END;",
    "PROCEDURE q; BEGIN RETURN END;",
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
    "PROGRAM p; VAR a : ARRAY(.3.) OF CHAR; BEGIN\n a(.1.)\nEND.",
    "VAR n : CHAR;\nCALL WRITELN",
];

/// Each mistake, and a program that has it.
fn cases() -> impl Iterator<Item = (&'static str, String)> {
    let statements = IN_STATEMENTS.iter().map(|case| case.0).chain(MORE_STATEMENTS.iter().copied());
    let declarations = IN_DECLARATIONS.iter().map(|case| case.0).chain(MORE_DECLARATIONS.iter().copied());
    statements
        .map(|mistake| (mistake, program("", &format!("{mistake};\n  m := 0"))))
        .chain(declarations.map(|mistake| (mistake, format!("PROGRAM p;\n{mistake}\nBEGIN\nEND."))))
        .chain(PROGRAMS.iter().map(|&text| (text, text.to_owned())))
}

fn all_wording() -> String {
    let mut shown = String::new();
    for (mistake, text) in cases() {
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

#[test]
fn every_known_mistake_is_in_that_snapshot() {
    let shown = all_wording();
    let mut unseen = Vec::new();
    for file in ["declarations", "expressions", "statements"] {
        let entries = std::fs::read_to_string(repository().join(format!("messages/en/{file}.txt"))).unwrap();
        // The checker always has better advice than this entry's.
        for entry in entries.split("\n[").skip(1).filter(|entry| !entry.starts_with("ForeignInputOutput]")) {
            let templates =
                entry.lines().filter_map(|line| line.strip_prefix("text = ").or(line.strip_prefix("help = ")));
            let mut literals = templates.flat_map(|template| template.split(['{', '}']).step_by(2));
            if !literals.all(|literal| shown.contains(literal)) {
                unseen.push(entry.to_owned());
            }
        }
    }
    assert_eq!(unseen, [""; 0]);
}

#[test]
fn a_diagnostic_keeps_its_code_places_and_fix_in_every_language() {
    let facts = |it: &Diagnostic| (it.code, it.span, it.related.len(), it.help.is_some(), it.fix.clone());
    for error in IN_STATEMENTS.iter().flat_map(|case| errors(&program("", case.0))) {
        for language in Language::all() {
            let translated = error.in_language(language);
            assert_eq!(facts(&translated), facts(&error));
            assert_eq!(translated.in_language(Language::ENGLISH), error);
        }
    }
    assert_eq!((Language::find("EN"), Language::find("xx")), (Some(Language::default()), None));
}

#[test]
fn every_statement_that_a_help_shows_parses() {
    let (mut shown, mut failures) = (0, Vec::new());
    for help in cases().flat_map(|(_, text)| errors(&text)).filter_map(|error| error.help) {
        for kpl in help.split('`').skip(1).step_by(2) {
            let is_statement = ["CALL ", "BEGIN ", "IF ", "WHILE ", "FOR "].iter().any(|start| kpl.starts_with(start));
            if is_statement || kpl.contains(" := ") {
                let statement = kpl.replace(":= …", ":= 0").replace('…', "");
                shown += 1;
                let text = if kpl.starts_with("FUNCTION ") { program(kpl, "") } else { program("", &statement) };
                if !kplc::parse(&source(&text)).is_valid() {
                    failures.push(kpl.to_owned());
                }
            }
        }
    }
    assert_eq!(failures, [""; 0]);
    assert!(shown > 60, "{shown}");
}

//! Feedback leads students to the fault in their own compiler.

use super::{CORRECT, Class};
use crate::run::{kplc_in, repository};

#[test]
fn a_program_of_ones_own_shows_the_first_difference() {
    let class = Class::new(&["<= scanned as <"]);
    class.write("mine.kpl", "a <= b");
    let feedback = class.run("scanner", &["--program", "mine.kpl"]).stdout;
    assert!(feedback.contains("  expected: 1-3:SB_LE\n  actual:   1-3:SB_LT\n     1 | a <= b\n"), "{feedback}");
    let missing = Class::new(&[CORRECT]).run("scanner", &["--program", "absent.kpl"]);
    assert!(missing.code == 2 && missing.stderr.contains("absent.kpl"), "{}", missing.transcript());
}

#[test]
fn a_twin_is_not_shown_under_the_name_of_its_example() {
    let class = Class::new(&["no ELSE"]);
    class.write("suite/example1.kpl", "PROGRAM p; BEGIN IF 1 = 1 CALL p ELSE END.");
    class.write("suite/twin1.kpl", "PROGRAM p; BEGIN IF 1 = 1 THEN CALL p ELSE END.");
    class.write("suite/index.csv", "case,tests\n1,missing THEN\n");
    for (program, result) in [("example1", "result1"), ("twin1", "twin1")] {
        let printed = kplc_in(class.root.path(), &["lab", "parser", &format!("suite/{program}.kpl")]).stdout;
        class.write(&format!("suite/{result}.txt"), printed);
    }
    let feedback = class.run("parser", &["--suite", "suite"]).stdout;
    assert!(
        feedback.contains("  twin of example1: a valid program\n") && !feedback.contains("missing THEN"),
        "{feedback}"
    );
}

#[test]
fn wrong_output_in_the_code_lab_shows_the_listing() {
    let class = Class::new(&["> acts as >="]);
    class.write("mine.kpl", "PROGRAM p; BEGIN IF 1 > 1 THEN CALL WRITEI(7) END.");
    let feedback = class.run("code", &["--program", "mine.kpl"]).stdout;
    assert!(feedback.contains("  its code:\n     0:  J 1\n") && feedback.contains("     4:  GE\n"), "{feedback}");
}

/// It reads one character, and crashes on a digit in one of two places, or loops on a letter.
const FAULTY_SCANNER: &str = "#include <stdio.h>
int *TK_IDENT;
int store(int value) { return *TK_IDENT = value; }
int next(FILE *file) { return getc(file); }
int main(int count, char **arguments) {
    FILE *file = fopen(arguments[1], \"r\");
    int first = next(file);
    if (first == '1') store(first);
    if (first == '2') return TK_IDENT[first];
    while (next(file) != ';') {}
}
";

#[test]
#[ignore = "needs GCC 12 or later"]
fn crashes_and_hangs_are_grouped_by_their_line_of_c() {
    let class = Class::new(&[]);
    class.write("student/scanner.c", FAULTY_SCANNER);
    let mut arguments = vec!["grade", "compilers", "scanner", "student", "--timeout", "0.5"];
    for program in ["1", "11", "2", "a"] {
        class.write(program, program);
        arguments.extend(["--program", program]);
    }
    let feedback = kplc_in(class.root.path(), &arguments).stdout;
    for part in [
        "crashes (scanner.c:3 in store): -2 in 2 cases",
        "a null or invalid pointer is used here\n    called from scanner.c:8 in main",
        "crashes (scanner.c:9 in main): -1 in 1 case",
        "hangs (scanner.c:10 in main): -1 in 1 case",
    ] {
        assert!(feedback.contains(part), "{part}\n{feedback}");
    }
}

#[test]
fn right_output_is_not_taken_for_an_echo_or_an_error() {
    let class = Class::new(&[CORRECT]);
    class.write(
        "mine.kpl",
        "Program p;\nVar x : Integer;\nBegin Call WriteI(1); Call WriteI(-3); Call WriteC(':') End.\n    ",
    );
    for stage in ["scopes", "code"] {
        assert_eq!(class.run(stage, &["--program", "mine.kpl"]).transcript(), "correct: 1/1\n--- stderr\n--- exit 0\n");
    }
}

#[test]
#[ignore = "needs a C compiler"]
fn the_sessions_in_the_manual_are_real() {
    let (manual, class) = (repository().join("docs/grading.md"), repository().join("kpl-examples/class"));
    let manual = std::fs::read_to_string(manual).unwrap();
    let sessions: Vec<&str> = manual.split("```console\n$ kplc ").skip(1).collect();
    for session in &sessions {
        let (command, shown) = session.split("```").next().unwrap().split_once('\n').unwrap();
        let run = kplc_in(&class, &command.split(' ').collect::<Vec<_>>());
        // Whether there is a line about the sandbox depends on the system.
        let notes = run.stderr.lines().filter(|line| !line.contains("sandbox"));
        assert_eq!(shown.lines().collect::<Vec<_>>(), notes.chain(run.stdout.lines()).collect::<Vec<_>>(), "{command}");
    }
    assert_eq!(sessions.len(), 3);
}

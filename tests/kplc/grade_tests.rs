//! A rubric's `[[test]]`: grading programs by what they do.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::files::folder_with;
use crate::run::{Run, kplc_in, repository};

const QUOTIENT: &str = "PROGRAM p;\nBEGIN\n  CALL WRITEI(READI / READI)\nEND.";
/// Copies its input up to a `.`.
const ECHO: &str =
    "PROGRAM p; VAR c : CHAR; BEGIN c := READC; WHILE c != '.' DO BEGIN CALL WRITEC(c); c := READC END END.";

/// The rubric lies in `teacher`, and the submission is `student`.
fn grade(rubric: &str, files: &[(&str, &[u8])]) -> Run {
    let root = folder_with(&[&[("teacher/r.toml", rubric.as_bytes())], files].concat());
    kplc_in(root.path(), &["grade", "programs", "--rubric", "teacher/r.toml", "--format", "json", "student"])
}

/// The feedback on each test, which is empty exactly if it earned its points.
fn feedback(run: &Run) -> Vec<String> {
    let marks = run.json()["submissions"][0]["tests"].as_array().unwrap().clone();
    let output = |mark: &Value| {
        assert_eq!(mark["output"] == "", mark["score"] == mark["max_score"], "{mark}");
        mark["output"].as_str().unwrap().to_owned()
    };
    marks.iter().filter(|mark| mark["name"].as_str().unwrap().contains("test")).map(output).collect()
}

fn outcome(test: &str, program: &str) -> String {
    feedback(&grade(&format!("[[test]]\npoints = 1\n{test}"), &[("student/a.kpl", program.as_bytes())])).remove(0)
}

#[test]
fn the_manuals_session_is_real() {
    let manual = fs::read_to_string(repository().join("docs/rubrics.md")).unwrap();
    let sessions: Vec<&str> = manual.split("```console\n$ kplc ").skip(1).collect();
    for session in &sessions {
        let (command, shown) = session.split("```").next().unwrap().split_once('\n').unwrap();
        let command = command.replace("programs/*", "programs/student-a programs/student-b programs/student-c");
        let run = kplc_in(&repository().join("kpl-examples/class"), &command.split(' ').collect::<Vec<_>>());
        assert_eq!(run.stdout + &run.stderr, shown);
    }
    assert!(sessions.len() > 1);
}

#[test]
fn each_comparison_forgives_what_it_says() {
    let passes = |compare: &str, printed: &str| {
        outcome(&format!("{compare}\noutput = \"1 2\\n3\\n\"\ninput = \"{printed}.\""), ECHO).is_empty()
    };
    let printed =
        [r"1 2\n3\n", r"1 2 \t\n3", r"1 2\n3\n\n \n", r" 1 2\n3", r"1 2 3", r"\n1 2\n3", "123", r"1 2\n3\n4", ""];
    assert_eq!(printed.map(|it| passes("", it)), [true, true, true, false, false, false, false, false, false]);
    assert_eq!(
        printed.map(|it| passes("compare = 'words'", it)),
        [true, true, true, true, true, true, false, false, false]
    );
    assert_eq!(printed.iter().filter(|it| passes("compare = 'exact'", it)).collect::<Vec<_>>(), [&printed[0]]);
}

#[test]
fn feedback_shows_the_input_and_the_first_difference_or_the_error() {
    let long = "x".repeat(300);
    let shown = [
        outcome("input = \"a\\n\\u001bb\\nc.\"\noutput = \"a\\nB\"", ECHO),
        outcome(&format!("input = '{long}a.'\noutput = '{long}b'"), ECHO),
        outcome("input = 'a.'\noutput = \"a\\n\"\ncompare = 'exact'", ECHO),
        outcome("output = '1'", "PROGRAM p; BEGIN END."),
        outcome("input = '7 0'\noutput = ''", QUOTIENT),
        outcome("output = ''\nmax_steps = 500", "PROGRAM p; BEGIN WHILE 0 = 0 DO CALL WRITELN END."),
        outcome("output = ''", "PROGRAM p; BEGIN n := 1 END."),
    ];
    insta::assert_snapshot!(shown.join("\n---\n"));
}

#[test]
fn a_hidden_test_gives_no_value_away() {
    let index = "PROGRAM p; VAR a : ARRAY(. 3 .) OF INTEGER; BEGIN a(. READI .) := 1 END.";
    let hidden = "hidden = true\ninput = '7777 1'\noutput = '5555'";
    assert_eq!(outcome(hidden, QUOTIENT), "wrong output on a hidden input");
    assert_eq!(outcome(hidden, index), "run-time error E0802 on a hidden input: an index is out of range");
}

#[test]
fn files_and_the_solution_are_found_beside_the_rubric() {
    let rubric = "files = ['echo.kpl', 'last.kpl']\n[run]\nindex_base = 1\nsolution = 'last.kpl'\n\
                  [[test]]\nfile = 'echo.kpl'\ninput_file = 'cases/1.in'\noutput_file = 'cases/1.out'\ncompare = 'exact'\npoints = 1\n\
                  [[test]]\nfile = 'last.kpl'\ninput = '9'\npoints = 1";
    let last = "PROGRAM p; VAR a : ARRAY(. 3 .) OF INTEGER; BEGIN a(. 3 .) := READI; CALL WRITEI(a(. 3 .)) END.";
    let outcomes = |handed_in: &str| {
        let files: [(&str, &[u8]); 5] = [
            ("teacher/cases/1.in", b"\xEF\xBB\xBFa\r\nb."),
            ("teacher/cases/1.out", b"\xFF\xFEa\0\r\0\n\0b\0"),
            ("teacher/last.kpl", last.as_bytes()),
            ("student/echo.kpl", ECHO.as_bytes()),
            ("student/last.kpl", handed_in.as_bytes()),
        ];
        feedback(&grade(rubric, &files))
    };
    assert_eq!(outcomes(last), ["", ""]);
    assert!(outcomes(&last.replace("READI", "8"))[1].ends_with("expected: 9\nactual:   8"));
}

#[test]
fn a_grader_does_not_guess_which_program_to_run() {
    let run =
        grade("[[test]]\noutput = ''\npoints = 1", &["student/a.kpl", "student/b.kpl"].map(|it| (it, ECHO.as_bytes())));
    assert!(run.json()["submissions"][0]["problem"].as_str().unwrap().contains("several programs"));
    assert!(feedback(&run)[0].contains("`files`"));
}

#[test]
fn a_faulty_test_stops_the_grading() {
    let cases = [
        ("", "exactly one of"),
        ("output = ''\nsolution = 'quotient.kpl'", "exactly one of"),
        ("output = 42", "goes in quotes"),
        ("output = ''\ninput = ''\ninput_file = 'a'", "not both"),
        ("output_file = 'absent'", "`absent`: cannot read"),
        (r#"output_file = "tests\t1.out""#, "write `/` in paths"),
        (r#"solution = "tests\power.kpl""#, "write `/` in paths"),
        ("output = ''\nmax_steps = 0", "1 step or more"),
        ("output = ''\nfile = 'a.kpl'", "not among"),
        ("output = ''\n[run]\nindex_base = 2", "at 0 or at 1"),
        ("output = ''\nname = 'a'\n[[test]]\nname = 'a'\noutput = ''\npoints = 1", "the same name"),
        ("solution = 'r.toml'", "the solution has an error"),
        ("solution = 'quotient.kpl'\ninput = '1 0'", "division by zero"),
        ("solution = 'quotient.kpl'\ninput = '1 1'\nmax_steps = 2", "the solution fails this test"),
    ];
    for (test, cause) in cases {
        let files = ["teacher/quotient.kpl", "student/a.kpl"].map(|name| (name, QUOTIENT.as_bytes()));
        let run = grade(&format!("[[test]]\npoints = 1\n{test}"), &files);
        assert!(run.code == 2 && run.stdout.is_empty() && run.stderr.contains(cause), "{}", run.transcript());
    }
}

#[test]
fn an_empty_rubric_draws_a_warning_and_still_grades() {
    let warns = |rubric| {
        let run = grade(rubric, &[("student/a.kpl", QUOTIENT.as_bytes())]);
        assert_eq!((run.code, &run.json()["submissions"][0]["score"]), (0, &10.into()));
        run.stderr.contains("W0702")
    };
    assert_eq!(["", "# to do\n", "files = []", "files = ['a.kpl']"].map(warns), [true, true, true, false]);
}

#[test]
fn a_legacy_code_page_is_refused_only_in_a_name() {
    let exit_code = |line: &[u8]| {
        let rubric = [b"[[test]]\npoints = 1\noutput = ''\n", line].concat();
        grade("", &[("teacher/r.toml", &rubric), ("student/a.kpl", ECHO.as_bytes())]).code
    };
    assert_eq!([&b"# b\xe0i 1"[..], b"name = 'b\xe0i 1'", "name = 'bài 1'".as_bytes()].map(exit_code), [0, 2, 0]);
}

#[test]
fn the_examples_in_the_manual_of_rubrics_are_real() {
    use crate::manual::fenced;
    use crate::run::{kplc_in, repository};

    let page = std::fs::read_to_string(repository().join("docs/rubrics.md")).unwrap();
    let class = repository().join("kpl-examples/class");
    let lines = |text: &str| text.trim_end().lines().map(|line| line.trim_end().to_owned()).collect::<Vec<_>>();
    let sessions = fenced(&page, "console");
    for session in &sessions {
        let (command, shown) = session.strip_prefix("$ kplc ").unwrap().split_once('\n').unwrap();
        let command = command.replace("programs/*", "programs/student-a programs/student-b programs/student-c");
        let run = kplc_in(&class, &command.split(' ').collect::<Vec<_>>());
        assert_eq!(lines(shown), lines(&(run.stdout + &run.stderr)), "kplc {command}");
    }
    assert_eq!(sessions.len(), 2);

    let [rubric, tests] = fenced(&page, "toml")[..] else { panic!("the page shows two rubrics") };
    assert_eq!(lines(tests), lines(&std::fs::read_to_string(class.join("tests.toml")).unwrap()));
    let folder = crate::files::folder_with(&[("rubric.toml", rubric.as_bytes())]);
    let student = class.join("programs/student-a");
    let run = kplc_in(folder.path(), &["grade", "programs", "--rubric", "rubric.toml", student.to_str().unwrap()]);
    assert_eq!((run.stdout.trim_end(), run.stderr.as_str()), ("student-a: 8/8", ""));
}

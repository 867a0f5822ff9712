//! Deep nesting is refused; long lists and chains are not.

use kplc::MAX_NESTING;
use pretty_assertions::assert_eq;

use crate::library::{error_codes, program};
use crate::run::{kplc_in, kplc_with_input};

pub fn nested_programs(depth: usize) -> Vec<String> {
    let nest = |open: &str, middle: &str, close: &str| [&open.repeat(depth), middle, &close.repeat(depth)].concat();
    let function = "FUNCTION f(x : INTEGER) : INTEGER; BEGIN END;";
    let values = [nest("(1 + 2 * ", "1", ")"), nest("a(.", "1", ".)"), nest("f(-", "1", ")")];
    let statements =
        [nest("BEGIN ", "", " END"), nest("IF n = 1 THEN ELSE ", "", ""), nest("FOR n := 1 TO 2 DO ", "", "")];
    let declarations =
        [nest("PROCEDURE q; ", "", "BEGIN END;"), format!("z : {};", nest("ARRAY(.1.) OF ", "CHAR", ""))];
    let statements = values.map(|value| format!("n := {value}")).into_iter().chain(statements);
    statements.map(|statement| program(function, &statement)).chain(declarations.map(|it| program(&it, ""))).collect()
}

#[test]
fn nesting_is_accepted_up_to_the_limit_even_on_a_small_stack() {
    let check = || {
        for (depth, codes) in [(MAX_NESTING, &[][..]), (MAX_NESTING + 1, &["E0207"]), (20 * MAX_NESTING, &["E0207"])] {
            for text in nested_programs(depth) {
                assert_eq!(error_codes(&text), codes, "{depth}: {}", &text[100..300]);
            }
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn the_deepest_programs_print() {
    for text in nested_programs(MAX_NESTING) {
        for command in
            [&["ast", "--format", "json", "-"][..], &["ast", "--format", "svg", "-"], &["lab", "frames", "-"]]
        {
            assert_eq!(kplc_with_input(command, &text).code, 0, "{command:?}");
        }
    }
}

#[test]
fn deeply_nested_constructs_of_other_languages_are_errors_and_cost_no_stack() {
    for (start, repeated) in [("", "REPEAT "), ("", "SWITCH n BEGIN CASE 1: "), ("IF ", "NOT "), ("n := ", "n ? 1 : ")]
    {
        let codes = error_codes(&program("", &format!("{start}{} n", repeated.repeat(2 * MAX_NESTING))));
        assert_eq!(codes.first().map(|code| &code[..3]), Some("E02"), "{repeated}");
    }
}

#[test]
fn a_long_sum_is_one_flat_node() {
    const TERMS: usize = 300_000;
    let text = program("", &format!("n := 1{}", " + 1".repeat(TERMS - 1)));
    assert_eq!(error_codes(&text), [""; 0]);
    let tree = kplc_with_input(&["ast", "-"], &text).stdout;
    assert_eq!(tree.matches("Number 1\n").count(), TERMS);
    assert!(tree.len() < 50 * TERMS);
}

#[test]
fn a_long_run_of_comments_costs_no_stack() {
    let comments = "(* a *)\n(**)".repeat(200_000);
    assert_eq!(error_codes(&program(&comments, "")), [""; 0]);
    assert_eq!(error_codes(&format!("PROGRAM p; BEGIN END. {comments} (* open")), ["E0102"]);
}

#[test]
fn many_errors_on_one_line_are_counted_and_cut() {
    let run = kplc_with_input(
        &["check", "--max-errors", "3", "-"],
        program("", &"c := 1; ".repeat(50_000)).replace("n : INTEGER; m", "m"),
    );
    assert!(run.stdout.contains("this happens 3 times, on line 6"), "{}", run.stdout);
    assert!(run.stdout.len() < 5000);
    assert!(run.stderr.starts_with("<stdin>: 49997 more diagnostics not shown"), "{}", run.stderr);
}

#[test]
fn a_file_over_the_size_limit_is_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::File::create(folder.path().join("big.kpl")).unwrap().set_len(kplc::MAX_FILE_SIZE as u64 + 1).unwrap();
    let run = kplc_in(folder.path(), &["check", "--format", "short", "big.kpl"]);
    assert_eq!(
        (run.code, run.stdout.as_str()),
        (2, "big.kpl:1:1: error[E0002]: this file is larger than the limit of 256 MiB\n")
    );
}

#[test]
fn checking_stops_after_100_000_errors_unless_more_are_asked_for() {
    let text = program("", &"n := 1.5;\n".repeat(100_010));
    let run = kplc_with_input(&["check", "--format", "short", "--max-errors", "2", "-"], &text);
    let last = run.stdout.lines().last().unwrap();
    assert!(last.ends_with("error[E0208]: checking stopped here, after 100000 errors"), "{}", run.stdout);
    let run = kplc_with_input(&["check", "--format", "short", "--max-errors", "0", "-"], &text);
    assert_eq!((run.stdout.contains("E0208"), run.stdout.matches("E0109").count()), (false, 100_010));
    assert_eq!(error_codes(&program("", &"c := 1; ".repeat(100_010)))[99_999..], ["E0401", "E0208"]);
}

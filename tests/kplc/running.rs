//! Programs run from their source: what they do, and what stops them.

use std::fs;
use std::io::{Read, Write};
use std::process::Stdio;

use kplc::{Code, Execution, IndexBase, Limits, MAX_NESTING};
use pretty_assertions::assert_eq;

use crate::library::{program, programs_in, source};
use crate::run::{command, finish, kplc, kplc_with_input, repository};

fn run_with(text: &str, input: &str, index_base: IndexBase, limits: Limits) -> Execution {
    kplc::compile(&source(text), index_base).unwrap().run(input.as_bytes(), limits)
}

/// The output, and the error's message if there is one.
fn outcome(declarations: &str, statements: &str, input: &str) -> String {
    let limits = Limits::default().with_steps(10_000_000).with_stack(2_000_000);
    let run = run_with(&program(declarations, statements), input, IndexBase::Zero, limits);
    let error = run.error.map(|error| format!("<{}>", error.diagnostic.message));
    String::from_utf8_lossy(&run.output).into_owned() + &error.unwrap_or_default()
}

#[test]
fn every_example_writes_what_is_expected_from_its_source_and_from_its_binary() {
    let folder = tempfile::tempdir().unwrap();
    let binary = folder.path().join("example.bin");
    let examples = programs_in("kpl-examples");
    for path in &examples {
        let beside =
            |ending| repository().join("kpl-examples/runs").join(path.with_extension(ending).file_name().unwrap());
        let (input, expected) =
            (fs::read(beside("in")).unwrap_or_default(), fs::read_to_string(beside("out")).unwrap());
        let (path, binary) = (path.to_str().unwrap(), binary.to_str().unwrap());
        assert_eq!(kplc(&["build", path, "-o", binary]).code, 0);
        for command in [&["run", path][..], &["run", "--binary", binary]] {
            let run = kplc_with_input(command, &input);
            assert_eq!((run.code, &*run.stdout, &*run.stderr), (0, &*expected, ""), "{path}");
        }
    }
    assert!(examples.len() > 10);
}

#[test]
fn the_examples_that_crash_say_why() {
    let run = |path: &std::path::PathBuf| {
        let path = format!("kpl-examples/crashes/{}", path.file_name().unwrap().display());
        kplc(&["run", &path, "--max-stack", "100000"]).transcript()
    };
    insta::assert_snapshot!(programs_in("kpl-examples/crashes").iter().map(run).collect::<String>());
    assert_eq!(kplc(&["run", "kpl-examples/crashes/squares.kpl", "--index-base", "1"]).stdout, "25");
}

#[test]
fn arithmetic_wraps_and_rounds_towards_zero() {
    for (expression, value) in [
        ("2147483647 + 1", "-2147483648"),
        ("(0 - 2147483647 - 1) / (0 - 1)", "-2147483648"),
        ("65536 * 65536", "0"),
        ("(0 - 7) / 2", "-3"),
        ("7 / (0 - 2)", "-3"),
        ("-2 + 5", "3"),
        ("20 - 5 - 3 * 4 / 6", "13"),
    ] {
        assert_eq!(outcome("", &format!("CALL WRITEI({expression})"), ""), value, "{expression}");
    }
}

#[test]
fn a_for_loop_works_out_its_last_value_before_every_round() {
    assert_eq!(outcome("", "m := 9; FOR n := 1 TO m DO m := m - 1; CALL WRITEI(n); CALL WRITEI(m)", ""), "64");
}

#[test]
fn variables_and_results_start_at_zero_in_every_call() {
    let routine = "FUNCTION f : INTEGER; VAR x : INTEGER; b : ARRAY(. 9 .) OF INTEGER;
        BEGIN CALL WRITEI(x + b(.8.)); x := 5; b(.8.) := 6; IF n = 1 THEN f := 7 END;";
    assert_eq!(outcome(routine, "FOR n := 1 TO 2 DO CALL WRITEI(f)", ""), "0700");
}

#[test]
fn input_is_read_as_on_the_course_machine_or_refused() {
    let echo = "CALL WRITEI(READI); CALL WRITEC(READC); CALL WRITEI(READI)";
    for (input, expected) in [
        (" \t\r\n+12x-0034", "12x-34"),
        ("\u{feff}1\n-2147483648", "1\n-2147483648"),
        ("1", "1<the input ended where a character was expected>"),
        ("1 \n ", "1 <the input ended where a number was expected>"),
        ("1 two 3", "1 <the input has `two` where a number was expected>"),
        ("- 1", "<the input has `-` where a number was expected>"),
        ("\x1b[2J", "<the input has `␛[2J` where a number was expected>"),
        ("2147483648", "<the number `2147483648` in the input does not fit in an `INTEGER`>"),
    ] {
        assert_eq!(outcome("", echo, input), expected, "{input:?}");
    }
}

#[test]
fn input_that_is_marked_as_utf16_is_read_as_its_text() {
    let source = source(&program("", "CALL WRITEI(READI); FOR n := 1 TO 4 DO CALL WRITEC(READC); CALL WRITEI(READI)"));
    let program = kplc::compile(&source, IndexBase::Zero).unwrap();
    for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
        let input: Vec<u8> = "\u{feff}12xố -34\r\n".encode_utf16().flat_map(bytes_of).collect();
        assert_eq!(program.run(&input, Limits::default()).output, "12xố-34".as_bytes());
    }
}

#[test]
fn each_dimension_is_checked() {
    for (statement, base, expected) in [
        ("n := a(.READI.)", IndexBase::Zero, "the index 9 is outside `a`, which runs from 0 to 8"),
        ("n := 0 * a(.-READI.)", IndexBase::Zero, "the index -9 is outside `a`, which runs from 0 to 8"),
        ("t(.0.)(.READI.) := 1", IndexBase::Zero, "the index 9 is outside dimension 2 of `t`, which runs from 0 to 8"),
        ("t(.m.)(.READI.) := 1", IndexBase::One, "the index 0 is outside dimension 1 of `t`, which runs from 1 to 9"),
    ] {
        let error = run_with(&program("", statement), "9", base, Limits::default()).error.unwrap().diagnostic;
        assert_eq!(error.message, expected);
        assert!(error.help.unwrap().contains("--index-base"));
    }
}

#[test]
fn recursion_goes_100_000_deep() {
    let routine = "FUNCTION f(x : INTEGER) : INTEGER; BEGIN IF x > 0 THEN f := 1 + f(x - 1) END;";
    assert_eq!(outcome(routine, "CALL WRITEI(f(100000))", ""), "100000");
}

#[test]
fn endless_recursion_is_blamed_even_beside_a_large_array() {
    let stopped = outcome("big : ARRAY(. 1500000 .) OF CHAR; PROCEDURE q; BEGIN CALL q END;", "CALL q", "");
    assert!(stopped.ends_with("calls of `q` have not returned>"), "{stopped}");
}

#[test]
fn each_limit_stops_a_run_and_keeps_its_output() {
    let stop = |declarations, statements, options: &[&str]| {
        let text = format!("PROGRAM p;\n{declarations}\nBEGIN\n  CALL WRITEI(1); {statements}\nEND.");
        kplc_with_input(&[&["run", "-"], options].concat(), text).transcript()
    };
    let huge = "PROCEDURE q(VAR c : CHAR); VAR a : ARRAY(. 2000000000 .) OF CHAR; BEGIN a(.0.) := c; c := a(.1.) END;";
    insta::assert_snapshot!(
        stop("", "WHILE 1 = 1 DO BEGIN END", &["--max-steps", "1000"])
            + &stop("", "WHILE 1 = 1 DO CALL WRITEI(234)", &["--max-output", "5"])
            + &stop(&format!("VAR z : CHAR;\n{huge}"), "z := 'z'; CALL q(z); CALL WRITEC(z)", &[])
    );
}

#[test]
fn a_run_takes_exactly_its_steps_and_clearing_is_not_free() {
    let steps = |length: usize, limit| {
        let text = format!("PROGRAM p; VAR a : ARRAY(.{length}.) OF CHAR; BEGIN CALL WRITELN END.");
        let run = run_with(&text, "", IndexBase::Zero, Limits::default().with_steps(limit));
        run.error.is_none().then_some(run.steps)
    };
    assert_eq!([steps(15, 4), steps(15, 3), steps(1600, 1000)], [Some(4), None, Some(104)]);
}

#[test]
fn a_program_with_errors_does_not_run_and_one_with_warnings_does() {
    let faulty = kplc_with_input(&["run", "-"], "PROGRAM p; BEGIN CALL WRITEI(1); n := 2 END.");
    assert_eq!((faulty.code, &*faulty.stdout, faulty.stderr.contains("E0301")), (1, "", true));
    let doubtful = "PROGRAM p; VAR n : INTEGER; BEGIN CALL WRITEI(-2 * 3 + 5) END.";
    insta::assert_snapshot!(kplc_with_input(&["run", "-"], doubtful).transcript());
}

#[test]
fn a_prompt_shows_before_the_program_waits() {
    let mut child = command(repository(), &["run", "kpl-examples/digits.kpl"]).stdin(Stdio::piped()).spawn().unwrap();
    let mut prompt = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.take().unwrap().write_all(b"99").unwrap();
    assert_eq!((&prompt, &*finish(child).stdout), (b"?", "18\n"));
}

#[test]
fn the_deepest_and_longest_programs_run_on_a_small_stack() {
    let run = || {
        for text in crate::limits::nested_programs(MAX_NESTING) {
            let error = run_with(&text, "", IndexBase::Zero, Limits::default()).error;
            assert_eq!(error, None, "{}", &text[100..300]);
        }
        assert_eq!(outcome("", &format!("n := 1; CALL WRITEI(n{})", " + n * n".repeat(50_000)), ""), "50001");
        assert_eq!(outcome("", &format!("{}CALL WRITEI(m)", "n := 1; m := m + n; ".repeat(20_000)), ""), "20000");
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn each_wrong_example_of_the_manual_draws_its_code_when_it_runs() {
    let codes = |text: &str| {
        let source = source(text);
        let program = kplc::compile(&source, IndexBase::Zero).unwrap();
        let error = program.run(b"7", Limits::default().with_steps(10_000).with_stack(500).with_output(100)).error;
        program.warnings().iter().map(|it| it.code).chain(error.map(|it| it.diagnostic.code)).collect::<Vec<_>>()
    };
    let mut checked = 0;
    for code in Code::all() {
        let examples = code.explanation().split("```").filter_map(|block| block.strip_prefix("kpl run\n"));
        if let [wrong, right] = Vec::from_iter(examples)[..] {
            assert_eq!((codes(wrong), codes(right)), (vec![code], vec![]));
            checked += 1;
        }
    }
    assert_eq!(checked, 7);
}

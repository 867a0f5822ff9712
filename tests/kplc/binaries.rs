//! The course's listings and binaries, written and run.

use std::fs;

use kplc::{Executable, Limits};
use pretty_assertions::assert_eq;

use crate::run::{kplc_in, kplc_with_input};

const EVERY_CONSTRUCT: &str = "PROGRAM p;
CONST low = -3;
VAR t : ARRAY(. 2 .) OF ARRAY(. 3 .) OF CHAR; i : INTEGER;
FUNCTION f(VAR x : INTEGER; y : INTEGER) : INTEGER;
  PROCEDURE q; BEGIN f := -x / y END;
BEGIN
  IF x != low THEN CALL q ELSE x := READI
END;
BEGIN
  FOR i := 0 TO 1 DO t(.i.)(.2.) := 'a';
  WHILE f(i, 2) >= 0 DO CALL WRITEC(t(.0.)(.i.))
END.";

fn binary(words: &[[i32; 3]]) -> Vec<u8> {
    words.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// The output, and the error's message if there is one.
fn outcome(bytes: &[u8]) -> String {
    let run = match Executable::from_binary(bytes) {
        Ok(program) => program.run(b"", Limits::default().with_steps(1000)),
        Err(malformed) => return malformed.message,
    };
    String::from_utf8(run.output).unwrap() + &run.error.map(|error| error.diagnostic.message).unwrap_or_default()
}

#[test]
fn the_listing_has_the_course_code_for_every_construct() {
    insta::assert_snapshot!(kplc_with_input(&["lab", "code", "-"], EVERY_CONSTRUCT).transcript());
}

#[test]
fn lab_code_reports_an_error_in_the_course_words_and_a_doubtful_sign_aside() {
    let faulty = kplc_with_input(&["lab", "code", "-"], "PROGRAM p; BEGIN n := 1 END.");
    assert_eq!((faulty.code, &*faulty.stdout), (1, "1-18:Undeclared identifier.\n"));
    let doubtful = kplc_with_input(&["lab", "code", "-"], "PROGRAM p; VAR n : CHAR; BEGIN CALL WRITEI(-2 + 5) END.");
    assert!(doubtful.stdout.contains("2:  LC 2\n3:  NEG\n4:  LC 5\n5:  AD\n"));
    assert!(doubtful.stderr.contains("W0809") && !doubtful.stderr.contains("W0501"));
}

#[test]
fn build_writes_three_words_an_instruction_and_spoils_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let (program, path) = ("PROGRAM p; CONST k = -2; BEGIN CALL WRITEI(k) END.", |name| folder.path().join(name));
    fs::write(path("p.kpl"), program).unwrap();
    fs::write(path("faulty.kpl"), "PROGRAM p BEGIN END.").unwrap();
    let build = |file, output| kplc_in(folder.path(), &["build", file, "-o", output]).code;
    assert_eq!([build("p.kpl", "p.bin"), build("faulty.kpl", "p.bin"), build("p.kpl", "./p.kpl")], [0, 1, 2]);
    assert_eq!(build("p.kpl", "faulty.kpl"), 2);
    assert_eq!(fs::read(path("p.bin")).unwrap(), binary(&[[6, 0, 1], [4, 0, 4], [2, 0, -2], [16, 0, 0], [8, 0, 0]]));
    assert_eq!(fs::read_to_string(path("p.kpl")).unwrap(), program);
}

#[test]
fn a_faulty_binary_gets_an_error_that_names_the_instruction() {
    let cases: [(&[[i32; 3]], &str); 11] = [
        (&[], "the binary is empty"),
        (&[[8, 0, 0], [31, 0, 0]], "instruction 1 has the unknown number 31"),
        (&[[17, 0, 0], [6, 0, 2]], "\nat instruction 1 (`J 2`): a jump to 2 leaves the code, which runs from 0 to 1"),
        (&[[10, 0, -1]], "at instruction 0 (`CALL 0,-1`): a jump to -1 leaves the code, which runs from 0 to 0"),
        (&[[30, 0, 0]], "at instruction 0 (`BP`): the code ends without `HL`"),
        (&[[2, 0, 1], [18, 0, 0]], "at instruction 1 (`AD`): more is taken from the stack than it holds"),
        (&[[5, 0, 1]], "at instruction 0 (`DCT 1`): more is taken from the stack than it holds"),
        (&[[1, 0, -1]], "at instruction 0 (`LV 0,-1`): word -1 is outside the stack, which has 0 words in use"),
        (
            &[[2, 0, 9999], [3, 0, 0]],
            "at instruction 1 (`LI`): word 9999 is outside the stack, which has 1 word in use",
        ),
        (&[[4, 0, i32::MAX]], "at instruction 0 (`INT 2147483647`): the stack is full: it holds 67,108,864 words"),
        (&[[6, 0, 0]], "at instruction 0 (`J 0`): the program did not end within 1,000 steps"),
    ];
    for (words, expected) in cases {
        assert_eq!(outcome(&binary(words)), expected);
    }
    assert_eq!(
        outcome(&binary(&[[8, 0, 0], [8, 0, 0]])[..17]),
        "instruction 1 is incomplete: it has 5 of its 12 bytes"
    );
}

#[test]
fn a_binary_may_do_what_the_course_machine_lets_it() {
    // It stores above the top, reads that back through a link too many, and has junk in an unused field and jump.
    let words = [[4, 7, 4], [0, 0, 900], [2, 0, 42], [9, 7, 7], [1, 2, 900], [16, 0, 0], [8, 0, 0], [6, 0, -5]];
    assert_eq!(outcome(&binary(&words)), "42");
}

#[test]
fn a_binary_that_is_run_as_a_program_is_told_the_option() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("p.bin"), binary(&[[4, 0, 4], [8, 0, 0]])).unwrap();
    fs::write(folder.path().join("p.png"), b"\x89PNG").unwrap();
    let runs = ["p.bin", "p.png"].map(|file| kplc_in(folder.path(), &["run", file]));
    assert_eq!(runs.map(|run| (run.code, run.stderr.contains("`--binary`"))), [(2, true), (2, false)]);
}

#[test]
fn a_malformed_binary_is_rejected_and_a_stray_one_crashes() {
    let run = |bytes: &[u8]| kplc_with_input(&["run", "--binary", "-"], bytes).transcript();
    insta::assert_snapshot!(run(EVERY_CONSTRUCT.as_bytes()) + &run(&binary(&[[17, 0, 0], [9, 0, 0]])));
}

#[test]
fn random_binaries_end_within_their_limits() {
    let mut random = fastrand::Rng::with_seed(1);
    let operand = |random: &mut fastrand::Rng| match random.u8(..20) {
        0 => [i32::MIN, i32::MAX, 1 << 20][random.usize(..3)],
        _ => random.i32(-1..12),
    };
    for _ in 0..3000 {
        let instruction = |_| [random.i32(0..31), operand(&mut random), operand(&mut random)];
        let words: Vec<_> = [[4, 0, 20]].into_iter().chain((0..11).map(instruction)).collect();
        let limits = Limits::default().with_steps(200).with_stack(100).with_output(10);
        let run = Executable::from_binary(&binary(&words)).unwrap().run(b"1 2 x", limits);
        assert!(run.steps <= 200 && run.output.len() <= 10 && run.error.is_none_or(|it| it.instruction < 12));
    }
}

//! Stored suites, ways of matching, and the teacher's own solution.

use std::fs;

use super::{CORRECT, Class};
use crate::run::{kplc_in, repository};

#[test]
fn each_way_of_matching_forgives_what_it_should() {
    let class = Class::new(&["Windows line ends", "column off by one after a comment", "names of 16 accepted"]);
    let utf16: Vec<u8> = "\u{feff}1-7:SB_PLUS  \r\n\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    class.write("suite/example1.kpl", "(* *) +");
    class.write("suite/result1.txt", utf16);
    class.write("suite/Example2.KPL", "abcdefghijklmnop");
    class.write("suite/result2.txt", "1-1:Identification too long!\r\n");
    for (matching, expected) in [("exact", [1, 2, 1]), ("position", [0, 1, 1]), ("verdict", [0, 0, 1])] {
        let failures = class.failures("scanner", &["--suite", "suite", "--match", matching]);
        assert_eq!([0, 1, 2].map(|index| failures[class.faults[index]].len()), expected, "{matching}");
    }
}

#[test]
fn the_way_in_which_a_teacher_saved_a_program_costs_no_student() {
    let class = Class::new(&[CORRECT]);
    let utf16: Vec<u8> = "\u{feff}\r\n+".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (number, program) in (1..).zip([utf16, "\u{feff}\n+".into(), "\r+".into()]) {
        class.write(&format!("suite/example{number}.kpl"), program);
        class.write(&format!("suite/result{number}.txt"), "2-1:SB_PLUS");
    }
    assert_eq!(class.run("scanner", &["--suite", "suite"]).transcript(), "correct: 3/3\n--- stderr\n--- exit 0\n");
}

#[test]
fn a_suite_that_would_give_wrong_marks_is_refused_or_doubted() {
    let class = Class::new(&[CORRECT]);
    let assert_says = |stage, code, words: &str| {
        let run = class.run(stage, &["--suite", "suite"]);
        assert!(run.code == code && run.stderr.contains(words), "{}", run.transcript());
    };
    class.write("suite/notes.txt", "");
    assert_says("scanner", 2, "there is no exampleN.kpl");
    class.write("suite/example1.kpl", "7");
    assert_says("scanner", 2, "result1.txt is missing");
    class.write("suite/result1.txt", "1-1:TK_NUMBER(7)");
    assert_says("types", 2, "result1.txt is not an output of this stage");
    assert_says("parser", 0, "warning: `kplc lab` itself fails 1 case");
    class.write("suite/index.csv", "case,tests\nfirst,numbers\n");
    assert_says("scanner", 2, "index.csv: line 2: `first` is not the number of a case");
}

#[test]
fn a_written_suite_marks_like_the_generated_one() {
    let class = Class::new(&["THEN optional", "no ELSE", "accepts everything"]);
    kplc_in(class.root.path(), &["suite", "parser", "suite"]);
    assert_eq!(class.run("parser", &["--suite", "suite"]).transcript(), class.run("parser", &[]).transcript());
}

/// A release wrote the suite with `--count 6`, and gave the stand-ins the marks in its `marks.txt`.
fn assert_marks_as_released(folder: &str, stage: &str, faults: &[&str]) {
    let folder = repository().join("tests/released").join(folder);
    let run = Class::new(faults).run(stage, &["--suite", folder.to_str().unwrap(), "--format", "json"]);
    let report = run.json();
    let lines = report["submissions"].as_array().unwrap().iter().map(|it| {
        let failed = it["tests"].as_array().unwrap().iter().filter(|test| test["status"] == "failed");
        let names: Vec<&str> = failed.map(|test| test["name"].as_str().unwrap()).collect();
        format!("{} {}/{} {}\n", it["submission"].as_str().unwrap(), it["score"], it["max_score"], names.join("; "))
    });
    assert_eq!((lines.collect::<String>(), &*run.stderr), (fs::read_to_string(folder.join("marks.txt")).unwrap(), ""));
}

#[test]
fn a_suite_of_version_0_1_gives_what_it_gave() {
    let faults = [CORRECT, "assignments not checked", "no duplicate check", "prints nothing"];
    assert_marks_as_released("suite", "types", &faults);
}

#[test]
fn a_code_suite_of_version_0_2_gives_what_it_gave() {
    assert_marks_as_released("code-suite", "code", &[CORRECT, "no routines yet", "only halts"]);
}

#[test]
fn a_reference_decides_what_is_right_and_says_where_it_differs() {
    let class = Class::new(&[CORRECT, "names of 16 accepted"]);
    let options = ["--reference", "names of 16 accepted"];
    assert_eq!(class.scores("scanner", &options), [67.0, 68.0]);
    insta::assert_snapshot!(class.run("scanner", &options).stderr);

    class.write("exam/long names/Sum.KPL", "abcdefghijklmnop := 1");
    class.write("exam/short.kpl", "a := 1");
    let failures = class.failures("scanner", &["--reference", "names of 16 accepted", "--suite", "exam"]);
    assert_eq!((&*failures[CORRECT][0].0.replace('\\', "/"), failures[CORRECT].len()), ("long names/Sum", 1));
    assert_eq!(failures["names of 16 accepted"], []);
}

#[test]
fn the_output_style_of_a_reference_is_not_demanded_but_one_that_rejects_all_is_refused() {
    let class = Class::new(&[CORRECT, "echoes the program\nerrors in colour", "rejects everything"]);
    assert_eq!(class.scores("scopes", &["--reference", "echoes the program", "--count", "9"])[..2], [9.0, 9.0]);
    assert!(
        class.run("scopes", &["--reference", "rejects everything", "--count", "9"]).stderr.contains("rejects every")
    );
}

#[test]
fn cases_that_the_reference_fails_are_left_out_and_the_total_stays() {
    let class = Class::new(&[CORRECT, "crashes at an error", "prints nothing"]);
    assert_eq!(class.scores("scanner", &["--reference", "crashes at an error"]), [68.0, 68.0, 0.0]);
    assert!(class.run("scanner", &["--reference", "crashes at an error"]).stderr.contains("are left out (11)"));
    let refused = class.run("scanner", &["--reference", "prints nothing"]);
    assert!(refused.code == 2 && refused.stderr.contains("gives no result for any case"), "{}", refused.transcript());
}

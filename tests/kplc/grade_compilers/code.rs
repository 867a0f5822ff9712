//! The code lab: what the student's binary does on our machine.

use std::fs;

use super::{CORRECT, Class, stand_in};
use crate::run::kplc_in;

#[test]
fn any_right_code_from_any_known_command_line_gets_full_marks() {
    let faults = [CORRECT, "other code with the same effect\nalways lists its code"];
    assert_eq!(Class::new(&faults).scores("code", &[]), [62.0; 2]);
    let class = Class::new(&["writes beside its input", "writes into its own folder"]);
    assert_eq!(class.scores("code", &["--count", "3"]), [3.0; 2]);
    assert!(!class.root.path().join("writes into its own folder/example.out").exists());

    let run = format!("{} build {{}} -o {{out}}", stand_in::quoted(env!("CARGO_BIN_EXE_kplc").as_ref()));
    let feedback =
        kplc_in(class.root.path(), &["grade", "compilers", "code", "--count", "3", "--run", &run, "."]).stdout;
    assert!(feedback.contains(": 3/3\n"), "{feedback}");
}

#[test]
fn without_a_binary_the_listing_is_run() {
    let feedback = Class::new(&["only lists its code"]).run("code", &[]).stdout;
    assert_eq!(
        feedback,
        "only lists its code: 62/62\nday 2: 30/30, day 3: 32/32\nran its listing, since it wrote no binary\n"
    );
}

#[test]
fn a_fault_costs_the_cases_that_test_it() {
    let failures = Class::new(&["> acts as >=", "static link is the caller's frame"]).failures("code", &[]);
    let names = |fault| failures[fault].iter().map(|(name, _)| name.split_once(": ").unwrap().1).collect::<Vec<_>>();
    assert_eq!(names("> acts as >=").len(), 2);
    assert!(names("> acts as >=").contains(&"comparison with >"));
    assert!(names("static link is the caller's frame").iter().all(|name| name.starts_with("static link")));
    assert_eq!(names("static link is the caller's frame").len(), 2);
}

/// Only a `FOR` keeps something on the stack while other statements run.
#[test]
fn a_statement_that_leaves_a_word_on_the_stack_is_caught() {
    let failures = Class::new(&["a procedure leaves a word"]).failures("code", &[]);
    let names: Vec<&str> = failures.values().flatten().map(|(name, _)| name.split_once(": ").unwrap().1).collect();
    assert!(names.contains(&"call of a procedure inside FOR"), "{names:?}");
}

#[test]
fn each_day_can_be_graded_alone() {
    let class = Class::new(&["no routines yet", "only halts"]);
    assert_eq!(class.scores("code", &["--day", "2"]), [30.0, 0.0]);
    assert!(class.scores("code", &["--day", "3"])[0] < 8.0);
    assert_eq!(class.run("types", &["--day", "2"]).code, 2);
}

#[test]
fn a_binary_that_cannot_run_is_explained() {
    let class = Class::new(&["code never halts", "cuts its binary short", "writes no binary", "only halts"]);
    class.write("suite/example1.kpl", "PROGRAM p; BEGIN CALL WRITEI(READI + 1) END.");
    class.write("suite/input1.txt", "41\r\n");
    class.write("suite/result1.txt", "42");
    let failures = class.failures("code", &["--suite", "suite"]);
    insta::assert_snapshot!(failures.values().map(|it| it[0].1.clone()).collect::<Vec<_>>().join("\n\n"));
}

#[test]
fn a_written_suite_has_the_inputs_and_what_each_program_prints() {
    let class = Class::new(&[CORRECT]);
    kplc_in(class.root.path(), &["suite", "code", "--day", "2", "suite"]);
    let read = |name: String| fs::read_to_string(class.root.path().join("suite").join(name)).ok();
    let inputs: Vec<_> =
        (1..=30).filter_map(|n| read(format!("input{n}.txt")).zip(read(format!("result{n}.txt")))).collect();
    assert!(inputs.len() == 2 && inputs.iter().all(|(input, result)| input == result), "{inputs:?}");
    assert_eq!(class.scores("code", &["--suite", "suite"]), [30.0]);
    assert_eq!(class.scores("code", &["--suite", "suite", "--reference", CORRECT]), [30.0]);
}

//! The default suite catches each planted fault, with a case that names it.

use super::{CORRECT, Class};

/// Each fault comes with the topic of a case that should tell the student about it.
fn assert_caught(stage: &str, planted: &[(&str, &str)]) {
    let faults: Vec<&str> = planted.iter().map(|&(fault, _)| fault).chain([CORRECT]).collect();
    let failures = Class::new(&faults).failures(stage, &[]);
    assert_eq!(failures[CORRECT], []);
    for (fault, topic) in planted {
        let names: Vec<&String> = failures[fault].iter().map(|(name, _)| name).collect();
        assert!(names.iter().any(|name| name.ends_with(&format!(": {topic}"))), "{fault}: {names:?}");
    }
}

#[test]
fn the_default_suite_catches_faults_in_a_scanner() {
    assert_caught(
        "scanner",
        &[
            ("<= scanned as <", "comparison with <="),
            ("column off by one after a comment", "token after a comment on its line"),
            ("lines in a comment not counted", "comment of several lines"),
            ("(*) taken for a whole comment", "(*) opens a comment"),
            ("open comment accepted", "comment never closed"),
            ("keywords only in capitals", "keywords in small and mixed letters"),
            ("no digits in names", "name with digits"),
            ("names of 15 refused", "name of 15 characters"),
            ("names of 16 accepted", "name of 16 characters"),
            ("quote refused as a character", "quote as a character"),
            ("tab counted as four columns", "tab"),
            ("CR counted as a line", "CRLF line ends"),
        ],
    );
}

#[test]
fn the_default_suite_catches_faults_in_a_parser() {
    assert_caught(
        "parser",
        &[
            ("no VAR parameters", "VAR parameter"),
            ("no parentheses in expressions", "parentheses in an expression"),
            ("no ELSE", "IF with ELSE"),
            ("no leading sign", "leading signs"),
            ("no nested routines", "routine inside a routine"),
            ("THEN optional", "missing THEN"),
            ("; between statements optional", "missing ; between statements"),
            ("final period not required", "missing final period"),
            ("parameters of any type", "parameter of a named type"),
        ],
    );
}

#[test]
fn the_default_suite_catches_faults_in_scopes() {
    assert_caught(
        "scopes",
        &[
            ("no duplicate check", "variable declared twice"),
            ("shadowing refused", "local variable shadows a global one"),
            ("outer name found first", "inner constant shadows an outer one"),
            ("locals outlive their routine", "local variable used outside its routine"),
            ("constants not looked up", "undeclared constant"),
            ("types not looked up", "undeclared type"),
            ("names in expressions not looked up", "undeclared name in an expression"),
            ("anything can be called", "CALL of a function"),
            ("anything can be assigned to", "assignment to a constant"),
            ("sign of a constant dropped", "signed constants: undeclared name after -"),
            ("functions can be assigned to anywhere", "assignment to a function outside its body"),
            ("table not indented", "inner routine called from outside"),
        ],
    );
}

#[test]
fn the_default_suite_catches_faults_in_types_and_frames() {
    assert_caught(
        "types",
        &[
            ("arguments not counted", "an argument too few for a procedure"),
            ("types of arguments not checked", "argument of the wrong type"),
            ("assignments not checked", "character assigned to an integer"),
            ("operands not checked", "character on the right of *"),
            ("comparisons not checked", "integer compared with a character by = in IF"),
            ("first bound not checked", "character literal as the first bound of FOR"),
            ("last bound not checked", "character literal as the last bound of FOR"),
            ("indexes not checked", "character literal as an index"),
            ("any VAR argument will do", "number as a VAR argument"),
            ("functions can be assigned to anywhere", "assignment to a function outside its body"),
            ("indexes not counted", "an index too many"),
        ],
    );
    assert_caught(
        "frames",
        &[
            ("frames start at 0", "variables follow parameters"),
            ("inner arrays take one word", "variable after an array of arrays of CHAR"),
        ],
    );
}

#[test]
fn a_correct_compiler_gets_full_marks_from_other_seeds_too() {
    let class = Class::new(&[CORRECT]);
    for stage in ["scanner", "parser", "scopes", "types", "frames"] {
        assert_eq!(class.failures(stage, &["--seed", "77", "--count", "150"])[CORRECT], [], "{stage}");
    }
}

//! Submissions with several labs, and compilers that read or write fixed paths.

use pretty_assertions::assert_eq;
use serde_json::Value;

use super::{Class, SCANNER};

/// Each project is a folder of `student`, with the lines of its `fault.txt`.
fn grade(stage: &str, projects: &[(&str, &str)], options: &[&str]) -> Value {
    let class = Class::new(&[]);
    for (folder, faults) in projects {
        let source = format!("char *lab = \"{folder}\", *path = \"../test/example1.kpl\";\n{SCANNER}");
        class.write(&format!("student/{folder}/main.c"), source);
        class.write(&format!("student/{folder}/fault.txt"), faults);
    }
    let arguments = [&["grade", "compilers", stage, "--count", "9", "--format", "json", "student"], options].concat();
    class.run_with_tools(&["cc"], &arguments).json()["submissions"][0].clone()
}

const REPOSITORY: [(&str, &str); 4] = [
    ("week1", ""),
    ("week2", "does the lab parser"),
    ("week3", "does the lab scopes"),
    ("week4", "does the lab types"),
];

#[test]
fn the_project_that_does_the_lab_is_marked_and_named() {
    for (stage, folder) in [("scanner", "week1"), ("scopes", "week3")] {
        let entry = grade(stage, &REPOSITORY, &[]);
        assert_eq!((&entry["score"], &entry["review"]), (&9.into(), &Value::Null), "{entry}");
        assert!(entry["choices"].to_string().contains(&format!("built {folder} ")), "{entry}");
    }
}

#[test]
fn unfinished_work_beside_a_finished_project_asks_for_review() {
    let projects = [("lab/completed", "does the lab types"), ("lab/incompleted", "does the lab scopes")];
    let entry = grade("types", &projects, &[]);
    let Value::Object(review) = &entry["review"][0] else { panic!("{entry}") };
    assert!(review["reason"].as_str().unwrap().starts_with("lab/completed was marked, but another project may be"));
    let filter =
        review["next_step"].as_str().unwrap().split(' ').skip_while(|word| *word != "--project").nth(1).unwrap();
    assert!(grade("types", &projects, &["--project", filter])["score"].as_f64().unwrap() < 3.0);
}

#[test]
fn a_fixed_path_gets_the_case_and_a_fixed_file_is_read() {
    let entry = grade("parser", &[("lab", "does the lab parser\nopens a fixed path\nappends to a fixed file")], &[]);
    let choices = entry["choices"].to_string();
    assert_eq!(entry["score"], 9, "{entry}");
    assert!(choices.contains("put each program at ../test/example1.kpl") && choices.contains("from result.txt"));
    assert_eq!(entry["review"][0]["reason"], "it opens a fixed path in place of its argument");
}

#[test]
fn the_path_of_a_case_fits_a_small_array() {
    assert_eq!(grade("scanner", &[("lab", "crashes on a long path")], &[])["score"], 9);
}

#[test]
fn a_compiler_that_crashes_without_a_second_path_gets_one() {
    let entry = grade("scanner", &[("lab", "crashes without a second path")], &[]);
    assert!(entry["score"] == 9 && entry["choices"].to_string().contains("named an output file too"), "{entry}");
}

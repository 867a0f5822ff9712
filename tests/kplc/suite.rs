//! `kplc suite`. What its cases cover is tested beside the generator.

use std::fs;
use std::path::Path;

use crate::run::kplc_in;

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn a_seed_gives_the_same_suite_everywhere() {
    let root = tempfile::tempdir().unwrap();
    let run = kplc_in(root.path(), &["suite", "types", ".", "--seed", "2024", "--count", "3"]);
    let names =
        ["index.csv", "example1.kpl", "result1.txt", "example2.kpl", "result2.txt", "example3.kpl", "result3.txt"];
    let files = names.map(|name| format!("--- {name}\n{}", read(root.path(), name))).concat();
    insta::assert_snapshot!(files + &run.transcript());
}

#[test]
fn results_are_what_lab_prints_in_the_chosen_edition() {
    let root = tempfile::tempdir().unwrap();
    kplc_in(root.path(), &["suite", "parser", "--nested-subroutines", "."]);
    let mut editions_differ = false;
    for number in 1..=30 {
        let (example, result) = (format!("example{number}.kpl"), read(root.path(), &format!("result{number}.txt")));
        assert_eq!(kplc_in(root.path(), &["lab", "parser", "--nested-subroutines", &example]).stdout, result);
        editions_differ |= kplc_in(root.path(), &["lab", "parser", &example]).stdout != result;
    }
    assert!(editions_differ);
}

#[test]
fn a_suite_is_replaced_only_when_asked_and_then_as_a_whole() {
    let root = tempfile::tempdir().unwrap();
    fs::write(root.path().join("example9.kpl"), "mine").unwrap();
    fs::write(root.path().join("notes.txt"), "mine too").unwrap();
    let refused = kplc_in(root.path(), &["suite", "scanner", ".", "--count", "2"]);
    assert!(refused.code == 2 && refused.stderr.contains("example9.kpl exists already; --force"), "{}", refused.stderr);
    assert_eq!(fs::read_dir(root.path()).unwrap().count(), 2);

    assert_eq!(kplc_in(root.path(), &["suite", "scanner", ".", "--count", "2", "--force"]).code, 0);
    assert!(!root.path().join("example9.kpl").exists() && root.path().join("result2.txt").exists());
    assert_eq!(read(root.path(), "notes.txt"), "mine too");
}

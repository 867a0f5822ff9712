//! What a newcomer meets first: installing, the list of commands, and a forgotten command.

use std::fs;

use crate::run::{kplc, repository};

#[test]
fn help_groups_the_commands_by_who_needs_them() {
    let help = kplc(&["--help"]).stdout;
    insta::assert_snapshot!(help.replace("kplc.exe", "kplc"));
    assert_eq!([kplc(&["help"]).stdout, kplc(&["-h"]).stdout, kplc(&[]).stderr], [&*help; 3]);
    assert!(kplc(&["grade", "--help"]).stdout.contains("\nCommands:\n  compilers"));
}

#[test]
fn a_file_in_place_of_a_command_is_answered_with_check_and_run() {
    let run = kplc(&["lab 1.KPL"]);
    assert!(run.code == 2 && run.stderr.contains("kplc check \"lab 1.KPL\"") && run.stderr.contains("kplc run"));
    assert!(kplc(&["chek"]).stderr.contains("'check'") && !kplc(&["grade", "a.kpl"]).stderr.contains("kplc run"));
}

/// `cargo install --git` refuses a repository that has a second one outside hidden folders.
#[test]
fn only_one_package_has_a_binary() {
    let folders = fs::read_dir(repository()).unwrap().map(|entry| entry.unwrap().path());
    for manifest in folders.filter_map(|folder| fs::read_to_string(folder.join("Cargo.toml")).ok()) {
        assert!(!manifest.contains("[[bin]]"), "{manifest}");
    }
}

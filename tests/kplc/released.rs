//! Files that were written for an earlier version give what that version gave.

use std::fs;

use pretty_assertions::assert_eq;

use crate::run::{kplc_in, repository};

/// A transcript has `$ kplc …` lines, each followed by what the earlier version printed, and its exit code.
/// It is never written anew.
fn replay(folder: &str) {
    let folder = repository().join("tests/released").join(folder);
    let transcript = fs::read_to_string(folder.join("transcript.txt")).unwrap();
    // That version's `rewrite` printed these braces bare, and they drew a warning when they were read back.
    let transcript = transcript.replace("<= | { Sum } |", "<= | '{' Sum '}' |");
    let commands: Vec<&str> = transcript.split("$ kplc ").skip(1).collect();
    for entry in &commands {
        let (command, printed) = entry.split_once('\n').unwrap();
        assert_eq!(kplc_in(&folder, &command.split(' ').collect::<Vec<_>>()).transcript(), printed, "{command}");
    }
    assert!(commands.len() > 1);
}

#[test]
fn a_rubric_marks_as_it_did() {
    replay("rubric");
}

#[test]
fn a_rubric_with_tests_marks_as_it_did() {
    replay("rubric_with_tests");
}

#[test]
fn a_well_formed_grammar_file_means_what_it_did() {
    replay("grammar");
}

//! What is written, what is left alone, and the exit codes.

use std::fs;

use pretty_assertions::assert_eq;
use tempfile::TempDir;

use super::settled;
use crate::run::{command, kplc_in, kplc_with_input};

const UNTIDY: &str = "program p; (* é *)\nbegin call writeln end.";
const TIDY: &str = "PROGRAM p; (* é *)\nBEGIN\n  CALL writeln\nEND.\n";
const BROKEN: &str = "program p; begin call end.";

fn folder_of(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

fn text_of(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn check_and_diff_write_nothing_and_only_check_fails() {
    let folder = folder_of(&[("tidy.kpl", TIDY.as_bytes()), ("untidy.kpl", UNTIDY.as_bytes())]);
    let mut shown = String::new();
    for options in [&["--check"][..], &["--diff"], &["--check", "--diff"], &[], &["--check"]] {
        let run = kplc_in(folder.path(), &[&["fmt", "tidy.kpl", "untidy.kpl"], options].concat());
        let is_tidy = text_of(&folder, "untidy.kpl") == TIDY;
        shown += &format!("=== {options:?}, then tidy: {is_tidy}\n{}", run.transcript());
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn a_file_with_syntax_errors_is_left_alone_with_the_reason_and_the_others_are_done() {
    let wrong_type = b"program p; begin x := 'a' + 1 end.";
    let folder = folder_of(&[("a.kpl", BROKEN.as_bytes()), ("b.kpl", UNTIDY.as_bytes()), ("c.kpl", wrong_type)]);
    let run = kplc_in(folder.path(), &["fmt", "."]);
    assert_eq!((run.code, run.stdout.as_str()), (1, ""));
    assert!(run.stderr.contains("a.kpl:1:") && run.stderr.contains("a.kpl was not formatted: it has syntax errors"));
    assert_eq!([text_of(&folder, "a.kpl"), text_of(&folder, "b.kpl")], [BROKEN, TIDY]);
    assert_eq!(text_of(&folder, "c.kpl"), "PROGRAM p;\nBEGIN\n  x := 'a' + 1\nEND.\n");

    let piped = kplc_with_input(&["fmt", "-"], BROKEN);
    assert_eq!((piped.code, piped.stdout.as_str()), (1, ""));
}

#[test]
fn a_file_that_cannot_be_read_or_written_is_named() {
    // Half of a surrogate pair, in a comment.
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let damaged = [utf16("\u{feff}program p; (* "), vec![0x00, 0xD8], utf16(" *) begin end.")].concat();
    let folder = folder_of(&[("damaged.kpl", &damaged), ("locked.kpl", UNTIDY.as_bytes()), ("word.kpl", b"{\\rtf1")]);
    let locked = folder.path().join("locked.kpl");
    let mut permissions = fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions).unwrap();
    for (name, cause) in [
        ("damaged.kpl", "encoding"),
        ("locked.kpl", "read-only"),
        ("word.kpl", "not plain text"),
        ("missing.kpl", "cannot read"),
    ] {
        let run = kplc_in(folder.path(), &["fmt", name]);
        assert!(run.code == 2 && run.stderr.contains(name) && run.stderr.contains(cause), "{}", run.transcript());
    }
    assert_eq!(fs::read(folder.path().join("damaged.kpl")).unwrap(), damaged);
    assert_eq!(text_of(&folder, "locked.kpl"), UNTIDY);
}

#[test]
fn the_encoding_and_line_ends_are_kept_in_a_file_and_in_a_pipe() {
    let storages: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}\x1a").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for store in storages {
        let folder = folder_of(&[("a.kpl", &store(UNTIDY))]);
        let path = folder.path().join("a.kpl");
        let piped = command(folder.path(), &["fmt", "-"]).stdin(fs::File::open(&path).unwrap()).output().unwrap();
        assert_eq!(piped.stdout, store(TIDY));
        assert_eq!(kplc_in(folder.path(), &["fmt", "a.kpl"]).code, 0);
        assert_eq!(fs::read(path).unwrap(), store(TIDY));
    }
}

#[test]
fn mixed_line_ends_are_each_kept() {
    assert_eq!(settled("PROGRAM p;\r\nBEGIN\nCALL q END.\r\n"), "PROGRAM p;\r\nBEGIN\n  CALL q\nEND.\r\n");
}

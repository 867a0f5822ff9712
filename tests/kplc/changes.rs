//! What `check --fix` does to a file, and what `check --diff` hands to `patch`.

use std::path::Path;

use pretty_assertions::assert_eq;

use crate::files::{FAULTY, folder_with, ways_to_save};
use crate::run::{command, kplc_with_input};

/// The bytes of the diff, and the warning if there is one.
fn diff(folder: &Path, path: &str) -> (Vec<u8>, Option<String>) {
    let output = command(folder, &["check", "--diff", path]).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    (output.stdout, stderr.lines().find(|line| line.starts_with("warning")).map(str::to_owned))
}

#[test]
fn the_count_of_fixes_does_not_stop_with_the_errors_shown() {
    let cases: [(usize, &[&str]); 4] = [
        (101, &[]),
        (5, &["--max-errors", "0"]),
        (5, &["--max-errors", "2", "--syntax-only"]),
        (5, &["--max-errors", "2", "--diff"]),
    ];
    for (count, flags) in cases {
        let text = format!("PROGRAM p;\nBEGIN\n{}END.\n", "  CALL WRITELN();\n".repeat(count));
        let stderr = kplc_with_input(&[&["check", "-"], flags].concat(), &text).stderr;
        assert!(
            stderr.ends_with(&format!("{count} errors; {count} can be fixed with `--fix`\n")),
            "{flags:?}: {stderr}"
        );
    }
}

#[test]
fn a_diff_holds_the_bytes_of_the_file() {
    let first = b"\xEF\xBB\xBFPROGRAM p;\x0c(* b\xE0i *)\r\n";
    let folder = folder_with(&[("lab 1/a.kpl", &[first, &b"BEGIN CALL WRITELN CALL WRITELN END.\x1a"[..]].concat())]);
    let changed = b"-BEGIN CALL WRITELN CALL WRITELN END.\x1a\n\\ No newline at end of file\n\
                    +BEGIN CALL WRITELN; CALL WRITELN END.\x1a\n\\ No newline at end of file\n";
    let expected = [&b"--- lab 1/a.kpl\t\n+++ lab 1/a.kpl\t\n@@ -1,2 +1,2 @@\n "[..], first, changed].concat();
    for path in [".", "lab 1/../lab 1", folder.path().to_str().unwrap()] {
        assert_eq!(diff(folder.path(), path), (expected.clone(), None));
    }
}

#[test]
fn a_diff_that_cannot_apply_says_why() {
    let saved = ways_to_save(FAULTY);
    let escape = FAULTY.replace("bài", "\x1b");
    let files = [("in/cr.kpl", &saved[1][..]), ("in/wide.kpl", &saved[4]), ("in/escape.kpl", escape.as_bytes())];
    let folder = folder_with(&[&files[..], &[("out.kpl", FAULTY.as_bytes())]].concat());
    for (path, cause) in
        [("cr.kpl", "CR alone"), ("wide.kpl", "UTF-8"), ("escape.kpl", "control"), ("../out.kpl", "outside")]
    {
        let (bytes, warning) = diff(&folder.path().join("in"), path);
        assert!(String::from_utf8(bytes).unwrap().contains("\n+\tCALL WRITELN;\n"), "{path}");
        assert!(warning.unwrap().contains(cause), "{path}");
    }
}

#[cfg(unix)]
#[test]
fn an_odd_name_is_quoted_in_a_diff() {
    let folder = folder_with(&[("\"a\"\t.kpl", FAULTY.as_bytes())]);
    assert!(
        crate::run::kplc_in(folder.path(), &["check", "--diff", "."])
            .stdout
            .starts_with("--- \"\\042a\\042\\011.kpl\"\n")
    );
}

#[cfg(unix)]
#[test]
fn a_fix_keeps_the_owner_and_admits_to_parting_hard_links() {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, chown};

    let folder = folder_with(&[("a.kpl", FAULTY.as_bytes())]);
    let (file, link) = (folder.path().join("a.kpl"), folder.path().join("backup"));
    fs::hard_link(&file, &link).unwrap();
    // Only root can give a file away. For anyone else the test goes on with their own.
    let _ = chown(&file, Some(4321), Some(4321));
    let owner = || fs::metadata(&file).map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    assert_eq!(
        crate::run::kplc_in(folder.path(), &["check", "--fix", "a.kpl"]).stderr,
        "warning: a.kpl is now a file of its own; the old text stays in 1 other hard link\n\
         checked 1 file: no errors after 1 fix\n"
    );
    assert_eq!((owner(), fs::read_to_string(link).unwrap()), (before, FAULTY.to_owned()));
}

//! Files as students save them, folders as classes hand them in, and output that goes wrong.

use std::fs;

use pretty_assertions::assert_eq;
use tempfile::TempDir;

use crate::run::{command, finish, kplc_in, kplc_with_input, repository};

pub const FAULTY: &str = "PROGRAM p; (* bài 1 *)\nBEGIN\n\tCALL WRITELN\n\tCALL WRITELN\nEND.\n";
const VALID: &[u8] = b"PROGRAM p; BEGIN END.";

pub fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

pub fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("{text}\x1a").into(),
        text.chars().map(|latin| latin as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.into(),
    ]
}

#[test]
fn every_way_to_save_gives_the_same_result() {
    for arguments in [&["check", "-"][..], &["lab", "parser", "-"]] {
        let clean = kplc_with_input(arguments, FAULTY).transcript();
        for bytes in ways_to_save(FAULTY) {
            assert_eq!(kplc_with_input(arguments, bytes).transcript(), clean);
        }
    }
}

#[test]
fn a_message_admits_a_guess_at_the_encoding() {
    let admits = |bytes: &[u8]| kplc_with_input(&["check", "-"], bytes).stdout.contains("not UTF-8");
    assert!(admits(b"PROGRAM \xcf\xf3; BEGIN END."));
    assert!(!admits(b"PROGRAM p; (* \xcf\xf3 *) BEGIN END") && !admits("PROGRAM bài; BEGIN END.".as_bytes()));
}

#[test]
fn a_fix_keeps_the_way_that_the_file_was_saved() {
    for (before, after) in
        ways_to_save(FAULTY).into_iter().zip(ways_to_save(&FAULTY.replacen("WRITELN", "WRITELN;", 1)))
    {
        let folder = folder_with(&[("a.kpl", &before)]);
        let run = kplc_in(folder.path(), &["check", "--fix", "a.kpl"]);
        assert_eq!(run.transcript(), "--- stderr\nchecked 1 file: no errors after 1 fix\n--- exit 0\n");
        assert_eq!(fs::read(folder.path().join("a.kpl")).unwrap(), after);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_file_is_left_alone_by_diff_and_when_it_cannot_be_saved_whole() {
    let half_a_character = [&ways_to_save(FAULTY)[4][..], b"x"].concat();
    let folder = folder_with(&[("a.kpl", FAULTY.as_bytes()), ("b.kpl", &half_a_character)]);
    let mut shown = kplc_in(folder.path(), &["check", "--diff", "a.kpl"]).transcript();
    let mut permissions = fs::metadata(folder.path().join("a.kpl")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path().join("a.kpl"), permissions).unwrap();
    shown += &kplc_in(folder.path(), &["check", "--fix", "--format", "short", "a.kpl", "b.kpl"]).transcript();
    insta::assert_snapshot!(shown);
    assert_eq!(
        ["a.kpl", "b.kpl"].map(|name| fs::read(folder.path().join(name)).unwrap()),
        [FAULTY.into(), half_a_character]
    );
}

#[test]
fn a_class_folder_is_reported_in_path_order_without_its_litter() {
    let folder = folder_with(&[
        ("class/b/MAIN.KPL", FAULTY.as_bytes()),
        ("class/a/empty.kpl", b""),
        ("class/a/good.kpl", VALID),
        ("class/a/word.kpl", b"PK\x03\x04 word/document.xml"),
        ("class/a/binary.kpl", &[0, 1, 2, 3, 200, 0, 0, 7]),
        ("class/a/._good.kpl", b"\0"),
        ("class/a/~$word.kpl", b"\0"),
        ("class/__MACOSX/a/good.kpl", b"\0"),
        ("notes/read.txt", b""),
    ]);
    insta::assert_snapshot!(
        kplc_in(folder.path(), &["check", "--format", "short", "notes", "class"]).transcript().replace('\\', "/")
    );
    let run = kplc_in(folder.path(), &["check", "--format", "json", "absent.kpl", "class/a/good.kpl"]);
    let files = &run.json()["files"];
    assert_eq!((run.code, &files[0]["diagnostics"][0]["code"], &files[1]["errors"]), (2, &"E0001".into(), &0.into()));
}

#[test]
fn formats_for_other_programs() {
    let folder =
        folder_with(&[("bài 1,%.kpl", FAULTY.as_bytes()), ("twice.kpl", b"PROGRAM p; CONST a = 1; a = 2; BEGIN END.")]);
    let check = |format| kplc_in(folder.path(), &["check", "--format", format, "bài 1,%.kpl", "twice.kpl"]);
    insta::assert_snapshot!(format!(
        "{}{:#}\n{:#}",
        check("github").stdout,
        check("json").json(),
        check("sarif").json()["runs"][0]["results"]
    ));
}

#[test]
fn github_is_given_paths_and_messages_that_it_can_use() {
    let folder = folder_with(&[("lab/a.kpl", b"PROGRAM p; BEGIN CALL WRITEC('{0}') END.")]);
    let check = |format| kplc_in(folder.path(), &["check", "--format", format, "./"]);
    assert!(check("github").stdout.starts_with("::error file=lab/a.kpl,"));
    let run = &check("sarif").json()["runs"][0];
    assert_eq!(run["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "lab/a.kpl");
    assert_eq!(run["newlineSequences"], serde_json::json!(["\r\n", "\n", "\r"]));
    for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
        assert!((20..=1024).contains(&rule["fullDescription"]["text"].as_str().unwrap().len()), "{rule}");
    }
    let run = kplc_with_input(&["check", "--format", "sarif", "-"], "PROGRAM p; BEGIN END. }").json();
    let message = run["runs"][0]["results"][0]["message"]["text"].as_str().unwrap();
    assert!(message.contains("}}"), "{message}");
}

#[test]
fn warnings_decide_the_exit_code_only_when_denied() {
    let exit_code =
        |flags: &[&str]| kplc_with_input(&[&["check", "-"], flags].concat(), "PROGRAM p; CONST a = 1; BEGIN END.").code;
    let flags: [&[&str]; 4] =
        [&[], &["--deny-warnings"], &["--deny-warnings", "--allow", "W0502,w0501"], &["--allow", "E0201"]];
    assert_eq!(flags.map(exit_code), [0, 1, 0, 2]);
}

#[test]
fn escape_codes_in_a_source_never_reach_the_terminal() {
    let text = "PROGRAM p; (* \x1b[2J \u{9b} \u{202e} *) CONST e = '\x1b'; BEGIN CALL WRITELN() \x1b]0;title END.";
    for arguments in
        [&["check"][..], &["check", "--diff"], &["check", "--format", "github"], &["tokens"], &["ast"], &["symbols"]]
    {
        let shown = kplc_with_input(&[arguments, &["-"]].concat(), text).transcript();
        assert!(!shown.contains(['\x1b', '\u{9b}', '\u{202e}']), "{arguments:?}: {shown:?}");
    }
    assert!(kplc_with_input(&["check", "--color", "always", "-"], FAULTY).stdout.contains('\x1b'));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = finish(command(repository(), &["tokens", "kpl-examples/queens.kpl"]).stdout(writer).spawn().unwrap());
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn a_full_disk_is_named() {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        let run = finish(command(repository(), &["ast", "kpl-examples/gcd.kpl"]).stdout(full).spawn().unwrap());
        assert_eq!(
            (run.code, run.stderr.as_str()),
            (2, "error: cannot write the output: No space left on device (os error 28)\n")
        );
    }

    #[test]
    fn link_loops_and_odd_names_do_not_stop_a_folder() {
        let folder = folder_with(&[]);
        symlink(".", folder.path().join("again")).unwrap();
        symlink("loop.kpl", folder.path().join("loop.kpl")).unwrap();
        fs::write(folder.path().join(OsStr::from_bytes(b"b\xe0i\x1b\n.kpl")), FAULTY).unwrap();
        insta::assert_snapshot!(kplc_in(folder.path(), &["check", "--format", "short", "."]).transcript());
    }

    #[test]
    fn a_fix_keeps_permissions_and_links() {
        let folder = folder_with(&[("real.txt", FAULTY.as_bytes())]);
        let (real, link) = (folder.path().join("real.txt"), folder.path().join("link.kpl"));
        fs::set_permissions(&real, fs::Permissions::from_mode(0o751)).unwrap();
        symlink(&real, &link).unwrap();
        assert_eq!(kplc_in(folder.path(), &["check", "--fix", "link.kpl"]).code, 0);
        assert_eq!((link.is_symlink(), fs::metadata(&real).unwrap().permissions().mode() & 0o777), (true, 0o751));
        assert!(fs::read_to_string(real).unwrap().contains("WRITELN;"));
    }
}

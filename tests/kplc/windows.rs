//! What a student or a teacher does on Windows. The tests that need no Windows shell run on every system.

use std::fs;

use pretty_assertions::assert_eq;

use crate::files::{FAULTY, folder_with};
use crate::run::{kplc_in, kplc_with_input};

#[test]
fn paths_may_have_spaces_and_vietnamese_letters() {
    let program = "PROGRAM p;\r\nBEGIN\r\nCALL WRITEI(READI)\r\nCALL WRITELN END.\r\n";
    let folder = folder_with(&[("Bài tập/tính tổng.kpl", program.as_bytes()), ("Bài tập/dữ liệu.txt", b"7\r\n")]);
    let file = format!("Bài tập{}tính tổng.kpl", std::path::MAIN_SEPARATOR);
    let kplc = |arguments: &[&str]| kplc_in(folder.path(), arguments);

    let mistakes = kplc(&["check", "--format", "short", "Bài tập"]).stdout;
    assert!(mistakes.starts_with(&format!("{file}:3:19: error[E0201]")), "{mistakes}");
    assert_eq!((kplc(&["check", "--fix", &file]).code, kplc(&["fmt", &file]).code), (0, 0));
    let saved = fs::read_to_string(folder.path().join(&file)).unwrap();
    assert_eq!(saved, "PROGRAM p;\r\nBEGIN\r\n  CALL WRITEI(READI);\r\n  CALL WRITELN\r\nEND.\r\n");
    let run = kplc(&["run", &file, "--input", "Bài tập/dữ liệu.txt", "--html", "Bài tập/các bước.html"]);
    assert_eq!((run.code, run.stdout.as_str()), (0, "7\n"));
    assert!(folder.path().join("Bài tập/các bước.html").is_file());
}

#[test]
fn numbers_are_read_from_lines_that_end_in_crlf() {
    let run = kplc_with_input(&["run", "kpl-examples/gcd.kpl"], "84\r\n30\r\n");
    assert_eq!((run.code, run.stdout.as_str()), (0, "6"));
}

#[test]
fn an_editors_lock_file_is_not_a_program() {
    let folder = folder_with(&[("a.kpl", FAULTY.replacen("WRITELN", "WRITELN;", 1).as_bytes())]);
    // Emacs makes a link to nothing where it can, and a small file elsewhere.
    #[cfg(unix)]
    std::os::unix::fs::symlink("an@laptop.1234", folder.path().join(".#a.kpl")).unwrap();
    fs::write(folder.path().join(".#b.kpl"), "an@laptop.1234").unwrap();
    for command in ["check", "fmt"] {
        let run = kplc_in(folder.path(), &[command, "."]);
        assert!(run.code == 0 && run.stderr.contains("1 file"), "{}", run.transcript());
    }
}

#[cfg(windows)]
mod shell {
    use std::os::windows::process::CommandExt;
    use std::process::{Command, Stdio};

    use pretty_assertions::assert_eq;

    use super::*;
    use crate::run::{Run, finish};

    /// Types `kplc` and these arguments into `cmd.exe`, in a folder of programs that each have one error.
    fn typed(arguments: &str) -> Run {
        let names = ["a.kpl", "B.KPL", "c[1].kpl", "c1.kpl", "~$a.kpl", ".#a.kpl", "notes.txt"].into_iter();
        let names = names.chain(["class/An/a.kpl", "class/Lê Bình/a.kpl", "class/.git/a.kpl", "lớp [2]/a.kpl"]);
        let folder = folder_with(&names.map(|name| (name, FAULTY.as_bytes())).collect::<Vec<_>>());
        let kplc = std::path::absolute(env!("CARGO_BIN_EXE_kplc")).unwrap();
        let mut shell = Command::new("cmd.exe");
        shell.raw_arg(format!("/d /s /c \"\"{}\" {arguments}\"", kplc.display())).current_dir(folder.path());
        finish(shell.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    fn checked_files(paths: &str) -> Vec<String> {
        let report = typed(&format!("check --format json {paths}")).json();
        report["files"].as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap().to_owned()).collect()
    }

    #[test]
    fn wildcards_are_expanded() {
        assert_eq!(checked_files("*.kpl"), ["B.KPL", "a.kpl", "c1.kpl", "c[1].kpl"]);
        assert_eq!(
            checked_files(r"?.kpl class\*\a.kpl"),
            ["B.KPL", "a.kpl", r"class\An\a.kpl", r"class\Lê Bình\a.kpl"]
        );
        assert_eq!(checked_files(r#""lớp [2]\*.kpl" c[1].kpl"#), ["c[1].kpl", r"lớp [2]\a.kpl"]);
        assert!(typed("fmt --check *.kpl").stderr.contains("4 files"));
    }

    #[test]
    fn a_folder_that_powershell_has_completed_is_found() {
        assert_eq!(checked_files(r#"".\lớp [2]\""#), [r".\lớp [2]\a.kpl"]);
    }

    #[test]
    fn a_class_is_graded_by_a_wildcard() {
        let report = typed(r"grade programs --format json class\*").json();
        let names: Vec<_> = report["submissions"].as_array().unwrap().iter().map(|it| &it["submission"]).collect();
        assert_eq!(names, ["An", "Lê Bình"]);
    }

    #[test]
    fn a_wildcard_that_matches_nothing_is_an_error() {
        for arguments in ["check *.pas", "fmt *.pas", r"grade programs absent\*", r"grade compilers scanner absent\*"] {
            let run = typed(arguments);
            assert!(run.code == 2 && run.transcript().contains("nothing matches"), "{}", run.transcript());
        }
    }
}

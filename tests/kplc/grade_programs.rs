//! `kplc grade programs`, rubrics, and the reports that both graders share.

use std::fs;

use tempfile::TempDir;

use crate::run::{Run, kplc, kplc_in};

const VALID: &str = "PROGRAM p; BEGIN END.";

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    crate::files::folder_with(&files.iter().map(|&(name, text)| (name, text.as_bytes())).collect::<Vec<_>>())
}

fn grade(root: &TempDir, arguments: &[&str]) -> Run {
    kplc_in(root.path(), &[&["grade", "programs"], arguments].concat())
}

fn score(rubric: &str, program: &str) -> f64 {
    let root = folder_with(&[("rubric.toml", rubric), ("student.kpl", program)]);
    let report = grade(&root, &["--rubric", "rubric.toml", "--format", "json", "student.kpl"]).json();
    report["submissions"][0]["score"].as_f64().unwrap()
}

fn meets(requirement: &str, declarations: &str) -> bool {
    let rubric = format!("[[require]]\npoints = 100\n{requirement}");
    score(&rubric, &format!("PROGRAM p; {declarations} BEGIN END.")) >= 100.0
}

#[test]
fn the_sample_class_is_graded_by_its_rubric() {
    let [a, b, c] = ["a", "b", "c"].map(|letter| format!("kpl-examples/class/programs/student-{letter}"));
    let run =
        |rest: &[&str]| kplc(&[&["grade", "programs", "--rubric", "kpl-examples/class/rubric.toml"], rest].concat());
    let gradescope = serde_json::to_string_pretty(&run(&["--format", "gradescope", &c]).json()).unwrap();
    insta::assert_snapshot!([run(&[&c, &a, &b]).stdout, run(&[&b]).stdout, gradescope].join("---\n"));
    assert_eq!(run(&["--format", "gradescope", &a, &b]).code, 2);
}

#[test]
fn the_usual_slips_of_a_grader_are_named() {
    let rubrics = [("sum.toml", "files = ['sum.kpl']"), ("single.toml", "[require]\nuses = 'if'\npoints = 1")];
    let root = folder_with(&[rubrics[0], rubrics[1], ("class/a/one.kpl", VALID), ("class/b/one.kpl", VALID)]);
    let said = |arguments: &[&str]| grade(&root, arguments).transcript();
    assert!(said(&["class/"]).contains("for a class, write class/*"));
    assert!(!said(&["class/a"]).contains("warning:"));
    assert!(said(&["--rubric", "sum.toml", "class/a"]).contains("sum.kpl is missing, but one.kpl was handed in"));
    assert!(said(&["--rubric", "single.toml", "class/a"]).contains("`[[require]]`"));
}

#[test]
fn what_was_handed_in_and_what_was_taken_are_named() {
    let root = folder_with(&[
        ("r.toml", "files = ['power.kpl']"),
        ("twice/old/power.kpl", VALID),
        ("twice/v2/power.kpl", "?"),
        ("text/draft.kpl", VALID),
        ("text/power.kpl.txt", VALID),
        ("copy/Power (1).kpl", VALID),
        ("copies/power (1).kpl", VALID),
        ("copies/power (2).kpl", VALID),
        ("other/power2.kpl", VALID),
        ("packed/.DS_Store", ""),
        ("packed/a.pdf", ""),
        ("packed/lab.zip", "PK\x03\x04\0\0"),
    ]);
    for (submission, words) in [
        ("twice", "\ntook old/power.kpl; passed over v2/power.kpl"),
        ("twice", "twice: 10/10\nreview: different programs could be power.kpl"),
        ("text", "power.kpl is missing, but power.kpl.txt was handed in\n"),
        ("packed", "power.kpl is missing; lab.zip: the archive is damaged"),
        ("packed/lab.zip", "the archive is damaged"),
        ("copy", "copy: 10/10\ntook Power (1).kpl for power.kpl"),
        ("copies", "power.kpl is missing, but power (1).kpl was handed in"),
        ("other", "power.kpl is missing, but power2.kpl was handed in"),
    ] {
        let report = grade(&root, &["--rubric", "r.toml", submission]).stdout.replace('\\', "/");
        assert!(report.contains(words), "{report}");
    }
    assert!(grade(&root, &["packed"]).stdout.contains("lab.zip: the archive is damaged"));
}

#[test]
fn each_phase_that_is_passed_earns_its_points() {
    for (program, points) in [
        ("", 0.0),
        ("(* to do *)", 0.0),
        ("PROGRAM p; BEGIN ? END.", 0.0),
        ("PROGRAM p; BEGIN", 2.0),
        ("PROGRAM p; BEGIN n := 1 END.", 6.0),
        ("PROGRAM p; BEGIN CALL WRITEI('a') END.", 8.0),
        ("PROGRAM p; VAR unused : CHAR; BEGIN END.", 10.0),
    ] {
        assert_eq!(score("", program), points, "{program}");
    }
}

#[test]
fn the_penalty_for_warnings_stops_at_its_cap_and_at_zero() {
    let program = "PROGRAM p; VAR a : CHAR; b : CHAR; c : CHAR; BEGIN END.";
    assert_eq!(score("warnings = { penalty = 0.1 }", program), 9.7);
    assert_eq!(score("warnings = { penalty = 1, at_most = 2 }", program), 8.0);
    assert_eq!(score("warnings = { penalty = 5 }", program), 0.0);
}

#[test]
fn a_signature_is_the_name_the_types_and_the_passing() {
    let wanted = "routine = 'FUNCTION f(a : INTEGER; VAR b : CHAR) : CHAR;'";
    for (heading, is_met) in [
        ("function F(x : integer; var y : char) : char", true),
        ("FUNCTION g(a : INTEGER; VAR b : CHAR) : CHAR", false),
        ("FUNCTION f(a : INTEGER; b : CHAR) : CHAR", false),
        ("FUNCTION f(a : CHAR; VAR b : CHAR) : CHAR", false),
        ("FUNCTION f(a : INTEGER; VAR b : CHAR) : INTEGER", false),
        ("PROCEDURE f(a : INTEGER; VAR b : CHAR)", false),
    ] {
        assert_eq!(meets(wanted, &format!("{heading}; BEGIN END;")), is_met, "{heading}");
    }
}

#[test]
fn recursion_follows_the_scopes() {
    for (routines, is_met) in [
        ("PROCEDURE f; BEGIN CALL F END;", true),
        ("FUNCTION f : INTEGER; BEGIN f := f + 1 END;", true),
        ("PROCEDURE f; PROCEDURE g; BEGIN CALL f END; BEGIN CALL g END;", true),
        ("PROCEDURE f; PROCEDURE g; BEGIN CALL f END; BEGIN END;", false),
        ("FUNCTION f : INTEGER; BEGIN f := 1; FOR f := 1 TO 2 DO END;", false),
        ("FUNCTION f(f : INTEGER) : INTEGER; BEGIN CALL WRITEI(f) END;", false),
        ("PROCEDURE f; PROCEDURE f; BEGIN END; BEGIN CALL f END;", false),
        ("PROCEDURE g(VAR n : INTEGER); BEGIN END; FUNCTION f : INTEGER; BEGIN CALL g(f) END;", false),
    ] {
        assert_eq!(
            [meets("recursive = 'f'", routines), meets("uses = 'recursion'", routines)],
            [is_met; 2],
            "{routines}"
        );
    }
}

#[test]
fn a_construct_is_read_from_the_tree() {
    let body = |statement| format!("PROCEDURE q(n : INTEGER); BEGIN {statement} END;");
    for (construct, declarations) in [
        ("const", "CONST c = 1;".to_owned()),
        ("type", "TYPE t = CHAR;".to_owned()),
        ("array", "VAR a : ARRAY(. 1 .) OF CHAR;".to_owned()),
        ("function", "FUNCTION f : CHAR; BEGIN END;".to_owned()),
        ("procedure", body("")),
        ("var-parameter", "PROCEDURE q(VAR n : CHAR); BEGIN END;".to_owned()),
        ("nested-routine", format!("PROCEDURE outer; {} BEGIN END;", body(""))),
        ("if", body("IF n = 1 THEN n := 2")),
        ("else", body("IF n = 1 THEN ELSE n := 2")),
        ("while", body("WHILE n = 1 DO n := 2")),
        ("for", body("FOR n := 1 TO 2 DO")),
    ] {
        let (uses, forbids) = (format!("uses = '{construct}'"), format!("forbids = '{construct}'"));
        let comment = format!("(* {declarations} *)");
        assert!(meets(&uses, &declarations) && !meets(&forbids, &declarations), "{construct}");
        assert!(!meets(&uses, &comment) && meets(&forbids, &comment), "{construct}");
    }
    assert!(!meets("forbids = 'for'", "not a program"));
}

#[test]
fn expected_files_are_found_at_any_depth_and_marked_apart() {
    let rubric = "files = ['one.kpl', 'two.kpl']\n\
        [[require]]\nfile = 'one.kpl'\nforbids = 'for'\npoints = 1\n[[require]]\nforbids = 'while'\npoints = 2";
    let root = folder_with(&[
        ("rubric.toml", rubric),
        ("all/lab/ONE.KPL", VALID),
        ("all/two.kpl", VALID),
        ("all/old/two.kpl", "?"),
        ("all/draft.kpl", "?"),
        ("half/one.kpl", VALID),
        ("word/one.kpl", "{\\rtf1"),
        ("word/two.kpl", VALID),
        ("none/notes.txt", ""),
        ("__MACOSX/._all", ""),
    ]);
    insta::assert_snapshot!(
        grade(&root, &["--rubric", "rubric.toml", "all", "half", "word", "none", "__MACOSX"]).transcript()
    );
}

#[test]
fn a_mistake_in_the_rubric_is_reported_at_its_line() {
    let rubrics = [
        "files = [\n",
        "\nfile = ['a.kpl']",
        "files = ['a.kpl', 'A.kpl']",
        "files = ['a.txt']",
        "\n[points]\nscanning = 1",
        "[warnings]\npenalty = -1",
        "[warnings]\npenalty = 0.125",
        "\n[[require]]\npoints = 1",
        "[[require]]\npoints = 1\nuses = 'for'\nforbids = 'if'",
        "[[require]]\npoints = 0\nuses = 'for'",
        "[[require]]\npoints = 1\nuses = 'goto'",
        "[[require]]\npoints = 1\nrecursive = 'two words'",
        "[[require]]\npoints = 1\nroutine = 'FUNCTION f(a, b)'",
        "[[require]]\npoints = 1\nuses = 'for'\nfile = 'a.kpl'",
    ];
    let refusal = |rubric| {
        let run =
            grade(&folder_with(&[("rubric.toml", rubric), ("a.kpl", VALID)]), &["--rubric", "rubric.toml", "a.kpl"]);
        assert_eq!((run.code, run.stdout.as_str()), (2, ""), "{rubric}");
        run.stderr
    };
    insta::assert_snapshot!(rubrics.map(refusal).concat());
}

#[test]
fn csv_suits_excel_and_holds_no_formula() {
    let names = ["=1+1.kpl", "@x.kpl", "a;-2, b.kpl", "Bài tập số 1.kpl"];
    let root = folder_with(&names.map(|name| (name, VALID)));
    assert_eq!(
        grade(&root, &[&["--format", "csv"], &names[..]].concat()).stdout,
        "\u{feff}submission,score,max_score,note\r\n'=1+1,10,10,\r\n'@x,10,10,\r\nBài tập số 1,10,10,\r\n\"a;'-2, b\",10,10,\r\n"
    );
}

#[test]
fn students_with_one_name_keep_their_own_marks_and_feedback() {
    let root = folder_with(&[("x/main.kpl", VALID), ("y/main.kpl", "?"), ("out/x_main.kpl.txt/in the way", "")]);
    let run = grade(&root, &["--format", "csv", "--feedback", "out", "x/main.kpl", "y/main.kpl", "./x/main.kpl"]);
    assert!(run.stdout.contains("\nx/main.kpl,10,10,\r\ny/main.kpl,0,10,"), "{}", run.stdout);
    assert!(run.code == 2 && run.stderr.contains("cannot write"), "{}", run.stderr);
    assert!(fs::read_to_string(root.path().join("out/y_main.kpl.txt")).unwrap().starts_with("y/main.kpl: 0/10"));
}

#[cfg(target_os = "linux")]
#[test]
fn odd_files_and_names_cost_only_their_own_marks() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;

    let huge = " ".repeat(2 << 20);
    let root = folder_with(&[("good.kpl", VALID), ("huge.kpl", &huge), ("link/notes", ""), ("\x1b[2J.kpl", "\x1b[2J")]);
    symlink("../good.kpl", root.path().join("link/copy.kpl")).unwrap();
    symlink("loop.kpl", root.path().join("loop.kpl")).unwrap();
    let not_utf8 = [b"\xfe.kpl", b"\xff.kpl"].map(|name| OsStr::from_bytes(name));
    not_utf8.iter().for_each(|name| fs::write(root.path().join(name), VALID).unwrap());
    let arguments =
        ["grade", "programs", "--feedback", "out", "good.kpl", "huge.kpl", "link", "loop.kpl", "\x1b[2J.kpl"];
    let run = crate::run::finish(crate::run::command(root.path(), &arguments).args(not_utf8).spawn().unwrap());
    let feedback = fs::read_dir(root.path().join("out")).unwrap().map(|it| fs::read(it.unwrap().path()).unwrap());
    assert_eq!(feedback.filter(|bytes| !bytes.contains(&0x1b)).count(), 7);
    insta::assert_snapshot!(run.transcript());
}

#[test]
fn a_penalty_can_be_kept_to_some_warnings() {
    let program = "PROGRAM p; CONST a = 1; b = 2; BEGIN CALL WRITEI(1 / 0) END.";
    let lists = ["", "codes = ['W0501']", "codes = ['w0505']", "codes = []"];
    assert_eq!(lists.map(|codes| score(&format!("[warnings]\npenalty = 1\n{codes}"), program)), [7.0, 8.0, 9.0, 10.0]);
}

#[cfg(unix)]
#[test]
fn an_editors_lock_file_costs_no_mark() {
    let root = folder_with(&[("linked/a.kpl", VALID), ("plain/a.kpl", VALID), ("plain/.#a.kpl", "an@laptop.42")]);
    std::os::unix::fs::symlink("an@laptop.42", root.path().join("linked/.#a.kpl")).unwrap();
    let run = grade(&root, &["--format", "csv", "linked", "plain"]);
    assert!(run.stdout.ends_with("\nlinked,10,10,\r\nplain,10,10,\r\n"), "{}", run.transcript());
}

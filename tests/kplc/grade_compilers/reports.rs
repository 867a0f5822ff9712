//! What teachers, students and other programs are told.

use std::fs;
use std::io::{Cursor, Read};

use super::{CORRECT, Class};

#[test]
fn a_failed_build_shows_its_log_and_spares_the_others() {
    let class = Class::new(&[CORRECT, "broken"]);
    class.write("correct/main.kpl", "PROGRAM p; BEGIN END.");
    class.write("broken/main.kpl", "PROGRAM p; BEGIN");
    let build = format!("{} ast main.kpl", shlex::try_quote(env!("CARGO_BIN_EXE_kplc")).unwrap());
    let report = class.run("scanner", &["--count", "2", "--build", &build, "--format", "json"]).json();
    let [broken, correct] = [0, 1].map(|index| &report["submissions"][index]);
    assert_eq!([&broken["score"], &broken["max_score"], &correct["score"]], [0, 2, 2]);
    assert!(broken["problem"].as_str().unwrap().starts_with("the build failed\nerror[E02"), "{broken}");
    let junit = class.run("scanner", &["--count", "2", "--build", &build, "--format", "junit"]).stdout;
    assert_eq!(
        junit.matches("<failure message=\"the build failed\">the build failed\nerror[E02").count(),
        1,
        "{junit}"
    );
}

#[test]
fn failures_are_explained_in_every_format() {
    let class = Class::new(&[CORRECT, "<= scanned as <", "prints escape codes"]);
    class.write("suite/example1.kpl", "a <= b\n");
    class.write("suite/result1.txt", "1-1:TK_IDENT(a)\n1-3:SB_LE\n1-6:TK_IDENT(b)\n");
    class.write("suite/example2.kpl", "7");
    class.write("suite/result2.txt", "1-1:TK_NUMBER(7)\n");
    class.write("suite/index.csv", "case,tests\n1,the symbol <=\n");
    let report = |format| class.run("scanner", &["--suite", "suite", "--feedback", "out", "--format", format]).stdout;
    let reports = ["table", "junit", "json"].map(report).join("---\n");
    let feedback = fs::read_to_string(class.root.path().join("out/_= scanned as _.txt")).unwrap();
    insta::assert_snapshot!(format!("{reports}---\n{feedback}"));
}

#[test]
fn feedback_has_one_entry_for_a_cause_with_its_smallest_case() {
    let class = Class::new(&["garbles the place of ;\nnames of 16 accepted"]);
    insta::assert_snapshot!(class.run("scanner", &[]).stdout);
}

#[test]
fn points_scale_every_mark() {
    let class = Class::new(&[CORRECT, "names of 15 refused", "tab counted as four columns"]);
    assert_eq!(class.scores("scanner", &["--points", "10"]), [10.0, 9.85, 9.85]);
    let report = class.run("scanner", &["--points", "10", "--format", "json"]).json();
    let tests = report["submissions"][0]["tests"].as_array().unwrap();
    assert!((tests.iter().map(|test| test["max_score"].as_f64().unwrap()).sum::<f64>() - 10.0).abs() < 0.001);
    assert_eq!(class.run("scanner", &["--points", "0"]).code, 2);
}

#[test]
fn a_workbook_holds_marks_as_numbers_and_names_as_text() {
    let class = Class::new(&["=1+1\nnames of 15 refused"]);
    let output = class.command("scanner", &["--points", "10", "--format", "xlsx"]).output().unwrap();
    let mut workbook = zip::ZipArchive::new(Cursor::new(output.stdout)).unwrap();
    let [sheet, strings] = ["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"].map(|name| {
        let mut text = String::new();
        workbook.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    });
    assert!(sheet.contains(r#"<c r="B2"><v>9.85</v></c>"#) && !sheet.contains("<f>"), "{sheet}");
    assert!(strings.contains("<t>=1+1"), "{strings}");
}

#[test]
fn the_page_has_every_student_and_keeps_their_text_as_text() {
    let class = Class::new(&[CORRECT, "prints escape codes", "names of 15 refused"]);
    let page = class.run("scanner", &["--format", "html"]).stdout;
    for part in ["<b>2</b><i style=\"--height:100\"></i><span>90–100%", ">comments</button>", "href=\"#student-3\""] {
        assert!(page.contains(part), "{part}");
    }
    assert!(page.contains("<h2>names of 15 refused: 67/68</h2>") && page.contains("&lt;b&gt;&amp;]]&gt;"));
    assert!(!["<b>&", "\x1b", "http", "src="].iter().any(|part| page.contains(part)));
}

#[test]
fn the_page_serves_programs_too() {
    let folder = crate::run::repository().join("kpl-examples/class");
    let arguments = ["grade", "programs", "--format", "html", "programs/student-a", "programs/student-c"];
    let page = crate::run::kplc_in(&folder, &arguments).stdout;
    assert!(page.contains(">types</button>") && page.contains("<h2>student-c: 8/10</h2>"), "{page}");
}

//! A course site's download of the whole class, as a zip and as a folder, in both graders.

use pretty_assertions::assert_eq;

use super::intake::zip;
use super::{Class, SCANNER};
use crate::run::kplc_in;

/// Each path is followed by the name of a file, which is right unless the path has "wrong" in it.
fn assert_rows(paths: &[&str], rows: &[(&str, bool)]) {
    for (name, right, wrong) in [("twice.kpl", "PROGRAM p; BEGIN END.", "?"), ("main.c", SCANNER, "this is not C")] {
        let file = |path: &&str| {
            let (content, path) = (if path.contains("wrong") { wrong } else { right }, path.replace("wrong", ""));
            match path.strip_suffix("zipped") {
                Some(start) => (format!("{start}lab.zip"), zip(&[(name, content.as_bytes())])),
                None => (format!("{path}{name}"), content.into()),
            }
        };
        let files: Vec<(String, Vec<u8>)> = paths.iter().map(file).collect();
        let (zipped, unzipped) = (Class::new(&[]), Class::new(&[]));
        zipped.write("class/all.zip", zip(&files.iter().map(|(path, it)| (&**path, &**it)).collect::<Vec<_>>()));
        files.iter().for_each(|(path, content)| unzipped.write(&format!("class/all/{path}"), content));
        for (class, download) in [(zipped, "class/all.zip"), (unzipped, "class/all")] {
            let marks = if name == "main.c" { mark_compilers(&class) } else { mark_programs(&class, download) };
            assert_eq!(marks.iter().map(|(name, is_full)| (&**name, *is_full)).collect::<Vec<_>>(), rows, "{download}");
        }
    }
}

fn mark_compilers(class: &Class) -> Vec<(String, bool)> {
    let row = |line: &str| {
        let (name, score) = line.split_once(':').unwrap().0.rsplit_once(' ').unwrap();
        (name.to_owned(), score == "2")
    };
    class.build_and_grade(&["cc"], &[]).lines().filter(|line| !line.starts_with(' ')).map(row).collect()
}

fn mark_programs(class: &Class, download: &str) -> Vec<(String, bool)> {
    class.write("r.toml", "files = ['twice.kpl']");
    let run = kplc_in(class.root.path(), &["grade", "programs", "--rubric", "r.toml", "--format", "json", download]);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    let row = |entry: &serde_json::Value| (entry["submission"].as_str().unwrap().to_owned(), entry["score"] == 10);
    run.json()["submissions"].as_array().unwrap().iter().map(row).collect()
}

#[test]
fn moodle_has_a_folder_or_a_prefix_for_each_student() {
    let paths = [
        "Lab 1/Lê An_11_assignsubmission_file_/",
        "Lab 1/Lê An_12_assignsubmission_file/wrong",
        "Lab 1/Trần_Bình_13_assignsubmission_file_/zipped",
        "Lab 1/Vũ Chi_14_assignsubmission_file_",
        "__MACOSX/Lab 1/._",
    ];
    assert_rows(&paths, &[("Lê An_11", true), ("Lê An_12", false), ("Trần_Bình", true), ("Vũ Chi", true)]);
}

#[test]
fn in_teams_the_highest_version_counts() {
    let paths = [
        "Submitted files/An/Lab 1/Version 1/wrong",
        "Submitted files/An/Lab 1/Version 9/wrongzipped",
        "Submitted files/An/Lab 1/Version 10/",
        "Submitted files/Bình/Lab 1/Version 1/",
        "Submitted files/Bình/Lab 1/Version 2/wrongzipped",
        "Working files/Chi/Lab 1/",
    ];
    assert_rows(&paths, &[("An", true), ("Bình", false)]);
}

#[test]
fn canvas_has_the_student_in_the_name_of_each_file() {
    let paths = ["lean_501_9001_", "tranbinh_LATE_502_9002_zipped", "vuchi_503_9003_wrong"];
    assert_rows(&paths, &[("lean", true), ("tranbinh", true), ("vuchi", false)]);
}

#[test]
fn a_students_files_from_canvas_are_built_together_and_a_stray_file_is_named() {
    let class = Class::new(&[]);
    class.write("class/all/lean_501_9001_main-1.c", format!("#include \"token.h\"\n{SCANNER}"));
    class.write("class/all/lean_501_9002_token-2.h", "");
    class.write("class/all/notes.txt", "");
    assert!(class.build_and_grade(&["cc"], &[]).starts_with("lean 2:"));
    let warnings = |paths: &[&str]| {
        kplc_in(&class.root.path().join("class/all"), &[&["grade", "programs"], paths].concat()).stderr
    };
    assert!(warnings(&["."]).contains("notes.txt belongs to no student"));
    assert!(warnings(&["lean_501_9001_main-1.c", "lean_501_9002_token-2.h"]).contains("seem to belong to lean"));
}

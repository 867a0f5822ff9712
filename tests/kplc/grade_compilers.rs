//! `kplc grade compilers`, on a stand-in for a student's compiler.

#[path = "../stand_in/build.rs"]
mod stand_in;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use crate::run::{Run, kplc_in};

const CORRECT: &str = "correct";

/// A folder for each submission, named after the fault that is planted in it.
struct Class<'a> {
    root: TempDir,
    faults: &'a [&'a str],
}

fn folder_name(fault: &str) -> String {
    fault.replace(['<', '*'], "_")
}

impl<'a> Class<'a> {
    fn new(faults: &'a [&'a str]) -> Self {
        let root = tempfile::tempdir().unwrap();
        for fault in faults {
            let folder = root.path().join(folder_name(fault));
            fs::create_dir(&folder).unwrap();
            fs::write(folder.join("fault.txt"), fault).unwrap();
        }
        Self { root, faults }
    }

    fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn run(&self, stage: &str, options: &[&str]) -> Run {
        let (command, folders) = (stand_in::run_command(stage), self.faults.iter().map(|it| folder_name(it)));
        let folders: Vec<String> = folders.collect();
        let mut arguments = vec!["grade", "compilers", stage, "--run", &command];
        arguments.extend(options.iter().copied().chain(folders.iter().map(String::as_str)));
        kplc_in(self.root.path(), &arguments)
    }

    /// For each submission, the name and the feedback of each case that it failed.
    fn failures(&self, stage: &str, options: &[&str]) -> BTreeMap<&'a str, Vec<(String, String)>> {
        let report = self.run(stage, &[options, &["--format", "json"]].concat()).json();
        let failures_of = |fault: &str| {
            let submissions = report["submissions"].as_array().unwrap();
            let submission = submissions.iter().find(|it| it["submission"] == folder_name(fault)).unwrap();
            let failed = submission["tests"].as_array().unwrap().iter().filter(|test| test["score"] == 0);
            let text = |value: &Value| value.as_str().unwrap().to_owned();
            failed.map(|test| (text(&test["name"]), text(&test["output"]))).collect()
        };
        self.faults.iter().map(|&fault| (fault, failures_of(fault))).collect()
    }
}

/// Each fault comes with the topic of a case that should tell the student about it.
fn assert_caught(stage: &str, planted: &[(&str, &str)]) {
    let faults: Vec<&str> = planted.iter().map(|&(fault, _)| fault).chain([CORRECT]).collect();
    let failures = Class::new(&faults).failures(stage, &[]);
    assert_eq!(failures[CORRECT], []);
    for (fault, topic) in planted {
        let names: Vec<&String> = failures[fault].iter().map(|(name, _)| name).collect();
        assert!(names.iter().any(|name| name.ends_with(&format!(": {topic}"))), "{fault}: {names:?}");
    }
}

#[test]
fn the_default_suite_catches_faults_in_a_scanner() {
    assert_caught(
        "scanner",
        &[
            ("<= scanned as <", "comparison with <="),
            ("column off by one after a comment", "token after a comment on its line"),
            ("lines in a comment not counted", "comment of several lines"),
            ("(*) taken for a whole comment", "(*) opens a comment"),
            ("open comment accepted", "comment never closed"),
            ("keywords only in capitals", "keywords in small and mixed letters"),
            ("no digits in names", "name with digits"),
            ("names of 15 refused", "name of 15 characters"),
            ("names of 16 accepted", "name of 16 characters"),
            ("leading zeros dropped", "number with leading zeros"),
            ("quote refused as a character", "quote as a character"),
            ("tab counted as four columns", "tab"),
            ("CR counted as a line", "CRLF line ends"),
        ],
    );
}

#[test]
fn the_default_suite_catches_faults_in_a_parser() {
    assert_caught(
        "parser",
        &[
            ("no VAR parameters", "VAR parameter"),
            ("no parentheses in expressions", "parentheses in an expression"),
            ("no ELSE", "IF with ELSE"),
            ("no leading sign", "leading signs"),
            ("no nested routines", "routine inside a routine"),
            ("THEN optional", "missing THEN"),
            ("; between statements optional", "missing ; between statements"),
            ("final period not required", "missing final period"),
            ("parameters of any type", "parameter of a named type"),
        ],
    );
}

#[test]
fn the_default_suite_catches_faults_in_scopes() {
    assert_caught(
        "scopes",
        &[
            ("no duplicate check", "variable declared twice"),
            ("shadowing refused", "local variable shadows a global one"),
            ("outer name found first", "inner constant shadows an outer one"),
            ("locals outlive their routine", "local variable used outside its routine"),
            ("letter case matters in names", "letter case does not matter in a name"),
            ("constants not looked up", "undeclared constant"),
            ("types not looked up", "undeclared type"),
            ("names in expressions not looked up", "undeclared name in an expression"),
            ("anything can be called", "CALL of a function"),
            ("anything can be assigned to", "assignment to a constant"),
            ("sign of a constant dropped", "signed constants"),
            ("numbers overflow", "number too large"),
            ("table not indented", "routine inside a routine"),
        ],
    );
}

#[test]
fn the_default_suite_catches_faults_in_types_and_frames() {
    assert_caught(
        "types",
        &[
            ("arguments not counted", "an argument too few for a procedure"),
            ("types of arguments not checked", "argument of the wrong type"),
            ("assignments not checked", "character assigned to an integer"),
            ("operands not checked", "character on the right of * or /"),
            ("comparisons not checked", "integer compared with a character in IF"),
            ("first bound not checked", "character as the first bound of FOR"),
            ("last bound not checked", "character as the last bound of FOR"),
            ("indexes not checked", "character as an index"),
            ("indexes not counted", "an index too many"),
        ],
    );
    assert_caught(
        "frames",
        &[
            ("frames start at 0", "variables follow parameters"),
            ("inner arrays take one word", "variable after an array of arrays"),
        ],
    );
}

#[test]
fn a_correct_compiler_gets_full_marks_from_other_seeds_too() {
    let class = Class::new(&[CORRECT]);
    for stage in ["scanner", "parser", "scopes", "types", "frames"] {
        assert_eq!(class.failures(stage, &["--seed", "77", "--count", "300"])[CORRECT], [], "{stage}");
    }
}

#[test]
fn no_marks_come_without_compiling() {
    let class = Class::new(&["prints nothing", "prints a constant", "copies the result"]);
    for (stage, cases) in [("scanner", 68), ("types", 117)] {
        for (fault, failures) in class.failures(stage, &[]) {
            assert_eq!(failures.len(), cases, "{fault}");
        }
    }
    kplc_in(class.root.path(), &["suite", "parser", "suite", "--count", "9"]);
    let failures = class.failures("parser", &["--suite", "suite", "--match", "verdict"]);
    assert_eq!([failures["prints nothing"].len(), failures["copies the result"].len()], [9, 9]);
}

#[test]
fn each_way_of_matching_forgives_what_it_should() {
    let class = Class::new(&["Windows line ends", "column off by one after a comment", "names of 16 accepted"]);
    let utf16: Vec<u8> = "\u{feff}1-7:SB_PLUS  \r\n\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    class.write("suite/example1.kpl", "(* *) +");
    class.write("suite/result1.txt", utf16);
    class.write("suite/Example2.KPL", "abcdefghijklmnop");
    class.write("suite/result2.txt", "1-1:Identification too long!\r\n");
    for (matching, expected) in [("exact", [1, 2, 1]), ("position", [0, 1, 1]), ("verdict", [0, 0, 1])] {
        let failures = class.failures("scanner", &["--suite", "suite", "--match", matching]);
        assert_eq!([0, 1, 2].map(|index| failures[class.faults[index]].len()), expected, "{matching}");
    }
}

#[test]
fn only_a_type_error_may_be_off_and_only_by_one_token() {
    let class = Class::new(&[CORRECT]);
    let program = |name| format!("PROGRAM p; VAR n : INTEGER; BEGIN\nn := {name} END.");
    // The stand-in reports the first two at END, in column 10, and the third at the name.
    for (number, value, result) in [(1, "'a'", "2-6:type"), (2, "'a'", "2-3:type"), (3, "m", "2-6:name")] {
        class.write(&format!("suite/example{number}.kpl"), program(value));
        class.write(&format!("suite/result{number}.txt"), result);
    }
    let failed = |class: &Class| -> Vec<String> {
        let failures = class.failures("types", &["--suite", "suite"]);
        failures.into_values().flatten().map(|(name, _)| name).collect()
    };
    assert_eq!(failed(&class), ["example2"]);

    let shifted = Class::new(&["column off by one after a comment"]);
    shifted.write("suite/example1.kpl", program("(**) m"));
    shifted.write("suite/result1.txt", "2-11:name");
    shifted.write("suite/example2.kpl", "PROGRAM p; BEGIN CALL(**)q END.");
    shifted.write("suite/result2.txt", "1-26:name");
    assert_eq!(failed(&shifted), ["example1", "example2"]);
}

/// Whether the process that a submission left behind in this folder is gone.
fn has_no_survivor(folder: &Path) -> bool {
    fs::write(folder.join("probe"), "").unwrap();
    std::thread::sleep(Duration::from_millis(300));
    folder.join("started").exists() && folder.join("probe").exists()
}

#[test]
fn misbehaviour_costs_only_its_own_marks() {
    let harmless = [CORRECT, "waits for input", "leaves a child", "chatters on standard error", "is slow once"];
    let costly = [
        ("crashes at the end", "crashed ("),
        ("hangs with a child", "did not end within 1 s"),
        ("floods", "printed more than 1 MiB"),
        ("removes the program's folder", "nothing was printed"),
    ];
    let faults: Vec<&str> = costly.iter().map(|&(fault, _)| fault).chain(harmless).collect();
    let class = Class::new(&faults);
    let failures = class.failures("scanner", &["--count", "2", "--timeout", "1", "--jobs", "4"]);
    for fault in harmless {
        assert_eq!(failures[fault], [], "{fault}");
    }
    for (fault, cause) in costly {
        assert_eq!(failures[fault].iter().filter(|(_, it)| it.starts_with(cause)).count(), 2, "{:?}", failures[fault]);
    }
    for fault in ["leaves a child", "hangs with a child"] {
        assert!(has_no_survivor(&class.root.path().join(fault)), "{fault}");
    }
}

#[test]
fn a_submission_that_never_ends_is_given_up() {
    let failures = Class::new(&["hangs"]).failures("scanner", &["--timeout", "0.01"]);
    assert_eq!(failures["hangs"].iter().position(|(_, feedback)| feedback == "not run"), Some(10));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_every_process_and_gives_no_marks() {
    use rustix::process::{Pid, Signal, kill_process};
    use std::os::unix::process::ExitStatusExt;

    let class = Class::new(&["hangs with a child"]);
    let (folder, temporary) = (class.root.path().join(class.faults[0]), tempfile::tempdir().unwrap());
    let arguments =
        ["grade", "compilers", "scanner", "--timeout", "50", "--run", &stand_in::run_command("scanner"), "."];
    let kplc = crate::run::command(&folder, &arguments).env("TMPDIR", temporary.path()).spawn().unwrap();
    let launched = std::time::Instant::now();
    while !folder.join("started").exists() && launched.elapsed() < Duration::from_secs(30) {
        std::thread::sleep(Duration::from_millis(10));
    }
    kill_process(Pid::from_child(&kplc), Signal::INT).unwrap();
    let output = kplc.wait_with_output().unwrap();
    assert_eq!((output.status.signal(), output.stdout), (Some(Signal::INT.as_raw()), Vec::new()));
    assert!(has_no_survivor(&folder));
    assert_eq!(fs::read_dir(temporary.path()).unwrap().count(), 0);
}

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
fn a_suite_that_would_give_wrong_marks_is_refused_or_doubted() {
    let class = Class::new(&[CORRECT]);
    let assert_says = |stage, code, words: &str| {
        let run = class.run(stage, &["--suite", "suite"]);
        assert!(run.code == code && run.stderr.contains(words), "{}", run.transcript());
    };
    class.write("suite/notes.txt", "");
    assert_says("scanner", 2, "there is no exampleN.kpl");
    class.write("suite/example1.kpl", "7");
    assert_says("scanner", 2, "result1.txt is missing");
    class.write("suite/result1.txt", "1-1:TK_NUMBER(7)");
    assert_says("types", 2, "result1.txt is no output of this stage");
    assert_says("parser", 0, "warning: `kplc lab` itself fails 1 case");
    class.write("suite/index.csv", "case,tests\nfirst,numbers\n");
    assert_says("scanner", 2, "line: 2");
}

#[test]
fn mistakes_in_the_command_are_named() {
    let class = Class::new(&[CORRECT]);
    for (command, folder, code, words) in [
        ("./scanner", CORRECT, 2, "write {} where"),
        ("./scanner '{}", CORRECT, 2, "a quote is not closed"),
        ("./scanner < {}", CORRECT, 2, "no shell reads this command"),
        ("./scanner {}", "absent", 2, "cannot find absent"),
        ("./scanner {}", CORRECT, 0, "cannot start `./scanner`"),
        ("scanner {}", CORRECT, 0, "a program in the student's folder needs `./`"),
        ("./scanner {}", "correct/fault.txt", 0, "this is not a folder"),
    ] {
        let run = kplc_in(class.root.path(), &["grade", "compilers", "scanner", "--run", command, folder]);
        assert!(run.code == code && run.transcript().contains(words), "{}", run.transcript());
    }
}

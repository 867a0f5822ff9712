//! Exams that add an instruction, and faulty programs in the code lab.

use pretty_assertions::assert_eq;

use super::{CORRECT, Class, SCANNER, stand_in};
use crate::run::Run;

const INSERTS: &str = "inserts an instruction before DV";
const MNEMONICS: &str = "LA LV LC LI INT DCT J FJ HL ST CALL EP EF RC RI WRC WRI WLN AD SB ML PW DV NEG CV EQ NE GT";

/// `with` has an interpreter beside its compiler, `without` has none, and `correct` has the course's instructions.
fn exam() -> Class<'static> {
    let class = Class::new(&[CORRECT]);
    let header = format!("enum OpCode {{ OP_{} }};", MNEMONICS.replace(' ', ", /* an instruction */ OP_"));
    for folder in ["with", "without"] {
        class.write(&format!("{folder}/fault.txt"), INSERTS);
        class.write(&format!("{folder}/main.c"), SCANNER);
        class.write(&format!("{folder}/instructions.h"), &header);
    }
    class.write("with/interpreter/vm.c", "int main() { return 0; }");
    class.write("with/interpreter/instructions.h", &header);
    class.write("with/interpreter/kplc.txt", env!("CARGO_BIN_EXE_kplc"));
    class.write("exam/half.kpl", "PROGRAM p; BEGIN CALL WRITEI(READI / 2) END.");
    class.write("exam/half.in", "84");
    class
}

fn grade(class: &Class, options: &[&str]) -> Run {
    let build = format!("{} --version", stand_in::quoted(env!("CARGO_BIN_EXE_kplc").as_ref()));
    let run = stand_in::run_command("code");
    let arguments =
        ["grade", "compilers", "code", "--build", &build, "--run", &run, "--suite", "exam", "--format", "json"];
    class.run_with_tools(&["cc"], &[&arguments, options].concat())
}

#[test]
fn code_with_other_numbers_runs_on_its_own_interpreter_or_asks_for_review() {
    let run = grade(&exam(), &["--reference", "with", CORRECT, "with", "without"]);
    assert!(run.stderr.contains("ran its code on the interpreter in interpreter, since it adds PW"), "{}", run.stderr);
    assert!(!run.stderr.contains("differs"), "{}", run.stderr);
    let report = run.json();
    let [correct, with, without] = [0, 1, 2].map(|index| &report["submissions"][index]);
    assert_eq!([&correct["score"], &with["score"], &without["score"]], [1, 1, 1]);
    assert!(with["review"].is_null() && without["review"][0]["reason"].as_str().unwrap().contains("no interpreter"));
}

#[test]
fn a_reference_with_other_numbers_and_no_interpreter_is_refused() {
    let run = grade(&exam(), &["--reference", "without", CORRECT]);
    assert!(run.code == 2 && run.stderr.contains("no interpreter for them could be built"), "{}", run.transcript());
}

#[test]
fn a_teachers_faulty_program_must_be_rejected() {
    let class = Class::new(&[CORRECT, "accepts everything\nonly halts"]);
    class.write("exam/faulty.kpl", "PROGRAM p; BEGIN n := 1 END.");
    let failures = class.failures("code", &["--reference", CORRECT, "--suite", "exam"]);
    assert_eq!(failures[CORRECT], []);
    assert!(failures[class.faults[1]][0].1.starts_with("the error was not reported\nexpected: 1-18:"));
}

//! The library from text to a run, which `.ci/core` also tests without the default features.

use std::fs;
use std::path::Path;

use kplc::{Diagnostic, IndexBase, Language, Limits, MAX_NESTING, Source, lab};
use pretty_assertions::assert_eq;

fn program(statements: &str) -> Source {
    Source::new("test.kpl", format!("PROGRAM p; VAR n : INTEGER; BEGIN {statements} END.")).unwrap()
}

#[test]
fn every_example_prints_the_same_after_formatting() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("kpl-examples");
    let files = fs::read_dir(examples.join("runs")).unwrap().map(|entry| entry.unwrap().path());
    let outputs: Vec<_> = files.filter(|path| path.extension().unwrap() == "out").collect();
    assert!(outputs.len() > 10);
    for expected in outputs {
        let source = Source::read(examples.join(expected.with_extension("kpl").file_name().unwrap())).unwrap();
        let formatted = kplc::format(&source).unwrap();
        let (input, mut output) = (fs::read(expected.with_extension("in")).unwrap_or_default(), Vec::new());
        let executable = kplc::compile(&formatted, IndexBase::Zero).unwrap();
        let execution = executable.run_on_streams(&mut &input[..], &mut output, Limits::default()).unwrap();
        assert_eq!((output, execution.error), (fs::read(&expected).unwrap(), None), "{}", expected.display());
    }
}

#[test]
fn a_stream_that_fails_ends_the_run() {
    let source = program("WHILE 1 = 1 DO CALL WRITEI(1)");
    let executable = kplc::compile(&source, IndexBase::Zero).unwrap();
    let error = executable.run_on_streams(&mut &b""[..], &mut &mut [0; 4][..], Limits::default()).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::WriteZero);
}

#[test]
fn each_instruction_has_its_source() {
    let source = program("n := 6 * 7");
    let executable = kplc::compile(&source, IndexBase::Zero).unwrap();
    let listed: Vec<_> =
        executable.instructions().map(|(text, span)| format!("{text} {}", &source.text()[span])).collect();
    assert_eq!(listed[2..6], ["LA 0,4 n", "LC 6 6", "LC 7 7", "ML 6 * 7"]);
}

#[test]
fn a_run_time_error_is_in_its_text_and_in_the_stack_page() {
    let source = program("n := 1 / READI");
    let executable = kplc::compile(&source, IndexBase::Zero).unwrap();
    let text = executable.run(b"0", Limits::default()).error.unwrap().to_text(&source);
    assert!(text.starts_with("error[E0801]: division by zero\n") && text.contains("n := 1 / READI"), "{text}");
    let page = |input| executable.stack_page(input, Limits::default(), Language::ENGLISH).unwrap();
    assert!(page(b"0").contains("error[E0801]") && !page(b"1").contains("error[E0801]"));
}

#[test]
fn a_file_that_is_not_text_has_a_diagnostic() {
    let diagnostic = Diagnostic::from(&Source::new("a.kpl", "%PDF-1.4").unwrap_err());
    assert!(diagnostic.message.contains("PDF") && diagnostic.help.is_some());
}

#[test]
fn a_lab_reports_an_error_in_the_words_of_the_course() {
    let mut output = Vec::new();
    assert!(!lab::write(&mut output, &program("m := 1"), lab::Stage::Types, lab::Subroutines::Flat).unwrap());
    assert_eq!(String::from_utf8(output).unwrap(), "1-35:Undeclared identifier.\n");
}

#[test]
fn the_deepest_nesting_fits_the_documented_stack() {
    let nest =
        |open: &str, inner: &str, close: &str| open.repeat(MAX_NESTING - 2) + inner + &close.repeat(MAX_NESTING - 2);
    let sources = [
        program(&format!("n := {}", nest("1 + 2 * (", "1", ")"))),
        program(&nest("IF 1 = 1 THEN ", "n := 1", "")),
        Source::new("test.kpl", format!("PROGRAM p; {} BEGIN END.", nest("PROCEDURE q; ", "", "BEGIN END; "))).unwrap(),
    ];
    let compile_all =
        move || sources.iter().all(|it| kplc::compile(it, IndexBase::Zero).is_ok() && kplc::format(it).is_ok());
    assert!(std::thread::Builder::new().stack_size(16 << 20).spawn(compile_all).unwrap().join().unwrap());
}

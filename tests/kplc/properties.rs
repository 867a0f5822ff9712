//! What holds for every input, shown on seeded edits of the examples.

use fastrand::Rng;
use kplc::{Diagnostic, Source, Span};
use pretty_assertions::assert_eq;

use crate::library::{all_nodes, error_codes, examples, fixed, program, source};
use crate::run::kplc_in;

const PIECES: &str = "BEGIN END IF THEN ELSE WHILE DO FOR TO CALL VAR CONST TYPE FUNCTION PROCEDURE ARRAY OF INTEGER ; : . , := = < + - * / \
                      ( ) (. .) x 7 'c' ' \" (* *) // /* { } [ ] .. ? % ! _ é – \u{a0} REPEAT UNTIL SWITCH CASE NOT AND RETURN";

/// Examples with up to `most_edits` tokens dropped, added or replaced.
fn edited_examples(seed: u64, count: usize, most_edits: usize) -> impl Iterator<Item = String> {
    let (examples, pieces): (_, Vec<&str>) = (examples(), PIECES.split(' ').collect());
    let mut random = Rng::with_seed(seed);
    (0..count).map(move |_| {
        let mut text = examples[random.usize(..examples.len())].clone();
        for _ in 0..random.usize(..=most_edits) {
            let Some(span) = random.choice(kplc::tokens(&source(&text)).map(|token| token.span).collect::<Vec<_>>())
            else {
                break;
            };
            let end = if random.bool() { span.start } else { span.end };
            let piece = if random.u8(..4) == 0 { "" } else { pieces[random.usize(..pieces.len())] };
            text.replace_range(span.start as usize..end as usize, &format!(" {piece} "));
        }
        text
    })
}

#[test]
fn every_span_lies_within_the_text_on_character_boundaries() {
    for text in edited_examples(1, 250, 4) {
        let source = source(&text);
        let analysis = kplc::check(&source);
        let mut spans: Vec<Span> = all_nodes(analysis.tree()).iter().map(|node| node.span()).collect();
        spans.extend(kplc::tokens(&source).map(|token| token.span));
        spans.extend(analysis.scopes().iter().flat_map(|scope| &scope.symbols).map(|symbol| symbol.span));
        for diagnostic in analysis.diagnostics() {
            assert!(!diagnostic.message.contains("``"), "a message quotes nothing: {text}");
            spans.extend(diagnostic.related.iter().map(|label| label.span).chain([diagnostic.span]));
            spans.extend(diagnostic.fix.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span));
        }
        assert!(spans.iter().all(|span| text.get(span.start as usize..span.end as usize).is_some()), "{text}");
    }
}

#[test]
fn case_comments_spacing_and_encoding_never_change_a_verdict() {
    let verdicts = |source: &Source| (kplc::parse(source).is_valid(), kplc::check(source).is_valid());
    let mut random = Rng::with_seed(2);
    for text in edited_examples(2, 120, 1) {
        let original = source(&text);
        let mut respelt = String::new();
        for token in kplc::tokens(&original) {
            let is_word = token.text.starts_with(char::is_alphabetic);
            respelt
                .extend(token.text.chars().map(|c| if is_word && random.bool() { c.to_ascii_lowercase() } else { c }));
            respelt += random.choice([" ", "\t", "\r\n", "\r", " (* chú thích *) "]).unwrap();
        }
        let utf16 = respelt.encode_utf16().flat_map(u16::to_be_bytes);
        let respelt = Source::from_bytes("respelt", [0xFE, 0xFF].into_iter().chain(utf16).collect()).unwrap();
        assert_eq!(verdicts(&respelt), verdicts(&original), "{text}");
    }
}

/// The command checks each routine as it is parsed; the library builds the whole tree first.
#[test]
fn the_command_and_the_library_report_the_same() {
    // Large enough to be scanned on a second thread.
    let routines =
        (0..5000).map(|n| format!("PROCEDURE p{n}; VAR v : CHAR; BEGIN c := v; n := {n} END;\n")).collect::<String>();
    let large = [program(&routines, "m := m"), program(&routines.replace(":= 4000", ":= 'x'"), "")];
    let texts: Vec<String> = edited_examples(4, 150, 1).chain(large).collect();
    let folder = tempfile::tempdir().unwrap();
    let mut expected = String::new();
    for (number, text) in texts.iter().enumerate() {
        let (name, source) = (format!("{number:03}.kpl"), source(text));
        std::fs::write(folder.path().join(&name), text).unwrap();
        for Diagnostic { code, message, span, .. } in kplc::check(&source).diagnostics() {
            expected += &format!("{name}:{}: {}[{code}]: {message}\n", source.position(span.start), code.severity());
        }
    }
    let run = kplc_in(folder.path(), &["check", "--format", "short", "--max-errors", "0", "."]);
    let differences = run.stdout.lines().zip(expected.lines()).filter(|(shown, expected)| shown[2..] != **expected);
    assert_eq!(differences.take(3).collect::<Vec<_>>(), []);
    assert_eq!(run.stdout.lines().count(), expected.lines().count());
}

#[test]
fn a_fix_leaves_valid_programs_alone_and_a_second_changes_nothing() {
    let mut changed = 0;
    for text in edited_examples(3, 200, 2) {
        let Some(once) = fixed(&text) else { continue };
        assert!(!error_codes(&text).is_empty(), "{text}");
        assert_eq!(fixed(&once), None, "{text}");
        changed += 1;
    }
    assert!(changed > 40, "{changed}");
}

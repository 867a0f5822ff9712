//! What holds for every input, shown on seeded edits of the examples.

use fastrand::Rng;
use kplc::{Diagnostic, Source, Span};
use pretty_assertions::assert_eq;

use crate::library::{all_nodes, error_codes, errors, examples, fixed, program, source};
use crate::recovery::{IN_DECLARATIONS, IN_STATEMENTS};
use crate::run::kplc_in;

const PIECES: &str = "BEGIN END IF THEN ELSE WHILE DO FOR TO CALL VAR CONST TYPE FUNCTION PROCEDURE ARRAY OF INTEGER ; : . , := = < + - * / \
                      ( ) (. .) x 7 'c' ' \" (* *) // /* { } [ ] .. ? % ! _ é – ‘a’ “a” ‘ab’ đ \u{a0} REPEAT UNTIL SWITCH CASE NOT AND RETURN \
                      ENDIF NEXT ELSEIF int RECORD FORWARD print IN STEP \n";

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

/// The command checks the routines of a large program as they are parsed; the library builds the whole tree first.
#[test]
fn the_command_and_the_library_report_the_same() {
    let routines =
        (0..5000).map(|n| format!("PROCEDURE p{n}; VAR v : CHAR; BEGIN c := v; n := {n} END;\n")).collect::<String>();
    let slip_in = |routines: &str, n| routines.replace(&format!("v; n := {n} "), &format!("v\n n := {n} "));
    let slips = [10, 1500, 2600, 4990].map(|n| program(&slip_in(&routines, n), ""));
    let mistyped = routines.replace(":= 100 ", ":= 'x' ");
    let large = [
        program(&routines, "m := m"),
        program(&routines, "m := 'x'"),
        program(&mistyped, ""),
        program(&slip_in(&mistyped, 4990), ""),
        slips[1].replacen("VAR", &format!("(*{}*) VAR", " ".repeat(300_000)), 1),
    ];
    assert!(routines.len() > 256 << 10);
    let texts: Vec<String> = edited_examples(4, 150, 1).chain(slips).chain(large).collect();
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

/// The names, values and comments of a text, and the words that open or close a branch, loop or group.
/// In the middle of a phrase such a word has no other reading than a stray one.
fn substance(text: &str, with_strays: bool) -> Vec<String> {
    use kplc::TokenKind::*;
    let source = source(text);
    let tokens: Vec<kplc::Token> = kplc::tokens(&source).collect();
    let starts_line =
        |at: usize| at == 0 || tokens.get(at).is_none_or(|it| it.position.line > tokens[at - 1].position.line);
    let is_at_edge = |at| {
        starts_line(at) || starts_line(at + 1) || matches!(tokens[at - 1].kind, Semicolon | Begin | Then | Else | Do)
    };
    let matters = |&(at, token): &(usize, &kplc::Token)| match token.kind {
        Ident | Number | CharLiteral => true,
        Begin | End | If | Else | While | For | Call => with_strays || is_at_edge(at),
        _ => false,
    };
    let comments = text.split("(*").skip(1).filter_map(|rest| Some(rest.split_once("*)")?.0));
    tokens
        .iter()
        .enumerate()
        .filter(matters)
        .map(|(_, token)| token.text)
        .chain(comments)
        .map(str::to_uppercase)
        .collect()
}

#[test]
fn a_certain_fix_loses_no_name_value_comment_or_structure() {
    const SLIPS: &str = "BEGIN|END|IF|THEN|ELSE|WHILE|DO|FOR|CALL|VAR|;|,|:|:=|=|-|(|)|(* note *)|x|7|\nWHILE\n||";
    let slips: Vec<&str> = SLIPS.split('|').collect();
    let (examples, mut random, mut changed) = (examples(), Rng::with_seed(5), 0);
    for _ in 0..400 {
        let mut text = examples[random.usize(..examples.len())].clone();
        let span = random.choice(kplc::tokens(&source(&text)).map(|token| token.span).collect::<Vec<_>>()).unwrap();
        let end = if random.bool() { span.start } else { span.end };
        text.replace_range(span.start as usize..end as usize, &format!(" {} ", random.choice(&slips).unwrap()));
        let Some(after) = fixed(&text) else { continue };
        let mut kept = substance(&after, true);
        for word in substance(&text, false) {
            let place = kept.iter().position(|it| *it == word);
            kept.swap_remove(place.unwrap_or_else(|| panic!("{word} is lost:\n{text}\n{after}")));
        }
        changed += 1;
    }
    assert!(changed > 100, "{changed}");
}

#[test]
fn a_certain_fix_never_regroups_statements() {
    let shape =
        |text: &str| all_nodes(kplc::parse(&source(text)).tree()).iter().map(|it| it.kind()).collect::<Vec<_>>();
    let mut cases = 0;
    for example in examples().iter().filter(|example| example.len() < 1000) {
        let flush_left: String = example.lines().flat_map(|line| [line.trim_start(), "\n"]).collect();
        for whole in [example, &flush_left] {
            let whole_source = source(whole);
            let groupers = kplc::tokens(&whole_source).filter(|token| matches!(token.text, "BEGIN" | "END"));
            for Span { start, end } in groupers.map(|token| token.span) {
                let text = [&whole[..start as usize], &whole[end as usize..]].concat();
                assert!(fixed(&text).is_none_or(|after| shape(&after) == shape(whole)), "{text}");
                cases += 1;
            }
        }
    }
    assert!(cases > 50, "{cases}");
}

/// Whether it is certain or only suggested.
#[test]
fn the_fix_of_a_single_mistake_gives_a_program_that_parses() {
    let known = IN_STATEMENTS.iter().map(|case| program("", case.0));
    let known = known.chain(IN_DECLARATIONS.iter().map(|case| format!("PROGRAM p;\n{}\nBEGIN END.", case.0)));
    let (mut applied, mut failures) = (0, Vec::new());
    for text in edited_examples(6, 600, 1).chain(known) {
        let [Diagnostic { fix: Some(fix), span, .. }] = &errors(&text)[..] else { continue };
        let mut after = text.clone();
        for edit in fix.edits.iter().rev() {
            after.replace_range(edit.span.start as usize..edit.span.end as usize, &edit.text);
        }
        applied += 1;
        if !kplc::parse(&source(&after)).is_valid() {
            let line = source(&text).position(span.start).line as usize - 1;
            failures.push([&text, &after].map(|program| program.lines().nth(line).map(str::to_owned)));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(applied > 150, "{applied}");
}

/// The first lines of a long text are indexed apart from the rest.
#[test]
fn a_position_in_a_long_text_does_not_depend_on_what_was_asked_before() {
    for line_break in ["\n", "\r\n", "\r"] {
        let line = format!("(* đ *) x{line_break}");
        let text = line.repeat(30_000);
        let last_in_start = (256 << 10) / line.len();
        for index in [0, last_in_start - 1, last_in_start, last_in_start + 1, 29_999] {
            for (bytes, column) in [(0, 1), (9, 9)] {
                let position = source(&text).position((index * line.len() + bytes) as u32);
                assert_eq!((position.line, position.column), (index as u32 + 1, column));
            }
        }
    }
}

//! `--lang` and `KPLC_LANG`. The build has already checked that each message has a translation with the right holes.

use std::collections::BTreeSet;
use std::fs;

use kplc::{Code, Language};
use pretty_assertions::{assert_eq, assert_ne};
use serde_json::Value;

use crate::run::{Run, command, finish, kplc, kplc_with_input, repository};

const SLIPS: &str = "kpl-examples/errors/slips.kpl";

fn translations() -> impl Iterator<Item = Language> {
    Language::all().filter(|&language| language != Language::ENGLISH)
}

fn read(path: &str) -> String {
    fs::read_to_string(repository().join(path)).unwrap()
}

fn with_variable(value: &str, arguments: &[&str]) -> Run {
    finish(command(repository(), arguments).env("KPLC_LANG", value).spawn().unwrap())
}

/// What stands between each pair of `mark`s.
fn enclosed<'a>(text: &'a str, mark: &str) -> Vec<&'a str> {
    text.split(mark).skip(1).step_by(2).collect()
}

#[test]
fn the_option_wins_over_the_variable() {
    let english = kplc(&["check", SLIPS]).transcript();
    let vietnamese = kplc(&["check", SLIPS, "--lang", "vi"]).transcript();
    assert_ne!(english, vietnamese);
    for value in ["vi", "VI", "vi_VN.UTF-8", "vi ", "\"vi\""] {
        assert_eq!(with_variable(value, &["check", SLIPS]).transcript(), vietnamese, "{value}");
    }
    assert_eq!(with_variable("", &["check", SLIPS]).transcript(), english);
    assert_eq!(with_variable("vi", &["--lang", "en", "check", SLIPS]).transcript(), english);
}

#[test]
fn an_unknown_language_is_refused() {
    for run in [with_variable("vn", &["check", SLIPS]), kplc(&["check", "--lang", "vn", SLIPS])] {
        assert_eq!((run.code, &*run.stdout), (2, ""));
        assert!(run.stderr.contains("vn") && run.stderr.contains("en, vi"), "{}", run.stderr);
    }
}

#[test]
fn a_session_in_vietnamese() {
    let commands: [&[&str]; 4] = [
        &["check", "kpl-examples/errors/missing-end.kpl"],
        &["check", "--format", "short", SLIPS],
        &["run", "kpl-examples/crashes/average.kpl"],
        &["explain", "E0217"],
    ];
    insta::assert_snapshot!(commands.map(|arguments| with_variable("vi", arguments).transcript()).concat());
}

#[test]
fn only_the_sentences_of_json_change() {
    fn compare(english: &Value, translated: &Value, key: &str) {
        match english {
            Value::Object(fields) => {
                assert!(fields.keys().eq(translated.as_object().unwrap().keys()));
                for (key, value) in fields {
                    compare(value, &translated[key], key);
                }
            }
            Value::Array(items) => {
                assert_eq!(items.len(), translated.as_array().unwrap().len());
                for (index, item) in items.iter().enumerate() {
                    compare(item, &translated[index], key);
                }
            }
            Value::String(text) if !text.is_empty() && ["message", "label", "help"].contains(&key) => {
                assert_ne!(english, translated)
            }
            _ => assert_eq!(english, translated, "{key}"),
        }
    }
    let check = |tag| kplc(&["check", "--format", "json", "--lang", tag, "kpl-examples/errors"]).json();
    for language in translations() {
        compare(&check("en"), &check(language.tag()), "");
    }
}

#[test]
fn the_formats_of_the_course_never_change() {
    for stage in ["scanner", "parser", "code"] {
        let arguments = ["lab", stage, SLIPS];
        let english = kplc(&arguments);
        assert!(!english.stdout.is_empty(), "{}", english.stderr);
        assert_eq!(with_variable("vi", &arguments).transcript(), english.transcript());
    }
}

#[test]
fn every_code_is_explained_in_every_language_with_the_same_examples() {
    for language in translations() {
        let page = read(&format!("messages/{}/explanations.md", language.tag()));
        let headings: Vec<_> = page.lines().filter_map(|line| line.strip_prefix("### ")?.split(':').next()).collect();
        assert_eq!(headings, Code::all().map(Code::as_str).collect::<Vec<_>>());
        for code in Code::all() {
            let translated = code.explanation_in(language);
            assert_ne!(translated, code.explanation());
            assert_eq!(enclosed(&translated, "```"), enclosed(code.explanation(), "```"));
        }
    }
}

#[test]
fn a_translation_quotes_the_same_code_as_the_english() {
    let quotations = |folder: &str| {
        let mut quotations = BTreeSet::new();
        for file in fs::read_dir(repository().join("messages").join(folder)).unwrap() {
            let (text, mut entry) = (fs::read_to_string(file.unwrap().path()).unwrap(), "");
            for line in text.lines() {
                if line.starts_with('[') {
                    entry = line;
                } else if let Some((part @ ("text" | "label" | "help"), template)) = line.split_once(" = ") {
                    quotations.extend(enclosed(template, "`").iter().map(|code| format!("{entry} {part}: {code}")));
                }
            }
        }
        quotations
    };
    for language in translations() {
        let (english, translated) = (quotations("en"), quotations(language.tag()));
        assert_eq!(Vec::from_iter(english.symmetric_difference(&translated)), Vec::<&String>::new());
    }
}

#[test]
fn carets_line_up_under_composed_and_decomposed_accents() {
    let carets = |comment: &str, name: &str| {
        let program = format!("PROGRAM p;\nVAR (* {comment} *) {name} : INTEGER;\nBEGIN END.");
        let shown = kplc_with_input(&["check", "--lang", "vi", "-"], program).stdout;
        shown.lines().find(|line| line.contains('^')).unwrap().to_owned()
    };
    let expected = carets("so luong", "t_ng");
    assert_eq!(expected, "  │                    ^^^^");
    assert_eq!(carets("số lượng", "tổng"), expected);
    assert_eq!(carets("so\u{302}\u{301} lu\u{31b}o\u{31b}\u{323}ng", "to\u{302}\u{309}ng"), expected);
}

#[test]
fn a_character_without_width_gets_a_caret() {
    for character in ['\u{301}', '\u{200b}'] {
        let shown = kplc_with_input(&["check", "-"], format!("PROGRAM p;\nBEGIN {character} END.")).stdout;
        assert!(shown.contains(&format!("2 │ BEGIN ◌{character} END.\n  │       ^\n")), "{shown}");
    }
}

#[test]
fn the_page_is_in_the_chosen_language() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let run = kplc(&["run", "--lang", "vi", "kpl-examples/crashes/average.kpl", "--html", path.to_str().unwrap()]);
    assert!(run.stderr.contains("\nđã ghi "), "{}", run.stderr);
    let page = fs::read_to_string(path).unwrap();
    for part in ["<html lang=\"vi\">", "<h2>Ngăn xếp", "\"StaticLink\":\"liên kết tĩnh\"", "lỗi[E0801]"] {
        assert!(page.contains(part), "{part}");
    }
}

/// The Rust compiler checks this for every other entry.
#[test]
fn the_page_uses_each_of_its_entries_with_the_right_holes() {
    let words = |text: &str| -> Vec<String> {
        text.split(|it: char| !it.is_ascii_alphabetic()).filter(|it| !it.is_empty()).map(str::to_owned).collect()
    };
    let sources = ["page.html", "page.js", "stack.js"].map(|file| read(&format!("src/execution/page/{file}"))).concat();
    let uses = sources.split("say(\"").skip(1).chain(sources.split("{{ words.").skip(1));
    let uses: Vec<Vec<String>> = uses.map(|rest| words(rest.lines().next().unwrap())).collect();
    let (catalogue, mut entries) = (read("messages/en/page.txt"), BTreeSet::new());
    for entry in catalogue.split("\n[Page").skip(1) {
        let (name, template) = (words(entry).remove(0), entry.lines().nth(1).unwrap());
        for hole in template.split('{').skip(1).map(|rest| words(rest).remove(0)) {
            assert!(uses.iter().all(|words| words[0] != name || words.contains(&hole)), "{name} needs {hole}");
        }
        entries.insert(name);
    }
    assert_eq!(BTreeSet::from_iter(uses.iter().map(|words| words[0].clone())), entries);
}

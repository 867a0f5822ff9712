//! The manual says what the program does.

use std::fs;

use kplc::Code;
use pretty_assertions::assert_eq;

use crate::library::source;
use crate::run::{kplc, kplc_with_input, repository};

pub fn fenced<'a>(markdown: &'a str, language: &str) -> Vec<&'a str> {
    markdown
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn every_code_is_explained_and_no_other() {
    let manual = fs::read_to_string(repository().join("docs/diagnostics.md")).unwrap();
    let headings: Vec<&str> = manual.lines().filter_map(|line| line.strip_prefix("### ")?.split(':').next()).collect();
    assert_eq!(headings, Code::all().map(Code::as_str).collect::<Vec<_>>());
}

#[test]
fn each_wrong_example_draws_its_code_alone_and_each_correction_nothing() {
    let codes = |text| kplc::check(&source(text)).diagnostics().map(|diagnostic| diagnostic.code).collect::<Vec<_>>();
    let mut shown = String::new();
    for code in Code::all() {
        if let [wrong, right] = fenced(code.explanation(), "kpl")[..] {
            assert_eq!((codes(wrong), codes(right)), (vec![code], vec![]));
            shown += &kplc_with_input(&["check", "-"], wrong).stdout;
        }
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn the_grammar_examples_do_too() {
    let check = |grammar| crate::grammar::run(grammar, "", "check").stdout;
    let examples: Vec<_> = Code::all()
        .map(|code| (code, fenced(code.explanation(), "bnf")))
        .filter(|(_, blocks)| !blocks.is_empty())
        .collect();
    for (code, blocks) in &examples {
        assert!(check(blocks[0]).contains(code.as_str()), "{code}");
        assert_eq!(check(blocks[1]), "The grammar is LL(1).\n");
    }
    assert!(!examples.is_empty());
}

#[test]
fn the_rubric_example_does_too() {
    let [wrong, right] = fenced(Code::find("E0701").unwrap().explanation(), "toml")[..] else { panic!("two examples") };
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.kpl"), "PROGRAM p; BEGIN END.").unwrap();
    let grade = |rubric| {
        fs::write(folder.path().join("rubric.toml"), rubric).unwrap();
        crate::run::kplc_in(folder.path(), &["grade", "programs", "--rubric", "rubric.toml", "a.kpl"])
    };
    assert!(grade(wrong).stderr.contains("E0701"));
    assert_eq!(grade(right).code, 0);
}

#[test]
fn explain_prints_the_entry() {
    insta::assert_snapshot!(kplc(&["explain", "e0201"]).transcript() + &kplc(&["explain", "E9"]).transcript());
    assert_eq!(kplc(&["explain"]).stdout.lines().count(), Code::all().count());
}

/// In a `console` block, each `$ kplc …` line is followed by all that it prints.
#[test]
fn the_sessions_shown_are_real() {
    let mut sessions = 0;
    for page in [
        "README.md",
        "docs/command-line.md",
        "docs/json.md",
        "docs/running.md",
        "docs/editors.md",
        "docs/grammar.md",
        "docs/bat-dau.md",
    ] {
        let markdown = fs::read_to_string(repository().join(page)).unwrap();
        for session in fenced(&markdown, "console").iter().flat_map(|block| block.split("$ kplc ").skip(1)) {
            let (command, shown) = session.split_once('\n').unwrap();
            let run = kplc(&command.split(' ').collect::<Vec<_>>());
            let lines = |text: &str| text.trim_end().lines().map(|line| line.trim_end().to_owned()).collect::<Vec<_>>();
            assert_eq!(lines(shown), lines(&(run.stdout + &run.stderr)), "{page}: kplc {command}");
            sessions += 1;
        }
    }
    assert!(sessions > 5);
}

#[test]
fn every_subcommand_has_an_example_in_its_help() {
    let mut commands = vec![Vec::new()];
    while let Some(command) = commands.pop() {
        let help = kplc(&command.iter().map(String::as_str).chain(["--help"]).collect::<Vec<_>>()).stdout;
        assert!(help.contains("\nExample"), "{command:?}");
        let lists = help.split("\n\n").filter_map(|part| part.split_once(":\n"));
        let lists = lists.filter(|(heading, _)| heading.starts_with("Commands") || heading.ends_with("commands"));
        let listed = lists.flat_map(|(_, list)| list.lines()).filter_map(|line| line.split_whitespace().next());
        commands.extend(listed.filter(|&name| name != "help").map(|name| [&command[..], &[name.to_owned()]].concat()));
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(kplc(&["completions", shell]).stdout.contains("syntax-only"), "{shell}");
    }
    assert!(kplc(&["completions", "powershell"]).stdout.contains("'kplc;help;grammar;sets'"));
}

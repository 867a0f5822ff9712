use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::events::{self, Event};
use super::*;
use crate::analysis::tokens;
use crate::source::Source;

/// Uses every grammar function.
const PROGRAM: &str = "PROGRAM p;
CONST k = -1; c = 'c';
TYPE t = ARRAY(. 2 .) OF CHAR;
VAR a : t; n : INTEGER;
FUNCTION f(x : INTEGER; VAR y : CHAR) : INTEGER; BEGIN f := -x * (n + 1) / 2 END;
PROCEDURE q; BEGIN END;
BEGIN
  FOR n := 1 TO 2 DO a(. n .) := 'x';
  WHILE n < f(1, a(. 1 .)) DO BEGIN CALL q; CALL WRITEI(n) END;
  IF n = k THEN n := 1 ELSE n := 2
END.";

fn source(text: &str) -> Source {
    Source::new("test.kpl", text).unwrap()
}

/// The program with up to five words dropped, added or replaced.
fn faulty_programs(count: usize) -> impl Iterator<Item = Source> {
    let mut random = Rng::with_seed(23);
    (0..count).map(move |round| {
        let original = source(PROGRAM);
        let all: Vec<&str> = tokens(&original).map(|token| token.text).chain(["?", "\n"]).collect();
        let mut words = all[..all.len() - 2].to_vec();
        for _ in 0..round % 6 {
            let at = random.usize(..words.len());
            let new = random.bool().then(|| all[random.usize(..all.len())]);
            words.splice(at..at + usize::from(new.is_none() || random.bool()), new);
        }
        source(&words.join(" ").replace(" ; ", ";\n"))
    })
}

#[test]
fn a_trace_shows_the_calls_the_sets_and_panic_mode() {
    let source = source("PROGRAM p; BEGIN n := 2 * ) 3; CALL q END.");
    let texts: Vec<&str> = tokens(&source).map(|token| token.text).chain(["$"]).collect();
    let spell = |set: Tokens| set.iter().map(|kind| kind.spelling()).collect::<Vec<_>>().join(" ");
    let line = |step: &Step| {
        let production = &productions()[step.production];
        let action = match step.action {
            Action::Call { .. } => "Call".to_owned(),
            Action::Test { set, tokens, is_member } => format!("{is_member} for {set:?} = {}", spell(tokens)),
            Action::Error { expected } => format!("Error, expected {}", spell(expected)),
            other => format!("{other:?}"),
        };
        let words = production.words[step.words.clone()].join(" ");
        format!("{:8}{} <{words}> {action}\n", texts[step.token], production.function)
    };
    insta::assert_snapshot!(trace(&source).steps.iter().map(line).collect::<String>());
}

#[test]
fn every_grammar_function_is_called_and_drawn() {
    let steps = trace(&source(PROGRAM)).steps;
    for (number, production) in productions().iter().enumerate() {
        assert!(steps.iter().any(|step| step.production == number), "{}", production.function);
        assert!(production.diagram().contains("data-word"), "{}", production.function);
    }
}

#[test]
fn the_steps_hold_every_event_of_the_parser_in_order() {
    for source in faulty_programs(1500) {
        let tokens = events::scan(source.text(), usize::MAX);
        let Trace { steps, is_cut } = trace(&source);
        let event = |step: &Step| match step.action {
            Action::Call { .. } if productions()[step.production].is_reported => Some(Event::Enter(step.production)),
            Action::Consume => Some(Event::Consume(tokens[step.token].kind)),
            Action::Error { expected } => Some(Event::Error(expected.0)),
            Action::Assume(kind) => Some(Event::Assume(kind)),
            Action::Skip => Some(Event::Skip),
            _ => None,
        };
        let mut recorded = events::record(source.text(), &tokens);
        recorded.retain(|&event| event != Event::Leave);
        assert!(!is_cut, "{}", source.text());
        assert_eq!(steps.iter().filter_map(event).collect::<Vec<_>>(), recorded, "{}", source.text());
    }
}

/// Only a build with debugging information knows the names on its own stack.
#[cfg(all(debug_assertions, target_os = "linux"))]
#[test]
fn the_open_calls_are_those_on_the_real_stack() {
    use crate::parser::{Observer, Reaction, SyntaxError, parse_tokens};
    use crate::scanner::Token;

    /// The grammar functions that are running at each token, error and skip.
    struct Stacks(Vec<Vec<&'static str>>);
    impl Stacks {
        fn capture(&mut self) {
            let backtrace = std::backtrace::Backtrace::force_capture().to_string();
            let names = backtrace.lines().rev().filter_map(|line| line.split('<').rev().find_map(function_in));
            self.0.push(names.collect());
        }
    }
    fn function_in(text: &str) -> Option<&'static str> {
        productions().iter().map(|production| production.function).find(|name| text.ends_with(name))
    }
    impl Observer for Stacks {
        fn consume(&mut self, _: Token, _: Token) {
            self.capture();
        }
        fn skip(&mut self, _: Token) {
            self.capture();
        }
        fn error(&mut self, _: SyntaxError) -> Reaction {
            self.capture();
            Reaction::Panic
        }
    }

    for source in faulty_programs(12) {
        let (mut open, mut shown) = (Vec::new(), Vec::new());
        for step in trace(&source).steps {
            match step.action {
                Action::Call { .. } => open.push(productions()[step.production].function),
                Action::Return => drop(open.pop()),
                Action::Consume | Action::Skip | Action::Error { .. } => shown.push(open.clone()),
                _ => {}
            }
        }
        let tokens = events::scan(source.text(), usize::MAX).into_iter();
        assert_eq!(shown, parse_tokens(source.text(), tokens, Stacks(Vec::new())).observer.0, "{}", source.text());
    }
}

#[test]
fn a_long_or_deep_program_is_cut() {
    let long = "n := 1;".repeat(20_000);
    let deep = format!("n := {}1", "(".repeat(5000));
    for statements in [long, deep] {
        let trace = trace(&source(&format!("PROGRAM p; BEGIN {statements} END.")));
        assert!(trace.is_cut && !trace.steps.iter().any(|step| matches!(step.action, Action::Error { .. })));
    }
}

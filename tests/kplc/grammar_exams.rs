//! The kinds of question that the course's exams ask about a grammar, typed as an exam paper has them.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::grammar::run;
use crate::run::kplc;

const NOT_STRONG: &str = "S -> x A x x | y A y x\nA -> y | ε";

fn trees(grammar: &str, input: &str) -> Value {
    run(grammar, input, "parse in --method earley --format json").json()["trees"].clone()
}

fn verdict(grammar: &str, lookahead: usize) -> (String, i32) {
    let run = run(grammar, "", &format!("check --lookahead {lookahead}"));
    (run.stdout.lines().last().unwrap().split(" This rests").next().unwrap().to_owned(), run.code)
}

#[test]
fn what_is_in_this_cell_of_the_table() {
    let table = &run("S → XY, X → cX | d, Y → +S | ε", "", "table --format json").json()["table"];
    assert_eq!([&table["S"]["d"], &table["Y"]["$"], &table["Y"]["c"]], [&json!([1]), &json!([5]), &Value::Null]);
}

#[test]
fn which_of_these_grammars_is_ambiguous() {
    let shortest = |grammar| {
        let run = run(grammar, "", "ambiguity --format json");
        (run.json()["sentence"].as_array().map(|it| it.iter().filter_map(Value::as_str).collect::<String>()), run.code)
    };
    assert_eq!(shortest("S → 1S, S →S00, S → 2"), (Some("1200".to_owned()), 1));
    assert_eq!(shortest("S -> BbB, B -> bB, B -> b"), (Some("bbbb".to_owned()), 1));
    assert_eq!(shortest("S -> A | B, A -> ε, B -> ε"), (Some(String::new()), 1));
    assert_eq!(shortest("S → cSc, S → dSd,S → ε"), (None, 0));
    assert_eq!(shortest("E → T, E → E*T,T → (E) | n"), (None, 0));
}

#[test]
fn the_search_says_how_far_it_looked() {
    let late = "S -> a a a B | a a B\nB -> a b c | b c";
    let runs = [run(late, "", "ambiguity --max-length 4"), run(late, "", "ambiguity --max-length 5")];
    insta::assert_snapshot!(runs.map(|run| run.transcript()).concat());
    let picture = run(late, "", "ambiguity --format svg");
    assert_eq!((picture.stdout.matches("<svg").count(), picture.stdout.matches(">S<").count()), (1, 2));
}

#[test]
fn kpls_own_grammar_has_the_dangling_else() {
    let found = kplc(&["grammar", "ambiguity", "--format", "json"]).json();
    let sentence: Vec<&str> = found["sentence"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
    let keywords: Vec<&str> = sentence.iter().copied().filter(|it| it.chars().all(char::is_uppercase)).collect();
    assert_eq!((sentence.len(), &found["trees"]), (17, &json!(2)));
    assert_eq!(keywords, ["PROGRAM", "BEGIN", "IF", "THEN", "IF", "THEN", "ELSE", "END"]);
}

#[test]
fn how_many_trees_has_this_sentence() {
    let brackets = "S → (T | x\nT → xU | (TU\nU → ) | ;T";
    assert_eq!([trees(brackets, "((x);x)"), trees(brackets, "((x);x")], [json!(1), json!(0)]);
    assert_eq!(trees("B → t | f | B or B | B and B", "t or f and t or f"), json!(5));
    assert_eq!(trees("S -> S S | a | ε", "a"), json!("infinite"));
    assert_eq!(trees("S -> S S | a", &"a ".repeat(40)), json!("many"));
}

#[test]
fn which_operator_binds_more_tightly() {
    let grammar = "E -> E / T | T\nT -> T + T | id";
    let runs = [
        run(grammar, "id / id + id", "parse in --method earley"),
        run(grammar, "id + id + id", "parse in --method earley --rightmost"),
        run(grammar, "id + /", "parse in --method earley --trace"),
        run("S -> a | a", "a", "parse in --method earley --rule-numbers --format markdown"),
    ];
    insta::assert_snapshot!(runs.map(|run| run.transcript()).concat());
}

#[test]
fn what_is_the_left_parse_and_the_right_parse() {
    let grammar = "S -> AB, A -> aA | c, B -> bB | d";
    for method in ["table", "descent", "backtrack"] {
        let numbers = |order| run(grammar, "acbd", &format!("parse in --method {method} --rule-numbers{order}")).stdout;
        assert_eq!(["", " --rightmost"].map(numbers), ["1 2 3 4 5\n", "1 4 5 2 3\n"]);
    }
    let json = run(grammar, "cd", "parse in --rightmost --format json").json();
    assert_eq!([&json["derivation"], &json["rule_numbers"]], [&json!(["S", "A B", "A d", "c d"]), &json!([1, 5, 3])]);
}

#[test]
fn every_refusal_points_to_the_method_that_takes_any_grammar() {
    for (grammar, method) in [("S -> a | a b", "table"), ("S -> a | a b", "descent"), ("S -> S b | a", "backtrack")] {
        let refused = run(grammar, "a b", &format!("parse in --method {method}"));
        assert!(refused.code == 1 && refused.stderr.contains("--method earley"), "{method}");
        assert_eq!(trees(grammar, "a b"), json!(1));
    }
}

#[test]
fn for_which_k_is_this_grammar_ll() {
    let says = |sentence: &str, code| (format!("The grammar is {sentence}."), code);
    assert_eq!(verdict("S → 0S1 ∣ 01", 1), says("not LL(1)", 1));
    assert_eq!(verdict("S → 0S1 ∣ 01", 2), says("LL(2), and also strong LL(2)", 0));
    assert_eq!(verdict(NOT_STRONG, 2), says("LL(2), but not strong LL(2)", 0));
    assert_eq!(verdict(NOT_STRONG, 3), says("LL(3), and also strong LL(3)", 0));
    let never = "S -> A | B, A -> a A b | 0, B -> a B b b | 1";
    assert_eq!(verdict(never, 10), says("not LL(10), and so not strong LL(10) either", 1));
    assert_eq!(verdict("S -> S a | b", 2), says("not LL(2). A left-recursive grammar is not LL(k) for any k", 1));
    assert_eq!(kplc(&["grammar", "check", "--lookahead", "2"]).code, 0);
    assert_eq!(["0", "11"].map(|k| kplc(&["grammar", "check", "--lookahead", k]).code), [2, 2]);
}

#[test]
fn the_sets_and_the_table_for_two_terminals() {
    let sets = json!({
        "first": {"S": ["x x", "x y", "y y"], "A": ["y", "ε"]},
        "follow": {"S": ["$"], "A": ["x x", "y x"]},
    });
    assert_eq!(run(NOT_STRONG, "", "sets --lookahead 2 --format json").json(), sets);
    let table = run(NOT_STRONG, "", "table --lookahead 2 --format json").json();
    assert_eq!(table["table"]["A"], json!({"x x": [4], "y x": [3, 4], "y y": [3]}));
    let check = run(NOT_STRONG, "", "check --lookahead 2 --format json").json();
    assert_eq!([&check["ll"], &check["strong_ll"]], [true, false]);
    assert_eq!(check["files"][0]["diagnostics"][0]["code"], "W0610");
}

#[test]
fn sets_that_grow_too_large_end_in_an_error() {
    let words: Vec<String> = (0..400).map(|number| format!("word{number}")).collect();
    let grammar = format!("S -> W W W W\nW -> {}", words.join(" | "));
    let refused = run(&grammar, "", "sets --lookahead 4");
    assert!(refused.code == 1 && refused.stdout.is_empty() && refused.stderr.contains("E0606"));
}

//! `kplc grammar` on the textbook's examples.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::run::{Run, kplc, kplc_in, repository};

const EXPRESSIONS: &str = include_str!("../../kpl-examples/grammars/expressions.bnf");
const LL1: &str = include_str!("../../kpl-examples/grammars/ll1.bnf");
const SUMS: &str = "E -> T | T + E\nT -> int | int * T | ( E )";

/// The input is in the file `in`.
pub fn run(grammar: &str, input: &str, command: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.bnf"), grammar).unwrap();
    fs::write(folder.path().join("in"), input).unwrap();
    kplc_in(folder.path(), &["grammar", "--grammar", "g.bnf"].into_iter().chain(command.split(' ')).collect::<Vec<_>>())
}

#[test]
fn the_expression_grammar_rewrites_to_the_textbooks() {
    assert_eq!(run(EXPRESSIONS, "", "rewrite").stdout, LL1);
    let sets = json!({
        "first": {"E": ["(", "id"], "E'": ["+", "ε"], "T": ["(", "id"], "T'": ["*", "ε"], "F": ["(", "id"]},
        "follow": {"E": [")", "$"], "E'": [")", "$"], "T": ["+", ")", "$"], "T'": ["+", ")", "$"], "F": ["+", "*", ")", "$"]},
    });
    assert_eq!(run(LL1, "", "sets --format json").json(), sets);
    let table = json!({
        "E": {"(": [1], "id": [1]}, "E'": {"+": [2], ")": [3], "$": [3]}, "T": {"(": [4], "id": [4]},
        "T'": {"*": [5], "+": [6], ")": [6], "$": [6]}, "F": {"(": [7], "id": [8]},
    });
    assert_eq!(run(LL1, "", "table --format json").json()["table"], table);
    let trace = &run(LL1, "id + id * id", "parse in --trace --format json").json()["trace"];
    let actions = ["expand E -> T E'", "expand T -> F T'", "expand F -> id", "match id", "expand T' -> ε"];
    assert_eq!([1, 2, 3, 4, 5].map(|row| trace[row][2].as_str().unwrap()), actions);
}

#[test]
fn each_rewrite_works_on_its_own() {
    let indirect = "S -> A a | b\nA -> A c | S d | ε\n";
    assert_eq!(run(indirect, "", "rewrite").stdout, "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε\n");
    assert_eq!(run(indirect, "", "rewrite --left-factor").stdout, indirect);
    assert_eq!(run(SUMS, "", "rewrite --left-recursion").stdout.trim_end(), SUMS);
    assert_eq!(run(SUMS, "", "rewrite").stdout, "E -> T E'\nE' -> + E | ε\nT -> int T' | ( E )\nT' -> * T | ε\n");
}

#[test]
fn follow_passes_through_a_nullable_end() {
    let grammar = "S -> b A | c\nA -> d S a | ε";
    assert_eq!(run(grammar, "", "check").transcript(), "The grammar is LL(1).\n--- stderr\n--- exit 0\n");
    assert_eq!(run(grammar, "", "sets --format json").json()["follow"]["A"], json!(["a", "$"]));
}

#[test]
fn backtracking_reopens_a_rule_that_has_succeeded() {
    let verdict = |input| run(SUMS, input, "parse in --method backtrack").code;
    assert_eq!(["( int )", "int * int", "int *", ""].map(verdict), [0, 0, 1, 1]);
    assert!(run(SUMS, &"( ".repeat(60), "parse in --method backtrack --max-steps 5000").stderr.contains("E0606"));
}

#[test]
fn every_notation_is_read_and_written_back() {
    let typed = "# a comment\r\n1) <S> ::= a <A> '|'\r\n  | eps\r\n82) A→\"A\" '$' 'a b'\r\nA -> epsilon | <= |\r\n";
    let shown = run(typed, "", "show").stdout;
    assert_eq!(
        shown,
        "  1) S -> a A '|'\n  2) S -> ε\n  3) A -> 'A' '$' 'a b'\n  4) A -> ε\n  5) A -> <=\n  6) A -> ε\n"
    );
    assert_eq!(run(&shown, "", "show").stdout, shown);
}

#[test]
fn what_is_wrong_with_a_grammar() {
    let faulty =
        ["| a\nS T -> a\nS = a\n | b\nS -> $ a", "", "S -> A a | b\nA -> S d", "S -> N S a | b\nN -> ε\nU -> u U"];
    let shown = faulty.map(|grammar| run(grammar, "", "check").transcript()).concat();
    insta::assert_snapshot!(shown + &run(EXPRESSIONS, "id", "parse in --method backtrack").transcript());
}

#[test]
fn an_unreachable_rule_causes_no_conflict() {
    for unreachable in ["U -> A a", "U -> u | u u", "U -> U u | u"] {
        let grammar = format!("S -> A b\nA -> a | ε\n{unreachable}");
        let check = run(&grammar, "", "check");
        assert!(check.stdout.contains("W0604") && check.stdout.ends_with("\nThe grammar is LL(1).\n"), "{grammar}");
        assert_eq!(run(&grammar, "", "sets --format json").json()["follow"]["A"], json!(["b"]));
        assert_eq!(run(&grammar, "b", "parse in").code, 0);
    }
}

#[test]
fn pictures_stay_bounded() {
    let long = format!("S -> {}", format!("{} ", "x".repeat(200)).repeat(3000));
    assert!((100_000..2_000_000).contains(&run(&long, "", "diagram").stdout.len()));
    let tree = run("S -> ( S ) | ε", &("( ".repeat(20_000) + &") ".repeat(20_000)), "parse in --format svg").stdout;
    assert!(tree.len() < 4_000_000 && tree.ends_with("… cut after 20000 nodes</text>\n</svg>\n"));
    let nested = |depth| format!("S = {}a b{} .", "(".repeat(depth), " c)+".repeat(depth));
    assert!((10_000..1_000_000).contains(&run(&nested(100), "", "diagram --ebnf").stdout.len()));
    for too_large in [
        nested(101),
        nested(50_000),
        format!("S -> {}", "x".repeat(201)),
        "S -> a\n".repeat(200_000),
        format!("S -> '{}'", "a∣".repeat(200_000)),
    ] {
        let refused = run(&too_large, "", "diagram --ebnf");
        assert!(refused.stdout.is_empty() && refused.stderr.contains("E0606"));
    }
}

#[test]
fn a_table_with_conflicts_says_so() {
    assert_eq!([EXPRESSIONS, LL1].map(|grammar| run(grammar, "", "table").stderr.contains("not LL(1)")), [true, false]);
}

#[test]
fn traces_trees_and_derivations() {
    let runs = [
        run(LL1, "id", "parse in --method descent --trace --format markdown"),
        run(SUMS, "int * int", "parse in --method backtrack --trace --derivation"),
        run(LL1, "id id", "parse in --trace"),
        run("S -> '<&>'", "<&>", "parse in --format svg"),
    ];
    insta::assert_snapshot!(runs.map(|run| run.transcript()).concat());
}

#[test]
fn kpls_own_grammar_parses_kpl_and_has_one_resolved_conflict() {
    let check = kplc(&["grammar", "check"]);
    assert_eq!((check.code, check.stdout.matches("conflict").count()), (0, 1));
    for method in ["table", "descent", "backtrack", "earley"] {
        let verdict = |file| kplc(&["grammar", "parse", file, "--method", method]).code;
        assert_eq!(["kpl-examples/queens.kpl", "kpl-examples/errors/slips.kpl"].map(verdict), [0, 1]);
    }
}

#[test]
fn the_manuals_diagram_is_current() {
    let in_manual = fs::read_to_string(repository().join("docs/kpl-syntax.svg")).unwrap();
    assert!(kplc(&["grammar", "diagram"]).stdout == in_manual, "run `kplc grammar diagram > docs/kpl-syntax.svg`");
}

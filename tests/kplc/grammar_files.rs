//! Grammars as people type them.

use pretty_assertions::assert_eq;

use crate::grammar::run;
use crate::run::{kplc, kplc_with_input};

/// The productions, separated by `;;`, and the codes of the diagnostics.
fn reading(grammar: &str, flags: &str) -> (String, Vec<String>) {
    let run = run(grammar, "", &format!("show{flags}"));
    let productions: Vec<&str> = run.stdout.lines().map(|line| &line[5..]).collect();
    let headings = run.stderr.lines().filter(|line| line.starts_with("warning[") || line.starts_with("error["));
    let mut codes: Vec<String> = headings.map(|line| line.split(['[', ']']).nth(1).unwrap().to_owned()).collect();
    codes.dedup();
    (productions.join(" ;; "), codes)
}

/// Each text reads as the plain grammar beside it does, and draws these codes.
fn assert_read_as(flags: &str, codes: &[&str], cases: &[(&str, &str)]) {
    for (typed, meant) in cases {
        let (read, drawn) = reading(typed, flags);
        let alternatives = meant.lines().flat_map(|rule| {
            let (left, right) = rule.split_once(" -> ").unwrap();
            right.split(" | ").map(move |alternative| format!("{left} -> {alternative}"))
        });
        assert_eq!(read, alternatives.collect::<Vec<_>>().join(" ;; "), "{typed}");
        assert_eq!(drawn, codes, "{typed}");
    }
}

fn assert_read_as_typed(codes: &[&str], grammars: &[&str]) {
    assert_read_as("", codes, &grammars.iter().map(|&grammar| (grammar, grammar)).collect::<Vec<_>>());
}

#[test]
fn what_has_one_reading_is_read_in_silence() {
    let yacc = "%{\nint x; /* %% */\n%}\n%token N\n%start e\n%%\nt : N { if (x) { f(\"}\", '{'); } }\n  | /* none */\n  ;\n\
                e\n  : e '+' t %prec N\n  | t\n%%\nint main() { p->q; }\n";
    let cases = [
        ("<e> ::= <e>+<t> | <t>\n<t>::=(<e>)|id", "e -> e + t | t\nt -> ( e ) | id"),
        ("S -> \"a\"|\"b\" S|'('S')'|'|'", "S -> a | b S | ( S ) | '|'"),
        ("S --> a S | '' | 'b'\nT-->%empty", "S -> a S | ε | b\nT -> ε"),
        ("S => ‘(‘ S “)” | “”", "S -> ( S ) | ε"),
        ("<a list> ::=\n  <an item> <a list> |\n  end", "<a list> -> 'an item' <a list> | end"),
        ("s : a ';' s | t ; t\n  : b\n    c // why\n  |\n  ;", "s -> a ; s | t\nt -> b c | ε"),
        (yacc, "e -> e + t | t\nt -> N | ε"),
        ("Run:\n```sh\nmake\n```\nThe grammar:\n```\nS -> a\n```\n", "S -> a"),
    ];
    assert_read_as("", &[], &cases);
}

#[test]
fn a_guess_is_told() {
    let cases = [
        ("E->E+T|T\nT->T*F|F\nF->(E)|id", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"),
        ("S->aSb|ε", "S -> a S b | ε"),
        ("S->0S1|01|abba|()", "S -> 0 S 1 | 0 1 | a b b a | ( )"),
        ("E → TE'\nE' → + TE’ | eps\nT → number", "E -> T E'\nE' -> + T E' | ε\nT -> number"),
        ("S->ifEthenSelseS|aXS\nE->E-id|NUM", "S -> if E then S else S | a X S\nE -> E - id | NUM"),
        ("expr -> expr-term | (expr)|a-term\nterm -> +|-", "expr -> expr - term | ( expr ) | a-term\nterm -> + | -"),
        ("S -> λ | ∈ | Є | ɛ | 'λ'", "S -> ε | ε | ε | ε | 'λ'"),
        ("S -> a S // S is a list\n  | b //end", "S -> a S | b"),
        ("P -> S $\nS -> a", "P -> S\nS -> a"),
        ("S ->\n | a\nT ->\n | b", "S -> ε | a\nT -> ε | b"),
    ];
    assert_read_as("", &["W0609"], &cases);
}

#[test]
fn what_has_two_readings_stays_a_terminal_and_is_doubted() {
    let empty = ["S -> a S | #", "S -> empty", "S -> lambda", "S -> a S | ?", "S -> A | e\nA -> d | e"];
    assert_read_as_typed(&["W0608"], &empty);
    assert_read_as_typed(&["W0608"], &["S -> a { b }", "S -> [ b ]", "S -> ( a | b ) c", "S -> item+"]);
    assert_read_as_typed(&["W0608"], &["S -> a # the end", "S -> A ;\nA -> a ;", "Term -> a Terms", "ty -> list<ty>"]);
    assert_eq!(reading("S -> <a>+<b>", ""), ("S -> '<a>+<b>'".to_owned(), vec!["W0608".to_owned()]));
}

#[test]
fn odd_terminals_between_spaces_stay_as_they_are() {
    let grammars = [
        "S -> a || b | a |= b | a <|> b | => | := | : | -->x",
        "S -> Start | STOP | ab | 10 | ( ) | ( | { | }",
        "T -> T // F | F\nF -> / | // | %",
        "stmt -> if-stmt | #stmt | stmt_list | a.b | \\\" x \\\" | don't",
        "A -> d A | e\ne2 -> else",
    ];
    assert_read_as_typed(&[], &grammars);
    assert_eq!(reading("S -> 'aSb' '{' a '}' | '#'", ""), ("S -> 'aSb' { a } ;; S -> #".to_owned(), vec![]));
    assert_eq!(kplc(&["grammar", "sets"]).stderr, "");
}

#[test]
fn what_looks_like_a_bar_is_one() {
    for bar in ['∣', '│', '｜', 'ǀ', '¦', '❘', '\u{f07c}', '\u{f0bd}'] {
        let cases = [
            (format!("S -> a {bar} a b"), "S -> a | a b"),
            (format!("S->aSb{bar}ba{bar}ε"), "S -> a S b | b a | ε"),
            (format!("S -> a {bar}\n  b\n  {bar} 'c'{bar}'{bar}'"), &format!("S -> a | b | c | '{bar}'")),
        ];
        cases.iter().for_each(|(typed, meant)| assert_read_as("", &["W0609"], &[(typed, meant)]));
    }
    assert_read_as(" --ebnf", &["W0609"], &[("S = {a ∣ b} .", "S -> a S | b S | ε")]);
    assert_read_as("", &[], &[("# a ∣ b\nS -> 'a∣b' | \"¦\"", "S -> 'a∣b' | '¦'")]);
    assert_read_as("", &["W0608"], &[("Op -> + | ∣ | -", "Op -> + | '∣' | -"), ("S -> a ∣∣ b", "S -> a '∣∣' b")]);
    insta::assert_snapshot!(run("S → a ∣ a b ∣ c", "", "check").transcript());
}

#[test]
fn what_looks_like_an_arrow_is_one() {
    for arrow in ["⟶", "➔", "➝", "🡪", "−>", "－＞", "®", "\u{f0ae}", "\u{f0e0}", "∷=", "⟹", "↦", "à", "- >"]
    {
        assert_read_as("", &[], &[(&format!("S {arrow} a hàm\nhàm {arrow} b"), "S -> a hàm\nhàm -> b")]);
    }
    assert_read_as_typed(&["W0608"], &["S -> a A ⟶ b"]);
}

#[test]
fn rules_may_share_a_line() {
    let silent = [
        ("S -> A B, A -> a A | b,B->c", "S -> A B\nA -> a A | b\nB -> c"),
        ("list → id rest; rest → , id rest | ε", "list -> id rest\nrest -> , id rest | ε"),
        ("<a b> ::= <c> ';', <c>\n::= ',' x", "<a b> -> c ;\nc -> , x"),
        ("S -> 'a, B -> c' | f,p->q", "S -> 'a, B -> c' | 'f,p->q'"),
    ];
    assert_read_as("", &[], &silent);
    let guessed = [
        ("S->AB,A->aA|b,\nB->,B|c.", "S -> A B\nA -> a A | b\nB -> , B | c"),
        ("S -> a A , A -> b", "S -> a A\nA -> b"),
        ("S => a A, A => b", "S -> a A\nA -> b"),
        ("S -> a // as before, A -> b", "S -> a"),
    ];
    assert_read_as("", &["W0609"], &guessed);
    assert_read_as_typed(&["W0608"], &["S -> a A ,\nA -> b"]);
    assert_read_as("", &["E0601"], &[("T -> T -> T | int", "")]);
}

#[test]
fn a_lone_sign_is_doubted_where_the_empty_string_would_fit() {
    let doubted =
        ["A -> B x | y | @\nB -> z A", "S -> + | - | @", "B -> b | _", "B -> b | !", "S -> a S | *", "S -> §"];
    assert_read_as_typed(&["W0608"], &doubted);
    let terminals = ["Op -> + | - | or", "S -> a @ b | @", "L -> < R\nR -> a R | >", "Semi -> ;", "S -> a | - | ε"];
    assert_read_as_typed(&[], &terminals);
}

#[test]
fn what_rewrite_prints_reads_back_without_a_warning() {
    let cases = [
        ("S -> ( a ) | ( b )", "S -> '(' S'\nS' -> a ')' | b ')'\n"),
        ("S -> S '[' a ] | '@'", "S -> @ S'\nS' -> '[' a ']' S' | ε\n"),
        ("S -> a A | '#'\nA -> b | '@'", "S -> a A | '#'\nA -> b | '@'\n"),
        ("S -> B\nA -> B x | a\nB -> A y", "S -> B\nB -> a y B'\nB' -> x y B' | ε\n"),
    ];
    for (grammar, rewritten) in cases {
        assert_eq!(run(grammar, "", "rewrite").stdout, rewritten);
        assert_eq!(run(rewritten, "", "check").transcript(), "The grammar is LL(1).\n--- stderr\n--- exit 0\n");
    }
}

#[test]
fn a_title_or_a_stray_line_is_not_taken_for_a_rule() {
    for (grammar, flags) in [("Exercise: sums\nS -> a", ""), ("S -> a |\nT = b", ""), ("S = a\nthe end", " --ebnf")] {
        assert_eq!(reading(grammar, flags), (String::new(), vec!["E0601".to_owned()]), "{grammar}");
    }
    assert!(run("S = a .", "", "show").stderr.contains("--ebnf"));
}

#[test]
fn a_verdict_says_when_it_rests_on_a_doubt() {
    let check = |grammar: &[u8]| kplc_with_input(&["grammar", "check", "--grammar", "-"], grammar);
    assert!(check(b"<e> ::= <e>+<t> | <t>").stdout.ends_with("\nThe grammar is not LL(1).\n"));
    insta::assert_snapshot!(
        [&b"S->aSb|c"[..], b"S -> a S | empty", b"S -> a S | \xe5"].map(|grammar| check(grammar).transcript()).concat()
    );
    assert_eq!(run("S->aSb|c", "", "check --format json").json()["files"][0]["diagnostics"][0]["code"], "W0609");
}

#[test]
fn the_input_may_lack_spaces_if_the_grammar_does() {
    let verdict = |grammar, input| run(grammar, input, "parse in").code;
    assert_eq!(["aaidbb$", "a id b", "aidbb"].map(|input| verdict("S->aSb|id", input)), [0, 0, 1]);
    assert_eq!(verdict("S -> a S b | id", "aidb"), 1);
}

#[test]
fn ebnf_becomes_plain_rules() {
    let cases = [
        ("S = {a | b} .", "S -> a S | b S | ε"),
        ("S = {a} .\nS = b .", "S -> S_1\nS_1 -> a S_1 | ε\nS -> b"),
        ("s = a , [ \",\" , s_1 ] ; (* why *) t = 'x' ;", "s -> a s_2\ns_2 -> , s_1 | ε\nt -> x"),
        (
            "S ::= (a b)+\n    c? | '*'*",
            "S -> S_1 S_2 S_3 | S_4\nS_1 -> a b\nS_2 -> S_1 S_2 | ε\nS_3 -> c | ε\nS_4 -> * S_4 | ε",
        ),
    ];
    assert_read_as(" --ebnf", &[], &cases);
    let guessed = [
        ("E -> T {(*|/) T}\nT -> ( E ) | T+T", "E -> T E_2\nE_1 -> * | /\nE_2 -> E_1 T E_2 | ε\nT -> ( E ) | T + T"),
        ("d = [a-z] | ? a digit ? ;", "d -> '[a-z]' | '? a digit ?'"),
    ];
    assert_read_as(" --ebnf", &["W0609"], &guessed);
    assert_read_as(" --ebnf", &["E0601"], &[("S = ( a .", ""), ("S = a } .", ""), ("S = [ a ) .", "")]);
}

#[test]
fn the_manuals_grammar_of_kpl_agrees_with_the_built_in_one() {
    let in_manual =
        |command: &[&str]| kplc(&[&["grammar", "--ebnf", "--grammar", "docs/language.md"], command].concat());
    let check = in_manual(&["check", "--format", "markdown"]);
    assert_eq!(
        (check.stdout.matches("- **").count(), check.stdout.contains("on \\`ELSE"), &check.stderr[..]),
        (1, true, "")
    );
    let [written, built_in] =
        [in_manual(&["sets", "--format", "json"]), kplc(&["grammar", "sets", "--format", "json"])]
            .map(|run| run.json());
    for (set, name) in
        ["Block", "Statement", "Type", "Expression", "Term2"].iter().flat_map(|it| [("first", it), ("follow", it)])
    {
        let sorted = |sets: &serde_json::Value| {
            sets[set][name]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it.to_string())
                .collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!(sorted(&written), sorted(&built_in), "{set} of {name}");
    }
}

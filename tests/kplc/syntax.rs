//! Tokens, trees and symbols of valid programs.

use kplc::TokenKind::*;
use pretty_assertions::assert_eq;

use crate::library::{all_nodes, examples, source};
use crate::run::{kplc, kplc_with_input};

pub const EVERY_PRODUCTION: &str = "\
PROGRAM Every;
CONST a = 1; b = -a; c = +2; d = 'x';
TYPE t = INTEGER; u = ARRAY(. 2 .) OF ARRAY(. 3 .) OF t;
VAR v : u; w : CHAR;
FUNCTION f(p : INTEGER; VAR q : CHAR) : INTEGER;
  PROCEDURE inner; BEGIN q := d END;
BEGIN CALL inner; f := -p + b * (c - 1) / 2 END;
BEGIN
  FOR w := 'a' TO READC DO v(.1.)(.a.) := f(1, w);
  WHILE a <= b DO BEGIN ; END;
  IF a = 1 THEN IF a != 2 THEN ELSE CALL WRITEI(007)
END.
";

#[test]
fn the_tree_of_every_production() {
    insta::assert_snapshot!(kplc_with_input(&["ast", "--positions", "-"], EVERY_PRODUCTION).transcript());
}

#[test]
fn the_symbols_of_every_kind_of_declaration() {
    insta::assert_snapshot!(kplc_with_input(&["symbols", "-"], EVERY_PRODUCTION).transcript());
}

#[test]
fn json_and_dot_forms() {
    let text = "PROGRAM p; CONST q = '\"'; BEGIN CALL WRITEC(q) END.";
    let forms = [["tokens", "json"], ["ast", "json"], ["symbols", "json"], ["ast", "dot"]];
    insta::assert_snapshot!(
        forms.map(|[command, format]| kplc_with_input(&[command, "--format", format, "-"], text).stdout).concat()
    );
}

#[test]
fn a_faulty_program_still_has_a_tree() {
    insta::assert_snapshot!(
        kplc_with_input(&["ast", "-"], "PROGRAM p;\nBEGIN\n  a := 1 + ;\n  ) ) ) );\n  CALL q\nEND.").transcript()
    );
}

#[test]
fn scanning_goes_on_after_errors() {
    insta::assert_snapshot!(
        kplc_with_input(&["tokens", "-"], "a @ 'bc' sixteenLettersAb\n(* é *) 12ab (*)").transcript()
    );
}

#[test]
fn symbols_take_the_longest_match() {
    let kinds = |text| kplc::tokens(&source(text)).map(|token| token.kind).collect::<Vec<_>>();
    assert_eq!(
        kinds("a(.1.):=.<=>=!= : ="),
        [Ident, LeftIndex, Number, RightIndex, Assign, Period, LessEqual, GreaterEqual, NotEqual, Colon, Equal]
    );
    assert_eq!(kinds("(*)*)(**)(* (* *)\x0b\x0c''' bEgIn begins"), [CharLiteral, Begin, Ident]);
    assert_eq!(kinds("fifteenLettersA sixteenLettersAb"), [Ident, LongIdent]);
}

#[test]
fn the_examples_are_clean_and_use_the_whole_language() {
    assert_eq!(
        kplc(&["check", "--deny-warnings", "kpl-examples/hello.kpl"]).transcript(),
        "--- stderr\nchecked 1 file: no errors\n--- exit 0\n"
    );
    let (mut tokens, mut nodes) = (std::collections::HashSet::new(), std::collections::HashSet::new());
    for example in examples().iter().map(|text| source(text)) {
        let analysis = kplc::check(&example);
        assert_eq!(analysis.diagnostics().next(), None);
        tokens.extend(kplc::tokens(&example).map(|token| token.kind));
        nodes.extend(all_nodes(analysis.tree()).iter().map(|node| node.kind()));
    }
    // 20 keywords, 19 symbols and 3 classes of token; every kind of node before `Error`.
    assert_eq!((tokens.len(), nodes.len()), (42, kplc::NodeKind::Error as usize));
}

#[test]
fn the_faulty_examples() {
    insta::assert_snapshot!(
        kplc(&["check", "--format", "short", "kpl-examples/errors"]).transcript().replace('\\', "/")
    );
}

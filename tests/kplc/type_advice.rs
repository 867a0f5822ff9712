//! An error of names, types or arguments is reported once, with help that leads to the program that was meant.

use fastrand::Rng;
use kplc::{Diagnostic, IndexBase, Limits, TokenKind};
use pretty_assertions::assert_eq;

use crate::library::{errors, examples, program, source};

const SHOW: &str = "PROCEDURE Show(count : INTEGER; mark : CHAR); BEGIN n := count + 1; c := mark; c := '*' END;";
const ADD: &str = "PROCEDURE Add(VAR sum : INTEGER; m : INTEGER); BEGIN sum := sum + m END;";
const TWICE: &str = "FUNCTION Twice(x : INTEGER) : INTEGER; BEGIN Twice := 2 * x END;";

fn with_fix_applied(text: &str, error: &Diagnostic) -> Option<String> {
    let mut text = text.to_owned();
    for edit in error.fix.as_ref()?.edits.iter().rev() {
        text.replace_range(edit.span.start as usize..edit.span.end as usize, &edit.text);
    }
    Some(text)
}

/// Each case has one error, whose help shows this KPL. Its fix, if it has one, is only suggested and leaves no error.
fn assert_advice(cases: &[(&str, &str, &str)]) {
    let mut failures = Vec::new();
    for &(declarations, statements, kpl) in cases {
        let text = program(declarations, &format!("n := 0; m := 0; c := ' ';\n  {statements}"));
        let found = errors(&text);
        let is_right = |error: &Diagnostic| {
            error.help.as_ref().is_some_and(|help| help.contains(kpl))
                && error.fix.as_ref().is_none_or(|fix| !fix.certain)
                && with_fix_applied(&text, error).is_none_or(|fixed| errors(&fixed).is_empty())
        };
        if !matches!(&found[..], [error] if is_right(error)) {
            failures.push((statements, found.into_iter().map(|it| (it.message, it.help)).collect::<Vec<_>>()));
        }
    }
    assert_eq!(failures, []);
}

#[test]
fn a_value_of_the_other_type() {
    assert_advice(&[
        ("", "IF c = 1 THEN CALL WRITELN", "`IF c = '1' THEN`"),
        ("", "WHILE 0 != c DO c := READC", "`WHILE '0' != c DO`"),
        ("k : CHAR;", "k := READC; IF k = 1 THEN CALL WRITELN", "`IF k = '1' THEN`"),
        ("", "IF c >= 65 THEN CALL WRITELN", "`IF c >= 'A' THEN`"),
        ("", "n := m + '2'", "`n := m + 2`"),
        ("", "a(.'1'.) := 0", "`a(.1.) := 0`"),
        ("", "m := 'n'", "`m := n`"),
        ("", "IF c = n THEN CALL WRITELN", "`IF c = 'n' THEN`"),
        ("", "n := readc", "`n := readi`"),
        ("", "FOR c := 0 TO 9 DO CALL WRITEC(c)", "`FOR c := '0' TO '9' DO`"),
        ("", "WHILE c != 10 DO c := READC", "`WHILE c >= ' ' DO`"),
        ("", "n := 10 * n + c - '0'", "`number := 0; FOR ch := '1' TO c DO number := number + 1;`"),
        ("", "a(.c.) := 1", "`number := 32; FOR ch := '!' TO c DO"),
        ("", "FOR n := 'a' TO 'e' DO CALL WRITEC(n)", "`ch : CHAR;`"),
        ("", "CALL WRITEC('*' * n)", "repeat"),
        ("", "CALL WRITEI(c)", "`CALL WRITEC(c)`"),
        ("", "CALL WRITEC(n +\n 1)", "`CALL WRITEI(n + 1)`"),
        ("", "CALL WRITEI('n')", "`CALL WRITEI(n)`"),
        ("", "call writec(n / 2 + '0')", "`call writei(n / 2)`"),
        ("", "CALL WRITEC(n - n / 10 * 10 + 48)", "`CALL WRITEI(n - n / 10 * 10)`"),
        ("", "CALL WRITEC(48 + n)", "`CALL WRITEI(n)`"),
        ("", "CALL WRITEC(10)", "`CALL WRITELN`"),
        ("PROCEDURE q; CONST top = '5'; BEGIN n := top END;", "", "`top = 5;`"),
    ]);
}

#[test]
fn a_declaration_with_the_wrong_type() {
    assert_advice(&[
        ("k : INTEGER;", "k := READC; WHILE k != '.' DO k := READC", "`k : CHAR`"),
        ("k : CHAR;", "k := READI; FOR n := 1 TO k DO m := m + k", "`k : INTEGER`"),
        ("k : INTEGER;", "FOR k := 'a' TO 'z' DO CALL WRITEC(k)", "`k : CHAR`"),
        ("s : ARRAY(.5.) OF INTEGER;", "s(.0.) := READC; CALL WRITEC(s(.0.))", "`s : ARRAY(. 5 .) OF CHAR`"),
        ("k : INTEGER; j : INTEGER;", "k := READC; j := k; CALL WRITEC(j)", "`k`, `j`"),
        ("k : INTEGER;", "k := READI; IF k = '+' THEN n := 1; IF k = '-' THEN n := 2", "read with `READC`"),
        ("PROCEDURE q(x : INTEGER); BEGIN CALL WRITEC(x) END;", "CALL q('*'); CALL q(c)", "`x : CHAR`"),
        ("FUNCTION f : INTEGER; BEGIN IF n > 0 THEN f := 'A' ELSE f := 'B' END;", "c := f", "result type"),
    ]);
}

#[test]
fn arguments() {
    let factorial = "FUNCTION f(x : INTEGER) : INTEGER; BEGIN f := 1; FOR m := 1 TO x DO f := f * m; n := f END;";
    assert_advice(&[
        (SHOW, "CALL Show('*', n + 1)", "`CALL Show(n + 1, '*')`"),
        (SHOW, "CALL Show(3, 7)", "`CALL Show(3, '7')`"),
        (SHOW, "CALL Show(3)", "`Show(count : INTEGER; mark : CHAR)`"),
        (ADD, "CALL Add(n)", "`CALL Add(n, m)`"),
        (ADD, "CALL Add(5, n)", "`CALL Add(n, 5)`"),
        ("PROCEDURE q(VAR x : INTEGER); BEGIN CALL WRITEI(x) END;", "CALL q(n + 1)", "remove the `VAR`"),
        ("", "n := READI(n)", "`n := READI`"),
        (TWICE, "CALL Twice(n + 1)", "`CALL WRITEI(Twice(n + 1))`"),
        (TWICE, "Twice(n)", "`Twice(n)`"),
        (TWICE, "CALL Twice(n); m := Twice + 1", "`m := Twice(n) + 1`"),
        (TWICE, "m := Twice(.n.)", "`m := Twice(n)`"),
        ("PROCEDURE q(x : CHAR; VAR y : INTEGER); BEGIN y := 1 END;", "n := q(c)", "`CALL q(c, n)`"),
        ("FUNCTION f(x : CHAR) : INTEGER; BEGIN END;", "CALL f(c); CALL f(c)", "`PROCEDURE f(x : CHAR);`"),
        ("PROCEDURE q(x : CHAR); BEGIN n := width END;", "CALL q(c, 3)", "`q(x : CHAR; width : INTEGER)`"),
        (TWICE, "Twice := Twice(n); m := Twice", "another name"),
        (factorial, "", "`f := total`"),
    ]);
}

#[test]
fn arrays() {
    let other = "b : ARRAY(. 9 .) OF INTEGER;";
    assert_advice(&[
        (other, "FOR n := 1 TO m DO a(.n.) := READI; b := a", "`FOR n := 1 TO m DO b(.n.) := a(.n.)`"),
        (other, "a := a + b", "`FOR i := 0 TO 8 DO a(.i.) := a(.i.) + b(.i.)`"),
        (other, "IF a = b THEN CALL WRITELN", "IF a(.i.) != b(.i.) THEN same := 0"),
        ("i : CHAR;", "t := 0", "`FOR i1 := 0 TO 8 DO FOR j := 0 TO 8 DO t(.i1.)(.j.) := 0`"),
        ("", "FOR n := 0 TO 4 DO a(.n.) := n; CALL WRITEI(a)", "`FOR n := 0 TO 4 DO CALL WRITEI(a(.n.))`"),
        ("", "FOR n := 0 TO 4 DO m := m + a", "`m := m + a(.n.)`"),
        ("", "FOR n := 0 TO 4 DO FOR m := 0 TO 4 DO t(.n.) := 0", "`t(.n.)(.m.) := 0`"),
        ("", "WHILE a > 0 DO m := a(.m + 1.)", "`WHILE a(.m + 1.) > 0 DO`"),
        (TWICE, "n := Twice(a)", "cannot be passed"),
        ("PROCEDURE q(x : INTEGER); BEGIN x(.1.) := x(.2.) END;", "CALL q(a)", "cannot be an array"),
        ("", "m(.1.) := m(.2.)", "`m : ARRAY(. 100 .) OF INTEGER;`"),
        ("", "n := t(n, m + 1)", "`n := t(.n.)(.m + 1.)`"),
        ("", "n := m(m + 1) / 2", "`n := m * (m + 1) / 2`"),
    ]);
}

#[test]
fn names() {
    let counting = "PROCEDURE q; BEGIN calls := calls + 1 END;";
    assert_advice(&[
        ("", "key := READC; CALL WRITEC(key)", "under `VAR`: `key : CHAR;`"),
        ("", "cells(.n.) := 1", "`cells : ARRAY(. 100 .) OF INTEGER;`"),
        ("PROCEDURE q; BEGIN old := n END;", "", "`VAR old : INTEGER;`"),
        (counting, "calls := 0", "declare it once"),
        ("s1 : INTEGER;", "s1 := 1; s2 := 2; CALL WRITEI(s1 + s2)", "`s2 : INTEGER;`"),
        ("", "n := 6 / nm", "`n := 6 / (n * m)`"),
        ("PROCEDURE q; BEGIN CALL r END; PROCEDURE r; BEGIN IF n > 0 THEN CALL q END;", "", "`r` inside `q`"),
        ("", "IF Y = c THEN n := 1", "`'Y'`"),
        ("", "IF c = yes THEN n := 1", "`'y'`"),
        ("", "IF n > 0 THEN CALL WRITEC(Hi)", "`BEGIN CALL WRITEC('H'); CALL WRITEC('i') END`"),
        ("PROCEDURE q; CONST k = 5; BEGIN k := 1; k := 2 END;", "", "`k := 5;`"),
        ("PROCEDURE q; TYPE r = ARRAY(.2.) OF CHAR; BEGIN r(.0.) := r(.1.) END;", "", "`r : ARRAY(. 2 .) OF CHAR;`"),
        ("PROCEDURE q(x : CHAR); BEGIN q := 1 END;", "n := q(c)", "`FUNCTION q(x : CHAR) : INTEGER;`"),
        ("PROCEDURE q(x : CHAR); VAR x : CHAR; BEGIN END;", "", "remove this second"),
    ]);
    let misspelt = errors(&program("total : INTEGER;", "total := 0; totl := totl + 1; CALL WRITEI(totl)"));
    assert!(misspelt[0].message.ends_with("`total`?"));
}

#[test]
fn a_variable_that_hides_its_function_is_pointed_out() {
    let source = source(&program("FUNCTION f : CHAR; VAR f : CHAR; BEGIN f := 'a' END;", "c := f"));
    let warning = kplc::check(&source).diagnostics().find(|it| it.code.as_str() == "W0502").unwrap();
    assert!(warning.help.unwrap().contains("remove that variable"));
}

#[test]
fn every_suggested_fix_keeps_the_program_well_formed() {
    let (examples, mut random, mut fixes) = (examples(), Rng::with_seed(7), 0);
    for _ in 0..800 {
        let mut text = examples[random.usize(..examples.len())].clone();
        let original = source(&text);
        let is_value = |kind| matches!(kind, TokenKind::Ident | TokenKind::Number | TokenKind::CharLiteral);
        let values: Vec<_> = kplc::tokens(&original).filter(|token| is_value(token.kind)).collect();
        let [old, new] = [(); 2].map(|()| values[random.usize(..values.len())]);
        text.replace_range(old.span.start as usize..old.span.end as usize, new.text);
        if !kplc::parse(&source(&text)).is_valid() {
            continue;
        }
        for fixed in errors(&text).iter().filter_map(|error| with_fix_applied(&text, error)) {
            assert!(kplc::parse(&source(&fixed)).is_valid(), "{text}\n{fixed}");
            fixes += 1;
        }
    }
    assert!(fixes > 10, "{fixes}");
}

#[test]
fn several_values_for_one_built_in_procedure() {
    assert_advice(&[
        ("", "CALL WRITELN(n + m)", "`CALL WRITEI(n + m); CALL WRITELN`"),
        ("", "CALL writei(n, c, 7)", "`CALL WRITEI(n); CALL WRITEC(c); CALL WRITEI(7)`"),
        ("", "IF n = 0 THEN CALL WRITELN(c) ELSE n := 1", "`BEGIN CALL WRITEC(c); CALL WRITELN END`"),
        ("", "CALL WRITEI(1,000)", "a number has only digits"),
    ]);
}

#[test]
fn arguments_that_are_out_of_place_give_one_error() {
    let split = "PROCEDURE Split(x : INTEGER; VAR q : INTEGER; VAR r : INTEGER); BEGIN q := x / 9; r := x - q END;";
    assert_advice(&[
        (split, "CALL Split(n, m, 20 + 1)", "`CALL Split(20 + 1, n, m)`"),
        (
            "PROCEDURE S(x : INTEGER; VAR q : INTEGER; VAR d : CHAR; y : INTEGER); BEGIN q := x + y; d := 'x' END;",
            "CALL S(n, m, 5, c)",
            "`CALL S(n, m, c, 5)`",
        ),
        (split, "m := Split(7, n, m)", "`CALL Split(7, n, m)`"),
        (ADD, "FOR m := 1 TO 2 DO CALL Add(a, n, m)", "remove this one if the routine uses `a`"),
    ]);
    let codes = |statement| {
        let text = program(split, statement);
        let all: Vec<_> = kplc::check(&source(&text)).diagnostics().map(|it| it.code.as_str()).collect();
        all.into_iter().filter(|&code| code != "W0501").collect::<Vec<_>>()
    };
    assert_eq!(codes("CALL Split(n, m, 20)"), ["E0307"]);
    assert_eq!(codes("CALL Split(1 / 0, m, 20)"), ["W0505", "E0307"]);
}

#[test]
fn the_function_that_the_help_declares_gives_the_usual_result() {
    for (call, result) in [
        ("abs(3 - 8) + abs(1)", "6"),
        ("Sqr(1 + 2)", "9"),
        ("odd(-3) * 10 + odd(4)", "10"),
        ("mod(17, 5)", "2"),
        ("MAX(3, 9) + MAX(1, 0)", "10"),
        ("min(3, 9) + min(1, 0)", "3"),
        ("pow(2, 10)", "1024"),
    ] {
        let statement = format!("CALL WRITEI({call})");
        let [Diagnostic { help: Some(help), .. }] = &errors(&program("", &statement))[..] else { panic!("{call}") };
        let declaration = help.split('`').nth(1).unwrap();
        let source = source(&program(declaration, &statement));
        let run = kplc::compile(&source, IndexBase::Zero).unwrap().run(&b""[..], Limits::default());
        assert_eq!(String::from_utf8(run.output).unwrap(), result, "{declaration}");
    }
}

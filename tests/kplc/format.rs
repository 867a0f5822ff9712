//! `kplc fmt`: its style, and what it does to files.

mod files;
mod properties;

use std::fs;

use pretty_assertions::assert_eq;

use crate::library::programs_in;
use crate::run::kplc_with_input;

fn formatted(text: &str) -> String {
    let run = kplc_with_input(&["fmt", "-"], text);
    assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{text}");
    run.stdout
}

/// The result, which a second run must leave alone.
fn settled(text: &str) -> String {
    let once = formatted(text);
    assert_eq!(formatted(&once), once, "{text}");
    once
}

#[test]
fn the_style_is_that_of_the_examples() {
    for path in programs_in("kpl-examples") {
        let example = fs::read_to_string(&path).unwrap();
        assert_eq!(formatted(&example), example, "{}", path.display());
    }
}

#[test]
fn a_program_on_one_line_is_unfolded() {
    insta::assert_snapshot!(settled(
        "program Demo;const a=-1;Q=''';type Row=array(.3.)of array(.2.)of char;var r:Row;i:integer;\
         function F(var x:integer;y:char):integer;procedure Inner;begin end;begin F:=-(x+1)*a end;\
         begin for i:=1to 3do begin r(.i.)(.1.):=Q;call WriteI(F(i,'x'));end;while i>0do i:=i-1 end."
    ));
}

#[test]
fn indentation_shows_the_true_structure() {
    insta::assert_snapshot!(settled(
        "PROGRAM p; BEGIN
           IF a = 1 THEN
             IF b = 1 THEN x := 1
           ELSE x := 2;
           WHILE a < 1 DO;
             a := a + 1;
           FOR i := 1 TO 2 DO
             x := 1;
             x := 2;
           IF a = 1 THEN ELSE IF a = 2 THEN BEGIN ; x := 1;; END ELSE IF a = 3 THEN x := 1 ELSE x := 2;
           IF a = 1 THEN WHILE a = 3 DO ELSE
         END."
    ));
}

#[test]
fn comments_and_single_blank_lines_stay_in_their_places() {
    insta::assert_snapshot!(settled(
        "\n\n(* above *)\n\nPROGRAM p;(*beside*)(*and again*)
VAR
(* first *)
a:INTEGER;


b(* inside *):CHAR;
(* of q *)
PROCEDURE q(x:INTEGER;(* one *)
y:INTEGER(* two *));
BEGIN

(* two
   lines *) a:=1; (* a remark that goes far past the end of the line moves none of the code *) a:=2;
IF a=1 THEN (* why *)
a:=2 ELSE (* otherwise *)
IF a=2 THEN
(* nothing *)
ELSE a:=(* ((*)3
(* last *)
END;
BEGIN END. (* after *)


(* below *)\n\n"
    ));
}

#[test]
fn a_comment_of_several_lines_moves_as_a_whole() {
    let in_body = |text: &str| format!("PROGRAM p;\nBEGIN\n{text}\nEND.\n");
    for (before, after) in [
        ("(* a\n * b\n\n *)", "  (* a\n   * b\n\n   *)"),
        ("      (* a\r\n           b\r\n      *)", "  (* a\r\n       b\r\n  *)"),
        ("\t\t(* a\n\t\t   b *)", "  (* a\n     b *)"),
        ("n:=1 (* a\n        b *)", "  n := 1 (* a\n            b *)"),
        // The lines move left only as far as all of them can.
        ("        (* a\n  b\n    c *)", "  (* a\nb\n  c *)"),
        // A comment that stays where it is keeps its tabs.
        ("  (* a\n\tb *)", "  (* a\n\tb *)"),
    ] {
        assert_eq!(settled(&in_body(before)), in_body(after));
    }
}

#[test]
fn long_lines_break_at_their_loosest_joints() {
    insta::assert_snapshot!(settled(
        "PROGRAM p;
         TYPE Cube = ARRAY(.100.) OF ARRAY(.100.) OF ARRAY(.100.) OF ARRAY(.100.) OF ARRAY(.100.) OF ARRAY(.100.) OF CHAR;
         FUNCTION Interpolate(VAR firstValue : INTEGER; VAR secondValue : INTEGER; numerator : INTEGER;
           denominator : INTEGER) : INTEGER;
         BEGIN
           Interpolate := firstValue * denominator / denominator + secondValue * numerator / denominator - firstValue * numerator / denominator;
           IF firstValue * denominator + secondValue * numerator >= secondValue * denominator + firstValue THEN numerator := 0;
           IF firstValue < secondValue THEN CALL Swap(firstValue, secondValue, numerator, denominator);
           CALL Report(Interpolate(firstValue, secondValue, numerator, denominator), Interpolate(secondValue, firstValue, 1, 2));
           FOR numerator := Interpolate(firstValue, secondValue, 1, denominator) TO Interpolate(secondValue, firstValue, 1, 2) DO;
           firstValue := Interpolate(Interpolate(Interpolate(Interpolate(Interpolate(Interpolate(Interpolate(secondValue)))))))
         END;
         BEGIN END."
    ));
}

//! `--fix` on school Pascal: the program then prints what it prints in Pascal, or it still has an error.

use kplc::{IndexBase, Limits};
use pretty_assertions::assert_eq;

use crate::library::{errors, fixed, source};

/// What the program prints after `--fix`, or `None` if an error is left.
fn output_after_fix(declarations: &str, statements: &str, input: &str) -> Option<String> {
    let text = format!(
        "program bai_tap;\nuses crt;\nconst top = 3;\nvar n, m: longint;\n{declarations}\nbegin\n{statements}\nend.\n"
    );
    let source = source(&fixed(&text).unwrap());
    let run = kplc::compile(&source, IndexBase::Zero).ok()?.run(input.as_bytes(), Limits::default());
    assert_eq!(run.error, None, "{}", source.text());
    Some(String::from_utf8(run.output).unwrap())
}

#[test]
fn a_program_prints_what_it_printed_in_pascal() {
    for (declarations, statements, input, output) in [
        ("", "clrscr;\nreadln(n, m);\nwrite('It''s '); writeln(n + m, '!');\nreadln", "3 4\n", "It's 7!\n"),
        ("", "read(n); if n > 0 then writeln('positive: ', n) else writeln('no'); writeln", "5", "positive: 5\n\n"),
        (
            "",
            "n := 987; writeln(n div 10 mod 10, ' ', 100 - n mod 7, ' ', 2 * n mod 10, ' ', -n mod 10)",
            "",
            "8 100 4 -7\n",
        ),
        ("", "readln(n); if n mod 2 = 0 then write(n div 2)", "8", "4"),
        ("so_du: integer;", "so_du += 2; inc(so_du); write(so_du)", "", "3"),
        ("", "n := 1; inc(n); dec(n, 2 - 5); inc(m, n); write(n, m)", "", "55"),
        (
            "a: array[1..8] of integer;",
            "for n := 1 to 8 do readln(a[n]); inc(a[8]); write(a[8])",
            "1\n2\n3\n4\n5\n6\n7\n8\n",
            "9",
        ),
        ("a: array[2..top, 0..top - 1] of char;", "a[3, 2] := 'x'; writeln(a[3, 2])", "", "x\n"),
        ("function gap_doi(x, y: longint): longint; begin gap_doi := 2 * x end;", "write(gap_doi(4, 0))", "", "8"),
    ] {
        assert_eq!(output_after_fix(declarations, statements, input).as_deref(), Some(output), "{statements}");
    }
}

#[test]
fn an_error_is_left_where_kpl_would_do_something_else() {
    const NEXT: &str = "function next(k: integer): integer; begin m := m + k; next := m end;";
    for (declarations, statements) in [
        ("", "n := 7; writeln(n / 2)"),
        ("", "n := 7; if n / 2 = n div 2 then writeln('even')"),
        ("", "writeln(n:5)"),
        ("", "writeln('tổng')"),
        ("", "writeln(n { the count }, m)"),
        ("", "n := 3; for m := 1 to n do begin dec(n); write(m) end"),
        ("", "for n := 1 to 3 do m := n; write(n)"),
        ("c: char;", "readln(n); read(c); write(c)"),
        ("a: array[-1..1] of integer;", "write(a[-1])"),
        ("b: byte;", "b := 255; inc(b); write(b)"),
        ("so_du, sodu: integer;", "write(so_du, sodu)"),
        ("function sum: integer; begin sum := 1; sum := sum + 1 end;", "write(sum)"),
        (NEXT, "write(next(3) mod 5)"),
        (&format!("a: array[0..9] of integer; {NEXT}"), "inc(a[next(1)])"),
    ] {
        assert_eq!(output_after_fix(declarations, statements, "1\nx\n"), None, "{statements}");
    }
}

#[test]
fn a_long_text_is_written_on_lines_like_those_around_it() {
    let text = |statement| format!("program p;\r\nbegin\r\n\tif 1 = 1 then {statement}\r\nend.");
    let kpl = "BEGIN\r\n\t  CALL WRITEC('a'); CALL WRITEC('b'); CALL WRITEC('c'); CALL WRITEC('d');\r\n\t  CALL WRITELN\r\n\tEND";
    assert_eq!(fixed(&text("writeln('abcd')")), Some(text(kpl)));
}

#[test]
fn a_label_shows_the_part_that_means_something_else() {
    for (statements, part) in [
        ("if n / 2 > 1 then n := 0", "/"),
        ("for i := 1 to n do n := 0", "n"),
        ("for i := 1 to 3 do n := 0; n := i", "i"),
    ] {
        let text = format!("program p; var n: integer; i: integer; begin {statements}; write(n) end.");
        let [error] = &errors(&text)[..] else { panic!("{text}") };
        let span = error.related[0].span;
        assert_eq!(&text[span.start as usize..span.end as usize], part);
    }
}

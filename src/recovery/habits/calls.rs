//! Calls, input and output as other languages write them.

use super::prelude::*;
use super::unknowns::applied;
use crate::diagnostics::problems::Foreign;
use crate::diagnostics::spelling::in_case_of;
use crate::recovery::declared::DeclaredAs;
use crate::scanner::{KEYWORDS, span_of_next_token};

/// Where the statement goes on no further: at its end, or at a new line.
fn is_over(scene: &Scene, position: usize) -> bool {
    FOLLOW_STATEMENT.contains(scene.kind(position)) || scene.starts_line(position)
}

/// `print n`, `cout << n`, `scanf("%d", &n)` or `System.out.println(n)` becomes a call, for the checker to advise on.
pub fn input_output(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::AssignSt, Rule::CallSt])?;
    let mut name = start + usize::from(scene.kind(start) == Call);
    while let Some(dots) = [&[Period, Ident][..], &[Colon, Colon, Ident]].iter().find(|it| scene.has(name + 1, it)) {
        name += dots.len();
    }
    let is_pascal = scene.is_word(name, &["WRITELN"]) && name == start && !is_over(scene, name + 1);
    let is_foreign = scene.foreign_routine(name).is_some();
    if !is_foreign && !is_pascal || matches!(scene.kind(name + 1), Assign | Equal | LeftIndex) {
        return None;
    }
    let end = if is_over(scene, name + 1) { name + 1 } else { scene.end_of_phrase(name + 2) };
    let is_bracketed = scene.kind(name + 1) == LeftParen && scene.closing(name + 1) == Some(end - 1);
    let list = if is_bracketed { name + 2..end - 1 } else { name + 1..end };
    if is_pascal && list.is_empty() {
        return None;
    }
    // The scanner has made `*` of `<<` and `>>`.
    let is_separator = |it| scene.kind(it) == Comma || matches!(scene.word(it), "<<" | ">>");
    let arguments = scene.split(list, is_separator).into_iter().filter_map(|mut part| {
        part.start += usize::from(scene.is_word(part.start, &["&"]));
        let end = scene.end_of_value(part.start)?.min(part.end);
        let is_plain =
            (part.start..end).all(|it| !scene.kind(it).is_error() && !scene.has(it, &[LeftParen, RightParen]));
        let is_whole = end == part.end && end > part.start || scene.kind(end) == Colon;
        (is_whole && is_plain).then(|| (part.start..end).map(Kept).collect())
    });
    let call = [vec![New(Call)], applied(Kept(name), arguments)].concat();
    let mend = Mend::habit(message!(ForeignInputOutput), scene.span(name)).explain(scene.span_of(start..end));
    Some(mend.doubt(scene.span(name)).replace(start..end, call).and_semicolon(scene, end))
}

/// `n = input()` or `n := int(input())`
pub fn python_input(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::AssignSt])?;
    let sign = scene.end_of_factor(start).filter(|&sign| matches!(scene.kind(sign), Equal | Assign))?;
    let end = scene.end_of_phrase(sign + 2);
    let reads = |&name: &usize| scene.foreign_routine(name) == Some(Foreign::Read);
    // Where the name stands alone after `:=`, the checker knows the type to read.
    let name =
        (sign..end).find(reads).filter(|&name| scene.kind(name - 1) == LeftParen || scene.kind(sign) == Equal)?;
    let mend = Mend::habit(message!(PythonInput, variable = scene.text_of(start..sign)), scene.span(name));
    Some(mend.explain(scene.span_of(start..end)).replace(sign..end, [Assign, Ident]).and_semicolon(scene, end))
}

/// `WRITEI(n)`
pub fn missing_call(scene: &Scene) -> Option<Mend> {
    let name = scene.leading_name()?;
    let is_routine = scene.role_of(name) == Some(DeclaredAs::Routine);
    let is_call = matches!(scene.kind(scene.at), LeftParen | Semicolon | End | Else)
        || is_routine
            && (scene.starts_line(scene.at) || scene.end_of_value(scene.at).is_some_and(|end| is_over(scene, end)));
    if !is_call || !is_routine && scene.nearly_spells(name, &KEYWORDS) {
        return None;
    }
    let (span, keyword) = (scene.span(name), in_case_of(scene.word(name), "CALL") + " ");
    let mend = Mend::habit(message!(MissingCall), span).fix(true, [Edit::insert(span.start, keyword)]);
    // Only the checker knows whether the name is a procedure's.
    let mend = mend.doubt(span).insert(name, [Call]);
    Some(if is_routine && scene.kind(scene.at) == LeftParen { mend } else { mend.ranked(Rank::Likely) })
}

/// `CALL p a, b`
pub fn bare_arguments(scene: &Scene) -> Option<Mend> {
    let start = Some(scene.at).filter(|_| scene.kind(scene.back(2)) == Call && scene.kind(scene.back(1)) == Ident)?;
    let mut end = scene.end_of_value(start)?;
    while scene.kind(end) == Comma {
        end = scene.end_of_value(end + 1)?;
    }
    if scene.starts_line(start) || !is_over(scene, end) || scene.nearly_spells(start, &[End, Else]) {
        return None;
    }
    let span = scene.span_of(start..end);
    let blanks = Span::new(scene.text[..span.start as usize].trim_end_matches(' ').len() as u32, span.start);
    let mend = Mend::habit(message!(ArgumentsWithoutParentheses), span)
        .fix(false, [Edit::replace(blanks, "("), Edit::insert(span.end, ")")]);
    Some(mend.doubt(span).insert(start, [LeftParen]).insert(end, [RightParen]))
}

/// `CALL p(a; b)`
pub fn argument_semicolon(scene: &Scene) -> Option<Mend> {
    scene
        .innermost(&[Rule::Arguments])
        .filter(|_| scene.has(scene.at, &[Semicolon]) && !scene.starts_line(scene.at + 1))?;
    scene
        .end_of_value(scene.at + 1)
        .filter(|&end| scene.kind(end) == RightParen && FIRST_FACTOR.contains(scene.kind(scene.at + 1)))?;
    let span = scene.span(scene.at);
    let mend = Mend::habit(message!(ArgumentSemicolon), span).fix(false, [Edit::replace(span, ",")]).doubt(span);
    Some(mend.replace(scene.at..scene.at + 1, [Comma]).ranked(Rank::Likely))
}

/// `f()`
pub fn empty_parentheses(scene: &Scene) -> Option<Mend> {
    let open = Some(scene.back(1)).filter(|&open| open > 0 && scene.has(open - 1, &[Ident, LeftParen, RightParen]))?;
    let span = scene.span_of(open..open + 2);
    let mend = Mend::habit(message!(EmptyParentheses), span).fix(true, [Edit::remove(scene.text, span)]);
    // An argument may be missing instead, which only the routine's declaration can tell.
    let mend = if scene.is_among_statements() { mend.doubt(span) } else { mend };
    let was_emptied = span_of_next_token(scene.text, scene.span(open).end) != scene.span(scene.at);
    (!was_emptied).then(|| mend.remove(open..open + 2).ranked(Rank::Likely))
}

/// `WRITEI(n:5)`
pub fn field_width(scene: &Scene) -> Option<Mend> {
    let call = scene.start_of(&[Rule::CallSt]).filter(|_| scene.innermost(&[Rule::Arguments]).is_some())?;
    let mut end = scene.at;
    while scene.has(end, &[Colon]) {
        end = scene.end_of_value(end + 1)?;
    }
    let is_write = scene.word(call + 1).to_ascii_uppercase().starts_with("WRITE");
    let mend = Mend::habit(message!(FieldWidth), scene.span_of(scene.at..end)).remove(scene.at..end);
    (end > scene.at && is_write && ENDS_OPERAND.contains(scene.kind(scene.at - 1))).then_some(mend)
}

/// `CALL p(VAR n : INTEGER)`, `CALL p(int n)` or `CALL p(&n)`
pub fn typed_argument(scene: &Scene) -> Option<Mend> {
    let open = scene.innermost(&[Rule::Arguments])?.start;
    let list = open + 1..scene.closing(open)?;
    let is_declaring = |it| {
        let is_first = matches!(scene.kind(it - 1), LeftParen | Comma | Semicolon) && scene.kind(it + 1) == Ident;
        let is_prefix = scene.kind(it) == Var || scene.is_type_word(it) || scene.is_word(it, &["&"]);
        is_first && is_prefix || scene.kind(it) == Colon && scene.is_type_word(it + 1)
    };
    let first = [scene.at - 1, scene.at].into_iter().find(|&it| list.contains(&it) && is_declaring(it))?;
    let span = scene.span_of(first..first + 1 + usize::from(scene.kind(first) == Colon));
    let habit = if scene.is_word(first, &["&"]) { message!(AddressOf) } else { message!(TypedArgument) };
    Some(Mend::habit(habit, span).doubt(span).replace(list, [Ident]))
}

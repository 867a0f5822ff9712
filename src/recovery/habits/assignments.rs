//! Assignments as other languages write them.

use std::ops::Range;

use super::prelude::*;
use crate::recovery::declared::DeclaredAs;

/// Where the variable starts, if the parser halted right after one that should be assigned to.
fn target(scene: &Scene) -> Option<usize> {
    scene.start_of(&[Rule::AssignSt]).filter(|_| scene.expects(Assign))
}

/// `LET n = 1` or `SET n := 1`
pub fn assigning_word(scene: &Scene) -> Option<Mend> {
    let word =
        scene.leading_name().filter(|&word| scene.is_word(word, &["LET", "SET"]) && scene.has(scene.at, &[Ident]))?;
    let sign = scene.end_of_factor(scene.at).filter(|&sign| matches!(scene.kind(sign), Assign | Equal | To))?;
    let mend = Mend::habit(message!(AssigningWord, name = scene.word(scene.at)), scene.span(word));
    Some(mend.losing(scene.token(scene.at)).remove(word..scene.at).replace(sign..sign + 1, [Assign]))
}

/// `n = 1` or `n <- 1`
pub fn equals(scene: &Scene) -> Option<Mend> {
    let is_arrow = scene.has(scene.at, &[Less, Minus]) && scene.is_joined(scene.at);
    if !scene.expects(Assign) || !is_arrow && !scene.has(scene.at, &[Equal]) {
        return None;
    }
    let sign = scene.at..scene.at + 1 + usize::from(is_arrow);
    let span = scene.span_of(sign.clone());
    let edit = Edit::spaced(scene.text, span, ":=");
    let end = scene.end_of_value(sign.end);
    if end.is_some_and(|end| scene.kind(end) == Equal && scene.end_of_factor(sign.end) == Some(end)) {
        let (start, end) = (target(scene)?, scene.end_of_phrase(sign.end));
        let habit = message!(ChainedAssignment, kpl = unchained(scene, start..end));
        let mend = Mend::habit(habit, span).replace(start..end, scene.unknown_statement(start..end));
        return Some(mend.and_semicolon(scene, end).ranked(Rank::Likely));
    }
    let mend = match end.filter(|&end| target(scene).is_some() && scene.lacks_semicolon_before(end)) {
        Some(end) => Mend::habit(message!(EqualsWithoutSemicolon), span)
            .fix(!scene.token(end - 1).layout.is_unclosed, [edit, Edit::insert(scene.span(end - 1).end, ";")])
            .insert(end, [Semicolon]),
        None => Mend::habit(message!(EqualsForAssign), span).fix(true, [edit]),
    };
    // A condition may have lost its `IF`.
    let is_condition = end.is_none_or(|end| target(scene).is_some() && matches!(scene.kind(end), Then | Do));
    Some(mend.replace(sign, [Assign]).ranked(if is_condition { Rank::Likely } else { Rank::Sure }))
}

/// `n += 1` or `n++`
pub fn compound(scene: &Scene) -> Option<Mend> {
    let (start, sign, operator) = (target(scene)?, scene.at, scene.kind(scene.at));
    let end = match scene.kind(sign + 1) {
        _ if !ARITHMETIC.contains(operator) || !scene.is_joined(sign) => return None,
        Equal | Assign => scene.end_of_value(sign + 2)?,
        second if second == operator && FIRST_EXPRESSION3.contains(operator) => sign + 2,
        _ => return None,
    };
    let (variable, symbol) = (scene.text_of(start..sign), scene.span_of(sign..sign + 2));
    let value = if end == sign + 2 { "1" } else { scene.text_of(sign + 2..end) };
    let (open, close) =
        if end == sign + 2 || scene.end_of_factor(sign + 2) == Some(end) { ("", "") } else { ("(", ")") };
    let calculation = format!("{} {open}{value}{close}", operator.spelling());
    let space = if scene.is_joined(sign - 1) { " " } else { "" };
    let fix = [Edit::replace(scene.span_of(sign..end), format!("{space}:= {variable} {calculation}"))];
    // An index might call a function, which would then run twice. `%=` has no KPL operator.
    let is_kpl = scene.word(sign) == operator.spelling();
    let habit = message!(CompoundAssignment, variable, calculation = Value::kpl(&calculation));
    let mend = if is_kpl { Mend::habit(habit, symbol).fix(start + 1 == sign, fix) } else { Mend::default() };
    let rewrite = [Assign].into_iter().chain((end == sign + 2).then_some(Ident));
    Some(mend.replace(sign..sign + 2, rewrite).and_semicolon(scene, end))
}

/// `++n`
pub fn prefix_increment(scene: &Scene) -> Option<Mend> {
    let (sign, operator) = (scene.at, scene.kind(scene.at));
    if scene.error.expected != Expected::Statement || !FIRST_EXPRESSION3.contains(operator) {
        return None;
    }
    let end = scene
        .end_of_factor(sign + 2)
        .filter(|_| scene.has(sign, &[operator, operator, Ident]) && scene.is_joined(sign))?;
    let habit = message!(
        CompoundAssignment,
        variable = scene.text_of(sign + 2..end),
        calculation = format!("{} 1", operator.spelling())
    );
    Some(Mend::habit(habit, scene.span_of(sign..sign + 2)).replace(sign..end, scene.unknown_statement(sign..end)))
}

/// The statement around the halt, and its first `:=` or `=`.
fn whole_assignment(scene: &Scene) -> Option<(usize, usize, usize)> {
    let start = target(scene).or((scene.error.expected == Expected::Statement).then_some(scene.at))?;
    let end = scene.end_of_phrase(scene.at);
    Some((start, (scene.at..end).find(|&sign| matches!(scene.kind(sign), Assign | Equal))?, end))
}

/// `a, b := b, a` or `(a, b) := (b, a)`
pub fn multiple(scene: &Scene) -> Option<Mend> {
    let (start, sign, end) = whole_assignment(scene)?;
    let is_tuple = scene.has(start, &[LeftParen, Ident, Comma]);
    let items = |side: Range<usize>| {
        let is_bracketed = scene.kind(side.start) == LeftParen && scene.closing(side.start) == Some(side.end - 1);
        let list = if is_bracketed { side.start + 1..side.end - 1 } else { side };
        scene.split(list, |it| scene.kind(it) == Comma).into_iter().map(|item| scene.text_of(item)).collect::<Vec<_>>()
    };
    let habit = match (&items(start..sign)[..], &items(sign + 1..end)[..]) {
        (&[one, other], &[first, second]) if second.to_ascii_uppercase().contains(&one.to_ascii_uppercase()) => {
            let kpl = format!("temp := {second}; {one} := {first}; {other} := temp");
            message!(DependentAssignments, kpl = scene.statements_at(start, &kpl))
        }
        _ if scene.is_governed(start) => message!(MultipleAssignmentAsBody),
        _ => message!(MultipleAssignment),
    };
    let mend = Mend::habit(habit, scene.span_of(start..sign));
    let mend = mend.replace(start..end, scene.unknown_statement(start..end)).and_semicolon(scene, end);
    (is_tuple || start < scene.at && scene.has(scene.at, &[Comma, Ident])).then_some(mend)
}

/// `b := 0; a := b` for `a := b := 0`.
fn unchained(scene: &Scene, chain: Range<usize>) -> Value {
    let parts = scene.split(chain.clone(), |it| matches!(scene.kind(it), Assign | Equal));
    let assignment = |pair: &[Range<usize>]| [0, 1].map(|side| scene.text_of(pair[side].clone())).join(" := ");
    scene.statements_at(chain.start, &parts.windows(2).rev().map(assignment).collect::<Vec<_>>().join("; "))
}

/// `a := b := 0`, or `a := b = 0`, which may also be meant as a comparison.
pub fn chained(scene: &Scene) -> Option<Mend> {
    let may_compare = match scene.word(scene.at) {
        ":=" => false,
        "=" if !scene.starts_line(scene.at + 1) => true,
        _ => return None,
    };
    let first = scene.before_in_group(scene.at).find(|&sign| scene.kind(sign) == Assign)?;
    if scene.kind(first + 1) != Ident || scene.end_of_factor(first + 1) != Some(scene.at) {
        return None;
    }
    let start = scene.before_in_group(first).find(|&it| scene.end_of_factor(it) == Some(first))?;
    let end = scene.end_of_phrase(scene.at + 2);
    let kpl = unchained(scene, start..end);
    let message = if may_compare { message!(ChainOrComparison, kpl) } else { message!(ChainedAssignment, kpl) };
    let mend = Mend::habit(message, scene.span(scene.at));
    Some(mend.replace(first + 1..end, scene.unknown_value(first + 1..end)).ranked(Rank::Likely))
}

/// `a(i) := 1`, or `Square(x) := x * x`
pub fn arguments_on_the_left(scene: &Scene) -> Option<Mend> {
    let name = scene.leading_name().filter(|_| scene.has(scene.at, &[LeftParen]))?;
    let sign = scene.end_of_factor(name).filter(|&sign| matches!(scene.kind(sign), Assign | Equal))?;
    let span = scene.span_of(scene.at..sign);
    let mend = if scene.role_of(name) == Some(DeclaredAs::Routine) {
        let habit = message!(ResultWithArguments, name = scene.word(name));
        Mend::habit(habit, span).fix(false, [Edit::replace(span, "")]).replace(scene.at..sign + 1, [Assign])
    } else {
        let index = if sign > scene.at + 2 { scene.text_of(scene.at + 1..scene.closing(scene.at)?) } else { "i" };
        let habit =
            message!(RoundIndex, name = scene.word(name), index = index.replace(',', ".)(.").replace(". ", "."));
        Mend::habit(habit, span).replace(name..sign + 1, [Ident, Assign])
    };
    Some(mend.ranked(Rank::Likely))
}

/// `n + 1 := m`
pub fn left_side(scene: &Scene) -> Option<Mend> {
    let (start, sign, _) = whole_assignment(scene).filter(|&(_, sign, _)| scene.kind(sign) == Assign)?;
    let mend = Mend::habit(message!(LeftSide), scene.span_of(start..sign)).replace(start..sign, [Ident]);
    (scene.end_of_value(start) == Some(sign)).then(|| mend.ranked(Rank::Likely))
}

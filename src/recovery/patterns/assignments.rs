//! Assignments as other languages write them.

use std::ops::Range;

use super::prelude::*;
use crate::recovery::declared::DeclaredAs;

/// Where the variable starts, if the parser stopped right after one that should be assigned to.
fn target(context: &ErrorContext) -> Option<usize> {
    if context.expects(Assign) { context.start_of(&[Rule::AssignSt]) } else { None }
}

/// `LET n = 1` or `SET n := 1`
pub fn assigning_word(context: &ErrorContext) -> Option<Correction> {
    let word = context
        .leading_name()
        .filter(|&word| context.is_word(word, &["LET", "SET"]) && context.has(context.at, &[Ident]))?;
    let assign =
        context.end_of_factor(context.at).filter(|&assign| matches!(context.kind(assign), Assign | Equal | To))?;
    let correction = Correction::known(message!(AssigningWord, name = context.word(context.at)), context.span(word));
    Some(
        correction
            .dropping_name(context.token(context.at))
            .remove(word..context.at)
            .replace(assign..assign + 1, [Assign]),
    )
}

/// `n = 1` or `n <- 1`
pub fn equals(context: &ErrorContext) -> Option<Correction> {
    let is_arrow = context.has(context.at, &[Less, Minus]) && context.is_joined(context.at);
    if !context.expects(Assign) || !is_arrow && !context.has(context.at, &[Equal]) {
        return None;
    }
    let assign = context.at..context.at + 1 + usize::from(is_arrow);
    let span = context.span_of(assign.clone());
    let edit = Edit::spaced(context.text, span, ":=");
    let end = context.end_of_value(assign.end);
    if end.is_some_and(|end| context.kind(end) == Equal && context.end_of_factor(assign.end) == Some(end)) {
        let (start, end) = (target(context)?, context.end_of_clause(assign.end));
        let message = message!(ChainedAssignment, kpl = unchained(context, start..end));
        let correction = Correction::known(message, span).replace(start..end, context.unknown_statement(start..end));
        return Some(correction.and_semicolon(context, end).with_priority(Priority::Medium));
    }
    let correction = match end.filter(|&end| target(context).is_some() && context.lacks_semicolon_before(end)) {
        Some(end) => Correction::known(message!(EqualsWithoutSemicolon), span)
            .fix(!context.token(end - 1).layout.is_unclosed, [edit, Edit::insert(context.span(end - 1).end, ";")])
            .insert(end, [Semicolon]),
        None => Correction::known(message!(EqualsForAssign), span).fix(true, [edit]),
    };
    // A condition may have lost its `IF`.
    let is_condition = end.is_none_or(|end| target(context).is_some() && matches!(context.kind(end), Then | Do));
    Some(correction.replace(assign, [Assign]).with_priority(if is_condition {
        Priority::Medium
    } else {
        Priority::High
    }))
}

/// `n += 1` or `n++`
pub fn compound(context: &ErrorContext) -> Option<Correction> {
    let (start, operator_at, operator) = (target(context)?, context.at, context.kind(context.at));
    let end = match context.kind(operator_at + 1) {
        _ if !ARITHMETIC.contains(operator) || !context.is_joined(operator_at) => return None,
        Equal | Assign => context.end_of_value(operator_at + 2)?,
        second if second == operator && FIRST_EXPRESSION3.contains(operator) => operator_at + 2,
        _ => return None,
    };
    let (variable, symbol) = (context.text_of(start..operator_at), context.span_of(operator_at..operator_at + 2));
    let value = if end == operator_at + 2 { "1" } else { context.text_of(operator_at + 2..end) };
    let (open, close) = if end == operator_at + 2 || context.end_of_factor(operator_at + 2) == Some(end) {
        ("", "")
    } else {
        ("(", ")")
    };
    let calculation = format!("{} {open}{value}{close}", operator.spelling());
    let space = if context.is_joined(operator_at - 1) { " " } else { "" };
    let fix = [Edit::replace(context.span_of(operator_at..end), format!("{space}:= {variable} {calculation}"))];
    // An index might call a function, which would then run twice. `%=` has no KPL operator.
    let is_kpl = context.word(operator_at) == operator.spelling();
    let message = message!(CompoundAssignment, variable = Value::kpl(variable), calculation = Value::kpl(&calculation));
    let correction = if is_kpl {
        Correction::known(message, symbol).fix(start + 1 == operator_at, fix)
    } else {
        Correction::default()
    };
    let rewrite = [Assign].into_iter().chain((end == operator_at + 2).then_some(Ident));
    Some(correction.replace(operator_at..operator_at + 2, rewrite).and_semicolon(context, end))
}

/// `++n`
pub fn prefix_increment(context: &ErrorContext) -> Option<Correction> {
    let (sign, operator) = (context.at, context.kind(context.at));
    if context.error.expected != Expected::Statement || !FIRST_EXPRESSION3.contains(operator) {
        return None;
    }
    if !context.has(sign, &[operator, operator, Ident]) || !context.is_joined(sign) {
        return None;
    }
    let end = context.end_of_factor(sign + 2)?;
    let message = message!(
        CompoundAssignment,
        variable = context.kpl_of(sign + 2..end),
        calculation = format!("{} 1", operator.spelling())
    );
    Some(
        Correction::known(message, context.span_of(sign..sign + 2))
            .replace(sign..end, context.unknown_statement(sign..end)),
    )
}

/// The statement around the error, and its first `:=` or `=`.
fn whole_assignment(context: &ErrorContext) -> Option<(usize, usize, usize)> {
    let start = target(context).or((context.error.expected == Expected::Statement).then_some(context.at))?;
    let end = context.end_of_clause(context.at);
    Some((start, (context.at..end).find(|&assign| matches!(context.kind(assign), Assign | Equal))?, end))
}

/// Whether the text of a value has the name that a variable starts with.
fn mentions(value: &str, variable: &str) -> bool {
    let is_separator = |character: char| !character.is_alphanumeric();
    let name = variable.split(is_separator).next().unwrap_or_default();
    value.split(is_separator).any(|word| word.eq_ignore_ascii_case(name))
}

/// `a, b := b, a` or `(a, b) := (b, a)`
pub fn multiple(context: &ErrorContext) -> Option<Correction> {
    let (start, assign, end) = whole_assignment(context)?;
    let is_tuple = context.has(start, &[LeftParen, Ident, Comma]);
    let items = |side: Range<usize>| {
        let is_bracketed = context.kind(side.start) == LeftParen && context.closing(side.start) == Some(side.end - 1);
        let list = if is_bracketed { side.start + 1..side.end - 1 } else { side };
        context
            .split(list, |it| context.kind(it) == Comma)
            .into_iter()
            .map(|item| context.text_of(item))
            .collect::<Vec<_>>()
    };
    let message = match (&items(start..assign)[..], &items(assign + 1..end)[..]) {
        (&[one, other], &[first, second]) if mentions(second, one) => {
            let kpl = format!("temp := {second}; {one} := {first}; {other} := temp");
            message!(DependentAssignments, kpl = context.statements_at(start, &kpl))
        }
        _ if context.is_body(start) => message!(MultipleAssignmentAsBody),
        _ => message!(MultipleAssignment),
    };
    let correction = Correction::known(message, context.span_of(start..assign));
    let correction = correction.replace(start..end, context.unknown_statement(start..end)).and_semicolon(context, end);
    (is_tuple || start < context.at && context.has(context.at, &[Comma, Ident])).then_some(correction)
}

/// `b := 0; a := b` for `a := b := 0`.
fn unchained(context: &ErrorContext, chain: Range<usize>) -> Value {
    let parts = context.split(chain.clone(), |it| matches!(context.kind(it), Assign | Equal));
    let assignment = |pair: &[Range<usize>]| [0, 1].map(|side| context.text_of(pair[side].clone())).join(" := ");
    context.statements_at(chain.start, &parts.windows(2).rev().map(assignment).collect::<Vec<_>>().join("; "))
}

/// `a := b := 0`, or `a := b = 0`, which may also be meant as a comparison.
pub fn chained(context: &ErrorContext) -> Option<Correction> {
    let may_compare = match context.word(context.at) {
        ":=" => false,
        "=" if !context.starts_line(context.at + 1) => true,
        _ => return None,
    };
    let first = context.before_in_group(context.at).find(|&assign| context.kind(assign) == Assign)?;
    if context.kind(first + 1) != Ident || context.end_of_factor(first + 1) != Some(context.at) {
        return None;
    }
    let start = context.before_in_group(first).find(|&it| context.end_of_factor(it) == Some(first))?;
    let end = context.end_of_clause(context.at + 2);
    let kpl = unchained(context, start..end);
    let message = if may_compare { message!(ChainOrComparison, kpl) } else { message!(ChainedAssignment, kpl) };
    let correction = Correction::known(message, context.span(context.at));
    Some(correction.replace(first + 1..end, context.unknown_value(first + 1..end)).with_priority(Priority::Medium))
}

/// `a(i) := 1`, or `Square(x) := x * x`
pub fn arguments_on_the_left(context: &ErrorContext) -> Option<Correction> {
    if !context.has(context.at, &[LeftParen]) {
        return None;
    }
    let name = context.leading_name()?;
    let assign = context.end_of_factor(name).filter(|&assign| matches!(context.kind(assign), Assign | Equal))?;
    let span = context.span_of(context.at..assign);
    let correction = if context.role_of(name) == Some(DeclaredAs::Routine) {
        let message = message!(ResultWithArguments, name = context.word(name));
        Correction::known(message, span).fix(false, [Edit::replace(span, "")]).replace(context.at..assign + 1, [Assign])
    } else {
        let index =
            if assign > context.at + 2 { context.text_of(context.at + 1..context.closing(context.at)?) } else { "i" };
        let message =
            message!(RoundIndex, name = context.word(name), index = index.replace(',', ".)(.").replace(". ", "."));
        Correction::known(message, span).replace(name..assign + 1, [Ident, Assign])
    };
    Some(correction.with_priority(Priority::Medium))
}

/// `n + 1 := m`
pub fn left_side(context: &ErrorContext) -> Option<Correction> {
    let (start, assign, _) = whole_assignment(context).filter(|&(_, assign, _)| context.kind(assign) == Assign)?;
    let correction =
        Correction::known(message!(LeftSide), context.span_of(start..assign)).replace(start..assign, [Ident]);
    (context.end_of_value(start) == Some(assign)).then(|| correction.with_priority(Priority::Medium))
}

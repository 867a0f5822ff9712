//! Operators that KPL does not have.

use super::prelude::*;

/// A remainder repeats its operands, so long ones are better stored in variables first.
const LONGEST_REPEATED: usize = 80;

fn is_operator(context: &ErrorContext, words: &[&str]) -> bool {
    context.is_word(context.at, words) && FIRST_EXPRESSION.contains(context.kind(context.at + 1))
}

/// `a DIV b`
pub fn division(context: &ErrorContext) -> Option<Correction> {
    if !is_operator(context, &["DIV"]) {
        return None;
    }
    let span = context.span(context.at);
    let correction = Correction::known(message!(DivOperator), span).fix(true, [Edit::spaced(context.text, span, "/")]);
    Some(correction.replace(context.at..context.at + 1, [Slash]))
}

/// `a MOD b` or `a % b`, which is `a - a / b * b`.
pub fn remainder(context: &ErrorContext) -> Option<Correction> {
    if !is_operator(context, &["MOD", "%"]) {
        return None;
    }
    let (operator, span) = (context.at, context.span(context.at));
    let general = Correction::known(message!(RemainderOperator), span).replace(operator..operator + 1, [Slash]);
    let (Some(start), Some(end)) = (start_of_term(context, operator), context.end_of_factor(operator + 1)) else {
        return Some(general);
    };
    let (left, right) = (context.text_of(start..operator), context.text_of(operator + 1..end));
    let is_call = |it| context.declared.may_be_routine(context.token(it).name) || context.has(it, &[Ident, LeftParen]);
    let is_unknown =
        |it| context.token(it).is_supplied() && !matches!(context.kind(it), Slash | LeftIndex | RightIndex);
    if (start..end).any(|it| it != operator && is_call(it)) {
        return Some(Correction::known(message!(RemainderOfCall), span).replace(operator..operator + 1, [Slash]));
    }
    if left.len() + right.len() > LONGEST_REPEATED || (start..end).any(is_unknown) {
        return Some(general);
    }
    let needs_parentheses = ARITHMETIC.contains(context.kind(start - 1))
        || FIRST_TERM2.contains(context.kind(end))
        || context.is_word(end, &["DIV", "MOD", "%"]);
    let difference = format!("{left} - {left} / {right} * {right}");
    let kpl = if needs_parentheses { format!("({difference})") } else { difference };
    let edit = Edit::spaced(context.text, context.span_of(start..end), &kpl);
    // For a negative number, the `%` of Python gives another result than that of C.
    let is_certain = context.is_word(operator, &["MOD"]);
    let correction = Correction::known(message!(Remainder, kpl = Value::kpl(&kpl)), span).fix(is_certain, [edit]);
    Some(correction.replace(operator..operator + 1, [Slash]))
}

/// The start of the product or quotient that ends just before `end`.
fn start_of_term(context: &ErrorContext, end: usize) -> Option<usize> {
    let mut depth = 0;
    let before = (0..end).rev().take(LONGEST_REPEATED).find(|&previous| {
        let kind = context.kind(previous);
        depth += i32::from(matches!(kind, RightParen | RightIndex)) - i32::from(matches!(kind, LeftParen | LeftIndex));
        let is_in_term = ENDS_OPERAND.union(FIRST_TERM2).with(&[LeftParen, LeftIndex]).contains(kind);
        depth < 0 || depth == 0 && !is_in_term
    })?;
    (before + 1 < end).then_some(before + 1)
}

/// `n := i++`
pub fn increment_as_value(context: &ErrorContext) -> Option<Correction> {
    let (name, sign) = (context.back(2), context.kind(context.at));
    let is_postfix = context.has(name, &[Ident, sign, sign]) && context.is_joined(name) && context.is_joined(name + 1);
    let has_operand = FIRST_FACTOR.contains(context.kind(context.at + 1)) && !context.starts_line(context.at + 1);
    if context.error.expected != Expected::Factor || !FIRST_EXPRESSION3.contains(sign) || !is_postfix || has_operand {
        return None;
    }
    let message = message!(IncrementAsValue, name = context.word(name), sign = sign.spelling());
    Some(Correction::known(message, context.span_of(name + 1..name + 3)).remove(name + 1..name + 3))
}

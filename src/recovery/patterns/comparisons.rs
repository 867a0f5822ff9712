//! Reads the comparisons in a foreign condition, so that advice can be written with the student's own.

use std::ops::Range;

use super::prelude::*;

pub const AND: &[&str] = &["AND", "&&", "&"];
pub const OR: &[&str] = &["OR", "||", "|"];
pub const NOT: &[&str] = &["NOT", "!"];

fn without_parentheses(context: &ErrorContext, mut range: Range<usize>) -> Range<usize> {
    while range.len() > 2
        && context.kind(range.start) == LeftParen
        && context.closing(range.start) == Some(range.end - 1)
    {
        range = range.start + 1..range.end - 1;
    }
    range
}

/// `a < b` in KPL, for `(a < b)` or `NOT (a >= b)`. `None` unless the tokens are one comparison.
pub fn comparison(context: &ErrorContext, range: Range<usize>) -> Option<String> {
    let range = without_parentheses(context, range);
    let is_negated = context.is_word(range.start, NOT);
    let Range { start, end } = without_parentheses(context, range.start + usize::from(is_negated)..range.end);
    let middle = context.end_of_value(start)?;
    if !COMPARATORS.contains(context.kind(middle)) || context.end_of_value(middle + 1)? != end {
        return None;
    }
    let comparator = match context.kind(middle) {
        kind if !is_negated => kind,
        Equal => NotEqual,
        NotEqual => Equal,
        Less => GreaterEqual,
        LessEqual => Greater,
        Greater => LessEqual,
        _ => Less,
    };
    Some(format!("{} {} {}", context.text_of(start..middle), comparator.spelling(), context.text_of(middle + 1..end)))
}

fn split_at_words(context: &ErrorContext, range: Range<usize>, words: &[&str]) -> Vec<Range<usize>> {
    context.split(without_parentheses(context, range), |it| context.is_word(it, words))
}

/// The comparisons that one of these `words` joins. `None` if the tokens are anything else.
fn own_comparisons(context: &ErrorContext, range: Range<usize>, words: &[&str]) -> Option<Vec<String>> {
    split_at_words(context, range, words).into_iter().map(|part| comparison(context, part)).collect()
}

/// The same, or else two examples.
pub fn joined_comparisons(context: &ErrorContext, range: Range<usize>, words: &[&str]) -> Vec<String> {
    own_comparisons(context, range, words).unwrap_or_else(examples)
}

/// `0 < n` and `n < 9` for `0 < n < 9`.
pub fn chained_comparisons(context: &ErrorContext, range: Range<usize>) -> Vec<String> {
    let values = context.split(without_parentheses(context, range), |it| COMPARATORS.contains(context.kind(it)));
    let comparisons: Option<Vec<String>> =
        values.windows(2).map(|two| comparison(context, two[0].start..two[1].end)).collect();
    comparisons.filter(|all| all.len() > 1).unwrap_or_else(examples)
}

fn examples() -> Vec<String> {
    vec!["a > 0".to_owned(), "b > 0".to_owned()]
}

/// Runs the statement if all the comparisons are true.
pub fn if_all(comparisons: &[String], statement: &str) -> String {
    comparisons.iter().map(|comparison| format!("IF {comparison} THEN ")).collect::<String>() + statement
}

/// Runs the statement if any of the comparisons is true.
pub fn if_any(comparisons: &[String], statement: &str) -> String {
    comparisons.iter().map(|comparison| format!("IF {comparison} THEN {statement}")).collect::<Vec<_>>().join(" ELSE ")
}

/// The same for the condition in `range`, whichever of `AND` and `OR` it has.
pub fn if_condition(context: &ErrorContext, range: Range<usize>, statement: &str) -> String {
    if range.clone().any(|it| context.is_word(it, OR)) {
        if_any(&joined_comparisons(context, range, OR), statement)
    } else {
        if_all(&joined_comparisons(context, range, AND), statement)
    }
}

/// Runs the statement at least once if a condition with both `AND` and `OR` is true, as in `a AND b OR c`.
pub fn if_mixed_condition(context: &ErrorContext, range: Range<usize>, statement: &str) -> Option<String> {
    let has = |words| range.clone().any(|it| context.is_word(it, words));
    if !has(AND) || !has(OR) {
        return None;
    }
    let if_group = |group| Some(if_all(&own_comparisons(context, group, AND)?, statement));
    Some(split_at_words(context, range, OR).into_iter().map(if_group).collect::<Option<Vec<_>>>()?.join("; "))
}

/// An `IF` that assigns one of two `values`, for a choice that starts at `start`.
/// An example, unless the choice is all that a statement assigns.
pub fn assignment_in_branches(
    context: &ErrorContext,
    start: usize,
    test: Range<usize>,
    values: [Range<usize>; 2],
) -> Value {
    let own = || {
        let sign = context.before_in_group(start).next().filter(|&sign| context.kind(sign) == Assign)?;
        let target = context.before_in_group(sign).find(|&it| context.end_of_factor(it) == Some(sign))?;
        let end = values[1].end;
        let is_whole_statement = [":=", "="].contains(&context.word(sign))
            && (FOLLOW_STATEMENT.contains(context.kind(end)) || context.starts_line(end));
        if !is_whole_statement {
            return None;
        }
        let [then, otherwise] = values.map(|value| {
            let is_whole = context.end_of_value(value.start) == Some(value.end);
            is_whole.then(|| format!("{} := {}", context.text_of(target..sign), context.text_of(value)))
        });
        Some(format!("IF {} THEN {} ELSE {}", comparison(context, test)?, then?, otherwise?))
    };
    Value::kpl(own().as_deref().unwrap_or("IF a > b THEN n := a ELSE n := b"))
}

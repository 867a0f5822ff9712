//! Conditions as other languages write them.

use super::comparisons::{
    AND, NOT, assignment_in_branches, chained_comparisons, comparison, if_all, if_condition, if_mixed_condition,
};
use super::prelude::*;

const OR_OR_XOR: &[&str] = &["OR", "||", "|", "XOR"];
const IN: &[&str] = &["IN", "BETWEEN"];

/// Where the condition that the error is in starts, and the keyword that must follow it.
fn condition(context: &ErrorContext) -> Option<(usize, TokenKind)> {
    let head = context.start_of(&[Rule::IfSt, Rule::WhileSt])?;
    let keyword = if context.kind(head) == If { Then } else { Do };
    (head..context.at).all(|it| context.kind(it) != keyword).then_some((head + 1, keyword))
}

/// `IF (a < b) THEN`, or C's `IF (a < b)` with no `THEN`
pub fn parenthesized(context: &ErrorContext) -> Option<Correction> {
    let (open, keyword) = condition(context).filter(|&(open, _)| context.has(open, &[LeftParen]))?;
    if !COMPARATORS.contains(context.kind(context.at)) {
        return None;
    }
    let close = context.closing(open)?;
    let is_one_comparison =
        context.end_of_value(open + 1) == Some(context.at) && context.end_of_value(context.at + 1) == Some(close);
    let next = context.kind(close + 1);
    let is_bare = FIRST_STATEMENT.contains(next) && !context.is_word(close + 1, &[AND, OR_OR_XOR].concat());
    if !is_one_comparison || !is_bare && !matches!(next, Then | Do | Colon) {
        return None;
    }
    let ending = if is_bare { format!(" {}", keyword.spelling()) } else { String::new() };
    let edits = [(open, open + 1, ""), (close - 1, close, &*ending)].map(|(left, right, new)| {
        let (left, right) = (context.span(left), context.span(right));
        let gone = if left.start == context.offset(open) {
            Span::new(left.start, right.start)
        } else {
            Span::new(left.end, right.end)
        };
        Edit::spaced(context.text, gone, new)
    });
    let test = comparison(context, open..close + 1)?;
    let kpl = Value::kpl(&format!("{} {test} {} …", context.kind(open - 1).spelling(), keyword.spelling()));
    let message = if is_bare {
        message!(ConditionWithoutKeyword, kpl, keyword = keyword.spelling())
    } else {
        message!(ParenthesizedCondition, kpl)
    };
    let correction = Correction::known(message, context.span_of(open..close + 1))
        .fix(!is_bare || !context.nearly_spells(close + 1, &[keyword]), edits);
    Some(correction.remove(open..open + 1).replace(close..close + 1, is_bare.then_some(keyword)))
}

/// `IF n := 0` or `IF n ! 0`
pub fn wrong_comparator(context: &ErrorContext) -> Option<Correction> {
    let (start, keyword) = condition(context)?;
    let (message, comparator) = match context.word(context.at) {
        ":=" => (message!(AssignInCondition), Equal),
        "!" | "#" => (message!(HalfNotEqual), NotEqual),
        _ => return None,
    };
    let is_whole = context.end_of_value(start) == Some(context.at)
        && context.kind(context.end_of_value(context.at + 1)?) == keyword;
    let span = context.span(context.at);
    let correction =
        Correction::known(message, span).fix(false, [Edit::spaced(context.text, span, comparator.spelling())]);
    is_whole.then(|| correction.unchecked(span).replace(context.at..context.at + 1, [comparator]))
}

/// `IF found THEN`
pub fn no_comparison(context: &ErrorContext) -> Option<Correction> {
    let (start, _) = condition(context).filter(|&(_, keyword)| context.has(context.at, &[keyword]))?;
    let value = start..context.at;
    let message = if context.is_word(start, &["TRUE"]) { message!(AlwaysTrue) } else { message!(NoComparison) };
    let correction = Correction::known(message, context.span_of(value.clone())).unchecked(context.span_of(value));
    let is_single_operand = context.end_of_factor(start) == Some(context.at);
    (context.error.expected == Expected::Comparator && is_single_operand)
        .then(|| correction.insert(context.at, [Equal, Ident]).with_priority(Priority::Medium))
}

/// `AND`, `OR`, `NOT`, `? :`, and a comparison where a value is expected. However many, they are one mistake.
pub fn logic(context: &ErrorContext) -> Option<Correction> {
    let has_operand = |it| {
        FIRST_EXPRESSION.contains(context.kind(it + 1))
            || context.is_word(it + 1, &["!"])
            || context.kind(it + 1) == LeftIndex
    };
    let is_infix =
        |it, words| context.is_word(it, words) && ENDS_OPERAND.contains(context.kind(it - 1)) && has_operand(it);
    let is_not = |it| {
        context.is_word(it, NOT)
            && context.role_of(it).is_none()
            && (FIRST_FACTOR.contains(context.kind(it + 1)) || context.is_word(it + 1, NOT))
    };
    let is_comparator = |it| {
        COMPARATORS.contains(context.kind(it))
            && ENDS_OPERAND.contains(context.kind(it - 1))
            && !context.token(it).is_supplied()
            && has_operand(it)
    };
    let at = context.at;
    if !context.is_among_statements()
        || !(is_comparator(at)
            || is_not(at)
            || is_not(at - 1)
            || [AND, OR_OR_XOR, IN, &["?"]].iter().any(|words| is_infix(at, words)))
    {
        return None;
    }
    let condition = condition(context);
    let outermost = context.rules.iter().rev().take_while(|open| open.start > context.construct().1).last();
    let start = match (condition, outermost) {
        (Some((start, _)), _) => start,
        (None, Some(part)) if part.rule == Rule::Expression => part.start,
        (None, Some(brackets)) => brackets.start + 1,
        // The parser has finished the assignment.
        (None, None) => {
            context
                .before_in_group(at)
                .take_while(|&it| !FOLLOW_STATEMENT.with(&[Then, Do]).contains(context.kind(it)))
                .find(|&it| matches!(context.kind(it), Assign | To))?
                + 1
        }
    };
    let is_bracketed = |open| condition.is_none() && matches!(context.kind(open), LeftParen | LeftIndex);
    let is_c_head = |close: usize| {
        close > at
            && FIRST_STATEMENT.contains(context.kind(close + 1))
            && !context.is_word(close + 1, &[AND, OR_OR_XOR].concat())
    };
    let end = match context.closing(start) {
        _ if is_bracketed(start - 1) => context.closing(start - 1)?,
        Some(close) if condition.is_some() && is_c_head(close) => close + 1,
        _ => context.end_of_clause(at + 1),
    };
    let first = |test: &dyn Fn(usize) -> bool| (start..end).find(|&it| test(it));
    let compared_twice =
        condition.is_some() && context.innermost(&[Rule::Parenthesized, Rule::Arguments, Rule::Index]).is_none();
    let (and, or) = (first(&|it| is_infix(it, AND)), first(&|it| is_infix(it, OR_OR_XOR)));
    // Python ends its condition with `:`.
    let test = start..end - usize::from(context.kind(end - 1) == Colon);
    let with_ifs = |statement| if_condition(context, test.clone(), statement);
    let (message, word) = if let Some(word) = first(&|it| is_infix(it, &["?"])) {
        let colon = (word..end).find(|&it| context.kind(it) == Colon).unwrap_or(end);
        let kpl = assignment_in_branches(context, start, start..word, [word + 1..colon, colon + 1..end]);
        (message!(ConditionalExpression, kpl), word)
    } else if let Some(word) = first(&|it| is_infix(it, IN)) {
        (message!(Membership), word)
    } else if let (Some((_, Do)), Some(word)) = (condition, and.into_iter().chain(or).min()) {
        let ifs = if_mixed_condition(context, test.clone(), "going := 1").unwrap_or_else(|| with_ifs("going := 1"));
        (message!(LoopLogic, kpl = Value::kpl(&format!("going := 0; {ifs}"))), word)
    } else if let (Some(_), Some(word)) = (condition, and)
        && let Some(ifs) = if_mixed_condition(context, test.clone(), "matches := 1")
    {
        let kpl = format!("matches := 0; {ifs}; IF matches = 1 THEN …");
        let is_body = matches!(context.kind(start.saturating_sub(2)), Then | Else | Do);
        (message!(MixedLogic, kpl = Value::kpl(&if is_body { format!("BEGIN {kpl} END") } else { kpl })), word)
    } else if let Some(word) = and {
        (message!(AndOperator, kpl = Value::kpl(&with_ifs("…"))), word)
    } else if let Some(word) = or {
        (message!(OrOperator, kpl = Value::kpl(&with_ifs("…"))), word)
    } else if let Some(word) = first(&is_not) {
        (
            comparison(context, test)
                .map_or(message!(NotOperator), |kpl| message!(NotComparison, kpl = Value::kpl(&kpl))),
            word,
        )
    } else if compared_twice {
        (message!(ChainedComparison, kpl = Value::kpl(&if_all(&chained_comparisons(context, test), "…"))), at)
    } else {
        (message!(ComparisonAsValue), at)
    };
    let mut pieces = context.unknown_value(start..end);
    if let Some((_, keyword)) = condition {
        pieces.extend(
            [Equal, Ident].into_iter().chain((!matches!(context.kind(end), Then | Do)).then_some(keyword)).map(New),
        );
    }
    // One comparator, or one stray symbol, may be a typing mistake.
    let may_be_typing_mistake = word == at && (is_comparator(at) || context.kind(at) == Stray)
        || first(&|it| context.kind(it) == Assign).is_some();
    let correction = Correction::known(message, context.span(word)).replace(start..end, pieces);
    let correction = if context.is_word(word, IN) {
        correction.hiding_lexical_errors_in(context.span_of(word..end))
    } else {
        correction
    };
    // Among arguments it may stand for a comma.
    let correction = if may_be_typing_mistake && is_bracketed(start - 1) {
        correction.unchecked(context.span(word))
    } else {
        correction
    };
    Some(correction.with_priority(if may_be_typing_mistake { Priority::Medium } else { Priority::High }))
}

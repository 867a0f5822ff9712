//! Values as other languages, and mathematics, write them.

use super::comparisons::assignment_in_branches;
use super::prelude::*;

/// `a * -1`
pub fn inner_sign(context: &ErrorContext) -> Option<Correction> {
    let sign = context.at;
    if context.error.expected != Expected::Factor || !FIRST_EXPRESSION3.contains(context.kind(sign)) {
        return None;
    }
    let end = context.end_of_factor(sign + 1)?;
    let span = context.span_of(sign..end);
    // A sign with a space before its value may be an operator whose operand is missing, and `--` may decrement.
    let is_certain =
        context.kind(sign) == Minus && context.is_joined(sign) && !context.text[..span.start as usize].ends_with('-');
    let correction = Correction::known(message!(InnerSign), span)
        .fix(is_certain, [Edit::insert(span.start, "("), Edit::insert(span.end, ")")]);
    Some(correction.insert(sign, [LeftParen]).insert(end, [RightParen]))
}

/// `a(.i, j.)`
pub fn index_list(context: &ErrorContext) -> Option<Correction> {
    let open = context.rules.last().filter(|open| open.rule == Rule::Index && context.has(context.at, &[Comma]))?.start;
    let indexes = context.split(open + 1..context.closing(open)?, |it| context.kind(it) == Comma);
    let commas = indexes[1..].iter().map(|index| index.start - 1);
    let edits: Vec<Edit> =
        commas.clone().map(|it| Edit::replace(context.with_next_space(context.span(it)), ".)(.")).collect();
    let correction = Correction::known(message!(IndexList), context.span(context.at))
        .fix(true, edits)
        .unchecked(context.span(context.at));
    let correction =
        commas.fold(correction, |correction, comma| correction.replace(comma..comma + 1, [RightIndex, LeftIndex]));
    indexes.iter().all(|index| context.end_of_value(index.start) == Some(index.end)).then_some(correction)
}

/// `1,000`, `1 000` or `3,14`
pub fn grouped_digits(context: &ErrorContext) -> Option<Correction> {
    let first = context.back(1);
    if !context.has(first, &[Number]) {
        return None;
    }
    let is_mark = |it| matches!(context.word(it), "," | "_") && context.is_joined(it - 1) && context.is_joined(it);
    let is_group = |it| context.has(it, &[Number]) && context.word(it).len() == 3 && !context.starts_line(it);
    // In `t(.2,100.)` the comma is between two indexes.
    if context.rule() == Rule::Index
        && context.kind(context.at) == Comma
        && !context.word(context.at + 1).starts_with('0')
    {
        return None;
    }
    let mut end = context.at;
    while let Some(group) = Some(end + usize::from(is_mark(end))).filter(|&group| is_group(group)) {
        end = group + 1;
    }
    if end == context.at {
        let is_fraction = is_mark(end) && context.has(end, &[Comma, Number]) && context.kind(end + 2) != Comma;
        let correction =
            Correction::known(message!(DecimalComma), context.span_of(first..end + 2)).remove(end..end + 2);
        return (is_fraction && !matches!(context.rule(), Rule::Index | Rule::ArrayType)).then_some(correction);
    }
    let span = context.span_of(first..end);
    let digits: String = (first..end).filter(|&it| context.kind(it) == Number).map(|it| context.word(it)).collect();
    // In many countries `1,000` is one and no thousandths.
    let correction = Correction::known(message!(GroupedDigits, number = digits.as_str()), span)
        .fix(false, [Edit::replace(span, digits)]);
    Some(correction.replace(first..end, [Number]))
}

/// `point.x`
pub fn field(context: &ErrorContext) -> Option<Correction> {
    let dot = context.at;
    if !context.has(dot, &[Period, Ident]) || !context.is_joined(dot) {
        return None;
    }
    let end = dot + if context.has(dot + 2, &[LeftParen, RightParen]) { 4 } else { 2 };
    let span = context.span_of(dot..end);
    let message = if context.is_word(dot + 1, &["LENGTH", "SIZE", "COUNT", "LEN"]) {
        message!(LengthField)
    } else {
        message!(RecordField)
    };
    let correction = Correction::known(message, span)
        .reported_once()
        .unchecked(span)
        .remove(dot..end)
        .with_priority(Priority::Medium);
    (matches!(context.kind(context.back(1)), Ident | RightIndex) && context.is_among_statements()).then_some(correction)
}

/// `n := IF …` or `n := CALL f`
pub fn statement_as_value(context: &ErrorContext) -> Option<Correction> {
    let (word, span) = (context.at, context.span(context.at));
    if context.error.expected != Expected::Factor || context.starts_line(word) {
        return None;
    }
    if context.has(word, &[Call, Ident]) {
        let correction = Correction::known(message!(CallAsValue), span).fix(false, [Edit::remove(context.text, span)]);
        return Some(correction.unchecked(span).remove(word..word + 1));
    }
    let mut depth = 0;
    let end = context.find(word, |next| {
        depth += i32::from(context.kind(next) == LeftParen) - i32::from(context.kind(next) == RightParen);
        depth < 0 || matches!(context.kind(next), Semicolon | Begin | End | Call | Assign | Eof)
    })?;
    let [then, otherwise] = [Then, Else].map(|kind| (word..end).find(|&it| context.kind(it) == kind).unwrap_or(end));
    let kpl = assignment_in_branches(context, word, word + 1..then, [then + 1..otherwise, otherwise + 1..end]);
    let correction =
        Correction::known(message!(IfAsValue, kpl), span).replace(word..end, context.unknown_value(word..end));
    let is_choice = context.kind(word) == If && then.min(otherwise) < end;
    is_choice.then(|| correction.with_priority(Priority::Medium))
}

/// Python's `n := a IF a > b ELSE b`
pub fn trailing_if(context: &ErrorContext) -> Option<Correction> {
    let word = context.at;
    if !context.has(word, &[If]) || context.starts_line(word) {
        return None;
    }
    let is_other =
        |next| context.kind(next).is_keyword() || context.kind(next) == Semicolon || context.starts_line(next);
    let otherwise = context.find(word + 1, is_other).filter(|&next| context.kind(next) == Else)?;
    if !ENDS_OPERAND.contains(context.kind(context.back(1))) {
        return None;
    }
    let end = context.end_of_value(otherwise + 1)?;
    // In `a IF b ELSE c IF d ELSE e`, the correction of the first choice has removed the `c`.
    let follows_its_value =
        context.text[..context.offset(word) as usize].trim_end().len() == context.span(word - 1).end as usize;
    let start = match context.before_in_group(word).find(|&it| context.kind(it) == Assign) {
        Some(sign) if follows_its_value => sign + 1,
        _ => word,
    };
    let kpl = assignment_in_branches(context, start, word + 1..otherwise, [start..word, otherwise + 1..end]);
    Some(Correction::known(message!(IfAsValue, kpl), context.span(word)).remove(word..end).and_semicolon(context, end))
}

/// `a := (1, 2, 3)` or `a := [1, 2, 3]`
pub fn value_list(context: &ErrorContext) -> Option<Correction> {
    let start = context.start_of(&[Rule::AssignSt])?;
    let open = context.end_of_factor(start).filter(|&sign| context.kind(sign) == Assign)? + 1;
    let close = context.closing(open).filter(|&close| context.kind(open) != Begin && close > context.at)?;
    let span = context.span_of(open..close + 1);
    let correction =
        Correction::known(message!(ValueList), span).hiding_lexical_errors_in(span).replace(open..close + 1, [Ident]);
    (context.split(open + 1..close, |it| context.kind(it) == Comma).len() > 1)
        .then(|| correction.with_priority(Priority::Low))
}

/// `3x`, `4ac` or `2(a + b)`
pub fn implied_product(context: &ErrorContext) -> Option<Correction> {
    let first = context.back(1);
    if !context.has(first, &[Number]) || !context.is_joined(first) {
        return None;
    }
    if !context.is_among_statements() {
        return None;
    }
    let end = context.end_of_factor(context.at)?;
    let word = context.text_of(context.at..end);
    if context.kind(context.at) == Ident && context.role_of(context.at).is_none() {
        let letters = word.chars().map(String::from).collect::<Vec<_>>().join(" * ");
        let correction = Correction::known(
            message!(ImpliedProduct, number = context.word(first), factor = letters),
            context.span_of(first..end),
        );
        let is_algebra = word.len() <= 3 && !context.nearly_spells(context.at, &[To, Do, Then, End]);
        return is_algebra.then(|| correction.remove(context.at..end).with_priority(Priority::Medium));
    }
    let message = message!(ImpliedProduct, number = context.word(first), factor = word);
    let correction = Correction::known(message, context.span_of(first..end))
        .fix(false, [Edit::insert(context.offset(context.at), " * ")]);
    Some(correction.insert(context.at, [Times]).with_priority(Priority::Medium))
}

/// `0xFF`, `0b101`, `1e6` or `10L`
pub fn number_notation(context: &ErrorContext) -> Option<Correction> {
    let first = context.back(1);
    if !context.has(first, &[Number, Ident]) || !context.is_joined(first) {
        return None;
    }
    let (number, letters) = (context.word(first).parse::<u32>().ok()?, context.word(context.at).to_ascii_uppercase());
    let value = match (number, letters.split_at_checked(1)?) {
        _ if context.role_of(context.at).is_some() => return None,
        (0, ("X", digits)) => u32::from_str_radix(digits, 16).ok()?,
        (0, ("O", digits)) => u32::from_str_radix(digits, 8).ok()?,
        (0, ("B", digits)) => u32::from_str_radix(digits, 2).ok()?,
        (_, ("E", exponent)) => number.checked_mul(10u32.checked_pow(exponent.parse().ok()?)?)?,
        (_, ("L" | "U", "" | "L" | "LL")) => number,
        _ => return None,
    };
    let span = context.span_of(first..first + 2);
    let correction = Correction::known(message!(NumberNotation, number = value.to_string()), span);
    Some(correction.fix(false, [Edit::replace(span, value.to_string())]).replace(first..first + 2, [Number]))
}

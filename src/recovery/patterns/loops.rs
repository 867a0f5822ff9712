//! Loops of other languages.

use super::prelude::*;
use super::unknowns::UNKNOWN_LOOP;
use crate::recovery::declared::DeclaredAs;

/// `REPEAT` becomes `BEGIN`.
pub fn repeat(context: &ErrorContext) -> Option<Correction> {
    let word = context.leading_name().filter(|&word| context.is_word(word, &["REPEAT"]))?;
    let correction = Correction::known(message!(Repeat), context.span(word)).replace(word..word + 1, [Begin]);
    FIRST_STATEMENT.contains(context.kind(context.at)).then_some(correction)
}

/// `UNTIL n = 0` becomes the `END` of that `BEGIN`.
pub fn until(context: &ErrorContext) -> Option<Correction> {
    let word = context.statement_word(&["UNTIL"])?;
    let end = context.end_of_clause(word + 2);
    let test = [vec![New(Semicolon)], context.unknown_statement(word + 1..end)].concat();
    let opener = context.innermost(&[Rule::GroupSt]).filter(|group| context.stands_for(group.start, &["REPEAT"]));
    let correction = Correction::known(message!(Repeat), context.span(word)).reported_once().replace(word..end, test);
    Some(if opener.is_some() { correction.insert(end, [End]) } else { correction })
}

/// `DO … WHILE n > 0`, or `DO … UNTIL n = 0`
pub fn do_while(context: &ErrorContext) -> Option<Correction> {
    if !context.has(context.at, &[Do]) || context.error.expected != Expected::Statement {
        return None;
    }
    let (mut depth, test_end) = (0, |word| context.end_of_clause(word + 2));
    let is_test = |word| {
        (context.kind(word) == While || context.is_word(word, &["UNTIL"]))
            && (FOLLOW_STATEMENT.contains(context.kind(test_end(word))) || context.starts_line(test_end(word)))
            && context.kind(test_end(word)) != Do
    };
    let word = context.find(context.at, |next| {
        depth += i32::from(context.kind(next) == Begin) - i32::from(context.kind(next) == End);
        depth < 0 || depth == 0 && is_test(next)
    });
    let word = word.filter(|&word| context.kind(word) != End)?;
    let test = [vec![New(Semicolon)], context.unknown_statement(word + 1..test_end(word)), vec![New(End)]].concat();
    let start = word - usize::from(context.is_word(word - 1, &["LOOP"]));
    let correction =
        Correction::known(message!(DoWhile), context.span(context.at)).replace(context.at..context.at + 1, [Begin]);
    Some(correction.replace(start..test_end(word), test).with_confidence(Confidence::Medium))
}

/// `FOR (i = 0; i < n; i++)`
pub fn c_for(context: &ErrorContext) -> Option<Correction> {
    let start = context.start_of(&[Rule::ForSt]).filter(|&start| start + 1 == context.at)?;
    let close =
        context.closing(context.at).filter(|&close| context.has(start, &[For, LeftParen]) && close > start + 3)?;
    let head = context.span_of(start..close + 1);
    let end = close + 1 + usize::from(context.kind(close + 1) == Do);
    let counting = || {
        let name = context.find(start + 2, |next| matches!(context.kind(next + 1), Equal | Assign))?;
        let test = context.end_of_value(name + 2).filter(|&end| end < close)? + 1;
        let limit = context.text_of(test + 2..context.end_of_value(test + 2)?);
        let last = match context.kind(test + 1) {
            Less => one_below(limit),
            LessEqual => limit.to_owned(),
            _ => return None,
        };
        let by_one = context.text[head].contains("++");
        by_one.then(|| format!("{} := {} TO {last}", context.word(name), context.text_of(name + 2..test - 1)))
    };
    let message = counting().map_or(message!(CStyleForBySteps), |counting| message!(CStyleFor, heading = counting));
    let correction = Correction::known(message, head).covering(head).replace(start..end, UNKNOWN_LOOP);
    Some(if context.is_type_word(start + 2) { correction.dropping_name(context.token(start + 3)) } else { correction })
}

/// The last value of a loop that stops short of `limit`.
fn one_below(limit: &str) -> String {
    limit.trim().parse::<i32>().map_or(format!("{} - 1", limit.trim()), |limit| limit.saturating_sub(1).to_string())
}

/// `1 TO n` for `1..n` or `range(1, n + 1)`.
fn bounds_of(values: &str) -> Option<String> {
    let (first, last) = match values.strip_prefix("range(").and_then(|list| list.strip_suffix(')')) {
        Some(list) => list.split_once(',').map_or(("0", one_below(list)), |(first, limit)| (first, one_below(limit))),
        None => values.split_once("..").map(|(first, last)| (first, last.trim().to_owned()))?,
    };
    Some(format!("{} TO {last}", first.trim())).filter(|bounds| !bounds.contains(['[', '(', '.', ',']))
}

/// `FOR i IN 1..n DO` or `for i in range(n):`
pub fn for_in(context: &ErrorContext) -> Option<Correction> {
    let start = context.start_of(&[Rule::ForSt])?;
    let word = (context.at..context.at + 2).find(|&word| context.is_word(word, &["IN"]) && word <= start + 3)?;
    let end = context.find(word + 1, |next| matches!(context.kind(next), Do | Begin) || context.starts_line(next))?;
    let (counter, values) = (context.word(word - 1), context.text_of(word + 1..end).trim_end_matches(':').trim_end());
    let message = if context.end_of_factor(word + 1) == Some(word + 2)
        && context.role_of(word + 1) == Some(DeclaredAs::Variable)
    {
        message!(ForEach, counter, array = context.word(word + 1))
    } else {
        message!(ForIn, counter, bounds = bounds_of(values).unwrap_or("1 TO n".to_owned()))
    };
    let correction = Correction::known(message, context.span(word))
        .covering(context.span_of(word..end))
        .dropping_name(context.token(word - 1));
    Some(correction.replace(start..end + usize::from(context.kind(end) == Do), UNKNOWN_LOOP))
}

/// `FOR int i := …`, `FOR VAR i := …` or `FOR i : INTEGER := …`
pub fn declared_counter(context: &ErrorContext) -> Option<Correction> {
    let first = context.start_of(&[Rule::ForSt])? + 1;
    let (name, extra) = match (context.kind(first), context.kind(first + 1)) {
        (kind, Ident) if kind == Var || context.is_type_word(first) => (first + 1, first..first + 1),
        (Ident, Colon) if context.is_type_word(first + 2) => (first, first + 1..first + 3),
        _ => return None,
    };
    let message = message!(DeclaredCounter, name = context.word(name));
    let correction =
        Correction::known(message, context.span_of(extra.clone())).dropping_name(context.token(name)).remove(extra);
    context.has(name, &[Ident]).then_some(correction)
}

/// The `WHILE` loop that counts like the `FOR` at `start`, up to its `last` value, adding a signed `step`.
fn as_while(context: &ErrorContext, start: usize, last: &str, step: &str) -> Value {
    let (counter, first) = (context.word(start + 1), start + 3);
    let first = context.end_of_value(first).map_or("1", |end| context.text_of(first..end));
    let (comparator, step) =
        step.strip_prefix('-').map_or(("<=", format!("+ {step}")), |it| (">=", format!("- {}", it.trim())));
    let repetition = format!("WHILE {counter} {comparator} {last} DO BEGIN …; {counter} := {counter} {step} END");
    context.statements_at(start, &format!("{counter} := {first}; {repetition}"))
}

/// `FOR i := 9 DOWNTO 1`
pub fn downto(context: &ErrorContext) -> Option<Correction> {
    if !context.is_word(context.at, &["DOWNTO", "DOWN"]) {
        return None;
    }
    let start = context.start_of(&[Rule::ForSt])?;
    let words = context.at..context.at + 1 + usize::from(context.kind(context.at + 1) == To);
    let last = context.end_of_value(words.end).map_or("1", |end| context.text_of(words.end..end));
    let message = message!(Downto, kpl = as_while(context, start, last, "-1"));
    Some(Correction::known(message, context.span_of(words.clone())).replace(words, [To]))
}

/// `FOR i := 1 TO n STEP 2`
pub fn step(context: &ErrorContext) -> Option<Correction> {
    if !context.is_word(context.at, &["STEP", "BY"]) {
        return None;
    }
    let start = context.start_of(&[Rule::ForSt])?;
    let (to, end) = (context.find(start, |next| context.kind(next) == To), context.end_of_value(context.at + 1)?);
    let last = to.filter(|to| to + 1 < context.at).map_or("n", |to| context.text_of(to + 1..context.at));
    let kpl = as_while(context, start, last, context.text_of(context.at + 1..end));
    let message = message!(ForWithStep, kpl);
    Some(Correction::known(message, context.span(context.at)).remove(context.at..end))
}

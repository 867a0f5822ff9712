//! Loops of other languages.

use std::ops::Range;

use super::comparisons::if_condition;
use super::prelude::*;
use super::unknowns::UNKNOWN_LOOP;
use crate::recovery::declared::DeclaredAs;

/// The KPL for a loop at `start` whose body runs at least once. `test` is its `UNTIL` or `WHILE`.
fn tested_last(context: &ErrorContext, start: usize, test: usize) -> Value {
    let condition = test + 1..context.end_of_clause(test + 2).max(test + 2);
    let ending = match context.kind(test) {
        While => format!("going := 0; {}", if_condition(context, condition, "going := 1")),
        _ => if_condition(context, condition, "going := 0"),
    };
    context.statements_at(start, &format!("going := 1; WHILE going = 1 DO BEGIN …; {ending} END"))
}

/// `REPEAT` becomes `BEGIN`.
pub fn repeat(context: &ErrorContext) -> Option<Correction> {
    let word = context.leading_name().filter(|&word| context.is_word(word, &["REPEAT"]))?;
    let mut depth = 0;
    let until = context.find(word, |next| {
        depth += i32::from(context.is_word(next, &["REPEAT"])) - i32::from(context.is_word(next, &["UNTIL"]));
        depth == 0
    });
    let message = message!(Repeat, kpl = tested_last(context, word, until.unwrap_or(word)));
    let correction = Correction::known(message, context.span(word)).replace(word..word + 1, [Begin]);
    FIRST_STATEMENT.contains(context.kind(context.at)).then_some(correction)
}

/// `UNTIL n = 0` becomes the `END` of that `BEGIN`.
pub fn until(context: &ErrorContext) -> Option<Correction> {
    let word = context.statement_word(&["UNTIL"])?;
    let end = context.end_of_clause(word + 2);
    let test = [vec![New(Semicolon)], context.unknown_statement(word + 1..end)].concat();
    let opener = context.innermost(&[Rule::GroupSt]).filter(|group| context.stands_for(group.start, &["REPEAT"]));
    let correction = Correction::known(
        message!(Repeat, kpl = tested_last(context, opener.map_or(word, |group| group.start), word)),
        context.span(word),
    )
    .reported_once()
    .replace(word..end, test);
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
        Correction::known(message!(DoWhile, kpl = tested_last(context, context.at, word)), context.span(context.at))
            .replace(context.at..context.at + 1, [Begin]);
    Some(correction.replace(start..test_end(word), test).with_priority(Priority::Medium))
}

/// `FOR (i = 0; i < n; i++)`
pub fn c_for(context: &ErrorContext) -> Option<Correction> {
    let start = context.start_of(&[Rule::ForSt]).filter(|&start| start + 1 == context.at)?;
    let close =
        context.closing(context.at).filter(|&close| context.has(start, &[For, LeftParen]) && close > start + 3)?;
    let head = context.span_of(start..close + 1);
    let end = close + 1 + usize::from(context.kind(close + 1) == Do);
    let correction = match counting_loop(context, start + 2..close) {
        Some(heading) => {
            // C also tests its limit before every round. A declared counter still needs its declaration.
            let is_certain = !context.is_type_word(start + 2) && !context.starts_line(close);
            let edit = Edit::spaced(context.text, context.span_of(start..end), &format!("FOR {heading} DO"));
            Correction::known(message!(CStyleFor, heading = Value::kpl(&heading)), head).fix(is_certain, [edit])
        }
        None => Correction::known(message!(CStyleForBySteps), head),
    };
    let correction = correction.hiding_lexical_errors_in(head).replace(start..end, UNKNOWN_LOOP);
    Some(if context.is_type_word(start + 2) { correction.dropping_name(context.token(start + 3)) } else { correction })
}

/// `i := 0 TO n - 1` for `i = 0; i < n; i++`. `None` unless one counter goes up by 1.
fn counting_loop(context: &ErrorContext, head: Range<usize>) -> Option<String> {
    let parts = context.split(head, |it| context.kind(it) == Semicolon);
    let [first, test, step] = &parts[..] else { return None };
    let name = first.start + usize::from(context.is_type_word(first.start));
    let counter = context.word(name);
    let step = context.text_of(step.clone()).replace(' ', "");
    let counts_by_one = ["i++", "++i", "i+=1", "i=i+1", "i:=i+1"].iter().any(|form| form.replace('i', counter) == step);
    if !counts_by_one
        || !matches!(context.kind(name + 1), Equal | Assign)
        || context.end_of_value(name + 2)? != first.end
        || context.word(test.start) != counter
        || context.end_of_value(test.start + 2)? != test.end
    {
        return None;
    }
    let limit = context.text_of(test.start + 2..test.end);
    let last = match context.kind(test.start + 1) {
        Less => one_below(limit),
        LessEqual => limit.to_owned(),
        _ => return None,
    };
    Some(format!("{counter} := {} TO {last}", context.text_of(name + 2..first.end)))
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
        .hiding_lexical_errors_in(context.span_of(word..end))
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
    let end = context.end_of_value(words.end);
    let last = end.map_or("1", |end| context.text_of(words.end..end));
    let step = end
        .filter(|&end| context.is_word(end, &["STEP", "BY"]))
        .and_then(|word| Some(word..context.end_of_value(word + 1)?));
    let size = step.clone().map_or("1", |step| context.text_of(step.start + 1..step.end).trim_start_matches('-'));
    let message = message!(Downto, kpl = as_while(context, start, last, &format!("-{size}")));
    let correction = Correction::known(message, context.span_of(words.clone())).replace(words, [To]);
    Some(match step {
        Some(step) => correction.remove(step),
        None => correction,
    })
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

//! Loops of other languages.

use super::prelude::*;
use super::unknowns::UNKNOWN_LOOP;
use crate::recovery::declared::DeclaredAs;

/// `REPEAT` becomes `BEGIN`.
pub fn repeat(scene: &Scene) -> Option<Mend> {
    let word = scene.leading_name().filter(|&word| scene.is_word(word, &["REPEAT"]))?;
    let mend = Mend::habit(message!(Repeat), scene.span(word)).replace(word..word + 1, [Begin]);
    FIRST_STATEMENT.contains(scene.kind(scene.at)).then_some(mend)
}

/// `UNTIL n = 0` becomes the `END` of that `BEGIN`.
pub fn until(scene: &Scene) -> Option<Mend> {
    let word = scene.statement_word(&["UNTIL"])?;
    let end = scene.end_of_phrase(word + 2);
    let test = [vec![New(Semicolon)], scene.unknown_statement(word + 1..end)].concat();
    let opener = scene.innermost(&[Rule::GroupSt]).filter(|group| scene.stands_for(group.start, &["REPEAT"]));
    let mend = Mend::habit(message!(Repeat), scene.span(word)).once().replace(word..end, test);
    Some(if opener.is_some() { mend.insert(end, [End]) } else { mend })
}

/// `DO … WHILE n > 0`, or `DO … UNTIL n = 0`
pub fn do_while(scene: &Scene) -> Option<Mend> {
    if !scene.has(scene.at, &[Do]) || scene.error.expected != Expected::Statement {
        return None;
    }
    let (mut depth, test_end) = (0, |word| scene.end_of_phrase(word + 2));
    let is_test = |word| {
        (scene.kind(word) == While || scene.is_word(word, &["UNTIL"]))
            && (FOLLOW_STATEMENT.contains(scene.kind(test_end(word))) || scene.starts_line(test_end(word)))
            && scene.kind(test_end(word)) != Do
    };
    let word = scene.find(scene.at, |next| {
        depth += i32::from(scene.kind(next) == Begin) - i32::from(scene.kind(next) == End);
        depth < 0 || depth == 0 && is_test(next)
    });
    let word = word.filter(|&word| scene.kind(word) != End)?;
    let test = [vec![New(Semicolon)], scene.unknown_statement(word + 1..test_end(word)), vec![New(End)]].concat();
    let start = word - usize::from(scene.is_word(word - 1, &["LOOP"]));
    let mend = Mend::habit(message!(DoWhile), scene.span(scene.at)).replace(scene.at..scene.at + 1, [Begin]);
    Some(mend.replace(start..test_end(word), test).ranked(Rank::Likely))
}

/// `FOR (i = 0; i < n; i++)`
pub fn c_for(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::ForSt]).filter(|&start| start + 1 == scene.at)?;
    let close = scene.closing(scene.at).filter(|&close| scene.has(start, &[For, LeftParen]) && close > start + 3)?;
    let head = scene.span_of(start..close + 1);
    let end = close + 1 + usize::from(scene.kind(close + 1) == Do);
    let counting = || {
        let name = scene.find(start + 2, |next| matches!(scene.kind(next + 1), Equal | Assign))?;
        let test = scene.end_of_value(name + 2).filter(|&end| end < close)? + 1;
        let limit = scene.text_of(test + 2..scene.end_of_value(test + 2)?);
        let last = match scene.kind(test + 1) {
            Less => one_below(limit),
            LessEqual => limit.to_owned(),
            _ => return None,
        };
        let by_one = scene.text[head].contains("++");
        by_one.then(|| format!("{} := {} TO {last}", scene.word(name), scene.text_of(name + 2..test - 1)))
    };
    let habit = counting().map_or(message!(CStyleForBySteps), |counting| message!(CStyleFor, heading = counting));
    let mend = Mend::habit(habit, head).explain(head).replace(start..end, UNKNOWN_LOOP);
    Some(if scene.is_type_word(start + 2) { mend.losing(scene.token(start + 3)) } else { mend })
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
pub fn for_in(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::ForSt])?;
    let word = (scene.at..scene.at + 2).find(|&word| scene.is_word(word, &["IN"]) && word <= start + 3)?;
    let end = scene.find(word + 1, |next| matches!(scene.kind(next), Do | Begin) || scene.starts_line(next))?;
    let (counter, values) = (scene.word(word - 1), scene.text_of(word + 1..end).trim_end_matches(':').trim_end());
    let habit =
        if scene.end_of_factor(word + 1) == Some(word + 2) && scene.role_of(word + 1) == Some(DeclaredAs::Variable) {
            message!(ForEach, counter, array = scene.word(word + 1))
        } else {
            message!(ForIn, counter, bounds = bounds_of(values).unwrap_or("1 TO n".to_owned()))
        };
    let mend = Mend::habit(habit, scene.span(word)).explain(scene.span_of(word..end)).losing(scene.token(word - 1));
    Some(mend.replace(start..end + usize::from(scene.kind(end) == Do), UNKNOWN_LOOP))
}

/// `FOR int i := …`, `FOR VAR i := …` or `FOR i : INTEGER := …`
pub fn declared_counter(scene: &Scene) -> Option<Mend> {
    let first = scene.start_of(&[Rule::ForSt])? + 1;
    let (name, extra) = match (scene.kind(first), scene.kind(first + 1)) {
        (kind, Ident) if kind == Var || scene.is_type_word(first) => (first + 1, first..first + 1),
        (Ident, Colon) if scene.is_type_word(first + 2) => (first, first + 1..first + 3),
        _ => return None,
    };
    let habit = message!(DeclaredCounter, name = scene.word(name));
    let mend = Mend::habit(habit, scene.span_of(extra.clone())).losing(scene.token(name)).remove(extra);
    scene.has(name, &[Ident]).then_some(mend)
}

/// The `WHILE` loop that counts like the `FOR` at `start`, up to its `last` value, adding a signed `step`.
fn as_while(scene: &Scene, start: usize, last: &str, step: &str) -> Value {
    let (counter, first) = (scene.word(start + 1), start + 3);
    let first = scene.end_of_value(first).map_or("1", |end| scene.text_of(first..end));
    let (comparator, step) =
        step.strip_prefix('-').map_or(("<=", format!("+ {step}")), |it| (">=", format!("- {}", it.trim())));
    let repetition = format!("WHILE {counter} {comparator} {last} DO BEGIN …; {counter} := {counter} {step} END");
    scene.statements_at(start, &format!("{counter} := {first}; {repetition}"))
}

/// `FOR i := 9 DOWNTO 1`
pub fn downto(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::ForSt]).filter(|_| scene.is_word(scene.at, &["DOWNTO", "DOWN"]))?;
    let words = scene.at..scene.at + 1 + usize::from(scene.kind(scene.at + 1) == To);
    let last = scene.end_of_value(words.end).map_or("1", |end| scene.text_of(words.end..end));
    let habit = message!(Downto, kpl = as_while(scene, start, last, "-1"));
    Some(Mend::habit(habit, scene.span_of(words.clone())).replace(words, [To]))
}

/// `FOR i := 1 TO n STEP 2`
pub fn step(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::ForSt]).filter(|_| scene.is_word(scene.at, &["STEP", "BY"]))?;
    let (to, end) = (scene.find(start, |next| scene.kind(next) == To), scene.end_of_value(scene.at + 1)?);
    let last = to.filter(|to| to + 1 < scene.at).map_or("n", |to| scene.text_of(to + 1..scene.at));
    let kpl = as_while(scene, start, last, scene.text_of(scene.at + 1..end));
    let habit = message!(ForWithStep, kpl);
    Some(Mend::habit(habit, scene.span(scene.at)).remove(scene.at..end))
}

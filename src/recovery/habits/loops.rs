//! Loops of other languages.

use super::prelude::*;
use super::reading::UNKNOWN_LOOP;

/// `REPEAT` becomes `BEGIN`.
pub fn repeat(scene: &Scene) -> Option<Mend> {
    let word = scene.leading_name().filter(|&word| scene.is_word(word, &["REPEAT"]))?;
    let mend = Mend::habit(say::REPEAT, scene.span(word)).replace(word..word + 1, [Begin]);
    FIRST_STATEMENT.contains(scene.kind(scene.at)).then_some(mend)
}

/// `UNTIL n = 0` becomes the `END` of that `BEGIN`.
pub fn until(scene: &Scene) -> Option<Mend> {
    let word = scene.statement_word(&["UNTIL"])?;
    let end = scene.end_of_phrase(word + 2);
    let test = [vec![New(Semicolon)], scene.unknown_statement(word + 1..end)].concat();
    let opener = scene.innermost(&[Rule::GroupSt]).filter(|group| scene.stands_for(group.start, &["REPEAT"]));
    let mend = Mend::habit(say::REPEAT, scene.span(word)).once().replace(word..end, test);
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
    let mend = Mend::habit(say::DO_WHILE, scene.span(scene.at)).replace(scene.at..scene.at + 1, [Begin]);
    Some(mend.replace(start..test_end(word), test).ranked(Rank::Likely))
}

/// `FOR (i = 0; i < n; i++)`
pub fn c_for(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::ForSt]).filter(|&start| start + 1 == scene.at)?;
    let close = scene.closing(scene.at).filter(|&close| scene.has(start, &[For, LeftParen]) && close > start + 3)?;
    let head = scene.span_of(start..close + 1);
    let end = close + 1 + usize::from(scene.kind(close + 1) == Do);
    let mend = Mend::habit(say::C_FOR, head).explain(head).replace(start..end, UNKNOWN_LOOP);
    Some(if scene.is_type_word(start + 2) { mend.losing(scene.token(start + 3)) } else { mend })
}

/// `FOR i IN 1..n DO` or `for i in range(n):`
pub fn for_in(scene: &Scene) -> Option<Mend> {
    let start = scene.start_of(&[Rule::ForSt])?;
    let word = (scene.at..scene.at + 2).find(|&word| scene.is_word(word, &["IN"]) && word <= start + 3)?;
    let end = scene.find(word + 1, |next| matches!(scene.kind(next), Do | Begin) || scene.starts_line(next))?;
    let bounds =
        scene.text_of(word + 1..end).split_once("..").map(|(low, high)| format!("{} TO {}", low.trim(), high.trim()));
    let bounds = bounds.filter(|bounds| !bounds.contains(['[', '(', '.']));
    let habit = say::FOR_IN.with([scene.word(word - 1), bounds.as_deref().unwrap_or("1 TO n")]);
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
    let habit = say::DECLARED_AMONG_STATEMENTS.with([scene.word(name), "VAR"]);
    let mend = Mend::habit(habit, scene.span_of(extra.clone())).losing(scene.token(name)).remove(extra);
    scene.has(name, &[Ident]).then_some(mend)
}

/// `FOR i := 9 DOWNTO 1`
pub fn downto(scene: &Scene) -> Option<Mend> {
    scene.start_of(&[Rule::ForSt]).filter(|_| scene.is_word(scene.at, &["DOWNTO", "DOWN"]))?;
    let words = scene.at..scene.at + 1 + usize::from(scene.kind(scene.at + 1) == To);
    Some(Mend::habit(say::DOWNTO, scene.span_of(words.clone())).replace(words, [To]))
}

/// `FOR i := 1 TO n STEP 2`
pub fn step(scene: &Scene) -> Option<Mend> {
    scene.start_of(&[Rule::ForSt]).filter(|_| scene.is_word(scene.at, &["STEP", "BY"]))?;
    Some(Mend::habit(say::STEP, scene.span(scene.at)).remove(scene.at..scene.end_of_value(scene.at + 1)?))
}

//! `ELSE` where it cannot stand, and the branches and jumps of other languages.

use super::grouping::closing_word_at;
use super::prelude::*;
use crate::diagnostics::spelling::in_case_of;

const SWITCH: &[&str] = &["SWITCH", "CASE"];
const ELSE_IF: &[&str] = &["ELSEIF", "ELSIF", "ELIF"];

fn is_in_switch(scene: &Scene) -> bool {
    scene.innermost(&[Rule::GroupSt]).is_some_and(|group| scene.stands_for(group.start, SWITCH))
}

/// `SWITCH n BEGIN` or `CASE n OF` becomes `BEGIN`.
pub fn switch(scene: &Scene) -> Option<Mend> {
    let word = scene.leading_name().filter(|&word| scene.is_word(word, SWITCH))?;
    let end = scene.end_of_value(scene.at).filter(|&end| !matches!(scene.kind(end), Colon | Comma))?;
    let opens = matches!(scene.kind(end), Begin | Of);
    let selector = [scene.unknown_statement(scene.at..end), vec![New(Semicolon)]].concat();
    let pieces = opens.then_some(New(Begin)).into_iter().chain(selector);
    Some(Mend::habit(message!(Switch), scene.span(word)).replace(word..end + usize::from(opens), pieces))
}

/// `CASE 1:`, `1, 2:`, `DEFAULT:` and the like become `;`.
pub fn case_label(scene: &Scene) -> Option<Mend> {
    let start = scene.statement_word(&["CASE", "DEFAULT", "OTHERWISE"]);
    let start = start.or_else(|| is_in_switch(scene).then(|| scene.leading_name().unwrap_or(scene.at)))?;
    let is_label = |next| matches!(scene.kind(next), Ident | Number | CharLiteral | Comma | Period | Minus);
    let colon = scene.find(start, |next| !is_label(next)).filter(|&end| scene.kind(end) == Colon);
    let is_whole = scene.kind(start) == Else || scene.is_word(start, &["OTHERWISE"]);
    let end = if is_whole { start } else { colon? } + 1;
    Some(Mend::habit(message!(Switch), scene.span(start)).once().replace(start..end, [Semicolon]))
}

/// `RETURN n`, `BREAK` or `GOTO 10`
pub fn jump(scene: &Scene) -> Option<Mend> {
    const JUMPS: &[&str] = &["RETURN", "BREAK", "CONTINUE", "EXIT", "HALT", "GOTO"];
    let word = scene.statement_word(JUMPS).filter(|&word| word < scene.at)?;
    let end = if scene.starts_line(scene.at) { scene.at } else { scene.end_of_phrase(scene.at) };
    let function = scene.enclosing_function();
    let gives_result = scene.is_word(word, &["EXIT"]) && end > scene.at && function.is_some();
    let mend = if scene.is_word(word, &["RETURN"]) || gives_result {
        let value = if end > scene.at { scene.text_of(scene.at..end) } else { "…" };
        let in_function = |name| message!(ReturnInFunction, name = scene.word(name), value);
        Mend::habit(function.map_or(message!(ReturnOutsideFunction), in_function), scene.span(word))
    } else if scene.rules.iter().any(|open| open.rule == Rule::GroupSt && scene.stands_for(open.start, SWITCH)) {
        Mend::default()
    } else {
        Mend::habit(message!(Jump), scene.span(word))
    };
    let value = if scene.is_word(word, &["GOTO"]) { end..end } else { scene.at..end };
    Some(mend.replace(word..end, scene.unknown_statement(value)).and_semicolon(scene, end))
}

/// The `IF` statements that an `ELSE` at `position` could belong to, innermost first.
fn open_ifs(scene: &Scene, position: usize) -> Vec<usize> {
    let mut elses = 0;
    let statement = scene.before_in_group(position).take_while(|&previous| scene.kind(previous) != Semicolon);
    let is_open = |&previous: &usize| {
        let is_open = scene.kind(previous) == If && elses == 0;
        elses = (elses + i32::from(scene.kind(previous) == Else) - i32::from(scene.kind(previous) == If)).max(0);
        is_open
    };
    statement.filter(is_open).collect()
}

/// `IF … THEN …; ELSE`
pub fn semicolon_before_else(scene: &Scene) -> Option<Mend> {
    let semicolon = Some(scene.back(1)).filter(|&semicolon| scene.has(semicolon, &[Semicolon, Else]))?;
    let (open, span) = (open_ifs(scene, semicolon), scene.span(semicolon));
    let is_outdented = scene.starts_line(scene.at) && scene.indent(scene.at) < scene.indent(*open.first()?);
    let mend = match open.len() {
        2.. if is_outdented => Mend::habit(message!(ElseOfOuterIf), span),
        // With two to choose from, only the indentation can say that the inner one is meant.
        count => {
            let is_clear = count == 1 || open.iter().skip(1).all(|&outer| scene.indent(outer) < scene.indent(scene.at));
            Mend::habit(message!(SemicolonBeforeElse), span)
                .fix(is_clear && !is_outdented, [Edit::remove(scene.text, span)])
        }
    };
    Some(mend.remove(semicolon..scene.at))
}

/// `IF … THEN a; b ELSE`
pub fn ungrouped_then(scene: &Scene) -> Option<Mend> {
    let is_its_if = |&head: &usize| scene.kind(head) == If && scene.indent(head) <= scene.indent(scene.at);
    let head = scene.before_in_group(scene.at).find(is_its_if).filter(|_| scene.has(scene.at, &[Else]))?;
    let then = scene.find(head, |next| scene.kind(next) == Then)?;
    let is_aligned = scene.starts_line(scene.at) && scene.indent(head) == scene.indent(scene.at);
    let mend =
        Mend::habit(message!(UngroupedThen), scene.span(scene.at)).insert(then + 1, [Begin]).insert(scene.at, [End]);
    (is_aligned && then < scene.at && scene.kind(then + 1) != Begin).then(|| mend.ranked(Rank::Likely))
}

/// `ELSEIF`
pub fn else_if(scene: &Scene) -> Option<Mend> {
    let word = scene.statement_word(ELSE_IF)?;
    let start = word - usize::from(scene.has(word - 1, &[Semicolon]));
    let (span, mend) = (scene.span(word), Mend::habit(message!(ElseIf), scene.span(word)));
    Some(match open_ifs(scene, start).len() {
        0 => mend.replace(start..word + 1, [Semicolon, If]),
        count => {
            let words = ["ELSE", "IF"].map(|keyword| in_case_of(scene.word(word), keyword)).join(" ");
            let semicolon = (start < word).then(|| Edit::replace(scene.span(start), ""));
            let edits: Vec<Edit> = semicolon.into_iter().chain([Edit::replace(span, words)]).collect();
            mend.fix(count == 1, edits).replace(start..word + 1, [Else, If])
        }
    })
}

/// In `IF … ELSE … END IF` the closing word is the one mistake, so a branch before it becomes a statement.
pub fn else_before_closing_word(scene: &Scene) -> Option<Mend> {
    let word = scene.statement_word(ELSE_IF).or((scene.kind(scene.at) == Else).then_some(scene.at))?;
    let ends = |next| {
        let is_level = scene.indent(next) == scene.indent(word);
        scene.indent(next) < scene.indent(word) || is_level && closing_word_at(scene, next).is_some()
    };
    closing_word_at(scene, scene.find(word, ends)?).filter(|&(keyword, _)| keyword == Then)?;
    let test = (scene.kind(word) != Else).then_some(If);
    Some(Mend::default().replace(word..word + 1, [Semicolon].into_iter().chain(test)))
}

/// `again:`, where a `GOTO` draws the message.
pub fn label(scene: &Scene) -> Option<Mend> {
    const REACH: usize = 400;
    let name = scene.leading_name().unwrap_or(scene.at);
    let is_target =
        |word| scene.is_word(word, &["GOTO"]) && scene.word(word + 1).eq_ignore_ascii_case(scene.word(name));
    let is_label = scene.kind(name + 1) == Colon && scene.find(name.saturating_sub(REACH), is_target).is_some();
    is_label.then(|| Mend::default().remove(name..name + 2))
}

//! `ELSE` where it cannot stand, and the branches and jumps of other languages.

use super::grouping::closing_word_at;
use super::prelude::*;
use crate::diagnostics::spelling::in_case_of;

const SWITCH: &[&str] = &["SWITCH", "CASE"];
const ELSE_IF: &[&str] = &["ELSEIF", "ELSIF", "ELIF"];

fn is_in_switch(context: &ErrorContext) -> bool {
    context.innermost(&[Rule::GroupSt]).is_some_and(|group| context.stands_for(group.start, SWITCH))
}

/// `SWITCH n BEGIN` or `CASE n OF` becomes `BEGIN`.
pub fn switch(context: &ErrorContext) -> Option<Correction> {
    let word = context.leading_name().filter(|&word| context.is_word(word, SWITCH))?;
    let end = context.end_of_value(context.at).filter(|&end| !matches!(context.kind(end), Colon | Comma))?;
    let opens = matches!(context.kind(end), Begin | Of);
    let selector = [context.unknown_statement(context.at..end), vec![New(Semicolon)]].concat();
    let pieces = opens.then_some(New(Begin)).into_iter().chain(selector);
    Some(Correction::known(message!(Switch), context.span(word)).replace(word..end + usize::from(opens), pieces))
}

/// `CASE 1:`, `1, 2:`, `DEFAULT:` and the like become `;`.
pub fn case_label(context: &ErrorContext) -> Option<Correction> {
    let start = context.statement_word(&["CASE", "DEFAULT", "OTHERWISE"]);
    let start = start.or_else(|| is_in_switch(context).then(|| context.leading_name().unwrap_or(context.at)))?;
    let is_label = |next| matches!(context.kind(next), Ident | Number | CharLiteral | Comma | Period | Minus);
    let colon = context.find(start, |next| !is_label(next)).filter(|&end| context.kind(end) == Colon);
    let is_whole = context.kind(start) == Else || context.is_word(start, &["OTHERWISE"]);
    let end = if is_whole { start } else { colon? } + 1;
    Some(Correction::known(message!(Switch), context.span(start)).reported_once().replace(start..end, [Semicolon]))
}

/// `RETURN n`, `BREAK` or `GOTO 10`
pub fn jump(context: &ErrorContext) -> Option<Correction> {
    const JUMPS: &[&str] = &["RETURN", "BREAK", "CONTINUE", "EXIT", "HALT", "GOTO"];
    let word = context.statement_word(JUMPS).filter(|&word| word < context.at)?;
    let end = if context.starts_line(context.at) { context.at } else { context.end_of_clause(context.at) };
    let function = context.enclosing_function();
    let gives_result = context.is_word(word, &["EXIT"]) && end > context.at && function.is_some();
    let correction = if context.is_word(word, &["RETURN"]) || gives_result {
        Correction::known(return_message(context, function, end), context.span(word))
    } else if context.rules.iter().any(|open| open.rule == Rule::GroupSt && context.stands_for(open.start, SWITCH)) {
        Correction::default()
    } else {
        Correction::known(message!(Jump), context.span(word))
    };
    let value = if context.is_word(word, &["GOTO"]) { end..end } else { context.at..end };
    Some(correction.replace(word..end, context.unknown_statement(value)).and_semicolon(context, end))
}

/// An assignment does the work of a `RETURN` only if nothing would run after it. Its value goes up to `end`.
fn return_message(context: &ErrorContext, function: Option<usize>, end: usize) -> Message {
    let is_in_loop = context.innermost(&[Rule::WhileSt, Rule::ForSt]).is_some();
    let next = context.find(end, |next| !matches!(context.kind(next), Semicolon | End));
    let block_end = context.innermost(&[Rule::Block]).and_then(|block| context.closing(block.begin?));
    let is_last = !is_in_loop && next.zip(block_end).is_none_or(|(next, block_end)| next > block_end);
    let Some(function) = function else {
        return if is_last { message!(ReturnOutsideFunction) } else { message!(Jump) };
    };
    let is_bracketed = context.kind(context.at) == LeftParen && context.closing(context.at) == Some(end - 1);
    let value = if is_bracketed { context.at + 1..end - 1 } else { context.at..end };
    let value = match value.len() {
        0 => "…",
        1 if context.is_word(value.start, &["TRUE"]) => "1",
        1 if context.is_word(value.start, &["FALSE"]) => "0",
        _ => context.text_of(value),
    };
    let kpl = Value::kpl(&format!("{} := {value}", context.word(function)));
    match (is_last, is_in_loop) {
        (true, _) => message!(ReturnInFunction, kpl),
        (_, true) => message!(ReturnInLoop, kpl),
        (_, false) => message!(EarlyReturn, kpl),
    }
}

/// The `IF` statements that an `ELSE` at `position` could belong to, innermost first.
fn open_ifs(context: &ErrorContext, position: usize) -> Vec<usize> {
    let mut elses = 0;
    let statement = context.before_in_group(position).take_while(|&previous| context.kind(previous) != Semicolon);
    let is_open = |&previous: &usize| {
        let is_open = context.kind(previous) == If && elses == 0;
        elses = (elses + i32::from(context.kind(previous) == Else) - i32::from(context.kind(previous) == If)).max(0);
        is_open
    };
    statement.filter(is_open).collect()
}

/// `IF … THEN …; ELSE`
pub fn semicolon_before_else(context: &ErrorContext) -> Option<Correction> {
    let semicolon = context.back(1);
    if !context.has(semicolon, &[Semicolon, Else]) {
        return None;
    }
    let (open, span) = (open_ifs(context, semicolon), context.span(semicolon));
    let is_outdented = context.starts_line(context.at) && context.indent(context.at) < context.indent(*open.first()?);
    let correction = match open.len() {
        2.. if is_outdented => Correction::known(message!(ElseOfOuterIf), span),
        // With two to choose from, only the indentation can say that the inner one is meant.
        count => {
            let is_clear =
                count == 1 || open.iter().skip(1).all(|&outer| context.indent(outer) < context.indent(context.at));
            Correction::known(message!(SemicolonBeforeElse), span)
                .fix(is_clear && !is_outdented, [Edit::remove(context.text, span)])
        }
    };
    Some(correction.remove(semicolon..context.at))
}

/// `IF … THEN a; b ELSE`
pub fn ungrouped_then(context: &ErrorContext) -> Option<Correction> {
    let is_its_if = |&head: &usize| context.kind(head) == If && context.indent(head) <= context.indent(context.at);
    if !context.has(context.at, &[Else]) {
        return None;
    }
    let head = context.before_in_group(context.at).find(is_its_if)?;
    let then = context.find(head, |next| context.kind(next) == Then)?;
    let is_aligned = context.starts_line(context.at) && context.indent(head) == context.indent(context.at);
    let correction = Correction::known(message!(UngroupedThen), context.span(context.at))
        .insert(then + 1, [Begin])
        .insert(context.at, [End]);
    (is_aligned && then < context.at && context.kind(then + 1) != Begin)
        .then(|| correction.with_priority(Priority::Medium))
}

/// `ELSEIF`
pub fn else_if(context: &ErrorContext) -> Option<Correction> {
    let word = context.statement_word(ELSE_IF)?;
    let start = word - usize::from(context.has(word - 1, &[Semicolon]));
    let (span, correction) = (context.span(word), Correction::known(message!(ElseIf), context.span(word)));
    Some(match open_ifs(context, start).len() {
        0 => correction.replace(start..word + 1, [Semicolon, If]),
        count => {
            let words = ["ELSE", "IF"].map(|keyword| in_case_of(context.word(word), keyword)).join(" ");
            let semicolon = (start < word).then(|| Edit::replace(context.span(start), ""));
            let edits: Vec<Edit> = semicolon.into_iter().chain([Edit::replace(span, words)]).collect();
            correction.fix(count == 1, edits).replace(start..word + 1, [Else, If])
        }
    })
}

/// In `IF … ELSE … END IF` the closing word is the one mistake, so a branch before it becomes a statement.
pub fn else_before_closing_word(context: &ErrorContext) -> Option<Correction> {
    let word = context.statement_word(ELSE_IF).or((context.kind(context.at) == Else).then_some(context.at))?;
    let ends = |next| {
        let is_level = context.indent(next) == context.indent(word);
        context.indent(next) < context.indent(word) || is_level && closing_word_at(context, next).is_some()
    };
    closing_word_at(context, context.find(word, ends)?).filter(|&(keyword, _)| keyword == Then)?;
    let test = (context.kind(word) != Else).then_some(If);
    Some(Correction::default().replace(word..word + 1, [Semicolon].into_iter().chain(test)))
}

/// A label such as `again:`. Only its `GOTO` is reported.
pub fn label(context: &ErrorContext) -> Option<Correction> {
    const SEARCHED_BACK: usize = 400;
    let name = context.leading_name().unwrap_or(context.at);
    let is_target =
        |word| context.is_word(word, &["GOTO"]) && context.word(word + 1).eq_ignore_ascii_case(context.word(name));
    let is_label =
        context.kind(name + 1) == Colon && context.find(name.saturating_sub(SEARCHED_BACK), is_target).is_some();
    is_label.then(|| Correction::default().remove(name..name + 2))
}

//! Other ways to say where a group of statements starts and ends.

use super::prelude::*;
use crate::diagnostics::spelling::in_case_of;
use crate::scanner::TokenSet;

/// The scanner has reported the braces, and C puts no `;` or `.` beside them.
pub fn punctuation_around_braces(context: &ErrorContext) -> Option<Correction> {
    let is_after = context.kind(context.back(1)) == End && context.word(context.back(1)) == "}";
    let is_before = context.kind(context.at) == Begin && context.word(context.at) == "{" && context.expects(Semicolon);
    (is_after || is_before)
        .then(|| Correction::default().insert(context.at, [if context.expects(Period) { Period } else { Semicolon }]))
}

/// For `ENDIF`, `END WHILE` or `NEXT i` at `start`: the keyword whose body it closes, and where it ends.
pub fn closing_word_at(context: &ErrorContext, start: usize) -> Option<(TokenKind, usize)> {
    let is_last = |end| context.starts_line(end) || FOLLOW_STATEMENT.with(&[Period, Eof]).contains(context.kind(end));
    let has_second_word =
        context.has(start, &[End]) && !context.starts_line(start + 1) && !context.token(start + 1).is_supplied();
    let closing = match context.kind(start + 1) {
        If if has_second_word => (Then, start + 2),
        While | For | Do if has_second_word => (Do, start + 2),
        Ident if has_second_word && context.is_word(start + 1, &["LOOP"]) => (Do, start + 2),
        _ if context.role_of(start).is_some() => return None,
        _ if context.is_word(start, &["ENDIF", "END_IF", "FI"]) => (Then, start + 1),
        Ident if context.is_word(start, &["NEXT"]) && !is_last(start + 1) => (Do, start + 2),
        _ if context.is_word(start, &["ENDWHILE", "END_WHILE", "ENDFOR", "END_FOR", "ENDDO", "ENDLOOP"]) => {
            (Do, start + 1)
        }
        _ if context.is_word(start, &["WEND", "NEXT", "DONE", "OD", "LOOP"]) => (Do, start + 1),
        _ => return None,
    };
    is_last(closing.1).then_some(closing)
}

/// `ENDIF`, `END WHILE`, `NEXT i`
pub fn closing_word(context: &ErrorContext) -> Option<Correction> {
    let starts = [context.at, context.back(1), context.back(2)].into_iter();
    let (start, (keyword, end)) =
        starts.filter_map(|start| Some((start, closing_word_at(context, start)?))).find(|it| it.1.1 >= context.at)?;
    let heads = TokenSet::of(if keyword == Then { &[If] } else { &[While, For] });
    let is_ungrouped_head = |head| {
        let body = || context.find(head, |next| context.kind(next) == keyword).map(|keyword| context.kind(keyword + 1));
        heads.contains(context.kind(head)) && context.indent(head) <= context.indent(start) && body() != Some(Begin)
    };
    // A `BEGIN` that starts the body of such a statement still needs its `END`.
    let begin = context.begin_around(start);
    let is_body = begin.is_some_and(|begin| [keyword, Else].contains(&context.kind(begin - 1)));
    let closes = is_body
        && !context.before_in_group(start).any(is_ungrouped_head)
        && context.indent(start) <= context.indent(begin?);
    let ending = closes.then_some(End).into_iter().chain((context.kind(end) != Else).then_some(Semicolon));
    let span = context.span_of(start..end);
    Some(
        Correction::known(if closes { message!(ClosingWordForEnd) } else { message!(ClosingWord) }, span)
            .replace(start..end, ending)
            .with_priority(Priority::Medium),
    )
}

/// `END Square;` or `END PROCEDURE;`
pub fn named_end(context: &ErrorContext) -> Option<Correction> {
    if !context.has(context.back(1), &[End]) || context.starts_line(context.at) {
        return None;
    }
    let owner = context.rules.last()?;
    let repeats =
        |position: usize, part: usize| context.word(position).eq_ignore_ascii_case(context.word(owner.start + part));
    let after_keyword = context.at + usize::from(repeats(context.at, 0));
    let end = after_keyword + usize::from(repeats(after_keyword, 1));
    let is_routine = matches!(owner.rule, Rule::FuncDecl | Rule::ProcDecl);
    let closer = if is_routine { Semicolon } else { Period };
    let correction = Correction::known(message!(NamedEnd), context.span_of(context.at - 1..end));
    let correction = correction.replace(context.at..end + usize::from(context.kind(end) == closer), [closer]);
    (end > context.at && (is_routine || owner.rule == Rule::Program))
        .then(|| correction.with_priority(Priority::Medium))
}

/// Statements among the declarations: a body with no `BEGIN … END`, or one that starts too early.
pub fn no_body(context: &ErrorContext) -> Option<Correction> {
    let declaration = context.start_of(&[Rule::ConstDecl, Rule::TypeDecl, Rule::VarDecl]);
    let start = declaration.filter(|&name| name + 1 == context.at).or(context.expects(Begin).then_some(context.at))?;
    let is_statement = match context.kind(start) {
        Ident => matches!(context.kind(start + 1), Assign | LeftParen) || context.is_word(start, &["RETURN"]),
        kind => FIRST_STATEMENT.contains(kind),
    };
    let is_first_declaration = declaration.is_some() && FIRST_BLOCK.contains(context.kind(start - 1));
    if !is_statement || is_first_declaration || context.is_among_statements() {
        return None;
    }
    let mut depth = 0;
    let end = context.find(start, |next| {
        depth += i32::from(context.kind(next) == Begin && (context.is_body(next) || depth > 0))
            - i32::from(context.kind(next) == End);
        depth < 0 || depth == 0 && FIRST_BLOCK.with(&[Eof]).contains(context.kind(next))
    })?;
    let owner = context.innermost(&[Rule::Program, Rule::FuncDecl, Rule::ProcDecl])?;
    let is_programs_body = || context.closing(end).is_none_or(|close| context.kind(close + 1) == Period);
    let name = context.word(owner.start + 1);
    let message = if name.is_empty() { message!(NoBodyOfUnnamedBlock) } else { message!(NoBody, name) };
    let bodiless = Correction::known(message, context.span(start)).insert(start, [Begin]);
    let correction = match (owner.rule, context.kind(end)) {
        (_, End) => return None,
        (Rule::Program, Eof) => {
            bodiless.replace(end - usize::from(context.kind(end - 1) == Period)..end, [End, Period])
        }
        (Rule::FuncDecl | Rule::ProcDecl, kind) if kind != Begin || is_programs_body() => {
            bodiless.insert(end, [End, Semicolon])
        }
        // Among constants or variables, `n := 0` more likely declares a name.
        _ if declaration.is_some() && context.kind(start + 1) == Assign && context.role_of(start).is_none() => {
            return None;
        }
        _ => Correction::known(message!(StatementBeforeBegin), context.span(start)).remove(start..end),
    };
    Some(correction.with_priority(Priority::Low))
}

/// The file ends with a routine.
pub fn no_main_body(context: &ErrorContext) -> Option<Correction> {
    let end = context.at + usize::from(context.kind(context.at) == Period);
    let ending: &[TokenKind] = match context.rule() {
        Rule::FuncDecl | Rule::ProcDecl if context.kind(context.back(1)) == End => &[Semicolon, Begin, End, Period],
        Rule::Block if context.expects(Begin) && context.at > 0 => &[Begin, End, Period],
        _ => return None,
    };
    let correction =
        Correction::known(message!(NoMainBody), context.span(end - 1)).replace(context.at..end, ending.iter().copied());
    (context.kind(end) == Eof).then(|| correction.with_priority(Priority::Low))
}

/// Python's `IF n > 0:` and `ELSE:`
pub fn colon_before_body(context: &ErrorContext) -> Option<Correction> {
    let colon = context.at;
    if !context.has(colon, &[Colon]) || !FIRST_STATEMENT.contains(context.kind(colon + 1)) {
        return None;
    }
    let (span, previous) = (context.span(colon), context.kind(context.back(1)));
    if context.is_body(colon) {
        let correction =
            Correction::known(message!(ColonBeforeBody, keyword = previous.spelling()), span).remove(colon..colon + 1);
        return Some(correction.fix(true, [Edit::remove(context.text, span)]).with_priority(Priority::Medium));
    }
    if !context.starts_line(colon + 1) {
        return None;
    }
    let head = context.start_of(&[Rule::IfSt, Rule::WhileSt, Rule::ForSt])?;
    let keyword = if context.kind(head) == If { Then } else { Do };
    let edit = Edit::spaced(context.text, span, &in_case_of(context.word(head), keyword.spelling()));
    let correction = Correction::known(message!(ColonForKeyword, keyword = keyword.spelling()), span).fix(true, [edit]);
    Some(correction.replace(colon..colon + 1, [keyword]).with_priority(Priority::Medium))
}

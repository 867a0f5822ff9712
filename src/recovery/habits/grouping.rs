//! Other ways to say where a group of statements starts and ends.

use super::prelude::*;
use crate::diagnostics::spelling::in_case_of;
use crate::scanner::TokenSet;

/// The scanner has reported the braces, and C puts no `;` or `.` beside them.
pub fn punctuation_around_braces(scene: &Scene) -> Option<Mend> {
    let is_after = scene.kind(scene.back(1)) == End && scene.word(scene.back(1)) == "}";
    let is_before = scene.kind(scene.at) == Begin && scene.word(scene.at) == "{" && scene.expects(Semicolon);
    (is_after || is_before)
        .then(|| Mend::default().insert(scene.at, [if scene.expects(Period) { Period } else { Semicolon }]))
}

/// For `ENDIF`, `END WHILE` or `NEXT i` at `start`: the keyword whose body it closes, and where it ends.
pub fn closing_word_at(scene: &Scene, start: usize) -> Option<(TokenKind, usize)> {
    let is_last = |end| scene.starts_line(end) || FOLLOW_STATEMENT.with(&[Period, Eof]).contains(scene.kind(end));
    let has_second_word =
        scene.has(start, &[End]) && !scene.starts_line(start + 1) && !scene.token(start + 1).is_supplied();
    let closing = match scene.kind(start + 1) {
        If if has_second_word => (Then, start + 2),
        While | For | Do if has_second_word => (Do, start + 2),
        Ident if has_second_word && scene.is_word(start + 1, &["LOOP"]) => (Do, start + 2),
        _ if scene.role_of(start).is_some() => return None,
        _ if scene.is_word(start, &["ENDIF", "END_IF", "FI"]) => (Then, start + 1),
        Ident if scene.is_word(start, &["NEXT"]) && !is_last(start + 1) => (Do, start + 2),
        _ if scene.is_word(start, &["ENDWHILE", "END_WHILE", "ENDFOR", "END_FOR", "ENDDO", "ENDLOOP"]) => {
            (Do, start + 1)
        }
        _ if scene.is_word(start, &["WEND", "NEXT", "DONE", "OD", "LOOP"]) => (Do, start + 1),
        _ => return None,
    };
    is_last(closing.1).then_some(closing)
}

/// `ENDIF`, `END WHILE`, `NEXT i`
pub fn closing_word(scene: &Scene) -> Option<Mend> {
    let starts = [scene.at, scene.back(1), scene.back(2)].into_iter();
    let (start, (keyword, end)) =
        starts.filter_map(|start| Some((start, closing_word_at(scene, start)?))).find(|it| it.1.1 >= scene.at)?;
    let heads = TokenSet::of(if keyword == Then { &[If] } else { &[While, For] });
    let is_ungrouped_head = |head| {
        let body = || scene.find(head, |next| scene.kind(next) == keyword).map(|keyword| scene.kind(keyword + 1));
        heads.contains(scene.kind(head)) && scene.indent(head) <= scene.indent(start) && body() != Some(Begin)
    };
    // A `BEGIN` that such a statement governs still needs its `END`.
    let begin = scene.begin_around(start);
    let is_governed = begin.is_some_and(|begin| [keyword, Else].contains(&scene.kind(begin - 1)));
    let closes = is_governed
        && !scene.before_in_group(start).any(is_ungrouped_head)
        && scene.indent(start) <= scene.indent(begin?);
    let ending = closes.then_some(End).into_iter().chain((scene.kind(end) != Else).then_some(Semicolon));
    let span = scene.span_of(start..end);
    Some(
        Mend::habit(if closes { message!(ClosingWordForEnd) } else { message!(ClosingWord) }, span)
            .replace(start..end, ending)
            .ranked(Rank::Likely),
    )
}

/// `END Square;` or `END PROCEDURE;`
pub fn named_end(scene: &Scene) -> Option<Mend> {
    let owner = scene.rules.last().filter(|_| scene.has(scene.back(1), &[End]) && !scene.starts_line(scene.at))?;
    let repeats =
        |position: usize, part: usize| scene.word(position).eq_ignore_ascii_case(scene.word(owner.start + part));
    let after_keyword = scene.at + usize::from(repeats(scene.at, 0));
    let end = after_keyword + usize::from(repeats(after_keyword, 1));
    let is_routine = matches!(owner.rule, Rule::FuncDecl | Rule::ProcDecl);
    let closer = if is_routine { Semicolon } else { Period };
    let mend = Mend::habit(message!(NamedEnd), scene.span_of(scene.at - 1..end));
    let mend = mend.replace(scene.at..end + usize::from(scene.kind(end) == closer), [closer]);
    (end > scene.at && (is_routine || owner.rule == Rule::Program)).then(|| mend.ranked(Rank::Likely))
}

/// Statements among the declarations: a body with no `BEGIN … END`, or one that starts too early.
pub fn no_body(scene: &Scene) -> Option<Mend> {
    let declaration = scene.start_of(&[Rule::ConstDecl, Rule::TypeDecl, Rule::VarDecl]);
    let start = declaration.filter(|&name| name + 1 == scene.at).or(scene.expects(Begin).then_some(scene.at))?;
    let is_statement = match scene.kind(start) {
        Ident => matches!(scene.kind(start + 1), Assign | LeftParen) || scene.is_word(start, &["RETURN"]),
        kind => FIRST_STATEMENT.contains(kind),
    };
    let is_first_declaration = declaration.is_some() && FIRST_BLOCK.contains(scene.kind(start - 1));
    if !is_statement || is_first_declaration || scene.is_among_statements() {
        return None;
    }
    let mut depth = 0;
    let end = scene.find(start, |next| {
        depth += i32::from(scene.kind(next) == Begin && (scene.is_governed(next) || depth > 0))
            - i32::from(scene.kind(next) == End);
        depth < 0 || depth == 0 && FIRST_BLOCK.with(&[Eof]).contains(scene.kind(next))
    })?;
    let owner = scene.innermost(&[Rule::Program, Rule::FuncDecl, Rule::ProcDecl])?;
    let is_programs_body = || scene.closing(end).is_none_or(|close| scene.kind(close + 1) == Period);
    let name = scene.word(owner.start + 1);
    let message = if name.is_empty() { message!(NoBodyOfUnnamedBlock) } else { message!(NoBody, name) };
    let bodiless = Mend::habit(message, scene.span(start)).insert(start, [Begin]);
    let mend = match (owner.rule, scene.kind(end)) {
        (_, End) => return None,
        (Rule::Program, Eof) => bodiless.replace(end - usize::from(scene.kind(end - 1) == Period)..end, [End, Period]),
        (Rule::FuncDecl | Rule::ProcDecl, kind) if kind != Begin || is_programs_body() => {
            bodiless.insert(end, [End, Semicolon])
        }
        // Among constants or variables, `n := 0` more likely declares a name.
        _ if declaration.is_some() && scene.kind(start + 1) == Assign && scene.role_of(start).is_none() => return None,
        _ => Mend::habit(message!(StatementBeforeBegin), scene.span(start)).remove(start..end),
    };
    Some(mend.ranked(Rank::Unlikely))
}

/// The file ends with a routine.
pub fn no_main_body(scene: &Scene) -> Option<Mend> {
    let end = scene.at + usize::from(scene.kind(scene.at) == Period);
    let ending: &[TokenKind] = match scene.rule() {
        Rule::FuncDecl | Rule::ProcDecl if scene.kind(scene.back(1)) == End => &[Semicolon, Begin, End, Period],
        Rule::Block if scene.expects(Begin) && scene.at > 0 => &[Begin, End, Period],
        _ => return None,
    };
    let mend = Mend::habit(message!(NoMainBody), scene.span(end - 1)).replace(scene.at..end, ending.iter().copied());
    (scene.kind(end) == Eof).then(|| mend.ranked(Rank::Unlikely))
}

/// Python's `IF n > 0:` and `ELSE:`
pub fn colon_before_body(scene: &Scene) -> Option<Mend> {
    let colon = Some(scene.at)
        .filter(|&colon| scene.has(colon, &[Colon]) && FIRST_STATEMENT.contains(scene.kind(colon + 1)))?;
    let (span, previous) = (scene.span(colon), scene.kind(scene.back(1)));
    if scene.is_governed(colon) {
        let mend = Mend::habit(message!(ColonBeforeBody, keyword = previous.spelling()), span).remove(colon..colon + 1);
        return Some(mend.fix(true, [Edit::remove(scene.text, span)]).ranked(Rank::Likely));
    }
    let head = scene.start_of(&[Rule::IfSt, Rule::WhileSt, Rule::ForSt]).filter(|_| scene.starts_line(colon + 1))?;
    let keyword = if scene.kind(head) == If { Then } else { Do };
    let edit = Edit::spaced(scene.text, span, &in_case_of(scene.word(head), keyword.spelling()));
    let mend = Mend::habit(message!(ColonForKeyword, keyword = keyword.spelling()), span).fix(true, [edit]);
    Some(mend.replace(colon..colon + 1, [keyword]).ranked(Rank::Likely))
}

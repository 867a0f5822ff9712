//! Calls, input and output as other languages write them.

use super::prelude::*;
use super::unknowns::call_with;
use crate::diagnostics::problems::{Foreign, KnownMistake};
use crate::diagnostics::spelling::in_case_of;
use crate::recovery::declared::DeclaredAs;
use crate::recovery::dialect::Dialect;
use crate::scanner::{KEYWORDS, span_of_next_token};

/// Where the statement goes on no further: at its end, or at a new line.
fn is_over(context: &ErrorContext, position: usize) -> bool {
    FOLLOW_STATEMENT.contains(context.kind(position)) || context.starts_line(position)
}

/// `print n`, `cout << n`, `scanf("%d", &n)` or `System.out.println(n)` becomes a call, for the checker to advise on.
pub fn input_output(context: &ErrorContext) -> Option<Correction> {
    let start = context.start_of(&[Rule::AssignSt, Rule::CallSt])?;
    let mut name = start + usize::from(context.kind(start) == Call);
    while let Some(dots) = [&[Period, Ident][..], &[Colon, Colon, Ident]].iter().find(|it| context.has(name + 1, it)) {
        name += dots.len();
    }
    let is_pascal = context.is_word(name, &["WRITELN"]) && name == start && !is_over(context, name + 1);
    let is_foreign = context.foreign_routine(name).is_some();
    // If the name is a whole statement with `CALL`, the error belongs to what follows it.
    let is_complete = context.kind(start) == Call && is_over(context, name + 1);
    if !is_foreign && !is_pascal || is_complete || matches!(context.kind(name + 1), Assign | Equal | LeftIndex) {
        return None;
    }
    let end = if is_over(context, name + 1) { name + 1 } else { context.end_of_clause(name + 2) };
    let is_bracketed = context.kind(name + 1) == LeftParen && context.closing(name + 1) == Some(end - 1);
    let list = if is_bracketed { name + 2..end - 1 } else { name + 1..end };
    if is_pascal && list.is_empty() {
        return None;
    }
    // The scanner has made `*` of `<<` and `>>`.
    let is_separator = |it| context.kind(it) == Comma || matches!(context.word(it), "<<" | ">>");
    let arguments = context.split(list, is_separator).into_iter().filter_map(|mut part| {
        part.start += usize::from(context.is_word(part.start, &["&"]));
        let end = context.end_of_value(part.start)?.min(part.end);
        let is_plain = (part.start..end).all(|it| {
            (!context.kind(it).is_error() || context.word(it) == "%") && !context.has(it, &[LeftParen, RightParen])
        });
        let is_whole = end == part.end && end > part.start || context.kind(end) == Colon;
        (is_whole && is_plain).then(|| (part.start..end).map(Kept).collect())
    });
    let call = [vec![New(Call)], call_with(Kept(name), arguments)].concat();
    let mut mistake = KnownMistake::from(message!(ForeignInputOutput));
    match context.dialect.get_or_init(|| Dialect::of(context.tokens, context.text)) {
        Dialect::Pascal => mistake.may_be_rewritten = true,
        Dialect::PascalThatDiffers(span, explanation) => mistake.related = Some(Box::new((*span, explanation.clone()))),
        // KPL cannot skip the rest of a line, wait, or clear the screen. Only a whole translation drops that unasked.
        Dialect::Kpl => mistake.may_be_rewritten = end > name + 1 && !context.is_word(name, &["READLN"]),
    }
    let correction =
        Correction::known(mistake, context.span(name)).hiding_lexical_errors_in(context.span_of(start..end));
    Some(correction.unchecked(context.span(name)).replace(start..end, call).and_semicolon(context, end))
}

/// `n = input()` or `n := int(input())`
pub fn python_input(context: &ErrorContext) -> Option<Correction> {
    let start = context.start_of(&[Rule::AssignSt])?;
    let assign = context.end_of_factor(start).filter(|&assign| matches!(context.kind(assign), Equal | Assign))?;
    let end = context.end_of_clause(assign + 2);
    let reads = |&name: &usize| context.foreign_routine(name) == Some(Foreign::Read);
    // Where the name stands alone after `:=`, the checker knows the type to read.
    let name = (assign..end)
        .find(reads)
        .filter(|&name| context.kind(name - 1) == LeftParen || context.kind(assign) == Equal)?;
    let correction =
        Correction::known(message!(PythonInput, variable = context.kpl_of(start..assign)), context.span(name));
    Some(
        correction
            .hiding_lexical_errors_in(context.span_of(start..end))
            .replace(assign..end, [Assign, Ident])
            .and_semicolon(context, end),
    )
}

/// `WRITEI(n)`
pub fn missing_call(context: &ErrorContext) -> Option<Correction> {
    let name = context.leading_name()?;
    let is_routine = context.role_of(name) == Some(DeclaredAs::Routine);
    let is_call = matches!(context.kind(context.at), LeftParen | Semicolon | End | Else)
        || is_routine
            && (context.starts_line(context.at)
                || context.end_of_value(context.at).is_some_and(|end| is_over(context, end)));
    if !is_call || !is_routine && context.nearly_spells(name, &KEYWORDS) {
        return None;
    }
    let (span, keyword) = (context.span(name), in_case_of(context.word(name), "CALL") + " ");
    let mut mistake = KnownMistake::from(message!(MissingCall));
    // The checker turns `READI(n)` into an assignment.
    mistake.may_be_rewritten = true;
    let correction = Correction::known(mistake, span).fix(true, [Edit::insert(span.start, keyword)]);
    // Only the checker knows whether the name is a procedure's.
    let correction = correction.unchecked(span).insert(name, [Call]);
    Some(if is_routine && context.kind(context.at) == LeftParen {
        correction
    } else {
        correction.with_priority(Priority::Medium)
    })
}

/// `CALL p a, b`
pub fn bare_arguments(context: &ErrorContext) -> Option<Correction> {
    if context.kind(context.back(2)) != Call || context.kind(context.back(1)) != Ident {
        return None;
    }
    let start = context.at;
    let mut end = context.end_of_value(start)?;
    while context.kind(end) == Comma {
        end = context.end_of_value(end + 1)?;
    }
    if context.starts_line(start) || !is_over(context, end) || context.nearly_spells(start, &[End, Else]) {
        return None;
    }
    let span = context.span_of(start..end);
    let blanks = Span::new(context.text[..span.start as usize].trim_end_matches(' ').len() as u32, span.start);
    let correction = Correction::known(message!(ArgumentsWithoutParentheses), span)
        .fix(false, [Edit::replace(blanks, "("), Edit::insert(span.end, ")")]);
    Some(correction.unchecked(span).insert(start, [LeftParen]).insert(end, [RightParen]))
}

/// `CALL p(a; b)`
pub fn argument_semicolon(context: &ErrorContext) -> Option<Correction> {
    context.innermost(&[Rule::Arguments])?;
    let next = context.at + 1;
    if !context.has(context.at, &[Semicolon])
        || context.starts_line(next)
        || !FIRST_FACTOR.contains(context.kind(next))
        || context.kind(context.end_of_value(next)?) != RightParen
    {
        return None;
    }
    let span = context.span(context.at);
    let correction =
        Correction::known(message!(ArgumentSemicolon), span).fix(false, [Edit::replace(span, ",")]).unchecked(span);
    Some(correction.replace(context.at..context.at + 1, [Comma]).with_priority(Priority::Medium))
}

/// `f()`
pub fn empty_parentheses(context: &ErrorContext) -> Option<Correction> {
    let open = context.back(1);
    if open == 0 || !context.has(open - 1, &[Ident, LeftParen, RightParen]) {
        return None;
    }
    let span = context.span_of(open..open + 2);
    let correction = Correction::known(message!(EmptyParentheses), span).fix(true, [Edit::remove(context.text, span)]);
    // An argument may be missing instead, which only the routine's declaration can tell.
    let correction = if context.is_among_statements() { correction.unchecked(span) } else { correction };
    let was_emptied = span_of_next_token(context.text, context.span(open).end) != context.span(context.at);
    (!was_emptied).then(|| correction.remove(open..open + 2).with_priority(Priority::Medium))
}

/// `WRITEI(n:5)`
pub fn field_width(context: &ErrorContext) -> Option<Correction> {
    context.innermost(&[Rule::Arguments])?;
    let call = context.start_of(&[Rule::CallSt])?;
    let mut end = context.at;
    while context.has(end, &[Colon]) {
        end = context.end_of_value(end + 1)?;
    }
    let is_write = context.word(call + 1).to_ascii_uppercase().starts_with("WRITE");
    let correction = Correction::known(message!(FieldWidth), context.span_of(context.at..end)).remove(context.at..end);
    (end > context.at && is_write && ENDS_OPERAND.contains(context.kind(context.at - 1))).then_some(correction)
}

/// `CALL p(VAR n : INTEGER)`, `CALL p(int n)` or `CALL p(&n)`
pub fn typed_argument(context: &ErrorContext) -> Option<Correction> {
    let open = context.innermost(&[Rule::Arguments])?.start;
    let list = open + 1..context.closing(open)?;
    let is_declaring = |it| {
        let is_first = matches!(context.kind(it - 1), LeftParen | Comma | Semicolon) && context.kind(it + 1) == Ident;
        let is_prefix = context.kind(it) == Var || context.is_type_word(it) || context.is_word(it, &["&"]);
        is_first && is_prefix || context.kind(it) == Colon && context.is_type_word(it + 1)
    };
    let first = [context.at - 1, context.at].into_iter().find(|&it| list.contains(&it) && is_declaring(it))?;
    let span = context.span_of(first..first + 1 + usize::from(context.kind(first) == Colon));
    let message = if context.is_word(first, &["&"]) { message!(AddressOf) } else { message!(TypedArgument) };
    Some(Correction::known(message, span).unchecked(span).replace(list, [Ident]))
}

//! Turns the chosen repair into a finding and a fix.

use super::candidates::Repair;
use super::search::{Choice, Search};
use crate::diagnostics::problems::{Expected, Problem, Site, Syntax};
use crate::diagnostics::spelling::in_case_of;
use crate::diagnostics::{Edit, Finding, Fix};
use crate::parser::SyntaxError;
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{Token, is_quote};
use crate::source::{LINE_BREAKS, Span, margin_of};

/// `None` if the repair only gets rid of a token that the scanner has reported.
pub(super) fn finding(search: &mut Search, choice: &Choice) -> Option<Finding> {
    let (repair, tokens, text) = (choice.repair, search.tokens, search.text);
    if tokens[repair.range()].iter().any(|token| token.kind.is_error()) {
        return None;
    }
    if repair.drops_branch(tokens) && repair.at == search.error.position && follows_statement(search.error) {
        return Some(Finding::new(Problem::Syntax(Syntax::LoneElse), repair.span(tokens)));
    }
    let is_misspelling = repair.misspelling(tokens, text).is_some();
    // A quote that is never closed would swallow whatever is put after it.
    let is_bad_quote = |token: &Token| token.kind == Ident && text[token.span].starts_with(is_quote);
    let certain = choice.is_certain && !tokens[..repair.at].last().is_some_and(is_bad_quote);
    let fix = (is_misspelling || !repair.invents()).then(|| Fix { edits: vec![edit(search, repair)], certain });
    let finding = Finding::new(Problem::Syntax(problem(search, choice)), repair.span(tokens)).with_fix(fix);
    // A guess about an earlier line is shown beside the place that is known to be wrong.
    let is_far = repair.at + 1 < search.error.position && !choice.is_certain;
    Some(if is_far { finding.noticed_at(search.error.span()) } else { finding })
}

fn follows_statement(error: SyntaxError) -> bool {
    matches!(error.expected, Expected::Token(_, Site::AfterStatements))
}

fn problem(search: &mut Search, choice: &Choice) -> Syntax {
    let (repair, tokens, error) = (choice.repair, search.tokens, search.error);
    if let Some(keyword) = repair.misspelling(tokens, search.text) {
        return Syntax::Misspelt { keyword };
    }
    let alternatives =
        choice.rivals.iter().filter(|rival| rival.range() == repair.range() && !rival.inserted.is_empty());
    let mut choices: Vec<&str> = Vec::new();
    for kind in [repair].iter().chain(alternatives).filter_map(|repair| repair.inserted.first()) {
        let words = describe(*kind);
        if !choices.contains(&words) {
            choices.push(words);
        }
    }
    let expected =
        expected_at(search, repair).filter(|expected| choices.len() == 1 || !matches!(expected, Expected::Token(..)));
    if repair.invents() && expected.is_some() || expected == Some(Expected::Comparator) {
        choices.clear();
    }
    match (repair.removed, repair.inserted) {
        (0, [End, ..]) => Syntax::MissingEnd { begin: open_begin(search, repair.at) },
        (0, [Begin]) if expected.is_none() => Syntax::MissingBegin,
        (0, _) => {
            // A message cannot quote a token that a repair put in.
            let typed = |token: &Token| Some(token.span).filter(|span| !span.is_empty());
            let after = tokens[..repair.at].iter().rev().find_map(typed).unwrap_or_default();
            Syntax::Missing { expected, choices, after, before: tokens[repair.at].span }
        }
        (_, []) if error.expected == Expected::EndOfFile && repair.at == error.position => {
            Syntax::Stuck { expected: error.expected, reserved: false }
        }
        (_, []) => {
            let adds_name = |rival: &Repair| rival.inserted == [Ident] && rival.removed == 0;
            Syntax::Extra { or_add_value: error.expected == Expected::Factor && choice.rivals.iter().any(adds_name) }
        }
        _ => Syntax::Wrong { expected, choices, reserved: tokens[repair.at].kind.is_keyword() },
    }
}

/// What the grammar calls the thing that the repair puts in.
fn expected_at(search: &mut Search, repair: Repair) -> Option<Expected> {
    let first = *repair.inserted.first()?;
    let demanded = search.trial(repair).expected;
    if demanded.is_some_and(|expected| expected != Expected::Name(Site::AfterTarget)) {
        return demanded;
    }
    // The parser names what it wants when it is given a token that it can never use.
    let wanted = search.trial(Repair::insert(repair.at, &[Stray])).expected;
    match (first, wanted?) {
        (Less | Equal, Expected::Term | Expected::Comparator) => Some(Expected::Comparator),
        (
            Ident | Number | Integer,
            Expected::Factor | Expected::Constant | Expected::Type | Expected::BasicType | Expected::ArrayLength,
        ) => wanted,
        _ => None,
    }
}

fn describe(kind: TokenKind) -> &'static str {
    match kind {
        Ident => "a name",
        Number => "a number",
        Integer => "a type",
        Less => "a comparison",
        Minus | Times => "an operator",
        _ => kind.spelling(),
    }
}

fn open_begin(search: &Search, position: usize) -> Option<Span> {
    let before = search.far.outline.iter().chain(&search.tokens[search.far.position..position]);
    let mut closed = 0;
    let open = before.rev().find(|token| {
        closed += i32::from(token.kind == End) - i32::from(token.kind == Begin);
        closed < 0
    });
    open.map(|token| token.span)
}

fn edit(search: &Search, repair: Repair) -> Edit {
    let (tokens, text) = (search.tokens, search.text);
    let span = repair.span(tokens);
    if repair.inserted.is_empty() {
        return Edit::remove(text, span);
    }
    let model = if repair.misspelling(tokens, text).is_some() { span } else { tokens[0].span };
    let mut new = String::new();
    for &kind in repair.inserted {
        let space = if kind.is_keyword() && !new.is_empty() { " " } else { "" };
        new.extend([space, &in_case_of(&text[model], kind.spelling())]);
    }
    let (first, next) = (repair.inserted[0], tokens[repair.at]);
    if repair.removed > 0
        || matches!(first, Semicolon | Period | Comma | LeftParen | RightParen | LeftIndex | RightIndex)
    {
        return Edit::spaced(text, span, &new);
    }
    if span.start != next.span.start || next.kind == Eof {
        return Edit::spaced(text, span, &format!(" {new}"));
    }
    let before = &text[..span.start as usize];
    let above = before.trim_end_matches([' ', '\t']);
    let line_break = LINE_BREAKS.into_iter().find(|ending| above.ends_with(ending));
    match line_break {
        _ if matches!(next.kind, Semicolon | Period) => Edit::spaced(text, span, &new),
        Some(line_break) if matches!(first, Begin | End) => {
            let partner = if first == End { open_begin(search, repair.at) } else { None };
            let aligned_with = partner.unwrap_or(tokens[repair.at.saturating_sub(1)].span);
            Edit::insert(above.len() as u32, [margin_of(text, aligned_with), &new, line_break].concat())
        }
        None if above.len() == before.len() && !before.is_empty() => Edit::insert(span.start, format!(" {new} ")),
        _ => Edit::insert(span.start, new + " "),
    }
}

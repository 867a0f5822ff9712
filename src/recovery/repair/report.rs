//! Turns the chosen repair into a finding and a fix.

use super::doubt::Choice;
use super::search::Search;
use super::token_change::Repair;
use crate::diagnostics::problems::{Expectation, Expected, Problem, Syntax};
use crate::diagnostics::spelling::in_case_of;
use crate::diagnostics::{Edit, Finding, Fix};
use crate::parser::Rule;
use crate::recovery::context::ErrorContext;
use crate::recovery::expectation::expectation;
use crate::recovery::splice::Splice;
use crate::scanner::TokenKind::{self, *};
use crate::source::{LINE_BREAKS, Span, margin_of};

/// `None` if the repair only gets rid of a token that the scanner has reported.
pub(super) fn finding(search: &Search, choice: &Choice) -> Option<Finding> {
    let (repair, context @ &ErrorContext { tokens, text, at, error, .. }) = (choice.repair, search.context);
    if tokens[repair.range()].iter().any(|token| token.kind.is_error()) {
        return None;
    }
    if repair.drops_branch(tokens) && repair.at == at && context.expects(End) {
        return Some(Finding::new(Problem::Syntax(Syntax::ElseWithoutIf), repair.span(tokens)));
    }
    let certain = choice.doubt(context).is_none() && !context.token(repair.at.wrapping_sub(1)).layout.is_unclosed;
    let is_offered = repair.misspelling(tokens, text).is_some()
        || !repair.invents() && (!repair.loses_meaning(tokens) || !repair.changes_blocks(tokens));
    let fix = is_offered.then(|| Fix { edits: vec![edit(search, repair)], certain });
    let finding = Finding::new(Problem::Syntax(problem(search, choice)), repair.span(tokens)).with_fix(fix);
    // A guess about an earlier line is shown beside the place that is known to be wrong.
    let is_far = repair.at + 1 < at && (!choice.alternatives.is_empty() || repair.invents() || repair.removed > 1);
    Some(if is_far { finding.noticed_at(error.span()) } else { finding })
}

fn problem(search: &Search, choice: &Choice) -> Syntax {
    let (repair, context @ &ErrorContext { tokens, text, at, error, .. }) = (choice.repair, search.context);
    if let Some(keyword) = repair.misspelling(tokens, text) {
        return Syntax::Misspelt { keyword };
    }
    let alternatives = choice.alternatives.iter().filter(|alternative| alternative.range() == repair.range());
    let mut kinds: Vec<TokenKind> = Vec::new();
    for &kind in [repair].iter().chain(alternatives).filter_map(|repair| repair.inserted.first()) {
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    let expectation = expectation_at(search, repair)
        .filter(|expectation| kinds.len() == 1 || !matches!(expectation.expected, Expected::Token(_)));
    let expectation = expectation.or_else(|| Some(Expectation { expected: class_of(&kinds)?, point: None }));
    let is_class =
        expectation.is_some_and(|expectation| repair.invents() || expectation.expected == Expected::Comparator);
    let choices = if is_class { Vec::new() } else { kinds.into_iter().flat_map(spellings).collect() };
    let first = tokens[repair.at];
    match (repair.removed, repair.inserted) {
        (0, [End, ..]) => Syntax::MissingEnd { begin: open_begin(search, repair.at) },
        (0, [Begin]) if expectation.is_none() => {
            let previous = context.kind(repair.at.wrapping_sub(1));
            Syntax::MissingBegin { after: matches!(previous, Then | Do | Else).then(|| previous.spelling()) }
        }
        (0, _) => {
            // A message cannot quote a token that a correction inserted.
            let after = tokens[..repair.at]
                .iter()
                .rfind(|token| !token.is_supplied())
                .map(|token| token.span)
                .unwrap_or_default();
            Syntax::Missing { expectation, choices, after, before: first.span }
        }
        (_, []) if error.expected == Expected::EndOfFile && repair.at == at => Syntax::Unrepaired {
            expectation: Expectation { expected: error.expected, point: None },
            found_keyword: false,
        },
        (1, []) if matches!(first.kind, Begin | End) && stands_between_statements(context, repair.at) => {
            Syntax::Unpaired { is_end: first.kind == End }
        }
        (_, []) if repair.loses_meaning(tokens) && choice.doubt(context).is_some() => {
            Syntax::OutOfPlace { expectation: wanted_at(search, repair.at), found_keyword: first.kind.is_keyword() }
        }
        (_, []) => {
            let adds_name = |alternative: &Repair| alternative.inserted == [Ident] && alternative.removed == 0;
            Syntax::Extra {
                or_add_value: error.expected == Expected::Factor && choice.alternatives.iter().any(adds_name),
            }
        }
        _ => Syntax::Wrong { expectation, choices, found_keyword: first.kind.is_keyword() },
    }
}

fn stands_between_statements(context: &ErrorContext, position: usize) -> bool {
    context.starts_line(position) || context.starts_line(position + 1) || context.kind(position + 1) == Semicolon
}

/// What the grammar calls the thing that the repair puts in.
fn expectation_at(search: &Search, repair: Repair) -> Option<Expectation> {
    let (first, previous) = (*repair.inserted.first()?, search.context.kind(repair.at.wrapping_sub(1)));
    let put_in = [Splice::new(repair.at..repair.at, [first])];
    let consumer = search.trials.track(search.context.tokens, repair.at, &put_in, repair.at).observer.consumer?;
    let expected = if first == Ident { Expected::Name } else { Expected::Token(first.spelling()) };
    let demanded = expectation(expected, consumer, Some(previous));
    if demanded.point.is_some() {
        return Some(demanded);
    }
    let wanted = wanted_at(search, repair.at);
    match (first, wanted.expected) {
        (Less | Equal, Expected::Term | Expected::Comparator) => {
            Some(Expectation { expected: Expected::Comparator, point: None })
        }
        (
            Ident | Number | Integer,
            Expected::Factor | Expected::Constant | Expected::Type | Expected::BasicType | Expected::ArrayLength,
        ) => Some(wanted),
        _ => None,
    }
}

/// The parser names what it wants when the tokens end early.
fn wanted_at(search: &Search, position: usize) -> Expectation {
    let outcome = search.trials.track(search.context.tokens, position, &[], position);
    let (expected, rule) = (outcome.error.map(|error| error.expected), outcome.observer.rules.last().map(|it| it.rule));
    let previous = search.context.kind(position.wrapping_sub(1));
    expectation(expected.unwrap_or(Expected::EndOfFile), rule.unwrap_or(Rule::Program), Some(previous))
}

/// The class of tokens to ask for, if a list of these `kinds` would not say it. The first is the likeliest.
fn class_of(kinds: &[TokenKind]) -> Option<Expected> {
    Some(match kinds {
        [Ident, ..] => Expected::Name,
        [Number, ..] => Expected::Factor,
        [Integer, ..] => Expected::Type,
        [Less, ..] => Expected::Comparator,
        [Minus | Times] | [Minus | Times, Minus | Times] => Expected::Term,
        _ => return None,
    })
}

/// The spellings of the tokens that a repair tries this one for.
fn spellings(kind: TokenKind) -> Vec<&'static str> {
    match kind {
        Ident | Number => Vec::new(),
        Integer => vec!["INTEGER", "CHAR"],
        Less => vec!["<", ">"],
        Minus => vec!["+", "-"],
        Times => vec!["*", "/"],
        _ => vec![kind.spelling()],
    }
}

fn open_begin(search: &Search, position: usize) -> Option<Span> {
    let (far, tokens) = (search.trials.far(), search.context.tokens);
    let before = far.prefix.iter().copied().chain(far.position..position).map(|position| tokens[position]);
    let mut closed = 0;
    let open = before.rev().find(|token| {
        closed += i32::from(token.kind == End) - i32::from(token.kind == Begin);
        closed < 0
    });
    open.filter(|token| !token.is_supplied()).map(|token| token.span)
}

fn edit(search: &Search, repair: Repair) -> Edit {
    let ErrorContext { tokens, text, .. } = *search.context;
    let span = repair.span(tokens);
    if repair.inserted.is_empty() {
        return Edit::remove(text, span);
    }
    let model = if repair.misspelling(tokens, text).is_some() {
        span
    } else {
        tokens.iter().find(|token| !token.is_supplied()).map_or(span, |first| first.span)
    };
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

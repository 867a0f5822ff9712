//! Lines that stop short, as an editor sees them while they are typed.

use super::prelude::*;
use super::unknowns::UNKNOWN_LOOP;
use crate::diagnostics::problems::Foreign;
use crate::recovery::declared::DeclaredAs;
use crate::recovery::expectation::missing_semicolon;
use crate::scanner::KEYWORDS;

/// Where a line starts something new, although the construct before it is not complete.
fn next_line(context: &ErrorContext, construct: usize) -> Option<usize> {
    if context.expects(Assign) && context.kind(context.at) == Colon && context.starts_line(context.at + 1) {
        return Some(context.at + 1);
    }
    let line = (construct + 1..=context.at).rev().find(|&it| context.starts_line(it) || context.kind(it) == Eof)?;
    let starts_anew = match context.kind(line) {
        Ident if line == context.at => matches!(context.kind(line + 1), Assign | LeftIndex | Colon),
        Ident if context.is_among_statements() => {
            let sign = context.end_of_factor(line).filter(|&sign| context.kind(sign) == Assign);
            // After a lone `FOR`, the parser takes a whole assignment for the start of the loop.
            sign == Some(context.at)
                || sign.is_some() && context.kind(line - 1) == For && context.kind(context.at) != Do
        }
        Ident => line + 1 == context.at && matches!(context.kind(context.at), Colon | Equal),
        kind => line == context.at && FIRST_STATEMENT.union(FIRST_BLOCK).with(&[End, Else, Eof]).contains(kind),
    };
    starts_anew.then_some(line)
}

/// `n :=`, `WHILE` or `FUNCTION f(`, and then the next line.
pub fn line_ends_early(context: &ErrorContext) -> Option<Correction> {
    let (rule, start) = match context.construct() {
        (Rule::Param | Rule::Params, _) => {
            context.innermost(&[Rule::FuncDecl, Rule::ProcDecl]).map(|it| (it.rule, it.start))?
        }
        other => other,
    };
    let line = next_line(context, start)?;
    // A name alone on its line is more likely a call, unless it is a variable.
    if rule == Rule::AssignSt
        && line == start + 1
        && context.kind(line) != Ident
        && context.role_of(start) != Some(DeclaredAs::Variable)
    {
        return None;
    }
    let (last, span) = (context.kind(line - 1), context.span(line - 1));
    let is_open =
        context.rules.iter().any(|open| matches!(open.rule, Rule::Arguments | Rule::Index | Rule::Parenthesized));
    let may_end = ENDS_OPERAND.union(FIRST_BASIC_TYPE).contains(last);
    let is_head = || !(start..line).any(|it| matches!(context.kind(it), Then | Do | Begin));
    let unknown = |kinds: &[TokenKind]| kinds.iter().copied().map(New).collect::<Vec<_>>();
    let declared = |kinds| [vec![Kept(start)], unknown(kinds)].concat();
    let (message, pieces) = match rule {
        Rule::IfSt if is_head() => {
            (message!(UnfinishedCondition, opener = "IF", keyword = "THEN"), unknown(&[If, Ident, Equal, Ident, Then]))
        }
        Rule::WhileSt if is_head() => {
            (message!(UnfinishedCondition, opener = "WHILE", keyword = "DO"), unknown(&UNKNOWN_LOOP))
        }
        Rule::ForSt if is_head() => (message!(UnfinishedFor), unknown(&UNKNOWN_LOOP)),
        Rule::AssignSt | Rule::CallSt if !may_end || is_open || context.expects(Assign) => {
            let message = match last {
                Call => message!(UnfinishedCall),
                Colon => message!(UnfinishedAssignSign),
                _ if !may_end => message!(UnfinishedValue),
                _ if is_open => message!(UnfinishedBrackets),
                _ => message!(UnfinishedAssignment),
            };
            (message, unknown(if context.kind(line) == Else { &[] } else { &[Semicolon] }))
        }
        Rule::ConstDecl | Rule::TypeDecl | Rule::VarDecl if !context.expects(Semicolon) || line < context.at => {
            match rule {
                Rule::ConstDecl => (message!(UnfinishedConstant), declared(&[Equal, Ident, Semicolon])),
                Rule::TypeDecl => (message!(UnfinishedDeclaration), declared(&[Equal, Integer, Semicolon])),
                _ => (message!(UnfinishedDeclaration), declared(&[Colon, Integer, Semicolon])),
            }
        }
        Rule::FuncDecl | Rule::ProcDecl if is_head() && (!context.expects(Semicolon) || line < context.at) => {
            return Some(unfinished_heading(context, start, line));
        }
        _ => return None,
    };
    // If only the `THEN` or `DO` is missing, a repair inserts it.
    let is_compared = (start..line).any(|it| COMPARATORS.with(&[To]).contains(context.kind(it)));
    if may_end && is_compared && !is_open && matches!(rule, Rule::IfSt | Rule::WhileSt | Rule::ForSt) {
        return None;
    }
    let priority = if may_end { Priority::Low } else { Priority::Medium };
    Some(Correction::known(message, span).replace(start..line, pieces).with_priority(priority))
}

fn unfinished_heading(context: &ErrorContext, start: usize, line: usize) -> Correction {
    let body = context.find(line, |next| FIRST_SUB_DECLS.with(&[Begin]).contains(context.kind(next)));
    let has_body = body.and_then(|begin| context.closing(begin)).is_some_and(|end| context.kind(end + 1) == Semicolon);
    let heading = if has_body { vec![Procedure, Ident, Semicolon] } else { Vec::new() };
    let correction =
        Correction::known(message!(UnfinishedHeading), context.span(line - 1)).replace(start..line, heading);
    context.tokens[start..line].iter().copied().fold(correction, Correction::dropping_name).with_priority(Priority::Low)
}

/// A `;` that is missing before a line with a known mistake. No repair would find it, since that line does not parse.
pub fn semicolon_before_known_mistake(context: &ErrorContext) -> Option<Correction> {
    const WORDS: &[&str] = &["RETURN", "REPEAT", "SWITCH", "BREAK", "CONTINUE", "EXIT"];
    let (name, next) = (context.at, context.at + 1);
    let is_known_mistake = ARITHMETIC.with(&[Equal, LeftParen]).contains(context.kind(next))
        && !context.starts_line(next)
        || context.role_of(name) == Some(DeclaredAs::Routine) && !matches!(context.kind(next), Assign)
        || context.role_of(name).is_none()
            && (context.is_word(name, WORDS) || Foreign::named(context.word(name)).is_some());
    let is_new_line = context.starts_line(name) && context.indent(name) <= context.indent(context.back(1));
    if !(is_known_mistake && is_new_line && context.has(name, &[Ident]) && context.is_among_statements())
        || context.nearly_spells(name, &KEYWORDS) && context.role_of(name).is_none()
    {
        return None;
    }
    let (after, before) = (context.error.previous, context.span(name));
    // If recovery supplied the token before, that line already has its message.
    let correction = Correction::of((!after.is_empty()).then(|| missing_semicolon(after, before)));
    let is_certain = !context.token(name - 1).layout.is_unclosed;
    Some(correction.fix(is_certain, [Edit::insert(after.end, ";")]).insert(name, [Semicolon]))
}

//! Lines that stop short, as an editor sees them while they are typed.

use super::prelude::*;
use super::unknowns::UNKNOWN_LOOP;
use crate::diagnostics::problems::Foreign;
use crate::recovery::declared::DeclaredAs;
use crate::recovery::fallback::missing_semicolon;
use crate::scanner::KEYWORDS;

/// Where a line starts something new, although the construct before it is not complete.
fn next_line(scene: &Scene, construct: usize) -> Option<usize> {
    if scene.expects(Assign) && scene.kind(scene.at) == Colon && scene.starts_line(scene.at + 1) {
        return Some(scene.at + 1);
    }
    let line = (construct + 1..=scene.at).rev().find(|&it| scene.starts_line(it) || scene.kind(it) == Eof)?;
    let starts_anew = match scene.kind(line) {
        Ident if line == scene.at => matches!(scene.kind(line + 1), Assign | LeftIndex | Colon),
        Ident if scene.is_among_statements() => {
            let sign = scene.end_of_factor(line).filter(|&sign| scene.kind(sign) == Assign);
            // After a lone `FOR`, the parser takes a whole assignment for the start of the loop.
            sign == Some(scene.at) || sign.is_some() && scene.kind(line - 1) == For && scene.kind(scene.at) != Do
        }
        Ident => line + 1 == scene.at && matches!(scene.kind(scene.at), Colon | Equal),
        kind => line == scene.at && FIRST_STATEMENT.union(FIRST_BLOCK).with(&[End, Else, Eof]).contains(kind),
    };
    starts_anew.then_some(line)
}

/// `n :=`, `WHILE` or `FUNCTION f(`, and then the next line.
pub fn line_ends_early(scene: &Scene) -> Option<Mend> {
    let (rule, start) = match scene.construct() {
        (Rule::Param | Rule::Params, _) => {
            scene.innermost(&[Rule::FuncDecl, Rule::ProcDecl]).map(|it| (it.rule, it.start))?
        }
        other => other,
    };
    let line = next_line(scene, start)?;
    let (last, span) = (scene.kind(line - 1), scene.span(line - 1));
    let is_open =
        scene.rules.iter().any(|open| matches!(open.rule, Rule::Arguments | Rule::Index | Rule::Parenthesized));
    let may_end = ENDS_OPERAND.union(FIRST_BASIC_TYPE).contains(last);
    let is_head = || !(start..line).any(|it| matches!(scene.kind(it), Then | Do | Begin));
    let unknown = |kinds: &[TokenKind]| kinds.iter().copied().map(New).collect::<Vec<_>>();
    let declared = |kinds| [vec![Kept(start)], unknown(kinds)].concat();
    let (habit, pieces) = match rule {
        Rule::IfSt if is_head() => {
            (message!(UnfinishedCondition, opener = "IF", keyword = "THEN"), unknown(&[If, Ident, Equal, Ident, Then]))
        }
        Rule::WhileSt if is_head() => {
            (message!(UnfinishedCondition, opener = "WHILE", keyword = "DO"), unknown(&UNKNOWN_LOOP))
        }
        Rule::ForSt if is_head() => (message!(UnfinishedFor), unknown(&UNKNOWN_LOOP)),
        Rule::AssignSt | Rule::CallSt if !may_end || is_open || scene.expects(Assign) => {
            let message = match last {
                Call => message!(UnfinishedCall),
                Colon => message!(UnfinishedAssignSign),
                _ if !may_end => message!(UnfinishedValue),
                _ if is_open => message!(UnfinishedBrackets),
                _ => message!(UnfinishedAssignment),
            };
            (message, unknown(if scene.kind(line) == Else { &[] } else { &[Semicolon] }))
        }
        Rule::ConstDecl | Rule::TypeDecl | Rule::VarDecl if !scene.expects(Semicolon) || line < scene.at => {
            match rule {
                Rule::ConstDecl => (message!(UnfinishedConstant), declared(&[Equal, Ident, Semicolon])),
                Rule::TypeDecl => (message!(UnfinishedDeclaration), declared(&[Equal, Integer, Semicolon])),
                _ => (message!(UnfinishedDeclaration), declared(&[Colon, Integer, Semicolon])),
            }
        }
        Rule::FuncDecl | Rule::ProcDecl if is_head() && (!scene.expects(Semicolon) || line < scene.at) => {
            return Some(unfinished_heading(scene, start, line));
        }
        _ => return None,
    };
    // A head that lacks only its `THEN` or `DO` is a slip.
    let is_compared = (start..line).any(|it| COMPARATORS.with(&[To]).contains(scene.kind(it)));
    if may_end && is_compared && !is_open && matches!(rule, Rule::IfSt | Rule::WhileSt | Rule::ForSt) {
        return None;
    }
    let rank = if may_end { Rank::Unlikely } else { Rank::Likely };
    Some(Mend::habit(habit, span).replace(start..line, pieces).ranked(rank))
}

fn unfinished_heading(scene: &Scene, start: usize, line: usize) -> Mend {
    let body = scene.find(line, |next| FIRST_SUB_DECLS.with(&[Begin]).contains(scene.kind(next)));
    let has_body = body.and_then(|begin| scene.closing(begin)).is_some_and(|end| scene.kind(end + 1) == Semicolon);
    let heading = [Procedure, Ident, Semicolon].into_iter().filter(|_| has_body);
    let mend = Mend::habit(message!(UnfinishedHeading), scene.span(line - 1)).replace(start..line, heading);
    scene.tokens[start..line].iter().copied().fold(mend, Mend::losing).ranked(Rank::Unlikely)
}

/// No repair gets through a line that is a habit itself, so none would find the `;` that is missing before it.
pub fn semicolon_before_habit(scene: &Scene) -> Option<Mend> {
    const WORDS: &[&str] = &["RETURN", "REPEAT", "SWITCH", "BREAK", "CONTINUE", "EXIT"];
    let (name, next) = (scene.at, scene.at + 1);
    let is_habit = ARITHMETIC.with(&[Equal, LeftParen]).contains(scene.kind(next)) && !scene.starts_line(next)
        || scene.role_of(name) == Some(DeclaredAs::Routine) && !matches!(scene.kind(next), Assign)
        || scene.role_of(name).is_none() && (scene.is_word(name, WORDS) || Foreign::named(scene.word(name)).is_some());
    let is_new_line = scene.starts_line(name) && scene.indent(name) <= scene.indent(scene.back(1));
    if !(is_habit && is_new_line && scene.has(name, &[Ident]) && scene.is_among_statements())
        || scene.nearly_spells(name, &KEYWORDS) && scene.role_of(name).is_none()
    {
        return None;
    }
    let (after, before) = (scene.error.previous, scene.span(name));
    // After a line that had its message, this would be the same mistake again.
    let mend = Mend::of((!after.is_empty()).then(|| missing_semicolon(after, before)));
    let is_certain = !scene.token(name - 1).layout.is_unclosed;
    Some(mend.fix(is_certain, [Edit::insert(after.end, ";")]).insert(name, [Semicolon]))
}

//! Sections and routines that are repeated, out of order or out of place. Each is moved to where it belongs.

use std::ops::Range;

use super::prelude::*;
use crate::recovery::trial_parser::SECTIONS;

impl ErrorContext<'_> {
    /// Adds declarations to the end of the block's section with this keyword, or at `here` if that is not yet over.
    pub fn declare(
        &self,
        correction: Correction,
        keyword: TokenKind,
        declarations: Vec<Piece>,
        here: usize,
    ) -> Option<Correction> {
        let block = self.innermost(&[Rule::Block])?;
        let index = SECTIONS.iter().position(|&section| section == keyword)?;
        let end = block.sections[index + 1..].iter().flatten().next().map_or(here, |&next| next.min(here));
        let heading = block.sections[index].is_none().then_some(New(keyword));
        Some(correction.insert(end, heading.into_iter().chain(declarations)))
    }

    /// Just past the declarations that start at `start`, and that have one of these after their name.
    pub fn end_of_declarations(&self, start: usize, signs: &[TokenKind]) -> usize {
        let mut end = start;
        while self.kind(end) == Ident && (end == start || signs.contains(&self.kind(end + 1))) {
            end = self.end_of_clause(end + 2);
            end += usize::from(self.kind(end) == Semicolon);
        }
        end
    }

    /// The tokens, with a `;` at their end.
    fn closed(&self, range: Range<usize>) -> Vec<Piece> {
        let semicolon = (self.kind(range.end - 1) != Semicolon).then_some(New(Semicolon));
        range.map(Kept).chain(semicolon).collect()
    }
}

/// `USES crt;`
pub fn uses(context: &ErrorContext) -> Option<Correction> {
    let word =
        [context.at, context.back(1)].into_iter().find(|&word| context.is_word(word, &["USES", "IMPORT", "USING"]))?;
    let end = context.end_of_clause(word + 2);
    let line = word..end + usize::from(context.kind(end) == Semicolon);
    let fix = [Edit::remove(context.text, context.span_of(line.clone()))];
    // A routine from one of the units remains an error of its own.
    let is_list_of_units = context.is_word(word, &["USES"])
        && context.kind(end) == Semicolon
        && context.split(word + 1..end, |it| context.kind(it) == Comma).iter().all(|unit| unit.len() == 1);
    let correction = Correction::known(message!(UsesLine), context.span(word)).fix(is_list_of_units, fix).remove(line);
    (context.kind(word + 1) == Ident && !context.is_among_statements()).then_some(correction)
}

/// A second `VAR`, a `CONST` after the variables, or either among the statements.
pub fn section_out_of_place(context: &ErrorContext) -> Option<Correction> {
    let (start, keyword, span) = (context.at, context.kind(context.at), context.span(context.at));
    let index = SECTIONS.iter().position(|&section| context.has(start, &[section, Ident]))?;
    let block = context.innermost(&[Rule::Block])?;
    let end = context.end_of_declarations(start + 1, if keyword == Var { &[Colon, Comma] } else { &[Equal] });
    if !matches!(context.kind(start + 2), Colon | Comma | Equal | Assign | Ident) {
        return None;
    }
    let correction = if context.is_among_statements() {
        if keyword == Var {
            return None;
        }
        let message = message!(DeclaredAmongStatements, name = context.word(start + 1), section = keyword.spelling());
        Correction::known(message, span).with_priority(Priority::Medium)
    } else {
        let (last, opener) =
            (0..block.sections.len()).rev().find_map(|it| Some((it, block.sections[it].filter(|&it| it < start)?)))?;
        match last.cmp(&index) {
            std::cmp::Ordering::Equal if context.expects(Semicolon) && context.starts_line(start) => {
                // With the `;` missing too, a whole heading may have been lost here.
                let correction = Correction::known(message!(RepeatedSection), span);
                return Some(
                    correction
                        .fix(false, [Edit::insert(context.error.previous.end, ";"), Edit::remove(context.text, span)])
                        .replace(start..start + 1, [Semicolon]),
                );
            }
            _ if !context.expects(Begin) => return None,
            _ if context.token(opener).is_supplied() => Correction::default(),
            std::cmp::Ordering::Equal => return Some(repeated_section(context, end)),
            _ if last == SECTIONS.len() => {
                Correction::known(message!(SectionAfterRoutines), span).with_priority(Priority::Medium)
            }
            _ => Correction::known(message!(SectionOutOfOrder, section = SECTIONS[last].spelling()), span)
                .with_priority(Priority::Medium),
        }
    };
    context.declare(correction.remove(start..end), keyword, context.closed(start + 1..end), start)
}

fn repeated_section(context: &ErrorContext, end: usize) -> Correction {
    let span = context.span(context.at);
    // The names that follow stay aligned.
    let blanks = Edit::replace(span, " ".repeat(span.range().len()));
    let edit = if context.starts_line(context.at + 1) { Edit::remove(context.text, span) } else { blanks };
    // `VAR f : INTEGER;` could be a function's heading, which would take the next `VAR` for its own.
    let priority = if context.kind(end) == context.kind(context.at) { Priority::High } else { Priority::Medium };
    Correction::known(message!(RepeatedSection), span)
        .fix(true, [edit])
        .remove(context.at..context.at + 1)
        .with_priority(priority)
}

/// `BEGIN … PROCEDURE p; BEGIN … END; … END`
pub fn routine_among_statements(context: &ErrorContext) -> Option<Correction> {
    let start = context.at;
    if !FIRST_SUB_DECLS.contains(context.kind(start)) {
        return None;
    }
    let begin = context.innermost(&[Rule::Block])?.begin?;
    let is_in_program = context.innermost(&[Rule::FuncDecl, Rule::ProcDecl]).is_none();
    let body = context.find(start + 1, |next| FIRST_SUB_DECLS.with(&[Begin, End]).contains(context.kind(next)))?;
    if !is_in_program && context.indent(start) <= context.indent(begin) {
        return None;
    }
    let end = context.closing(body)? + 1;
    let end = end + usize::from(context.kind(end) == Semicolon);
    let correction =
        Correction::known(message!(RoutineAmongStatements), context.span(start)).replace(start..end, [Semicolon]);
    Some(correction.insert(begin, context.closed(start..end)).with_priority(Priority::Medium))
}

/// `END. PROCEDURE p; …`
pub fn routine_after_end(context: &ErrorContext) -> Option<Correction> {
    let is_late = context.error.expected == Expected::EndOfFile && FIRST_SUB_DECLS.contains(context.kind(context.at));
    let rest = is_late.then(|| context.at..context.tokens.len() - 1)?;
    let names = rest.clone().filter(|&it| FIRST_SUB_DECLS.contains(context.kind(it))).map(|it| context.token(it + 1));
    let correction =
        names.fold(Correction::known(message!(RoutineAfterEnd), context.span(context.at)), Correction::dropping_name);
    // A routine that ends with `END.` is followed by the program's own body.
    (context.kind(rest.end - 1) != Period).then(|| correction.remove(rest))
}

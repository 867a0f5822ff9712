//! Sections and routines that are repeated, out of order or out of place. Each is moved to where it belongs.

use std::ops::Range;

use super::prelude::*;
use crate::recovery::probe::SECTIONS;

impl Scene<'_> {
    /// Adds declarations to the end of the block's section with this keyword, or at `here` if that is not yet over.
    pub fn declare(&self, mend: Mend, keyword: TokenKind, declarations: Vec<Piece>, here: usize) -> Option<Mend> {
        let block = self.innermost(&[Rule::Block])?;
        let index = SECTIONS.iter().position(|&section| section == keyword)?;
        let end = block.sections[index + 1..].iter().flatten().next().map_or(here, |&next| next.min(here));
        let heading = block.sections[index].is_none().then_some(New(keyword));
        Some(mend.insert(end, heading.into_iter().chain(declarations)))
    }

    /// Just past the declarations that start at `start`, and that have one of these after their name.
    pub fn end_of_declarations(&self, start: usize, signs: &[TokenKind]) -> usize {
        let mut end = start;
        while self.kind(end) == Ident && (end == start || signs.contains(&self.kind(end + 1))) {
            end = self.end_of_phrase(end + 2);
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
pub fn uses(scene: &Scene) -> Option<Mend> {
    let word = [scene.at, scene.back(1)].into_iter().find(|&word| scene.is_word(word, &["USES", "IMPORT", "USING"]))?;
    let end = scene.end_of_phrase(word + 2);
    let line = word..end + usize::from(scene.kind(end) == Semicolon);
    let fix = [Edit::remove(scene.text, scene.span_of(line.clone()))];
    let mend = Mend::habit(message!(UsesLine), scene.span(word)).fix(false, fix).remove(line);
    (scene.kind(word + 1) == Ident && !scene.is_among_statements()).then_some(mend)
}

/// A second `VAR`, a `CONST` after the variables, or either among the statements.
pub fn section_out_of_place(scene: &Scene) -> Option<Mend> {
    let (start, keyword, span) = (scene.at, scene.kind(scene.at), scene.span(scene.at));
    let index = SECTIONS.iter().position(|&section| scene.has(start, &[section, Ident]))?;
    let block = scene.innermost(&[Rule::Block])?;
    let end = scene.end_of_declarations(start + 1, if keyword == Var { &[Colon, Comma] } else { &[Equal] });
    if !matches!(scene.kind(start + 2), Colon | Comma | Equal | Assign | Ident) {
        return None;
    }
    let mend = if scene.is_among_statements() {
        let habit = message!(DeclaredAmongStatements, name = scene.word(start + 1), section = keyword.spelling());
        Some(Mend::habit(habit, span).ranked(Rank::Likely)).filter(|_| keyword != Var)?
    } else {
        let (last, opener) =
            (0..block.sections.len()).rev().find_map(|it| Some((it, block.sections[it].filter(|&it| it < start)?)))?;
        match last.cmp(&index) {
            _ if !scene.expects(Begin) => return None,
            _ if scene.token(opener).is_supplied() => Mend::default(),
            std::cmp::Ordering::Equal => return Some(repeated_section(scene, end)),
            _ if last == SECTIONS.len() => Mend::habit(message!(SectionAfterRoutines), span).ranked(Rank::Likely),
            _ => {
                Mend::habit(message!(SectionOutOfOrder, section = SECTIONS[last].spelling()), span).ranked(Rank::Likely)
            }
        }
    };
    scene.declare(mend.remove(start..end), keyword, scene.closed(start + 1..end), start)
}

fn repeated_section(scene: &Scene, end: usize) -> Mend {
    let span = scene.span(scene.at);
    // The names that follow stay aligned.
    let blanks = Edit::replace(span, " ".repeat(span.range().len()));
    let edit = if scene.starts_line(scene.at + 1) { Edit::remove(scene.text, span) } else { blanks };
    // `VAR f : INTEGER;` could be a function's heading, which would take the next `VAR` for its own.
    let rank = if scene.kind(end) == scene.kind(scene.at) { Rank::Sure } else { Rank::Likely };
    Mend::habit(message!(RepeatedSection), span).fix(true, [edit]).remove(scene.at..scene.at + 1).ranked(rank)
}

/// `BEGIN … PROCEDURE p; BEGIN … END; … END`
pub fn routine_among_statements(scene: &Scene) -> Option<Mend> {
    let start = Some(scene.at).filter(|&start| FIRST_SUB_DECLS.contains(scene.kind(start)))?;
    let begin = scene.innermost(&[Rule::Block])?.begin?;
    let is_in_program = scene.innermost(&[Rule::FuncDecl, Rule::ProcDecl]).is_none();
    let body = scene.find(start + 1, |next| FIRST_SUB_DECLS.with(&[Begin, End]).contains(scene.kind(next)))?;
    let end = scene.closing(body).filter(|_| is_in_program || scene.indent(start) > scene.indent(begin))? + 1;
    let end = end + usize::from(scene.kind(end) == Semicolon);
    let mend = Mend::habit(message!(RoutineAmongStatements), scene.span(start)).replace(start..end, [Semicolon]);
    Some(mend.insert(begin, scene.closed(start..end)).ranked(Rank::Likely))
}

/// `END. PROCEDURE p; …`
pub fn routine_after_end(scene: &Scene) -> Option<Mend> {
    let is_late = scene.error.expected == Expected::EndOfFile && FIRST_SUB_DECLS.contains(scene.kind(scene.at));
    let rest = is_late.then(|| scene.at..scene.tokens.len() - 1)?;
    let names = rest.clone().filter(|&it| FIRST_SUB_DECLS.contains(scene.kind(it))).map(|it| scene.token(it + 1));
    let mend = names.fold(Mend::habit(message!(RoutineAfterEnd), scene.span(scene.at)), Mend::losing);
    // A routine that ends with `END.` is followed by the program's own body.
    (scene.kind(rest.end - 1) != Period).then(|| mend.remove(rest))
}

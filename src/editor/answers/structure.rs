//! The outline of a program, and the parts of it that can be folded away.

use super::colours::{Colour, colours};
use super::{description, names};
use crate::analysis::{Annotated, Definition};
use crate::ast::{Block, Declaration, DeclarationKind, StatementKind};
use crate::source::Span;

/// Clients refuse JSON that nests deeply, so an outline stops here.
const DEEPEST_OUTLINE: usize = 24;

/// A declaration, with those inside it.
pub(crate) struct Heading<'a> {
    pub definition: Definition<'a>,
    /// What follows the name, such as `: INTEGER`.
    pub detail: String,
    pub name: Span,
    /// Holds the name, and the headings inside.
    pub whole: Span,
    pub inside: Vec<Heading<'a>>,
}

/// The program's own declarations.
pub(crate) fn outline<'a>(program: &'a Annotated) -> Vec<Heading<'a>> {
    let ast = &program.analysis.ast;
    headings(program, ast.nodes[ast.program.block.declarations].iter(), 1)
}

fn headings<'a>(
    program: &'a Annotated,
    declarations: impl Iterator<Item = &'a Declaration>,
    depth: usize,
) -> Vec<Heading<'a>> {
    let nodes = &program.analysis.ast.nodes;
    let heading = |declaration: &Declaration| {
        let name = declaration.name.span;
        let definition = names::checked(program, name)?;
        let inside = match declaration.kind {
            DeclarationKind::Routine(routine) if depth < DEEPEST_OUTLINE => {
                let routine = &nodes[routine];
                headings(program, nodes[routine.parameters].iter().chain(&nodes[routine.block.declarations]), depth + 1)
            }
            _ => Vec::new(),
        };
        let whole = inside.iter().fold(declaration.span.to(name), |whole, inner| whole.to(inner.whole));
        let detail = description::after_name(definition).trim_start().to_owned();
        Some(Heading { definition, detail, name, whole, inside })
    };
    declarations.filter_map(heading).collect()
}

/// Lines that can be folded into the first of them. Lines count from 1.
pub(crate) struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub is_comment: bool,
}

/// Routines, each `BEGIN` with its `END` left in sight, and comments. One starts on a line at most.
pub(crate) fn folds(program: &Annotated) -> Vec<Fold> {
    let (ast, source) = (&program.analysis.ast, program.analysis.source);
    let body = |block: Block| Span::new(block.begin.min(block.span.end), block.span.end);
    let routines = ast.nodes.declarations.all().iter().filter(|it| matches!(it.kind, DeclarationKind::Routine(_)));
    let groups = ast.nodes.statements.all().iter().filter(|it| matches!(it.kind, StatementKind::Group(_)));
    let bodies = ast.nodes.routines.all().iter().map(|routine| routine.block).chain([ast.program.block]).map(body);
    let code = routines.map(|it| it.span).chain(groups.map(|it| it.span)).chain(bodies);
    let comments = colours(program).filter(|(_, colour)| matches!(colour, Colour::Comment));

    let fold = |span: Span, is_comment: bool| {
        let last_line = source.position(span.end).line - u32::from(!is_comment);
        Fold { first_line: source.position(span.start).line, last_line, is_comment }
    };
    let mut folds: Vec<Fold> = code.map(|it| fold(it, false)).chain(comments.map(|(it, _)| fold(it, true))).collect();
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds.sort_by_key(|fold| (fold.first_line, std::cmp::Reverse(fold.last_line)));
    folds.dedup_by_key(|fold| fold.first_line);
    folds
}

//! The outline of a program, and the parts of it that can be folded away.

use super::colours::{Colour, colours};
use super::{description, names};
use crate::analysis::{Annotated, Definition};
use crate::ast::{Block, Declaration, DeclarationKind, StatementKind};
use crate::source::Span;

/// Clients refuse JSON that nests deeply, so an outline stops here.
const MAX_OUTLINE_DEPTH: usize = 24;

/// A declaration, with those inside it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutlineItem<'a> {
    /// What is declared.
    pub definition: Definition<'a>,
    /// What follows the name, such as `: INTEGER`.
    pub detail: String,
    /// The declared name.
    pub name: Span,
    /// The whole declaration, including its name and its children.
    pub span: Span,
    /// A routine's parameters and local declarations.
    pub children: Vec<OutlineItem<'a>>,
}

/// The program's own declarations.
pub fn outline<'a>(program: &'a Annotated) -> Vec<OutlineItem<'a>> {
    let ast = &program.analysis.ast;
    outline_items(program, ast.nodes[ast.program.block.declarations].iter(), 1)
}

fn outline_items<'a>(
    program: &'a Annotated,
    declarations: impl Iterator<Item = &'a Declaration>,
    depth: usize,
) -> Vec<OutlineItem<'a>> {
    let nodes = &program.analysis.ast.nodes;
    let item = |declaration: &Declaration| {
        let name = declaration.name.span;
        let definition = names::checked(program, name)?;
        let children = match declaration.kind {
            DeclarationKind::Routine(routine) if depth < MAX_OUTLINE_DEPTH => {
                let routine = &nodes[routine];
                outline_items(
                    program,
                    nodes[routine.parameters].iter().chain(&nodes[routine.block.declarations]),
                    depth + 1,
                )
            }
            _ => Vec::new(),
        };
        let span = children.iter().fold(declaration.span.to(name), |span, inner| span.to(inner.span));
        let detail = description::after_name(definition).trim_start().to_owned();
        Some(OutlineItem { definition, detail, name, span, children })
    };
    declarations.filter_map(item).collect()
}

/// Lines that can be folded into the first of them. Lines count from 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fold {
    /// The line that stays visible.
    pub first_line: u32,
    /// The last line that is hidden.
    pub last_line: u32,
    /// Whether the lines are a comment.
    pub is_comment: bool,
}

/// Routines, `BEGIN` groups and comments. An `END` stays visible, and at most one fold starts on each line.
pub fn folds(program: &Annotated) -> Vec<Fold> {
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

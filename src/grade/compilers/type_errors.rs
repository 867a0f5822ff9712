//! Where a type error may be reported. Compilers check types at different moments, and all are right.

use super::output::Transcript;
use super::position::Position;
use crate::ast::{Node, NodeKind};
use crate::diagnostics::Severity;
use crate::grade::suite::Lab;
use crate::lab::Stage;
use crate::source::{Source, Span};

/// The tokens from the wrong part to the one after its construct, and at least those beside `expected`.
/// None if that is the place of any other error.
pub(super) fn type_error_positions(source: &Source, expected: Position) -> Vec<Position> {
    let error_at = |stage| Transcript::of(&Lab::new(stage).result(source, ""), stage).error.map(|error| error.position);
    // A type error is one that the stage before types does not find. That holds in any wording.
    let earlier = error_at(Stage::Scopes);
    if earlier == Some(expected) {
        return Vec::new();
    }
    let position_of = |offset| {
        let (line, column) = source.line_and_byte_column(offset);
        Position { line: line.into(), column: column.into() }
    };
    let positions: Vec<Position> = crate::analysis::tokens(source).map(|token| position_of(token.span.start)).collect();
    let Ok(at) = positions.binary_search(&expected) else { return Vec::new() };
    let index_of = |offset| positions.partition_point(|&position| position < position_of(offset));
    let (mut first, mut last) = (at.saturating_sub(1), at + 1);
    let analysis = crate::analysis::check(source);
    if let Some(diagnostic) = analysis.diagnostics().find(|diagnostic| diagnostic.code.severity() == Severity::Error)
        && earlier != error_at(Stage::Types)
    {
        let span = enclosing_construct(analysis.tree(), diagnostic.span);
        let allowed = index_of(span.start)..=index_of(span.end);
        // Otherwise the expected result is another edition's, about another error.
        if (*allowed.start()..=allowed.end() + 1).contains(&(at + 1)) {
            (first, last) = (first.min(*allowed.start()), last.max(*allowed.end()));
        }
    }
    positions[first..=last.min(positions.len() - 1)].to_vec()
}

/// From the error to the end of the declaration, assignment, call, condition or `FOR` heading that holds it.
fn enclosing_construct(mut node: Node, error_span: Span) -> Span {
    let (mut start, mut end) = (error_span.start, None);
    loop {
        let children = node.children();
        let is_head = |child: &&Node| !matches!(child.role(), Some("then" | "else" | "do"));
        let inner = children.iter().find(|child| child.span().contains(Span::empty(error_span.start)));
        let is_in_head = inner.filter(is_head).is_some();
        match node.kind() {
            NodeKind::If | NodeKind::While | NodeKind::For if is_in_head => {
                end = children.iter().rfind(is_head).map(|last| last.span().end);
            }
            NodeKind::Assign | NodeKind::Call | NodeKind::Const => end = Some(node.span().end),
            _ => {}
        }
        let Some(&inner) = inner else { return Span::new(start, end.unwrap_or(error_span.end)) };
        // Where two sides must agree, either may be called the wrong one.
        if matches!(node.kind(), NodeKind::Assign | NodeKind::Comparison | NodeKind::For) && inner.span() == error_span
        {
            start = children[0].span().start;
        }
        node = inner;
    }
}

//! Where a recovered tree may differ from the program that was meant. An error that the checker finds
//! there is not shown, so that one mistake gets one message. It only turns the fix there into a suggestion.

use foldhash::HashSet;

use super::context::BOUNDARIES;
use crate::ast::Ast;
use crate::scanner::TokenKind::Ident;
use crate::scanner::{Name, Token};
use crate::source::Span;

#[derive(Debug, Default)]
pub(crate) struct Damage {
    /// In order, and apart from each other.
    regions: Vec<Span>,
    /// Names that a damaged declaration may have declared.
    names: HashSet<Name>,
}

impl Damage {
    /// Widens each uncertain span to the boundaries around it.
    pub(super) fn new(mut unchecked: Vec<Span>, dropped_names: Vec<Name>, mut tokens: Vec<Token>, ast: &Ast) -> Self {
        // A correction may have moved some tokens.
        tokens.sort_by_key(|token| token.span.start);
        let blocks = ast.nodes.routines.all().iter().map(|routine| routine.block).chain([ast.program.block]);
        let mut bodies: Vec<Span> = blocks.map(|block| Span::new(block.begin, block.span.end)).collect();
        bodies.sort();
        let in_body = |span: Span| {
            bodies[..bodies.partition_point(|body| body.start < span.start)]
                .last()
                .is_some_and(|body| body.contains(span))
        };

        let mut damage = Self { regions: Vec::new(), names: dropped_names.into_iter().collect() };
        let mut remaining = &tokens[..];
        unchecked.sort();
        for span in unchecked {
            if damage.regions.last().is_some_and(|region| region.contains(span)) {
                continue;
            }
            let is_boundary = |token: &Token| BOUNDARIES.contains(token.kind);
            let first = remaining.partition_point(|token| token.span.start < span.start);
            let last = remaining.partition_point(|token| token.span.start < span.end).max(first);
            let first = remaining[..first].iter().rposition(is_boundary).map_or(0, |at| at + 1);
            let last = remaining[last..].iter().position(is_boundary).map_or(remaining.len(), |at| last + at);
            let damaged = &remaining[first..last];
            remaining = &remaining[last..];
            damage.names.extend(
                damaged.iter().filter(|token| token.kind == Ident && !in_body(token.span)).map(|token| token.name),
            );
            let region = damaged.iter().fold(span, |region, token| region.to(token.span));
            match damage.regions.last_mut() {
                Some(previous) if previous.end >= region.start => *previous = previous.to(region),
                _ => damage.regions.push(region),
            }
        }
        damage
    }

    /// The damaged region that touches a span.
    pub fn at(&self, span: Span) -> Option<Span> {
        let next = self.regions.partition_point(|region| region.end < span.start);
        self.regions.get(next).copied().filter(|region| region.start < span.end.max(span.start + 1))
    }

    pub fn may_have_declared(&self, name: Name) -> bool {
        self.names.contains(&name)
    }
}

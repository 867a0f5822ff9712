//! Syntax diagrams, drawn by the railroad crate.

use railroad::{
    Choice, Comment, Diagram, Empty, Node, Optional, Repeat, Sequence, SimpleEnd, SimpleStart, Stylesheet, VerticalGrid,
};

use super::model::*;
use crate::printing::words::shorten;

/// In characters. With the limit on a grammar's symbols, this bounds the picture.
const LONGEST_LABEL: usize = 60;

type Track = Box<dyn Node>;

/// One SVG document with a diagram for each nonterminal.
pub(crate) fn diagram(grammar: &Grammar) -> String {
    let rule = |left| -> Track {
        let name = Comment::new(shorten(grammar.name(left), LONGEST_LABEL));
        Box::new(Sequence::<Track>::new(vec![
            Box::new(SimpleStart),
            Box::new(name),
            body(grammar, left),
            Box::new(SimpleEnd),
        ]))
    };
    Diagram::new_with_stylesheet(VerticalGrid::new(grammar.nonterminals().map(rule).collect()), &Stylesheet::Light)
        .to_string()
}

/// `A -> α A | ε` is drawn as a loop.
fn body(grammar: &Grammar, left: Nonterminal) -> Track {
    let choice = |alternatives: Vec<&[Symbol]>| {
        Choice::new(alternatives.into_iter().map(|symbols| sequence(grammar, symbols)).collect())
    };
    let all: Vec<&[Symbol]> = grammar.alternatives(left).map(|production| &production.right[..]).collect();
    let repeated: Vec<&[Symbol]> = all.iter().filter_map(|symbols| symbols.strip_suffix(&[left.into()])).collect();
    if !repeated.is_empty() && repeated.len() + 1 == all.len() && all.iter().any(|symbols| symbols.is_empty()) {
        Box::new(Optional::new(Repeat::new(choice(repeated), Empty)))
    } else {
        Box::new(choice(all))
    }
}

fn sequence(grammar: &Grammar, symbols: &[Symbol]) -> Track {
    let station = |&symbol: &Symbol| -> Track {
        let name = shorten(grammar.name(symbol), LONGEST_LABEL);
        match symbol {
            Symbol::Terminal(_) => Box::new(railroad::Terminal::new(name)),
            Symbol::Nonterminal(_) => Box::new(railroad::NonTerminal::new(name)),
        }
    };
    if symbols.is_empty() { Box::new(Empty) } else { Box::new(Sequence::new(symbols.iter().map(station).collect())) }
}

//! Leftmost and rightmost derivations.

use crate::grammar::model::*;

/// Which nonterminal each step of a derivation replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The first one.
    Leftmost,
    /// The last one.
    Rightmost,
}

impl Order {
    /// Puts the productions of a leftmost derivation into this order.
    pub(in crate::grammar) fn arrange<'g>(self, leftmost: &[&'g Production]) -> Vec<&'g Production> {
        if self == Self::Leftmost {
            return leftmost.to_vec();
        }
        // The leftmost derivation lists the tree in preorder, and the rightmost one is its postorder backwards.
        let mut postorder = Vec::new();
        // Each open node, and how many of its subtrees are still to come.
        let mut open: Vec<(&Production, usize)> = Vec::new();
        for &production in leftmost {
            open.push((production, production.right.iter().filter_map(|symbol| symbol.nonterminal()).count()));
            while let Some((finished, _)) = open.pop_if(|(_, to_come)| *to_come == 0) {
                postorder.push(finished);
                if let Some((_, to_come)) = open.last_mut() {
                    *to_come -= 1;
                }
            }
        }
        postorder.reverse();
        postorder
    }

    /// The sentential forms from the start symbol to the input, given the productions in this order.
    pub(in crate::grammar) fn sentential_forms(self, grammar: &Grammar, productions: &[&Production]) -> Vec<String> {
        let mut form = vec![Symbol::from(START)];
        let mut forms = vec![grammar.spell(&form)];
        let is_nonterminal = |symbol: &Symbol| symbol.nonterminal().is_some();
        for production in productions {
            let place = match self {
                Self::Leftmost => form.iter().position(is_nonterminal),
                Self::Rightmost => form.iter().rposition(is_nonterminal),
            };
            if let Some(place) = place {
                form.splice(place..=place, production.right.iter().copied());
            }
            forms.push(grammar.spell(&form));
        }
        forms
    }
}

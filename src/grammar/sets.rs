//! FIRST and FOLLOW, each by repeating the textbook's rules until nothing changes.

use super::model::*;

/// One bit for each terminal and one for the end of the input.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct TerminalSet([u64; (MOST_NAMES + 1).div_ceil(64)]);

impl TerminalSet {
    fn of(Terminal(index): Terminal) -> Self {
        let mut set = Self::default();
        set.0[index / 64] = 1 << (index % 64);
        set
    }

    pub fn contains(&self, Terminal(index): Terminal) -> bool {
        self.0[index / 64] & (1 << (index % 64)) != 0
    }

    /// Returns whether the set grew.
    fn add(&mut self, other: Self) -> bool {
        let before = *self;
        self.0.iter_mut().zip(other.0).for_each(|(bits, more)| *bits |= more);
        *self != before
    }
}

pub(crate) struct Sets {
    nullable: Vec<bool>,
    /// Without ε, which `nullable` stands for.
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let empty = vec![TerminalSet::default(); grammar.rules.len()];
        let mut sets = Self { nullable: grammar.nullable(), first: empty.clone(), follow: empty };
        while sets.grow_first(grammar) {}
        sets.follow[START.0] = TerminalSet::of(grammar.end());
        let is_reached = grammar.reachable();
        while sets.grow_follow(grammar, &is_reached) {}
        sets
    }

    /// For `A -> α`, FIRST(A) includes FIRST(α).
    fn grow_first(&mut self, grammar: &Grammar) -> bool {
        let mut grew = false;
        for production in &grammar.productions {
            let (first, _) = self.first_of(&production.right);
            grew |= self.first[production.left.0].add(first);
        }
        grew
    }

    /// For `A -> α B β`, FOLLOW(B) includes FIRST(β), and FOLLOW(A) too if β can be empty.
    /// An unreachable `A` adds nothing to a reachable `B`.
    fn grow_follow(&mut self, grammar: &Grammar, is_reached: &[bool]) -> bool {
        let mut grew = false;
        for production in &grammar.productions {
            let mut after = self.follow[production.left.0];
            for &symbol in production.right.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol
                    && is_reached[inner.0] == is_reached[production.left.0]
                {
                    grew |= self.follow[inner.0].add(after);
                }
                let (mut first, can_be_empty) = self.first_of(&[symbol]);
                if can_be_empty {
                    first.add(after);
                }
                after = first;
            }
        }
        grew
    }

    /// The terminals that can start the symbols, and whether they can all be empty.
    pub fn first_of(&self, symbols: &[Symbol]) -> (TerminalSet, bool) {
        let mut first = TerminalSet::default();
        for symbol in symbols {
            let (more, can_be_empty) = match *symbol {
                Symbol::Terminal(terminal) => (TerminalSet::of(terminal), false),
                Symbol::Nonterminal(inner) => (self.first[inner.0], self.nullable[inner.0]),
            };
            first.add(more);
            if !can_be_empty {
                return (first, false);
            }
        }
        (first, true)
    }

    /// The next tokens on which a predictive parser may choose this production.
    pub fn predicting(&self, production: &Production) -> TerminalSet {
        let (mut tokens, can_be_empty) = self.first_of(&production.right);
        if can_be_empty {
            tokens.add(self.follow[production.left.0]);
        }
        tokens
    }

    pub fn can_follow(&self, nonterminal: Nonterminal, token: Terminal) -> bool {
        self.follow[nonterminal.0].contains(token)
    }

    /// By name, with `ε`.
    pub fn first<'g>(&self, grammar: &'g Grammar, of: Nonterminal) -> Vec<&'g str> {
        names(grammar, self.first[of.0]).chain(self.nullable[of.0].then_some(EMPTY)).collect()
    }

    /// By name, with `$`.
    pub fn follow<'g>(&self, grammar: &'g Grammar, of: Nonterminal) -> Vec<&'g str> {
        names(grammar, self.follow[of.0]).collect()
    }
}

fn names(grammar: &Grammar, set: TerminalSet) -> impl Iterator<Item = &str> {
    grammar.terminals().filter(move |&terminal| set.contains(terminal)).map(|terminal| grammar.name(terminal))
}

//! What the grammar allows after some tokens: the stack of a predictive parser for KPL's built-in grammar.

use std::sync::LazyLock;

use crate::grammar::{self, Sets, Symbol};
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{KEYWORDS, SYMBOLS, TokenSet};

/// How far down the stack a token that does not fit may look for a place.
const MAX_RECOVERY_DEPTH: usize = 64;
/// What may have been left out before a token that does not fit, likeliest first.
const OMISSIONS: [TokenKind; 13] =
    [Semicolon, Then, Do, Begin, RightParen, RightIndex, Ident, Assign, Colon, Equal, To, Of, End];

/// What a name at some place in the grammar is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    NewName,
    Type,
    Constant,
    Procedure,
    ForVariable,
    AssignmentTarget,
    Value,
}

impl Purpose {
    fn in_rule(rule: &str) -> Self {
        match rule {
            "Type" => Self::Type,
            "Constant2" => Self::Constant,
            "CallSt" => Self::Procedure,
            "ForSt" => Self::ForVariable,
            "Variable" => Self::AssignmentTarget,
            "Factor" => Self::Value,
            _ => Self::NewName,
        }
    }
}

/// One symbol on the right of a production.
struct RightSymbol {
    first: TokenSet,
    can_be_empty: bool,
    /// An index into [`RULES`], or `None` for a token.
    rule: Option<usize>,
    purpose: Purpose,
}

struct Alternative {
    first: TokenSet,
    symbols: Vec<RightSymbol>,
}

/// Each nonterminal's alternatives. The first nonterminal is the program.
static RULES: LazyLock<Vec<Vec<Alternative>>> = LazyLock::new(|| {
    let (_, grammar) = grammar::Grammar::kpl();
    let sets = Sets::new(&grammar);
    let kinds = KEYWORDS.into_iter().chain(SYMBOLS).chain([Ident, Number, CharLiteral]);
    let terminals: Vec<_> = kinds
        .filter_map(|kind| Some((kind, grammar.terminals().find(|&it| grammar.name(it) == kind.spelling())?)))
        .collect();
    let first_of = |symbols: &[Symbol]| {
        let (first, _) = sets.first_of(symbols);
        TokenSet::of(&terminals.iter().filter(|(_, it)| first.contains(*it)).map(|&(kind, _)| kind).collect::<Vec<_>>())
    };
    let alternative = |production: &grammar::Production| {
        let right_symbol = |&symbol: &Symbol| RightSymbol {
            first: first_of(&[symbol]),
            can_be_empty: sets.first_of(&[symbol]).1,
            rule: grammar.nonterminals().position(|it| symbol == it.into()),
            purpose: Purpose::in_rule(grammar.name(production.left)),
        };
        Alternative { first: first_of(&production.right), symbols: production.right.iter().map(right_symbol).collect() }
    };
    let alternatives = |left| grammar.productions.iter().filter(|it| it.left == left).map(alternative).collect();
    grammar.nonterminals().map(alternatives).collect()
});

/// The symbols that are still to come, the next one last. With each, the tokens that may come when it is on top.
#[derive(Clone)]
pub(super) struct Expected(Vec<(&'static RightSymbol, TokenSet)>);

impl Expected {
    /// A mistake among the tokens is skipped, so that it does not affect the rest of the file.
    pub fn after(tokens: impl IntoIterator<Item = TokenKind>) -> Self {
        let mut expected = Self(Vec::new());
        expected.push(&RULES[0][0]);
        for token in tokens {
            if expected.take(token).is_none() {
                expected.recover(token);
            }
        }
        expected
    }

    pub fn keywords(&self) -> impl Iterator<Item = TokenKind> {
        KEYWORDS.into_iter().filter(|&keyword| self.allows(keyword))
    }

    /// What a name would be for here, if one may come.
    pub fn name(&self) -> Option<Purpose> {
        self.clone().take(Ident)
    }

    fn allows(&self, token: TokenKind) -> bool {
        self.0.last().is_some_and(|(_, next)| next.contains(token))
    }

    fn push(&mut self, alternative: &'static Alternative) {
        for symbol in alternative.symbols.iter().rev() {
            let allowed = match self.0.last() {
                Some(&(_, below)) if symbol.can_be_empty => symbol.first.union(below),
                _ => symbol.first,
            };
            self.0.push((symbol, allowed));
        }
    }

    /// Changes nothing if the token is not allowed. An `ELSE` goes to the nearest `IF`, which is higher on the stack.
    fn take(&mut self, token: TokenKind) -> Option<Purpose> {
        while self.allows(token) {
            let (symbol, _) = self.0.pop()?;
            match symbol.rule {
                _ if !symbol.first.contains(token) => {}
                Some(rule) => self.push(RULES[rule].iter().find(|it| it.first.contains(token))?),
                None => return Some(symbol.purpose),
            }
        }
        None
    }

    /// At a keyword or a `;`, unfinished symbols are popped until it is allowed. If that fails, a keyword starts the
    /// program's block again. Any other token is accepted if one missing token explains it, and is skipped otherwise.
    fn recover(&mut self, token: TokenKind) {
        let is_synchronizing = token.is_keyword() || token == Semicolon;
        let kept = self.0.len().saturating_sub(MAX_RECOVERY_DEPTH);
        let mut heights = (kept..=self.0.len()).rev().take(if is_synchronizing { MAX_RECOVERY_DEPTH } else { 1 });
        if let Some(top) = heights.find_map(|height| Self(self.0[kept..height].to_vec()).resumed_at(token)) {
            self.0.truncate(kept);
            self.0.extend(top.0);
        } else if token.is_keyword()
            && let Some(restarted) = Self::after([Program, Ident, Semicolon]).resumed_at(token)
        {
            *self = restarted;
        }
    }

    fn resumed_at(&self, token: TokenKind) -> Option<Self> {
        let omissions = OMISSIONS.into_iter().filter(|&omitted| self.allows(omitted)).map(Some);
        [None].into_iter().chain(omissions).find_map(|omitted| {
            let mut trial = self.clone();
            omitted.into_iter().chain([token]).all(|token| trial.take(token).is_some()).then_some(trial)
        })
    }
}

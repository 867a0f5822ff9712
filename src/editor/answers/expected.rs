//! What the grammar allows after some tokens: the stack of a predictive parser for KPL's built-in grammar.

use std::sync::LazyLock;

use crate::grammar::{self, Sets, Symbol};
use crate::scanner::TokenKind::{self, *};
use crate::scanner::{KEYWORDS, SYMBOLS, TokenSet};

/// How far down the stack a token that does not fit may look for a place.
const REACH: usize = 64;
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
    Counter,
    Target,
    Value,
}

impl Purpose {
    fn in_rule(rule: &str) -> Self {
        match rule {
            "Type" => Self::Type,
            "Constant2" => Self::Constant,
            "CallSt" => Self::Procedure,
            "ForSt" => Self::Counter,
            "Variable" => Self::Target,
            "Factor" => Self::Value,
            _ => Self::NewName,
        }
    }
}

/// One symbol on the right of a production.
struct Part {
    first: TokenSet,
    can_be_empty: bool,
    /// An index into [`RULES`], or `None` for a token.
    rule: Option<usize>,
    purpose: Purpose,
}

struct Alternative {
    first: TokenSet,
    parts: Vec<Part>,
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
        let part = |&symbol: &Symbol| Part {
            first: first_of(&[symbol]),
            can_be_empty: sets.first_of(&[symbol]).1,
            rule: grammar.nonterminals().position(|it| symbol == it.into()),
            purpose: Purpose::in_rule(grammar.name(production.left)),
        };
        Alternative { first: first_of(&production.right), parts: production.right.iter().map(part).collect() }
    };
    let alternatives = |left| grammar.productions.iter().filter(|it| it.left == left).map(alternative).collect();
    grammar.nonterminals().map(alternatives).collect()
});

/// The parts that are still to come, the next one last. With each, the tokens that may come when it is on top.
#[derive(Clone)]
pub(super) struct Expected(Vec<(&'static Part, TokenSet)>);

impl Expected {
    /// A mistake among the tokens is stepped over, so that it does not spoil the rest of the file.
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
        for part in alternative.parts.iter().rev() {
            let below = self.0.last().filter(|_| part.can_be_empty);
            self.0.push((part, below.map_or(part.first, |&(_, next)| part.first.union(next))));
        }
    }

    /// Changes nothing if the token is not allowed. An `ELSE` goes to the nearest `IF`, which is higher on the stack.
    fn take(&mut self, token: TokenKind) -> Option<Purpose> {
        while self.allows(token) {
            let (part, _) = self.0.pop()?;
            match part.rule {
                _ if !part.first.contains(token) => {}
                Some(rule) => self.push(RULES[rule].iter().find(|it| it.first.contains(token))?),
                None => return Some(part.purpose),
            }
        }
        None
    }

    /// A keyword or a `;` is sure enough of its place to end what is unfinished, and failing that to
    /// start the program's block anew. Any other token fits after one omission, or is dropped.
    fn recover(&mut self, token: TokenKind) {
        let is_landmark = token.is_keyword() || token == Semicolon;
        let kept = self.0.len().saturating_sub(REACH);
        let mut heights = (kept..=self.0.len()).rev().take(if is_landmark { REACH } else { 1 });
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

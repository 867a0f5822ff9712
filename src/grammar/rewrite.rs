//! Removes left recursion and left-factors, keeping the language.

use std::collections::BTreeSet;

use super::reader::too_large;
use super::recursion::cycles;
use super::*;
use crate::diagnostics::{Code, Diagnostic};

#[derive(Clone, Copy)]
pub(crate) struct Rewrites {
    pub left_recursion: bool,
    pub left_factor: bool,
}

type Alternatives = Vec<Vec<Symbol>>;

struct TooLarge;

/// A grammar under change. A rule with no alternatives has been dropped.
#[derive(Clone)]
struct Draft<'g> {
    terminals: &'g [TerminalName],
    names: Vec<String>,
    rules: Vec<Alternatives>,
    /// The order to print in: a new rule follows the one that it came from.
    order: Vec<Nonterminal>,
}

pub(crate) fn rewrite(grammar: &Grammar, rewrites: Rewrites) -> Result<Grammar, Box<Diagnostic>> {
    let span = grammar.rules[START.0].span;
    let removes_recursion = rewrites.left_recursion && cycles(grammar).next().is_some();
    if removes_recursion && !grammar.productive()[START.0] {
        let message = "this grammar derives no string at all, so nothing would be left of it";
        return Err(Box::new(
            Diagnostic::new(Code::LEFT_RECURSION, span, message)
                .help("give the recursive rule an alternative that ends"),
        ));
    }
    let rewritten = || {
        let mut draft = if removes_recursion { without_left_recursion(grammar)? } else { Draft::of(grammar) };
        if rewrites.left_factor {
            draft.left_factor()?;
        }
        Ok(draft.finish())
    };
    rewritten().map_err(|TooLarge| {
        Box::new(Diagnostic { message: "rewriting makes this grammar too large".into(), ..too_large(span) })
    })
}

/// The textbook's algorithm is sure to work only without empty rules and cycles. It often does
/// with them, and then gives the result that students expect, so it is tried first as it is.
fn without_left_recursion(grammar: &Grammar) -> Result<Draft<'_>, TooLarge> {
    let mut draft = Draft::of(grammar);
    draft.drop_unproductive();
    let mut plain = draft.clone();
    if plain.remove_left_recursion().is_ok() && cycles(&plain.finish()).next().is_none() {
        return Ok(plain);
    }
    draft.remove_empty_rules(&grammar.nullable())?;
    draft.remove_unit_rules()?;
    draft.drop_unproductive();
    draft.remove_left_recursion()?;
    Ok(draft)
}

fn without_repeats(mut alternatives: Alternatives) -> Alternatives {
    let mut seen = BTreeSet::new();
    alternatives.retain(|alternative| seen.insert(alternative.clone()));
    alternatives
}

fn size_of(alternatives: &[Vec<Symbol>]) -> usize {
    alternatives.iter().map(|alternative| 1 + alternative.len()).sum()
}

fn within_limit(alternatives: &[Vec<Symbol>]) -> Result<(), TooLarge> {
    if size_of(alternatives) > MOST_SYMBOLS { Err(TooLarge) } else { Ok(()) }
}

fn leading(alternative: &[Symbol]) -> Option<Nonterminal> {
    alternative.first()?.nonterminal()
}

impl<'g> Draft<'g> {
    fn of(grammar: &'g Grammar) -> Self {
        let alternatives = |left| grammar.alternatives(left).map(|production| production.right.clone()).collect();
        Self {
            terminals: &grammar.terminals,
            names: grammar.rules.iter().map(|rule| rule.name.clone()).collect(),
            rules: grammar.nonterminals().map(alternatives).collect(),
            order: grammar.nonterminals().collect(),
        }
    }

    fn finish(&self) -> Grammar {
        let kept: Vec<Nonterminal> = self.order.iter().copied().filter(|old| !self.rules[old.0].is_empty()).collect();
        let mut renumbered = vec![START; self.rules.len()];
        let mut grammar = Grammar { terminals: self.terminals.to_vec(), ..Grammar::default() };
        for old in &kept {
            renumbered[old.0] = Nonterminal(grammar.rules.len());
            grammar.rules.push(Rule {
                name: self.names[old.0].clone(),
                span: Span::default(),
                alternatives: Vec::new(),
            });
        }
        for old in kept {
            for alternative in &self.rules[old.0] {
                let right = alternative
                    .iter()
                    .map(|&symbol| symbol.nonterminal().map_or(symbol, |inner| renumbered[inner.0].into()));
                grammar.add_production(renumbered[old.0], right.collect(), Span::default());
            }
        }
        grammar
    }

    fn set(&mut self, left: Nonterminal, alternatives: Alternatives) -> Result<(), TooLarge> {
        self.rules[left.0] = without_repeats(alternatives);
        let size: usize = self.rules.iter().map(|rule| size_of(rule)).sum();
        if size > MOST_SYMBOLS || self.rules.len() > MOST_NAMES { Err(TooLarge) } else { Ok(()) }
    }

    /// A new nonterminal, named `A'` after `A`.
    fn primed(&mut self, origin: Nonterminal) -> Nonterminal {
        let mut name = self.names[origin.0].clone();
        while self.names.contains(&name) || self.terminals.iter().any(|terminal| terminal.text == name) {
            name.push('\'');
        }
        let stem = name.trim_end_matches('\'');
        let place = self
            .order
            .iter()
            .rposition(|other| self.names[other.0].trim_end_matches('\'') == stem)
            .map_or(0, |at| at + 1);
        let new = Nonterminal(self.rules.len());
        self.order.insert(place, new);
        self.names.push(name);
        self.rules.push(Vec::new());
        new
    }

    fn drop_unproductive(&mut self) {
        let sides = self.order.iter().flat_map(|&left| self.rules[left.0].iter().map(move |right| (left, &right[..])));
        let is_productive = can_finish(self.rules.len(), sides, true);
        let ends = |alternative: &Vec<Symbol>| {
            alternative.iter().filter_map(|symbol| symbol.nonterminal()).all(|inner| is_productive[inner.0])
        };
        self.rules.iter_mut().for_each(|rule| rule.retain(ends));
    }

    /// The nonterminals that `from` leads to in any number of steps, itself first.
    fn closure(&self, from: Nonterminal, step: impl Fn(&[Symbol]) -> Option<Nonterminal>) -> Vec<Nonterminal> {
        let (mut reached, mut seen, mut done) = (vec![from], BTreeSet::from([from]), 0);
        while let Some(&next) = reached.get(done) {
            reached.extend(
                self.rules[next.0]
                    .iter()
                    .filter_map(|alternative| step(alternative))
                    .filter(|&other| seen.insert(other)),
            );
            done += 1;
        }
        reached
    }

    /// Takes the rules in order. Earlier ones that lead back to a rule are substituted into it,
    /// which leaves its recursion direct.
    fn remove_left_recursion(&mut self) -> Result<(), TooLarge> {
        let order = self.order.clone();
        for (index, &left) in order.iter().enumerate() {
            for &earlier in &order[..index] {
                let is_used = self.rules[left.0].iter().any(|alternative| leading(alternative) == Some(earlier));
                if is_used && self.closure(earlier, leading).contains(&left) {
                    self.substitute(left, earlier)?;
                }
            }
            self.remove_direct_recursion(left)?;
        }
        Ok(())
    }

    fn substitute(&mut self, left: Nonterminal, earlier: Nonterminal) -> Result<(), TooLarge> {
        let mut alternatives = Vec::new();
        for alternative in &self.rules[left.0] {
            if leading(alternative) == Some(earlier) {
                alternatives.extend(self.rules[earlier.0].iter().map(|start| [start, &alternative[1..]].concat()));
                within_limit(&alternatives)?;
            } else {
                alternatives.push(alternative.clone());
            }
        }
        self.set(left, alternatives)
    }

    /// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`.
    fn remove_direct_recursion(&mut self, left: Nonterminal) -> Result<(), TooLarge> {
        let useful = self.rules[left.0].iter().filter(|alternative| alternative[..] != [left.into()]).cloned();
        let (recursive, others): (Alternatives, Alternatives) =
            useful.partition(|alternative| leading(alternative) == Some(left));
        if recursive.is_empty() {
            return self.set(left, others);
        }
        let tail = self.primed(left);
        let then_tail = |symbols: &[Symbol]| [symbols, &[tail.into()]].concat();
        self.set(left, others.iter().map(|beta| then_tail(beta)).collect())?;
        self.set(tail, recursive.iter().map(|alternative| then_tail(&alternative[1..])).chain([Vec::new()]).collect())
    }

    /// Writes each alternative with and without its nullable symbols. Only a new start keeps ε.
    fn remove_empty_rules(&mut self, nullable: &[bool]) -> Result<(), TooLarge> {
        for left in self.order.clone() {
            let mut alternatives = Vec::new();
            for alternative in &self.rules[left.0] {
                let mut variants = vec![Vec::new()];
                for &symbol in alternative {
                    let without = if symbol.nonterminal().is_some_and(|inner| nullable[inner.0]) {
                        variants.clone()
                    } else {
                        Vec::new()
                    };
                    variants.iter_mut().for_each(|variant| variant.push(symbol));
                    variants.extend(without);
                    within_limit(&variants)?;
                }
                alternatives.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
                within_limit(&alternatives)?;
            }
            self.set(left, alternatives)?;
        }
        if nullable[START.0] {
            let start = self.primed(START);
            self.order.sort_by_key(|&rule| rule != start);
            self.set(start, vec![vec![START.into()], Vec::new()])?;
        }
        Ok(())
    }

    /// Replaces `A -> B` by the alternatives of `B` wherever that leads back to `A`.
    fn remove_unit_rules(&mut self) -> Result<(), TooLarge> {
        let unit = |alternative: &[Symbol]| leading(alternative).filter(|_| alternative.len() == 1);
        let before = self.clone();
        for &left in &before.order {
            let reached = before.closure(left, unit);
            let alternatives = || reached.iter().flat_map(|rule| &before.rules[rule.0]);
            if alternatives().any(|alternative| unit(alternative) == Some(left)) {
                self.set(left, alternatives().filter(|alternative| unit(alternative).is_none()).cloned().collect())?;
            }
        }
        Ok(())
    }

    /// `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`, until no two alternatives start alike.
    fn left_factor(&mut self) -> Result<(), TooLarge> {
        let mut done = 0;
        while let Some(&left) = self.order.get(done) {
            let mut alternatives = without_repeats(self.rules[left.0].clone());
            let starts_like = |one: &[Symbol], other: &[Symbol]| !one.is_empty() && one.first() == other.first();
            let Some(first) = (0..alternatives.len())
                .find(|&at| alternatives[at + 1..].iter().any(|other| starts_like(&alternatives[at], other)))
            else {
                self.set(left, alternatives)?;
                done += 1;
                continue;
            };
            let model = alternatives[first].clone();
            let alike: Alternatives = alternatives.extract_if(.., |other| starts_like(&model, other)).collect();
            let shared =
                (0..model.len()).take_while(|&at| alike.iter().all(|other| other.get(at) == model.get(at))).count();
            let rest = self.primed(left);
            let mut endings: Alternatives = alike.iter().map(|alternative| alternative[shared..].to_vec()).collect();
            endings.sort_by_key(Vec::is_empty);
            alternatives.insert(first, [&model[..shared], &[rest.into()]].concat());
            self.set(left, alternatives)?;
            self.set(rest, endings)?;
        }
        Ok(())
    }
}

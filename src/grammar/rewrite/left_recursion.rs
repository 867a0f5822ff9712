//! Removes left recursion, and first whatever would defeat that.

use super::*;

/// The textbook's algorithm is sure to work only without empty rules and cycles. It often does
/// with them, and then gives the result that students expect, so it is tried first as it is.
pub(super) fn without_left_recursion(grammar: &Grammar) -> Result<Draft<'_>, TooLarge> {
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

fn within_limit(alternatives: &[Vec<Symbol>]) -> Result<(), TooLarge> {
    if size_of(alternatives) > MOST_SYMBOLS { Err(TooLarge) } else { Ok(()) }
}

fn leading(alternative: &[Symbol]) -> Option<Nonterminal> {
    alternative.first()?.nonterminal()
}

impl Draft<'_> {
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
        let unit = |alternative: &[Symbol]| if alternative.len() == 1 { leading(alternative) } else { None };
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
}

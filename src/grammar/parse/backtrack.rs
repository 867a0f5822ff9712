//! A full search. A rule that has succeeded keeps its other alternatives, in case what follows it fails.

use std::collections::BTreeSet;

use super::run::{Run, Stop, abridged};
use crate::grammar::model::*;

/// The symbols still to be matched are a linked list, so that a choice can keep the list as it was.
#[derive(Clone, Copy)]
struct Goal {
    symbol: Symbol,
    /// An index of the goal after this one; `None` after `$`.
    then: Option<usize>,
}

/// A place to retreat to.
struct Choice {
    goal: usize,
    alternative: usize,
    position: usize,
    goals: usize,
    chosen: usize,
}

impl Run<'_> {
    pub(super) fn by_backtracking(&mut self) -> Result<(), Stop> {
        let grammar = self.table.grammar;
        self.record(|_| ["goals", "input", "action"].map(String::from).into());
        let mut goals =
            vec![Goal { symbol: grammar.end().into(), then: None }, Goal { symbol: START.into(), then: Some(0) }];
        let (mut current, mut alternative) = (1, 0);
        let mut choices: Vec<Choice> = Vec::new();
        // The furthest position at which a terminal failed, and the terminals that failed there.
        let (mut furthest, mut expected) = (0, BTreeSet::new());
        loop {
            self.take_step()?;
            let Goal { symbol, mut then } = goals[current];
            match symbol {
                Symbol::Nonterminal(left) => {
                    let alternatives = &grammar.rules[left.0].alternatives;
                    let production = &grammar.productions[alternatives[alternative]];
                    self.record_goals(&goals, current, || format!("try {}", grammar.spell_production(production)));
                    if alternative + 1 < alternatives.len() {
                        choices.push(Choice {
                            goal: current,
                            alternative: alternative + 1,
                            position: self.position,
                            goals: goals.len(),
                            chosen: self.chosen.len(),
                        });
                    }
                    self.chosen.push(production);
                    for &symbol in production.right.iter().rev() {
                        self.take_step()?;
                        goals.push(Goal { symbol, then });
                        then = Some(goals.len() - 1);
                    }
                }
                Symbol::Terminal(terminal) if self.next() == Some(terminal) => {
                    self.record_goals(&goals, current, || {
                        if then.is_some() { format!("match {}", grammar.name(terminal)) } else { "accept".to_owned() }
                    });
                    self.position += usize::from(then.is_some());
                }
                Symbol::Terminal(terminal) => {
                    if self.position > furthest {
                        (furthest, expected) = (self.position, BTreeSet::new());
                    }
                    expected.extend((self.position == furthest).then_some(terminal));
                    let Some(choice) = choices.pop() else {
                        self.record_goals(&goals, current, || "error: nothing is left to try".to_owned());
                        return Err(Stop::Unexpected { position: furthest, expected: expected.into_iter().collect() });
                    };
                    self.record_goals(&goals, current, || {
                        format!("retreat to {}", grammar.name(goals[choice.goal].symbol))
                    });
                    goals.truncate(choice.goals);
                    self.chosen.truncate(choice.chosen);
                    (current, alternative, self.position) = (choice.goal, choice.alternative, choice.position);
                    continue;
                }
            }
            let Some(next) = then else { return Ok(()) };
            (current, alternative) = (next, 0);
        }
    }

    fn record_goals(&mut self, goals: &[Goal], first: usize, action: impl FnOnce() -> String) {
        let grammar = self.table.grammar;
        let names =
            std::iter::successors(Some(first), |&goal| goals[goal].then).map(|goal| grammar.name(goals[goal].symbol));
        self.record(|run| vec![abridged(names), run.remaining(), action()]);
    }
}

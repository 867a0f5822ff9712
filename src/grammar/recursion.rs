//! Finds left recursion, by following what each nonterminal can start with.

use std::collections::VecDeque;

use super::model::*;

/// A production, and how many empty symbols stand before the nonterminal that it leads on to.
pub(super) type Step<'g> = (&'g Production, usize);

/// The shortest derivation `A ⇒ … ⇒ A α`, for each nonterminal that has one.
pub(super) fn cycles(grammar: &Grammar) -> impl Iterator<Item = Vec<Step<'_>>> {
    let nullable = grammar.nullable();
    grammar.nonterminals().filter_map(move |start| cycle_from(grammar, &nullable, start))
}

fn cycle_from<'g>(grammar: &'g Grammar, nullable: &[bool], start: Nonterminal) -> Option<Vec<Step<'g>>> {
    let mut reached_by: Vec<Option<Step>> = vec![None; nullable.len()];
    let mut queue = VecDeque::from([start]);
    while reached_by[start.0].is_none() {
        for production in grammar.alternatives(queue.pop_front()?) {
            for (skipped, next) in production.right.iter().map_while(|symbol| symbol.nonterminal()).enumerate() {
                if reached_by[next.0].is_none() {
                    reached_by[next.0] = Some((production, skipped));
                    queue.push_back(next);
                }
                if !nullable[next.0] {
                    break;
                }
            }
        }
    }
    let before =
        |(production, _): &Step<'g>| if production.left == start { None } else { reached_by[production.left.0] };
    let mut steps: Vec<Step> = std::iter::successors(reached_by[start.0], before).collect();
    steps.reverse();
    Some(steps)
}

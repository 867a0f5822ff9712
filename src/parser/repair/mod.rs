//! Repair before skipping.
//!
//! The parser is run until it halts. Small edits to the tokens at and before that place are then
//! tried, by running the same parser ahead from a checkpoint, and the edit after which it gets
//! furthest is kept. An error that no edit helps is left to panic mode.

mod candidates;
mod checkpoint;
mod layout;
mod report;
mod search;

use checkpoint::{Checkpoint, Prober};
use search::Search;

use super::damage::BOUNDARIES;
use crate::diagnostics::Finding;
use crate::diagnostics::problems::Expected;
use crate::scanner::{Name, Token, TokenKind};
use crate::source::Span;

/// How many tokens back a missing `BEGIN` or `END` is looked for, and how many ahead a repair is tested on.
const REACH: usize = 800;
/// Trials may parse this many tokens, and so many more for each in the file. That keeps the whole linear.
const BASE_BUDGET: usize = 20_000_000;
const BUDGET_PER_TOKEN: usize = 4;

#[derive(Default)]
pub(super) struct Repaired {
    pub tokens: Vec<Token>,
    pub findings: Vec<Finding>,
    /// Repairs that had rivals.
    pub doubts: Vec<Span>,
    pub removed_names: Vec<Name>,
}

pub(super) fn repair(text: &str, original: Vec<Token>) -> Repaired {
    let mut repaired = Repaired { tokens: Vec::with_capacity(original.len()), ..Repaired::default() };
    let mut prober = Prober::new(text, BASE_BUDGET + BUDGET_PER_TOKEN * original.len());
    let mut far = Checkpoint::default();
    let mut rest = &original[..];
    // Errors before `settled` are panic mode's. A guess makes any repair before `unsure_until` a guess too.
    let (mut settled, mut unsure_until) = (0, 0);
    while prober.has_budget() {
        let Some((error, items)) = prober.next_error(&far, &repaired.tokens, rest, settled) else { break };
        if error.expected == Expected::LessNesting || error.found.kind == TokenKind::OpenComment {
            break;
        }
        let (reached, ahead) =
            rest.split_at((error.position + 2).saturating_sub(repaired.tokens.len()).min(rest.len()));
        repaired.tokens.extend_from_slice(reached);
        rest = ahead;
        let tokens = &repaired.tokens[..];
        let near = far.advance(tokens, &items, error.position.saturating_sub(candidates::FURTHEST_BACK));
        far = far.advance(tokens, &items, error.position.saturating_sub(REACH));

        // What panic mode has skipped is not to be edited.
        if settled > far.position {
            let is_anchor = |&at: &usize| BOUNDARIES.contains(tokens[at].kind);
            settled = (settled - 1..error.position).find(is_anchor).map_or(error.position, |anchor| anchor + 1);
        }
        let ahead = &rest[..rest.len().min(REACH)];
        let mut search = Search { text, tokens, ahead, error, settled, near: &near, far: &far, prober: &mut prober };
        let Some(choice) = search.choose() else {
            settled = error.position + 1;
            unsure_until = error.position + search::CONVINCING_RUN;
            continue;
        };
        let mut finding = report::finding(&mut search, &choice);
        if error.position < unsure_until {
            finding.iter_mut().for_each(Finding::doubt_fix);
        }
        if !choice.is_certain {
            unsure_until = error.position + search::CONVINCING_RUN;
        }
        let repair = choice.repair;
        if choice.is_doubtful {
            repaired.doubts.push(repair.span(tokens));
            repaired.removed_names.extend(
                tokens[repair.range()].iter().filter(|token| token.kind == TokenKind::Ident).map(|token| token.name),
            );
        }
        repaired.findings.extend(finding);
        let inserted: Vec<Token> = repair.new_tokens(tokens).collect();
        repaired.tokens.splice(repair.range(), inserted);
    }
    repaired.tokens.extend_from_slice(rest);
    repaired
}

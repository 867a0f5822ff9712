//! Slips: one token dropped, added, replaced or misspelt.
//!
//! Small edits at and before the halt are tried by running the parser ahead from a checkpoint. Of
//! those that get it through the statement, the one after which it gets furthest is kept.

mod candidates;
mod layout;
mod report;
mod search;

pub(super) use search::CONVINCING_RUN;
use search::Search;

use super::mend::{Mend, Rank};
use super::probe::{Prober, Reach};
use super::scene::Scene;

/// If the halt `is_explained` by a habit, no cause is sought far back without a sign of one.
pub(super) fn choose(scene: &Scene, prober: &Prober, is_explained: bool) -> Option<(Mend, Reach)> {
    let search = Search { scene, prober, is_explained, skeleton: Default::default() };
    let choice = search.choose()?;
    let repair = choice.repair;
    let mut mend = Mend { splices: vec![repair.splice()], ..Mend::of(report::finding(&search, &choice)) };
    if choice.is_doubtful {
        mend.doubts.push(repair.span(scene.tokens));
        mend.lost_names.extend(scene.tokens[repair.range()].iter().map(|token| token.name));
    }
    Some((mend.ranked(if repair.drops_line(scene.tokens) { Rank::Unlikely } else { Rank::Likely }), choice.reach))
}

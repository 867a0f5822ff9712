//! The loop of recovery, and its one rule:
//! **a mend is kept only if the strict parser then halts further on in the text.**
//!
//! So the tokens before a halt are always valid KPL, and the loop ends.

use foldhash::HashSet;

use super::declared::Declared;
use super::mend::{Mend, Rank, spliced};
use super::probe::{FAR, Prober, Reach};
use super::scene::Scene;
use super::{fallback, habits, repair};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Expected, Problem};
use crate::scanner::{Name, Token, TokenKind};
use crate::source::Span;

/// Moving this many tokens in memory costs about as much as parsing one.
const MOVES_PER_PARSE: usize = 32;

/// What the mends of a file add up to. The fields are those of [`Mend`].
#[derive(Default)]
pub(super) struct Notes {
    pub findings: Vec<Finding>,
    pub doubts: Vec<Span>,
    pub explained: Vec<Span>,
    pub lost_names: Vec<Name>,
    /// Where the parser gave the file up.
    pub unread_from: Option<u32>,
}

/// Rewrites `tokens` until they parse, or until the budget is spent.
pub(super) fn mend(text: &str, tokens: &mut Vec<Token>) -> Notes {
    let (mut prober, mut notes) = (Prober::new(text, tokens.len()), Notes::default());
    let (mut changed, mut said) = (0, HashSet::default());
    let (mut trust, declared) = (Trust::default(), Declared::new(tokens));
    while prober.has_budget()
        && let Some((error, tracker)) = prober.next_halt(tokens, changed)
        && !matches!((error.expected, error.found.kind), (Expected::LessNesting, _) | (_, TokenKind::OpenComment))
    {
        let scene = Scene { text, tokens, at: tracker.position(), error, rules: &tracker.rules, declared: &declared };
        let Some(mut mend) = trust.choose(&scene, &prober) else { break };
        let Some(extent) = mend.extent(tokens) else { break };
        if let Some(Finding { problem: Problem::Known(habit), .. }) = &mend.finding
            && !said.insert(habit.code())
            && mend.is_said_once
        {
            mend.finding = None;
        }
        // A character that the rewrite does away with was part of the mistake.
        let removed = mend.splices.iter().flat_map(|splice| &tokens[splice.range.clone()]);
        let strays = removed.filter(|token| token.kind == TokenKind::Stray && !mend.explained.is_empty());
        notes.explained.extend(strays.map(|token| token.span));
        notes.findings.extend(mend.finding);
        notes.doubts.extend(mend.doubts);
        notes.explained.extend(mend.explained);
        notes.lost_names.extend(mend.lost_names);

        let rewritten: Vec<Token> = spliced(tokens, extent.clone(), &mend.splices).collect();
        prober.spend(FAR + (tokens.len() - extent.start) / MOVES_PER_PARSE);
        changed = extent.start;
        tokens.splice(extent, rewritten);
    }
    notes
}

fn beats(scene: &Scene, (repair, further): &(Mend, Reach), (habit, reach): &(Mend, Reach)) -> bool {
    if habit.rank == Rank::Unlikely && repair.rank != Rank::Unlikely {
        return further >= reach;
    }
    // The habit's next halt may be another mistake, which a wrong repair stumbles a little way into.
    let next_halt = scene.find(scene.at, |next| scene.offset(next) >= *reach);
    next_halt.map_or(further > reach, |halt| scene.is_past(*further, halt + repair::CONVINCING_RUN))
}

/// Offsets up to which a guess still casts its shadow.
#[derive(Default)]
struct Trust {
    /// No repair is certain.
    unsure_until: u32,
    /// Only a habit is worth a word, since the line has had its message.
    quiet_until: u32,
}

impl Trust {
    fn choose(&mut self, scene: &Scene, prober: &Prober) -> Option<Mend> {
        let offset = scene.error.found.span.start;
        let advancing = |mend: Mend| -> Option<(Mend, Reach)> {
            mend.extent(scene.tokens)?;
            let reach = prober.reach(scene.tokens, &mend.splices, scene.at);
            (reach > offset).then_some((mend, reach))
        };
        let habit = match habits::recognise(scene).find_map(advancing) {
            Some((habit, _)) if habit.rank == Rank::Sure => return Some(habit),
            Some((habit, Reach::MAX)) if habit.rank == Rank::Likely => return Some(habit),
            other => other,
        };
        let repair = repair::choose(scene, prober, habit.as_ref().is_some_and(|(habit, _)| habit.rank == Rank::Likely));
        let mut mend = match (habit, repair) {
            (Some((habit, _)), None) => return Some(habit),
            (Some(habit), Some(repair)) if !beats(scene, &repair, &habit) => return Some(habit.0),
            (_, Some((repair, _))) => repair,
            (None, None) => {
                let (mut panic, _) = advancing(fallback::panic(scene, prober))?;
                panic.finding.take_if(|_| offset < self.quiet_until);
                let resumed = panic.splices[0].range.end;
                let line_end = scene.find(scene.at + 1, |next| scene.starts_line(next)).unwrap_or(resumed);
                self.quiet_until =
                    scene.offset(line_end.max(resumed + if resumed > scene.at { fallback::QUIET_TOKENS } else { 0 }));
                self.unsure_until = scene.offset(resumed + repair::CONVINCING_RUN);
                return Some(panic);
            }
        };
        mend.finding.take_if(|finding| offset < self.quiet_until && !finding.has_certain_fix());
        if offset < self.unsure_until {
            mend.finding.iter_mut().for_each(Finding::doubt_fix);
        }
        if !mend.finding.as_ref().is_some_and(Finding::has_certain_fix) {
            self.unsure_until = scene.offset(scene.at + repair::CONVINCING_RUN);
        }
        Some(mend)
    }
}

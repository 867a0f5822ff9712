//! The loop of recovery, and its one rule:
//! **a correction is kept only if the strict parser then finds its first error later in the text.**
//!
//! So the tokens before the current error are always valid KPL, and the loop ends.

use std::cell::OnceCell;

use foldhash::HashSet;

use super::context::ErrorContext;
use super::correction::{Correction, Priority};
use super::declared::Declared;
use super::notes::Notes;
use super::splice::spliced;
use super::trial_parser::{NextErrorOffset, SEARCH_LIMIT, TrialParser};
use super::{panic_mode, patterns, repair};
use crate::diagnostics::Finding;
use crate::diagnostics::problems::{Expected, Problem};
use crate::scanner::{Token, TokenKind};
use crate::source::Span;

/// Moving this many tokens in memory costs about as much as parsing one.
const MOVES_PER_PARSE: usize = 32;
/// Looking one correction ahead copies all the tokens, so it is not done in a larger file.
const MOST_TOKENS_COPIED: usize = 20_000;

/// Rewrites `tokens` until they parse, or until the budget is spent.
pub(super) fn correct_all(text: &str, tokens: &mut Vec<Token>) -> Notes {
    let (mut trials, mut notes) = (TrialParser::new(text, tokens.len()), Notes::default());
    let (mut changed, mut reported_codes) = (0, HashSet::default());
    let (mut chooser, declared) = (Chooser::default(), Declared::new(tokens));
    let (dialect, mut removed_until) = (OnceCell::new(), 0);
    while trials.has_budget()
        && let Some((error, tracker)) = trials.next_error(tokens, changed)
        && !matches!((error.expected, error.found.kind), (Expected::LessNesting, _) | (_, TokenKind::OpenComment))
    {
        let context = ErrorContext {
            text,
            tokens,
            at: tracker.position(),
            error,
            rules: &tracker.rules,
            declared: &declared,
            dialect: &dialect,
        };
        let Some(mut correction) = chooser.choose(&context, &trials) else { break };
        let Some(extent) = correction.extent(tokens) else { break };
        if let Some(Finding { problem: Problem::Known(mistake), .. }) = &correction.finding
            && !reported_codes.insert(mistake.code())
            && correction.is_reported_once
        {
            correction.finding = None;
        }
        if let Some(finding) = &mut correction.finding
            && (error.previous.end..=error.found.span.start).contains(&removed_until)
        {
            insert_after_removed_text(finding, error.previous.end, removed_until);
        }
        // A character that the rewrite removes was part of the mistake.
        let removed = correction.splices.iter().flat_map(|splice| &tokens[splice.range.clone()]);
        removed_until = removed.clone().map(|token| token.span.end).max().unwrap_or(removed_until);
        let hides_lexical_errors = !correction.hidden_lexical_errors.is_empty();
        let strays = removed.filter(|token| token.kind == TokenKind::Stray && hides_lexical_errors);
        notes.hidden_lexical_errors.extend(strays.map(|token| token.span));
        notes.findings.extend(correction.finding);
        notes.unchecked.extend(correction.unchecked);
        notes.hidden_lexical_errors.extend(correction.hidden_lexical_errors);
        notes.dropped_names.extend(correction.dropped_names);

        let rewritten: Vec<Token> = spliced(tokens, extent.clone(), &correction.splices).collect();
        trials.spend(SEARCH_LIMIT + (tokens.len() - extent.start) / MOVES_PER_PARSE);
        changed = extent.start;
        tokens.splice(extent, rewritten);
    }
    notes
}

/// The tokens no longer hold the `()` of `READI()`, but the text does, so a missing `;` goes after it.
fn insert_after_removed_text(finding: &mut Finding, previous_end: u32, removed_until: u32) {
    let edits = finding.fix.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
    for span in edits.chain([&mut finding.span]) {
        if *span == Span::empty(previous_end) {
            *span = Span::empty(removed_until);
        }
    }
}

/// Whether the error that follows a pattern is a known mistake too, as in Python's `else: print(0)`.
/// That error is then no sign that the pattern was wrong.
fn leads_to_known_mistake(pattern: &Correction, context: &ErrorContext, trials: &TrialParser) -> bool {
    if pattern.priority == Priority::Low || context.tokens.len() > MOST_TOKENS_COPIED {
        return false;
    }
    trials.spend(context.tokens.len() + SEARCH_LIMIT);
    let tokens: &Vec<Token> = &spliced(context.tokens, 0..context.tokens.len(), &pattern.splices).collect();
    let mut trials = TrialParser::new(context.text, tokens.len());
    let Some((error, tracker)) = trials.next_error(tokens, 0) else { return false };
    let next = ErrorContext { tokens, at: tracker.position(), error, rules: &tracker.rules, ..*context };
    let trial = patterns::recognise(&next).find_map(|correction| Trial::run(correction, &next, &trials));
    trial.is_some_and(|Trial { correction, progress }| match correction.priority {
        Priority::High => true,
        // Two doubtful mistakes on one line are more likely a single typing mistake.
        Priority::Medium => next.starts_line(next.at) && next.parser_passed(progress, next.next_start(next.at)),
        Priority::Low => false,
    })
}

/// Whether a repair should be believed although a pattern also knows the tokens.
fn repair_wins(context: &ErrorContext, repair: &Trial, pattern: &Trial) -> bool {
    if pattern.correction.priority == Priority::Low && repair.correction.priority != Priority::Low {
        return repair.progress >= pattern.progress;
    }
    // The error after the pattern may be a second mistake, which a wrong repair can pass by a few tokens.
    match context.find(context.at, |next| context.offset(next) >= pattern.progress) {
        Some(next_error) => context.parser_passed(repair.progress, next_error + repair::CONVINCING_RUN),
        None => repair.progress > pattern.progress,
    }
}

/// A correction, and how far the parser gets after it.
struct Trial {
    correction: Correction,
    progress: NextErrorOffset,
}

impl Trial {
    /// `None` if the parser gets no further than before.
    fn run(correction: Correction, context: &ErrorContext, trials: &TrialParser) -> Option<Self> {
        correction.extent(context.tokens)?;
        let progress = trials.progress_after(context.tokens, &correction.splices, context.at);
        context.parser_passed(progress, context.at).then_some(Self { correction, progress })
    }
}

/// Chooses the correction for each error. An error soon after a guess may have been caused by that guess.
#[derive(Default)]
struct Chooser {
    /// Before this offset, no repair is certain.
    no_certain_fix_until: u32,
    /// Before this offset, only patterns and certain repairs are reported, since the line already has a message.
    silent_until: u32,
}

impl Chooser {
    fn choose(&mut self, context: &ErrorContext, trials: &TrialParser) -> Option<Correction> {
        let pattern = match patterns::recognise(context).find_map(|correction| Trial::run(correction, context, trials))
        {
            Some(Trial { correction, .. }) if correction.priority == Priority::High => return Some(correction),
            Some(Trial { correction, progress: NextErrorOffset::MAX }) if correction.priority == Priority::Medium => {
                return Some(correction);
            }
            other => other,
        };
        let is_explained = pattern.as_ref().is_some_and(|pattern| pattern.correction.priority == Priority::Medium);
        let repair =
            repair::choose(context, trials, is_explained).map(|(correction, progress)| Trial { correction, progress });
        match (pattern, repair) {
            (Some(pattern), None) => Some(pattern.correction),
            (Some(pattern), Some(repair))
                if !repair_wins(context, &repair, &pattern)
                    || leads_to_known_mistake(&pattern.correction, context, trials) =>
            {
                Some(pattern.correction)
            }
            (_, Some(repair)) => Some(self.accept_repair(repair.correction, context)),
            (None, None) => self.use_panic_mode(context, trials),
        }
    }

    fn accept_repair(&mut self, mut repair: Correction, context: &ErrorContext) -> Correction {
        let offset = context.offset(context.at);
        let is_certain = |repair: &Correction| repair.finding.as_ref().is_some_and(Finding::has_certain_fix);
        if offset < self.silent_until && !is_certain(&repair) {
            repair.finding = None;
        }
        if offset < self.no_certain_fix_until
            && let Some(finding) = &mut repair.finding
        {
            finding.doubt_fix();
        }
        if !is_certain(&repair) {
            self.no_certain_fix_until = context.offset(context.at + repair::CONVINCING_RUN);
        }
        repair
    }

    fn use_panic_mode(&mut self, context: &ErrorContext, trials: &TrialParser) -> Option<Correction> {
        let mut correction = Trial::run(panic_mode::panic(context, trials), context, trials)?.correction;
        if context.offset(context.at) < self.silent_until {
            correction.finding = None;
        }
        let resumed = correction.splices[0].range.end;
        let after_skip = if resumed > context.at { resumed + panic_mode::SILENT_TOKENS } else { resumed };
        let next_line = context.find(context.at + 1, |next| context.starts_line(next)).unwrap_or(resumed);
        self.silent_until = context.offset(next_line.max(after_skip));
        self.no_certain_fix_until = context.offset(resumed + repair::CONVINCING_RUN);
        Some(correction)
    }
}

//! Repair of a typing mistake: one token that is missing, extra, wrong or misspelt.
//!
//! Small edits at and before the error are tried by running the parser ahead from a checkpoint. Of
//! those that get it through the statement, the one after which it gets furthest is kept.

mod candidates;
mod cost;
mod doubt;
mod indentation;
mod report;
mod search;
mod token_change;

pub(super) use doubt::CONVINCING_RUN;
use search::Search;

use super::context::ErrorContext;
use super::correction::{Correction, Priority};
use super::trial_parser::{NextErrorOffset, TrialParser};

/// If a pattern already explains the error, the search looks far back only when a near repair changes `BEGIN` or `END`.
pub(super) fn choose(
    context: &ErrorContext,
    trials: &TrialParser,
    is_explained: bool,
) -> Option<(Correction, NextErrorOffset)> {
    let search = Search { context, trials, is_explained, layout_tokens: Default::default() };
    let choice = search.choose()?;
    let repair = choice.repair;
    let mut correction =
        Correction { splices: vec![repair.splice()], ..Correction::of(report::finding(&search, &choice)) };
    if choice.makes_tree_uncertain(context) {
        correction.unchecked.push(repair.span(context.tokens));
        correction.dropped_names.extend(context.tokens[repair.range()].iter().map(|token| token.name));
    }
    Some((
        correction.with_priority(if repair.drops_line(context.tokens) { Priority::Low } else { Priority::Medium }),
        choice.progress,
    ))
}

#[cfg(test)]
mod tests {
    use super::doubt::Doubt::{self, *};
    use super::*;
    use crate::recovery::declared::Declared;
    use crate::recovery::meant_tokens;

    /// The doubt about the repair of a program's first error.
    fn doubt(block: &str) -> Option<Doubt> {
        let text = &format!("PROGRAM p;\n{block}.");
        let tokens = &meant_tokens(text, usize::MAX);
        let (mut trials, declared) = (TrialParser::new(text, tokens.len()), &Declared::new(tokens));
        let (error, tracker) = trials.next_error(tokens, 0).unwrap();
        let context = &ErrorContext {
            text,
            tokens,
            at: tracker.position(),
            error,
            rules: &tracker.rules,
            declared,
            dialect: &Default::default(),
        };
        let search = Search { context, trials: &trials, is_explained: false, layout_tokens: Default::default() };
        search.choose().unwrap().doubt(context)
    }

    #[test]
    fn each_reason_for_doubt_is_found() {
        let cases = [
            ("BEGIN\n  n := 1\n  m := 2\nEND", None),
            ("BEGIN WHLIE n < 1 DO n := 1 END", None),
            ("BEGIN n := 1 OF + 2 END", None),
            ("BEGIN n := ; m := 1 END", Some(InventsToken)),
            ("BEGIN n := 1 OF OF; m := 1 END", Some(RemovesTwoTokens)),
            ("BEGIN n 1; m := ) END", Some(TooLittleProgress)),
            ("BEGIN n := (m + 1 * 2 END", Some(HasAlternative)),
            ("PROCEDURE q(v : VAR INTEGER); BEGIN END; BEGIN END", Some(ChangesDeclaration)),
            ("VAR n : INTEGER 7; BEGIN END", Some(RemovesMeaningfulToken)),
            ("BEGIN\n  WHILE n > 0 DO\n  BEGIN\n    n := 1;\n    m := 1;\n  k := 1\nEND", Some(GroupingIsAmbiguous)),
            ("BEGIN\n  n := 1 + ;\n  m\nEND", Some(JoinsLines)),
            ("f(v : INTEGER) : INTEGER; BEGIN f := 1 END; BEGIN n := ) END", Some(StartsUnfinishedRoutine)),
        ];
        assert_eq!(cases.map(|(block, _)| doubt(block)), cases.map(|(_, expected)| expected));
    }
}

//! Applies the fixes that are certain.

use std::collections::BTreeMap;

use crate::analysis::{Analysis, check};
use crate::diagnostics::{Edit, Fix};
use crate::source::{MAX_FILE_SIZE, Source};

/// One fix can reveal the next mistake, so fixing is repeated until nothing changes.
pub(crate) const MOST_ROUNDS: usize = 30;

/// The program with every certain fix applied, or `None` if there is none. A valid program has none.
pub fn fix(source: &Source) -> Option<Source> {
    fix_with(source, false).ok()?.map(|(fixed, _)| fixed)
}

/// The text still needed fixes after [`MOST_ROUNDS`], so they do not correct anything.
#[derive(Debug)]
pub(crate) struct NeverEnding;

/// Also counts the fixes.
pub(crate) fn fix_with(source: &Source, syntax_only: bool) -> Result<Option<(Source, usize)>, NeverEnding> {
    let mut fixed: Option<(Source, usize)> = None;
    for _ in 0..=MOST_ROUNDS {
        let (current, so_far) = fixed.as_ref().map_or((source, 0), |(source, count)| (source, *count));
        // Even for syntax alone the checker runs, since it can tell that a repair is wrong.
        let (edits, count) = certain_edits(&check(current), syntax_only);
        let text = apply(current.text(), &edits);
        if count == 0 || text.len() > MAX_FILE_SIZE {
            return Ok(fixed);
        }
        fixed = Some((current.with_text(text), so_far + count));
    }
    Err(NeverEnding)
}

/// How many of a program's mistakes have a certain fix.
pub(crate) fn count_certain(source: &Source, syntax_only: bool) -> usize {
    certain_fixes(&check(source), syntax_only).count()
}

fn certain_fixes<'a>(analysis: &'a Analysis, syntax_only: bool) -> impl Iterator<Item = &'a Fix> {
    let wanted = analysis.findings.iter().filter(move |finding| !syntax_only || !finding.is_static());
    wanted.filter_map(|finding| finding.fix.as_ref()).filter(|fix| fix.certain)
}

/// A fix that touches an earlier one waits for the next round.
fn certain_edits(analysis: &Analysis, syntax_only: bool) -> (Vec<Edit>, usize) {
    let mut edits: BTreeMap<u32, &Edit> = BTreeMap::new();
    let mut count = 0;
    for Fix { edits: new, .. } in certain_fixes(analysis, syntax_only) {
        let touches = |edit: &Edit| {
            edits.range(..=edit.span.end).next_back().is_some_and(|(_, other)| other.span.end >= edit.span.start)
        };
        if !new.iter().any(touches) {
            edits.extend(new.iter().map(|edit| (edit.span.start, edit)));
            count += 1;
        }
    }
    (edits.into_values().cloned().collect(), count)
}

/// The edits are in order, and apart.
pub(crate) fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result.extend([&text[copied..edit.span.start as usize], &edit.text]);
        copied = edit.span.end as usize;
    }
    result + &text[copied..]
}

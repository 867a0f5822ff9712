//! Applies the fixes that are certain.

use std::collections::BTreeMap;

use crate::analysis::{Analysis, check};
use crate::diagnostics::problems::{Lexical, Problem};
use crate::diagnostics::{Code, Edit, Finding, Fix};
use crate::source::{MAX_FILE_SIZE, Source, is_line_break};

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
#[cfg(feature = "cli")]
pub(crate) fn count_certain(source: &Source, syntax_only: bool) -> usize {
    certain_fixes(&check(source), syntax_only).count()
}

fn certain_fixes<'a>(analysis: &'a Analysis, syntax_only: bool) -> impl Iterator<Item = (Stage, &'a Fix)> {
    let wanted = analysis.findings.iter().filter(move |finding| !syntax_only || !finding.is_static());
    wanted.filter_map(|finding| Some((Stage::of(finding), finding.fix.as_ref()?))).filter(|(_, fix)| fix.certain)
}

/// The order in which kinds of fixes are applied. One kind changes the text that the later ones are made from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// Other fixes copy names, and a copy would miss the renaming.
    Renaming,
    /// The declarations must be correct before the checker knows the types to read and write.
    Other,
    InputOutput,
    /// Once `div` is `/`, it looks like Pascal's division with a fraction.
    Division,
}

impl Stage {
    fn of(finding: &Finding) -> Self {
        match &finding.problem {
            Problem::Lexical(Lexical::NameCharacter { .. }) => Self::Renaming,
            Problem::Known(mistake) if mistake.code() == Code::FOREIGN_OUTPUT => Self::InputOutput,
            Problem::Known(mistake) if mistake.code() == Code::FOREIGN_OPERATOR => Self::Division,
            _ => Self::Other,
        }
    }
}

/// The edits of the earliest stage. A fix that touches an earlier one waits for the next round.
fn certain_edits(analysis: &Analysis, syntax_only: bool) -> (Vec<Edit>, usize) {
    let earliest = certain_fixes(analysis, syntax_only).map(|(stage, _)| stage).min();
    let mut edits: BTreeMap<u32, &Edit> = BTreeMap::new();
    let mut count = 0;
    for (stage, Fix { edits: new, .. }) in certain_fixes(analysis, syntax_only) {
        let touches = |edit: &Edit| {
            let Some((_, other)) = edits.range(..=edit.span.end).next_back() else { return false };
            let removes_line_above =
                other.span.end == edit.span.start && analysis.source.text()[other.span].ends_with(is_line_break);
            other.span.end >= edit.span.start && !removes_line_above
        };
        if Some(stage) == earliest && !new.iter().any(touches) {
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

//! Changes that an editor can offer: a mistake's fix, every certain fix, and the formatter's layout.

use std::time::Duration;

use similar::{DiffTag, TextDiff};

use crate::diagnostics::{Diagnostic, Edit, Fix};
use crate::format::{Refusal, format};
use crate::printing::words::quote;
use crate::source::{Source, Span};

/// After this, a search for the fewest changed lines settles for more of them.
const PATIENCE: Duration = Duration::from_millis(200);

pub(crate) struct Offer<'a> {
    pub title: String,
    pub diagnostic: &'a Diagnostic,
    pub fix: &'a Fix,
}

/// The fixes of the mistakes that touch a selection, or else of those on its lines. The certain ones come first.
pub(crate) fn offers<'a>(source: &Source, diagnostics: &'a [Diagnostic], selection: Span) -> Vec<Offer<'a>> {
    let touching = |place: Span| -> Vec<Offer> {
        let near = diagnostics.iter().filter(|it| it.span.start <= place.end && place.start <= it.span.end);
        near.filter_map(|diagnostic| {
            let fix = diagnostic.fix.as_ref()?;
            let title = title(source.text(), fix).unwrap_or_else(|| format!("Fix: {}", diagnostic.message));
            Some(Offer { title, diagnostic, fix })
        })
        .collect()
    };
    let line_at = |offset| source.line(source.position(offset).line);
    let mut offers = touching(selection);
    if offers.is_empty() {
        offers = touching(line_at(selection.start).to(line_at(selection.end)));
    }
    offers.sort_by_key(|offer| !offer.fix.certain);
    offers
}

/// What a fix does, if that can be seen at a glance.
fn title(text: &str, fix: &Fix) -> Option<String> {
    let [edit] = &fix.edits[..] else { return None };
    match (text[edit.span].trim_ascii(), edit.text.trim_ascii()) {
        (old, new) if old == new || !old.is_ascii() => None,
        ("", new) => Some(format!("Insert {}", quote(new))),
        (old, "") => Some(format!("Remove {}", quote(old))),
        (old, new) => Some(format!("Replace {} with {}", quote(old), quote(new))),
    }
}

/// What `check --fix` would do.
pub(crate) fn certain_fixes(source: &Source) -> Vec<Edit> {
    crate::fix(source).map(|fixed| changed_lines(source.text(), fixed.text())).unwrap_or_default()
}

pub(crate) fn layout(source: &Source) -> Result<Vec<Edit>, Refusal> {
    Ok(changed_lines(source.text(), format(source)?.text()))
}

/// Lines that stay are not touched, so that an editor's cursor and marks stay with them.
fn changed_lines(old: &str, new: &str) -> Vec<Edit> {
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    let (mut edits, mut start) = (Vec::<Edit>::new(), 0);
    for operation in diff.ops() {
        let length: usize = operation.old_range().filter_map(|line| diff.old_slice(line)).map(str::len).sum();
        let span = Span::of(start..start + length);
        start += length;
        if operation.tag() != DiffTag::Equal {
            let lines: String = operation.new_range().filter_map(|line| diff.new_slice(line)).collect();
            edits.push(Edit::replace(span, lines));
        }
    }
    edits
}

//! The fixes that an editor can offer for a selection.

use crate::diagnostics::catalogue::{Text, Value, message};
use crate::diagnostics::{Diagnostic, Fix};
use crate::source::{Source, Span};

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
            let title = title(source.text(), fix)
                .unwrap_or_else(|| message!(FixOther, message = Value::Verbatim(diagnostic.message.clone())))
                .render(diagnostic.language);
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
fn title(text: &str, fix: &Fix) -> Option<Text> {
    let [edit] = &fix.edits[..] else { return None };
    match (text[edit.span].trim_ascii(), edit.text.trim_ascii()) {
        (old, new) if old == new || !old.is_ascii() => None,
        ("", new) => Some(message!(FixInsert, new)),
        (old, "") => Some(message!(FixRemove, old)),
        (old, new) => Some(message!(FixReplace, old, new)),
    }
}

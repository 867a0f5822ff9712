//! The fixes that an editor can offer for a selection.

use crate::diagnostics::catalogue::{Text, Value, message};
use crate::diagnostics::{Diagnostic, Fix};
use crate::source::{Source, Span};

/// A fix that an editor can offer in a menu.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QuickFix<'a> {
    /// A short description, such as "Insert `;`".
    pub title: String,
    /// The mistake that it corrects.
    pub diagnostic: &'a Diagnostic,
    /// The edits, and whether they are certain.
    pub fix: &'a Fix,
}

/// The fixes of the mistakes that touch a selection, or else of those on its lines. The certain ones come first.
pub fn quick_fixes<'a>(source: &Source, diagnostics: &'a [Diagnostic], selection: Span) -> Vec<QuickFix<'a>> {
    let touching = |place: Span| -> Vec<QuickFix> {
        let near = diagnostics.iter().filter(|it| it.span.start <= place.end && place.start <= it.span.end);
        near.filter_map(|diagnostic| {
            let fix = diagnostic.fix.as_ref()?;
            let title = title(source.text(), fix)
                .unwrap_or_else(|| message!(FixOther, message = Value::Verbatim(diagnostic.message.clone())))
                .render(diagnostic.language);
            Some(QuickFix { title, diagnostic, fix })
        })
        .collect()
    };
    let line_at = |offset| source.line(source.position(offset).line);
    let mut quick_fixes = touching(selection);
    if quick_fixes.is_empty() {
        quick_fixes = touching(line_at(selection.start).to(line_at(selection.end)));
    }
    quick_fixes.sort_by_key(|quick_fix| !quick_fix.fix.certain);
    quick_fixes
}

/// Describes a fix that makes one simple edit.
fn title(text: &str, fix: &Fix) -> Option<Text> {
    let [edit] = &fix.edits[..] else { return None };
    match (text[edit.span].trim_ascii(), edit.text.trim_ascii()) {
        (old, new) if old == new || !old.is_ascii() => None,
        ("", new) => Some(message!(FixInsert, new)),
        (old, "") => Some(message!(FixRemove, old)),
        (old, new) => Some(message!(FixReplace, old, new)),
    }
}

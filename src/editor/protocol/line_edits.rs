//! Changes to a whole file, as edits of the lines that differ: every certain fix, and the formatter's layout.

use std::time::Duration;

use similar::{DiffTag, TextDiff};

use crate::diagnostics::Edit;
use crate::fix::fix;
use crate::format::{FormatError, format};
use crate::source::{Source, Span};

/// After this time the diff is still correct, but may replace more lines than it needs to.
const DIFF_TIMEOUT: Duration = Duration::from_millis(200);

/// What `check --fix` would do.
pub(super) fn certain_fixes(source: &Source) -> Vec<Edit> {
    fix(source).map(|fixed| changed_lines(source.text(), fixed.text())).unwrap_or_default()
}

pub(super) fn formatting(source: &Source) -> Result<Vec<Edit>, FormatError> {
    Ok(changed_lines(source.text(), format(source)?.text()))
}

/// Lines that stay are not touched, so that an editor's cursor and marks stay with them.
fn changed_lines(old: &str, new: &str) -> Vec<Edit> {
    let diff = TextDiff::configure().timeout(DIFF_TIMEOUT).diff_lines(old, new);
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

//! Unified diffs, as `patch` and `git apply` read them.

use std::time::{Duration, Instant};

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, capture_diff_slices_deadline, group_diff_ops};

use super::escape::printable;

const CONTEXT_LINES: usize = 3;
/// After this the diff is still right, but may be longer than it need be.
const TIMEOUT: Duration = Duration::from_secs(5);

/// Those tools compare bytes, and only LF ends a line for them.
pub(crate) fn unified(name: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let [old, new] = [old, new].map(|text| text.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let changes = capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(Instant::now() + TIMEOUT));
    let mut diff = format!("--- {name}\n+++ {name}\n", name = heading(name)).into_bytes();
    for hunk in group_diff_ops(changes, CONTEXT_LINES) {
        diff.extend(format!("{}\n", UnifiedHunkHeader::new(&hunk)).bytes());
        for line in hunk.iter().flat_map(|change| change.iter_changes(&old, &new)) {
            diff.extend(line.tag().to_string().bytes());
            diff.extend(line.value());
            if !line.value().ends_with(b"\n") {
                diff.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    diff
}

/// A name ends at its first space unless a tab follows it. A name with special characters is written as a C string.
fn heading(name: &[u8]) -> String {
    let is_plain = |name: &&str| printable(name) == *name && name.trim() == *name && !name.contains(['"', '\\']);
    let escape = |&byte: &u8| match byte {
        b' '..=b'~' if !matches!(byte, b'"' | b'\\') => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    match str::from_utf8(name).ok().filter(is_plain) {
        Some(name) if name.contains(' ') => format!("{name}\t"),
        Some(name) => name.to_owned(),
        None => format!("\"{}\"", name.iter().map(escape).collect::<String>()),
    }
}

//! CSV that Excel opens properly.

use std::io::{self, Write};

use super::note::note;
use crate::grade::marks::Graded;
use crate::printing::escape::printable;

pub(super) const COLUMNS: [&str; 4] = ["submission", "score", "max_score", "note"];
/// Without it, Excel reads UTF-8 in a legacy code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(super) fn write(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    let mut rows = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::from(BYTE_ORDER_MARK));
    rows.write_record(COLUMNS)?;
    for graded in class {
        let (score, max_score) = (graded.score().to_string(), graded.max_score().to_string());
        rows.write_record([inert(&graded.name), score, max_score, inert(&note(graded))])?;
    }
    out.write_all(&rows.into_inner().map_err(|error| error.into_error())?)
}

/// Puts `'` before what could start a formula. Where decimals take a comma, Excel also starts a cell after `;`.
fn inert(text: &str) -> String {
    let guard = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    printable(text).split_inclusive(';').map(guard).collect()
}

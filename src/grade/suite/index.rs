//! `index.csv`, which says what each case of a stored suite tests.

use std::collections::BTreeMap;

use super::case::Case;
use crate::grade::marks::excerpt;
use crate::printing::words::quote;

const COLUMNS: [&str; 2] = ["case", "tests"];

pub(super) fn write(cases: &[Case]) -> csv::Result<Vec<u8>> {
    let mut rows = csv::Writer::from_writer(Vec::new());
    rows.write_record(COLUMNS)?;
    (1..).zip(cases).try_for_each(|(number, case)| rows.serialize((number, &case.tests)))?;
    rows.into_inner().map_err(|error| error.into_error().into())
}

/// What each case tests, by its number. A spreadsheet may have saved the file, with empty rows and a title.
pub(super) fn read(text: &str) -> Result<BTreeMap<usize, String>, String> {
    let heading = text.lines().find(|line| line.to_lowercase().contains(COLUMNS[0])).unwrap_or_default();
    // Where decimals take a comma, Excel saves its cells between semicolons.
    let delimiter = heading.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    let (mut columns, mut tests) = (None, BTreeMap::new());
    for row in reader.from_reader(text.as_bytes()).into_records() {
        let row = row.map_err(|error| error.to_string())?;
        let Some((case, what)) = columns else {
            let [case, what] = COLUMNS.map(|name| row.iter().position(|cell| cell.eq_ignore_ascii_case(name)));
            columns = case.zip(what);
            continue;
        };
        let [case, what] = [case, what].map(|column| row.get(column).unwrap_or_default());
        if !what.is_empty() {
            let line = row.position().map_or(0, csv::Position::line);
            let number =
                case.parse().map_err(|_| format!("line {line}: {} is not the number of a case", quote(case)))?;
            tests.insert(number, excerpt(what));
        }
    }
    if columns.is_none() && !text.trim().is_empty() {
        return Err("no row has the headings `case` and `tests`".to_owned());
    }
    Ok(tests)
}

#[test]
fn an_index_may_come_from_a_spreadsheet() {
    let tests = read("Lab 1, 2024\r\nTests;Case\r\n;\r\n  \r\ntab, blank; 2\r\n;3\r\n").unwrap();
    assert_eq!(tests, BTreeMap::from([(2, "tab, blank".to_owned())]));
    assert_eq!(read("case\n1\n").unwrap_err(), "no row has the headings `case` and `tests`");
}

//! An Excel workbook. Its marks are numbers, and so open rightly whatever the decimal sign is.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::note::note;
use super::spreadsheet::COLUMNS;
use crate::grade::marks::Graded;
use crate::printing::words::shorten;

/// Far below what a cell can hold.
const LONGEST_TEXT: usize = 2000;

pub(super) fn write(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    out.write_all(&workbook(class).map_err(io::Error::other)?)
}

fn workbook(class: &[Graded]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // The same marks give the same file.
    let created = rust_xlsxwriter::ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&rust_xlsxwriter::DocProperties::new().set_creation_datetime(&created));
    let sheet = workbook.add_worksheet().set_name("marks")?;
    sheet.write_row_with_format(0, 0, COLUMNS, &Format::new().set_bold())?;
    for (row, graded) in (1..).zip(class) {
        sheet.write_string(row, 0, shorten(&graded.name, LONGEST_TEXT))?;
        sheet.write_row(row, 1, [graded.score().as_f64(), graded.max_score().as_f64()])?;
        sheet.write_string(row, 3, shorten(&note(graded), LONGEST_TEXT))?;
    }
    sheet.set_freeze_panes(1, 0)?.autofit();
    workbook.save_to_buffer()
}

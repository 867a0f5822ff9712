//! Reads what a compiler printed.

use std::fmt;

use crate::lab::Stage;

/// The `LINE-COL` at the start of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub line: u32,
    pub column: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.line, self.column)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Token,
    TableEntry,
    Error(Place),
    Other,
}

/// One line, without the blanks at its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// Blank lines at the end are left out.
pub(super) fn lines(output: &str) -> impl Iterator<Item = Line<'_>> {
    let output = output.trim_start_matches('\u{feff}').trim_end();
    let line_end = if output.contains('\n') { '\n' } else { '\r' };
    output.split_terminator(line_end).zip(1..).map(|(text, number)| Line { number, text: text.trim_end() })
}

pub(super) fn first_error(output: &str) -> Option<Place> {
    lines(output).find_map(Line::error)
}

impl Line<'_> {
    pub fn error(self) -> Option<Place> {
        if let Kind::Error(place) = self.kind() { Some(place) } else { None }
    }

    /// Whether it is an error, or a part of what the stage is to produce.
    pub fn is_result_of(self, stage: Stage) -> bool {
        match self.kind() {
            Kind::Token => stage <= Stage::Parser,
            Kind::TableEntry => stage >= Stage::Scopes,
            Kind::Error(_) => true,
            Kind::Other => false,
        }
    }

    fn kind(self) -> Kind {
        match split_place(self.text) {
            Some((_, rest)) if is_token(rest.trim_start()) => Kind::Token,
            Some((place, _)) => Kind::Error(place),
            None if is_table_entry(self.text) => Kind::TableEntry,
            None => Kind::Other,
        }
    }
}

fn split_place(text: &str) -> Option<(Place, &str)> {
    let (line, rest) = text.trim_start().split_once('-')?;
    let (column, rest) = rest.split_once(':')?;
    Some((Place { line: line.parse().ok()?, column: column.trim_end().parse().ok()? }, rest))
}

/// A message such as `KW_THEN expected` is no token.
fn is_token(text: &str) -> bool {
    let Some(name) = ["TK_", "KW_", "SB_"].iter().find_map(|prefix| text.strip_prefix(prefix)) else { return false };
    let rest = name.trim_start_matches(|c: char| c.is_ascii_uppercase());
    rest.is_empty() || rest.starts_with('(') && rest.ends_with(')')
}

fn is_table_entry(text: &str) -> bool {
    let Some((first, rest)) = text.trim_start().split_once(' ') else { return false };
    // The parser's trace has `Program parsed!`; the table has its names in capitals.
    let is_trace = rest.trim_end_matches([' ', '.', '!']) == "parsed";
    ["Program", "Const", "Type", "Var", "Function", "Procedure", "Param"].contains(&first) && !is_trace
}

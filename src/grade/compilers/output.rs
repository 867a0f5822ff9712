//! Reads a compiler's output, and removes differences that do not affect the mark.

use std::borrow::Cow;

use super::echo::{has_echo, without_echo};
use super::position::{Position, find_position, split_position};
use super::table_entry::TableEntry;
use crate::lab::Stage;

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

pub(super) fn without_colour(output: &str) -> Cow<'_, str> {
    let Some((first, rest)) = output.split_once("\x1b[") else { return output.into() };
    let plain = |piece| str::trim_start_matches(piece, |c: char| c.is_ascii_digit() || c == ';').strip_prefix('m');
    let pieces = rest.split("\x1b[").flat_map(|piece| plain(piece).map_or(["\x1b[", piece], |text| ["", text]));
    [first].into_iter().chain(pieces).collect::<String>().into()
}

pub(super) struct Token<'a> {
    pub line: Line<'a>,
    /// `None` if it is not written as `LINE-COL:`.
    pub position: Option<Position>,
    /// In capitals, such as `TK_IDENT`.
    pub kind: Cow<'a, str>,
    value: &'a str,
}

impl Token<'_> {
    pub fn has_value_of(&self, other: &Self) -> bool {
        let [one, other] = [self.value, other.value];
        match &*self.kind {
            "TK_NUMBER" => {
                one.trim_start_matches('0') == other.trim_start_matches('0') && one.is_empty() == other.is_empty()
            }
            "TK_CHAR" => one == other || format!("'{one}'") == other || format!("'{other}'") == one,
            "TK_IDENT" => one.eq_ignore_ascii_case(other),
            _ => true,
        }
    }
}

pub(super) struct TableRow<'a> {
    pub line: Line<'a>,
    pub entry: TableEntry,
}

#[derive(Clone, Copy)]
pub(super) struct Error<'a> {
    pub line: Line<'a>,
    pub position: Position,
    pub message: &'a str,
}

/// The lines of an output that count, up to the first error.
#[derive(Default)]
pub(super) struct Transcript<'a> {
    pub tokens: Vec<Token<'a>>,
    pub table: Vec<TableRow<'a>>,
    pub error: Option<Error<'a>>,
    /// The first token, table row or error after that error.
    pub after_error: Option<Line<'a>>,
}

impl<'a> Transcript<'a> {
    pub fn of(output: &'a str, stage: Stage) -> Self {
        Self::read(output, stage, |text, _| text)
    }

    /// For a student's output, which may have a copy of the program mixed into it.
    pub fn of_program(output: &'a str, stage: Stage, program: &str, expected: &Transcript) -> Self {
        // A symbol table starts with `Program` too.
        let first_row = lines(output).find(|line| !line.text.is_empty()).and_then(|line| TableEntry::parse(line.text));
        let starts_with_table =
            expected.table.first().zip(first_row).is_some_and(|(row, it)| row.entry.words == it.words);
        if starts_with_table || !has_echo(output, program) {
            return Self::of(output, stage);
        }
        Self::read(output, stage, |text, tokens_so_far| {
            let next_token = expected.tokens.get(tokens_so_far).and_then(|token| token.position);
            let next = next_token.or(expected.error.map(|error| error.position));
            without_echo(text, program, next.map_or(0, |position| position.line))
        })
    }

    /// `clean` gets each line, and the number of tokens before it.
    fn read(output: &'a str, stage: Stage, clean: impl Fn(&'a str, usize) -> &'a str) -> Self {
        let mut transcript = Self::default();
        for line in lines(output) {
            let line = Line { text: clean(line.text, transcript.tokens.len()), ..line };
            let token = token(line);
            let error = if token.is_some() { None } else { error(line) };
            let token = token.filter(|token| stage <= Stage::Parser && token.kind != "TK_EOF");
            let entry = if stage >= Stage::Scopes { TableEntry::parse(line.text) } else { None };
            if transcript.error.is_none() {
                transcript.tokens.extend(token);
                transcript.table.extend(entry.map(|entry| TableRow { line, entry }));
                transcript.error = error;
            } else if token.is_some() || entry.is_some() || error.is_some() {
                transcript.after_error = Some(line);
                break;
            }
        }
        transcript
    }

    pub fn to_text(&self) -> String {
        let lines = self.tokens.iter().map(|token| token.line).chain(self.table.iter().map(|row| row.line));
        let error = self.error.map(|it| format!("{}-{}:{}", it.position.line, it.position.column, it.message));
        let after_error = self.after_error.map(|line| line.text.to_owned());
        lines.map(|line| line.text.to_owned()).chain(error).chain(after_error).map(|line| line + "\n").collect()
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty() && self.table.is_empty() && self.error.is_none()
    }
}

/// An error in another form: `LINE-COL:` anywhere in a line, or two numbers, either with a colon before any word
/// or in a line that has the word "error" in English or Vietnamese.
pub(super) fn error_in_any_form(output: &str) -> Option<Error<'_>> {
    lines(output).find_map(|line| {
        let from_position = find_position(line.text).map(|(start, _)| &line.text[start..]);
        if token(Line { text: from_position.unwrap_or(line.text), ..line }).is_some() {
            return None;
        }
        let position = from_position.and_then(split_position).map(|(position, _)| position);
        Some(Error { line, position: position.or_else(|| position_in_prose(line.text))?, message: line.text })
    })
}

fn position_in_prose(text: &str) -> Option<Position> {
    let mut numbers = numbers_in(text);
    let position = Position { line: numbers.next().filter(|&line| line > 0)?, column: numbers.next()? };
    let words = deunicode::deunicode(text).to_ascii_lowercase();
    let says_error = words.split(|c: char| !c.is_alphabetic()).any(|word| word == "error" || word == "loi");
    let starts_with_position = split_before_words(text).is_some_and(|(start, _)| numbers_in(start).count() == 2);
    (says_error || starts_with_position).then_some(position)
}

fn numbers_in(text: &str) -> impl Iterator<Item = i64> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse().ok())
}

/// Whether a line would be read as an error, or as a row that is not in `table`.
pub(super) fn is_misleading(text: &str, table: &[TableRow]) -> bool {
    let line = Line { number: 1, text };
    let is_error = token(line).is_none() && error(line).or_else(|| error_in_any_form(text)).is_some();
    let is_foreign = |entry: TableEntry| !table.iter().any(|row| row.entry.has_meaning_of(&entry));
    is_error || !table.is_empty() && TableEntry::parse(text).is_some_and(is_foreign)
}

/// Whether some line is not a token, and so may be an error message.
pub(super) fn has_other_text(output: &str) -> bool {
    lines(output).any(|line| !line.text.is_empty() && token(line).is_none())
}

fn error(line: Line) -> Option<Error> {
    split_position(line.text).map(|(position, message)| Error { line, position, message })
}

/// Splits a line before its first letter, if a colon comes just before that.
fn split_before_words(text: &str) -> Option<(&str, &str)> {
    Some(text.split_at(text.find(char::is_alphabetic)?)).filter(|(start, _)| start.trim_end().ends_with(':'))
}

/// A message such as `KW_THEN expected` is not a token.
fn token(line: Line) -> Option<Token> {
    let (start, label) = split_before_words(line.text)?;
    let (kind, value) = label.split_once(['(', '[']).map_or((label, ""), |(kind, value)| (kind.trim_end(), value));
    let kind: Cow<str> = if kind.contains(char::is_lowercase) { kind.to_ascii_uppercase().into() } else { kind.into() };
    let name = ["TK_", "KW_", "SB_"].iter().find_map(|prefix| kind.strip_prefix(prefix)).filter(|it| !it.is_empty())?;
    let position = split_position(start).filter(|(_, rest)| rest.is_empty()).map(|(position, _)| position);
    let value = value.strip_suffix([')', ']']).unwrap_or(value);
    name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_').then_some(Token { line, position, kind, value })
}

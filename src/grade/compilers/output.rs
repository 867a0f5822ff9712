//! Reads what a compiler printed, and takes off its dress.

use std::borrow::Cow;

use super::echo::Echo;
use crate::lab::Stage;

/// The `LINE-COL` at the start of a line. A student's may be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub line: i64,
    pub column: i64,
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

pub(super) fn without_colour(output: &str) -> Cow<'_, str> {
    let Some((first, rest)) = output.split_once("\x1b[") else { return output.into() };
    let plain = |piece| str::trim_start_matches(piece, |c: char| c.is_ascii_digit() || c == ';').strip_prefix('m');
    let pieces = rest.split("\x1b[").flat_map(|piece| plain(piece).map_or(["\x1b[", piece], |text| ["", text]));
    [first].into_iter().chain(pieces).collect::<String>().into()
}

pub(super) struct Token<'a> {
    pub line: Line<'a>,
    /// `None` if it is garbled.
    pub place: Option<Place>,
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

/// A line of the symbol table.
pub(super) struct Entry<'a> {
    pub line: Line<'a>,
    pub indent: usize,
    /// In capitals and without blanks, but for a character literal.
    pub words: String,
    pub offset: Option<i64>,
}

#[derive(Clone, Copy)]
pub(super) struct Error<'a> {
    pub line: Line<'a>,
    pub place: Place,
    pub message: &'a str,
}

/// The lines that are a stage's work, up to the first error.
#[derive(Default)]
pub(super) struct Transcript<'a> {
    pub tokens: Vec<Token<'a>>,
    pub table: Vec<Entry<'a>>,
    pub error: Option<Error<'a>>,
    /// The first such line after the error.
    pub surplus: Option<Line<'a>>,
}

impl<'a> Transcript<'a> {
    pub fn of(output: &'a str, stage: Stage) -> Self {
        Self::with_echo(output, stage, None)
    }

    pub fn with_echo(output: &'a str, stage: Stage, echo: Option<Echo>) -> Self {
        let mut transcript = Self::default();
        for line in lines(output) {
            let line = Line { text: echo.map_or(line.text, |it| it.strip(line.text, transcript.tokens.len())), ..line };
            let token = token(line);
            let error = error(line).filter(|_| token.is_none());
            let token = token.filter(|token| stage <= Stage::Parser && token.kind != "TK_EOF");
            let entry = (stage >= Stage::Scopes).then(|| entry(line)).flatten();
            if transcript.error.is_none() {
                transcript.tokens.extend(token);
                transcript.table.extend(entry);
                transcript.error = error;
            } else if token.is_some() || entry.is_some() || error.is_some() {
                transcript.surplus = Some(line);
                break;
            }
        }
        transcript
    }

    pub fn to_text(&self) -> String {
        let lines = self.tokens.iter().map(|token| token.line).chain(self.table.iter().map(|entry| entry.line));
        let error = self.error.map(|Error { place, message, .. }| format!("{}-{}:{message}", place.line, place.column));
        let surplus = self.surplus.map(|line| line.text.to_owned());
        lines.map(|line| line.text.to_owned()).chain(error).chain(surplus).map(|line| line + "\n").collect()
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty() && self.table.is_empty() && self.error.is_none()
    }
}

/// An error in any dress: `LINE-COL:` anywhere in a line, or two numbers, either with a colon before any word
/// or in a line that speaks of an error.
pub(super) fn error_in_any_form(output: &str) -> Option<Error<'_>> {
    lines(output).find_map(|line| {
        let from_place = find_place(line.text).map(|(start, _)| &line.text[start..]);
        if token(Line { text: from_place.unwrap_or(line.text), ..line }).is_some() {
            return None;
        }
        let spoken_of = || {
            let mut numbers = numbers_in(line.text);
            let place = Place { line: numbers.next().filter(|&line| line > 0)?, column: numbers.next()? };
            let words = deunicode::deunicode(line.text).to_ascii_lowercase();
            let is_named = words.split(|c: char| !c.is_alphabetic()).any(|word| word == "error" || word == "loi");
            (is_named || split_head(line.text).is_some_and(|(head, _)| numbers_in(head).count() == 2)).then_some(place)
        };
        let place = from_place.and_then(split_place);
        Some(Error { line, place: place.map(|(place, _)| place).or_else(spoken_of)?, message: line.text })
    })
}

fn numbers_in(text: &str) -> impl Iterator<Item = i64> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse().ok())
}

/// Whether a line would be read as an error, or as an entry that is not in `table`.
pub(super) fn is_misleading(text: &str, table: &[Entry]) -> bool {
    let line = Line { number: 1, text };
    let is_error = token(line).is_none() && error(line).or_else(|| error_in_any_form(text)).is_some();
    is_error || !table.is_empty() && entry(line).is_some_and(|it| table.iter().all(|due| due.words != it.words))
}

/// Whether a line is no token, and so may be a complaint.
pub(super) fn has_remark(output: &str) -> bool {
    lines(output).any(|line| !line.text.is_empty() && token(line).is_none())
}

/// Where the first `LINE-COL:` starts, and the digits of its line.
pub(super) fn find_place(text: &str) -> Option<(usize, &str)> {
    let is_digit = |c: char| c.is_ascii_digit();
    text.match_indices(':').find_map(|(colon, _)| {
        let line = text[..colon].strip_suffix(is_digit)?.trim_end_matches(is_digit).strip_suffix('-')?;
        let line = line.strip_suffix('-').unwrap_or(line);
        let start = line.strip_suffix(is_digit)?.trim_end_matches(is_digit).len();
        Some((start, &line[start..]))
    })
}

fn split_place(text: &str) -> Option<(Place, &str)> {
    let (place, rest) = text.split_once(':')?;
    let (line, column) = place.split_once('-')?;
    Some((Place { line: line.trim().parse().ok()?, column: column.trim().parse().ok()? }, rest.trim_start()))
}

fn error(line: Line) -> Option<Error> {
    split_place(line.text).map(|(place, message)| Error { line, place, message })
}

/// Splits a line before its first letter, if a colon comes just before that.
fn split_head(text: &str) -> Option<(&str, &str)> {
    Some(text.split_at(text.find(char::is_alphabetic)?)).filter(|(head, _)| head.trim_end().ends_with(':'))
}

/// A message such as `KW_THEN expected` is no token.
fn token(line: Line) -> Option<Token> {
    let (head, label) = split_head(line.text)?;
    let (kind, value) = label.split_once(['(', '[']).map_or((label, ""), |(kind, value)| (kind.trim_end(), value));
    let kind: Cow<str> = if kind.contains(char::is_lowercase) { kind.to_ascii_uppercase().into() } else { kind.into() };
    let name = ["TK_", "KW_", "SB_"].iter().find_map(|prefix| kind.strip_prefix(prefix)).filter(|it| !it.is_empty())?;
    let place = split_place(head).filter(|(_, rest)| rest.is_empty()).map(|(place, _)| place);
    let value = value.strip_suffix([')', ']']).unwrap_or(value);
    name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_').then_some(Token { line, place, kind, value })
}

fn entry(line: Line) -> Option<Entry> {
    let text = line.text.trim_start();
    let (noun, rest) = text.split_once(' ')?;
    // The parser's trace has `Program parsed!`.
    let is_trace = rest.trim_end_matches([' ', '.', '!']) == "parsed";
    if is_trace || !["Program", "Const", "Type", "Var", "Function", "Procedure", "Param"].contains(&noun) {
        return None;
    }
    let (text, offset) = text.split_once(" at offset ").map_or((text, None), |(text, it)| (text, it.parse().ok()));
    let text = text.split_once(" at address ").map_or(text, |(text, _)| text);
    let (names, literal) = text.split_at(text.find('\'').unwrap_or(text.len()));
    let words = names.split_whitespace().collect::<String>().to_ascii_uppercase() + literal;
    Some(Entry { line, indent: line.text.len() - line.text.trim_start().len(), words, offset })
}

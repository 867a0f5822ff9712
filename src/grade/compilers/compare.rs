//! Decides whether a compiler's output is the expected one.

use super::output::{Line, Place, first_error, lines};
use crate::grade::suite::{Case, reference_output};
use crate::lab::{Stage, Subroutines};
use crate::printing::words::shorten;
use crate::source::Source;

const LONGEST_LINE: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Match {
    /// Every line
    Exact,
    /// The tokens or the symbol table, and the place of the error
    Position,
    /// Only whether there is an error
    Verdict,
}

pub(super) struct Expectation<'a> {
    stage: Stage,
    matching: Match,
    lines: Vec<Line<'a>>,
    /// Where the error may be reported; empty if there is none.
    error_places: Vec<Place>,
}

impl<'a> Expectation<'a> {
    pub fn new(case: &'a Case, stage: Stage, matching: Match) -> Self {
        let mut expectation = Self { stage, matching, lines: Vec::new(), error_places: Vec::new() };
        expectation.lines = expectation.compared_lines(&case.expected).collect();
        if let Some(place) = first_error(&case.expected) {
            expectation.error_places.push(place);
            if let Some(source) = case.source().filter(|source| stage >= Stage::Types && is_type_error(source, place)) {
                expectation.error_places.extend(neighbours(&source, place));
            }
        }
        expectation
    }

    /// On a difference, says what it is.
    pub fn compare(&self, output: &str) -> Result<(), String> {
        if self.matching == Match::Verdict {
            return self.compare_verdicts(output);
        }
        let (mut expected, mut actual) = (self.lines.iter().copied(), self.compared_lines(output));
        loop {
            match (expected.next(), actual.next()) {
                (None, None) => return Ok(()),
                (Some(expected), Some(actual)) if self.agree(expected, actual) => {}
                (expected, Some(actual)) => {
                    let heading = format!("line {} of the output differs", actual.number);
                    return Err(difference(&heading, expected, Some(actual)));
                }
                (expected, None) => return Err(cut_short(output, expected)),
            }
        }
    }

    fn compared_lines<'t>(&self, text: &'t str) -> impl Iterator<Item = Line<'t>> + use<'t> {
        let (stage, matching) = (self.stage, self.matching);
        lines(text).filter(move |line| matching == Match::Exact || line.is_result_of(stage))
    }

    fn agree(&self, expected: Line, actual: Line) -> bool {
        let is_same_error = || match (expected.error(), actual.error()) {
            (Some(expected), Some(actual)) => expected == actual || self.error_places.contains(&actual),
            _ => false,
        };
        expected.text == actual.text || self.matching == Match::Position && is_same_error()
    }

    fn compare_verdicts(&self, output: &str) -> Result<(), String> {
        let is_error = |line: &Line| line.error().is_some();
        match (self.lines.iter().copied().find(is_error), lines(output).find(is_error)) {
            (None, Some(error)) => Err(difference("a valid program was rejected", None, Some(error))),
            (Some(error), None) => Err(difference("the error was not reported", Some(error), None)),
            // Silence is no verdict, or a program that does nothing would pass every valid case.
            (None, None) if lines(output).next().is_none() && !self.lines.is_empty() => {
                Err(cut_short(output, self.lines.first().copied()))
            }
            _ => Ok(()),
        }
    }
}

/// For an output that lacks the expected line. Its last line may be that one in a form that does not count.
fn cut_short(output: &str, expected: Option<Line>) -> String {
    let heading = match lines(output).last() {
        Some(last) => format!("a line is missing; the output ends with `{}`", shorten(last.text, LONGEST_LINE)),
        None => "nothing was printed".to_owned(),
    };
    difference(&heading, expected, None)
}

fn difference(heading: &str, expected: Option<Line>, actual: Option<Line>) -> String {
    let show = |line: Option<Line>| line.map_or("(no such line)".to_owned(), |line| shorten(line.text, LONGEST_LINE));
    format!("{heading}\nexpected: {}\nactual:   {}", show(expected), show(actual))
}

/// A type error is one that the stage before types does not find. That holds in any wording.
fn is_type_error(source: &Source, place: Place) -> bool {
    first_error(&reference_output(source, Stage::Scopes, Subroutines::Flat)) != Some(place)
}

/// The tokens just before and just after the one at `place`.
fn neighbours(source: &Source, place: Place) -> Vec<Place> {
    let place_of = |token: crate::Token| {
        let (line, column) = source.line_and_byte_column(token.span.start);
        Place { line, column }
    };
    let places: Vec<Place> = crate::tokens(source).map(place_of).collect();
    places.windows(3).find(|three| three[1] == place).map_or_else(Vec::new, |three| vec![three[0], three[2]])
}

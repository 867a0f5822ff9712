//! Compares what a compiler did on one program with what is expected.

use std::sync::Arc;

use super::differences;
use super::mismatch::{Difference, Mismatch, MismatchKind, Severity};
use super::observed::{AbnormalEnd, Execution, Observed};
use super::output::{self, Error, Transcript, lines};
use super::position::{Position, split_position};
use super::type_errors::type_error_positions;
use crate::grade::marks::excerpt;
use crate::grade::suite::{Lab, Sample};
use crate::lab::Stage;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Match {
    /// Every line
    Exact,
    /// The tokens or the symbol table, and the place of the error
    Position,
    /// Only whether there is an error
    Verdict,
}

/// One program, and the output that is expected for it.
pub(super) struct Expectation<'a> {
    pub sample: &'a Sample,
    pub program: Arc<str>,
    pub stage: Stage,
    pub matching: Match,
    transcript: Transcript<'a>,
    /// Where else the error may be reported.
    other_positions: Vec<Position>,
    /// Whether the expected error is one that the scanner finds.
    pub has_lexical_error: bool,
}

#[derive(Default)]
pub(super) struct Comparison {
    pub mismatches: Vec<Mismatch>,
    /// Where the compiler reported an error.
    pub reported_position: Option<Position>,
    /// Whether anything at all, in any form, suggests that the compiler found an error.
    pub may_have_rejected: bool,
}

impl<'a> Expectation<'a> {
    pub fn new(sample: &'a Sample, stage: Stage, matching: Match) -> Self {
        // In the code lab, a result is what the program prints, unless it is an error line alone.
        let is_error_line = |text| split_position(text).is_some_and(|(_, rest)| rest.starts_with(char::is_alphabetic));
        let is_program_output =
            stage == Stage::Code && (lines(&sample.expected).count() != 1 || !is_error_line(&sample.expected));
        let transcript =
            if is_program_output { Transcript::default() } else { Transcript::of(&sample.expected, stage) };
        let source = sample.source();
        let (mut other_positions, mut has_lexical_error) = (Vec::new(), false);
        if let (Some(source), Some(error)) = (&source, transcript.error) {
            let tokens = Lab::new(Stage::Scanner).result(source, "");
            has_lexical_error =
                Transcript::of(&tokens, Stage::Scanner).error.is_some_and(|it| it.position == error.position);
            if stage >= Stage::Types {
                other_positions = type_error_positions(source, error.position);
            }
        }
        let program = source.as_ref().map_or("", |source| source.text()).into();
        Self { sample, program, stage, matching, transcript, other_positions, has_lexical_error }
    }

    /// The program's error, if it has one.
    pub fn error(&self) -> Option<Error<'a>> {
        self.transcript.error
    }

    /// Whether such a line in the output would be mistaken for a part of the result.
    pub fn is_misled_by(&self, line: &str) -> bool {
        output::is_misleading(line, &self.transcript.table)
    }

    /// `is_proved_by_twin` says that the case has a valid and an invalid program. Accepting one and rejecting the other
    /// proves that the check is written, so other mismatches are then minor.
    pub fn compare(&self, observed: &Observed, is_proved_by_twin: bool) -> Comparison {
        let mut comparison = match self.matching {
            _ if self.stage == Stage::Code && self.error().is_none() => self.compare_code(observed),
            Match::Exact => self.compare_lines(&observed.output, MismatchKind::Other, "the output differs"),
            Match::Verdict => self.compare_verdicts(&observed.output),
            Match::Position => self.compare_transcripts(observed, is_proved_by_twin && observed.abnormal_end.is_none()),
        };
        // A compiler that crashes after it has written its code is not to blame for what the code prints.
        if let Some(end) = &observed.abnormal_end
            && (observed.execution.is_none() || comparison.mismatches.is_empty())
        {
            self.add_abnormal_end(&mut comparison, end, MismatchKind::AbnormalEnd);
        }
        comparison
    }

    /// A crash or a hang is the cause of any output that is missing. After all the right output, it is minor.
    fn add_abnormal_end(&self, comparison: &mut Comparison, end: &AbnormalEnd, kind: MismatchKind) {
        let mismatches = &mut comparison.mismatches;
        if let Some(at) = mismatches.iter().position(Mismatch::is_failure) {
            let mut failure = mismatches.swap_remove(at);
            if failure.is_cut_short() || self.stage == Stage::Code {
                (failure.kind, failure.cause) = (kind, end.cause.to_owned());
            }
            failure.message = format!("{}\n{}", end.detail, failure.message);
            *mismatches = vec![failure];
            return;
        }
        let is_lenient = self.matching == Match::Position;
        let lacks_message = is_lenient && self.error().is_some() && comparison.reported_position.is_none();
        let moment = if lacks_message { "just as it came to the error" } else { "after all the expected output" };
        let message = format!("{}, {moment}", end.detail);
        let mismatch = Mismatch::failure(kind, &format!("{} at the end", end.cause), message, None);
        mismatches.insert(0, if is_lenient { mismatch.with_severity(Severity::Minor) } else { mismatch });
    }

    fn compare_code(&self, observed: &Observed) -> Comparison {
        let Some(Execution { output, failure, .. }) = &observed.execution else {
            let said =
                lines(&observed.output).last().map_or("nothing".to_owned(), |it| format!("`{}`", excerpt(it.text)));
            let message = format!("no binary was written; the compiler said {said}");
            let mismatch = match Transcript::of(&output::without_colour(&observed.output), self.stage).error {
                Some(error) => {
                    let difference = Difference::new(lines(&self.sample.expected).next(), Some(error.line));
                    Mismatch { difference: Some(difference), ..rejection(error) }
                }
                None => Mismatch::failure(MismatchKind::Rejection, "writes no binary", message, None),
            };
            return Comparison { mismatches: vec![mismatch], ..Comparison::default() };
        };
        let mut comparison = self.compare_lines(output, MismatchKind::CodeOutput, "its code prints the wrong output");
        if let Some(failure) = failure {
            self.add_abnormal_end(&mut comparison, failure, MismatchKind::Other);
        }
        comparison
    }

    fn compare_lines(&self, output: &str, kind: MismatchKind, cause: &str) -> Comparison {
        let (mut expected, mut actual) = (lines(&self.sample.expected), lines(output));
        let mismatches = loop {
            match [expected.next(), actual.next()] {
                [None, None] => break Vec::new(),
                [Some(right), Some(line)] if right.text == line.text => {}
                differing => break vec![Mismatch::of_lines(kind, cause, differing, output)],
            }
        };
        Comparison { mismatches, ..Comparison::default() }
    }

    fn compare_verdicts(&self, output: &str) -> Comparison {
        let mismatches = match (self.error(), Transcript::of(output, self.stage).error) {
            (None, Some(error)) => vec![rejection(error)],
            (Some(error), None) => vec![missed_error(error)],
            // Otherwise a program that does nothing would pass every valid case.
            (None, None) if lines(output).next().is_none() => {
                return self.compare_lines(output, MismatchKind::Other, "prints nothing");
            }
            _ => Vec::new(),
        };
        Comparison { mismatches, ..Comparison::default() }
    }

    /// Both streams are without colour.
    fn read<'t>(&self, output: &'t str, errors: &'t str) -> Transcript<'t> {
        let mut actual = Transcript::of_program(output, self.stage, &self.program, &self.transcript);
        actual.error = actual.error.or_else(|| Transcript::of(errors, self.stage).error);
        // Other text may look like an error, so it is ignored beside the results for a valid program.
        if self.error().is_some() || actual.is_empty() {
            actual.error = actual.error.or_else(|| [output, errors].into_iter().find_map(output::error_in_any_form));
        }
        actual
    }

    /// The lines of an output that count, as the expected result for other compilers.
    pub fn result_from(&self, observed: &Observed) -> String {
        if let Some(execution) = &observed.execution {
            return execution.output.clone();
        }
        if self.matching == Match::Exact {
            return observed.output.clone();
        }
        let (output, errors) = (output::without_colour(&observed.output), output::without_colour(&observed.stderr));
        self.read(&output, &errors).to_text()
    }

    fn compare_transcripts(&self, observed: &Observed, is_proved_by_twin: bool) -> Comparison {
        let (output, errors) = (output::without_colour(&observed.output), output::without_colour(&observed.stderr));
        let (expected, actual) = (&self.transcript, self.read(&output, &errors));
        let stops_at_the_error = !expected.tokens.is_empty() && expected.tokens.len() == actual.tokens.len();
        let mut mismatches = match (expected.error, actual.error) {
            (None, Some(error)) => vec![rejection(error)],
            // It has found the error, and crashed while it printed the message.
            (Some(_), None) if observed.has_crashed() && stops_at_the_error => {
                self.compare_results(&actual, &output, false)
            }
            (Some(error), None) => vec![missed_error(error)],
            _ => self.compare_results(&actual, &output, is_proved_by_twin),
        };
        if let (Some(right), Some(error)) = (expected.error, actual.error) {
            if !self.other_positions.contains(&error.position)
                && let Some(misplaced) = differences::compare_positions(
                    (right.line, Some(right.position)),
                    (error.line, Some(error.position)),
                )
            {
                // Tokens or a twin show that it is the right error. Without either, only its line can.
                let is_same_error =
                    is_proved_by_twin || !actual.tokens.is_empty() || right.position.line == error.position.line;
                mismatches.push(if is_same_error { misplaced } else { misplaced.with_severity(Severity::Failure) });
            }
            if expected.after_error.is_none() && actual.after_error.is_some() {
                let lines = [None, actual.after_error];
                let goes_on = Mismatch::of_lines(MismatchKind::Other, "goes on after an error", lines, "");
                mismatches.push(goes_on.with_severity(Severity::Minor));
            }
        }
        let may_have_rejected =
            observed.exit_code != 0 || observed.has_crashed() || !errors.is_empty() || output::has_other_text(&output);
        Comparison { mismatches, reported_position: actual.error.map(|error| error.position), may_have_rejected }
    }

    /// The verdict is right. This compares the tokens or the table.
    fn compare_results(&self, actual: &Transcript, output: &str, is_proved_by_twin: bool) -> Vec<Mismatch> {
        let expected = &self.transcript;
        let mismatches = match self.stage {
            Stage::Parser if is_proved_by_twin => return self.compare_parser_tokens(actual, output),
            Stage::Scanner | Stage::Parser => return differences::compare_tokens(expected, actual, output),
            _ if expected.error.is_some() => [None, None],
            Stage::Frames if expected.table.len() == actual.table.len() => [
                differences::compare_offsets(&expected.table, &actual.table),
                differences::compare_tables(&expected.table, &actual.table, Severity::Minor, output),
            ],
            stage => {
                let severity =
                    if is_proved_by_twin && stage != Stage::Frames { Severity::Minor } else { Severity::Failure };
                [differences::compare_tables(&expected.table, &actual.table, severity, output), None]
            }
        };
        mismatches.into_iter().flatten().collect()
    }

    /// The tokens that a parser prints matter little, unless they show that it stopped at another error.
    fn compare_parser_tokens(&self, actual: &Transcript, output: &str) -> Vec<Mismatch> {
        let [right, reported] = [&self.transcript, actual].map(|it| it.error.map(|error| error.position));
        let stops_elsewhere = right != reported && !actual.tokens.is_empty();
        let mut mismatches = differences::compare_tokens(&self.transcript, actual, output);
        for mismatch in &mut mismatches {
            if mismatch.kind != MismatchKind::TokenSequence {
                mismatch.severity = Severity::Minor;
            } else if !stops_elsewhere {
                (mismatch.severity, mismatch.cause) = (Severity::Minor, "does not print every token once".to_owned());
            }
        }
        mismatches
    }
}

fn rejection(error: Error) -> Mismatch {
    let cause = format!("rejects valid programs with `{}`", without_details(error.message));
    let difference = Some(Difference::new(None, Some(error.line)));
    Mismatch::failure(MismatchKind::Rejection, &cause, "a valid program was rejected".to_owned(), difference)
}

/// A message without its numbers and up to a quoted name, since those change from case to case.
fn without_details(message: &str) -> String {
    let mut after_quotes = message.match_indices(['\'', '"', '`', '(', '[']).map(|(at, _)| at + 1);
    let name = after_quotes.find(|&at| message[at..].starts_with(char::is_alphabetic));
    let kept = message[..name.unwrap_or(message.len())].chars().filter(|c| !c.is_ascii_digit());
    kept.chain(name.map(|_| '…')).collect()
}

fn missed_error(error: Error) -> Mismatch {
    let (message, difference) = ("the error was not reported".to_owned(), Difference::new(Some(error.line), None));
    Mismatch::failure(MismatchKind::MissedError, "accepts faulty programs", message, Some(difference))
}

//! Decides whether a compiler's output is the expected one.

use std::sync::Arc;

use super::differences;
use super::echo::Echo;
use super::flaw::{Flaw, Weight};
use super::observed::{Mishap, Observed};
use super::output::{self, Error, Place, Transcript, lines};
use super::window::type_error_places;
use crate::grade::suite::Sample;
use crate::lab::Stage;

pub(super) const MISSED: &str = "accepts faulty programs";
pub(super) const WRONG_OUTPUT: &str = "its code prints the wrong output";
const REJECTED: &str = "a valid program was rejected";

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
    pub sample: &'a Sample,
    pub program: Arc<str>,
    stage: Stage,
    matching: Match,
    transcript: Transcript<'a>,
    /// Where else the error may be reported.
    other_places: Vec<Place>,
}

#[derive(Default)]
pub(super) struct Comparison {
    pub flaws: Vec<Flaw>,
    /// Where the compiler reported an error.
    pub error: Option<Place>,
    /// Whether anything at all, in whatever form, hints that the compiler found fault with the program.
    pub has_complained: bool,
}

impl<'a> Expectation<'a> {
    pub fn new(sample: &'a Sample, stage: Stage, matching: Match) -> Self {
        let transcript =
            if stage == Stage::Code { Transcript::default() } else { Transcript::of(&sample.expected, stage) };
        let source = sample.source();
        let other_places = match (&source, transcript.error) {
            (Some(source), Some(error)) if stage >= Stage::Types => type_error_places(source, error.place),
            _ => Vec::new(),
        };
        let program = source.as_ref().map_or("", |source| source.text()).into();
        Self { sample, program, stage, matching, transcript, other_places }
    }

    /// Where the program's error is, if it has one.
    pub fn error(&self) -> Option<Place> {
        self.transcript.error.map(|error| error.place)
    }

    /// Whether such a line in the output would be mistaken for a part of the result.
    pub fn is_misled_by(&self, line: &str) -> bool {
        output::is_misleading(line, &self.transcript.table)
    }

    /// With a twin, the two verdicts prove the lab's work, and the rest of the output weighs less.
    pub fn compare(&self, observed: &Observed, has_twin: bool) -> Comparison {
        let mut comparison = match self.matching {
            _ if self.stage == Stage::Code => self.compare_lines(&observed.output, WRONG_OUTPUT),
            Match::Exact => self.compare_lines(&observed.output, "the output differs"),
            Match::Verdict => self.compare_verdicts(&observed.output),
            Match::Position => self.compare_work(observed, has_twin && observed.mishap.is_none()),
        };
        if let Some(mishap) = &observed.mishap {
            self.add_mishap(&mut comparison, mishap);
        }
        comparison
    }

    /// A crash or a hang is the cause of what is missing, and only a slip after all that is due.
    fn add_mishap(&self, Comparison { flaws, error, .. }: &mut Comparison, Mishap { cause, detail }: &Mishap) {
        match flaws.iter().position(|flaw| flaw.weight == Weight::Failure) {
            Some(at) => {
                let mut failure = flaws.swap_remove(at);
                if failure.is_cut_short() || self.stage == Stage::Code {
                    failure.cause = (*cause).to_owned();
                }
                failure.heading = format!("{detail}\n{}", failure.heading);
                *flaws = vec![failure];
            }
            None => {
                let weight = if self.matching == Match::Position { Weight::Slip } else { Weight::Failure };
                let is_unsaid = self.matching == Match::Position && self.error().is_some() && error.is_none();
                let moment = if is_unsaid { " just as it came to the error" } else { "" };
                let (cause, heading) = (format!("{cause} at the end"), format!("{detail}{moment}"));
                flaws.insert(0, Flaw { weight, cause, heading, difference: None });
            }
        }
    }

    fn compare_lines(&self, output: &str, cause: &str) -> Comparison {
        let (mut expected, mut actual) = (lines(&self.sample.expected), lines(output));
        let pairs = std::iter::from_fn(|| Some((expected.next(), actual.next())).filter(|it| it.0.or(it.1).is_some()));
        let differing = pairs.filter(|(due, line)| due.map(|it| it.text) != line.map(|it| it.text)).take(1);
        let flaws = differing.map(|(due, line)| Flaw::between(Weight::Failure, cause, due, line, output)).collect();
        Comparison { flaws, ..Comparison::default() }
    }

    fn compare_verdicts(&self, output: &str) -> Comparison {
        let flaw = match (self.transcript.error, Transcript::of(output, self.stage).error) {
            (None, Some(error)) => Some(rejection(error)),
            (Some(error), None) => Some(miss(error)),
            // Silence is no verdict, or a program that does nothing would pass every valid case.
            (None, None) if lines(output).next().is_none() => self.compare_lines(output, "prints nothing").flaws.pop(),
            _ => None,
        };
        Comparison { flaws: flaw.into_iter().collect(), ..Comparison::default() }
    }

    /// Both streams are without colour.
    fn read<'t>(&self, output: &'t str, errors: &'t str) -> Transcript<'t> {
        let mut actual = Transcript::with_echo(output, self.stage, Echo::find(output, &self.program, &self.transcript));
        actual.error = actual.error.or_else(|| Transcript::of(errors, self.stage).error);
        // A remark may look like an error, so beside the results for a valid program it is taken for none.
        if self.error().is_some() || actual.is_empty() {
            actual.error = actual.error.or_else(|| [output, errors].into_iter().find_map(output::error_in_any_form));
        }
        actual
    }

    /// The lines of an output that count.
    pub fn undressed(&self, observed: &Observed) -> String {
        if self.stage == Stage::Code || self.matching == Match::Exact {
            return observed.output.clone();
        }
        let (output, errors) = (output::without_colour(&observed.output), output::without_colour(&observed.errors));
        self.read(&output, &errors).to_text()
    }

    fn compare_work(&self, observed: &Observed, has_twin: bool) -> Comparison {
        let (output, errors) = (output::without_colour(&observed.output), output::without_colour(&observed.errors));
        let (expected, actual) = (&self.transcript, self.read(&output, &errors));
        let stops_at_the_error = !expected.tokens.is_empty() && expected.tokens.len() == actual.tokens.len();
        let mut flaws = match (expected.error, actual.error) {
            (None, Some(error)) => vec![rejection(error)],
            // It has come to the fault, and fallen over its own message.
            (Some(_), None) if observed.has_crashed() && stops_at_the_error => {
                self.compare_results(&actual, &output, false)
            }
            (Some(error), None) => vec![miss(error)],
            _ => self.compare_results(&actual, &output, has_twin),
        };
        if let (Some(due), Some(error)) = (expected.error, actual.error) {
            let is_misplaced = !self.other_places.contains(&error.place);
            let misplaced = differences::of_places((due.line, Some(due.place)), (error.line, Some(error.place)));
            // Tokens or a twin show that it is the right error. Without either, only its line can.
            let is_same_error = has_twin || !actual.tokens.is_empty() || due.place.line == error.place.line;
            let weight = if is_same_error { Weight::Slip } else { Weight::Failure };
            flaws.extend(misplaced.filter(|_| is_misplaced).map(|flaw| Flaw { weight, ..flaw }));
            let surplus = actual.surplus.filter(|_| expected.surplus.is_none());
            flaws.extend(surplus.map(|it| Flaw::between(Weight::Slip, "goes on after an error", None, Some(it), "")));
        }
        let has_complained =
            observed.exit_code != 0 || observed.has_crashed() || !errors.is_empty() || output::has_remark(&output);
        Comparison { flaws, error: actual.error.map(|error| error.place), has_complained }
    }

    fn compare_results(&self, actual: &Transcript, output: &str, has_twin: bool) -> Vec<Flaw> {
        let expected = &self.transcript;
        match self.stage {
            Stage::Parser if has_twin && actual.tokens.is_empty() && !expected.tokens.is_empty() => {
                vec![Flaw::between(Weight::Slip, "prints no tokens", Some(expected.tokens[0].line), None, output)]
            }
            Stage::Scanner | Stage::Parser => differences::of_tokens(expected, actual, output),
            _ if expected.error.is_some() => Vec::new(),
            Stage::Frames if expected.table.len() == actual.table.len() => {
                let offsets = differences::of_offsets(&expected.table, &actual.table);
                offsets
                    .into_iter()
                    .chain(differences::of_tables(&expected.table, &actual.table, Weight::Slip, output))
                    .collect()
            }
            stage => {
                let weight = if has_twin && stage != Stage::Frames { Weight::Slip } else { Weight::Failure };
                differences::of_tables(&expected.table, &actual.table, weight, output)
            }
        }
    }
}

fn rejection(error: Error) -> Flaw {
    let words = lasting_words(error.message);
    Flaw::new(Weight::Failure, &format!("rejects valid programs with `{words}`"), REJECTED, None, Some(error.line))
}

/// A message without its numbers and up to a quoted name, since those change from case to case.
fn lasting_words(message: &str) -> String {
    let mut after_quotes = message.match_indices(['\'', '"', '`', '(', '[']).map(|(at, _)| at + 1);
    let name = after_quotes.find(|&at| message[at..].starts_with(char::is_alphabetic));
    let kept = message[..name.unwrap_or(message.len())].chars().filter(|c| !c.is_ascii_digit());
    kept.chain(name.map(|_| '…')).collect()
}

fn miss(error: Error) -> Flaw {
    Flaw::new(Weight::Failure, MISSED, "the error was not reported", Some(error.line), None)
}

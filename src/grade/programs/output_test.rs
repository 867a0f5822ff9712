//! Runs a program on a test's input, and says where its output first differs.

use serde::Deserialize;

use crate::diagnostics::{Code, Diagnostic};
use crate::execution::{Executable, RunError};
use crate::grade::points::Points;
use crate::grade::runner::SPARE_OUTPUT;
use crate::machine::Limits;
use crate::printing::words::{counted, shorten};
use crate::source::Source;

/// In words: 100,000 calls of a routine with 160 variables.
const STACK: usize = 16 << 20;
const INPUT_LINES_SHOWN: usize = 10;
/// In characters.
const LONGEST_LINE: usize = 100;

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Comparison {
    /// Blanks at the end of a line, and empty lines at the end, do not count.
    #[default]
    Lines,
    /// Any white space is as good as any other.
    Words,
    Exact,
}

#[derive(Debug)]
pub(super) struct Test {
    pub title: String,
    pub points: Points,
    /// An index into the expected files, if the rubric gave one.
    pub file: Option<usize>,
    pub input: String,
    pub expected: Vec<u8>,
    pub comparison: Comparison,
    pub max_steps: u64,
    pub is_hidden: bool,
}

impl Test {
    pub fn limits(&self) -> Limits {
        Limits::default().with_steps(self.max_steps).with_stack(STACK).with_output(self.expected.len() + SPARE_OUTPUT)
    }

    /// The feedback on a hidden test has no value in it, since any could give its input away.
    pub fn check(&self, program: &Executable, source: &Source) -> Result<(), String> {
        let run = program.run(self.input.as_bytes(), self.limits());
        let (heading, details) = match (run.error, self.comparison.difference(&self.expected, &run.output)) {
            (None, None) => return Ok(()),
            (Some(error), _) if self.is_hidden => {
                let code = error.diagnostic.code;
                return Err(format!("run-time error {code} on a hidden input: {}", code.title()));
            }
            (None, Some(_)) if self.is_hidden => return Err("wrong output on a hidden input".to_owned()),
            (Some(error), _) => (format!("run-time error: {}", error.diagnostic.message), render_error(error, source)),
            (None, Some(difference)) => difference,
        };
        Err(format!("{heading}\ninput:    {}\n{}", self.shown_input(), details.trim_end()))
    }

    fn shown_input(&self) -> String {
        let mut lines = self.input.lines().map(|line| shorten(&line.replace('\t', " "), LONGEST_LINE));
        let mut shown: Vec<String> = lines.by_ref().take(INPUT_LINES_SHOWN).collect();
        shown.extend(
            Some(lines.count()).filter(|&more| more > 0).map(|more| format!("… {}", counted(more, "more line"))),
        );
        if shown.is_empty() { "(none)".to_owned() } else { shown.join("\n          ") }
    }
}

/// The advice on a limit names options of `kplc run`, which a student cannot give to a test.
fn render_error(error: RunError, source: &Source) -> String {
    let help = error.diagnostic.help.filter(|help| error.diagnostic.code == Code::BAD_INDEX || !help.contains("--"));
    let error = RunError { diagnostic: Diagnostic { help, ..error.diagnostic }, ..error };
    error.render(source.name(), Some(source), false).unwrap_or_default()
}

impl Comparison {
    fn pieces(self, output: &[u8]) -> Vec<&[u8]> {
        match self {
            Self::Lines => {
                let text = Some(output.trim_ascii_end()).filter(|text| !text.is_empty());
                text.iter().flat_map(|text| text.split(|&byte| byte == b'\n')).map(<[u8]>::trim_ascii_end).collect()
            }
            Self::Words => output.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect(),
            Self::Exact => output.split_inclusive(|&byte| byte == b'\n').collect(),
        }
    }

    /// A heading, and the two pieces that differ first.
    fn difference(self, expected: &[u8], actual: &[u8]) -> Option<(String, String)> {
        let (expected, actual) = (self.pieces(expected), self.pieces(actual));
        let at = (0..expected.len().max(actual.len())).find(|&at| expected.get(at) != actual.get(at))?;
        let unit = if matches!(self, Self::Words) { "word" } else { "line" };
        let [wanted, found] = [&expected, &actual].map(|pieces| pieces.get(at).map(|it| String::from_utf8_lossy(it)));
        let [wanted, found] = [wanted.as_deref(), found.as_deref()];
        let pairs = wanted.unwrap_or_default().chars().zip(found.unwrap_or_default().chars());
        let alike = pairs.take_while(|(one, other)| one == other).count();
        // A long line is shown from a little before the difference.
        let skipped = if alike < LONGEST_LINE { 0 } else { alike - LONGEST_LINE / 2 };
        let show = |piece: Option<&str>| match piece {
            None => format!("(no such {unit})"),
            Some("") => "(an empty line)".to_owned(),
            Some(text) => {
                let rest: String = text.chars().skip(skipped).collect();
                [if skipped > 0 { "…" } else { "" }, &shorten(&rest, LONGEST_LINE)].concat()
            }
        };
        let heading = match actual.len() {
            0 => "nothing was printed".to_owned(),
            _ => format!("{unit} {} of the output differs", at + 1),
        };
        Some((heading, format!("expected: {}\nactual:   {}", show(wanted), show(found))))
    }
}

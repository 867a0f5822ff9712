//! One way in which a compiler's output differs from the expected output.

use super::output::{Line, lines};
use crate::grade::marks::excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Severity {
    /// The case is lost.
    Failure,
    /// What the case tests is done, in spite of it. One such fault usually appears in many cases.
    Minor,
    /// It costs nothing, since it is not the work of this lab or since the teacher has excused it.
    Advice,
}

/// What the rules for marks and reviews need to know of a mismatch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MismatchKind {
    /// An invalid program was accepted.
    MissedError,
    /// A valid program was rejected, or got no code.
    Rejection,
    /// The compiler crashed, hung or printed without end.
    AbnormalEnd,
    /// A line or a column.
    Position,
    /// A token is printed as another kind.
    TokenName,
    /// The text of a name, a number or a character.
    TokenText,
    /// Tokens are missing, or there are too many.
    TokenSequence,
    /// The generated code printed something else.
    CodeOutput,
    Other,
}

pub(super) struct Mismatch {
    pub kind: MismatchKind,
    pub severity: Severity,
    /// Says what the compiler does wrong, in the same words for every case that one fault affects.
    pub cause: String,
    /// Says what happened in this case. Its first line can stand alone.
    pub message: String,
    pub difference: Option<Difference>,
}

/// The first lines that differ. `None` where an output has no such line.
pub(super) struct Difference {
    expected: Option<String>,
    actual: Option<String>,
}

impl Difference {
    pub fn new(expected: Option<Line>, actual: Option<Line>) -> Self {
        let [expected, actual] = [expected, actual].map(|line| line.map(|line| excerpt(line.text)));
        Self { expected, actual }
    }

    /// The expected line and the actual one.
    pub fn sides(&self) -> [&str; 2] {
        [&self.expected, &self.actual].map(|line| line.as_deref().unwrap_or("(no such line)"))
    }
}

impl Mismatch {
    pub fn failure(kind: MismatchKind, cause: &str, message: String, difference: Option<Difference>) -> Self {
        Self { kind, severity: Severity::Failure, cause: excerpt(cause), message, difference }
    }

    /// `output` is all that was printed. If the actual line is missing, the message quotes the last line of that,
    /// which may be the expected line in a form that does not count.
    pub fn of_lines(kind: MismatchKind, cause: &str, [expected, actual]: [Option<Line>; 2], output: &str) -> Self {
        let message = match (actual, lines(output).last()) {
            (Some(actual), _) => format!("line {} of the output differs", actual.number),
            (None, Some(last)) => format!("a line is missing; the output ends with `{}`", excerpt(last.text)),
            (None, None) => "nothing was printed".to_owned(),
        };
        Self::failure(kind, cause, message, Some(Difference::new(expected, actual)))
    }

    pub fn minor(kind: MismatchKind, cause: &str, expected: Line, actual: Line) -> Self {
        Self::of_lines(kind, cause, [Some(expected), Some(actual)], "").with_severity(Severity::Minor)
    }

    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub fn is_failure(&self) -> bool {
        self.severity == Severity::Failure
    }

    /// Whether the output only lacks something at its end, as after a crash.
    pub fn is_cut_short(&self) -> bool {
        self.difference.as_ref().is_some_and(|difference| difference.actual.is_none())
    }

    pub fn detail(&self) -> String {
        match self.difference.as_ref().map(Difference::sides) {
            Some([expected, actual]) => format!("{}\nexpected: {expected}\nactual:   {actual}", self.message),
            None => self.message.clone(),
        }
    }
}

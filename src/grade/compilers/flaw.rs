//! One thing that is wrong with a compiler's output.

use super::output::{Line, lines};
use crate::grade::marks::excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Weight {
    /// The case's own work is not done.
    Failure,
    /// The work shows in spite of it. One such fault tends to run through many cases.
    Slip,
    /// It lies outside the lab's work, and costs nothing.
    Remark,
}

pub(super) struct Flaw {
    pub weight: Weight,
    /// The same for every case that one fault spoils.
    pub cause: String,
    /// Its first line can stand alone.
    pub heading: String,
    pub difference: Option<Difference>,
}

/// The first lines that differ. `None` where an output has no such line.
pub(super) struct Difference {
    pub expected: Option<String>,
    pub actual: Option<String>,
}

impl Difference {
    /// The expected line and the actual one.
    pub fn sides(&self) -> [&str; 2] {
        [&self.expected, &self.actual].map(|line| line.as_deref().unwrap_or("(no such line)"))
    }
}

impl Flaw {
    pub fn new(weight: Weight, cause: &str, heading: &str, expected: Option<Line>, actual: Option<Line>) -> Self {
        let [expected, actual] = [expected, actual].map(|line| line.map(|line| excerpt(line.text)));
        let difference = Some(Difference { expected, actual });
        Self { weight, cause: excerpt(cause), heading: heading.to_owned(), difference }
    }

    /// `output` is all that was printed. Where a line is missing, its last may be that one in a form that does not count.
    pub fn between(weight: Weight, cause: &str, expected: Option<Line>, actual: Option<Line>, output: &str) -> Self {
        let heading = match (actual, lines(output).last()) {
            (Some(actual), _) => format!("line {} of the output differs", actual.number),
            (None, Some(last)) => format!("a line is missing; the output ends with `{}`", excerpt(last.text)),
            (None, None) => "nothing was printed".to_owned(),
        };
        Self::new(weight, cause, &heading, expected, actual)
    }

    pub fn slip(cause: &str, expected: Line, actual: Line) -> Self {
        Self::between(Weight::Slip, cause, Some(expected), Some(actual), "")
    }

    /// Whether the output only lacks something at its end, as after a crash.
    pub fn is_cut_short(&self) -> bool {
        self.difference.as_ref().is_some_and(|difference| difference.actual.is_none())
    }

    pub fn detail(&self) -> String {
        match self.difference.as_ref().map(Difference::sides) {
            Some([expected, actual]) => format!("{}\nexpected: {expected}\nactual:   {actual}", self.heading),
            None => self.heading.clone(),
        }
    }
}

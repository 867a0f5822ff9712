//! What grading yields, whatever was graded.

use std::fmt;
use std::iter::Sum;
use std::sync::Arc;

use serde::{Deserialize, Serialize, Serializer};

use super::review::Review;
use crate::printing::words::shorten;

/// Points are given and shown in hundredths, but kept finer, so that scaled marks still add up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Points(i64);

const UNITS_IN_A_POINT: i64 = 1_000_000_000;

impl Points {
    pub const ZERO: Self = Self(0);

    pub const fn whole(points: i64) -> Self {
        Self(points * UNITS_IN_A_POINT)
    }

    pub fn times(self, factor: i64) -> Self {
        Self(self.0.saturating_mul(factor))
    }

    /// These points times `part / whole`, where `whole` is not 0.
    pub fn share(self, part: Self, whole: Self) -> Self {
        Self((i128::from(self.0) * i128::from(part.0) / i128::from(whole.0)) as i64)
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64 / UNITS_IN_A_POINT as f64
    }

    fn rounded(self, decimals: u32) -> Self {
        let step = UNITS_IN_A_POINT / 10_i64.pow(decimals);
        Self((self.0 + step / 2).div_euclid(step) * step)
    }
}

impl TryFrom<f64> for Points {
    type Error = &'static str;

    fn try_from(points: f64) -> Result<Self, Self::Error> {
        let rounded = Self(UNITS_IN_A_POINT / 100).times((points * 100.0).round() as i64);
        if (0.0..=10_000.0).contains(&points) && rounded.as_f64() == points {
            Ok(rounded)
        } else {
            Err("points run from 0 to 10000, with at most two decimals")
        }
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        Self(points.map(|points| points.0).sum())
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rounded(2).as_f64().fmt(f)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.rounded(6) {
            Self(units) if units % UNITS_IN_A_POINT == 0 => serializer.serialize_i64(units / UNITS_IN_A_POINT),
            points => serializer.serialize_f64(points.as_f64()),
        }
    }
}

/// A line of a student's, as feedback shows it: short, and safe for a terminal.
pub(super) fn excerpt(line: &str) -> String {
    const LONGEST_LINE: usize = 200;
    shorten(line.trim_end(), LONGEST_LINE)
}

/// The feedback on a case that a submission's problem kept it from.
pub(super) const NOT_RUN: &str = "not run";

/// The outcome of one case of a suite, or of one line of a rubric.
#[derive(Debug)]
pub(crate) struct Mark {
    pub name: String,
    pub score: Points,
    pub max_score: Points,
    /// Why points were lost, or else advice. Safe for a terminal; the first line can stand alone.
    pub feedback: String,
    /// The program that a compiler failed on.
    pub program: Option<Arc<str>>,
    /// What is wrong, in words that all the marks lost to one fault share.
    pub cause: Option<String>,
    /// The topic that it shares with other marks.
    pub topic: Option<&'static str>,
}

impl Mark {
    /// All of the points, or none and the reason.
    pub fn new(name: String, max_score: Points, outcome: Result<(), String>) -> Self {
        let score = if outcome.is_ok() { max_score } else { Points::ZERO };
        Self {
            name,
            score,
            max_score,
            feedback: outcome.err().unwrap_or_default(),
            program: None,
            cause: None,
            topic: None,
        }
    }

    pub fn loss(&self) -> Points {
        [self.max_score, self.score.times(-1)].into_iter().sum()
    }

    pub fn has_passed(&self) -> bool {
        self.score == self.max_score
    }
}

/// What the grader chose for a submission, such as the folder that it built.
#[derive(Debug)]
pub(crate) struct Choice {
    /// One line, safe for a terminal.
    pub text: String,
    /// Whether the teacher might have chosen otherwise.
    pub is_doubtful: bool,
}

impl Choice {
    pub fn plain(text: String) -> Self {
        Self { text, is_doubtful: false }
    }

    pub fn doubtful(text: String) -> Self {
        Self { text, is_doubtful: true }
    }
}

/// One student's marks. Everyone in a class has the same ones, in the same order.
#[derive(Debug)]
pub(crate) struct Graded {
    pub name: String,
    /// What kept the submission from being graded in full. Safe for a terminal; the first line can stand alone.
    pub problem: Option<String>,
    pub choices: Vec<Choice>,
    /// Empty if the mark can be used as it is.
    pub review: Vec<Review>,
    pub marks: Vec<Mark>,
}

impl Graded {
    pub fn new(name: String, problem: Option<String>, marks: Vec<Mark>) -> Self {
        Self { name, problem, choices: Vec::new(), review: Vec::new(), marks }
    }

    /// Makes full marks worth `total`, unless they are worth nothing.
    pub fn scale_to(&mut self, total: Points) {
        let full: Points = self.marks.iter().map(|mark| mark.max_score).sum();
        for mark in self.marks.iter_mut().filter(|_| full != Points::ZERO) {
            (mark.score, mark.max_score) = (mark.score.share(total, full), mark.max_score.share(total, full));
        }
    }

    pub fn score(&self) -> Points {
        self.marks.iter().map(|mark| mark.score).sum::<Points>().rounded(2)
    }

    pub fn max_score(&self) -> Points {
        self.marks.iter().map(|mark| mark.max_score).sum::<Points>().rounded(2)
    }

    pub fn choice_lines(&self) -> impl Iterator<Item = &str> {
        self.choices.iter().map(|choice| &*choice.text)
    }

    /// A line for each reason to review the mark.
    pub fn review_lines(&self) -> impl Iterator<Item = String> {
        self.review.iter().map(|review| format!("review: {}. {}", review.reason, review.next_step))
    }

    pub fn failures(&self) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(|mark| !mark.has_passed())
    }
}

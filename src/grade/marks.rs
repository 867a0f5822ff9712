//! What grading yields, whatever was graded.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;

use super::points::Points;
use super::review::Review;
use crate::printing::words::shorten;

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
    pub evidence: Option<Evidence>,
    /// What is wrong, in words that all the marks lost to one fault share.
    pub cause: Option<String>,
    /// The topic that it shares with other marks.
    pub topic: Option<&'static str>,
    /// The part of the lab in whose subtotal it counts.
    pub part: Option<&'static str>,
}

/// The program that a compiler failed on.
#[derive(Debug)]
pub(crate) struct Evidence {
    /// Describes this program, which may be the twin of the one that the mark is named after.
    pub title: String,
    pub program: Arc<str>,
    /// The code that the compiler generated for it.
    pub listing: Option<String>,
    pub location: Option<Location>,
}

/// Where in its own source a compiler crashed or hung.
#[derive(Debug)]
pub(crate) struct Location {
    /// Such as `parser.c:212 in compileFactor`.
    pub place: String,
    pub explanation: String,
}

#[derive(Serialize)]
pub(crate) struct Subtotal {
    pub name: &'static str,
    pub score: Points,
    pub max_score: Points,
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
            evidence: None,
            cause: None,
            topic: None,
            part: None,
        }
    }

    pub fn loss(&self) -> Points {
        self.max_score - self.score
    }

    /// What to call it where its program is shown.
    pub fn title(&self) -> &str {
        self.evidence.as_ref().map_or(&self.name, |evidence| &evidence.title)
    }

    pub fn location(&self) -> Option<&Location> {
        self.evidence.as_ref()?.location.as_ref()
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
        if full == Points::ZERO {
            return;
        }
        for mark in &mut self.marks {
            (mark.score, mark.max_score) = (mark.score.share(total, full), mark.max_score.share(total, full));
        }
    }

    pub fn score(&self) -> Points {
        self.marks.iter().map(|mark| mark.score).sum::<Points>().rounded(2)
    }

    pub fn max_score(&self) -> Points {
        self.marks.iter().map(|mark| mark.max_score).sum::<Points>().rounded(2)
    }

    /// Empty unless the marks belong to several parts.
    pub fn subtotals(&self) -> Vec<Subtotal> {
        let parts: BTreeSet<&str> = self.marks.iter().filter_map(|mark| mark.part).collect();
        let subtotal = |name| {
            let marks = || self.marks.iter().filter(|mark| mark.part == Some(name));
            let (score, max_score) =
                (marks().map(|it| it.score).sum::<Points>(), marks().map(|it| it.max_score).sum::<Points>());
            Subtotal { name, score: score.rounded(2), max_score: max_score.rounded(2) }
        };
        if parts.len() > 1 { parts.into_iter().map(subtotal).collect() } else { Vec::new() }
    }

    /// Such as `day 2: 30/30, day 3: 4/32`.
    pub fn subtotal_line(&self) -> Option<String> {
        let parts: Vec<_> =
            self.subtotals().iter().map(|it| format!("{}: {}/{}", it.name, it.score, it.max_score)).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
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

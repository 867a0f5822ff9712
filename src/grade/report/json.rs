//! Our own JSON document, and Gradescope's.

use std::io::{self, Write};

use serde::Serialize;

use super::feedback::explanation;
use crate::grade::marks::{Graded, Mark, Subtotal};
use crate::grade::points::Points;
use crate::grade::review::Review;
use crate::printing::json::write_document;

/// Has the fields of a test in Gradescope's results.json, and serves both documents.
#[derive(Serialize)]
struct Test<'a> {
    name: &'a str,
    score: Points,
    max_score: Points,
    status: &'static str,
    output: String,
}

fn tests(graded: &Graded) -> Vec<Test<'_>> {
    let status = |mark: &Mark| if mark.has_passed() { "passed" } else { "failed" };
    let marks = graded.marks.iter();
    marks
        .map(|mark| Test {
            name: &mark.name,
            score: mark.score,
            max_score: mark.max_score,
            status: status(mark),
            output: explanation(mark),
        })
        .collect()
}

pub(super) fn write(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    #[derive(Serialize)]
    struct Class<'a> {
        submissions: Vec<Submission<'a>>,
    }
    #[derive(Serialize)]
    struct Submission<'a> {
        submission: &'a str,
        score: Points,
        max_score: Points,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        subtotals: Vec<Subtotal>,
        problem: Option<&'a str>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        choices: Vec<&'a str>,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        review: &'a [Review],
        tests: Vec<Test<'a>>,
    }
    let submissions = class.iter().map(|graded| Submission {
        submission: &graded.name,
        score: graded.score(),
        max_score: graded.max_score(),
        subtotals: graded.subtotals(),
        problem: graded.problem.as_deref(),
        choices: graded.choice_lines().collect(),
        review: &graded.review,
        tests: tests(graded),
    });
    write_document(out, Class { submissions: submissions.collect() })
}

pub(super) fn write_gradescope(out: &mut dyn Write, graded: &Graded) -> io::Result<()> {
    /// Keeps a student's text from being read as HTML.
    const PLAIN: &str = "text";
    let notes = graded.choice_lines().chain(graded.problem.as_deref()).map(str::to_owned);
    let results = serde_json::json!({
        "score": graded.score(),
        "output": graded.subtotal_line().into_iter().chain(graded.review_lines()).chain(notes).collect::<Vec<_>>().join("\n"),
        "output_format": PLAIN,
        "test_output_format": PLAIN,
        "test_name_format": PLAIN,
        "tests": tests(graded),
    });
    writeln!(out, "{results}")
}

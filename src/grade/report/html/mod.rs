//! One page that needs no other file: the spread of marks, students by topic, and each one's feedback.

use std::io::{self, Write};

use minijinja::value::Serde;
use serde::Serialize;

use super::causes::{groups, review_first, shared_causes};
use super::feedback;
use super::note::note;
use crate::grade::excuse::excuse_name;
use crate::grade::marks::{Graded, Mark};
use crate::grade::points::Points;
use crate::grade::review::Review;
use crate::printing::escape::printable;

const BANDS: usize = 10;

#[derive(Serialize)]
struct Page {
    style: &'static str,
    script: &'static str,
    max_score: String,
    median: String,
    with_full_marks: usize,
    with_problems: usize,
    to_review: usize,
    bands: Vec<Band>,
    shared_causes: Vec<SharedCause>,
    topics: Vec<Topic>,
    students: Vec<Student>,
}

/// A tenth of the range of marks.
#[derive(Serialize)]
struct Band {
    range: String,
    count: usize,
    /// In percent of the tallest.
    height: usize,
}

#[derive(Serialize)]
struct SharedCause {
    cause: String,
    students: usize,
    excuse: String,
}

#[derive(Serialize)]
struct Topic {
    name: String,
    /// Of those who were graded in full.
    average: Share,
}

#[derive(Serialize)]
struct Student {
    name: String,
    total: Share,
    note: String,
    review: Vec<Review>,
    choices: Vec<String>,
    problem: Option<String>,
    shares: Vec<Share>,
    causes: Vec<Cause>,
}

#[derive(Serialize)]
struct Cause {
    heading: String,
    text: String,
}

#[derive(Serialize)]
struct Share {
    score: String,
    max_score: String,
    /// 100 only for full marks.
    percent: usize,
}

impl Share {
    fn of<'a>(marks: impl Iterator<Item = &'a Mark> + Clone) -> Self {
        let (score, max_score): (Points, Points) =
            (marks.clone().map(|it| it.score).sum(), marks.map(|it| it.max_score).sum());
        let percent =
            if score == max_score { 100.0 } else { (100.0 * score.as_f64() / max_score.as_f64() + 1e-6).min(99.0) };
        Self { score: score.to_string(), max_score: max_score.to_string(), percent: percent as usize }
    }
}

/// A mark without a topic is one by itself.
fn topic_of(mark: &Mark) -> &str {
    mark.topic.unwrap_or(&mark.name)
}

fn marks_on<'a>(graded: &'a Graded, topic: &'a str) -> impl Iterator<Item = &'a Mark> + Clone {
    graded.marks.iter().filter(move |mark| topic_of(mark) == topic)
}

/// Those in which points can be won or have been lost.
fn topics(class: &[Graded]) -> Vec<&str> {
    let marks = class.iter().flat_map(|graded| graded.marks.iter().enumerate());
    let counting = marks.filter(|(_, mark)| mark.max_score != Points::ZERO || !mark.has_passed());
    // Cases are shuffled, while the lines of a rubric have their order.
    let mut topics: Vec<_> = counting.map(|(at, mark)| (mark.topic.map_or(at + 1, |_| 0), topic_of(mark))).collect();
    topics.sort_unstable();
    topics.dedup();
    topics.into_iter().map(|(_, topic)| topic).collect()
}

fn bands(students: &[Student]) -> Vec<Band> {
    let band_of = |student: &Student| (student.total.percent / BANDS).min(BANDS - 1);
    let counts: Vec<usize> = (0..BANDS).map(|band| students.iter().filter(|it| band_of(it) == band).count()).collect();
    let tallest = counts.iter().copied().max().unwrap_or(0).max(1);
    let band = |(band, &count): (usize, &usize)| {
        let last = if band + 1 == BANDS { 100 } else { band * 10 + 9 };
        Band { range: format!("{}–{last}%", band * 10), count, height: count * 100 / tallest }
    };
    counts.iter().enumerate().map(band).collect()
}

fn student(graded: &Graded, topics: &[&str]) -> Student {
    let cause = |group| Cause { heading: feedback::heading(group), text: feedback::body(group) };
    Student {
        name: printable(&graded.name).into_owned(),
        total: Share::of(graded.marks.iter()),
        note: note(graded),
        review: graded.review.clone(),
        choices: graded.subtotal_line().into_iter().chain(graded.choice_lines().map(str::to_owned)).collect(),
        problem: graded.problem.clone(),
        shares: topics.iter().map(|topic| Share::of(marks_on(graded, topic))).collect(),
        causes: groups(graded).iter().map(cause).collect(),
    }
}

pub(super) fn write(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    let topics = topics(class);
    let students: Vec<Student> = review_first(class).into_iter().map(|graded| student(graded, &topics)).collect();
    let mut scores: Vec<Points> = class.iter().map(Graded::score).collect();
    scores.sort();
    let middle = [scores.len().saturating_sub(1) / 2, scores.len() / 2].map(|at| scores.get(at).copied());
    let graded_in_full = class.iter().filter(|graded| graded.problem.is_none());
    let topic = |&name: &&str| Topic {
        name: name.to_owned(),
        average: Share::of(graded_in_full.clone().flat_map(|graded| marks_on(graded, name))),
    };
    let shared_cause =
        |(cause, students): (&str, _)| SharedCause { cause: cause.to_owned(), students, excuse: excuse_name(cause) };
    let page = Page {
        style: include_str!("page.css"),
        script: include_str!("page.js"),
        max_score: class.first().map(Graded::max_score).unwrap_or_default().to_string(),
        median: middle.into_iter().flatten().sum::<Points>().share(Points::whole(1), Points::whole(2)).to_string(),
        with_full_marks: students.iter().filter(|student| student.total.percent == 100).count(),
        with_problems: class.len() - graded_in_full.clone().count(),
        to_review: students.iter().filter(|student| !student.review.is_empty()).count(),
        bands: bands(&students),
        shared_causes: shared_causes(class).into_iter().map(shared_cause).collect(),
        topics: topics.iter().map(topic).collect(),
        students,
    };
    // The name's ending makes the engine escape all that it puts into the page.
    let html = minijinja::Environment::new().render_named_str("page.html", include_str!("page.html"), Serde(&page));
    writeln!(out, "{}", html.map_err(io::Error::other)?)
}

//! The one line that stands beside a mark.

use std::cmp::Reverse;

use super::causes;
use crate::grade::marks::Graded;

pub(super) fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

/// Starts with `review:` if the mark is to be reviewed.
pub(super) fn note(graded: &Graded) -> String {
    let (mut loss, mut reason) = (main_loss(graded), graded.review.first().map(|review| &*review.reason));
    // One may say all that the other says.
    match reason {
        Some(text) if loss.starts_with(text) => reason = None,
        Some(text) if text.starts_with(&loss) => loss.clear(),
        _ => {}
    }
    let subtotals = if graded.problem.is_none() && !loss.is_empty() { graded.subtotal_line() } else { None };
    let parts: Vec<&str> =
        reason.into_iter().chain(subtotals.as_deref()).chain([&*loss]).filter(|part| !part.is_empty()).collect();
    let prefix = if graded.review.is_empty() { "" } else { "review: " };
    format!("{prefix}{}", parts.join("; "))
}

/// Why a submission lost points: the cause that cost most, or else the first failure.
fn main_loss(graded: &Graded) -> String {
    let mut groups = causes::groups(graded);
    groups.retain(|group| !group.lead().has_passed());
    groups.sort_by_key(|group| group.lead().cause.as_ref().map(|_| Reverse(group.loss())));
    let first = match (&graded.problem, groups.first()) {
        (Some(problem), _) => return first_line(problem).to_owned(),
        (None, None) => return String::new(),
        (None, Some(group)) => match (causes::cause_with_place(group.lead()), group.marks.len()) {
            (Some(cause), cases @ 2..) => format!("{cause} in {cases} cases"),
            _ => format!("failed {}", group.lead().title()),
        },
    };
    if groups.len() == 1 { first } else { format!("{first}, and {} more", groups.len() - 1) }
}

//! A student's feedback, with all that one fault cost in one place.

use crate::grade::marks::{Graded, Mark, NOT_RUN, Points};

/// The class in its order, but with the marks to review first.
pub(super) fn review_first(class: &[Graded]) -> Vec<&Graded> {
    let mut class: Vec<&Graded> = class.iter().collect();
    class.sort_by_key(|graded| graded.review.is_empty());
    class
}

/// Marks with one cause, the smallest program first. A mark without a cause stands alone.
pub(super) struct Group<'a> {
    pub marks: Vec<&'a Mark>,
}

impl<'a> Group<'a> {
    pub fn lead(&self) -> &'a Mark {
        self.marks[0]
    }

    pub fn loss(&self) -> Points {
        self.marks.iter().map(|mark| mark.loss()).sum()
    }
}

/// The group with the smallest program comes first, and advice last. Marks without a program keep their order.
pub(super) fn groups(graded: &Graded) -> Vec<Group<'_>> {
    let has_feedback = |mark: &&Mark| mark.feedback != NOT_RUN && !(mark.feedback.is_empty() && mark.has_passed());
    let mut marks: Vec<&Mark> = graded.marks.iter().filter(has_feedback).collect();
    marks
        .sort_by_key(|mark| mark.cause.as_ref().map(|_| (mark.has_passed(), mark.program.as_ref().map(|it| it.len()))));
    let mut groups: Vec<Group> = Vec::new();
    for mark in marks {
        match groups.iter_mut().find(|group| mark.cause.is_some() && group.lead().cause == mark.cause) {
            Some(group) => group.marks.push(mark),
            None => groups.push(Group { marks: vec![mark] }),
        }
    }
    groups
}

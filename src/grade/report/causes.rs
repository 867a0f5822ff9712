//! Groups marks by their cause, and puts a class in the order of the reports.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::grade::marks::{Graded, Mark, NOT_RUN};
use crate::grade::points::Points;

/// The class in its order, but with the marks to review first.
pub(super) fn review_first(class: &[Graded]) -> Vec<&Graded> {
    let mut class: Vec<&Graded> = class.iter().collect();
    class.sort_by_key(|graded| graded.review.is_empty());
    class
}

/// Crashes at different places in the student's source are different bugs.
pub(super) fn cause_with_place(mark: &Mark) -> Option<String> {
    let cause = mark.cause.as_ref()?;
    Some(mark.location().map_or(cause.clone(), |location| format!("{cause} ({})", location.place)))
}

/// The causes for which more than half of the class has lost points, with the number of students, the commonest first.
pub(super) fn shared_causes(class: &[Graded]) -> Vec<(&str, usize)> {
    let mut students: BTreeMap<&str, usize> = BTreeMap::new();
    let class: Vec<&Graded> = class.iter().filter(|graded| graded.problem.is_none()).collect();
    for graded in &class {
        // A mark without a program was lowered by a rule for the whole submission, which cannot be excused.
        let marks = graded.failures().filter(|mark| mark.evidence.is_some());
        for cause in marks.filter_map(|mark| mark.cause.as_deref()).collect::<BTreeSet<_>>() {
            *students.entry(cause).or_default() += 1;
        }
    }
    let mut shared: Vec<_> = students.into_iter().filter(|&(_, count)| count > 1 && 2 * count > class.len()).collect();
    shared.sort_by_key(|&(_, count)| Reverse(count));
    shared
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
    marks.sort_by_key(|mark| {
        mark.cause.as_ref().map(|_| (mark.has_passed(), mark.evidence.as_ref().map(|it| it.program.len())))
    });
    let mut groups: Vec<Group> = Vec::new();
    for mark in marks {
        let heading = cause_with_place(mark);
        match groups.iter_mut().find(|group| heading.is_some() && cause_with_place(group.lead()) == heading) {
            Some(group) => group.marks.push(mark),
            None => groups.push(Group { marks: vec![mark] }),
        }
    }
    groups
}

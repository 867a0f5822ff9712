//! The class at a glance.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use super::causes::{review_first, shared_causes};
use super::feedback;
use super::note::note;
use crate::grade::excuse::excuse_name;
use crate::grade::marks::Graded;
use crate::printing::escape::printable;
use crate::printing::table::Table;
use crate::printing::words::counted;

const ROWS_SHOWN: usize = 10;

pub(super) fn write(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    // With no class to compare with, the failures themselves are what is wanted.
    if let [only] = class {
        return out.write_all(feedback::text(only).as_bytes());
    }
    let mut table = Table::new(["submission", "score", "note"]);
    for graded in review_first(class) {
        table.push([graded.name.clone(), format!("{}/{}", graded.score(), graded.max_score()), note(graded)]);
    }
    table.write_text(out)?;
    write_reviews(out, class)?;
    write_shared_causes(out, class)?;
    write_most_failed(out, class)?;
    write_choices(out, class)
}

fn write_reviews(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    let to_review: Vec<&Graded> = class.iter().filter(|graded| !graded.review.is_empty()).collect();
    if to_review.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{} to review:", counted(to_review.len(), "mark"))?;
    for graded in to_review {
        for review in &graded.review {
            writeln!(out, "{}: {}.\n  {}", printable(&graded.name), review.reason, review.next_step)?;
        }
    }
    Ok(())
}

fn write_shared_causes(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    let shared = shared_causes(class);
    if shared.is_empty() {
        return Ok(());
    }
    let mut table = Table::new(["students", "cause that most of the class shares", "to lift it, add"]);
    for (cause, students) in shared {
        table.push([&students.to_string(), cause, &format!("--excuse {}", excuse_name(cause))]);
    }
    writeln!(out)?;
    table.write_text(out)
}

/// The commonest choices, and every doubtful one that led to a mark.
fn write_choices(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    let mut choices: BTreeMap<(bool, &str), Vec<&str>> = BTreeMap::new();
    for graded in class.iter().filter(|graded| graded.problem.is_none()) {
        for choice in &graded.choices {
            choices.entry((choice.is_doubtful, &choice.text)).or_default().push(&graded.name);
        }
    }
    if choices.is_empty() {
        return Ok(());
    }
    let (doubtful, mut plain): (Vec<_>, Vec<_>) = choices.into_iter().partition(|((is_doubtful, _), _)| *is_doubtful);
    plain.sort_by_key(|(_, names)| Reverse(names.len()));
    let mut table = Table::new(["for", "the grader"]);
    let left_out = plain.len().saturating_sub(ROWS_SHOWN);
    for ((_, text), names) in plain.into_iter().take(ROWS_SHOWN).chain(doubtful) {
        let others = if names.len() > 1 { format!(" and {} more", names.len() - 1) } else { String::new() };
        table.push([&format!("{}{others}", names[0]), text]);
    }
    writeln!(out)?;
    table.write_text(out)?;
    if left_out > 0 {
        writeln!(out, "and {left_out} more, which each student's feedback names")?;
    }
    Ok(())
}

/// A submission that could not be graded in full says nothing about which cases are hard.
fn write_most_failed(out: &mut dyn Write, class: &[Graded]) -> io::Result<()> {
    let class: Vec<&Graded> = class.iter().filter(|graded| graded.problem.is_none()).collect();
    let Some(first) = class.first() else { return Ok(()) };
    let failures = |index: usize| class.iter().filter(|graded| !graded.marks[index].has_passed()).count();
    let mut cases: Vec<_> = first.marks.iter().enumerate().map(|(index, mark)| (failures(index), &mark.name)).collect();
    cases.retain(|&(failures, _)| failures > 0);
    if cases.is_empty() {
        return Ok(());
    }
    cases.sort_by_key(|&(failures, _)| Reverse(failures));
    let mut table = Table::new(["failed by", "most often failed"]);
    for (failures, name) in cases.into_iter().take(ROWS_SHOWN) {
        table.push([&format!("{failures} of {}", class.len()), name]);
    }
    writeln!(out)?;
    table.write_text(out)
}

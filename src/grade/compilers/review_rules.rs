//! Decides whether a teacher should look at a mark.
//!
//! A missed error or a wrong offset shows that work is missing, so such a loss needs no review. A crash or a rejected
//! valid program only hides the work, and one small bug can hide a great deal.

use std::collections::BTreeMap;
use std::io;

use clap::ValueEnum;

use super::common_output::ConstantOutput;
use super::compiler::Compiler;
use super::machine::Engine;
use super::mismatch::MismatchKind;
use super::probe::identify_lab;
use super::score::Charge;
use crate::grade::excuse::excuse_name;
use crate::grade::marks::{Graded, Mark};
use crate::grade::points::Points;
use crate::grade::review::Review;
use crate::grade::suite::Day;
use crate::lab::Stage;
use crate::printing::words::counted;

// All in percent of the points.
const LOSS_TO_CRASHES: i64 = 10;
const LOSS_TO_ONE_CAUSE: i64 = 15;
const LOSS_TO_ALL_REJECTIONS: i64 = 30;
const LOW_MARK: i64 = 33;
const COMPLETE_DAY: i64 = 90;
const HALF_A_DAY: i64 = 50;
const STARTED_DAY: i64 = 20;

const READ_THE_SOURCE: &str = "Read its feedback and its source: one small bug may hide work that is otherwise right.";

/// For a submission that could not be built or started. An error in its own C needs no review.
pub(super) fn review_for_problem(problem: &str) -> Option<Review> {
    let lacks_a_file = ["No such file", "not found", "cannot find"].iter().any(|words| problem.contains(words));
    let has_compiler_error =
        ["error", "undefined reference", "multiple definition"].iter().any(|it| problem.contains(it));
    let first_line = problem.lines().next().unwrap_or_default();
    if first_line != "the build failed" || !has_compiler_error {
        Some(Review::new(first_line, "Look at what was handed in, and ask the student for it again if need be."))
    } else if lacks_a_file {
        let next_step =
            "Read the log in its feedback. Install what this machine lacks, or ask the student for the file.";
        Some(Review::new("the build failed, since a file or a library is missing", next_step))
    } else {
        None
    }
}

/// What the way of running it leaves in doubt, whatever the mark is.
pub(super) fn review_for_setup(compiler: &Compiler) -> Vec<Review> {
    let mut review = Vec::new();
    if compiler.fixed_paths.input.is_some() {
        let next_step = "Nothing was taken off for that. Decide whether it should cost points.";
        review.push(Review::new("it opens a fixed path in place of its argument", next_step));
    }
    if matches!(compiler.machine.engine, Engine::Renumbered) {
        let reason = format!("{}, and has no interpreter that works", compiler.machine.instructions.difference());
        let next_step = "Only code without new instructions was run. Put the student's interpreter beside the compiler, \
                         and grade it again.";
        review.push(Review::new(reason, next_step));
    }
    review
}

/// The likeliest explanation of a low mark, if it may be too low.
pub(super) fn review_for_losses(
    graded: &Graded,
    charges: &[Option<Charge>],
    constant_output: Option<ConstantOutput>,
    stage: Stage,
    compiler: &mut Compiler,
) -> io::Result<Option<Review>> {
    let total = graded.max_score();
    let is_low = graded.score() < total.percent(LOW_MARK);
    if let Some(output) = constant_output {
        let next_step = "Run it yourself on one program, to see how it wants to be called.";
        return Ok(Some(Review::new(output.cause(), if output.is_from_code { READ_THE_SOURCE } else { next_step })));
    }
    if let Some(review) = review_for_days(graded) {
        return Ok(Some(review));
    }
    let (crashes, _) = loss_to(graded, charges, &[MismatchKind::AbnormalEnd]);
    if crashes > total.percent(LOSS_TO_CRASHES) {
        let reason = format!("it crashes or hangs in {} before its work can be seen", counted(whole(crashes), "case"));
        return Ok(Some(Review::new(reason, READ_THE_SOURCE)));
    }
    if is_low
        && let Some(lab) = identify_lab(compiler)?
        && let (true, Some(lab)) = (lab != stage, lab.to_possible_value())
    {
        let reason = format!("it looks like the lab `{}`", lab.get_name());
        let next_step = "Check that the right work was handed in. If your course sets this lab differently, name your \
                         own solution with --reference.";
        return Ok(Some(Review::new(reason, next_step)));
    }
    let misreading =
        [MismatchKind::Rejection, MismatchKind::TokenName, MismatchKind::TokenText, MismatchKind::TokenSequence];
    if let (rejections, Some((cause, loss))) = loss_to(graded, charges, &misreading)
        && (loss > total.percent(LOSS_TO_ONE_CAUSE) || rejections > total.percent(LOSS_TO_ALL_REJECTIONS))
    {
        let reason = format!(
            "it rejects or misreads valid programs in {}, as if it were for another language",
            counted(whole(rejections), "case")
        );
        let next_step = format!(
            "If your course has its own edition of KPL, name your solution with --reference. Otherwise read its \
             feedback; --excuse {} lifts the main cause.",
            excuse_name(cause)
        );
        return Ok(Some(Review::new(reason, next_step)));
    }
    let faults = || charges.iter().flatten().filter(|it| it.loss > Points::ZERO).map(|it| &it.fault.mismatch);
    if stage == Stage::Parser
        && let Some(misnamed) = faults().find(|it| it.kind == MismatchKind::TokenName)
        && faults().any(|mismatch| mismatch.kind == MismatchKind::Rejection)
    {
        let reason = format!("it {}, so the scanner may be why valid programs are rejected", misnamed.cause);
        return Ok(Some(Review::new(reason, "Read its feedback, and decide how much its scanner should cost here.")));
    }
    Ok(is_low.then(|| Review::new("it passes few cases", READ_THE_SOURCE)))
}

/// The points lost in whole cases to some kinds of mismatch, and the cause that cost most of them. A cause that stays
/// within one topic is a missing feature, and is not counted.
fn loss_to<'a>(
    graded: &Graded,
    charges: &'a [Option<Charge>],
    kinds: &[MismatchKind],
) -> (Points, Option<(&'a str, Points)>) {
    let mut by_cause: BTreeMap<&str, Vec<&Mark>> = BTreeMap::new();
    for (mark, charge) in graded.marks.iter().zip(charges) {
        if let Some(Charge { fault, .. }) = charge
            && fault.mismatch.is_failure()
            && kinds.contains(&fault.mismatch.kind)
        {
            by_cause.entry(&fault.mismatch.cause).or_default().push(mark);
        }
    }
    let have_one_topic =
        |marks: &[&Mark]| marks.iter().all(|mark| mark.topic.is_some() && mark.topic == marks[0].topic);
    by_cause.retain(|_, marks| !have_one_topic(marks));
    let losses = by_cause.iter().map(|(&cause, marks)| (cause, marks.iter().map(|mark| mark.loss()).sum::<Points>()));
    (losses.clone().map(|(_, loss)| loss).sum(), losses.max_by_key(|&(_, loss)| loss))
}

fn whole(points: Points) -> usize {
    points.as_f64().round() as usize
}

/// The code lab is handed in on two days, and by default the suite tests both.
fn review_for_days(graded: &Graded) -> Option<Review> {
    let subtotals = graded.subtotals();
    let reaches = |day: Day, percent| {
        let subtotal = subtotals.iter().find(|subtotal| subtotal.name == day.title())?;
        Some(subtotal.score >= subtotal.max_score.percent(percent))
    };
    if reaches(Day::Third, STARTED_DAY)? {
        None
    } else if reaches(Day::Second, COMPLETE_DAY)? {
        let next_step = "If it was handed in for day 2, grade it with --day 2.";
        Some(Review::new("it has the work of day 2, and not that of day 3", next_step))
    } else if reaches(Day::Second, HALF_A_DAY)? {
        let next_step = "If it was handed in for day 3, grade it with --day 3, since the skeleton earns these points. \
                         If it was for day 2, use --day 2.";
        Some(Review::new("it does little or nothing beyond what the skeleton of day 3 does", next_step))
    } else {
        None
    }
}

//! How a compiler's tokens or symbol table differ from the expected ones.

use std::collections::BTreeSet;

use super::mismatch::{Mismatch, MismatchKind, Severity};
use super::output::{Line, TableRow, Token, Transcript};
use super::position::Position;

/// With more kinds of misnamed token in one program, the fault is no longer minor.
const MOST_MISNAMED_KINDS: usize = 2;
const NO_TABLE: &str = "prints no symbol table";

pub(super) fn compare_positions(
    expected: (Line, Option<Position>),
    actual: (Line, Option<Position>),
) -> Option<Mismatch> {
    // A reader that has just passed a line break is on the next line, before its first column.
    let is_on_line =
        |right: Position, it: Position| it.line == right.line || it.line == right.line + 1 && it.column < 1;
    let cause = match (expected.1, actual.1) {
        (right, printed) if right == printed => return None,
        (_, None) => "does not write places as LINE-COL",
        (Some(right), Some(printed)) if is_on_line(right, printed) => "columns are wrong",
        _ => "lines are wrong",
    };
    Some(Mismatch::minor(MismatchKind::Position, cause, expected.0, actual.0))
}

fn compare_token_names(expected: &Token, actual: &Token) -> Option<Mismatch> {
    let (kind, cause) = match (&*expected.kind, &*actual.kind) {
        (right, "TK_IDENT") if right.starts_with("KW_") => (MismatchKind::TokenName, "takes keywords for names".into()),
        (right, printed) if right != printed => (MismatchKind::TokenName, format!("prints {printed} for {right}")),
        (right, _) if !expected.has_value_of(actual) => {
            (MismatchKind::TokenText, format!("prints the wrong text in {right}"))
        }
        _ => return None,
    };
    Some(Mismatch::minor(kind, &cause, expected.line, actual.line))
}

/// If the number of tokens is right, wrong names and positions are minor.
pub(super) fn compare_tokens(expected: &Transcript, actual: &Transcript, output: &str) -> Vec<Mismatch> {
    if expected.tokens.len() != actual.tokens.len() {
        return vec![compare_token_sequences(expected, actual, output)];
    }
    let pairs = || expected.tokens.iter().zip(&actual.tokens);
    let (kinds, mut mismatches): (BTreeSet<&str>, Vec<Mismatch>) =
        pairs().filter_map(|(right, it)| Some((&*right.kind, compare_token_names(right, it)?))).unzip();
    if kinds.len() > MOST_MISNAMED_KINDS {
        let is_one_cause = mismatches.iter().all(|other| other.cause == mismatches[0].cause);
        let first = mismatches.swap_remove(0).with_severity(Severity::Failure);
        return vec![if is_one_cause {
            first
        } else {
            Mismatch { cause: "prints the wrong tokens".to_owned(), ..first }
        }];
    }
    let wrong_position =
        |(right, it): (&Token, &Token)| compare_positions((right.line, right.position), (it.line, it.position));
    mismatches.extend(pairs().filter_map(wrong_position));
    mismatches
}

/// Finds where two sequences of different length stop agreeing.
fn compare_token_sequences(expected: &Transcript, actual: &Transcript, output: &str) -> Mismatch {
    let position_at = |transcript: &Transcript, at: usize| transcript.tokens.get(at).map(|token| token.position);
    let same_position = |at| position_at(expected, at) == position_at(actual, at);
    // A token that is only misnamed is followed by a token at the right position.
    let agree = |(at, (right, it)): &(usize, (&Token, &Token))| {
        right.kind == it.kind || same_position(*at) && same_position(at + 1)
    };
    let at = expected.tokens.iter().zip(&actual.tokens).enumerate().take_while(agree).count();
    let cause = match (expected.tokens.get(at), actual.tokens.get(at)) {
        (_, None) if actual.error.is_some() => "reports an error too soon".to_owned(),
        (_, None) if at == 0 && !output.trim().is_empty() => "prints no line of the form LINE-COL:TOKEN".to_owned(),
        (_, None) => "stops too soon".to_owned(),
        (None, _) if expected.error.is_some() => "reads past an error".to_owned(),
        (Some(right), Some(it)) if right.position == it.position => format!("misreads {}", right.kind),
        (Some(right), Some(_)) if actual.tokens.len() < expected.tokens.len() => format!("leaves out {}", right.kind),
        (_, Some(it)) => format!("prints an extra {}", it.kind),
    };
    let lines = [expected, actual].map(|it| it.tokens.get(at).map(|it| it.line).or(it.error.map(|it| it.line)));
    Mismatch::of_lines(MismatchKind::TokenSequence, &cause, lines, output)
}

/// `severity` is that of a wrong or missing row.
pub(super) fn compare_tables(
    expected: &[TableRow],
    actual: &[TableRow],
    severity: Severity,
    output: &str,
) -> Option<Mismatch> {
    let pairs = || expected.iter().zip(actual);
    let at = pairs().take_while(|(right, it)| right.entry.has_meaning_of(&it.entry)).count();
    if at < expected.len().max(actual.len()) {
        let (severity, cause) = match (actual, severity) {
            // The table is an earlier lab's work, and students turn it off to see their own messages.
            ([], Severity::Minor) => (Severity::Advice, NO_TABLE),
            ([], _) => (severity, NO_TABLE),
            _ => (severity, "the symbol table is wrong"),
        };
        let lines = [expected, actual].map(|table| table.get(at).map(|row| row.line));
        return Some(Mismatch::of_lines(MismatchKind::Other, cause, lines, output).with_severity(severity));
    }
    if let Some(at) = depths(expected).zip(depths(actual)).position(|(right, depth)| right != depth) {
        let cause = "the symbol table is wrongly nested";
        return Some(Mismatch::minor(MismatchKind::Other, cause, expected[at].line, actual[at].line));
    }
    let (right, reworded) = pairs().find(|(right, it)| right.entry.words != it.entry.words)?;
    let cause = "the symbol table has other words than the course's";
    Some(Mismatch::minor(MismatchKind::Other, cause, right.line, reworded.line).with_severity(Severity::Advice))
}

/// How wide a level of indentation is does not matter.
fn depths<'a>(table: &'a [TableRow]) -> impl Iterator<Item = usize> + 'a {
    let indents: BTreeSet<usize> = table.iter().map(|row| row.entry.indent).collect();
    table.iter().map(move |row| indents.range(..row.entry.indent).count())
}

/// The tables have the same length.
pub(super) fn compare_offsets(expected: &[TableRow], actual: &[TableRow]) -> Option<Mismatch> {
    let pairs = || expected.iter().zip(actual).filter(|(right, _)| right.entry.offset.is_some());
    let (right, printed) = pairs().find(|(right, it)| right.entry.offset != it.entry.offset)?;
    let shifts: BTreeSet<_> = pairs().map(|(right, it)| it.entry.offset?.checked_sub(right.entry.offset?)).collect();
    // If all expected offsets are equal, a compiler that prints a constant would look like one that is shifted.
    let has_several_offsets = pairs().any(|(other, _)| other.entry.offset != right.entry.offset);
    let (severity, cause) = match printed.entry.offset {
        None => (Severity::Failure, "prints no offsets"),
        Some(_) if shifts.len() == 1 && has_several_offsets => (Severity::Minor, "frames start at the wrong offset"),
        Some(_) => (Severity::Failure, "offsets are wrong"),
    };
    Some(Mismatch::minor(MismatchKind::Other, cause, right.line, printed.line).with_severity(severity))
}

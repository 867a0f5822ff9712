//! How a compiler's tokens or table differ from the expected ones, and how much that matters.

use std::collections::BTreeSet;

use super::flaw::{Flaw, Weight};
use super::output::{Entry, Line, Place, Token, Transcript};

/// More kinds of wrong token in one program are no slips, but other tokens altogether.
const MOST_MISNAMED_KINDS: usize = 2;
const NO_TABLE: &str = "prints no symbol table";

pub(super) fn of_places(expected: (Line, Option<Place>), actual: (Line, Option<Place>)) -> Option<Flaw> {
    // A reader that has just passed a line break is on the next line, before its first column.
    let is_on_line =
        |(due, place): (Place, Place)| place.line == due.line || place.line == due.line + 1 && place.column < 1;
    let cause = match actual.1 {
        None => "does not write places as LINE-COL",
        _ if expected.1.zip(actual.1).is_some_and(is_on_line) => "columns are wrong",
        _ => "lines are wrong",
    };
    (expected.1 != actual.1).then(|| Flaw::slip(cause, expected.0, actual.0))
}

fn of_labels(expected: &Token, actual: &Token) -> Option<Flaw> {
    let cause = match (&*expected.kind, &*actual.kind) {
        (keyword, "TK_IDENT") if keyword.starts_with("KW_") => "takes keywords for names".to_owned(),
        (due, printed) if due != printed => format!("prints {printed} for {due}"),
        (kind, _) if !expected.has_value_of(actual) => format!("prints the wrong text in {kind}"),
        _ => return None,
    };
    Some(Flaw::slip(&cause, expected.line, actual.line))
}

/// As many tokens as are due, of which some have the wrong name or place, are slips.
pub(super) fn of_tokens(expected: &Transcript, actual: &Transcript, output: &str) -> Vec<Flaw> {
    let pairs = || expected.tokens.iter().zip(&actual.tokens);
    if expected.tokens.len() == actual.tokens.len() {
        let mut flaws: Vec<Flaw> = pairs().filter_map(|(due, it)| of_labels(due, it)).collect();
        if flaws.iter().map(|flaw| &flaw.cause).collect::<BTreeSet<_>>().len() > MOST_MISNAMED_KINDS {
            return vec![Flaw {
                weight: Weight::Failure,
                cause: "prints the wrong tokens".to_owned(),
                ..flaws.remove(0)
            }];
        }
        flaws.extend(pairs().filter_map(|(due, it)| of_places((due.line, due.place), (it.line, it.place))));
        return flaws;
    }
    // The two are still in step after a token that is only misnamed.
    let place_at = |transcript: &Transcript, at: usize| transcript.tokens.get(at).map(|token| token.place);
    let is_in_step = |at| place_at(expected, at) == place_at(actual, at);
    let agree =
        |(at, (due, it)): &(usize, (&Token, &Token))| due.kind == it.kind || is_in_step(*at) && is_in_step(at + 1);
    let at = pairs().enumerate().take_while(agree).count();
    let cause = match (expected.tokens.get(at), actual.tokens.get(at)) {
        (_, None) if actual.error.is_some() => "reports an error too soon".to_owned(),
        (_, None) if at == 0 && !output.trim().is_empty() => "prints no line of the form LINE-COL:TOKEN".to_owned(),
        (_, None) => "stops too soon".to_owned(),
        (None, _) if expected.error.is_some() => "reads past an error".to_owned(),
        (Some(due), Some(it)) if due.place == it.place => format!("misreads {}", due.kind),
        (Some(due), Some(_)) if actual.tokens.len() < expected.tokens.len() => format!("leaves out {}", due.kind),
        (_, Some(it)) => format!("prints a surplus {}", it.kind),
    };
    let [due, printed] =
        [expected, actual].map(|it| it.tokens.get(at).map(|it| it.line).or(it.error.map(|it| it.line)));
    vec![Flaw::between(Weight::Failure, &cause, due, printed, output)]
}

/// `weight` is that of a wrong or missing entry.
pub(super) fn of_tables(expected: &[Entry], actual: &[Entry], weight: Weight, output: &str) -> Vec<Flaw> {
    let at = expected.iter().zip(actual).take_while(|(due, it)| due.words == it.words).count();
    if at < expected.len().max(actual.len()) {
        let (weight, cause) = match (actual, weight) {
            // The table is an earlier lab's work, and students turn it off to see their own.
            ([], Weight::Slip) => (Weight::Remark, NO_TABLE),
            ([], _) => (weight, NO_TABLE),
            _ => (weight, "the symbol table is wrong"),
        };
        let [due, printed] = [expected, actual].map(|table| table.get(at).map(|entry| entry.line));
        return vec![Flaw::between(weight, cause, due, printed, output)];
    }
    let wrong = depths(expected).zip(depths(actual)).position(|(due, depth)| due != depth);
    wrong
        .map(|at| Flaw::slip("the symbol table is wrongly nested", expected[at].line, actual[at].line))
        .into_iter()
        .collect()
}

/// How wide a level of indentation is does not matter.
fn depths<'a>(table: &'a [Entry]) -> impl Iterator<Item = usize> + 'a {
    let indents: BTreeSet<usize> = table.iter().map(|entry| entry.indent).collect();
    table.iter().map(move |entry| indents.range(..entry.indent).count())
}

/// The tables are of one length.
pub(super) fn of_offsets(expected: &[Entry], actual: &[Entry]) -> Option<Flaw> {
    let pairs = || expected.iter().zip(actual).filter(|(due, _)| due.offset.is_some());
    let (due, printed) = pairs().find(|(due, it)| due.offset != it.offset)?;
    let shifts: BTreeSet<_> = pairs().map(|(due, it)| it.offset?.checked_sub(due.offset?)).collect();
    // With one offset, or one a frame, a shift cannot be told from a constant.
    let has_layout = pairs().any(|(other, _)| other.offset != due.offset);
    let (weight, cause) = match printed.offset {
        None => (Weight::Failure, "prints no offsets"),
        Some(_) if shifts.len() == 1 && has_layout => (Weight::Slip, "frames start at the wrong offset"),
        Some(_) => (Weight::Failure, "offsets are wrong"),
    };
    Some(Flaw { weight, ..Flaw::slip(cause, due.line, printed.line) })
}

//! A rubric's `[[test]]` and `[run]` tables, and the files that they name.

use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use super::file_names::{RubricError, expected_file};
use super::output_test::{Comparison, Test};
use crate::codegen::IndexBase;
use crate::diagnostics::{Diagnostic, Severity};
use crate::grade::points::Points;
use crate::printing::escape::printable;
use crate::printing::words::quote;
use crate::source::{ReadError, Source, Span};

const DEFAULT_STEPS: u64 = 100_000_000;

/// Reads a file by the name that the rubric has for it.
pub(crate) type Load<'a> = &'a dyn Fn(&str) -> Result<Source, ReadError>;

/// What holds for every test that does not say otherwise.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [run] table")]
pub(super) struct RawRun {
    solution: Option<Spanned<String>>,
    compare: Option<Comparison>,
    max_steps: Option<Steps>,
    #[serde(default)]
    pub index_base: FirstIndex,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[test]] table")]
pub(super) struct RawTest {
    name: Option<Spanned<String>>,
    points: Spanned<Points>,
    file: Option<Spanned<String>>,
    input: Option<String>,
    input_file: Option<Spanned<String>>,
    output: Option<String>,
    output_file: Option<Spanned<String>>,
    solution: Option<Spanned<String>>,
    compare: Option<Comparison>,
    max_steps: Option<Steps>,
    #[serde(default)]
    hidden: bool,
}

impl RawTest {
    /// The place of a name that was decoded by a guess, and would be garbled in every report.
    pub fn misread_name(&self, rubric: &Source) -> Option<Range<usize>> {
        self.name.as_ref().map(Spanned::span).filter(|name| rubric.may_be_misread(Span::of(name.clone())))
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "i64")]
struct Steps(u64);

impl TryFrom<i64> for Steps {
    type Error = &'static str;

    fn try_from(steps: i64) -> Result<Self, Self::Error> {
        u64::try_from(steps).ok().filter(|&steps| steps > 0).map(Self).ok_or("the limit is 1 step or more")
    }
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "i64")]
pub(super) struct FirstIndex(pub IndexBase);

impl TryFrom<i64> for FirstIndex {
    type Error = &'static str;

    fn try_from(index: i64) -> Result<Self, Self::Error> {
        match index {
            0 => Ok(Self(IndexBase::Zero)),
            1 => Ok(Self(IndexBase::One)),
            _ => Err("indexes start at 0 or at 1"),
        }
    }
}

pub(super) fn tests(
    raw: Vec<Spanned<RawTest>>,
    run: &RawRun,
    files: &[String],
    load: Load,
) -> Result<Vec<Test>, RubricError> {
    let mut tests: Vec<Test> = Vec::new();
    for (raw, number) in raw.into_iter().zip(1..) {
        let span = raw.span();
        let test = test(raw, number, run, files, load)?;
        if tests.iter().any(|earlier| (&earlier.title, earlier.file) == (&test.title, test.file)) {
            return Err((span, "an earlier test has the same name".to_owned()));
        }
        tests.push(test);
    }
    Ok(tests)
}

fn test(raw: Spanned<RawTest>, number: usize, run: &RawRun, files: &[String], load: Load) -> Result<Test, RubricError> {
    let (span, raw) = (raw.span(), raw.into_inner());
    let refuse = |message: &str| Err((span.clone(), message.to_owned()));
    if *raw.points.get_ref() == Points::ZERO {
        return Err((raw.points.span(), "a test must be worth more than 0 points".to_owned()));
    }
    if files.len() > 1 && raw.file.is_none() {
        return refuse("there are several `files`, so a test needs `file` to say which it runs");
    }
    let input = match (raw.input, raw.input_file) {
        (text, None) => with_plain_line_ends(&text.unwrap_or_default()),
        (None, Some(name)) => with_plain_line_ends(read(&name, load)?.text()),
        (Some(_), Some(_)) => return refuse("a test has `input` or `input_file`, not both"),
    };
    let mut test = Test {
        title: raw.name.map_or_else(|| format!("test {number}"), |name| format!("test: {}", printable(name.get_ref()))),
        points: raw.points.into_inner(),
        file: raw.file.map(|file| expected_file(files, &file)).transpose()?,
        input,
        expected: Vec::new(),
        comparison: raw.compare.or(run.compare).unwrap_or_default(),
        max_steps: raw.max_steps.or(run.max_steps).map_or(DEFAULT_STEPS, |Steps(steps)| steps),
        is_hidden: raw.hidden,
    };
    test.expected = match (raw.output, raw.output_file, &raw.solution, &run.solution) {
        (Some(text), None, None, _) => with_plain_line_ends(&text).into(),
        (None, Some(name), None, _) => with_plain_line_ends(read(&name, load)?.text()).into(),
        (None, None, Some(name), _) | (None, None, None, Some(name)) => {
            output_of(&read(name, load)?, &test, run.index_base.0).map_err(|message| (span.clone(), message))?
        }
        _ => return refuse("a test has exactly one of `output`, `output_file` and `solution`"),
    };
    Ok(test)
}

/// A mark must not depend on the system that the teacher saved a file on.
fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn read(name: &Spanned<String>, load: Load) -> Result<Source, RubricError> {
    load(name.get_ref()).map_err(|error| (name.span(), format!("{}: {error}", quote(name.get_ref()))))
}

/// The solution is held to the students' limits, so a test that nobody could pass is refused.
fn output_of(solution: &Source, test: &Test, index_base: IndexBase) -> Result<Vec<u8>, String> {
    let describe = |fault: &str, it: &Diagnostic| {
        format!("the solution {fault}: {}:{}: {}", solution.name(), solution.position(it.span.start), it.message)
    };
    let program = crate::execution::compile(solution, index_base).map_err(|diagnostics| {
        let errors = diagnostics.iter().filter(|it| it.code.severity() == Severity::Error);
        errors.take(1).map(|error| describe("has an error", error)).collect::<String>()
    })?;
    let run = program.run(test.input.as_bytes(), test.limits());
    run.error.map_or(Ok(run.output), |error| Err(describe("fails this test", &error.diagnostic)))
}

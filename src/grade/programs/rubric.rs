//! Reads a rubric, and says where it is wrong.

use serde::Deserialize;
use toml::Spanned;

use super::file_names::{RubricError, expected_file, position_of};
use super::output_test::Test;
use super::raw_test::{Load, RawRun, RawTest, tests};
use super::requirement::{Condition, Construct, Heading, RoutineName};
use crate::codegen::IndexBase;
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::grade::points::Points;
use crate::printing::escape::printable;
use crate::printing::words::quote;
use crate::source::{Source, Span, is_program};

#[derive(Debug, Default)]
pub(crate) struct Rubric {
    /// The names of the expected files. If there are none, whatever is handed in is graded as one piece of work.
    pub(super) files: Vec<String>,
    pub(super) points: PhasePoints,
    pub(super) warnings: Option<Penalty>,
    pub(super) requirements: Vec<Requirement>,
    pub(super) tests: Vec<Test>,
    pub(super) index_base: IndexBase,
    /// About the rubric itself.
    pub warning: Option<Diagnostic>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table of points")]
pub(super) struct PhasePoints {
    pub scanning: Points,
    pub parsing: Points,
    pub names: Points,
    pub types: Points,
}

impl Default for PhasePoints {
    fn default() -> Self {
        Self { scanning: Points::whole(2), parsing: Points::whole(4), names: Points::whole(2), types: Points::whole(2) }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with a `penalty`")]
pub(super) struct Penalty {
    #[serde(rename = "penalty")]
    pub each: Points,
    pub at_most: Option<Points>,
    codes: Option<Vec<WarningCode>>,
}

impl Penalty {
    /// The default is a fixed list, so that a newer kplc with more warnings lowers no mark.
    pub fn applies_to(&self, code: Code) -> bool {
        match &self.codes {
            Some(codes) => codes.iter().any(|listed| listed.0 == code),
            None => ("W0501"..="W0508").contains(&code.as_str()),
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
struct WarningCode(Code);

impl TryFrom<String> for WarningCode {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let code = Code::find(&text).filter(|code| code.severity() == Severity::Warning);
        code.map(Self).ok_or("expected the code of a warning; `kplc explain` lists them")
    }
}

#[derive(Debug)]
pub(super) struct Requirement {
    pub condition: Condition,
    pub points: Points,
    /// An index into the expected files; `None` for all of them.
    pub file: Option<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawRubric {
    #[serde(default)]
    files: Vec<Spanned<String>>,
    points: Option<PhasePoints>,
    warnings: Option<Penalty>,
    #[serde(default)]
    require: Vec<Spanned<RawRequirement>>,
    #[serde(default)]
    run: RawRun,
    #[serde(default)]
    test: Vec<Spanned<RawTest>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[require]] table")]
struct RawRequirement {
    points: Spanned<Points>,
    file: Option<Spanned<String>>,
    routine: Option<Heading>,
    recursive: Option<RoutineName>,
    uses: Option<Construct>,
    forbids: Option<Construct>,
}

/// By how the TOML reader's message ends.
const HELP: [(&str, &str); 2] = [
    ("expected a sequence", r#"write `files = ["a.kpl"]` with brackets, and `[[require]]` and `[[test]]` with two"#),
    ("expected a string", r#"text goes in quotes, even a number: `output = "42"`"#),
];

impl Rubric {
    /// Also runs the teacher's solution, where a test takes its output from that.
    pub fn read(source: &Source, load: Load) -> Result<Self, Box<Diagnostic>> {
        let text = source.text();
        let raw = toml::from_str(text).map_err(|error| (error.span().unwrap_or(0..0), error.message().to_owned()));
        raw.and_then(|raw| Self::from_raw(raw, source, load)).map_err(|(range, message)| {
            let boundary = |offset: usize| (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at));
            let span = Span::of(boundary(range.start).unwrap_or(0)..boundary(range.end).unwrap_or(0));
            let line = text[..boundary(range.start).unwrap_or(0)].matches('\n').count();
            let help = HELP.iter().find(|(ending, _)| message.ends_with(ending)).map(|&(_, help)| help);
            let help = help.or_else(|| help_with_path(text.lines().nth(line)?)).map(str::to_owned);
            Box::new(Diagnostic { help, ..Diagnostic::new(Code::BAD_RUBRIC, span, printable(&message)) })
        })
    }

    fn from_raw(raw: RawRubric, source: &Source, load: Load) -> Result<Self, RubricError> {
        let has_no_tables = raw.points.is_none() && raw.warnings.is_none();
        let is_empty = has_no_tables && raw.files.is_empty() && raw.require.is_empty() && raw.test.is_empty();
        let warning = is_empty.then(|| {
            Diagnostic::new(Code::EMPTY_RUBRIC, Span::default(), "this rubric asks for nothing")
                .help("every valid program gets full marks; add a `[[test]]` or a `[[require]]`")
        });
        let mut files: Vec<String> = Vec::new();
        for file in raw.files {
            let name = file.get_ref();
            if !is_program(name.as_ref()) || name.contains(['/', '\\']) || printable(name) != *name {
                return Err((file.span(), "expected the name of a .kpl file, without a folder".to_owned()));
            }
            if position_of(&files, name).is_some() {
                return Err((file.span(), format!("{} is listed twice", quote(name))));
            }
            files.push(file.into_inner());
        }
        let requirements = raw.require.into_iter().map(|it| requirement(it, &files)).collect::<Result<_, _>>()?;
        if let Some(name) = raw.test.iter().find_map(|test| test.get_ref().misread_name(source)) {
            return Err((name, "the file is not UTF-8, so this name cannot be read; save it as UTF-8".to_owned()));
        }
        let tests = tests(raw.test, &raw.run, &files, load)?;
        let (points, index_base) = (raw.points.unwrap_or_default(), raw.run.index_base.0);
        Ok(Self { files, points, warnings: raw.warnings, requirements, tests, index_base, warning })
    }
}

fn requirement(raw: Spanned<RawRequirement>, files: &[String]) -> Result<Requirement, RubricError> {
    let span = raw.span();
    let RawRequirement { points, file, routine, recursive, uses, forbids } = raw.into_inner();
    let conditions = [
        routine.map(Condition::Routine),
        recursive.map(Condition::Recursive),
        uses.map(Condition::Uses),
        forbids.map(Condition::Forbids),
    ];
    let Ok([condition]) = <[_; 1]>::try_from(conditions.into_iter().flatten().collect::<Vec<_>>()) else {
        return Err((span, "a requirement has exactly one of `routine`, `recursive`, `uses` and `forbids`".to_owned()));
    };
    if *points.get_ref() == Points::ZERO {
        return Err((points.span(), "a requirement must be worth more than 0 points".to_owned()));
    }
    let file = file.map(|file| expected_file(files, &file)).transpose()?;
    Ok(Requirement { condition, points: points.into_inner(), file })
}

fn help_with_path(line: &str) -> Option<&'static str> {
    let (key, value) = line.split_once('=')?;
    let is_path = ["input_file", "output_file", "solution"].contains(&key.trim());
    (is_path && value.contains('\\')).then_some("write `/` in paths, also on Windows")
}

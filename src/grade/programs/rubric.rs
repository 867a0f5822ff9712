//! Reads a rubric, and says where it is wrong.

use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use super::requirement::{Construct, Demand, Heading, RoutineName};
use crate::diagnostics::{Code, Diagnostic};
use crate::grade::marks::Points;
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
}

#[derive(Debug)]
pub(super) struct Requirement {
    pub demand: Demand,
    pub points: Points,
    /// An index into the expected files; `None` for all of them.
    pub file: Option<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenRubric {
    #[serde(default)]
    files: Vec<Spanned<String>>,
    #[serde(default)]
    points: PhasePoints,
    warnings: Option<Penalty>,
    #[serde(default)]
    require: Vec<Spanned<WrittenRequirement>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[require]] table")]
struct WrittenRequirement {
    points: Spanned<Points>,
    file: Option<Spanned<String>>,
    routine: Option<Heading>,
    recursive: Option<RoutineName>,
    uses: Option<Construct>,
    forbids: Option<Construct>,
}

const LISTS: &str = r#"write `files = ["a.kpl"]` with brackets, and `[[require]]` with two"#;

/// Where, and what.
type Mistake = (Range<usize>, String);

impl Rubric {
    pub fn read(source: &Source) -> Result<Self, Box<Diagnostic>> {
        let text = source.text();
        let written = toml::from_str(text).map_err(|error| (error.span().unwrap_or(0..0), error.message().to_owned()));
        written.and_then(Self::from_written).map_err(|(range, message)| {
            let boundary = |offset: usize| (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at));
            let span = Span::of(boundary(range.start).unwrap_or(0)..boundary(range.end).unwrap_or(0));
            let help = message.ends_with("expected a sequence").then(|| LISTS.to_owned());
            Box::new(Diagnostic { help, ..Diagnostic::new(Code::BAD_RUBRIC, span, printable(&message)) })
        })
    }

    fn from_written(written: WrittenRubric) -> Result<Self, Mistake> {
        let mut files: Vec<String> = Vec::new();
        for file in written.files {
            let name = file.get_ref();
            if !is_program(name.as_ref()) || name.contains(['/', '\\']) || printable(name) != *name {
                return Err((file.span(), "expected the name of a .kpl file, without a folder".to_owned()));
            }
            if position_of(&files, name).is_some() {
                return Err((file.span(), format!("{} is listed twice", quote(name))));
            }
            files.push(file.into_inner());
        }
        let requirements = written.require.into_iter().map(|it| requirement(it, &files)).collect::<Result<_, _>>()?;
        Ok(Self { files, points: written.points, warnings: written.warnings, requirements })
    }
}

/// Letter case does not count, as on the systems that most students use.
pub(super) fn position_of(files: &[String], name: &str) -> Option<usize> {
    files.iter().position(|file| file.to_lowercase() == name.to_lowercase())
}

fn requirement(written: Spanned<WrittenRequirement>, files: &[String]) -> Result<Requirement, Mistake> {
    let span = written.span();
    let WrittenRequirement { points, file, routine, recursive, uses, forbids } = written.into_inner();
    let demands = [
        routine.map(Demand::Routine),
        recursive.map(Demand::Recursive),
        uses.map(Demand::Uses),
        forbids.map(Demand::Forbids),
    ];
    let Ok([demand]) = <[_; 1]>::try_from(demands.into_iter().flatten().collect::<Vec<_>>()) else {
        return Err((span, "a requirement has exactly one of `routine`, `recursive`, `uses` and `forbids`".to_owned()));
    };
    if *points.get_ref() == Points::ZERO {
        return Err((points.span(), "a requirement must be worth more than 0 points".to_owned()));
    }
    let find = |file: Spanned<String>| {
        let name = file.get_ref();
        position_of(files, name).ok_or_else(|| (file.span(), format!("{} is not among the `files`", quote(name))))
    };
    Ok(Requirement { demand, points: points.into_inner(), file: file.map(find).transpose()? })
}

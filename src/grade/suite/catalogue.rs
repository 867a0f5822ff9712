//! What each stage is tested on.
//!
//! In the files under `cases/`, a line `=== topic` starts a group of templates, and each template
//! follows a line `== what it tests`. A line `== the operator ~ :: + | minus » -` stands for one
//! template for each variant, which replaces `~`; where there is a `»`, the line gets what is before it.
//!
//! No case asks for more than the skeleton that is handed out for its lab can do, and no choice by
//! chance changes what a case tests.

use std::ops::RangeInclusive;

use crate::lab::Stage::{self, *};

const DAY_2: &str = include_str!("cases/code_day_2.txt");
const DAY_3: &str = include_str!("cases/code_day_3.txt");

/// A stage keeps only a few cases of the earlier ones, so that its own work decides its marks.
/// They come last, since the first cases are repeated to fill the total.
const FILES: &[(RangeInclusive<Stage>, &str)] = &[
    (Scanner..=Scanner, include_str!("cases/tokens.txt")),
    (Scanner..=Parser, include_str!("cases/declarations.txt")),
    (Scanner..=Parser, include_str!("cases/statements.txt")),
    (Parser..=Parser, include_str!("cases/follow.txt")),
    (Parser..=Parser, include_str!("cases/syntax_faults.txt")),
    (Scanner..=Parser, include_str!("cases/lexical_faults.txt")),
    (Scanner..=Scanner, include_str!("cases/more_lexical_faults.txt")),
    (Scopes..=Scopes, include_str!("cases/names.txt")),
    (Types..=Types, include_str!("cases/types.txt")),
    (Frames..=Frames, include_str!("cases/frames.txt")),
    (Scopes..=Frames, include_str!("cases/earlier_labs.txt")),
    (Code..=Code, DAY_2),
    (Code..=Code, DAY_3),
];

/// The days of the code lab.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Day {
    /// Expressions and statements, without routines or arrays
    #[value(name = "2")]
    Second,
    /// Routines and arrays
    #[value(name = "3")]
    Third,
}

impl Day {
    pub fn title(self) -> &'static str {
        match self {
            Self::Second => "day 2",
            Self::Third => "day 3",
        }
    }
}

#[derive(Clone)]
pub(super) struct Recipe {
    pub topic: &'static str,
    pub tests: String,
    pub template: String,
}

pub(super) fn recipes(stage: Stage, day: Option<Day>) -> Vec<Recipe> {
    match day {
        Some(Day::Second) => recipes_in(DAY_2),
        Some(Day::Third) => recipes_in(DAY_3),
        None => FILES.iter().filter(|(stages, _)| stages.contains(&stage)).flat_map(|it| recipes_in(it.1)).collect(),
    }
}

/// What the edition of the course or its skeleton decides. Such a case gives feedback, but no points.
pub(super) fn advice(stage: Stage) -> Vec<Recipe> {
    match stage {
        Scopes => recipes_in(include_str!("cases/advice_on_names.txt")),
        Types => recipes_in(include_str!("cases/advice_on_types.txt")),
        _ => Vec::new(),
    }
}

/// Teachers' scripts count on these, whatever the catalogue holds.
pub(super) fn fixed_total(stage: Stage) -> Option<usize> {
    match stage {
        Scanner => Some(68),
        Parser => Some(100),
        Scopes => Some(85),
        Types => Some(117),
        Frames => Some(122),
        Code => None,
    }
}

fn recipes_in(file: &'static str) -> Vec<Recipe> {
    let mut recipes = Vec::new();
    for (topic, entries) in file.split("=== ").filter_map(|group| group.split_once('\n')) {
        for (heading, template) in entries.split("== ").filter_map(|entry| entry.split_once('\n')) {
            let (tests, variants) = heading.split_once(" :: ").unwrap_or((heading, ""));
            for variant in variants.split(" | ") {
                let (words, code) = variant.split_once(" » ").unwrap_or((variant, variant));
                let (tests, template) = (tests.replace('~', words), template.trim_end().replace('~', code));
                recipes.push(Recipe { topic, tests, template });
            }
        }
    }
    recipes
}

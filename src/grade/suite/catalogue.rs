//! What each stage is tested on.
//!
//! In the files under `cases/`, each template follows a line `== topic`. None holds a case that the
//! course's compiler words as a syntax error where kplc finds a static one.

use std::ops::RangeInclusive;

use super::random::Random;
use crate::lab::Stage::{self, *};

const STATEMENTS: &str = include_str!("cases/statements.txt");

/// A later stage keeps one case for each message of the earlier ones, so that its own work decides its marks.
const FILES: &[(RangeInclusive<Stage>, &str)] = &[
    (Scanner..=Parser, include_str!("cases/tokens.txt")),
    (Scanner..=Frames, include_str!("cases/declarations.txt")),
    (Scanner..=Frames, STATEMENTS),
    (Scanner..=Frames, include_str!("cases/lexical_faults.txt")),
    (Scanner..=Scanner, include_str!("cases/more_lexical_faults.txt")),
    (Parser..=Frames, include_str!("cases/syntax_faults.txt")),
    (Parser..=Parser, include_str!("cases/more_syntax_faults.txt")),
    (Scopes..=Frames, include_str!("cases/names.txt")),
    (Scopes..=Frames, include_str!("cases/name_faults.txt")),
    (Types..=Frames, include_str!("cases/types.txt")),
    (Types..=Frames, include_str!("cases/type_faults.txt")),
    (Frames..=Frames, include_str!("cases/frames.txt")),
];

const MIXTURES: usize = 3;
const STATEMENTS_IN_A_MIXTURE: usize = 6;

#[derive(Clone, Copy)]
pub(super) enum Recipe {
    Fixed {
        topic: &'static str,
        template: &'static str,
    },
    /// Valid statements drawn and nested by chance.
    Mixture,
}

pub(super) fn recipes(stage: Stage) -> Vec<Recipe> {
    let files = FILES.iter().filter(|(stages, _)| stages.contains(&stage));
    files.flat_map(|(_, file)| recipes_in(file)).chain([Recipe::Mixture; MIXTURES]).collect()
}

fn recipes_in(file: &'static str) -> impl Iterator<Item = Recipe> {
    let entries = file.split("== ").filter_map(|entry| entry.split_once('\n'));
    entries.map(|(topic, template)| Recipe::Fixed { topic: topic.trim_end(), template: template.trim_end() })
}

impl Recipe {
    pub fn topic(self) -> &'static str {
        match self {
            Self::Fixed { topic, .. } => topic,
            Self::Mixture => "many statements together",
        }
    }

    pub fn template(self, random: &mut Random) -> String {
        match self {
            Self::Fixed { template, .. } => template.to_owned(),
            Self::Mixture => mixture(random),
        }
    }
}

fn mixture(random: &mut Random) -> String {
    let statements: Vec<Recipe> = recipes_in(STATEMENTS).collect();
    let mut body = random.pick(&statements).template(random);
    for _ in 1..STATEMENTS_IN_A_MIXTURE {
        if random.below(3) == 0 {
            let heading = "{IF READI > # THEN|WHILE READC != % DO}";
            body = format!("{heading}\nBEGIN\n{}END", super::template::indented(&body));
        }
        body = format!("{};\n{}", body.trim_end_matches(';'), random.pick(&statements).template(random));
    }
    body
}

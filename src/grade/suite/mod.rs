//! Programs with the output that a student's compiler should give for each.

mod catalogue;
mod folder;
mod random;
mod template;

pub(crate) use folder::{read, write};
use random::Random;

use crate::lab::{self, Stage, Subroutines};
use crate::source::Source;

pub(crate) struct Case {
    /// The N of `exampleN.kpl`.
    pub number: usize,
    /// What it tests, if that is known.
    pub topic: Option<String>,
    pub program: Vec<u8>,
    pub expected: String,
}

impl Case {
    pub fn name(&self) -> String {
        let topic = self.topic.as_ref().map(|topic| format!(": {topic}")).unwrap_or_default();
        format!("example{}{topic}", self.number)
    }

    /// `None` if the program is no text.
    pub fn source(&self) -> Option<Source> {
        Source::from_bytes("", self.program.clone()).ok()
    }
}

/// What `kplc lab` prints.
pub(crate) fn reference_output(source: &Source, stage: Stage, subroutines: Subroutines) -> String {
    let mut output = Vec::new();
    lab::write(&mut output, source, stage, subroutines).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&output).into_owned()
}

/// How many cases it takes to test each topic of a stage once.
pub(crate) fn full_count(stage: Stage) -> usize {
    catalogue::recipes(stage).len()
}

/// No topic comes up again before every other has come up.
pub(crate) fn generate(stage: Stage, subroutines: Subroutines, seed: u64, count: usize) -> Vec<Case> {
    let mut random = Random::new(seed);
    let mut recipes = catalogue::recipes(stage);
    random.shuffle(&mut recipes);
    let case = |(number, recipe): (usize, &catalogue::Recipe)| {
        let program = template::fill(&recipe.template(&mut random), &mut random);
        let source = Source::new("", program.as_str()).expect("a template is a short text");
        let expected = reference_output(&source, stage, subroutines);
        Case { number, topic: Some(recipe.topic().to_owned()), program: program.into_bytes(), expected }
    };
    (1..=count).zip(recipes.iter().cycle()).map(case).collect()
}

#[cfg(test)]
mod tests;

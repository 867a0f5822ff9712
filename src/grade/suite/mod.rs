//! Programs with the output that a student's compiler should give for each.

mod case;
mod catalogue;
mod folder;
mod index;
mod random;
mod template;

pub(crate) use case::{Case, Sample};
pub(crate) use catalogue::Day;
use catalogue::Recipe;
pub(crate) use folder::{read, read_own_program, read_programs, write};
use foldhash::HashMap;
use random::Random;

use crate::codegen::IndexBase;
use crate::lab::{self, Stage, Subroutines};
use crate::machine::Limits;
use crate::source::Source;

/// What a case is about.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub topic: &'static str,
    /// In the code lab, the day whose work it tests.
    pub day: Option<Day>,
}

/// For the programs of the code lab. Far more than a test needs, and soon reached by an endless loop.
pub(crate) fn machine_limits() -> Limits {
    Limits::default().with_steps(5_000_000).with_stack(1 << 20).with_output(1 << 20)
}

/// One lab in one edition of the course.
#[derive(Clone, Copy)]
pub(crate) struct Lab {
    pub stage: Stage,
    pub subroutines: Subroutines,
    pub day: Option<Day>,
}

impl Lab {
    pub fn new(stage: Stage) -> Self {
        Self { stage, subroutines: Subroutines::Flat, day: None }
    }

    /// What `kplc lab` prints; in the code lab, what `kplc run` does.
    pub fn result(self, source: &Source, input: &str) -> String {
        let mut output = Vec::new();
        lab::write(&mut output, source, self.stage, self.subroutines).expect("writing to memory cannot fail");
        if self.stage == Stage::Code
            && let Ok(program) = crate::execution::compile(source, IndexBase::Zero)
        {
            output = program.run(input.as_bytes(), machine_limits()).output;
        }
        String::from_utf8_lossy(&output).into_owned()
    }

    /// Nothing for a program that is not text.
    pub fn result_for(self, sample: &Sample, input: &str) -> String {
        sample.source().map(|source| self.result(&source, input)).unwrap_or_default()
    }

    /// How many cases it takes to test everything once.
    pub fn least_count(self) -> usize {
        catalogue::recipes(self.stage, self.day).len()
    }

    pub fn default_count(self) -> usize {
        catalogue::fixed_total(self.stage).unwrap_or_else(|| self.least_count())
    }

    /// The subject of each case that the catalogue knows.
    pub fn subjects(self, cases: &[Case]) -> Vec<Option<Subject>> {
        let days = if self.stage == Stage::Code { &[Some(Day::Second), Some(Day::Third)][..] } else { &[None] };
        let mut subjects = HashMap::default();
        for &day in days {
            for recipe in catalogue::recipes(self.stage, day).into_iter().chain(catalogue::advice(self.stage)) {
                subjects.entry(recipe.tests).or_insert(Subject { topic: recipe.topic, day });
            }
        }
        cases.iter().map(|case| subjects.get(case.tests.as_ref()?).copied()).collect()
    }

    /// Nothing is tested twice before everything is tested once. From there on, the seed changes no weight.
    pub fn generate(self, seed: u64, count: usize) -> Vec<Case> {
        let mut random = Random::new(seed);
        let recipes = catalogue::recipes(self.stage, self.day);
        let mut recipes: Vec<&Recipe> = recipes.iter().cycle().take(count.max(recipes.len())).collect();
        random.shuffle(&mut recipes);
        let case = |(number, recipe)| self.case(format!("example{number}"), recipe, &mut random);
        (1..=count).zip(recipes).map(case).collect()
    }

    pub fn generate_advice(self, seed: u64) -> Vec<Case> {
        let mut random = Random::new(seed);
        let case = |recipe| Case { is_advice: true, ..self.case("advice".to_owned(), recipe, &mut random) };
        catalogue::advice(self.stage).iter().map(case).collect()
    }

    fn case(self, stem: String, recipe: &Recipe, random: &mut Random) -> Case {
        let template::Filled { example, twin, input } = template::fill(&recipe.template, random);
        let sample = |program: String| {
            let source = Source::new("", program.as_str()).expect("a template is a short text");
            Sample { expected: self.result(&source, &input), program: program.into_bytes() }
        };
        let example = sample(example);
        // A scanner's work shows in its tokens, and it cannot see a fault of syntax.
        let twin = if self.stage == Stage::Scanner { None } else { twin.map(sample) };
        Case { tests: Some(recipe.tests.clone()), twin, input, ..Case::new(stem, example) }
    }
}

#[cfg(test)]
mod tests;

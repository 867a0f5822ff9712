//! Programs with the output that a student's compiler should give for each.

mod catalogue;
mod folder;
mod index;
mod random;
mod template;

pub(crate) use catalogue::Day;
use catalogue::Recipe;
pub(crate) use folder::{read, read_programs, write};
use random::Random;

use crate::codegen::IndexBase;
use crate::lab::{self, Stage, Subroutines};
use crate::machine::Limits;
use crate::source::Source;

pub(crate) struct Sample {
    pub program: Vec<u8>,
    /// What the compiler prints; in the code lab, what the compiled program prints.
    pub expected: String,
}

impl Sample {
    /// `None` if the program is no text.
    pub fn source(&self) -> Option<Source> {
        Source::from_bytes("", self.program.clone()).ok()
    }
}

/// One point's worth.
pub(crate) struct Case {
    /// Such as `example6`.
    pub stem: String,
    /// What it tests, if that is known.
    pub tests: Option<String>,
    pub example: Sample,
    /// The example with its one fault mended, or with one put in. A compiler must tell the two apart.
    pub twin: Option<Sample>,
    /// What the program reads when it runs.
    pub input: String,
    /// Failing it draws feedback, and costs nothing.
    pub is_advice: bool,
}

impl Case {
    fn new(stem: String, example: Sample) -> Self {
        Self { stem, tests: None, example, twin: None, input: String::new(), is_advice: false }
    }

    pub fn name(&self) -> String {
        self.tests.as_ref().map_or_else(|| self.stem.clone(), |tests| format!("{}: {tests}", self.stem))
    }

    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        [&self.example].into_iter().chain(&self.twin)
    }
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

    /// How many cases it takes to test everything once.
    pub fn least_count(self) -> usize {
        catalogue::recipes(self.stage, self.day).len()
    }

    pub fn default_count(self) -> usize {
        catalogue::fixed_total(self.stage).unwrap_or_else(|| self.least_count())
    }

    /// The topic of each case that the catalogue knows.
    pub fn topics(self, cases: &[Case]) -> Vec<Option<&'static str>> {
        let recipes = [catalogue::recipes(self.stage, None), catalogue::advice(self.stage)].concat();
        let recipe_of = |case: &Case| recipes.iter().find(|recipe| case.tests.as_ref() == Some(&recipe.tests));
        cases.iter().map(|case| recipe_of(case).map(|recipe| recipe.topic)).collect()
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
        // A scanner's work shows in its tokens, and it cannot see a fault of syntax.
        let (example, twin) = (sample(example), twin.filter(|_| self.stage != Stage::Scanner).map(sample));
        Case { tests: Some(recipe.tests.clone()), twin, input, ..Case::new(stem, example) }
    }
}

#[cfg(test)]
mod tests;

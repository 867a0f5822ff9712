//! Chooses the machine that runs a student's generated code, so that it never runs under the wrong numbering.

use std::io;
use std::time::Duration;

use super::instructions::InstructionSet;
use super::interpreter::Interpreter;
use super::observed::{AbnormalEnd, Execution};
use crate::execution::Executable;
use crate::grade::build::{Candidate, Launch, Unpacked};
use crate::grade::runner::Runner;
use crate::grade::suite::machine_limits;

pub(super) struct Machine<'a> {
    pub instructions: InstructionSet,
    pub engine: Engine<'a>,
}

pub(super) enum Engine<'a> {
    /// kplc's machine, for the course's instructions.
    Course,
    /// The submission has other instructions, and an interpreter for them.
    Own(Box<Interpreter<'a>>),
    /// It has no interpreter that works, so kplc's machine runs the instructions that it knows by their mnemonics.
    Renumbered,
}

impl<'a> Machine<'a> {
    pub fn of_the_course() -> Self {
        Self { instructions: InstructionSet::of_the_course(), engine: Engine::Course }
    }

    pub fn for_project(
        unpacked: &Unpacked,
        project: &Candidate,
        compiler: &Launch,
        time_limit: Duration,
        runner: &'a Runner,
    ) -> io::Result<Self> {
        let declared =
            InstructionSet::declared_by(project).or_else(|| InstructionSet::declared_in_folder(&compiler.folder));
        let Some(instructions) = declared.filter(InstructionSet::differs_from_the_course) else {
            return Ok(Self::of_the_course());
        };
        let interpreter = Interpreter::find(unpacked, project, &instructions, time_limit, runner)?;
        Ok(Self { instructions, engine: interpreter.map_or(Engine::Renumbered, |it| Engine::Own(Box::new(it))) })
    }

    pub fn run(&mut self, binary: &[u8], input: &str) -> io::Result<Execution> {
        let (output, failure) = match &mut self.engine {
            Engine::Course => run_on_course_machine(binary, input),
            Engine::Own(interpreter) => interpreter.run(binary, input)?,
            Engine::Renumbered => match self.instructions.renumber(binary) {
                Ok(binary) => run_on_course_machine(&binary, input),
                Err(mnemonic) => {
                    let detail = format!("the code was not run, since no interpreter for {mnemonic} was found");
                    (String::new(), Some(AbnormalEnd { cause: "its code needs another machine", detail }))
                }
            },
        };
        Ok(Execution { output, failure, listing: self.instructions.listing(binary) })
    }
}

fn run_on_course_machine(binary: &[u8], input: &str) -> (String, Option<AbnormalEnd>) {
    match Executable::from_binary(binary) {
        Err(error) => (String::new(), Some(AbnormalEnd { cause: "writes a malformed binary", detail: error.message })),
        Ok(executable) => {
            let execution = executable.run(input.as_bytes(), machine_limits());
            let detail = execution.error.map(|error| format!("the code stopped {}", error.diagnostic.message));
            let failure = detail.map(|detail| AbnormalEnd { cause: "its code fails", detail });
            (String::from_utf8_lossy(&execution.output).into_owned(), failure)
        }
    }
}

//! Runs code on the interpreter that was handed in beside the compiler.

use std::fs::File;
use std::io;
use std::time::Duration;

use super::instructions::InstructionSet;
use super::observed::{AbnormalEnd, Observed};
use super::process::Process;
use crate::grade::build::{Candidate, Unpacked};
use crate::grade::runner::{Runner, SPARE_OUTPUT};
use crate::platform::Outlet;

/// A number that no interpreter prints by itself.
const MARKER: &str = "73915";

pub(super) struct Interpreter<'a> {
    process: Process<'a>,
    /// Its folder, as the student knows it.
    pub name: String,
    /// What it prints before and after every program's output, such as `Press any key to exit...`.
    greeting: String,
    farewell: String,
}

impl<'a> Interpreter<'a> {
    /// The nearest one that has these instructions, builds, and runs a small program correctly.
    pub fn find(
        unpacked: &Unpacked,
        compiler: &Candidate,
        instructions: &InstructionSet,
        time_limit: Duration,
        runner: &'a Runner,
    ) -> io::Result<Option<Self>> {
        let listing = format!("0: INT 4\n1: LC {MARKER}\n2: WRI\n3: HL");
        let Some(test_program) = instructions.assemble(&listing) else { return Ok(None) };
        for project in unpacked.interpreters(compiler) {
            // One that declares no instructions of its own uses the compiler's header.
            if InstructionSet::declared_by(&project).is_some_and(|own| own != *instructions) {
                continue;
            }
            let Ok(launch) = unpacked.build_interpreter(&project)?.launch else { continue };
            let process = Process::new(launch, time_limit, runner)?;
            let mut interpreter =
                Self { process, name: project.name, greeting: String::new(), farewell: String::new() };
            if let (output, None) = interpreter.run(&test_program, "")?
                && let Some((greeting, farewell)) = output.rsplit_once(MARKER)
            {
                (interpreter.greeting, interpreter.farewell) = (greeting.to_owned(), farewell.to_owned());
                return Ok(Some(interpreter));
            }
        }
        Ok(None)
    }

    /// Returns what the code printed, and why it did not end by itself.
    pub fn run(&mut self, binary: &[u8], input: &str) -> io::Result<(String, Option<AbnormalEnd>)> {
        let finished = self.process.run(SPARE_OUTPUT, Outlet::Pipe, |process| {
            let input = File::open(process.write("input.txt", input.as_bytes())?)?;
            let binary = process.write("example.out", binary)?;
            let mut command = process.launch.command.command_for(&process.launch.folder, &binary, &binary);
            command.stdin(input);
            Ok(command)
        })?;
        let Observed { output, abnormal_end, .. } = self.process.observe(finished, SPARE_OUTPUT);
        let output = output.strip_prefix(&self.greeting).unwrap_or(&output);
        // The course's interpreter prints a run-time error after its farewell.
        let output = output.rsplit_once(&self.farewell).map_or(output.to_owned(), |(it, rest)| format!("{it}{rest}"));
        let failure = abnormal_end
            .map(|end| AbnormalEnd { cause: "its code fails", detail: format!("the interpreter {}", end.detail) });
        Ok((output, failure))
    }
}

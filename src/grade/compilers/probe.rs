//! Learns about a compiler from a few generated cases: where it reads and writes, and which lab it does.

use std::io;
use std::time::SystemTime;

use super::case::{PreparedCase, run_cases};
use super::compare::Match;
use super::compiler::Compiler;
use super::fixed_paths::{FixedPaths, files_written_since, paths_in_source, write_input};
use super::output::Transcript;
use crate::grade::build::Candidate;
use crate::grade::suite::{Day, Lab, Sample};
use crate::lab::Stage;

const PROBE_CASES: usize = 12;
/// A compiler does a lab if it passes so many of them. One from the lab before passes at most 15%.
const PASSES_NEEDED: usize = 4;
const VALID_PROGRAM: &str = "PROGRAM P;\nVAR N : INTEGER;\nBEGIN\n  N := 1\nEND.\n";

fn count_passes(compiler: &mut Compiler, stage: Stage) -> io::Result<usize> {
    let cases = Lab { day: (stage == Stage::Code).then_some(Day::Second), ..Lab::new(stage) }.generate(1, PROBE_CASES);
    let cases: Vec<_> = cases.iter().map(|case| PreparedCase::new(case, None, stage, Match::Position)).collect();
    Ok(run_cases(&cases, compiler)?.iter().filter(|result| !result.has_failure()).count())
}

/// For a compiler that fails nearly every case. Returns whether another way of calling it works, and then keeps that.
pub(super) fn find_how_to_run(
    compiler: &mut Compiler,
    project: &Candidate,
    stage: Stage,
    built: SystemTime,
) -> io::Result<bool> {
    // These runs must not change what is known of the runs on the suite.
    let common_output = std::mem::take(&mut compiler.common_output);
    let is_found = try_output_path(compiler, stage)? || find_fixed_paths(compiler, project, stage, built)?;
    compiler.common_output = common_output;
    Ok(is_found)
}

/// Some compilers use a second argument without asking for it.
fn try_output_path(compiler: &mut Compiler, stage: Stage) -> io::Result<bool> {
    if stage == Stage::Code || compiler.needs_output_path || count_passes(compiler, stage)? >= PASSES_NEEDED {
        return Ok(false);
    }
    compiler.needs_output_path = true;
    compiler.needs_output_path = count_passes(compiler, stage)? >= PASSES_NEEDED;
    Ok(compiler.needs_output_path)
}

/// Tries the paths in the compiler's source for its input, and the files that it has written since `built` for its
/// output. Returns whether it passes more cases with some of them, which it then keeps.
fn find_fixed_paths(compiler: &mut Compiler, project: &Candidate, stage: Stage, built: SystemTime) -> io::Result<bool> {
    let (mut best, mut most_passes) = (None, PASSES_NEEDED - 1);
    for input in [None].into_iter().chain(paths_in_source(project).into_iter().map(Some)) {
        let launch = &compiler.process.launch;
        if input.as_ref().is_some_and(|path| write_input(launch, path, VALID_PROGRAM.as_bytes()).is_err()) {
            continue;
        }
        compiler.fixed_paths = FixedPaths { input: input.clone(), output: None };
        compiler.run(stage, &valid_sample(), "")?;
        let outputs = files_written_since(&compiler.process.launch, built);
        for output in [None].into_iter().chain(outputs.into_iter().map(Some)) {
            compiler.fixed_paths = FixedPaths { input: input.clone(), output };
            let passes = count_passes(compiler, stage)?;
            if passes > most_passes {
                (best, most_passes) = (Some(compiler.fixed_paths.clone()), passes);
            }
        }
    }
    compiler.fixed_paths = best.unwrap_or_default();
    Ok(compiler.fixed_paths.input.is_some() || compiler.fixed_paths.output.is_some())
}

fn valid_sample() -> Sample {
    Sample { program: VALID_PROGRAM.into(), expected: String::new() }
}

/// The latest lab whose work the compiler shows, since each lab includes the earlier ones.
pub(super) fn identify_lab(compiler: &mut Compiler) -> io::Result<Option<Stage>> {
    let output = compiler.run(Stage::Frames, &valid_sample(), "")?.output;
    if compiler.run(Stage::Code, &valid_sample(), "")?.execution.is_some_and(|it| it.listing.contains("HL")) {
        return Ok(Some(Stage::Code));
    }
    let table = Transcript::of(&output, Stage::Frames).table;
    if table.iter().any(|row| row.entry.offset.is_some()) {
        return Ok(Some(Stage::Frames));
    }
    // The lab that builds the symbol table comes after the parser, and has no stage of its own.
    let stages: &[Stage] = if table.is_empty() {
        &[Stage::Types, Stage::Scopes, Stage::Parser, Stage::Scanner]
    } else {
        &[Stage::Types, Stage::Scopes]
    };
    for &stage in stages {
        if count_passes(compiler, stage)? >= PASSES_NEEDED {
            return Ok(Some(stage));
        }
    }
    Ok(None)
}

//! A program ready to run, and its run described with the names and lines of its source.

mod error;
mod frames;
mod observer;
mod page;
#[cfg(feature = "cli")]
mod trace;

use std::io::{self, Read, Write};
use std::sync::OnceLock;

pub use error::RunError;
#[cfg(feature = "cli")]
pub(crate) use observer::Observer;
#[cfg(feature = "cli")]
pub(crate) use page::Recording;

use crate::analysis::{Analysis, Annotated, annotate};
use crate::codegen::{self, Generated, IndexBase, SourceMap};
use crate::diagnostics::Diagnostic;
use crate::machine::{self, FastBinary, FastCode, Instruction, Limits, Machine, NewFrames, Stop};
use crate::semantics::SymbolTable;
use crate::source::{Source, Span};

/// Checks a program and generates its code. If it has errors, they and its warnings are returned instead.
///
/// ```
/// let source = kplc::Source::new("half.kpl", "PROGRAM half; BEGIN CALL WRITEI(100 / READI) END.")?;
/// let program = kplc::compile(&source, kplc::IndexBase::Zero).unwrap();
/// let limits = kplc::Limits::default().with_steps(1000);
/// assert_eq!(program.run(b"4", limits).output, b"25");
///
/// let error = program.run(b"0", limits).error.unwrap();
/// assert_eq!((error.diagnostic.code.as_str(), &*error.diagnostic.message), ("E0801", "division by zero"));
/// # Ok::<(), kplc::ReadError>(())
/// ```
pub fn compile(source: &Source, index_base: IndexBase) -> Result<Executable<'_>, Vec<Diagnostic>> {
    let annotated = annotate(source);
    if !annotated.analysis.is_valid() {
        return Err(annotated.analysis.diagnostics().collect());
    }
    Ok(Executable::new(annotated, index_base))
}

/// Code for the course's machine, from [`compile`] or from a binary.
#[derive(Debug)]
pub struct Executable<'a> {
    code: Vec<Instruction>,
    /// `None` for a binary.
    origin: Option<Origin<'a>>,
    /// Used only for a binary.
    fast_binary: FastBinary,
    warnings: Vec<Diagnostic>,
}

/// The source that code came from.
#[derive(Debug)]
struct Origin<'a> {
    source: &'a Source,
    table: SymbolTable,
    map: SourceMap,
    index_base: IndexBase,
    /// Decoded for the first run.
    fast: OnceLock<FastCode>,
}

/// How a run went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Execution {
    /// All that the program wrote, also before an error.
    pub output: Vec<u8>,
    /// How many steps it took, as [`Limits::steps`] counts them.
    pub steps: u64,
    /// `None` if it came to its end.
    pub error: Option<RunError>,
}

/// The input or the output of a running program failed.
#[derive(Debug)]
pub(crate) enum StreamError {
    Input(io::Error),
    Output(io::Error),
}

impl<'a> Executable<'a> {
    /// The program must be valid.
    pub(crate) fn new(program: Annotated<'a>, index_base: IndexBase) -> Self {
        let Generated { code, map, warnings } = codegen::generate(&program, index_base);
        let Analysis { source, table, .. } = program.analysis;
        let origin = Origin { source, table, map, index_base, fast: OnceLock::new() };
        Self { code, origin: Some(origin), fast_binary: FastBinary::default(), warnings }
    }

    /// Reads the course's binary format. As on the course's machine, no index is checked and no variable cleared.
    pub fn from_binary(bytes: &[u8]) -> Result<Self, Box<Diagnostic>> {
        let code = machine::decode(bytes).map_err(|malformed| malformed.describe())?;
        Ok(Self { code, origin: None, fast_binary: FastBinary::default(), warnings: Vec::new() })
    }

    /// The course's binary format.
    pub fn to_binary(&self) -> Vec<u8> {
        machine::encode(&self.code)
    }

    /// Writes the course's listing, with lines such as `12:  LA 0,4`.
    pub fn write_listing(&self, out: &mut dyn Write) -> io::Result<()> {
        machine::write_listing(out, &self.code)
    }

    /// Each instruction as the listing spells it, with the text that it was generated for. A binary's spans are empty.
    pub fn instructions(&self) -> impl Iterator<Item = (String, Span)> {
        let span = |address: usize| self.origin.as_ref().map_or(Span::default(), |origin| origin.map.spans[address]);
        self.code.iter().enumerate().map(move |(address, instruction)| (instruction.to_string(), span(address)))
    }

    /// The places where the course's compiler would generate code that does something else.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Runs the program on this input, to its end, its first error or a limit.
    pub fn run(&self, mut input: &[u8], limits: Limits) -> Execution {
        let mut output = Vec::new();
        let ended = self.run_with(&mut input, &mut output, limits, |machine| self.drive(machine));
        let (steps, error) = ended.expect("reading and writing memory cannot fail");
        Execution { output, steps, error }
    }

    /// Like [`run`](Self::run), but the output goes to a stream, which is flushed regularly, and not into the result.
    /// An error of either stream ends the run.
    pub fn run_on_streams(
        &self,
        input: &mut dyn Read,
        output: &mut dyn Write,
        limits: Limits,
    ) -> io::Result<Execution> {
        let ended = self.run_with(input, output, limits, |machine| self.drive_observed(machine, Vec::new()));
        let (steps, error) = ended.map_err(|(StreamError::Input(error) | StreamError::Output(error))| error)?;
        output.flush()?;
        Ok(Execution { output: Vec::new(), steps, error })
    }

    /// Runs a machine that holds this code until it stops, as fast as possible.
    pub(crate) fn drive(&self, machine: &mut Machine) -> Result<(), Stop> {
        match &self.origin {
            Some(origin) => origin.fast.get_or_init(|| FastCode::decode(&self.code, NewFrames::Zero)).run(machine),
            None => self.fast_binary.run(machine),
        }
    }

    /// Lets `drive` run a machine on these streams. Returns the steps taken, and the error if there was one.
    pub(crate) fn run_with<'m>(
        &'m self,
        input: &'m mut dyn Read,
        output: &'m mut dyn Write,
        limits: Limits,
        drive: impl FnOnce(&mut Machine<'m>) -> Result<(), Stop>,
    ) -> Result<(u64, Option<RunError>), StreamError> {
        let mut machine = Machine::new(&self.code, input, output, limits);
        let error = match drive(&mut machine) {
            Ok(()) => None,
            Err(Stop::Fault(fault)) => Some(RunError::new(&fault, &machine, self.origin.as_ref())),
            Err(Stop::Input(error)) => return Err(StreamError::Input(error)),
            Err(Stop::Output(error)) => return Err(StreamError::Output(error)),
        };
        Ok((machine.registers.steps, error))
    }
}

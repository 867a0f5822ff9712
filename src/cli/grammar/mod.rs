mod parse;
mod tables;

use std::io::Write;
use std::path::PathBuf;

use super::console::{DEFAULT_LIMIT, is_standard_input};
use super::{Console, Failure, Outcome, Status};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::render::{self, Printer, Report};
use crate::grammar::{self, Notation, ParseTable, Rewrites};
use crate::printing::escape::{markdown, printable};
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kplc grammar sets\n  kplc grammar check --grammar expressions.bnf")]
pub(super) struct Grammar {
    /// A grammar file, or - for standard input; KPL's own grammar by default
    #[arg(long, global = true, value_name = "FILE")]
    grammar: Option<PathBuf>,
    /// Read the file as EBNF: ( ) groups, [ ] or ? is optional, and { }, * or + repeats
    #[arg(long, global = true)]
    ebnf: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Prints the numbered productions
    #[command(after_help = "Example:\n  kplc grammar show")]
    Show(Output),
    /// Prints the FIRST and FOLLOW sets
    #[command(after_help = "Example:\n  kplc grammar sets --format markdown")]
    Sets(Output),
    /// Prints the predictive parsing table
    #[command(after_help = "Example:\n  kplc grammar table --grammar ll1.bnf")]
    Table(Output),
    /// Says whether the grammar is LL(1), and if not, why
    #[command(after_help = "Example:\n  kplc grammar check --grammar expressions.bnf")]
    Check(Output),
    /// Removes left recursion and left-factors, and prints a grammar file
    #[command(after_help = "Example:\n  kplc grammar rewrite --grammar expressions.bnf > ll1.bnf")]
    Rewrite {
        /// Only remove left recursion
        #[arg(long)]
        left_recursion: bool,
        /// Only left-factor
        #[arg(long)]
        left_factor: bool,
    },
    Parse(parse::Parse),
    /// Prints syntax diagrams as SVG
    #[command(after_help = "Example:\n  kplc grammar diagram > kpl.svg")]
    Diagram,
}

#[derive(clap::Args)]
struct Output {
    /// How to print the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
}

fn limited(source: &Source, diagnostics: Vec<Diagnostic>) -> Report<'_> {
    let mut report = Report::new(source, diagnostics);
    report.diagnostics.truncate(DEFAULT_LIMIT);
    report
}

fn refuse(console: &mut Console, source: &Source, diagnostics: Vec<Diagnostic>) -> Failure {
    console.report(&limited(source, diagnostics)).map_or_else(|failure| failure, Failure::Reported)
}

impl Grammar {
    pub fn run(&self, console: &mut Console) -> Outcome {
        if matches!((&self.grammar, &self.command), (Some(path), Command::Parse(parse)) if is_standard_input(path) && is_standard_input(&parse.input))
        {
            return Err(Failure::Message("the grammar and the input cannot both be standard input".into()));
        }
        let notation = if self.ebnf { Notation::Ebnf } else { Notation::Bnf };
        let (source, grammar) = match &self.grammar {
            None if self.ebnf => return Err(Failure::Message("--ebnf needs a file; name it with --grammar".into())),
            None => grammar::kpl(),
            Some(path) => {
                let source = console.load(path)?;
                match (grammar::read(&source, notation), &self.command) {
                    (Ok(grammar), _) => (source, grammar),
                    (Err(mistakes), Command::Check(output)) => {
                        return print_diagnostics(console, &limited(&source, mistakes), output.format);
                    }
                    (Err(mistakes), _) => return Err(refuse(console, &source, mistakes)),
                }
            }
        };
        console.report(&limited(&source, grammar.guesses.clone()))?;
        if !matches!(self.command, Command::Check(_)) {
            console.report(&limited(&source, grammar.doubts.clone()))?;
        }
        let table = || ParseTable::new(&grammar);
        match self.command {
            Command::Show(Output { format }) => tables::write_productions(&mut console.out, &grammar, format)?,
            Command::Sets(Output { format }) => tables::write_sets(&mut console.out, &table(), format)?,
            Command::Table(Output { format }) => {
                let table = table();
                tables::write_table(&mut console.out, &table, format)?;
                if !grammar::conflicts(&table).is_empty() {
                    console.say("the grammar is not LL(1); `kplc grammar check` explains the conflicts")?;
                }
            }
            Command::Check(Output { format }) => return check(console, &source, &table(), format),
            Command::Rewrite { left_recursion, left_factor } => {
                let rewrites = Rewrites {
                    left_recursion: left_recursion || !left_factor,
                    left_factor: left_factor || !left_recursion,
                };
                let rewritten =
                    grammar::rewrite(&grammar, rewrites).map_err(|mistake| refuse(console, &source, vec![*mistake]))?;
                rewritten.lines().try_for_each(|line| writeln!(console.out, "{}", printable(&line)))?;
            }
            Command::Parse(ref parse) => return parse.run(console, &source, &table()),
            Command::Diagram => writeln!(console.out, "{}", grammar::diagram(&grammar))?,
        }
        Ok(Status::Success)
    }
}

fn print_diagnostics(console: &mut Console, report: &Report, format: Format) -> Outcome {
    if format == Format::Markdown {
        report
            .diagnostics
            .iter()
            .try_for_each(|it| writeln!(console.out, "- **{}**: {}", it.code, markdown(&it.message)))?;
    } else {
        let format = if format == Format::Json { render::Format::Json } else { render::Format::Human };
        let rendered = report.render(format, console.colours(&std::io::stdout()))?;
        let mut printer = Printer::start(&mut console.out, format)?;
        printer.print(&rendered)?;
        printer.finish()?;
    }
    console.conclude(report)
}

fn check(console: &mut Console, source: &Source, table: &ParseTable, format: Format) -> Outcome {
    let grammar::Grammar { doubts, guesses, .. } = table.grammar;
    let mut diagnostics = grammar::check(table);
    // JSON has no sentence for the verdict, so it holds the guesses that the verdict rests on.
    if format == Format::Json {
        diagnostics.extend(guesses.iter().cloned());
    }
    let status = print_diagnostics(console, &limited(source, diagnostics), format)?;
    if format != Format::Json {
        let resolved = tables::resolved_conflicts(table);
        resolved.iter().try_for_each(|line| writeln!(console.out, "{line}"))?;
        let verdict = match status {
            Status::Success if resolved.is_empty() => "The grammar is LL(1).",
            Status::Success => "With that resolved, the grammar is LL(1).",
            _ => "The grammar is not LL(1).",
        };
        let is_sure = doubts.is_empty() && guesses.is_empty();
        let caveat = if is_sure { "" } else { " This rests on a doubtful reading of the file; see the warnings." };
        writeln!(console.out, "{}{verdict}{caveat}", if format == Format::Markdown { "\n" } else { "" })?;
    }
    Ok(status)
}

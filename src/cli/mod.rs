//! One file for each subcommand: arguments in, library call, output out.

mod ast;
mod build;
mod check;
mod compiling;
mod completions;
mod console;
mod explain;
mod files;
mod fmt;
mod grade;
mod grammar;
mod lab;
mod language;
mod lsp;
mod run;
mod suite;
mod symbols;
mod tokens;
mod usage;

use std::io;
use std::process::ExitCode;

use clap::{ColorChoice, Parser, Subcommand};

use crate::diagnostics::Language;
use console::Console;

/// A compiler front end, autograder and grammar workbench for KPL
#[derive(Parser)]
#[command(name = "kplc", version, after_help = "Examples:\n  kplc check program.kpl\n  kplc run program.kpl")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to colour diagnostics
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    color: ColorChoice,
    /// The language of messages about a program, which KPLC_LANG also sets
    #[arg(long, global = true, ignore_case = true, value_parser = language::parser(), display_order = 100)]
    lang: Option<Language>,
}

// Only the chosen subcommand's arguments are built, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Reports every mistake in KPL programs
    Check(check::Check),
    /// Explains a diagnostic code, with a wrong example and its correction
    Explain(explain::Explain),
    /// Checks a program, compiles it and runs it
    Run(run::Run),
    /// Compiles a program to a binary for the course's stack machine
    Build(build::Build),
    /// Prints the tokens of a program
    Tokens(tokens::Tokens),
    /// Prints the syntax tree of a program
    Ast(ast::Ast),
    /// Prints the scopes of a program, with types, values and frame layout
    Symbols(symbols::Symbols),
    /// Prints what the course expects of a student's compiler at one stage
    Lab(lab::Lab),
    /// FIRST and FOLLOW sets, LL(1) tables, rewrites and traces, for KPL's grammar or your own
    Grammar(grammar::Grammar),
    /// Writes test programs for one lab, with the output that is expected for each
    Suite(suite::Suite),
    /// Marks a class's compilers or KPL programs
    Grade(grade::Grade),
    /// Lays KPL programs out in one style
    Fmt(fmt::Fmt),
    /// Serves an editor over the Language Server Protocol
    Lsp(lsp::Lsp),
    /// Prints a script that completes kplc's commands and options in a shell
    Completions(completions::Completions),
}

/// The exit code. Of several, the last here wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// The input has errors.
    Rejected = 1,
    /// Wrong usage, or a file could not be read or written.
    Failed = 2,
    /// The program that was run met a run-time error.
    Crashed = 3,
}

impl Status {
    fn of(is_accepted: bool) -> Self {
        if is_accepted { Self::Success } else { Self::Rejected }
    }
}

/// Why a command stopped early.
enum Failure {
    /// Standard output could not be written.
    Output(io::Error),
    /// Printed after `error: `.
    Message(String),
    /// The cause has been printed already.
    Reported(Status),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

type Outcome = Result<Status, Failure>;

/// Does what the `kplc` command does, with this process's arguments and standard streams.
pub fn run_command_line() -> ExitCode {
    let arguments = usage::parse();
    let mut console = Console::new(arguments.color);
    let chosen_language = match language::chosen(arguments.lang) {
        Ok(language) => language,
        Err(failure) => return ExitCode::from(console.finish(Err(failure)) as u8),
    };
    console.language = chosen_language.unwrap_or_default();
    let outcome = match arguments.command {
        Command::Check(command) => command.run(&mut console),
        Command::Explain(command) => command.run(&mut console),
        Command::Run(command) => command.run(&mut console),
        Command::Build(command) => command.run(&mut console),
        Command::Tokens(command) => command.run(&mut console),
        Command::Ast(command) => command.run(&mut console),
        Command::Symbols(command) => command.run(&mut console),
        Command::Lab(command) => command.run(&mut console),
        Command::Grammar(command) => command.run(&mut console),
        Command::Suite(command) => command.run(&mut console),
        Command::Grade(command) => command.run(&mut console),
        Command::Fmt(command) => command.run(&mut console),
        Command::Lsp(command) => command.run(&mut console, chosen_language),
        Command::Completions(command) => command.run(&mut console),
    };
    ExitCode::from(console.finish(outcome) as u8)
}

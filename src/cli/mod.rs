//! One file for each subcommand: arguments in, library call, output out.

mod ast;
mod check;
mod completions;
mod console;
mod explain;
mod grade;
mod grammar;
mod lab;
mod suite;
mod symbols;
mod tokens;

use std::io;
use std::process::ExitCode;

use clap::{ColorChoice, Parser, Subcommand};

use console::Console;

/// A compiler front end, autograder and grammar workbench for KPL
#[derive(Parser)]
#[command(name = "kplc", version, after_help = "Example:\n  kplc check program.kpl")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to colour diagnostics
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Explain(explain::Explain),
    Tokens(tokens::Tokens),
    Ast(ast::Ast),
    Symbols(symbols::Symbols),
    Lab(lab::Lab),
    Grammar(grammar::Grammar),
    Suite(suite::Suite),
    Grade(grade::Grade),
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
    let arguments = Arguments::parse();
    let mut console = Console::new(arguments.color);
    let outcome = match arguments.command {
        Command::Check(command) => command.run(&mut console),
        Command::Explain(command) => command.run(&mut console),
        Command::Tokens(command) => command.run(&mut console),
        Command::Ast(command) => command.run(&mut console),
        Command::Symbols(command) => command.run(&mut console),
        Command::Lab(command) => command.run(&mut console),
        Command::Grammar(command) => command.run(&mut console),
        Command::Suite(command) => command.run(&mut console),
        Command::Grade(command) => command.run(&mut console),
        Command::Completions(command) => command.run(&mut console),
    };
    ExitCode::from(console.finish(outcome) as u8)
}

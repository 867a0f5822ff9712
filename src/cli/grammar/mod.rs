mod parse;
mod print;

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;

use super::console::is_standard_input;
use super::{Console, Failure, Outcome};
use crate::grammar::{self, Answer, DEFAULT_MAX_LENGTH, LONGEST_SENTENCE, MAX_LOOKAHEAD, Notation, Question};
use print::{Format, Printing, TreeFormat};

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
    Sets(WithLookahead),
    /// Prints the predictive parsing table
    #[command(after_help = "Example:\n  kplc grammar table --grammar ll1.bnf")]
    Table(WithLookahead),
    /// Says whether the grammar is LL(1) or LL(k), and if not, why
    #[command(after_help = "Example:\n  kplc grammar check --grammar expressions.bnf")]
    Check(WithLookahead),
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
    /// Looks for a shortest sentence with two parse trees, and exits with 1 if it finds one
    #[command(after_help = "Example:\n  kplc grammar ambiguity --grammar dangling-else.bnf")]
    Ambiguity {
        /// Try sentences of up to this many terminals
        #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_LENGTH, value_parser = number(0, LONGEST_SENTENCE))]
        max_length: usize,
        /// How to print the result; a picture holds only the trees
        #[arg(long, value_enum, default_value_t = TreeFormat::Text)]
        format: TreeFormat,
    },
    /// Prints syntax diagrams as SVG
    #[command(after_help = "Example:\n  kplc grammar diagram > kpl.svg")]
    Diagram,
}

fn number(least: usize, most: usize) -> RangedU64ValueParser<usize> {
    (least as u64..=most as u64).into()
}

#[derive(clap::Args)]
struct Output {
    /// How to print the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(clap::Args)]
struct WithLookahead {
    /// How many terminals the parser sees ahead: the k of LL(k)
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = number(1, MAX_LOOKAHEAD))]
    lookahead: usize,
    #[command(flatten)]
    output: Output,
}

impl Command {
    fn format(&self) -> TreeFormat {
        match self {
            Self::Show(output) => output.format.into(),
            Self::Sets(options) | Self::Table(options) | Self::Check(options) => options.output.format.into(),
            Self::Parse(parse) => parse.format,
            Self::Ambiguity { format, .. } => *format,
            Self::Rewrite { .. } | Self::Diagram => TreeFormat::Text,
        }
    }
}

impl Grammar {
    pub fn run(&self, console: &mut Console) -> Outcome {
        if matches!((&self.grammar, &self.command), (Some(path), Command::Parse(parse)) if is_standard_input(path) && is_standard_input(&parse.input))
        {
            return Err(Failure::Message("the grammar and the input cannot both be standard input".into()));
        }
        let (source, grammar) = match &self.grammar {
            None if self.ebnf => return Err(Failure::Message("--ebnf needs a file; name it with --grammar".into())),
            None => {
                let (source, grammar) = grammar::Grammar::kpl();
                (source, Ok(grammar))
            }
            Some(path) => {
                let source = console.load(path)?;
                let grammar = grammar::Grammar::read(&source, if self.ebnf { Notation::Ebnf } else { Notation::Bnf });
                (source, grammar)
            }
        };
        let format = self.command.format();
        let is_check = matches!(self.command, Command::Check(_));
        let has_version = !matches!(self.command, Command::Sets(_));
        let printing = Printing { format, is_check, has_version, grammar_file: &source, input: None };
        let grammar = match grammar {
            Ok(grammar) => grammar,
            Err(mistakes) => return printing.print(console, Answer::refusal(mistakes)),
        };
        let input;
        let question = match self.command {
            Command::Show(_) => Question::Productions,
            Command::Sets(WithLookahead { lookahead, .. }) => Question::Sets { lookahead },
            Command::Table(WithLookahead { lookahead, .. }) => Question::Table { lookahead },
            Command::Check(WithLookahead { lookahead, .. }) => Question::Check { lookahead },
            Command::Rewrite { left_recursion, left_factor } => Question::Rewrite {
                left_recursion: left_recursion || !left_factor,
                left_factor: left_factor || !left_recursion,
            },
            Command::Parse(ref parse) => {
                let options = parse.options();
                // Nobody should type an input that will not be read.
                input = if grammar.suits(options.method) { console.load(&parse.input)? } else { parse::no_input() };
                Question::Parse { input: &input, options }
            }
            Command::Ambiguity { max_length, .. } => Question::Ambiguity { max_length },
            Command::Diagram => Question::Diagram,
        };
        let input = if let Question::Parse { input, .. } = question { Some(input) } else { None };
        Printing { input, ..printing }.print(console, grammar.answer_in(format.style(), &question))
    }
}

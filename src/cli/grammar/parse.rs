use std::path::PathBuf;

use super::print::TreeFormat;
use crate::grammar::{Method, Order, ParseOptions};
use crate::source::Source;

/// Parses an input with the grammar, and prints its parse tree
#[derive(clap::Args)]
#[command(after_help = "Example:\n  echo 'id + id * id' | kplc grammar parse - --grammar ll1.bnf --trace")]
pub(super) struct Parse {
    /// A file, or - for standard input: KPL source for KPL's grammar, otherwise terminals separated by spaces
    pub input: PathBuf,
    /// Which parser to use
    #[arg(long, value_enum, default_value_t = Method::Table)]
    method: Method,
    /// Show each step
    #[arg(long)]
    trace: bool,
    /// Print the leftmost derivation instead of the tree
    #[arg(long)]
    derivation: bool,
    /// Print the rightmost derivation instead of the tree
    #[arg(long)]
    rightmost: bool,
    /// Print the derivation as the numbers of its productions
    #[arg(long)]
    rule_numbers: bool,
    /// Give up after this many steps
    #[arg(long, value_name = "N", default_value_t = ParseOptions::default().max_steps)]
    max_steps: usize,
    /// How to print the result; a picture holds only the tree
    #[arg(long, value_enum, default_value_t = TreeFormat::Text)]
    pub format: TreeFormat,
}

impl Parse {
    pub fn options(&self) -> ParseOptions {
        let Self { method, trace, rule_numbers, max_steps, .. } = *self;
        if matches!(self.format, TreeFormat::Dot | TreeFormat::Svg) {
            return ParseOptions { method, max_steps, ..ParseOptions::default() };
        }
        let derivation =
            if self.rightmost { Some(Order::Rightmost) } else { self.derivation.then_some(Order::Leftmost) };
        ParseOptions { method, trace, derivation, rule_numbers, max_steps }
    }
}

pub(super) fn no_input() -> Source {
    Source::new("", "").expect("an empty text is a source")
}

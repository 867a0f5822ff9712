use std::path::PathBuf;

use super::console::DEFAULT_LIMIT;
use super::{Console, Outcome};
use crate::ast::{Labelled, write_json};
use crate::printing::tree;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kplc ast program.kpl\n  kplc ast program.kpl --format svg > tree.svg")]
pub(super) struct Ast {
    /// The program, or - for standard input
    file: PathBuf,
    /// How to print the tree
    #[arg(long, value_enum, default_value_t = Format::Tree)]
    format: Format,
    /// Show each node's line and column; JSON always has them
    #[arg(long)]
    positions: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Indented text
    Tree,
    /// One JSON document
    Json,
    /// For Graphviz
    Dot,
    /// A picture that opens in a browser
    Svg,
}

impl Ast {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let source = console.load(&self.file)?;
        let analysis = crate::parse(&source);
        let root = Labelled { node: analysis.tree(), positions: self.positions.then_some(&source) };
        match self.format {
            Format::Tree => tree::write_text(&mut console.out, root)?,
            Format::Json => write_json(&mut console.out, root.node, &source)?,
            Format::Dot => tree::write_dot(&mut console.out, root)?,
            Format::Svg => tree::write_svg(&mut console.out, root)?,
        }
        console.report(&analysis.report(&[], DEFAULT_LIMIT))
    }
}

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use super::console::DEFAULT_LIMIT;
use super::{Console, Failure, Outcome};
use crate::analysis::Analysis;
use crate::ast::{Decoration, Labelled, Node, write_json};
use crate::diagnostics::Code;
use crate::grammar::parse::{Method, ParseTree, Run, words};
use crate::grammar::{Grammar, ParseTable};
use crate::printing::json::write_document;
use crate::printing::tree::{self, Tree};
use crate::source::Source;

const MOST_PARSER_STEPS: usize = 2_000_000;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  kplc ast program.kpl\n  kplc ast program.kpl --types\n  kplc ast program.kpl --format svg > tree.svg"
)]
pub(super) struct Ast {
    /// The program, or - for standard input
    file: PathBuf,
    /// How to print the tree
    #[arg(long, value_enum, default_value_t = Format::Tree)]
    format: Format,
    /// Show each node's line and column; JSON always has them
    #[arg(long)]
    positions: bool,
    /// Show each expression's type and each name's declaration
    #[arg(long)]
    types: bool,
    /// Print the concrete parse tree, by the names of the course's rules
    #[arg(long, conflicts_with_all = ["types", "positions"])]
    derivation: bool,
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
        if self.types {
            let annotated = crate::analysis::annotate(&source);
            self.write_tree(console, annotated.analysis(), Some(&|node| annotated.decoration(node)))?;
            let every_warning: Vec<Code> = Code::all().collect();
            return console.report(&annotated.analysis().report(&every_warning, DEFAULT_LIMIT));
        }
        let analysis = crate::analysis::parse(&source);
        if !self.derivation {
            self.write_tree(console, &analysis, None)?;
        } else if analysis.is_valid() {
            self.write_parse_tree(console, &source)?;
        }
        console.report(&analysis.report(&[], DEFAULT_LIMIT))
    }

    fn write_tree(
        &self,
        console: &mut Console,
        analysis: &Analysis,
        decorate: Option<&dyn Fn(Node) -> Decoration>,
    ) -> io::Result<()> {
        let root = Labelled { node: analysis.tree(), positions: self.positions.then_some(analysis.source), decorate };
        self.write(&mut console.out, root, |out| write_json(out, root, analysis.source))
    }

    /// The parser keeps no concrete tree, so this one comes from the table of KPL's grammar.
    fn write_parse_tree(&self, console: &mut Console, source: &Source) -> Result<(), Failure> {
        let (_, grammar) = Grammar::kpl();
        let (table, words) = (ParseTable::new(&grammar), words(&grammar, source));
        let mut run = Run::new(&table, &words, MOST_PARSER_STEPS, false);
        let too_large = |way_out| Failure::Message(format!("the parse tree is too large to print; {way_out}"));
        run.parse(Method::Table).map_err(|_| too_large("`kplc grammar parse --max-steps` goes further"))?;
        let tree = ParseTree::new(&grammar, &run.chosen, &words);
        if matches!(self.format, Format::Tree) && tree.depth > ParseTree::DEEPEST_AS_TEXT {
            return Err(too_large("--format json has it"));
        }
        let json = |out: &mut dyn Write| write_document(out, json!({"path": source.name(), "tree": tree.nodes}));
        Ok(self.write(&mut console.out, tree.root(), json)?)
    }

    fn write(
        &self,
        out: &mut dyn Write,
        root: impl Tree,
        json: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match self.format {
            Format::Tree => tree::write_text(out, root),
            Format::Json => json(out),
            Format::Dot => tree::write_dot(out, root),
            Format::Svg => tree::write_svg(out, root),
        }
    }
}

use std::io::Write;
use std::path::PathBuf;

use serde_json::json;

use super::tables::write_rows;
use super::{Console, Outcome, limited, refuse};
use crate::grammar::ParseTable;
use crate::grammar::parse::{Method, ParseTree, Run, derivation, words};
use crate::printing::escape::printable;
use crate::printing::json::write_document;
use crate::printing::table::Table;
use crate::printing::tree;
use crate::source::Source;

/// The text of a derivation grows with the square of its steps, and that of a tree with its depth.
const MOST_DERIVATION_STEPS: usize = 5000;
const MOST_DERIVED_TERMINALS: usize = 20_000;

/// Parses an input with the grammar, and prints its parse tree
#[derive(clap::Args)]
#[command(after_help = "Example:\n  echo 'id + id * id' | kplc grammar parse - --grammar ll1.bnf --trace")]
pub(super) struct Parse {
    /// A file, or - for standard input: KPL source for KPL's grammar, otherwise terminals parted by spaces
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
    /// Give up after this many steps
    #[arg(long, value_name = "N", default_value_t = 2_000_000)]
    max_steps: usize,
    /// How to print the result; a picture holds only the tree
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    #[value(alias = "tree")]
    Text,
    Json,
    Markdown,
    Dot,
    Svg,
}

impl Parse {
    pub fn run(&self, console: &mut Console, grammar_source: &Source, table: &ParseTable) -> Outcome {
        let obstacles = self.method.obstacles(table);
        if !obstacles.is_empty() {
            return Err(refuse(console, grammar_source, obstacles));
        }
        let input = console.load(&self.input)?;
        let words = words(table.grammar, &input);
        let mut run = Run::new(table, &words, self.max_steps, self.trace);
        let mistake = run.parse(self.method).err().map(|stop| run.describe(&stop));
        let tree = mistake.is_none().then(|| ParseTree::new(&run));
        let is_short = run.chosen.len() <= MOST_DERIVATION_STEPS && words.len() <= MOST_DERIVED_TERMINALS;
        let forms = (tree.is_some() && self.derivation && is_short).then(|| derivation(&run));
        match (self.format, &tree) {
            (Format::Json, _) => {
                let (error, nodes) = (mistake.as_ref().map(|it| &it.message), tree.as_ref().map(|tree| &tree.nodes));
                write_document(
                    &mut console.out,
                    json!({"accepted": tree.is_some(), "error": error, "trace": run.trace, "tree": nodes, "derivation": forms}),
                )?;
            }
            (Format::Dot, Some(tree)) => tree::write_dot(&mut console.out, tree.root())?,
            (Format::Svg, Some(tree)) => tree::write_svg(&mut console.out, tree.root())?,
            (Format::Dot | Format::Svg, None) => {}
            (Format::Text | Format::Markdown, _) => self.write_text(console, &run, tree, forms)?,
        }
        console.report(&limited(&input, mistake.into_iter().collect()))
    }

    fn write_text(
        &self,
        console: &mut Console,
        run: &Run,
        tree: Option<ParseTree>,
        forms: Option<Vec<String>>,
    ) -> std::io::Result<()> {
        let is_markdown = self.format == Format::Markdown;
        if let Some([heading, rows @ ..]) = run.trace.as_deref() {
            let mut table = Table::new(heading);
            rows.iter().for_each(|row| table.push(row));
            write_rows(&mut console.out, &table, is_markdown)?;
            writeln!(console.out)?;
        }
        let mut text = Vec::new();
        match (forms, tree) {
            (Some(forms), _) => (0..).zip(forms).try_for_each(|(step, form)| {
                writeln!(text, "{}{}", if step > 0 { "=> " } else { "" }, printable(&form))
            })?,
            (None, Some(tree)) if !self.derivation && tree.depth <= ParseTree::DEEPEST_AS_TEXT => {
                tree::write_text(&mut text, tree.root())?
            }
            (None, Some(_)) => console.say(
                "the input is accepted, but the result is too large to print as text; --format json has the tree",
            )?,
            (None, None) => {}
        }
        // An indented block, unlike a fenced one, cannot be closed by the text inside it.
        let indent = if is_markdown { "    " } else { "" };
        String::from_utf8_lossy(&text).lines().try_for_each(|line| writeln!(console.out, "{indent}{line}"))
    }
}

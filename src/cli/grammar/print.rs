//! Prints the answer to a question about a grammar.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::cli::console::DEFAULT_LIMIT;
use crate::cli::{Console, Outcome, Status};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::render::{self, Report};
use crate::grammar::{Answer, Block, Style};
use crate::printing::escape::{markdown, printable};
use crate::printing::json::write_document;
use crate::printing::table::Table;
use crate::printing::tree::{self, Tree};
use crate::source::Source;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Markdown,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum TreeFormat {
    #[value(alias = "tree")]
    Text,
    Json,
    Markdown,
    Dot,
    Svg,
}

impl From<Format> for TreeFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Json => Self::Json,
            Format::Markdown => Self::Markdown,
        }
    }
}

impl TreeFormat {
    pub fn style(self) -> Style {
        match self {
            Self::Text | Self::Dot | Self::Svg => Style::Text,
            Self::Json => Style::Json,
            Self::Markdown => Style::Markdown,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Printing<'a> {
    pub format: TreeFormat,
    /// The diagnostics of a check are its result, so they go to standard output.
    pub is_check: bool,
    /// The JSON of the sets has no `version`.
    pub has_version: bool,
    pub grammar_file: &'a Source,
    pub input: Option<&'a Source>,
}

fn limited(source: &Source, diagnostics: Vec<Diagnostic>) -> Report<'_> {
    let mut report = Report::new(source, diagnostics);
    report.diagnostics.truncate(DEFAULT_LIMIT);
    report
}

impl Printing<'_> {
    pub fn print(self, console: &mut Console, answer: Answer) -> Outcome {
        console.report(&limited(self.grammar_file, answer.warnings))?;
        let report = limited(self.grammar_file, answer.diagnostics);
        if self.is_check {
            self.print_check(console, &report, answer.json)?;
        } else {
            console.report(&report)?;
            match answer.json {
                Some(json) if self.has_version => write_document(&mut console.out, json)?,
                Some(json) => writeln!(console.out, "{json}")?,
                None => {}
            }
        }
        match self.format {
            TreeFormat::Dot | TreeFormat::Svg => self.print_picture(console, &answer.blocks)?,
            _ => self.print_blocks(console, &answer.blocks)?,
        }
        if let Some((input, error)) = self.input.zip(answer.input_error) {
            console.report(&limited(input, vec![error]))?;
        }
        Ok(Status::of(answer.is_success))
    }

    fn print_check(self, console: &mut Console, report: &Report, verdict: Option<Value>) -> Outcome {
        match self.format {
            TreeFormat::Markdown => {
                for diagnostic in &report.diagnostics {
                    writeln!(console.out, "- **{}**: {}", diagnostic.code, markdown(&diagnostic.message))?;
                }
            }
            TreeFormat::Json => {
                let file = report.render(render::Format::Json, false)?;
                let mut document = verdict.unwrap_or_else(|| json!({}));
                document["files"] = json!([serde_json::from_slice::<Value>(&file).map_err(io::Error::from)?]);
                write_document(&mut console.out, document)?;
            }
            _ => {
                let rendered = report.render(render::Format::Human, console.colours(&io::stdout()))?;
                console.out.write_all(&rendered)?;
            }
        }
        console.conclude(report)
    }

    fn print_blocks(self, console: &mut Console, blocks: &[Block]) -> io::Result<()> {
        let is_markdown = self.format == TreeFormat::Markdown;
        // An indented block, unlike a fenced one, cannot be closed by the text inside it.
        let indent = if is_markdown { "    " } else { "" };
        let mut previous: Option<&Block> = None;
        for block in blocks {
            let needs_empty_line = match (previous, block) {
                (_, Block::Note(_)) => false,
                (None, _) => is_markdown && self.is_check,
                (Some(Block::Sentence(_)), Block::Sentence(_) | Block::Lines(_)) | (Some(Block::Heading(_)), _) => {
                    is_markdown
                }
                _ => true,
            };
            if needs_empty_line {
                writeln!(console.out)?;
            }
            match block {
                Block::Sentence(text) | Block::Heading(text) | Block::Svg(text) => writeln!(console.out, "{text}")?,
                Block::Note(text) => console.say(text)?,
                Block::Lines(lines) => {
                    lines.iter().try_for_each(|line| writeln!(console.out, "{indent}{}", printable(line)))?
                }
                Block::Table(rows) => {
                    let mut table = Table::new(&rows[0]);
                    rows[1..].iter().for_each(|row| table.push(row));
                    let write = if is_markdown { Table::write_markdown } else { Table::write_text };
                    write(&table, &mut console.out)?;
                }
                Block::Tree(tree) => match tree.to_text() {
                    Some(text) => text.lines().try_for_each(|line| writeln!(console.out, "{indent}{line}"))?,
                    None => console.say(
                        "the input is accepted, but the result is too large to print as text; --format json has the tree",
                    )?,
                },
            }
            previous = Some(block);
        }
        Ok(())
    }

    /// Standard output holds one picture and nothing else, so the sentences go to standard error.
    fn print_picture(self, console: &mut Console, blocks: &[Block]) -> io::Result<()> {
        let mut roots = Vec::new();
        for block in blocks {
            match block {
                Block::Tree(tree) => roots.push(tree.root()),
                Block::Sentence(text) | Block::Note(text) => console.say(text)?,
                Block::Lines(lines) => lines.iter().try_for_each(|line| console.say(line))?,
                _ => {}
            }
        }
        let picture = match roots[..] {
            [] => return Ok(()),
            [only] => Picture::One(only),
            [first, second, ..] => Picture::Two(first, second),
        };
        let write = if self.format == TreeFormat::Dot { tree::write_dot } else { tree::write_svg };
        write(&mut console.out, picture)
    }
}

/// Two trees are drawn side by side, under one more node.
enum Picture<T> {
    One(T),
    Two(T, T),
}

impl<T: Tree + Copy> Tree for Picture<T> {
    fn label(&self) -> String {
        match self {
            Self::One(tree) => tree.label(),
            Self::Two(..) => "two parse trees".to_owned(),
        }
    }

    fn children(&self) -> Vec<Self> {
        match *self {
            Self::One(tree) => tree.children().into_iter().map(Self::One).collect(),
            Self::Two(first, second) => vec![Self::One(first), Self::One(second)],
        }
    }
}

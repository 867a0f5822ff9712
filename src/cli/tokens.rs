use std::io::{self, Write};
use std::path::PathBuf;

use serde::Serialize;

use super::console::DEFAULT_LIMIT;
use super::{Console, Outcome};
use crate::analysis::lexical_report;
use crate::printing::json::{Location, Streamed, write_document};
use crate::printing::words::shorten;
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc tokens program.kpl")]
pub(super) struct Tokens {
    /// The program, or - for standard input
    file: PathBuf,
    /// How to print the tokens
    #[arg(long, value_enum, default_value_t = TableFormat::Table)]
    format: TableFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum TableFormat {
    Table,
    Json,
}

impl Tokens {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let source = console.load(&self.file)?;
        match self.format {
            TableFormat::Table => write_table(&mut console.out, &source)?,
            TableFormat::Json => write_json(&mut console.out, &source)?,
        }
        console.report(&lexical_report(&source, DEFAULT_LIMIT))
    }
}

/// The columns have fixed widths, so that rows can be written as they are scanned.
fn write_table(out: &mut dyn Write, source: &Source) -> io::Result<()> {
    const LONGEST_TEXT: usize = 60;
    writeln!(out, "line  column  kind     text")?;
    for token in crate::analysis::tokens(source) {
        let (at, text) = (token.position, shorten(token.text, LONGEST_TEXT));
        writeln!(out, "{:>4}  {:>6}  {:<7}  {text}", at.line, at.column, token.kind.class())?;
    }
    Ok(())
}

fn write_json(out: &mut dyn Write, source: &Source) -> io::Result<()> {
    #[derive(Serialize)]
    struct Entry<'a> {
        kind: &'static str,
        text: &'a str,
        span: Location,
    }
    #[derive(Serialize)]
    struct Document<'a, T> {
        path: &'a str,
        tokens: T,
    }
    let entries = || {
        crate::analysis::tokens(source).map(|token| Entry {
            kind: token.kind.class(),
            text: token.text,
            span: Location::new(source, token.span),
        })
    };
    write_document(out, Document { path: source.name(), tokens: Streamed(entries) })
}

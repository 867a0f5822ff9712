use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use super::console::DEFAULT_LIMIT;
use super::tokens::TableFormat;
use super::{Console, Outcome};
use crate::diagnostics::Code;
use crate::printing::escape::printable;
use crate::printing::json::{Location, Streamed, write_document};
use crate::printing::table::Table;
use crate::semantics::{Scope, Symbol};
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  kplc symbols program.kpl")]
pub(super) struct Symbols {
    /// The program, or - for standard input
    file: PathBuf,
    /// How to print the scopes
    #[arg(long, value_enum, default_value_t = TableFormat::Table)]
    format: TableFormat,
}

impl Symbols {
    pub fn run(&self, console: &mut Console) -> Outcome {
        let source = console.load(&self.file)?;
        let analysis = crate::analysis::check(&source);
        match self.format {
            TableFormat::Table => write_tables(&mut console.out, &analysis.scopes(), &source)?,
            TableFormat::Json => write_json(&mut console.out, &analysis.scopes(), &source)?,
        }
        let every_warning: Vec<Code> = Code::all().collect();
        console.report(&analysis.report(&every_warning, DEFAULT_LIMIT))
    }
}

fn write_tables(out: &mut dyn Write, scopes: &[Scope], source: &Source) -> io::Result<()> {
    fn cell(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    for scope in scopes {
        let heading = match scope.parent {
            None => format!("program {}", printable(&scope.name)),
            Some(parent) => format!("\n{}, in {}", printable(&scope.name), printable(&scopes[parent].name)),
        };
        writeln!(out, "{heading}: a frame of {} words", scope.frame_size)?;
        let mut table = Table::new(["name", "kind", "type", "value", "offset", "size", "line"]);
        for Symbol { name, span, kind, data_type, value, offset, size } in scope.symbols.iter().cloned() {
            let kind = kind.name().replace("var_", "VAR ");
            table.push([
                name,
                kind,
                cell(data_type),
                cell(value),
                cell(offset),
                cell(size),
                source.position(span.start).line.to_string(),
            ]);
        }
        if !scope.symbols.is_empty() {
            table.write_text(out)?;
        }
    }
    Ok(())
}

fn write_json(out: &mut dyn Write, scopes: &[Scope], source: &Source) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct Document<'a, T> {
        path: &'a str,
        scopes: T,
    }
    let symbol = |Symbol { name, span, kind, data_type, value, offset, size }: &Symbol| json!({"name": name, "kind": kind, "type": data_type, "value": value, "offset": offset, "size": size, "span": Location::new(source, *span)});
    let scope = |Scope { name, parent, frame_size, symbols }: &Scope| json!({"name": name, "parent": parent, "frame_size": frame_size, "symbols": symbols.iter().map(symbol).collect::<Vec<_>>()});
    write_document(out, Document { path: source.name(), scopes: Streamed(|| scopes.iter().map(scope)) })
}

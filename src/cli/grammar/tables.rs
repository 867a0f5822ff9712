//! The productions, the sets and the parsing table, in each format.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::Format;
use crate::grammar::{Grammar, Nonterminal, ParseTable, Production, Terminal};
use crate::printing::escape::printable;
use crate::printing::json::write_document;
use crate::printing::table::Table;

pub(super) fn write_rows(out: &mut dyn Write, table: &Table, is_markdown: bool) -> io::Result<()> {
    if is_markdown { table.write_markdown(out) } else { table.write_text(out) }
}

fn productions_json(grammar: &Grammar) -> Value {
    let entry = |production: &Production| {
        let right: Vec<&str> = production.right.iter().map(|&symbol| grammar.name(symbol)).collect();
        json!({"number": production.number, "left": grammar.name(production.left), "right": right})
    };
    grammar.productions.iter().map(entry).collect()
}

fn for_each_nonterminal(grammar: &Grammar, value: impl Fn(Nonterminal) -> Value) -> Map<String, Value> {
    grammar.nonterminals().map(|it| (grammar.name(it).to_owned(), value(it))).collect()
}

pub(super) fn write_productions(out: &mut dyn Write, grammar: &Grammar, format: Format) -> io::Result<()> {
    let lines = grammar
        .productions
        .iter()
        .map(|production| [format!("{})", production.number), grammar.spell_production(production)]);
    match format {
        Format::Json => write_document(out, json!({"productions": productions_json(grammar)})),
        // Without a heading, the text is a grammar file.
        Format::Text => grammar.productions.iter().zip(grammar.right_sides_in_file()).try_for_each(|(it, right)| {
            writeln!(out, "{:>3}) {} -> {}", it.number, printable(grammar.name(it.left)), printable(&right))
        }),
        Format::Markdown => {
            let mut table = Table::new(["number", "production"]);
            lines.for_each(|row| table.push(row));
            table.write_markdown(out)
        }
    }
}

pub(super) fn write_sets(
    out: &mut dyn Write,
    ParseTable { grammar, sets, .. }: &ParseTable,
    format: Format,
) -> io::Result<()> {
    if format == Format::Json {
        let first = for_each_nonterminal(grammar, |it| sets.first(grammar, it).into());
        let follow = for_each_nonterminal(grammar, |it| sets.follow(grammar, it).into());
        return writeln!(out, "{}", json!({"first": first, "follow": follow}));
    }
    let mut table = Table::new(["nonterminal", "FIRST", "FOLLOW"]);
    for it in grammar.nonterminals() {
        table.push([grammar.name(it), &sets.first(grammar, it).join(" "), &sets.follow(grammar, it).join(" ")]);
    }
    write_rows(out, &table, format == Format::Markdown)
}

pub(super) fn write_table(out: &mut dyn Write, table: &ParseTable, format: Format) -> io::Result<()> {
    /// With more terminals than this, a grid of productions would not fit a screen.
    const WIDEST_GRID: usize = 10;
    let grammar = table.grammar;
    if format == Format::Json {
        let numbers = |row, token| table.cell(row, token).iter().map(|production| production.number).collect::<Value>();
        let cells = for_each_nonterminal(grammar, |row| {
            table.expected(row).into_iter().map(|token| (grammar.name(token), numbers(row, token))).collect()
        });
        return write_document(out, json!({"productions": productions_json(grammar), "table": cells}));
    }
    let cell = |row, token| {
        table
            .cell(row, token)
            .iter()
            .map(|production| grammar.spell_production(production))
            .collect::<Vec<_>>()
            .join("  or  ")
    };
    let mut rows;
    if grammar.terminals().count() <= WIDEST_GRID {
        rows = Table::new([""].into_iter().chain(grammar.terminals().map(|token| grammar.name(token))));
        for row in grammar.nonterminals() {
            rows.push(
                [grammar.name(row).to_owned()].into_iter().chain(grammar.terminals().map(|token| cell(row, token))),
            );
        }
    } else {
        rows = Table::new(["nonterminal", "token", "production"]);
        table
            .cells
            .keys()
            .for_each(|&(row, token)| rows.push([grammar.name(row), grammar.name(token), &cell(row, token)]));
    }
    write_rows(out, &rows, format == Format::Markdown)?;
    resolved_conflicts(table).iter().try_for_each(|line| writeln!(out, "\n{line}"))
}

pub(super) fn resolved_conflicts(table: &ParseTable) -> Vec<String> {
    let grammar = table.grammar;
    let resolved = table.cells.iter().filter(|&(&(_, token), _)| table.is_resolved(token));
    let describe = |(&(row, token), rivals): (&(Nonterminal, Terminal), &Vec<&Production>)| {
        let [chosen, other] = rivals[..] else { return None };
        let (row, name, [chosen, other]) =
            (grammar.name(row), grammar.name(token), [chosen, other].map(|it| grammar.spell_production(it)));
        Some(format!(
            "The conflict in `{row}` on `{name}` is resolved: `{chosen}` wins over `{other}`, so an ELSE belongs to the nearest IF."
        ))
    };
    resolved.filter_map(describe).collect()
}

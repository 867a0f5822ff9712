//! The productions, the sets and the parsing table.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Map, Value, json};

use super::types::{Answer, Block, Style};
use crate::grammar::budget::{Budget, OutOfSteps};
use crate::grammar::lookahead::{self, LookaheadSets, Prefix, Prefixes, Row, too_large_for};
use crate::grammar::model::*;
use crate::grammar::sets::Sets;
use crate::grammar::table::ParseTable;
use crate::grammar::writer;

/// With more columns than this, a grid of productions would not fit a screen.
const WIDEST_GRID: usize = 10;

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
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

pub(super) fn productions(grammar: &Grammar, style: Style) -> Answer<'static> {
    match style {
        Style::Json => Answer::of_json(json!({"productions": productions_json(grammar)})),
        // Without a heading, the text is a grammar file.
        Style::Text => Answer::of([Block::Lines(writer::numbered_productions(grammar))]),
        #[cfg(feature = "cli")]
        Style::Markdown => {
            let rows =
                grammar.productions.iter().map(|it| vec![format!("{})", it.number), grammar.spell_production(it)]);
            Answer::of([Block::Table([row(["number", "production"])].into_iter().chain(rows).collect())])
        }
    }
}

/// FIRST and FOLLOW of each nonterminal, by name.
fn named_sets(grammar: &Grammar, k: usize) -> Result<Vec<[Vec<String>; 2]>, OutOfSteps> {
    if k == 1 {
        let sets = Sets::new(grammar);
        let owned = |names: Vec<&str>| names.into_iter().map(String::from).collect();
        return Ok(grammar
            .nonterminals()
            .map(|it| [sets.first(grammar, it), sets.follow(grammar, it)].map(owned))
            .collect());
    }
    let mut budget = Budget::new(lookahead::MAX_STEPS);
    let sets = LookaheadSets::new(grammar, k, &mut budget)?;
    let mut spell = |set: &Prefixes| -> Result<Vec<String>, OutOfSteps> {
        set.iter().map(|string| spell_within(&mut budget, string.spell(grammar))).collect()
    };
    sets.first.iter().zip(&sets.follow).map(|(first, follow)| Ok([spell(first)?, spell(follow)?])).collect()
}

/// Text takes memory too, and a symbol's name can be long.
fn spell_within(budget: &mut Budget, text: String) -> Result<String, OutOfSteps> {
    budget.spend(4 + text.len() / 4).map(|()| text)
}

pub(super) fn sets(grammar: &Grammar, k: usize, style: Style) -> Answer<'static> {
    let Ok(sets) = named_sets(grammar, k) else { return Answer::refusal(vec![too_large_for(grammar, k)]) };
    if style == Style::Json {
        let [first, follow] = [0, 1].map(|which| for_each_nonterminal(grammar, |it| sets[it.0][which][..].into()));
        return Answer::of_json(json!({"first": first, "follow": follow}));
    }
    // A terminal that is a bar is always shown in quotes, so a bar can separate strings.
    let (suffix, separator) = if k == 1 { (String::new(), " ") } else { (format!("_{k}"), " | ") };
    let mut rows = vec![row(["nonterminal", &format!("FIRST{suffix}"), &format!("FOLLOW{suffix}")])];
    for (it, [first, follow]) in grammar.nonterminals().zip(sets) {
        rows.push(row([grammar.name(it), &first.join(separator), &follow.join(separator)]));
    }
    Answer::of([Block::Table(rows)])
}

/// The rows of the table, and the strings that head its columns.
fn rows_and_columns(grammar: &Grammar, k: usize) -> Result<(Vec<Row<'_>>, BTreeMap<Prefix, String>), OutOfSteps> {
    if k == 1 {
        let mut rows = vec![Row::new(); grammar.rules.len()];
        for ((left, token), productions) in ParseTable::new(grammar).cells {
            rows[left.0].insert(Prefix::of(token), productions);
        }
        return Ok((rows, grammar.terminals().map(|it| (Prefix::of(it), grammar.name(it).to_owned())).collect()));
    }
    let mut budget = Budget::new(lookahead::MAX_STEPS);
    let rows = LookaheadSets::new(grammar, k, &mut budget)?.strong_table(&mut budget)?;
    for (string, productions) in rows.iter().flatten() {
        spell_within(&mut budget, string.spell(grammar) + &spell_cell(grammar, productions))?;
    }
    let strings: BTreeSet<Prefix> = rows.iter().flat_map(Row::keys).copied().collect();
    Ok((rows, strings.into_iter().map(|string| (string, string.spell(grammar))).collect()))
}

fn spell_cell(grammar: &Grammar, productions: &[&Production]) -> String {
    productions.iter().map(|production| grammar.spell_production(production)).collect::<Vec<_>>().join("  or  ")
}

pub(super) fn table(grammar: &Grammar, k: usize, style: Style) -> Answer<'static> {
    let Ok((rows, columns)) = rows_and_columns(grammar, k) else {
        return Answer::refusal(vec![too_large_for(grammar, k)]);
    };
    let mut answer = if style == Style::Json {
        let numbers = |productions: &[&Production]| productions.iter().map(|it| it.number).collect::<Value>();
        let cells = for_each_nonterminal(grammar, |left| {
            rows[left.0].iter().map(|(string, productions)| (&columns[string], numbers(productions))).collect()
        });
        Answer::of_json(json!({"productions": productions_json(grammar), "table": cells}))
    } else {
        let mut blocks = vec![Block::Table(table_cells(grammar, k, &rows, &columns))];
        blocks.extend(resolved_conflicts(grammar).into_iter().map(Block::Sentence));
        Answer::of(blocks)
    };
    let has_conflict =
        |(row, is_reached): (&Row, bool)| is_reached && !lookahead::conflicts_in(grammar, row).is_empty();
    if rows.iter().zip(grammar.reachable()).any(has_conflict) {
        answer.blocks.push(Block::Note(match k {
            1 => "the grammar is not LL(1); `kplc grammar check` explains the conflicts".to_owned(),
            _ => format!(
                "the grammar is not strong LL({k}); `kplc grammar check --lookahead {k}` says whether it is LL({k})"
            ),
        }));
    }
    answer
}

/// A grid if it fits a screen, and otherwise a list of the cells.
fn table_cells(grammar: &Grammar, k: usize, rows: &[Row], columns: &BTreeMap<Prefix, String>) -> Vec<Vec<String>> {
    let rows = grammar.nonterminals().map(|left| grammar.name(left)).zip(rows);
    if columns.len() <= WIDEST_GRID {
        let mut grid = vec![[String::new()].into_iter().chain(columns.values().cloned()).collect()];
        for (name, cells) in rows {
            let cell = |string| cells.get(string).map_or(String::new(), |productions| spell_cell(grammar, productions));
            grid.push([name.to_owned()].into_iter().chain(columns.keys().map(cell)).collect());
        }
        return grid;
    }
    let mut list = vec![row(["nonterminal", if k == 1 { "token" } else { "tokens" }, "production"])];
    for (name, cells) in rows {
        list.extend(cells.iter().map(|(string, it)| row([name, &columns[string], &spell_cell(grammar, it)])));
    }
    list
}

pub(super) fn resolved_conflicts(grammar: &Grammar) -> Vec<String> {
    let table = ParseTable::new(grammar);
    let resolved = table.cells.iter().filter(|&(&(_, token), _)| grammar.is_resolved(token));
    let describe = |(&(row, token), productions): (&(Nonterminal, Terminal), &Vec<&Production>)| {
        let [chosen, other] = productions[..] else { return None };
        let (row, name, [chosen, other]) =
            (grammar.name(row), grammar.name(token), [chosen, other].map(|it| grammar.spell_production(it)));
        Some(format!(
            "The conflict in `{row}` on `{name}` is resolved: `{chosen}` wins over `{other}`, so an ELSE belongs to the nearest IF."
        ))
    };
    resolved.filter_map(describe).collect()
}

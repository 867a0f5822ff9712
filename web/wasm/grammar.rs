//! The questions of the grammar tab.

use kplc::grammar::{Block, Grammar, Method, Notation, Order, ParseOptions, Question};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::document::{Document, read};
use crate::request::Answer;

#[derive(Deserialize)]
#[serde(tag = "name", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Asked {
    Productions,
    Sets { lookahead: usize },
    Table { lookahead: usize },
    Check { lookahead: usize },
    Rewrite,
    Parse { input: String, method: String, trace: bool, derivation: Option<String> },
    Ambiguity { max_length: usize },
    Diagram,
}

pub fn answer(document: &Document, is_ebnf: bool, asked: Asked) -> Answer {
    let (kpl_source, kpl) = Grammar::kpl();
    let notation = if is_ebnf { Notation::Ebnf } else { Notation::Bnf };
    // Until it is edited, KPL's own grammar takes a program as its input.
    let is_kpl = !is_ebnf && kpl_source.text().lines().eq(document.source.text().lines());
    let grammar = match if is_kpl { Ok(kpl) } else { Grammar::read(&document.source, notation) } {
        Ok(grammar) => grammar,
        Err(mistakes) => return Ok(with_blocks(document.problems(mistakes), &[], None)),
    };
    let text = if let Asked::Parse { input, .. } = &asked { input.as_str() } else { "" };
    let input = &read("input".to_owned(), text.into(), document.language)?;
    let answer = grammar.answer(&match asked {
        Asked::Productions => Question::Productions,
        Asked::Sets { lookahead } => Question::Sets { lookahead },
        Asked::Table { lookahead } => Question::Table { lookahead },
        Asked::Check { lookahead } => Question::Check { lookahead },
        Asked::Rewrite => Question::Rewrite { left_recursion: true, left_factor: true },
        Asked::Parse { method, trace, derivation, .. } => {
            Question::Parse { input, options: parse_options(&method, trace, derivation.as_deref()) }
        }
        Asked::Ambiguity { max_length } => Question::Ambiguity { max_length },
        Asked::Diagram => Question::Diagram,
    });
    let input_error = answer.input_error.map(|error| error.in_language(document.language).render(input));
    let problems = document.problems(answer.warnings.into_iter().chain(answer.diagnostics));
    Ok(with_blocks(problems, &answer.blocks, input_error))
}

fn parse_options(method: &str, trace: bool, derivation: Option<&str>) -> ParseOptions {
    let mut options = ParseOptions::default();
    options.trace = trace;
    options.derivation = derivation.map(|order| if order == "rightmost" { Order::Rightmost } else { Order::Leftmost });
    options.method = match method {
        "table" => Method::Table,
        "descent" => Method::Descent,
        "backtrack" => Method::Backtrack,
        _ => Method::Earley,
    };
    options
}

fn with_blocks(mut problems: Value, blocks: &[Block], input_error: Option<String>) -> Value {
    let block = |block: &Block| match block {
        Block::Heading(text) => Some(json!({"heading": text})),
        Block::Sentence(text) | Block::Note(text) => Some(json!({"sentence": text})),
        Block::Lines(lines) => Some(json!({"lines": lines})),
        Block::Table(rows) => Some(json!({"table": rows})),
        Block::Tree(tree) => Some(json!({"svg": tree.to_svg()})),
        Block::Svg(svg) => Some(json!({"svg": svg})),
        _ => None,
    };
    problems["blocks"] = blocks.iter().filter_map(block).collect();
    problems["inputError"] = json!(input_error);
    problems
}

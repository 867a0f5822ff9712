//! What holds for every program, shown on seeded ones.

use fastrand::Rng;
use kplc::{MAX_NESTING, NodeKind};
use pretty_assertions::assert_eq;

use super::{formatted, settled};
use crate::library::{all_nodes, examples, program, source};

const NAMES: [&str; 4] = ["i", "Total", "aLongishName", "fifteenLetters1"];

fn expression(random: &mut Rng, depth: usize) -> String {
    let mut text = random.choice(["", "", "-"]).unwrap().to_owned();
    for index in 0..random.usize(1..=3) {
        text += if index > 0 { random.choice(["+", "-", "*", "/"]).unwrap() } else { "" };
        let name = random.choice(NAMES).unwrap();
        text += &match random.u8(..if depth == 0 { 2 } else { 6 }) {
            0 => random.choice(["7", "1000000", "'('", "'''", "' '"]).unwrap().to_owned(),
            2 => format!("({})", expression(random, depth - 1)),
            3 => format!("{name}(.{}.)(.i.)", expression(random, depth - 1)),
            4 => format!("{name}({},{})", expression(random, depth - 1), expression(random, depth - 1)),
            _ => name.to_owned(),
        };
    }
    text
}

fn statement(random: &mut Rng, depth: usize) -> String {
    let [one, other] = [3, 1].map(|depth| expression(random, depth));
    let kind = random.u8(..if depth == 0 { 3 } else { 8 });
    let mut inner = || statement(random, depth - 1);
    match kind {
        0 => String::new(),
        1 => format!("Total(.{other}.):={one}"),
        2 => format!("call aLongishName({one},{other})"),
        3 => format!("begin {};{} end", inner(), inner()),
        4 => format!("if {one}<={other} then {}", inner()),
        5 => format!("if {other}=1 then {} else {}", inner(), inner()),
        6 => format!("while {one}!={other} do {}", inner()),
        _ => format!("for i:={other} to {one} do {}", inner()),
    }
}

/// The examples, and programs with long lines.
fn programs(random: &mut Rng, count: usize) -> Vec<String> {
    let generated = (0..count).map(|_| program("", &[(); 4].map(|()| statement(random, 4)).join(";")));
    generated.chain(examples()).collect()
}

/// The same tokens, with something else between each two and around them all.
fn respaced(text: &str, mut gap: impl FnMut() -> String) -> String {
    kplc::tokens(&source(text)).map(|token| gap() + token.text).collect::<String>() + &gap()
}

fn tree(text: &str) -> Vec<(NodeKind, Option<&'static str>, Option<String>, usize)> {
    let source = source(text);
    let analysis = kplc::parse(&source);
    assert!(analysis.is_valid(), "{text}");
    let nodes = all_nodes(analysis.tree()).into_iter();
    nodes.map(|node| (node.kind(), node.role(), node.text().map(str::to_owned), node.children().len())).collect()
}

/// The tokens and comments in their order, and for each comment whether it starts a line. Indentation is left out.
fn contents(text: &str) -> Vec<(String, bool)> {
    let comments = |mut gap: &str, mut is_first: bool| {
        let mut found = Vec::new();
        while let Some((before, rest)) = gap.split_once("(*") {
            let (comment, after) = rest.split_once("*)").unwrap();
            let unindented = comment
                .split_inclusive(['\n', '\r'])
                .enumerate()
                .map(|(number, line)| if number == 0 { line } else { line.trim_start_matches([' ', '\t']) });
            found.push((unindented.collect(), std::mem::take(&mut is_first) || before.contains(['\n', '\r'])));
            gap = after;
        }
        found
    };
    let (mut contents, mut end) = (Vec::new(), 0);
    for token in kplc::tokens(&source(text)) {
        contents.extend(comments(&text[end..token.span.start as usize], end == 0));
        contents.push((if token.kind.is_keyword() { token.kind.spelling() } else { token.text }.to_owned(), false));
        end = token.span.end as usize;
    }
    contents.extend(comments(&text[end..], false));
    contents
}

fn assert_only_layout_changes(text: &str) -> String {
    let result = settled(text);
    assert_eq!(tree(&result), tree(text), "{text}");
    assert_eq!(contents(&result), contents(text), "{text}");
    result
}

#[test]
fn a_comment_between_any_two_tokens_changes_neither_tree_nor_comments() {
    const BLANKS: [&str; 8] = ["", "", " ", "\t", "\n", "\r\n  ", "\n\n\n", "\r \n"];
    const COMMENTS: [&str; 7] =
        ["(*\tệ\n\t c\n *)", "(**)", "(*)*)", "(* chú thích 😀 *)", "(* a\n  b *)", "(* (* '*)", "(* x \r\n\r\n*)"];
    let mut random = Rng::with_seed(1);
    for text in programs(&mut random, 15) {
        for one_in in [1, 4, 30] {
            assert_only_layout_changes(&respaced(&text, || {
                let count = if random.u8(..one_in) == 0 { random.usize(1..=2) } else { 0 };
                let comments: String = (0..count)
                    .flat_map(|_| [random.choice(BLANKS).unwrap(), random.choice(COMMENTS).unwrap()])
                    .collect();
                comments + random.choice(&BLANKS[if count == 0 { 2 } else { 0 }..]).unwrap()
            }));
        }
    }
}

#[test]
fn without_comments_and_blank_lines_there_is_one_layout_and_it_fits() {
    let mut random = Rng::with_seed(2);
    for text in programs(&mut random, 40) {
        let result = assert_only_layout_changes(&respaced(&text, || " ".to_owned()));
        assert_eq!(formatted(&respaced(&text, || random.choice([" ", "\n", "\t \n "]).unwrap().to_owned())), result);
        assert!(result.lines().all(|line| line.len() <= 80 && !line.ends_with(' ')), "{result}");
    }
}

#[test]
fn the_deepest_programs_are_laid_out_in_proportion_to_their_size() {
    for text in crate::limits::nested_programs(MAX_NESTING) {
        let result = assert_only_layout_changes(&text);
        assert!(result.lines().all(|line| line.len() - line.trim_start().len() <= 180));
    }
}

#[test]
fn a_long_sum_fills_its_lines() {
    const TERMS: usize = 50_000;
    let result = formatted(&program("", &format!("n := 1{}", "+1".repeat(TERMS - 1))));
    assert_eq!(result.matches('1').count(), TERMS);
    assert!(result.lines().all(|line| line.len() <= 80) && result.lines().count() < TERMS / 17);
}

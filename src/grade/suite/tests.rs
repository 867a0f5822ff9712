//! What holds for the suites of every seed.

use std::collections::{BTreeMap, BTreeSet};

use clap::ValueEnum;

use super::*;
use crate::ast::{Node, NodeKind};
use crate::scanner::{KEYWORDS, SYMBOLS, TokenKind};

const SEEDS: u64 = 10;

fn full_suite(stage: Stage, seed: u64) -> Vec<Case> {
    Lab::new(stage).generate(seed, Lab::new(stage).default_count())
}

/// The error message that the program draws, if any.
fn message(sample: &Sample, stage: Stage) -> Option<&str> {
    let has_passed = lab::write(&mut std::io::sink(), &sample.source().unwrap(), stage, Subroutines::Flat).unwrap();
    (!has_passed).then(|| sample.expected.lines().last().unwrap().split_once(':').unwrap().1)
}

#[test]
fn whatever_the_seed_a_case_draws_the_same_error_and_one_of_two_twins_none() {
    for &stage in Stage::value_variants() {
        assert!(Lab::new(stage).least_count() <= Lab::new(stage).default_count(), "{stage:?}");
        let mut messages = BTreeMap::new();
        for case in
            (0..SEEDS).flat_map(|seed| full_suite(stage, seed).into_iter().chain(Lab::new(stage).generate_advice(seed)))
        {
            let drawn: Vec<_> = case.samples().map(|sample| message(sample, stage).map(str::to_owned)).collect();
            assert!(drawn.len() == 1 || drawn[0].is_some() != drawn[1].is_some(), "{stage:?} {}", case.name());
            assert_eq!(*messages.entry(case.tests.clone()).or_insert_with(|| drawn.clone()), drawn, "{}", case.name());
            for (source, message) in case.samples().map(|sample| sample.source().unwrap()).zip(drawn) {
                let is_valid = crate::analysis::check(&source).is_valid();
                assert_eq!(is_valid, message.is_none(), "{}\n{}", case.name(), source.text());
            }
        }
    }
}

#[test]
fn the_seed_changes_no_weight() {
    for &stage in Stage::value_variants() {
        let tested = |seed| {
            let mut tests: Vec<_> = full_suite(stage, seed).into_iter().map(|case| case.tests).collect();
            tests.sort();
            tests
        };
        assert_eq!(tested(1), tested(2));
    }
}

/// The skeleton of the scopes lab already refuses a sign before a character constant.
#[test]
fn what_the_scopes_lab_has_done_is_at_most_15_percent_of_types() {
    let topics = Lab::new(Stage::Types).subjects(&full_suite(Stage::Types, 1));
    let done = topics.iter().flatten().filter(|it| matches!(it.topic, "earlier labs" | "constants")).count();
    assert!(done > 0 && done * 100 <= topics.len() * 15, "{done}");
}

#[test]
fn a_stage_draws_each_of_its_messages() {
    let lexical = "End of comment expected!|Identification too long!|Invalid const char!|Invalid symbol!";
    let syntax = "Invalid constant!|Invalid type!|Invalid basic type!|Invalid parameter!|Invalid statement!|\
        Invalid arguments!|Invalid comparator!|Invalid factor!|Invalid term!|Missing ';'|Missing ':'|Missing '='|\
        Missing '.'|Missing ')'|Missing '(.'|Missing '.)'|Missing keyword PROGRAM|Missing keyword BEGIN|\
        Missing keyword OF|Missing keyword THEN|Missing keyword DO|Missing keyword TO|Missing keyword END|\
        Missing ':='|Missing an identification|Missing a number";
    let scopes = "A constant expected.|A type expected.|Invalid factor.|Duplicate identifier.|Undeclared constant.|\
        Undeclared type.|Undeclared procedure.|A procedure identifier expected.|Undeclared identifier.|\
        An identifier expected.";
    let types = "Undeclared integer constant.|Type inconsistency|A variable expected.|\
        The number of arguments and the number of parameters are inconsistent.";
    for (stage, list) in [
        (Stage::Scanner, lexical),
        (Stage::Parser, lexical),
        (Stage::Parser, syntax),
        (Stage::Scopes, scopes),
        (Stage::Types, types),
    ] {
        let suite = full_suite(stage, 1);
        let drawn: BTreeSet<&str> = suite.iter().flat_map(Case::samples).filter_map(|it| message(it, stage)).collect();
        assert_eq!(list.split('|').find(|message| !drawn.contains(message)), None, "{stage:?}");
    }
}

/// Editions of the course count indexes from 0 or from 1, and its compiler negates the whole of `-a + b`.
#[test]
fn a_case_of_the_code_lab_prints_the_same_in_every_edition() {
    for case in (0..SEEDS).flat_map(|seed| full_suite(Stage::Code, seed)) {
        let source = case.example.source().unwrap();
        let program = crate::execution::compile(&source, IndexBase::One).unwrap();
        let execution = program.run(case.input.as_bytes(), machine_limits());
        assert_eq!((execution.error, program.warnings()), (None, &[][..]), "{}", case.name());
        assert!(
            !execution.output.is_empty() && execution.output == case.example.expected.as_bytes(),
            "{}",
            case.name()
        );
    }
}

fn shapes_of(cases: &[Case], stage: Stage) -> BTreeSet<String> {
    let mut shapes = BTreeSet::new();
    for sample in cases.iter().flat_map(Case::samples).filter(|sample| message(sample, stage).is_none()) {
        collect_shapes(crate::analysis::parse(&sample.source().unwrap()).tree(), &mut shapes);
    }
    shapes
}

#[test]
fn no_case_needs_what_the_skeleton_lacks() {
    for stage in [Stage::Scopes, Stage::Types, Stage::Frames, Stage::Code] {
        assert!(!shapes_of(&full_suite(stage, 1), stage).contains("Parenthesized"), "{stage:?}");
    }
    let second_day = Lab { day: Some(Day::Second), ..Lab::new(Stage::Code) };
    let shapes = shapes_of(&second_day.generate(1, second_day.default_count()), Stage::Code);
    assert!(shapes.contains("For") && ["Function", "Procedure", "ArrayType"].iter().all(|it| !shapes.contains(*it)));
}

/// Each choice that the grammar offers shows in the tree as a kind of node under another, or in a role.
fn collect_shapes(node: Node, shapes: &mut BTreeSet<String>) {
    let children = node.children();
    if matches!(node.kind(), NodeKind::Signed | NodeKind::Comparison) {
        shapes.insert(format!("{:?}{}", node.kind(), node.text().unwrap()));
    }
    shapes.insert(format!("{:?}/{}", node.kind(), children.len()));
    for child in children {
        shapes.insert(format!("{:?}", child.kind()));
        shapes.insert(format!("{:?}>{:?}", node.kind(), child.kind()));
        shapes.extend(child.role().map(|role| format!("{:?}:{role}", node.kind())));
        collect_shapes(child, shapes);
    }
}

#[test]
fn valid_cases_cover_every_token_and_alternative() {
    let alternatives = "Block/0 Block>Const Block>Type Block>Var Block>Function Block>Procedure \
        Const>Char Const>Number Const>Name Const>Signed Signed>Name Signed>Number Signed+ Signed- \
        Type>IntegerType Type>CharType Type>NamedType Type>ArrayType Var>NamedType ArrayType>ArrayType \
        Function/2 Function/5 Procedure/1 Procedure>Param Procedure>VarParam Function>IntegerType Function>CharType \
        Param>IntegerType Param>CharType Empty Assign>Name Assign>Element Element/1 Element/2 Call/0 Call/1 Call/2 \
        Group If/2 If/3 If>If While For Comparison= Comparison!= Comparison< Comparison<= Comparison> Comparison>= \
        Sum:+ Sum:- Sum/4 Product:* Product:/ Product/4 Parenthesized FunctionCall/2 Assign>Char";
    for stage in [Stage::Scanner, Stage::Parser] {
        let (suite, mut tokens) = (full_suite(stage, 1), Vec::new());
        for sample in suite.iter().flat_map(Case::samples).filter(|sample| message(sample, stage).is_none()) {
            tokens.extend(crate::analysis::tokens(&sample.source().unwrap()).map(|token| token.kind));
        }
        let literals = [TokenKind::Ident, TokenKind::Number, TokenKind::CharLiteral];
        for kind in KEYWORDS.iter().chain(&SYMBOLS).chain(&literals) {
            assert!(tokens.contains(kind), "{stage:?} lacks {kind:?}");
        }
        let shapes = shapes_of(&suite, stage);
        assert_eq!(alternatives.split(' ').find(|alternative| !shapes.contains(*alternative)), None, "{stage:?}");
    }
}

#[test]
fn two_seeds_share_next_to_no_program() {
    let programs =
        |seed| full_suite(Stage::Parser, seed).into_iter().map(|case| case.example.program).collect::<BTreeSet<_>>();
    assert!(programs(1).intersection(&programs(2)).count() <= 2);
}

//! What holds for the suites of every seed.

use std::collections::{BTreeMap, BTreeSet};

use clap::ValueEnum;

use super::*;
use crate::ast::{Node, NodeKind};
use crate::diagnostics::Severity;
use crate::scanner::{KEYWORDS, SYMBOLS, TokenKind};

const SEEDS: u64 = 20;

fn full_suite(stage: Stage, seed: u64) -> Vec<Case> {
    generate(stage, Subroutines::Flat, seed, full_count(stage))
}

/// The error message that the case draws, if any.
fn message(case: &Case, stage: Stage) -> Option<&str> {
    let has_passed = lab::write(&mut std::io::sink(), &case.source().unwrap(), stage, Subroutines::Flat).unwrap();
    (!has_passed).then(|| case.expected.lines().last().unwrap().split_once(':').unwrap().1)
}

#[test]
fn a_case_passes_check_apart_from_the_one_fault_of_its_topic() {
    for &stage in Stage::value_variants() {
        let mut messages = BTreeMap::new();
        for case in (0..SEEDS).flat_map(|seed| full_suite(stage, seed)) {
            let (source, message) = (case.source().unwrap(), message(&case, stage).map(str::to_owned));
            let errors = crate::check(&source).diagnostics().filter(|it| it.code.severity() == Severity::Error).count();
            assert_eq!(errors, usize::from(message.is_some()), "{}\n{}", case.name(), source.text());
            let usual = messages.entry(case.topic.clone()).or_insert_with(|| message.clone());
            assert_eq!(*usual, message, "{}\n{}", case.name(), source.text());
        }
    }
}

#[test]
fn a_stage_draws_each_of_its_messages() {
    let lexical = "End of comment expected!|Identification too long!|Invalid const char!|Invalid symbol!";
    let missing = "Missing keyword END|Missing ':='|Missing an identification|Missing a number";
    let syntax = "Invalid constant!|Invalid type!|Invalid basic type!|Invalid parameter!|Invalid statement!|\
        Invalid arguments!|Invalid comparator!|Invalid factor!|Invalid term!|Missing ';'|Missing ':'|Missing '='|\
        Missing '.'|Missing ')'|Missing '(.'|Missing '.)'|Missing keyword PROGRAM|Missing keyword BEGIN|\
        Missing keyword OF|Missing keyword THEN|Missing keyword DO|Missing keyword TO";
    let scopes = "End of comment expected.|Identifier too long.|Invalid char constant.|Invalid symbol.|\
        A constant expected.|A type expected.|A basic type expected.|Invalid statement.|Wrong arguments.|\
        A comparator expected.|Invalid factor.|Invalid term.|Duplicate identifier.|Undeclared constant.|\
        Undeclared type.|Undeclared procedure.|A procedure identifier expected.|Undeclared identifier.|\
        An identifier expected.|Value of integer number exceeds the range!";
    let types = "Undeclared integer constant.|Type inconsistency|\
        The number of arguments and the number of parameters are inconsistent.";
    // Absent on purpose: `A function identifier expected.` and `A variable expected.`, which the
    // course's compiler words as syntax errors.
    for (stage, lists) in [
        (Stage::Scanner, &[lexical][..]),
        (Stage::Parser, &[lexical, missing, syntax]),
        (Stage::Scopes, &[missing, scopes]),
        (Stage::Types, &[missing, scopes, types]),
        (Stage::Frames, &[missing, scopes, types]),
    ] {
        let suite = full_suite(stage, 1);
        let drawn: BTreeSet<&str> = suite.iter().filter_map(|case| message(case, stage)).collect();
        pretty_assertions::assert_eq!(drawn, lists.iter().flat_map(|list| list.split('|')).collect(), "{stage:?}");
    }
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
    for &stage in Stage::value_variants() {
        for seed in 0..3 {
            let (mut tokens, mut shapes) = (Vec::new(), BTreeSet::new());
            for case in full_suite(stage, seed).iter().filter(|case| message(case, stage).is_none()) {
                let source = case.source().unwrap();
                tokens.extend(crate::tokens(&source).map(|token| token.kind));
                collect_shapes(crate::parse(&source).tree(), &mut shapes);
            }
            let literals = [TokenKind::Ident, TokenKind::Number, TokenKind::CharLiteral];
            for kind in KEYWORDS.iter().chain(&SYMBOLS).chain(&literals) {
                assert!(tokens.contains(kind), "{stage:?} lacks {kind:?}");
            }
            for alternative in alternatives.split(' ') {
                assert!(shapes.contains(alternative), "{stage:?} lacks {alternative}");
            }
        }
    }
}

#[test]
fn two_seeds_share_next_to_no_program() {
    let programs = |seed| full_suite(Stage::Parser, seed).into_iter().map(|case| case.program).collect::<BTreeSet<_>>();
    assert!(programs(1).intersection(&programs(2)).count() <= 2);
}

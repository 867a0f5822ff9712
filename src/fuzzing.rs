//! What the targets in `fuzz/` run. Only fuzzing builds have this module.

use std::io::sink;

use clap::ValueEnum;

use crate::analysis;
use crate::ast::{Labelled, write_json};
use crate::diagnostics::render::{Format, Report};
use crate::grade::programs::Rubric;
use crate::grammar::{Block, Grammar, Method, Notation, Order, ParseOptions, Question};
use crate::lab::{self, Stage, Subroutines};
use crate::parser::{Unobserved, parse_strictly};
use crate::printing::tree;
use crate::source::{Source, is_line_break};

/// A program's bytes through the checker, every renderer and printer, the fixer and each lab stage.
pub fn program(bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("fuzz.kpl", bytes.to_vec()) else { return };
    let annotated = crate::analysis::annotate(&source);
    let checked = annotated.analysis();
    let report = checked.report(&[], usize::MAX);
    if parse_strictly(source.text(), Unobserved).error.is_none() {
        assert_eq!(analysis::check_and_report(&source, &[], usize::MAX).diagnostics, report.diagnostics);
    }
    for diagnostic in &report.diagnostics {
        assert!(bytes.contains(&b'`') || !diagnostic.message.contains("``"), "a message quotes nothing");
    }
    for &format in Format::value_variants() {
        report.render(format, true).unwrap();
    }
    analysis::lexical_report(&source, usize::MAX).render(Format::Human, false).unwrap();
    checked.scopes();
    for definition in annotated.visible_at(bytes.len() as u32 / 2) {
        assert!(definition.occurrences().all(|it| annotated.definition_at(it.span.start).is_some()));
    }
    let decorate = |node: crate::ast::Node| annotated.decoration(node);
    let labelled = Labelled { node: checked.tree(), positions: Some(&source), decorate: Some(&decorate) };
    write_json(&mut sink(), labelled, &source).unwrap();
    tree::write_text(&mut sink(), labelled).unwrap();
    tree::write_dot(&mut sink(), labelled).unwrap();
    tree::write_svg(&mut sink(), labelled).unwrap();
    for &stage in Stage::value_variants() {
        let passes = lab::write(&mut sink(), &source, stage, Subroutines::Nested).unwrap();
        assert!(passes || !checked.is_valid(), "a lab rejects a valid program");
    }
    let is_fixable = report.diagnostics.iter().any(|it| it.fix.as_ref().is_some_and(|fix| fix.certain));
    assert!(!(is_fixable && checked.is_valid()), "a valid program would be fixed");
    if let Some(fixed) = is_fixable.then(|| crate::fix::fix(&source)).flatten() {
        assert!(crate::fix::fix(&fixed).is_none(), "a second fix changes something");
        fixed.to_bytes();
    }
}

/// A program through the formatter, twice.
pub fn format(bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("fuzz.kpl", bytes.to_vec()) else { return };
    let Ok(once) = crate::format::format(&source) else { return };
    // The tree follows from the tokens. Here they stand in their order, with the comments between them.
    let contents = |source: &Source| {
        let (mut contents, mut end) = (Vec::new(), 0);
        // The later lines of a comment move with its first.
        let unindented = |comment: &str| {
            comment.split_inclusive(is_line_break).map(|line| line.trim_start_matches([' ', '\t'])).collect::<String>()
        };
        let comments = |gap| crate::format::Gap(gap).comments().map(|(_, comment)| unindented(comment));
        for token in crate::analysis::tokens(source) {
            contents.extend(comments(&source.text()[end..token.span.start as usize]));
            contents.push(if token.kind.is_keyword() { token.kind.spelling() } else { token.text }.to_owned());
            end = token.span.end as usize;
        }
        contents.into_iter().chain(comments(&source.text()[end..])).collect::<Vec<_>>()
    };
    assert_eq!(contents(&once), contents(&source));
    assert_eq!(crate::format::format(&once).unwrap().text(), once.text(), "a second run changes something");
    assert_eq!(once.to_bytes().is_some(), source.to_bytes().is_some());
}

/// A grammar file through every question. Its last alternative serves as the input.
pub fn grammar(bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("fuzz.bnf", bytes.to_vec()) else { return };
    let render = |source, diagnostics| Report::new(source, diagnostics).render(Format::Human, false).unwrap();
    let notation = if bytes.len().is_multiple_of(2) { Notation::Bnf } else { Notation::Ebnf };
    let grammar = match Grammar::read(&source, notation) {
        Ok(grammar) => grammar,
        Err(mistakes) => return drop(render(&source, mistakes)),
    };
    let Ok(input) = Source::new("input", source.text().rsplit(['>', '|']).next().unwrap_or_default()) else { return };
    let ask = |question| {
        let answer = grammar.answer(&question);
        render(&source, [answer.warnings, answer.diagnostics].concat());
        render(&input, Vec::from_iter(answer.input_error));
        for block in &answer.blocks {
            if let Block::Tree(tree) = block {
                tree.to_svg();
            }
        }
        (answer.is_success, answer.blocks)
    };
    ask(Question::Diagram);
    ask(Question::Productions);
    ask(Question::Sets { lookahead: 2 });
    ask(Question::Table { lookahead: 1 + bytes.len() / 2 % 2 });
    let [(is_ll1, _), (is_ll2, _)] = [1, 2].map(|lookahead| ask(Question::Check { lookahead }));
    let (seems_unambiguous, _) = ask(Question::Ambiguity { max_length: 5 });
    assert!(seems_unambiguous || !(is_ll1 || is_ll2), "an LL grammar is ambiguous");
    for (left_recursion, left_factor) in [(true, true), (true, false), (false, true)] {
        if let [Block::Lines(lines)] = &ask(Question::Rewrite { left_recursion, left_factor }).1[..]
            && let Ok(text) = Source::new("rewritten.bnf", lines.join("\n"))
            && let Ok(rewritten) = Grammar::read(&text, Notation::Bnf)
        {
            assert!(!left_recursion || rewritten.suits(Method::Backtrack), "left recursion is left");
        }
    }
    let derivation = [None, Some(Order::Leftmost), Some(Order::Rightmost)][bytes.len() % 3];
    for &method in Method::value_variants() {
        let trace = !bytes.len().is_multiple_of(5);
        let options = ParseOptions { method, trace, derivation, max_steps: 2000, ..ParseOptions::default() };
        ask(Question::Parse { input: &input, options });
    }
}

/// A rubric, and a program marked by it.
pub fn rubric(bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("fuzz.toml", bytes.to_vec()) else { return };
    let gcd = |name: &str| Source::new(name, include_str!("../kpl-examples/gcd.kpl"));
    match Rubric::read(&source, &gcd) {
        Ok(rubric) => drop(rubric.mark(&[Ok(&[gcd("gcd.kpl").unwrap()])])),
        Err(mistake) => drop(Report::new(&source, vec![*mistake]).render(Format::Human, false).unwrap()),
    }
}

/// Bytes as a binary; as a binary in shorthand, which gets past the reader; and as a program, if they are one.
pub fn machine(bytes: &[u8]) {
    use crate::codegen::IndexBase;
    use crate::execution::Executable;
    use crate::machine::Limits;
    let limits = Limits::default().with_steps(3000).with_stack(3000).with_output(100);
    // An operand is small, or else near an end of the range.
    let operand =
        |byte: u8| if byte < 0xf0 { i32::from(byte) - 8 } else { i32::MIN.wrapping_add(0xf7 - i32::from(byte)) };
    let instructions = bytes.as_chunks().0.iter().map(|&[code, p, q]| [i32::from(code % 31), operand(p), operand(q)]);
    let expanded: Vec<u8> = instructions.flatten().flat_map(i32::to_le_bytes).collect();
    for binary in [bytes, &expanded] {
        let Ok(program) = Executable::from_binary(binary) else { continue };
        assert_eq!(program.to_binary(), binary);
        let run = program.run(b"12 -3 x", limits);
        assert!(run.steps <= limits.steps && run.output.len() <= limits.output);
        run.error.map(|error| error.render("fuzz.bin", None, false).unwrap());
        compare_with_plain_stepping(&program, limits);
    }

    let Ok(source) = Source::from_bytes("fuzz.kpl", bytes.to_vec()) else { return };
    // Recovery would take nearly all the time, and is `program`'s to fuzz.
    if parse_strictly(source.text(), Unobserved).error.is_some() {
        return;
    }
    let Ok(program) = crate::execution::compile(&source, IndexBase::Zero) else { return };
    compare_with_plain_stepping(&Executable::from_binary(&program.to_binary()).unwrap(), limits.with_steps(30_000));
    let fast = program.run(b"12 -3 x", limits);
    let (mut trace, mut recording) = (program.trace(|_| ()).unwrap(), program.recording().unwrap());
    let (mut input, mut output) = (&b"12 -3 x"[..], Vec::new());
    let watch = |machine: &mut _| program.drive_observed(machine, vec![&mut trace, &mut recording]);
    let (steps, error) = program.run_with(&mut input, &mut output, limits, watch).unwrap();
    assert_eq!((fast.output, fast.steps, &fast.error), (output, steps, &error), "the fast path differs");
    let shown = error.map(|error| error.render("fuzz.kpl", Some(&source), false).unwrap());
    recording.page(shown.as_deref(), crate::diagnostics::Language::ENGLISH).unwrap();
}

fn compare_with_plain_stepping(binary: &crate::execution::Executable, limits: crate::machine::Limits) {
    let (fast, mut input, mut output) = (binary.run(b"12 -3 x", limits), &b"12 -3 x"[..], Vec::new());
    let (steps, error) = binary.run_with(&mut input, &mut output, limits, |machine| machine.run()).unwrap();
    assert_eq!((fast.output, fast.steps, fast.error), (output, steps, error), "the fast path differs on a binary");
}

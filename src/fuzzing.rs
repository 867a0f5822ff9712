//! What the targets in `fuzz/` run. Only fuzzing builds have this module.

use std::io::sink;

use clap::ValueEnum;

use crate::ast::{Labelled, write_json};
use crate::diagnostics::render::Format;
use crate::lab::{self, Stage, Subroutines};
use crate::printing::tree;
use crate::{Source, analysis};

/// A program's bytes through the checker, every renderer and printer, the fixer and each lab stage.
pub fn program(bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("fuzz.kpl", bytes.to_vec()) else { return };
    let checked = crate::check(&source);
    let report = checked.report(&[], 20);
    for &format in Format::value_variants() {
        report.render(format, true).unwrap();
    }
    analysis::lexical_report(&source, 20).render(Format::Human, false).unwrap();
    checked.scopes();
    write_json(&mut sink(), checked.tree(), &source).unwrap();
    tree::write_svg(&mut sink(), Labelled { node: checked.tree(), positions: Some(&source) }).unwrap();
    for &stage in Stage::value_variants() {
        let passes = lab::write(&mut sink(), &source, stage, Subroutines::Nested).unwrap();
        assert!(passes || !checked.is_valid(), "a lab rejects a valid program");
    }
    if let Some(fixed) = crate::fix(&source) {
        assert!(!checked.is_valid(), "a valid program was fixed");
        assert!(crate::fix(&fixed).is_none(), "a second fix changes something");
        fixed.to_bytes();
    }
}

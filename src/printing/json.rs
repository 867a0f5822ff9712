//! What all JSON documents have in common.

use std::io::{self, Write};

use serde::Serialize;

use crate::source::{Position, Source, Span};

/// Changes only if a field is removed or changes its meaning.
pub(crate) const VERSION: u32 = 1;

/// Writes an object on one line, with `version` ahead of its own fields.
pub(crate) fn write_document(out: &mut dyn Write, fields: impl Serialize) -> io::Result<()> {
    #[derive(Serialize)]
    struct Document<T> {
        version: u32,
        #[serde(flatten)]
        fields: T,
    }
    serde_json::to_writer(&mut *out, &Document { version: VERSION, fields })?;
    writeln!(out)
}

/// Serializes a sequence without holding all of it.
pub(crate) struct Streamed<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Streamed<F> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// A span as every document gives it.
#[derive(Serialize)]
pub(crate) struct Location {
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    start: u32,
    end: u32,
}

impl Location {
    pub fn new(source: &Source, span: Span) -> Self {
        let Position { line, column } = source.position(span.start);
        let Position { line: end_line, column: end_column } = source.position(span.end);
        Self { line, column, end_line, end_column, start: span.start, end: span.end }
    }
}

//! Runs a program, within limits that suit a phone.

use std::io::{self, BufWriter, Write};

use kplc::{IndexBase, Limits};
use serde_json::{Value, json};

use crate::document::Document;

const STACK_WORDS: usize = 16 << 20;
const OUTPUT_BYTES: usize = 256 << 10;
/// The stack view has no Stop button, so an endless loop must end by itself.
const STEPS_OF_A_RECORDING: u64 = 200_000_000;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// The worker only reads these bytes.
    safe fn write_output(start: *const u8, length: usize);
}

/// The page's box for the output.
struct Screen;

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write_output(bytes.as_ptr(), bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn limits() -> Limits {
    Limits::default().with_stack(STACK_WORDS).with_output(OUTPUT_BYTES)
}

pub fn run(document: &Document, input: &str, index_base: IndexBase) -> Value {
    let Document { source, language, .. } = document;
    let Ok(program) = kplc::compile(source, index_base) else { return Value::Null };
    let ended = program.run_on_streams(&mut input.as_bytes(), &mut BufWriter::new(Screen), limits());
    let execution = ended.expect("neither stream can fail");
    let warnings: String =
        program.warnings().iter().take(3).map(|it| it.in_language(*language).render(source)).collect();
    let error = execution.error.map(|error| {
        document.at(error.diagnostic.span, json!({"rendered": error.in_language(*language).to_text(source)}))
    });
    json!({"steps": execution.steps, "warnings": warnings, "error": error})
}

pub fn record(document: &Document, input: &str, index_base: IndexBase) -> Value {
    let Ok(program) = kplc::compile(&document.source, index_base) else { return Value::Null };
    json!(program.stack_page(input.as_bytes(), limits().with_steps(STEPS_OF_A_RECORDING), document.language))
}

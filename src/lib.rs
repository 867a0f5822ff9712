//! A compiler front end for KPL, the Pascal subset taught at Hanoi University of Science and Technology.
//!
//! Text goes in as a [`Source`]. [`tokens`] scans it, [`parse`] builds its tree, and [`check`] also
//! applies the static rules; [`annotate`] keeps what each name stands for as well. None of them stops
//! at a mistake, and none of them panics. [`compile`] makes an [`Executable`] for the course's machine.
//!
//! ```
//! let source = kplc::Source::new("demo.kpl", "PROGRAM demo; VAR n : INTEGER; BEGIN n := 'a' END.")?;
//! let analysis = kplc::check(&source);
//! assert!(!analysis.is_valid());
//!
//! let mistake = analysis.diagnostics().next().unwrap();
//! assert_eq!(mistake.message, "cannot assign a `CHAR` to `n`, which is an `INTEGER`");
//! assert_eq!(source.position(mistake.span.start).to_string(), "1:43");
//!
//! assert_eq!(analysis.tree().text(), Some("demo"));
//! assert_eq!(analysis.scopes()[0].symbols[0].offset, Some(4));
//! # Ok::<(), kplc::ReadError>(())
//! ```
//!
//! [`fix()`] applies the certain fixes, [`format()`] lays a program out, and [`Diagnostic::render`] shows a message with
//! its lines. The modules below answer an editor's questions, work with any grammar, print the labs' formats, and trace
//! the parser.
//!
//! # Features
//!
//! Both are on by default. Without them the library builds for WebAssembly, and touches no clock, process or file,
//! except in [`Source::read`].
//!
//! - `cli`: the command line, the grader and the language server.
//! - `grow-stack`: deep nesting gets more stack when it needs it. Without this, a program that nests [`MAX_NESTING`]
//!   levels deep needs a thread with 16 MiB of stack.

// Data moves down this list and never back up.
mod nesting;
#[cfg(feature = "cli")]
mod platform;
mod printing;

mod source;

mod diagnostics;

mod scanner;

mod ast;

mod parser;

mod recovery;

mod semantics;

mod machine;

mod analysis;

mod codegen;

mod execution;
mod fix;
pub mod grammar;
pub mod lab;
pub mod watch;

#[cfg(feature = "cli")]
mod grade;

mod format;

pub mod editor;

#[cfg(feature = "cli")]
mod cli;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;

pub use analysis::{
    Analysis, Annotated, AnnotatedNode, BasicType, Definition, Occurrence, Token, annotate, check, parse, tokens,
};
pub use ast::{Node, NodeKind};
#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use codegen::IndexBase;
pub use diagnostics::{Code, Diagnostic, Edit, Fix, Label, Language, Severity};
pub use execution::{Executable, Execution, RunError, compile};
pub use fix::fix;
pub use format::{FormatError, format};
pub use machine::Limits;
pub use nesting::MAX_NESTING;
pub use scanner::TokenKind;
pub use semantics::{Access, Scope, Symbol, SymbolKind, Value};
pub use source::{MAX_FILE_SIZE, Position, ReadError, Source, Span};

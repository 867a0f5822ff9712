//! The course's exercises on any context-free grammar: sets, tables, rewrites, parsing, ambiguity and diagrams.
//!
//! Read a [`Grammar`], and ask it a [`Question`].
//!
//! ```
//! use kplc::grammar::{Block, Grammar, Notation, Question};
//!
//! let file = kplc::Source::new("sums.bnf", "E -> E + E | id")?;
//! let grammar = Grammar::read(&file, Notation::Bnf).unwrap();
//! let answer = grammar.answer(&Question::Ambiguity { max_length: 10 });
//! assert!(!answer.is_success);
//! assert!(matches!(&answer.blocks[1], Block::Lines(sentence) if sentence == &["id + id + id"]));
//! # Ok::<(), kplc::ReadError>(())
//! ```

mod ambiguity;
mod answer;
mod budget;
mod check;
mod diagram;
mod lookahead;
mod model;
pub(crate) mod parse;
mod reader;
mod recursion;
mod rewrite;
mod sets;
mod table;
#[cfg(test)]
mod tests;
mod writer;

pub use ambiguity::{DEFAULT_MAX_LENGTH, LONGEST_SENTENCE};
#[cfg(any(feature = "cli", fuzzing))]
pub(crate) use answer::Style;
pub use answer::{Answer, Block, ParseOptions, Question};
pub use lookahead::MAX_LOOKAHEAD;
pub use model::Grammar;
pub(crate) use model::{Production, Symbol};
pub use parse::{Method, Order, ParseTree};
pub use reader::Notation;
pub(crate) use sets::Sets;
#[cfg(feature = "cli")]
pub(crate) use table::ParseTable;

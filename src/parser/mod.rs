//! Tokens to a tree, by recursive descent. Start reading in `grammar/`.
//!
//! The parser knows KPL and nothing else. At a token that it cannot use it asks its [`Observer`]
//! whether to halt, as the course's compiler does, or to go on in panic mode (`panic.rs`).

mod cursor;
mod grammar;
mod input;
mod observer;
mod panic;
pub(crate) mod sets;

use cursor::Parser;
use input::Input;
pub(crate) use observer::{Observer, Reaction, Rule, SyntaxError, Unobserved};

use crate::ast::Ast;
use crate::scanner::{Scanner, Token};

pub(crate) struct Outcome<O> {
    /// Whatever could be parsed.
    pub ast: Ast,
    /// The error that the parser halted at.
    pub error: Option<SyntaxError>,
    pub observer: O,
}

/// Scans by the letter of the language, and parses.
pub(crate) fn parse_strictly<O: Observer>(text: &str, observer: O) -> Outcome<O> {
    parse_scanning(text, &mut Scanner::new(text), observer)
}

/// The same with a scanner that the caller keeps, for the names that it has numbered.
pub(crate) fn parse_scanning<O: Observer>(text: &str, scanner: &mut Scanner, observer: O) -> Outcome<O> {
    input::scanning(scanner, text.len(), |input| run(text, input, observer))
}

/// Parses tokens of `text` that are at hand. After the last, the file seems to end at offset `u32::MAX`.
pub(crate) fn parse_tokens<O: Observer>(text: &str, tokens: impl Iterator<Item = Token>, observer: O) -> Outcome<O> {
    input::listing(tokens, |input| run(text, input, observer))
}

fn run<O: Observer>(text: &str, input: Input, observer: O) -> Outcome<O> {
    let mut parser = Parser::new(text, input.reborrow(), observer);
    let program = parser.compile_program();
    Outcome { error: parser.halted_at(), ast: Ast { program, nodes: parser.nodes }, observer: parser.observer }
}

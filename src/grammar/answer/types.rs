//! What can be asked about a grammar, and what an answer is made of.

use serde_json::Value;

use crate::diagnostics::Diagnostic;
use crate::grammar::parse::{Method, Order, ParseTree};
use crate::source::Source;

/// One exercise on a grammar. A `lookahead` is a number from 1 to [`MAX_LOOKAHEAD`](crate::grammar::MAX_LOOKAHEAD).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Question<'a> {
    /// The numbered productions.
    Productions,
    /// The FIRST and FOLLOW sets.
    Sets {
        /// The k of FIRST(k) and FOLLOW(k).
        lookahead: usize,
    },
    /// The predictive parsing table.
    Table {
        /// Above 1, the table is the strong LL(k) table.
        lookahead: usize,
    },
    /// Whether the grammar is LL(k), and if not, why.
    Check {
        /// The k of LL(k).
        lookahead: usize,
    },
    /// The text of another grammar for the same language.
    Rewrite {
        /// Whether to remove left recursion.
        left_recursion: bool,
        /// Whether to left-factor.
        left_factor: bool,
    },
    /// The parse tree or the derivation of an input.
    Parse {
        /// KPL source for KPL's grammar, and otherwise terminals with spaces between them.
        input: &'a Source,
        /// How to parse it, and what to show.
        options: ParseOptions,
    },
    /// A shortest sentence with two parse trees.
    Ambiguity {
        /// The most terminals to try, up to [`LONGEST_SENTENCE`](crate::grammar::LONGEST_SENTENCE).
        max_length: usize,
    },
    /// Syntax diagrams.
    Diagram,
}

/// How to parse, and what to show. The default is the table-driven parser and its tree.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Which parser to use.
    pub method: Method,
    /// Whether to show each step.
    pub trace: bool,
    /// The derivation to show in place of the tree.
    pub derivation: Option<Order>,
    /// Whether to show a derivation as the numbers of its productions. It is the leftmost one unless another is chosen.
    pub rule_numbers: bool,
    /// The parser gives up after this many steps.
    pub max_steps: usize,
}

impl Default for ParseOptions {
    fn default() -> Self {
        Self { method: Method::Table, trace: false, derivation: None, rule_numbers: false, max_steps: 2_000_000 }
    }
}

/// What to show for a [`Question`], in the order of these fields.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// Where the grammar's text may have been misread.
    pub warnings: Vec<Diagnostic>,
    /// What is wrong with the grammar, or why the question cannot be answered for it.
    pub diagnostics: Vec<Diagnostic>,
    /// The result.
    pub blocks: Vec<Block<'a>>,
    /// Why a parser did not accept its input. Its span lies in that input.
    pub input_error: Option<Diagnostic>,
    /// False after any error, and for a grammar that was found to be ambiguous.
    pub is_success: bool,
    /// The result, in place of the blocks, for [`Style::Json`].
    pub(crate) json: Option<Value>,
}

/// A piece of an [`Answer`]. Its strings are plain text that may come from the user, so they need escaping.
#[derive(Debug)]
#[non_exhaustive]
pub enum Block<'a> {
    /// A verdict.
    Sentence(String),
    /// The title of the next block.
    Heading(String),
    /// A remark that is no part of the result.
    Note(String),
    /// Lines for a font of fixed width.
    Lines(Vec<String>),
    /// Rows of cells. The first row is the heading.
    Table(Vec<Vec<String>>),
    /// A parse tree.
    Tree(ParseTree<'a>),
    /// An SVG document, in which the user's text is escaped already.
    Svg(String),
}

/// What the answer will be printed as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Text,
    #[cfg(feature = "cli")]
    Markdown,
    Json,
}

impl<'a> Answer<'a> {
    pub(super) fn of(blocks: impl Into<Vec<Block<'a>>>) -> Self {
        let (warnings, diagnostics, input_error, json) = Default::default();
        Self { warnings, diagnostics, blocks: blocks.into(), input_error, is_success: true, json }
    }

    pub(super) fn of_json(json: Value) -> Self {
        Self { json: Some(json), ..Self::of([]) }
    }

    pub(crate) fn refusal(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, is_success: false, ..Self::of([]) }
    }
}

//! The output formats of the course's labs, from the real scanner, parser and checker.

mod messages;
mod table;
mod trace;

use std::io::{self, Write};

use messages::Edition;

use crate::diagnostics::problems::{Expected, Problem};
use crate::parser::{self, Outcome, SyntaxError, Unobserved};
use crate::recovery::Damage;
use crate::scanner::{Scanner, Token, TokenKind};
use crate::semantics;
use crate::source::Source;

/// One of the labs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Stage {
    /// The tokens
    Scanner,
    /// The tokens, between the productions that consume them
    Parser,
    /// The symbol table, after checking names
    Scopes,
    /// The symbol table, after checking names and types
    Types,
    /// The same with frame offsets
    Frames,
    /// The code for the stack machine
    Code,
}

/// The two editions of the parser lab differ in how often they print the lines about subroutines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subroutines {
    /// Once for each block.
    Flat,
    /// Again after each routine.
    Nested,
}

/// An error in the course's words, at this offset.
struct CourseError {
    offset: u32,
    message: String,
}

/// Writes what the course expects of a stage. Returns whether the program passed it.
/// For [`Stage::Code`] it writes only the error, if there is one. The listing comes from
/// [`Executable::write_listing`](crate::Executable::write_listing).
pub fn write(out: &mut dyn Write, source: &Source, stage: Stage, subroutines: Subroutines) -> io::Result<bool> {
    let mut lines = Lines { out, source };
    let error = match stage {
        Stage::Scanner => write_tokens(&mut lines)?,
        Stage::Parser => trace::write(&mut lines, subroutines)?,
        Stage::Scopes | Stage::Types | Stage::Frames | Stage::Code => write_table(&mut lines, stage)?,
    };
    if let Some(CourseError { offset, message }) = &error {
        lines.write_at(*offset, format_args!("{message}"))?;
    }
    Ok(error.is_none())
}

struct Lines<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
}

impl Lines<'_> {
    fn write_at(&mut self, offset: u32, text: std::fmt::Arguments) -> io::Result<()> {
        let (line, column) = self.source.line_and_byte_column(offset);
        writeln!(self.out, "{line}-{column}:{text}")
    }

    fn write_token(&mut self, token: Token) -> io::Result<()> {
        let (at, typed) = (token.span.start, &self.source.text()[token.span]);
        match token.kind {
            TokenKind::Ident => self.write_at(at, format_args!("TK_IDENT({typed})")),
            TokenKind::Number => self.write_at(at, format_args!("TK_NUMBER({typed})")),
            TokenKind::CharLiteral => self.write_at(at, format_args!("TK_CHAR({typed})")),
            kind if kind.is_keyword() => self.write_at(at, format_args!("KW_{}", kind.spelling())),
            kind => self.write_at(at, format_args!("SB_{}", messages::symbol_name(kind))),
        }
    }
}

fn write_tokens(lines: &mut Lines) -> io::Result<Option<CourseError>> {
    for token in Scanner::new(lines.source.text()) {
        if let Some(error) = lexical_error(token, Edition::Early) {
            return Ok(Some(error));
        }
        lines.write_token(token)?;
    }
    Ok(None)
}

fn write_table(lines: &mut Lines, stage: Stage) -> io::Result<Option<CourseError>> {
    let text = lines.source.text();
    let Outcome { ast, error, .. } = parser::parse_strictly(text, Unobserved);
    if let Some(error) = error.and_then(|error| syntax_error(error, Edition::Late)) {
        return Ok(Some(error));
    }
    let checked = semantics::check(&ast, text, &Damage::default(), usize::MAX);
    let first = checked.findings.iter().find_map(|finding| match &finding.problem {
        Problem::Semantic(problem) => {
            Some((finding.noticed.unwrap_or(finding.span), messages::static_error(problem, stage)?))
        }
        _ => None,
    });
    if let Some((place, message)) = first {
        let token = Scanner::new(text).find(|token| token.span.end > place.start);
        return Ok(Some(CourseError {
            offset: token.map_or(place.start, |token| token.span.start),
            message: message.to_owned(),
        }));
    }
    if stage != Stage::Code {
        table::write(lines.out, &checked.table, text, stage)?;
    }
    Ok(None)
}

fn lexical_error(token: Token, edition: Edition) -> Option<CourseError> {
    let offset = if token.kind == TokenKind::OpenComment { token.span.end } else { token.span.start };
    messages::lexical_error(token.kind, edition).map(|message| CourseError { offset, message: message.to_owned() })
}

/// The course scans one token past the final period, and ignores it unless it is a lexical error.
fn syntax_error(error: SyntaxError, edition: Edition) -> Option<CourseError> {
    let lexical = lexical_error(error.found, edition);
    if lexical.is_some() || error.expected == Expected::EndOfFile {
        return lexical;
    }
    Some(CourseError { offset: error.found.span.start, message: messages::syntax_error(error.expected, edition) })
}

//! The text of a call such as `writeln(a, b)`, and the edit that puts KPL statements in its place.

use crate::ast::Expr;
use crate::diagnostics::problems::Replacement;
use crate::diagnostics::{Edit, Fix};
use crate::source::{LINE_BREAKS, Span, is_line_break, margin_of};

/// The routines whose meaning is known exactly, from Pascal. Every language has its own idea of `print`.
const PASCAL_ROUTINES: [&str; 8] = ["WRITE", "WRITELN", "READ", "READLN", "READKEY", "CLRSCR", "INC", "DEC"];
const STATEMENTS_PER_LINE: usize = 4;
const MOST_STATEMENTS: usize = 500;
/// The start of a line is not searched for further back than this.
const WIDEST_LINE: usize = 200;

/// KPL statements that do the work of a call.
pub(super) struct Translation {
    pub statements: Vec<String>,
    /// Whether they do just what Pascal does with these arguments.
    pub is_exact: bool,
}

pub(super) struct CallText<'a> {
    text: &'a str,
    name: Span,
    /// `None` if the text holds more than the name and the arguments, such as a field width or a comment.
    whole: Option<Span>,
    /// Whether only one statement may be here, as after `THEN`.
    is_body: bool,
}

impl<'a> CallText<'a> {
    pub fn new(text: &'a str, name: Span, arguments: &[Expr], is_body: bool) -> Self {
        let before = text[..name.start as usize].trim_end();
        let previous_word = before.rsplit(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
        let follows = |word: &str| previous_word.eq_ignore_ascii_case(word);
        let start = if follows("CALL") { before.len() - previous_word.len() } else { name.start as usize };
        let is_qualified = before.ends_with('.') || before.ends_with("::");
        let end = if is_qualified { None } else { end_of_call(text, name, arguments) };
        // The tree does not show the branches of Pascal's `CASE`, or the body of its `WITH`.
        let is_body = is_body || before.ends_with(':') || ["DO", "ELSE", "OTHERWISE"].into_iter().any(follows);
        Self { text, name, whole: end.map(|end| Span::of(start..end)), is_body }
    }

    /// Whether any were typed, even if the parser could not read them.
    pub fn has_arguments(&self) -> bool {
        let after = self.text[self.name.end as usize..].trim_start_matches([' ', '\t']);
        let is_over = after.is_empty() || after.starts_with(|c| c == ';' || is_line_break(c));
        !is_over && !after.starts_with("()") && self.whole.is_none_or(|whole| whole.end > self.name.end)
    }

    /// Removes the call and its `;`.
    pub fn removal(&self) -> Option<Fix> {
        let mut span = self.whole?;
        if self.is_body {
            return None;
        }
        if self.text[span.end as usize..].starts_with(';') {
            span.end += 1;
        }
        Some(Fix { edits: vec![Edit::remove(self.text, span)], certain: self.is_pascal() })
    }

    /// The statements as the help shows them, and as a fix.
    pub fn replace(&self, Translation { statements, is_exact }: Translation) -> (Replacement, Option<Fix>) {
        let needs_group = self.is_body && statements.len() > 1;
        let joined = statements.join("; ");
        let one_line = if needs_group { format!("BEGIN {joined} END") } else { joined };
        let fix = match self.whole {
            Some(whole) if statements.len() <= MOST_STATEMENTS => {
                let new = self.on_several_lines(&statements, needs_group).unwrap_or_else(|| one_line.clone());
                Some(Fix { edits: vec![Edit::spaced(self.text, whole, &new)], certain: is_exact && self.is_pascal() })
            }
            _ => None,
        };
        (Replacement::Kpl(one_line), fix)
    }

    /// Pascal has these routines, and no `CALL`.
    fn is_pascal(&self) -> bool {
        self.whole.is_some_and(|whole| whole.start == self.name.start)
            && PASCAL_ROUTINES.iter().any(|routine| self.text[self.name].eq_ignore_ascii_case(routine))
    }

    /// `None` if one line will do.
    fn on_several_lines(&self, statements: &[String], needs_group: bool) -> Option<String> {
        if statements.len() <= STATEMENTS_PER_LINE {
            return None;
        }
        let before = &self.text[..self.name.start as usize];
        let column = before.bytes().rev().take(WIDEST_LINE).position(|byte| is_line_break(byte.into()))?;
        let line_break = LINE_BREAKS.into_iter().find(|ending| before[..before.len() - column].ends_with(ending))?;
        let new_line = [line_break, margin_of(self.text, self.name)].concat();
        let lines: Vec<String> = statements.chunks(STATEMENTS_PER_LINE).map(|line| line.join("; ")).collect();
        Some(if needs_group {
            format!("BEGIN{new_line}  {}{new_line}END", lines.join(&format!(";{new_line}  ")))
        } else {
            lines.join(&format!(";{new_line}"))
        })
    }
}

/// Where the call ends, if its text is exactly `name` or `name(argument, argument)`.
fn end_of_call(text: &str, name: Span, arguments: &[Expr]) -> Option<usize> {
    let (mut end, mut separator) = (name.end as usize, "(");
    for argument in arguments {
        if text.get(end..argument.span.start as usize)?.trim() != separator {
            return None;
        }
        (end, separator) = (argument.span.end as usize, ",");
    }
    let rest = text[end..].trim_start();
    if arguments.is_empty() {
        let is_over = rest.starts_with(|c: char| c == ';' || c.is_ascii_alphabetic());
        return is_over.then_some(end);
    }
    Some(text.len() - rest.strip_prefix(')')?.len())
}
